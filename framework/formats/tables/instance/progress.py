"""What a table says has happened, and what it pins."""

from collections.abc import Iterator
from decimal import Decimal
from typing import Any

from ....errors import InputError
from ....model.progress import Actual, Pin
from ....model.values import MAX_DECIMALS, Name, Time
from ...scalars import parse_names
from ..book import columns_of
from ..grid import BLANKS, Column, Grid
from ..mapping.choices import Choices, flag
from ..vocabulary import key_of, section
from .amounts import shares
from .jobs import JobRows
from .machines import Park
from .names import Names
from .pace import Work
from .steps import Step
from .times import Times
from .work import quantities, spans

# Where two columns both give a status, the earlier of these wins.
_RANKS = ("cancelled", "done", "running", "interrupted", "open")


def said_in(column: Column, kind: str, choices: Choices) -> list[str | None] | None:
    """Return what each cell means among the `statuses` or `states`, or None if none does."""
    choice = section(kind)
    known = {**column.meanings, **choices.meanings(kind)}
    unknown = [value for value in column.values if key_of(str(value)) not in known]
    if (
        len(unknown) == len(column.values)
        and not column.role
        and (kind != "states" or len(unknown) < 2)
    ):
        column.warn_unused(
            f"to plan with it, pass {flag('word', 'MEANING', 'WORD')}" * bool(unknown)
        )
        return None
    if unknown:
        listed = ", ".join(f"'{value}'" for value in unknown[:10])
        problem = column.error(
            f"column '{column.label}' has {listed}, which may change the plan. Say what each "
            f"means, as in {flag('word', f'{unknown[0]}=MEANING')}, with one "
            f"of {', '.join(choice)}",
            column.cells.index(unknown[0]),
        )
        choices.ask(problem, column)
        return None
    return [
        None if str(cell).lower() in BLANKS else known[key_of(str(cell))] for cell in column.cells
    ]


def _statuses(grid: Grid, choices: Choices) -> list[str | None]:
    said = [found for c in columns_of(grid, "status") if (found := said_in(c, "statuses", choices))]
    rows = zip(*said, strict=True) if said else [()] * len(grid)
    return [min(filter(None, row), key=_RANKS.index, default=None) for row in rows]


