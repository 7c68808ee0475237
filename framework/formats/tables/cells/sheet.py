"""A sheet of cells, whatever kind of file it came from."""

from collections.abc import Container
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import TypeAlias

from ....errors import InputError
from ....model.source import Source

MAX_CELLS = 20_000_000
MAX_SHEET_ROWS = 1_048_576
HEADER_SEARCH_ROWS = 50

# Text, or a workbook's number or date. A date whose cell shows a time of day is a datetime.
Cell: TypeAlias = str | Decimal | date
Row: TypeAlias = tuple[int, list[Cell]]


@dataclass(frozen=True)
class Sheet:
    """The rows that are not empty, each with its number. A lone text file has no title."""

    source: Source
    rows: list[Row]
    title: str = ""
    delimiter: str = ""
    hidden: bool = False
    hidden_rows: frozenset[int] = frozenset()
    uncomputed: tuple[tuple[int, int], ...] = ()
    """The row and column, both from 1, of each formula that has no saved result."""
    row_word: str = "row"
    epoch: date = date(1899, 12, 30)
    """The day from which its workbook counts."""
    is_alone: bool = False

    def error(self, problem: object, row: int | None = None) -> InputError:
        place = [f"sheet {self.title}"] if self.title else []
        if row:
            place.append(f"{'line' if self.delimiter else self.row_word} {row}")
        return self.source.error(problem, ", ".join(place))

    def require_computed(self, columns: Container[int]) -> None:
        for row, column in self.uncomputed:
            if column in columns:
                problem = "a formula with no saved result: open and save the workbook"
                raise self.error(f"column {column} holds {problem}", row)


def trimmed(text: str) -> str:
    return text.strip().strip("\u200b\ufeff").strip()
