"""Rows become each job's steps, in the order in which they run."""

from dataclasses import dataclass
from functools import partial
from typing import Any

from ....errors import InputError
from ....model.instance import MAX_OPERATIONS
from ....model.values import Name, Time
from ..cells.sheet import Cell
from ..grid import BLANKS
from ..mapping.choices import Choices
from ..vocabulary import key_of, words
from .jobs import JobRows
from .machines import Park
from .names import Names
from .needs import RowNeeds, Ways, step_keywords
from .pace import Work
from .step_order import StepOrder
from .times import Times
from .work import spans

TOO_MANY = f"there are more operations than the limit of {MAX_OPERATIONS:,}"


@dataclass(slots=True, eq=False)
class Step:
    name: Name
    row: int
    """Its first row."""
    durations: dict[Name, Time]
    facts: dict[str, Any] | None = None
    """Further keywords of `Operation`."""
    ways: Ways | None = None


def read_steps(
    rows: JobRows,
    names: Names,
    park: Park,
    work: Work,
    times: Times,
    choices: Choices,
    needs: RowNeeds,
) -> tuple[dict[Name, list[Step]], list[Step]]:
    """Return each job's route, and the step of each row."""
    grid, notes = rows.routing, set[str]()
    order = StepOrder(rows, names, choices, notes)
    routes: dict[Name, dict[Name, Step]] = {}
    step_of: list[Step] = []
    count = 0
    table = zip(rows.jobs, order.step_names(park), park.of_rows, strict=True)
    for row, (job, name, machines) in enumerate(table):
        if (route := routes.get(job)) is None:
            route = routes[job] = {}
        if (step := route.get(name)) is None:
            step = route[name] = Step(name, row, {})
            if (count := count + 1) > MAX_OPERATIONS:
                raise rows.error(TOO_MANY, row)
        step_of.append(step)
        if not machines:
            if work.duration(row, None) is None:
                raise rows.error(f"job {job}, operation {name} has no machine with a duration", row)
            raise rows.error("the machine is missing", row)
        for machine in machines:
            if (duration := work.duration(row, machine)) is None:
                raise rows.error("the duration is missing", row)
            known = step.durations.get(machine)
            if needs.are_in_rows:
                known = _add_way(rows, row, step, machine, duration, needs)
            if known is not None:
                label = f"job {job}, operation {name}"
                if known != duration:
                    problem = f"{label} has two durations on {machine}: {known} and {duration}"
                    raise rows.error(problem, row)
                notes.add(f"{label} is listed twice on {machine}, and counts once")
            step.durations[machine] = duration

    if column := grid.roles.get("family"):
        _record(rows, step_of, "family", names.optional(column, "the family"))
    for role in ("wait", "max_wait"):
        if waits := spans(grid, role, times):
            _record(rows, step_of, role, [time and times.rounded(time, "a wait") for time in waits])
    for role in ("pausable", "blocking"):
        if column := grid.roles.get(role):
            _record(rows, step_of, role, column.read(partial(_yes_or_no, role)))
    for step in dict.fromkeys(step_of) if needs.are_in_rows else ():
        try:
            step.facts = (step.facts or {}) | step_keywords(step.ways or {})
        except InputError as error:
            label = f"job {rows.jobs[step.row]}, operation {step.name}"
            raise rows.error(f"{label}: {error}", step.row) from None
    ordered = {}
    for job, route in routes.items():
        firsts = order.in_turn(job, {step.row: name for name, step in route.items()})
        ordered[job] = [step_of[row] for row in firsts]
    for note in sorted(notes)[:10]:
        grid.sheet.source.warn(note)
    return ordered, step_of


def _add_way(
    rows: JobRows, row: int, step: Step, machine: Name, duration: Time, needs: RowNeeds
) -> Time | None:
    """Return the duration of an earlier row with the same machine and needs, if there is one."""
    try:
        own = needs.of_row(row, machine)
    except InputError as error:
        raise rows.error(error, row) from None
    step.ways = step.ways or {}
    times = step.ways.setdefault(machine, {})
    known, times[own] = times.get(own), duration
    return known


def _yes_or_no(role: str, cell: Cell) -> bool | None:
    if (word := key_of(str(cell))) in words("yes") | words("no"):
        return word in words("yes")
    if str(cell).lower() not in BLANKS:
        raise InputError(f"{role} must be yes or no, not '{cell}'")
    return None


def _record(rows: JobRows, step_of: list[Step], name: str, values: list[Any]) -> None:
    for row, (step, value) in enumerate(zip(step_of, values, strict=True)):
        if value is not None:
            step.facts = step.facts or {}
            if (known := step.facts.setdefault(name, value)) != value:
                label = f"job {rows.jobs[row]}, operation {step.name}"
                raise rows.error(f"{label} has two values for {name}: {known} and {value}", row)
