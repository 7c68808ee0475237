"""Checking, reading, writing and drawing schedules."""

import os
import warnings
from collections.abc import Callable, Iterable, Iterator
from typing import TypeAlias

from ..charts.gantt import write_gantt
from ..composition.config import Config, Resolver
from ..composition.registry import Registry
from ..errors import FlexshopWarning, InputError
from ..files import StrPath
from ..formats.conversion import write_instance
from ..formats.schedules.reader import read_schedule_source
from ..formats.schedules.stored import StoredSchedule
from ..formats.schedules.writer import write_result
from ..model.checker import Verdict, check_schedule
from ..model.clock import date_text
from ..model.dating import begun_at
from ..model.instance import Instance
from ..model.limits import LIMITS, Violation
from ..model.result import Result, Schedule, ScheduledOperation
from ..model.source import Source
from .reading import InstanceSource, as_instance

ScheduleSource: TypeAlias = Result | StrPath | Iterable[ScheduledOperation]


def check(
    instance: InstanceSource,
    schedule: ScheduleSource,
    *,
    constraints: object = None,
    plugins: Iterable[object] = (),
) -> Verdict:
    """List the rules that a schedule breaks, in the user's names. Keywords are as in `solve`."""
    return check_stored(*on_one_clock(instance, schedule), constraints, plugins)


def read_schedule(path: StrPath) -> Schedule:
    """Read the rows of a .json, .csv or .xlsx schedule, in the file's own numbers."""
    stored = _as_stored(path)
    if stored.dates_only:
        raise InputError(f"{path} has only dates: pass the path itself to check, gantt or solve")
    return stored.rows


def write(
    item: Result | Instance, path: StrPath, *, lossy: bool = False, bom: bool = False
) -> None:
    """Write a result or an instance atomically, in the format that the file's name asks for.

    An instance is refused if the format would lose some of it, unless `lossy` is set. `bom` starts
    a CSV file with the byte-order mark that Excel needs to show accents.
    """
    if isinstance(item, Result):
        write_result(item, path, bom=bom)
    else:
        write_instance(item, path, lossy=lossy, bom=bom)


def gantt(
    instance: InstanceSource, schedule: ScheduleSource, path: StrPath, *, by: str = "machine"
) -> None:
    """Draw a schedule as .html, or with the plot extra as .png, .svg or .pdf.

    `by` gives a row to each "machine", "job" or "resource".
    """
    instance, stored = on_one_clock(instance, schedule)
    if isinstance(schedule, Result) and schedule.instance is instance:
        write_gantt(schedule._as_run, stored.rows, path, by, schedule.violations)
        return
    found = (
        check_schedule(instance, stored.rows).violations if instance.features & {*LIMITS} else ()
    )
    write_gantt(instance, stored.rows, path, by, [v for v in found if isinstance(v, Violation)])


def on_one_clock(
    instance: InstanceSource | Callable[[], Instance],
    schedule: ScheduleSource,
    registry: Registry | None = None,
    *,
    replanning: bool = False,
    dates: str | None = None,
) -> tuple[Instance, StoredSchedule]:
    """Return an instance and a schedule whose numbers mean the same.

    An instance that would begin now begins when the schedule did. Otherwise the schedule is
    converted. With `replanning`, what has started stays, so it must lie within the instance's time.
    """
    stored = _as_stored(schedule, dates)
    with begun_at(stored.start):
        shop = instance() if callable(instance) else as_instance(instance, registry)
    if shop._starts_now and stored.start and stored.start != shop.start:
        shop = shop._begun_at(stored.start)
    if isinstance(schedule, str | os.PathLike):
        stored = stored.named_as(shop)
    timed = stored.timed_as(shop)
    if replanning and stored.start and timed is not stored:
        known = {(str(job.name), str(step.name)) for job, step in shop.operations()}
        for row in timed.rows:
            if row.start < 0 and (str(row.job), str(row.operation)) in known:
                raise InputError(
                    f"job {row.job}, operation {row.operation} started on "
                    f"{date_text(shop.date_of(row.start))}, before the instance's start. "
                    f"Pass --start '{date_text(stored.start)}', or take it out of the instance"
                )
    return shop, timed


def check_stored(
    instance: Instance,
    stored: StoredSchedule,
    constraints: object = None,
    plugins: Iterable[object] = (),
) -> Verdict:
    broken: list[Violation] = []
    specs: list[Config] = []
    if constraints:
        from ..engine.rulings import rule_on  # only now, since it loads the compiler

        registry = Registry(plugins)
        specs = Resolver(registry).part("constraint", constraints, "constraints")
        instance, broken = rule_on(instance, stored.rows, specs, registry)
    for name in sorted({*stored.constraints}.difference(LIMITS, (s["name"] for s in specs))):
        message = f"the plan's constraint {name} is not checked: pass --constraint {name}"
        warnings.warn(message, FlexshopWarning, stacklevel=2)
    verdict = check_schedule(instance, stored.rows)
    return verdict._adding([*broken, *_false_claims(stored, verdict)])


def _false_claims(stored: StoredSchedule, verdict: Verdict) -> Iterator[str]:
    if stored.makespan not in (None, verdict.makespan):
        ends = f"its schedule ends at {verdict.makespan}"
        yield f"the file gives the makespan as {stored.makespan}, but {ends}"
    for label, stated in stored.objectives.items():
        value = verdict.value(label)
        if value is None:
            message = f"the value of {label} is not checked: only shipped objectives are"
            warnings.warn(message, FlexshopWarning, stacklevel=2)
        # The file holds a long fraction only as a float.
        elif stated != value and (isinstance(value, int) or str(stated) != str(float(value))):
            claim = f"the file's objectives give {label} as {stated}, but its schedule has {value}"
            if list(stored.objectives) != ["makespan"]:
                yield claim
            elif stated != stored.makespan:
                # Whoever edits a plain result need only keep its `makespan` true.
                warnings.warn(claim, FlexshopWarning, stacklevel=2)


def _as_stored(schedule: ScheduleSource, dates: str | None = None) -> StoredSchedule:
    if isinstance(schedule, str | os.PathLike):
        return read_schedule_source(Source.from_file(schedule, dates=dates))
    if isinstance(schedule, Result):
        shop, rules = schedule.instance, schedule.config.get("constraints", ())
        names = tuple(rule["name"] for rule in rules)
        return StoredSchedule(schedule.schedule, shop.start, shop.unit, constraints=names)
    return StoredSchedule(tuple(schedule))
