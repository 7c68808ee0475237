"""Finds a sheet's header, and applies what the user has said about its rows and columns."""

from collections.abc import Sequence, Set
from dataclasses import replace

from .....errors import did_you_mean
from ...cells.sheet import HEADER_SEARCH_ROWS, Cell, Sheet
from ...grid import BLANKS, Grid, find_header, read_grid
from ...headers import parse_header
from ...mapping.choices import Choices, is_called
from ...mapping.roles import ROLES, SPANS, TIMES
from ...mapping.shaping import shape, state_columns
from ...mapping.statements import JOINED, OPEN, UNUSED, Statement
from ...numbers import rough_number, starts_with_digit
from ...vocabulary import key_of, words
from ..roles import need_role, role, roles_in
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
    flagged = (name for found in choices.columns.values() for h in found for name in h.split("+"))
    stated = (
        name
        for said in choices.tables.values()
        for name, own in said.columns.items()
        if not own.formula
    )
    return {key_of(name) for name in (*flagged, *stated) if name[:1] != "#"}


def header_roles(sheet: Sheet, purpose: str) -> set[str]:
    top = find_header(sheet.rows, lambda cells: header_score(cells, purpose))
    return roles_in(sheet.rows[top][1], purpose)


def bare_grid(sheet: Sheet, purpose: str, choices: Choices) -> Grid:
    """Return a sheet's own columns, as they stand below its header."""
    kind, said = purpose if purpose in ROLES else "operations", choices.table(sheet)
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
    elif said.header == 0 or (kind == "operations" and _has_no_header(sheet, named)):
        top = None
    if said.header:
        numbers = [number for number, _ in sheet.rows]
        if said.header not in numbers and not said.transposed:
            raise sheet.error("the mapping has its header here, but the row is empty", said.header)
        top = 0 if said.transposed else numbers.index(said.header)
    grid = read_grid(sheet, top)
    grid.purpose, grid.layout = purpose, "long" if square is None else "from-to"
    _take_unit_row(grid)
    return grid


def shaped_grid(sheet: Sheet, purpose: str, choices: Choices, sheets: Sequence[Sheet]) -> Grid:
    """Return it with all that the mapping states. `sheets` are those that it may be joined with."""
    others = [other for other in sheets if other.title != sheet.title]

    def partner(title: str) -> Grid:
        if not (found := [other for other in others if key_of(other.title) == key_of(title)]):
            hint = did_you_mean(title, [other.title for other in others])
            raise sheet.error(f"there is no other sheet '{title}' to join; {hint}")
        grid = shaped_grid(found[0], JOINED, choices, others)
        if choices.purpose_of(found[0]) != JOINED:  # its columns count where it is read for itself
            for column in grid.columns:
                column.stated = Statement((UNUSED,))
        return grid

    grid, said = bare_grid(sheet, purpose, choices), choices.table(sheet)
    state_columns(grid, said)
    shape(grid, said, partner)
    return grid


def give_stated_roles(grid: Grid, choices: Choices) -> Grid:
    """A flag wins over the mapping. What only feeds a formula does not count a second time."""
    kind = grid.purpose if grid.purpose in ROLES else "operations"
    columns, grid.columns = grid.columns, []
    for column in columns:
        flagged = [name for name in choices.roles_for(column) if name in ROLES[kind]]
        if flagged or choices.ignores(column):
            roles = (UNUSED,) if choices.ignores(column) else tuple(flagged)
            column.stated = Statement(roles, column.stated.unit, column.stated.per)
        stated = [name for name in column.stated.role if name != "attribute"]
        is_kept = len(stated) < len(column.stated.role)
        is_kept |= any(is_called(column, name) for name in choices.attributes)
        guessed = role(column, kind) or need_role(column)
        if stated == [OPEN]:
            choices.ask(
                column.sheet.error(
                    f"the mapping leaves column '{column.label}' open: give it a role, or `unused`"
                ),
                column,
            )
        elif column.stated.is_member and stated != [UNUSED]:
            grid.columns.append(column)
        elif strange := [name for name in stated if name not in (*ROLES[kind], UNUSED)]:
            problem = (
                f"'{column.label}' cannot be {strange[0]}; {did_you_mean(strange[0], ROLES[kind])}"
            )
            raise column.sheet.error(f"on a sheet of {kind}, {problem}")
        elif stated:
            grid.columns += [replace(column, role=name) for name in stated if name != UNUSED]
        elif guessed in (None, *SPANS, *TIMES, "efficiency", "load_size") and choices.computes_with(
            column
        ):
            pass
        elif guessed or not (is_kept or choices.selects_by(column)):
            grid.columns.append(column)  # one that the plan depends on counts even if it is kept
        grid.columns += [replace(column, role="attribute")] * is_kept
    if not grid.columns:
        raise grid.error("it has no columns to read")
    return grid


def _take_unit_row(grid: Grid) -> None:
    """A row of units under the header is part of it. Under a unit of time there are numbers."""
    if not grid.header_row or len(grid) < 2:
        return
    units = {}
    for column in grid.columns:
        text = str(column.cells[0]).strip("()[] ")
        says = parse_header(f"time ({text})")
        if starts_with_digit(text):
            return
        if (says.unit or says.is_rate) and column.take(range(1, min(len(grid), 50))).is_numeric:
            units[column] = text
        elif text.lower() not in BLANKS and key_of(text) not in words("piece") | words("measure"):
            return
    for column, text in units.items():
        column.header += f" ({text})"
    if units or all(str(column.cells[0]).lower() in BLANKS for column in grid.columns):
        grid.keep(range(1, len(grid)))


def _has_no_header(sheet: Sheet, named: set[str]) -> bool:
    """No row has a known header, and the first is like the second in where it has numbers."""
    head = [cells for _, cells in sheet.rows[:HEADER_SEARCH_ROWS]]
    if len(head) < 2 or any(header_score(cells, "operations", named) for cells in head):
        return False
    first, second = ([rough_number(cell) is not None for cell in cells] for cells in head[:2])
    return first == second and any(first)
