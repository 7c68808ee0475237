"""A schedule as people look at it: by machine, with setups and a critical path."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from ..errors import InputError
from .instance import Instance
from .result import ScheduledOperation
from .values import Name, Time


@dataclass(slots=True)
class Bar:
    row: ScheduledOperation
    job: int
    """The job's place in the instance."""
    setup: Time = 0
    critical: bool = False


@dataclass
class Lane:
    machine: Name
    available: Time
    bars: list[Bar] = field(default_factory=list)

    def utilisation(self, makespan: Time) -> float:
        """Return the share of the makespan that the machine spends on operations."""
        return float(sum(bar.row.end - bar.row.start for bar in self.bars)) / float(makespan or 1)


def timeline(instance: Instance, schedule: Iterable[ScheduledOperation]) -> list[Lane]:
    lanes = {str(m.name): Lane(m.name, m.available) for m in instance.machines}
    known = {
        (str(job.name), str(step.name)): (number, place)
        for number, job in enumerate(instance.jobs)
        for place, step in enumerate(job.operations)
    }
    bars: dict[tuple[int, int], Bar] = {}
    last: dict[str, tuple[int, int]] = {}
    machine_pred: dict[tuple[int, int], tuple[int, int]] = {}
    for row in sorted(schedule, key=lambda row: (row.start, row.end)):
        key, machine = known.get((str(row.job), str(row.operation))), str(row.machine)
        if key is None or machine not in lanes:
            raise InputError(
                f"the instance has no job {row.job}, operation {row.operation} on {row.machine}"
            )
        bar = bars[key] = Bar(row, key[0])
        if machine in last:
            machine_pred[key] = last[machine]
            a, b = (
                (instance.jobs[j], instance.jobs[j].operations[i]) for j, i in (last[machine], key)
            )
            bar.setup = instance.setup_time(lanes[machine].machine, a, b)
        lanes[machine].bars.append(bar)
        last[machine] = key

    # Back from the end, through whichever operation kept each one waiting.
    key = max(reversed(bars), key=lambda key: bars[key].row.end, default=None)
    while key is not None and not bars[key].critical:
        bar, by_machine, by_job = bars[key], machine_pred.get(key), (key[0], key[1] - 1)
        bar.critical, key = True, None
        if by_machine and bars[by_machine].row.end + bar.setup >= bar.row.start:
            key = by_machine
        elif before := bars.get(by_job):
            route = lanes[str(before.row.machine)].machine, lanes[str(bar.row.machine)].machine
            key = (
                by_job
                if before.row.end + instance.transport.get(route, 0) >= bar.row.start
                else None
            )
    return list(lanes.values())
