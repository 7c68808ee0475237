"""A schedule with what its file says about it: when it begins, and what it achieves."""

import re
import warnings
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta
from decimal import Decimal
from fractions import Fraction
from typing import Any, NamedTuple

from ...errors import FlexshopWarning, InputError
from ...model.clock import CLOCK_GRID, UNIT_SECONDS, Clock, date_text, on_grid
from ...model.instance import Instance
from ...model.progress.traces import OldPlan, Trace
from ...model.result import Schedule
from ...model.values import Name, Time, encodable, rounded

_MINUTE = timedelta(minutes=1)


@dataclass(frozen=True)
class StoredSchedule:
    """The rows count in `unit` from `start`, where those are known."""

    rows: Schedule
    start: datetime | None = None
    unit: str | None = None
    makespan: Time | None = None
    objectives: Mapping[str, int | Decimal] = field(default_factory=dict)
    dates_only: bool = False
    """The file has no clock, so the rows count seconds from the first of its dates."""
    constraints: tuple[str, ...] = ()
    """The names of those that its config has."""
    traces: tuple[Trace, ...] | None = None
    labels: tuple[str, ...] = ()
    """Of the objectives that it was made for."""
    now: Time | None = None

    @property
    def as_old_plan(self) -> OldPlan:
        return OldPlan(self.rows, self.traces, self.labels)

    def named_as(self, instance: Instance) -> "StoredSchedule":
        """Give back what a file takes from a name: outer spaces, and carriage returns."""
        jobs = _originals(job.name for job in instance.jobs)
        steps = _originals(step.name for job in instance.jobs for step in job.operations)
        machines = _originals(machine.name for machine in instance.machines)
        people = _originals(resource.name for resource in instance.resources)
        if not (jobs or steps or machines or people):
            return self
        rows = (
            replace(
                row,
                job=jobs.get(str(row.job), row.job),
                operation=steps.get(str(row.operation), row.operation),
                machine=machines.get(str(row.machine), row.machine),
                resources=tuple(people.get(str(name), name) for name in row.resources),
            )
            for row in self.rows
        )
        return replace(self, rows=tuple(rows))

    def timed_as(self, instance: Instance, *, quietly: bool = False) -> "StoredSchedule":
        """Return the same dates and lengths in an instance's numbers."""
        if self.dates_only and instance.start is None:
            raise InputError(
                "the schedule has only dates, so the instance needs --start and --unit"
            )
        start = instance.start
        shift = round((self.start - start).total_seconds()) if self.start and start else 0
        old, new = self.unit, instance.unit
        if old is None or new is None or (old == new and not shift):
            return self
        if shift and self.start and start and not (self.dates_only or quietly):
            message = (
                f"the schedule counts from {date_text(self.start)}, and the instance from "
                f"{date_text(start)}, so its operations are placed by their dates"
            )
            warnings.warn(message, FlexshopWarning, stacklevel=2)

        def moved(time: Time) -> Time:
            exact = on_grid(time, CLOCK_GRID[old]) or Fraction(time)
            return rounded((exact * UNIT_SECONDS[old] + shift) / UNIT_SECONDS[new])

        rows = tuple(replace(row, start=moved(row.start), end=moved(row.end)) for row in self.rows)
        # The other objectives depend on the clock in ways that only their code knows.
        makespan = None if self.makespan is None else moved(self.makespan)

        def carried(trace: Trace) -> Trace:
            begin, end = (
                None if time is None else moved(time) for time in (trace.start, trace.end)
            )
            wait = rounded(Fraction(moved(trace.wait) - moved(0))) if old != new else trace.wait
            return trace._replace(wait=wait, start=begin, end=end)

        traces = self.traces and tuple(map(carried, self.traces))
        now = None if self.now is None else moved(self.now)
        changes: dict[str, Any] = {
            "makespan": makespan,
            "objectives": {},
            "traces": traces,
            "now": now,
        }
        return replace(self, rows=rows, start=start, unit=new, dates_only=False, **changes)


def _originals(names: Iterable[Name]) -> dict[str, str]:
    """Map how a name may come back to the name, unless that is another's name."""
    texts = set(map(str, set(names)))
    return {
        read: name
        for name in sorted(texts)
        for read in (name.strip(), re.sub("\r\n?", "\n", encodable(name)).strip())
        if read not in texts
    }


class Stamp(NamedTuple):
    """A row's start or end: as a number, as a date, or as both."""

    number: Time | None
    at: datetime | None
    role: str
    error: Callable[[str], InputError]

    def time(self, clock: Clock | None) -> Time:
        if self.at is None or clock is None:
            if self.number is None:
                raise self.error(f"the {self.role} is missing")
            return self.number
        if self.number is None:
            return clock.time(self.at)
        try:
            meant = clock.moment(self.number)
        except InputError as error:
            raise self.error(str(error)) from None
        # A spreadsheet drops the seconds when it saves a CSV file.
        if self.at not in (meant, meant.replace(second=0)):
            raise self.error(
                f"the {self.role} is {self.number}, which is {date_text(meant)}, but "
                f"{self.role}_at is {date_text(self.at)}. Empty the one that is wrong"
            )
        return self.number


def implied_clock(stamps: Sequence[Stamp]) -> Clock | None:
    """Return the start and the unit on which most numbers agree with their dates."""
    pairs = list(dict.fromkeys((s.number, s.at) for s in stamps if s.at and s.number is not None))
    if len(pairs) < 2:  # one pair agrees with any unit
        return None
    votes: Counter[Clock] = Counter()
    for number, at in pairs[:1000]:
        for unit in UNIT_SECONDS:
            try:
                votes[Clock(Clock(at, unit).moment(-number), unit)] += 1
            except InputError:
                continue
    if not votes:
        return None
    best = votes.most_common(1)[0][0]
    if any(at.second for _, at in pairs):
        return best
    # Dropped seconds make the start seem earlier than it is.
    near = (c for c in votes if c.unit == best.unit and c.start - best.start < _MINUTE)
    return max(near, key=lambda clock: clock.start)
