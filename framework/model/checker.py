"""Checks a schedule against an instance. It shares no code with the kernels."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import TypeAlias

from .instance import Instance
from .parts import Job, Operation
from .result import ScheduledOperation
from .values import Name, Time

Placed: TypeAlias = tuple[ScheduledOperation, Job, Operation]


@dataclass(frozen=True)
class Verdict:
    """What `check` found. It is true when the schedule is feasible."""

    makespan: Time
    violations: tuple[str, ...]

    @property
    def feasible(self) -> bool:
        return not self.violations

    def __bool__(self) -> bool:
        return self.feasible


def check_schedule(
    instance: Instance, schedule: Iterable[ScheduledOperation], jobs: Iterable[Job] | None = None
) -> Verdict:
    """List every broken rule. Names are matched as text, as files hold them.

    `jobs` stands in for the instance's own when the schedule is only a beginning.
    """
    violations: list[str] = []
    machines = {str(machine.name): machine.name for machine in instance.machines}
    known = {(str(job.name), str(step.name)): (job, step) for job, step in instance.operations()}
    rows: dict[tuple[str, str], ScheduledOperation] = {}
    on_machine: dict[str, list[Placed]] = defaultdict(list)
    for row in schedule:
        key = str(row.job), str(row.operation)
        if key not in known:
            violations.append(f"{_label(row)} is not in the instance")
        elif key in rows:
            violations.append(f"{_label(row)} is listed more than once")
        else:
            rows[key] = row
            on_machine[str(row.machine)].append((row, *known[key]))

    for job in instance.jobs if jobs is None else jobs:
        violations += _job_violations(instance, job, rows, machines)
    for machine in instance.machines:
        placed = on_machine.get(str(machine.name), [])
        violations += _machine_violations(instance, machine.name, machine.available, placed)
    return Verdict(max((row.end for row in rows.values()), default=0), tuple(violations))


def _job_violations(
    instance: Instance,
    job: Job,
    rows: dict[tuple[str, str], ScheduledOperation],
    machines: dict[str, Name],
) -> Iterator[str]:
    previous: ScheduledOperation | None = None
    origin: Name = ""
    for step in job.operations:
        row = rows.get((str(job.name), str(step.name)))
        if row is None:
            yield f"job {job.name}, operation {step.name} is missing"
            continue
        machine = machines.get(str(row.machine), "")
        if machine not in step.durations:
            eligible = ", ".join(map(str, step.durations))
            yield f"{_label(row)} cannot run on {row.machine}, only on {eligible}"
        elif row.end - row.start != step.durations[machine]:
            yield (
                f"{_label(row)} runs from {row.start} to {row.end}, "
                f"but takes {step.durations[machine]} on {machine}"
            )
        if row.start < job.release:
            yield f"{_label(row)} starts at {row.start}, before the job's release at {job.release}"
        if previous is not None:
            transport = instance.transport.get((origin, machine), 0)
            if row.start < previous.end + transport:
                yield (
                    f"{_label(row)} starts at {row.start}, but operation {previous.operation} "
                    f"ends at {previous.end}"
                    + (f" and transport from {origin} takes {transport}" if transport else "")
                )
        previous, origin = row, machine


def _machine_violations(
    instance: Instance, machine: Name, available: Time, placed: list[Placed]
) -> Iterator[str]:
    placed.sort(key=lambda item: (item[0].start, item[0].end))
    for row, _, _ in placed:
        if available and row.start < available:
            yield (
                f"{_label(row)} starts at {row.start}, but {machine} is available from {available}"
            )
    # A long operation can overlap more than its direct successor.
    latest = placed[0][0] if placed else None
    for before, after in pairwise(placed):
        row = after[0]
        if latest is None or before[0].end >= latest.end:
            latest = before[0]
        if row.start < latest.end:
            yield (
                f"{_label(row)} starts at {row.start} on {machine}, "
                f"which runs {_label(latest)} until {latest.end}"
            )
        elif instance.setups:
            setup = instance.setup_time(machine, before[1:], after[1:])
            if row.start < before[0].end + setup:
                yield (
                    f"{_label(row)} starts at {row.start} on {machine}, but {_label(before[0])} "
                    f"ends at {before[0].end} and the setup takes {setup}"
                )


def _label(row: ScheduledOperation) -> str:
    return f"job {row.job}, operation {row.operation}"