class Progress:
    """Gives the steps their `status`, `actual` and `pin`, and the jobs their `status`."""

    def __init__(
        self, rows: JobRows, names: Names, park: Park, work: Work, times: Times, choices: Choices
    ) -> None:
        self._rows, self._names, self._park = rows, names, park
        self._work, self._times, self._choices = work, times, choices

    def read(self, step_of: list[Step], facts: dict[Name, dict[str, Any]]) -> None:
        rows = self._rows
        for grid, jobs in rows.lists:
            for status, owners in zip(_statuses(grid, self._choices), jobs, strict=True):
                for job in owners if status else ():
                    facts.setdefault(job, {})["status"] = status
        said: dict[Step, dict[str, Any]] = {}
        for key, values in self._columns():
            for row, value in enumerate(values):
                known = (
                    value
                    if value is None
                    else said.setdefault(step_of[row], {}).setdefault(key, value)
                )
                if known != value and key == "status" and "open" in (known, value):
                    said[step_of[row]][key] = value if known == "open" else known
                elif known != value:
                    raise rows.error(
                        f"job {rows.jobs[row]}, operation {step_of[row].name} has two values for "
                        f"{key}: {known} and {value}",
                        row,
                    )
                if key == "status" and value not in (None, "open"):
                    said[step_of[row]].setdefault("marked", []).append(row)
        for step, own in said.items():
            try:
                step.facts = (step.facts or {}) | self._keywords(step, own)
            except InputError as error:
                raise rows.error(error, step.row) from None

    def _columns(self) -> Iterator[tuple[str, list[Any]]]:
        grid, times = self._rows.routing, self._times
        if "status" in grid.roles:
            yield "status", _statuses(grid, self._choices)
        for role in grid.roles.keys() & {"actual_start", "actual_end", "pin_start"}:
            yield role, times.moments(grid.roles[role])
        for role in grid.roles.keys() & {"actual_machine", "pin_machine"}:
            yield role, self._names.optional(grid.roles[role], "the machine")
        if column := grid.roles.get("actual_operator"):
            yield "crew", column.read(lambda cell: parse_names(cell, "a resource") or None)
        yield (
            "remaining",
            [time and times.rounded(time) for time in spans(grid, "remaining", times)],
        )
        yield "left", self._shares_left()

    def _shares_left(self) -> list[Decimal | None]:
        """Pieces that are through the whole order are through each of its steps."""
        rows, found = self._rows, list[Decimal | None]()
        for role in ("quantity_done", "quantity_left", "share_done"):
            for column, jobs in rows.said(role):
                if role != "share_done" and not column.role and not list(rows.said("quantity")):
                    column.warn_unused("it counts pieces, but no column has the whole quantity")
                    continue
                found = found or [None] * len(rows.jobs)
                values = (
                    shares(column, percent_above=1, most=100)
                    if role == "share_done"
                    else self._times.counts(column, "the quantity")
                )
                if jobs and column is not rows.routing.roles.get(role):
                    of_job = {
                        job: value for value, own in zip(values, jobs, strict=True) for job in own
                    }
                    values = [of_job.get(job) for job in rows.jobs]
                for row, share in enumerate(self._left(role, column, values)):
                    known = [each for each in (share, found[row]) if each is not None]
                    found[row] = min(known, default=None)
        return found

    def _left(
        self, role: str, column: Column, values: list[Time | None]
    ) -> Iterator[Decimal | None]:
        is_share = role == "share_done"
        if not is_share and not list(self._rows.said("quantity")):
            ways = (
                f"Pass {flag('column', 'HEADER', 'quantity')}, or "
                f"{flag('ignore-column', column.label)}"
            )
            raise column.sheet.error(
                f"'{column.label}' counts pieces, but no column has the whole quantity. {ways}"
            )
        wholes = [1] * len(values) if is_share else quantities(self._rows, self._times)
        for value, whole in zip(values, wholes, strict=True):
            share = None if value is None or not whole else min(Decimal(1), Decimal(value) / whole)
            yield share if share is None or role == "quantity_left" else 1 - share

    def _keywords(self, step: Step, said: dict[str, Any]) -> dict[str, Any]:
        status, machine, left = said.get("status"), said.get("actual_machine"), said.get("left")
        marked = {name for row in said.get("marked", ()) for name in self._park.of_rows[row]}
        if machine is None and len(marked) == 1 < len(step.durations):
            (machine,) = marked  # of a step's rows, only that of its machine has the status
        remaining, has_begun = said.get("remaining"), said.get("actual_start") is not None
        if left == 0 or remaining == 0:
            status = "cancelled" if status == "cancelled" else "done"
        elif status in (None, "open") and said.get("actual_end") is not None:
            status = "done"
        if left is not None and remaining is None and status not in ("done", "cancelled"):
            is_running = status == "running" or (status is None and has_begun)
            if left < 1 or is_running:
                machine = (
                    machine
                    if machine is not None or is_running
                    else self._park.of_rows[step.row][0]
                )
                whole = step.durations.get(machine, max(step.durations.values()))  # type: ignore[arg-type]
                setup = min(whole, self._work.setup(step.row))  # a lot taken up again needs it anew
                remaining = self._times.rounded(
                    left * (whole - setup) + setup * (not is_running or left == 1)
                )
        elif remaining in step.durations.values() and status in (None, "open") and not has_begun:
            remaining = None
        if status in (None, "open") and remaining:
            status = "running" if has_begun and status is None else "interrupted"
        found: dict[str, Any] = {
            "status": status or ("open" if "left" in said or "remaining" in said else None)
        }
        actual = {"machine": machine, "resources": said.get("crew", ()), "remaining": remaining}
        actual |= {"start": said.get("actual_start"), "end": said.get("actual_end")}
        if any(value not in (None, ()) for value in actual.values()):
            found["actual"] = Actual(**actual)
            found["status"] = (
                None
                if found["status"] == "open" and status is None and has_begun
                else found["status"]
            )
        if said.keys() & {"pin_machine", "pin_start"}:
            found["pin"] = Pin(machine=said.get("pin_machine"), start=said.get("pin_start"))
        return found


def broken_machines(grids: list[Grid], park: Park, choices: Choices) -> set[Name]:
    broken: set[Name] = set()
    for grid in grids:
        for column in columns_of(grid, "status"):
            states = said_in(column, "states", choices) or ()
            named = (grid.roles.get("machine") or grid.columns[0]).cells
            broken.update(
                m
                for cell, state in zip(named, states, strict=False)
                if state == "broken"
                for m in park.named(cell) or ()
            )
    return broken


def without_machines(
    rows: JobRows,
    routes: dict[Name, list[Step]],
    facts: dict[Name, dict[str, Any]],
    broken: set[Name],
) -> None:
    """Work that was under way on a broken machine goes on elsewhere, for the same share."""
    for job, route in routes.items():
        for step in route:
            own = step.facts or {}
            is_over = {own.get("status"), facts.get(job, {}).get("status")} & {"done", "cancelled"}
            if broken.issuperset(step.durations) and not is_over:
                names = " or ".join(map(str, step.durations))
                raise rows.error(
                    f"job {job}, operation {step.name} needs {names}, which is marked as broken",
                    step.row,
                )
            if is_over or broken.isdisjoint(step.durations):
                continue
            if (actual := own.get("actual")) and actual.machine in broken:
                own["status"], machine = (
                    "interrupted",
                    next(m for m in step.durations if m not in broken),
                )
                share = actual.remaining and Decimal(actual.remaining) / (
                    step.durations.get(actual.machine) or 1
                )
                left = share and round(share * step.durations[machine], MAX_DECIMALS)
                own["actual"] = Actual(machine=machine, remaining=left)
            step.durations = {m: time for m, time in step.durations.items() if m not in broken}
            if "modes" in own:
                own["modes"] = {m: times for m, times in own["modes"].items() if m not in broken}
            if "needs" in own:
                own["needs"] = [need for need in own["needs"] if need.machine not in broken]
