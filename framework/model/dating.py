"""Settles an instance's start, and turns the dates in its parts into numbers."""

import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import replace
from datetime import date, datetime
from typing import Any, NamedTuple

from ..errors import FlexshopWarning, InputError
from .calendar import Downtime, Overtime
from .clock import Clock, as_datetime, as_moment, date_text
from .parts import Job, Machine, Operation

_recorded_start: ContextVar[datetime | None] = ContextVar("recorded_start", default=None)


class Dated(NamedTuple):
    """The parts that may hold dates."""

    jobs: tuple[Job, ...]
    machines: tuple[Machine, ...]
    downtime: tuple[Downtime, ...]
    overtime: tuple[Overtime, ...]

    @property
    def has_dates(self) -> bool:
        moments = {job.release for job in self.jobs} | {job.due for job in self.jobs}
        moments.update(job.deadline for job in self.jobs)
        moments.update(machine.available for machine in self.machines)
        for rows in (self.downtime, self.overtime):
            moments.update(m for row in rows for m in (row.start, row.end))
        for step in (step for job in self.jobs for step in job.operations):
            if step.actual:
                moments.update((step.actual.start, step.actual.end))
            if step.pin:
                moments.add(step.pin.start)
        return any(isinstance(moment, date) for moment in moments)

    def numbered(self, clock: Clock) -> "Dated":
        def number(moment: Any, day_end: bool = False) -> Any:
            return clock.time(moment, day_end=day_end) if isinstance(moment, date) else moment

        def timed(step: Operation) -> Operation:
            if actual := step.actual:
                times = {"start": number(actual.start), "end": number(actual.end)}
                step = replace(step, actual=replace(actual, **times))
            return (
                replace(step, pin=replace(step.pin, start=number(step.pin.start)))
                if step.pin
                else step
            )

        def spans(rows: Iterable[Any]) -> tuple[Any, ...]:
            return tuple(
                replace(r, start=number(r.start), end=number(r.end, day_end=True)) for r in rows
            )

        jobs = (
            replace(
                job,
                operations=tuple(map(timed, job.operations)),
                release=max(0, number(job.release)),
                due=number(job.due, day_end=True),
                deadline=number(job.deadline, day_end=True),
            )
            for job in self.jobs
        )
        machines = (replace(m, available=max(0, number(m.available))) for m in self.machines)
        return Dated(tuple(jobs), tuple(machines), spans(self.downtime), spans(self.overtime))


def as_start(start: object) -> datetime:
    if not isinstance(start, date | str):
        raise InputError(f"the start must be a date, not {start!r}")
    moment = as_datetime(as_moment(start, "the start"))
    return datetime.combine(moment.date(), moment.time().replace(microsecond=0))


def begin_now() -> datetime:
    """Return the start of an instance that needs one and states none."""
    if recorded := _recorded_start.get():
        return recorded
    start = datetime.now().replace(second=0, microsecond=0)
    message = f"no start is given, so the plan begins now: --start '{date_text(start)}'"
    warnings.warn(message, FlexshopWarning, stacklevel=4)
    return start


@contextmanager
def begun_at(start: datetime | None) -> Iterator[None]:
    """Within the block, an instance that would begin now begins when an earlier plan did."""
    token = _recorded_start.set(start or _recorded_start.get())
    try:
        yield
    finally:
        _recorded_start.reset(token)
