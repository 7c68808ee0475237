"""Holds what a search reports to the independent checker."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ..composition.config import Config
from ..composition.registry import Registry
from ..model.checker import check_schedule
from ..model.checker.timetables import is_feasible
from ..model.failures import RunError
from ..model.instance import Instance
from ..model.limits import Violation
from ..model.result import Improvement, Schedule, as_rows
from ..model.routes import Timetable
from ..model.values import Time
from .plan import Plan
from .replanning.obstacles import require_open_hours
from .rulings import rule_on


class Checked(NamedTuple):
    makespan: Time
    violations: tuple[Violation, ...]
    instance: Instance
    """With the durations that the rules gave."""


def checked_plan(
    plan: Plan,
    schedule: Schedule | Timetable,
    values: Mapping[str, Time],
    config: Config,
    registry: Registry,
) -> Checked:
    """Raise `RunError` unless the schedule has the stated values, and breaks nothing but limits."""
    specs = config.get("constraints", ())
    if isinstance(schedule, Timetable) and not specs:
        makespan = int(schedule.end.max())
        if values == {"makespan": makespan} and is_feasible(schedule):
            return Checked(makespan, (), plan.instance)
    rows = as_rows(schedule)
    past = plan.past
    require_open_hours(plan.instance, rows, past.now)
    ruling = rule_on(plan.instance, rows, specs, registry, plan.scale, past.rows)
    verdict = check_schedule(ruling.instance, rows, past.keys)
    for words in (words for words in verdict.violations if not isinstance(words, Violation)):
        if ruling.instance is not plan.instance:
            names = " and ".join(spec["name"] for spec in specs)
            raise RunError(f"the durations that {names} gave never settled: {words}")
        raise RunError(f"a component damaged the solution: {words}")
    for label, value in values.items():
        found = verdict.makespan if label == "makespan" else verdict.value(label)
        if found not in (None, value):
            raise RunError(f"the search gives {label} as {value}, but its schedule has {found}")
    limits = (words for words in verdict.violations if isinstance(words, Violation))
    return Checked(verdict.makespan, (*limits, *ruling.violations), ruling.instance)


def require_true_bounds(values: Mapping[str, Time], bounds: Mapping[str, Time]) -> None:
    for label, value in values.items():
        if bounds[label] > value:
            raise RunError(
                f"the objective {label} gives the bound {bounds[label]}, but a schedule has {value}"
            )


def history_of(improvements: Sequence[Improvement]) -> tuple[tuple[float, Time], ...]:
    """Return the seconds and the value of each improvement of the first objective."""
    pairs: list[tuple[float, Time]] = []
    for improvement in improvements:
        value = next(iter(improvement.objectives.values()))
        if not pairs or value < pairs[-1][1]:
            pairs.append((improvement.seconds, value))
    return tuple(pairs)
