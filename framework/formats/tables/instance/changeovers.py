"""The times between operations: setups on a machine, and transport between two."""

from itertools import product
from typing import Any

from ....errors import InputError
from ....model.parts import SetupBasis, Setups
from ....model.values import Name, Time
from ..book import Book
from ..grid import Grid
from .machines import Park
from .names import Names, settle
from .steps import Step
from .times import Times
from .work import spans

_SIDES = ("from", "to")


def read_setups(
    book: Book,
    routes: dict[Name, list[Step]],
    step_of: list[Step],
    names: Names,
    park: Park,
    times: Times,
) -> list[Setups]:
    tables: dict[tuple[Name | None, SetupBasis], dict[Any, Time]] = {}
    for grid in filter(len, book.grids("setups")):
        keys = {
            role: names.optional(column, f"the {role.replace('_', ' ')}")
            for role, column in grid.roles.items()
            if role.startswith(_SIDES)
        }
        if not keys:
            raise grid.error(f"no column is named 'from' among {', '.join(grid.headers)}")
        usual = _basis(book, {*keys.get("from", ()), *keys.get("to", ())}, routes, step_of, names)
        column = grid.roles.get("machine")
        machines = column.read(park.named) if column else [park.mentioned(grid.caption)] * len(grid)
        for row, time in enumerate(_lags(grid, times)):
            try:
                by, pair = _pair({role: cells[row] for role, cells in keys.items()}, usual)
                if grid.layout == "from-to" and by == "job" and not routes.keys() >= set(pair):
                    continue  # a standing grid may cover jobs that are not on order today
                for machine in machines[row] or [None]:
                    known = tables.setdefault((machine, by), {})
                    settle(known, pair, time, f"{pair} has two setup times")
            except InputError as error:
                raise grid.roles["duration"].error(error, row) from None
    return [
        Setups(pairs, by=by, machines=None if machine is None else [machine])
        for (machine, by), pairs in tables.items()
    ]


def _lags(grid: Grid, times: Times) -> list[Time]:
    lags = spans(grid, "duration", times)
    if None in lags:
        raise grid.roles["duration"].error("the time is missing", lags.index(None))
    return [times.rounded(lag or 0) for lag in lags]


def _basis(
    book: Book, listed: set[Any], routes: dict[Name, list[Step]], step_of: list[Step], names: Names
) -> SetupBasis:
    """A plain `from` and `to` are families. With none, they may be jobs, products or steps."""
    listed.discard(None)
    families = {(step.facts or {}).get("family") for step in step_of} - {None}
    if not listed or not listed.isdisjoint(families):
        return "family"
    if not listed.isdisjoint(routes):
        return "job"
    for role in ("product", "operation") if not families else ():
        column = book.routing.roles.get(role)
        if column and not listed.isdisjoint(kinds := names.optional(column, f"the {role}")):
            for step, kind in zip(step_of, kinds, strict=True):
                step.facts = (step.facts or {}) | ({} if kind is None else {"family": kind})
            return "family"
    sheet = book.grids("setups")[0].sheet
    sheet.source.warn(f"sheet '{sheet.title}' names no family, job or product that is planned")
    return "family"


def _pair(cells: dict[str, Name | None], usual: SetupBasis) -> tuple[SetupBasis, tuple[Any, ...]]:
    def both(suffix: str) -> list[Name | None]:
        for side in _SIDES:
            if cells.get(side + suffix) is None:
                raise InputError(f"the {side}{suffix.replace('_', ' ')} is missing")
        return [cells[side + suffix] for side in _SIDES]

    if cells.get("from_operation") is not None:
        return "operation", tuple(zip(both("_job"), both("_operation"), strict=True))
    if cells.get("from_job") is not None:
        return "job", tuple(both("_job"))
    return (
        ("family", tuple(both("_family"))) if "from_family" in cells else (usual, tuple(both("")))
    )


def read_transport(book: Book, park: Park, times: Times) -> dict[Any, Time]:
    lags: dict[Any, Time] = {}
    known = {machine.name for machine in park.machines()} if book.grids("transport") else set()
    for grid in filter(len, book.grids("transport")):
        origins, targets = (grid.roles[side].read(park.named) for side in _SIDES)
        for row, time in enumerate(_lags(grid, times)):
            try:
                for side, machines in zip(_SIDES, (origins[row], targets[row]), strict=True):
                    if not machines:
                        raise InputError(f"the {side} is missing")
                for pair in product(origins[row] or (), targets[row] or ()):
                    # A standing grid may cover machines that have no work today.
                    if grid.layout != "from-to" or known >= set(pair):
                        settle(lags, pair, time, f"{pair} has two transport times")
            except InputError as error:
                raise grid.roles["duration"].error(error, row) from None
        idle = {str(m) for found in origins for m in found or () if m not in known}
        if idle and grid.layout == "from-to":
            if not lags:
                raise grid.error("it names no two machines that the operations use")
            grid.sheet.source.warn(f"no operation uses {min(idle)}, which has transport times")
    return lags
