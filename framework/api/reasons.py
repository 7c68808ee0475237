"""Asking a plan why, and comparing two."""

from typing import overload

from ..formats.schedules.stored import StoredSchedule
from ..model.instance import Instance
from ..model.reasons.bottlenecks import Bottleneck
from ..model.reasons.bottlenecks import bottlenecks as find_bottlenecks
from ..model.reasons.comparison import Difference, differences
from ..model.reasons.explanation import Explanation, Reasons
from ..model.result import Result, Schedule
from ..model.values import Name, Time
from .reading import InstanceSource
from .schedules import ScheduleSource, as_planned, as_stored, on_one_clock


@overload
def explain(instance: InstanceSource, schedule: ScheduleSource) -> list[Bottleneck]: ...
@overload
def explain(instance: InstanceSource, schedule: ScheduleSource, job: Name) -> Explanation: ...
def explain(
    instance: InstanceSource, schedule: ScheduleSource, job: Name | None = None
) -> Explanation | list[Bottleneck]:
    """Say why a job ends when it does. With no job, list the bottlenecks week by week."""
    shop, stored = on_one_clock(instance, schedule)
    if isinstance(schedule, Result) and schedule.instance is shop:
        return explained(schedule._as_run, stored.rows, stored.now, job)
    past, rows = as_planned(shop, stored, stored.now)
    return explained(past.instance, rows, stored.now, job)


def explained(
    shop: Instance, rows: Schedule, now: Time | None, job: Name | None
) -> Explanation | list[Bottleneck]:
    return (
        find_bottlenecks(shop, rows, now or 0) if job is None else Reasons(shop, rows).explain(job)
    )


def compare(first: ScheduleSource, second: ScheduleSource) -> list[Difference]:
    """Say for each job when either plan has it done, in the numbers of the second."""
    return compared(as_stored(first), as_stored(second))[0]


def compared(first: StoredSchedule, second: StoredSchedule) -> tuple[list[Difference], Instance]:
    """Also return an instance that has nothing but the clock."""
    clock = Instance([[{1: 0}]], start=second.start, unit=second.unit)
    return differences(first.timed_as(clock, quietly=True).rows, second.rows), clock
