"""Which of the columns that are left name people and tools."""

from ...book import Book, columns_of, words_in
from ...cells.lists import OR, split
from ...grid import Column, Grid
from ...mapping.roles import CALENDARS
from ...vocabulary import key_of, words
from ..roles import need_role
from ..usage import counts_people


def settle_needs(book: Book) -> None:
    """A column that asks for what the file does not list is left, and so gets a warning."""
    users, lists = [book.routing, *book.grids("machines")], book.grids("resources")
    has_skills = any("skill" in grid.roles for grid in lists)
    for grid in users:
        grid.spare = [column for column in grid.spare if column.values or not need_role(column)]
        for column in [column for column in grid.spare if column.values]:
            role = need_role(column)
            if (
                role == "tool"
                or (role == "skill" and has_skills)
                or (role == "operator" and (lists or not names_nobody(column)))
            ):
                _give(grid, column, role)
    if lists or any(grid.roles.keys() & {"operator", "skill"} for grid in users):
        for grid in users:
            for column in [c for c in grid.spare if c.values and need_role(c) == "attended"][:1]:
                _give(grid, column, "attended")
    for grid in users:
        for column in columns_of(grid, "attended"):
            said = {**dict.fromkeys(words("yes") - {"1"}, ""), **dict.fromkeys(words("no"), "0")}
            column.rewrite([said.get(str(cell).strip().casefold(), cell) for cell in column.cells])

    machines = words_in(columns_of(book.routing, "machine")[:1])
    for grid in lists:  # a column for each machine, with a mark for those who can run it
        for column in [column for column in grid.spare if key_of(column.header) in machines]:
            _give(grid, column, "marks")
    known = words_in(
        c for g in (*users, *lists) for c in columns_of(g, "resource", "operator", "tool")
    )
    for grid in book.grids(*CALENDARS) if known else ():
        for column in [column for column in grid.spare if column.values]:
            named = (
                key_of(p) in known for v in column.values for p in split(str(v), OR) or [str(v)]
            )
            if need_role(column) in ("operator", "tool") or (not column.is_numeric and any(named)):
                _give(grid, column, "operator")


def names_nobody(column: Column) -> bool:
    is_flag = {key_of(str(value)) for value in column.values} <= words("anyone") | words("nobody")
    return is_flag or (column.is_numeric and counts_people(column))


def _give(grid: Grid, column: Column, role: str) -> None:
    grid.spare.remove(column)
    if first := grid.roles.get(role):
        pairs = set(zip(first.cells, column.cells, strict=True))
        is_alias = len(pairs) == len(set(first.cells)) == len(set(column.cells))
        is_alias = (
            is_alias and role != "marks" and not set(first.says.keys).isdisjoint(column.says.keys)
        )
        (grid.unused if is_alias else grid.rivals[role]).append(column)  # as `Operator ID` and name
    else:
        grid.roles[role], grid.rivals[role] = column, []
