"""Finds a sheet's header, and applies what the user has said about its rows and columns."""

from collections.abc import Set
from dataclasses import replace

from ..cells.sheet import HEADER_SEARCH_ROWS, Cell, Sheet
from ..choices import Choices, is_called
from ..grid import Grid, find_header, read_grid
from ..numbers import rough_number
from ..roles import ROLES, need_role, role, roles_in
from ..vocabulary import key_of
from .from_to import find_from_to


def header_score(
    cells: list[Cell], purpose: str = "operations", named: Set[str] = frozenset()
) -> int:
    """Count a row's roles, and the headers in it that the user has `named`."""
    filled = [cell for cell in cells if cell != ""]
    count = len(roles_in(filled, purpose))
    if named:
        count += len(named & {key_of(cell) for cell in filled[:200] if isinstance(cell, str)})
    # A single filled cell is a title, and a row of data may have a name that is also a header.
    if not count or (len(filled) == 1 and purpose == "operations"):
        return 0
    return 2 * count + (len(filled) > 2)


def named_headers(choices: Choices) -> set[str]:
    headers = (header for found in choices.columns.values() for header in found)
    return {key_of(name) for header in headers for name in header.split("+") if name[:1] != "#"}


def header_roles(sheet: Sheet, purpose: str) -> set[str]:
    top = find_header(sheet.rows, lambda cells: header_score(cells, purpose))
    return roles_in(sheet.rows[top][1], purpose)


def grid_of(sheet: Sheet, purpose: str, choices: Choices) -> Grid:
    kind = purpose if purpose in ROLES else "operations"
    if sheet.hidden_rows:
        problem = f"{len(sheet.hidden_rows)} row(s) are hidden or filtered out"
        first = min(sheet.hidden_rows)
        if choices.answer("hidden", problem, lambda text: sheet.error(text, first)) == "skip":
            sheet = replace(sheet, rows=[r for r in sheet.rows if r[0] not in sheet.hidden_rows])
    named = named_headers(choices)
    square = find_from_to(sheet) if purpose in ("setups", "transport") else None
    top: int | None = find_header(sheet.rows, lambda cells: header_score(cells, kind, named))
    if square is not None:
        top = square
    elif kind == "operations" and _has_no_header(sheet, named):
        top = None
    grid = read_grid(sheet, top)
    grid.purpose, grid.layout = purpose, "long" if square is None else "from-to"
    columns, grid.columns = grid.columns, []
    for column in columns:
        is_kept = any(is_called(column, name) for name in choices.attributes)
        if not choices.ignores(column):
            given = [name for name in choices.roles_for(column) if name in ROLES[kind]]
            # A column that the plan depends on goes on counting when it is kept.
            counts = not is_kept or role(column, kind) or need_role(column)
            grid.columns += [replace(column, role=name) for name in given] or [column] * bool(
                counts
            )
        grid.columns += [replace(column, role="attribute")] * is_kept
    if not grid.columns:
        raise grid.error("it has no columns to read")
    return grid


def _has_no_header(sheet: Sheet, named: set[str]) -> bool:
    """No row has a known header, and the first is like the second in where it has numbers."""
    head = [cells for _, cells in sheet.rows[:HEADER_SEARCH_ROWS]]
    if len(head) < 2 or any(header_score(cells, "operations", named) for cells in head):
        return False
    first, second = ([rough_number(cell) is not None for cell in cells] for cells in head[:2])
    return first == second and any(first)
