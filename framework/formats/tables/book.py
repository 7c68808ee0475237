"""A file with its mapping settled: every sheet has a purpose, and every column a role or none."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from .cells.lists import OR, split
from .cells.sheet import Cell, Sheet
from .grid import Column, Grid
from .vocabulary import key_of

# The layouts in which a row is a whole job.
JOB_ROWS = ("flow", "route", "paired")


@dataclass
class Settings:
    name: str = ""
    unit: str | None = None
    start: tuple[Cell, Sheet, int] | None = None
    """The cell, with its sheet and row."""
    is_own: bool = False
    """The file states a format version, as those that flexshop writes do."""


@dataclass
class Book:
    routing: Grid
    others: list[Grid]
    attributes: list[Sheet]
    settings: Settings = field(default_factory=Settings)

    def grids(self, *purposes: str) -> list[Grid]:
        return [grid for grid in (self.routing, *self.others) if grid.purpose in purposes]


def columns_of(grid: Grid, *roles: str) -> list[Column]:
    return [c for r in roles if r in grid.roles for c in (grid.roles[r], *grid.rivals.get(r, ()))]


def filled_down(column: Column, *, within: Sequence[object] | None = None) -> list[Cell]:
    """Read an empty cell as the one above, as long as the cell `within` stays the same."""
    if "" not in column.cells:
        return column.cells
    cells = list(column.cells)
    for row in range(1, len(cells)):
        if cells[row] == "" and (within is None or within[row] == within[row - 1]):
            cells[row] = cells[row - 1]
    return cells


def words_in(columns: Iterable[Column]) -> set[str]:
    """Return the keys of the cells, and of the names in those that are lists."""
    texts = {str(value) for column in columns for value in column.values}
    return {key_of(part) for text in texts for part in (text, *split(text, rf"{OR}|[+&]"))}


def shorten(text: str, most: int) -> str:
    return text if len(text) <= most else f"{text[: most - 3]}..."


def listed(names: Sequence[object], most: int = 6) -> str:
    shown = [str(name) for name in dict.fromkeys(names) if name != ""]
    return ", ".join(shown[:most]) + (", ..." if len(shown) > most else "")
