"""Checking, reading, writing and drawing schedules."""

import os
import warnings
from collections.abc import Callable, Iterable, Iterator
from datetime import date
from typing import TypeAlias

from ..charts.front import write_front_page
from ..charts.gantt import write_gantt
from ..charts.layout import Marks
from ..composition.config import Config, Resolver
from ..composition.registry import Registry
from ..errors import FlexshopWarning, InputError
from ..files import StrPath, by_suffix
from ..formats.conversion import write_instance
from ..formats.schedules.carry_over import carried_over
from ..formats.schedules.fronts import write_front
from ..formats.schedules.reader import read_schedule_source
from ..formats.schedules.stored import StoredSchedule
from ..formats.schedules.writer import write_result
from ..model.checker import Verdict, check_schedule
from ..model.clock import Moment, as_moment
from ..model.dating import begun_at
from ..model.front import Front
from ..model.instance import Instance
from ..model.limits import LIMITS, Violation
from ..model.progress.past import Past
from ..model.progress.traces import OldPlan
from ..model.result import Result, Schedule, ScheduledOperation
from ..model.source import Source
from ..model.values import Time
from .reading import InstanceSource, as_instance

ScheduleSource: TypeAlias = Result | StrPath | StoredSchedule | Iterable[ScheduledOperation]


def check(
    instance: InstanceSource,
    schedule: ScheduleSource,
    *,
    now: Moment | None = None,
    constraints: object = None,
    plugins: Iterable[object] = (),
) -> Verdict:
    """List the rules that a schedule breaks, in the user's names. Keywords are as in `solve`.

    What started before `now` is a fact, and is not held to the rules.
    """
    moment = None if now is None else as_moment(now, "now")
    return check_stored(*on_one_clock(instance, schedule), constraints, plugins, moment)


def read_schedule(path: StrPath) -> Schedule:
    """Read the rows of a .json, .csv or .xlsx schedule, in the file's own numbers."""
    stored = as_stored(path)
    if stored.dates_only:
        raise InputError(f"{path} has only dates: pass the path itself to check, gantt or solve")
    return stored.rows


def write(
    item: Result | Instance | Front, path: StrPath, *, lossy: bool = False, bom: bool = False
) -> None:
    """Write a result, a front or an instance atomically, in the format of the file's suffix.

    An instance is refused if the format would lose some of it, unless `lossy` is set. `bom` starts
    a CSV file with the byte-order mark that Excel needs to show accents.
    """
    if isinstance(item, Result):
        write_result(item, path, bom=bom)
    elif isinstance(item, Front):
        by_suffix(path, {".json": write_front, ".html": write_front_page})(item, path)
    else:
        write_instance(item, path, lossy=lossy, bom=bom)


def gantt(
    instance: InstanceSource, schedule: ScheduleSource, path: StrPath, *, by: str = "machine"
) -> None:
    """Draw a schedule as .html, or with the plot extra as .png, .svg or .pdf.

    `by` gives a row to each "machine", "job" or "resource".
    """
    shop, stored = on_one_clock(instance, schedule)
    if isinstance(schedule, Result) and schedule.instance is shop:
        shop, rows, found = schedule._as_run, stored.rows, schedule.violations
    else:
        past, rows = as_planned(shop, stored, stored.now)
        shop, has_limits = past.instance, not past.instance.features.isdisjoint(LIMITS)
        broken = check_schedule(shop, rows, past.keys).violations if has_limits else ()
        found = tuple(each for each in broken if isinstance(each, Violation))
    write_gantt(shop, rows, path, by, Marks(found, stored.now, stored.labels))


def as_planned(
    shop: Instance, stored: StoredSchedule, now: Time | date | None
) -> tuple[Past, Schedule]:
    """Return the past, and the rows without those of it that the shop no longer has."""
    if now is None and not (shop._states_progress or shop._has_pins):
        return Past(shop), stored.rows
    past = Past(
        shop,
        OldPlan(tuple({(str(r.job), str(r.operation)): r for r in stored.rows}.values())),
        now,
        as_given=True,
    )
    known = {(str(job.name), str(step.name)) for job, step in past.instance.operations()}
    rows = (
        r for r in stored.rows if r.start >= past.now or (str(r.job), str(r.operation)) in known
    )
    return past, tuple(rows)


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
    converted, with a warning unless that is for `replanning`.
    """
    stored = as_stored(schedule, dates)
    with begun_at(stored.start):
        shop = instance() if callable(instance) else as_instance(instance, registry)
    if shop._starts_now and stored.start and stored.start != shop.start:
        shop = shop._begun_at(stored.start)
    if isinstance(schedule, str | os.PathLike):
        stored = stored.named_as(shop)
    return shop, stored.timed_as(shop, quietly=replanning)


def check_stored(
    instance: Instance,
    stored: StoredSchedule,
    constraints: object = None,
    plugins: Iterable[object] = (),
    now: Time | date | None = None,
) -> Verdict:
    past, rows = as_planned(instance, stored, now)
    instance = past.instance
    broken: list[Violation] = []
    specs: list[Config] = []
    if constraints:
        from ..engine.rulings import rule_on  # only now, since it loads the compiler

        registry = Registry(plugins)
        specs = Resolver(registry).part("constraint", constraints, "constraints")
        instance, broken = rule_on(instance, rows, specs, registry, 1, past.rows)
    for name in sorted({*stored.constraints}.difference(LIMITS, (s["name"] for s in specs))):
        message = f"the plan's constraint {name} is not checked: pass --constraint {name}"
        warnings.warn(message, FlexshopWarning, stacklevel=2)
    verdict = check_schedule(instance, rows, past.keys)
    return verdict._adding([*broken, *past.contradicted_by(rows), *_false_claims(stored, verdict)])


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


def as_stored(schedule: ScheduleSource, dates: str | None = None) -> StoredSchedule:
    if isinstance(schedule, str | os.PathLike):
        return read_schedule_source(Source.from_file(schedule, dates=dates))
    if isinstance(schedule, Result):
        shop, rules = schedule.instance, schedule.config.get("constraints", ())
        names = tuple(rule["name"] for rule in rules)
        return StoredSchedule(
            schedule.schedule,
            shop.start,
            shop.unit,
            constraints=names,
            traces=tuple(carried_over(schedule)),
            labels=tuple(schedule.objectives),
            now=schedule.replan.now if schedule.replan else None,
        )
    return schedule if isinstance(schedule, StoredSchedule) else StoredSchedule(tuple(schedule))
