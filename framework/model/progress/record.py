"""What has happened by the shop's own record: its statuses and actual times."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction

from ..checker.holds import Holds
from ..instance import Instance
from ..parts import Job, Operation
from ..resources.staffing import ways_of
from ..result import ScheduledOperation
from ..values import Name, Time
from . import Actual, Status

_UNKNOWN = Actual()


def status_of(job: Job, step: Operation) -> Status:
    """What has been done stays done, whatever its job's status is."""
    actual, own = step.actual or _UNKNOWN, step.status
    if own is None and actual.end is not None:
        own = "done"
    elif own is None and (actual.start is not None or actual.remaining is not None):
        own = "running"
    if job.status == "done":
        return "cancelled" if own == "cancelled" else "done"
    if job.status == "cancelled":
        return own if own in ("done", "running") else "cancelled"
    return own or (job.status if len(job.operations) == 1 else None) or "open"


class Record:
    """By operation: the `rows` of what has started, and what else the statuses say."""

    def __init__(
        self, instance: Instance, old: Mapping[int, ScheduledOperation], now: Time
    ) -> None:
        self.rows: dict[int, ScheduledOperation] = {}
        self.untimed: dict[int, tuple[Name | None, Time]] = {}
        """What is done at an unknown time or place: its machine and its latest end."""
        self.shares: dict[int, Fraction] = {}
        """What is left of interrupted work."""
        self.cancelled: set[int] = set()
        self.problems: list[str] = []
        self.doubts: list[str] = []
        self._instance, self._now, self._holds = instance, now, Holds(instance)
        self._machines = {str(machine.name): machine.name for machine in instance.machines}
        self._taken: Counter[str] = Counter(
            str(name)
            for _, s in instance.operations()
            if s.actual and s.actual.end is None
            for name in s.actual.resources
        )
        for v, (job, step) in enumerate(instance.operations()):
            status = status_of(job, step)
            if status == "cancelled":
                self.cancelled.add(v)
            elif status != "open":
                self._take(v, job, step, status, old.get(v))
        for job in instance.jobs:
            is_open = all(status_of(job, step) == "open" for step in job.operations)
            if job.status in ("running", "interrupted") and is_open:
                self.doubts.append(
                    f"job {job.name} is {job.status}, but none of its operations "
                    "is, so all are planned"
                )

    def _take(
        self, v: int, job: Job, step: Operation, status: Status, old: ScheduledOperation | None
    ) -> None:
        actual, now, at = step.actual or _UNKNOWN, self._now, self._instance._describe
        label = f"job {job.name}, operation {step.name}"
        machine = old.machine if actual.machine is None and old else actual.machine
        if machine is None and len(step.durations) == 1:
            (machine,) = step.durations
        machine = self._machines.get(str(machine), machine)
        ended = actual.end if status != "running" else None
        for key, time in (("start", actual.start), ("end", ended)):
            if time is not None and time > now:
                self.problems.append(
                    f"{label} is {status}, but its actual {key}, {at(time)}, is "
                    f"after now, {at(now)}"
                )
                return
        if actual.start is not None and actual.end is not None and actual.end < actual.start:
            self.problems.append(
                f"{label} ends at {at(actual.end)}, before its start at {at(actual.start)}"
            )
            return
        planned = old if old and old.start < now and old.machine == machine else None
        crew = actual.resources or (old.resources if old and old.machine == machine else ())
        start = planned.start if actual.start is None and planned else actual.start
        if status == "interrupted":
            self._interrupt(v, label, step, machine)
        elif status == "running" and machine is None:
            self.problems.append(f"{label} is running, but on which machine? Give the actual one")
        elif status == "running" and machine is not None:
            row = ScheduledOperation(
                job.name, step.name, machine, now if start is None else start, now, crew
            )
            self._run_on(v, label, step, row)
        else:
            is_as_planned = planned and start == planned.start
            end = min(planned.end, now) if ended is None and planned and is_as_planned else ended
            if machine is None or end is None:
                self.untimed[v] = machine, now if end is None else end
            else:
                begun = end if start is None else min(start, end)
                self.rows[v] = ScheduledOperation(job.name, step.name, machine, begun, end, crew)

    def _interrupt(self, v: int, label: str, step: Operation, machine: Name | None) -> None:
        actual, exact = step.actual or _UNKNOWN, self._instance._exact
        if actual.remaining is None:
            self.doubts.append(
                f"{label} is interrupted with no work stated as left, so it is planned in full"
            )
            return
        times = {t for m, t in step.durations.items() if m == machine} or {*step.durations.values()}
        if len(times) > 1:
            self.problems.append(
                f"{label} has {actual.remaining} left, but on which of its "
                "machines? Give the actual one"
            )
            return
        modes = step.modes.get(machine, {}) if machine is not None else {}
        with_crew = (time for crew, time in modes.items() if {*crew} <= {*actual.resources})
        if whole := next(with_crew, times.pop()):
            self.shares[v] = Fraction(exact(actual.remaining)) / exact(whole)

    def _run_on(self, v: int, label: str, step: Operation, row: ScheduledOperation) -> None:
        actual, now = step.actual or _UNKNOWN, self._now
        if not actual.resources:
            row = replace(row, resources=row.resources or self._free_crew(step, row.machine))
            self._taken.update(map(str, row.resources))
        if actual.remaining is None and actual.end is not None and actual.end > now:
            end: Time | None = actual.end
        else:
            since = row.start if actual.remaining is None else now
            end = self._holds.go_on(row, step, since, actual.remaining)
        if end is None:
            self.problems.append(
                f"{label} is running on {row.machine}, where it can never go on. "
                "Mark it as interrupted"
            )
            return
        if end <= now and actual.remaining is None:
            self.doubts.append(
                f"{label} is still running after its time, and is taken to end now. "
                "Give the work that is left"
            )
        self.rows[v] = replace(row, end=max(end, now))

    def _free_crew(self, step: Operation, machine: Name) -> tuple[Name, ...]:
        """Somebody is at it, though the record does not say who."""
        counts, crew = {str(r.name): r.count for r in self._instance.resources}, list[Name]()

        def load(name: Name) -> float:
            return (self._taken[str(name)] + crew.count(name)) / counts[str(name)]

        for way in (way for way in ways_of(self._instance, step) if way.machine == machine):
            crew += min(way.modes, key=lambda named: max(map(load, named), default=0))
            for need in way.needs:
                there = [name for name in need.resources if self._holds.is_there(name, self._now)]
                crew.append(min(there or need.resources, key=load))
        return tuple(crew)
