"""Gives each column its role, and accounts for every column that has none."""

from .....errors import InputError
from ....dates import is_date
from ...book import Book, columns_of
from ...grid import Column, Grid
from ...mapping.choices import Choices, flag
from ...mapping.roles import CALENDARS, TIMES
from ...mapping.statements import OPEN
from ..roles import WEAK, ranked_role
from .advice import missing_columns
from .calendars import settle_calendar, settle_machines
from .identity import settle_identity
from .leftovers import check_leftovers
from .links import link_capabilities, link_families, link_machine_order, link_pace
from .needs import settle_needs
from .work import attach_units, settle_work

_STAND_INS = {"job": ("product",), "machine": ("group",), "duration": TIMES[1:]}
_REQUIRED = {
    "operations": (("job",), ("machine",), TIMES),
    "jobs": (("job", "product"),),
    "machines": (("machine", "group"),),
    "resources": (("resource",),),
    "setups": (("duration",),),
    "transport": (("from",), ("to",), ("duration",)),
    "shifts": (("days", "date"), ("from",), ("to",)),
    "breaks": (("from",), ("to",)),
    "downtime": (("from", "date", "to"),),
    "overtime": (("from", "date"),),
}


def assign_roles(book: Book, choices: Choices) -> None:
    """Fill each grid's `roles`, `rivals` and `spare`."""
    grids = book.routing, *book.others
    for grid in grids:
        _sort(grid)
        attach_units(grid)
        if grid.purpose in CALENDARS:
            settle_calendar(grid, choices)
        elif grid.purpose == "machines" and not book.settings.is_own:
            settle_machines(grid, choices)
    settle_work(book.routing, choices)
    link_capabilities(book)
    for grid in grids:
        _drop_remarks(grid)
    with choices.asking():
        settle_identity(book.routing)
    link_machine_order(book.routing)
    link_families(book)
    link_pace(book)
    whole = [grid for grid in grids if _require(grid, book, choices)]
    for column in (column for grid in grids for column in grid.roles.values()):
        column.sheet.require_computed({column.place})
    settle_needs(book)
    check_leftovers(book, whole, choices)
    if any(len(grid) for grid in grids if grid not in whole):
        raise InputError("columns are missing")


def _sort(grid: Grid) -> None:
    """Of the columns with one role, the user's wins, and else the most telling header."""
    found: dict[str, list[tuple[int, Column]]] = {}
    needed = {"operation", *(roles[0] for roles in _REQUIRED[grid.purpose])}
    for column in grid.columns:
        ranked = (column.role, -1) if column.role else ranked_role(column.header, grid.purpose)
        if ranked and (
            column.role or any(cell != "" for cell in column.cells) or ranked[0] in needed
        ):
            found.setdefault(ranked[0], []).append((ranked[1], column))
        elif not ranked:
            grid.spare.append(column)
    for role, candidates in found.items():
        candidates.sort(key=lambda pair: (pair[0] >= 0 and not pair[1].values, pair[0]))
        top, best = candidates[0]
        if top >= WEAK and found.keys() & _STAND_INS.get(role, ()):
            grid.spare += [column for _, column in candidates]
            continue
        grid.roles[role], grid.rivals[role] = best, []
        for rank, column in candidates[1:]:
            if top >= 0 and role != "unit" and column.header.casefold() == best.header.casefold():
                place = f"#{column.place}"
                raise grid.error(
                    f"two columns name the {role}. Pass {flag('ignore-column', place)}"
                )
            if rank >= WEAK:
                grid.spare.append(column)
            elif top < 0 <= rank and role not in ("job", "unit"):
                grid.unused.append(column)
            else:
                grid.rivals[role].append(column)


def _drop_remarks(grid: Grid) -> None:
    """Leave out the rows that have nothing in any column that counts."""
    columns = [column.cells for column in grid.roles.values()]
    if columns and all("" in cells for cells in columns):
        rows = zip(*columns, strict=True)
        grid.keep([index for index, row in enumerate(rows) if any(cell != "" for cell in row)])


def _require(grid: Grid, book: Book, choices: Choices) -> bool:
    """Say whether it has the columns that it needs, and else ask for them."""
    known = set(grid.roles)
    if grid is book.routing:  # the machines may have the times
        known.update(role for g in book.grids("machines") for role in g.roles if role in TIMES)
    if grid.purpose == "shifts" and any(
        is_date(v) for c in columns_of(grid, "from") for v in c.values[:1]
    ):
        known.add("date")
    missing = [roles[0] for roles in _REQUIRED[grid.purpose] if known.isdisjoint(roles)]
    if not len(grid) and grid is book.routing:
        raise grid.error("there are no rows below the header")
    if missing and len(grid):
        labels = grid.rivals.get("operation", [])[::-1] if "machine" in missing else []
        free = [column for column in (*grid.spare, *labels) if column.values]
        if not any(
            c.stated.role == (OPEN,) for q in choices.open for c in q.about if isinstance(c, Column)
        ):
            choices.ask(missing_columns(grid, missing, free), *free)
    return not missing
