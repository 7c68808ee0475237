"""A sheet below its header, as columns."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import pairwise, zip_longest
from typing import Any, NamedTuple, TypeVar

from ...errors import InputError
from .cells.delimited import HeaderScore
from .cells.sheet import HEADER_SEARCH_ROWS, Cell, Row, Sheet
from .headers import Header, parse_header
from .mapping.statements import Join, Statement
from .numbers import rough_number, starts_with_digit

T = TypeVar("T")

# What people put for "none", or for "this machine cannot".
BLANKS = frozenset(["", "-", "--", "\u2013", "\u2014", "na", "n/a", "nan", "null", "none"])
_TOTAL = re.compile(
    r"((grand )?total[es]?|sum(me|a)?|gesamt|razem|toplam|合计|总计):?", re.IGNORECASE
)


class Measure(NamedTuple):
    """What a plain number in a column stands for."""

    unit: str | None = None
    pieces: int | None = None
    in_seconds: bool = False
    """Whether 1:30 is a minute and a half."""
    is_clock: bool = False
    """Whether 1.30 may stand for 1:30."""


@dataclass(eq=False)
class Column:
    """Cells, with the row that each came from."""

    header: str
    cells: list[Cell]
    sheet: Sheet = field(repr=False)
    rows: list[int] = field(repr=False)
    place: int = 0
    """Counted from 1. A column that a layout has made has none."""
    role: str | None = None
    """Settled by the user or the layout, whatever the header says."""
    origins: list[str] | None = None
    """Each cell's own header, where a layout has stacked several columns."""
    units: list[Cell] | None = None
    """Each cell's unit, where another column gives it."""
    stated: Statement = field(default_factory=Statement, repr=False)
    measure: Measure = field(default_factory=Measure)
    measures: list[Measure] | None = None
    """Each cell's own, where a layout has stacked several columns."""
    traits: frozenset[str] = frozenset()
    topic: tuple[str | None, tuple[str, ...]] = (None, ())
    """Its own role and its words. Columns of one topic link two sheets."""
    meanings: Mapping[str, str] = field(default_factory=dict, repr=False)
    """By key: what its cells mean as a status, beside the usual words."""

    @property
    def says(self) -> Header:
        """Only guessing reads this. The builder has the fields above."""
        says, stated = parse_header(self.header), self.stated
        if stated.unit or stated.per:
            return replace(says, unit=stated.unit or says.unit, pieces=stated.per or says.pieces)
        return says

    @property
    def label(self) -> str:
        """What a flag calls it."""
        return self.header or f"#{self.place}"

    def rewrite(self, cells: list[Cell]) -> None:
        """Take other cells, and forget what was worked out from the old ones."""
        self.cells = cells
        vars(self).pop("values", None)

    @cached_property
    def values(self) -> list[Cell]:
        """The different cells that hold something."""
        return [cell for cell in dict.fromkeys(self.cells) if str(cell).lower() not in BLANKS]

    @cached_property
    def is_numeric(self) -> bool:
        return bool(self.values) and all(map(starts_with_digit, self.values))

    def take(self, indexes: Sequence[int]) -> "Column":
        """Return these cells, in this order."""

        def pick(items: list[T]) -> list[T]:
            return [items[index] for index in indexes]

        origins, units = self.origins and pick(self.origins), self.units and pick(self.units)
        return replace(
            self,
            cells=pick(self.cells),
            rows=pick(self.rows),
            origins=origins,
            units=units,
            measures=self.measures and pick(self.measures),
        )

    def error(self, problem: object, index: int) -> InputError:
        return self.sheet.error(problem, self.rows[index])

    def warn_unused(self, reason: str = "") -> None:
        where = f" of sheet {self.sheet.title}" if self.sheet.title else ""
        name = f"'{self.header}'" if self.header else self.place
        self.sheet.source.warn(f"column {name}{where} is not used{reason and ': '}{reason}")

    def read(self, parse: Callable[[Cell], T]) -> list[T]:
        """Parse each different cell once. An error names the first row that has it."""
        known: dict[Cell, T] = {}
        for cell in dict.fromkeys(self.cells):
            try:
                known[cell] = parse(cell)
            except InputError as error:
                raise self.error(error, self.cells.index(cell)) from None
        return [known[cell] for cell in self.cells]


@dataclass(eq=False)
class Grid:
    """Columns of one length. They are sorted into `roles`, `rivals` and `spare`."""

    sheet: Sheet = field(repr=False)
    header_row: int
    columns: list[Column]
    caption: str = ""
    """The sheet's title, and the text above the header."""
    purpose: str = ""
    layout: str = "long"
    roles: dict[str, Column] = field(default_factory=dict)
    rivals: dict[str, list[Column]] = field(default_factory=dict)
    """Further columns whose header has a role, such as an operation's name beside its number."""
    spare: list[Column] = field(default_factory=list)
    unused: list[Column] = field(default_factory=list)
    """Those that are understood, and known not to count."""
    labels: dict[str, Column] = field(default_factory=dict)
    """By role: those that only the work lists show."""
    headers: list[str] = field(default_factory=list)
    """As the sheet has them, before any layout."""
    origin_rows: list[int] | None = None
    """After a layout has unfolded it, which row each one was part of."""
    machines: list[str] = field(default_factory=list)
    """Those that are named by columns, in their order."""
    is_ordered: bool = False
    """Its routes are those of products, and a sheet of orders names the jobs."""
    lists_tools: bool = False
    joins: list[Join] = field(default_factory=list)
    is_multiplied: bool = False
    """A join has repeated some of its rows."""
    members: dict[tuple[str, int], dict[str, Any]] = field(default_factory=dict)
    """By sheet and place: what a layout took a column for, as a mapping would state it."""

    def __len__(self) -> int:
        return len(self.columns[0].cells) if self.columns else 0

    def error(self, problem: object) -> InputError:
        return self.sheet.error(problem, self.header_row)

    def give(self, column: Column, role: str) -> None:
        self.spare, self.unused = (
            [c for c in own if c is not column] for own in (self.spare, self.unused)
        )
        if self.roles.setdefault(role, column) is column:
            self.rivals[role] = []
        else:
            self.rivals[role].append(column)

    def take_back(self, role: str) -> None:
        if role in self.roles:
            self.spare += [self.roles.pop(role), *self.rivals.pop(role, ())]

    def keep(self, indexes: Sequence[int]) -> None:
        """Keep or repeat these rows, in this order."""
        taken = {column: column.take(indexes) for column in self.columns}
        self.columns = list(taken.values())
        self.roles = {role: taken[column] for role, column in self.roles.items()}
        self.rivals = {role: [taken[c] for c in found] for role, found in self.rivals.items()}
        self.labels = {role: taken[column] for role, column in self.labels.items()}
        self.spare = [taken[column] for column in self.spare]
        self.unused = [taken[column] for column in self.unused]
        self.origin_rows = self.origin_rows and [self.origin_rows[index] for index in indexes]


def find_header(rows: list[Row], score: HeaderScore) -> int:
    """Return the place of the row that is most like a header, or else of the first wide one."""
    head = [cells for _, cells in rows[:HEADER_SEARCH_ROWS]]
    scores = [score(cells) for cells in head]
    if not any(scores):
        widths = [sum(cell != "" for cell in cells) for cells in head]
        scores = [2 * width > max(widths) for width in widths]
    return scores.index(max(scores)) if scores else 0


def read_grid(sheet: Sheet, top: int | None) -> Grid:
    """`top` is the header's place among the rows, or None for a table that has no header."""
    below = sheet.rows if top is None else sheet.rows[top + 1 :]
    number, header = (0, []) if top is None or not sheet.rows else sheet.rows[top]
    if below and _continues(header, below[0][1]):
        pairs = zip_longest(header, below[0][1], fillvalue="")
        header, below = [_joined(str(upper), str(lower)) for upper, lower in pairs], below[1:]
    body = [row for row in below if row[1] != header]  # exports repeat it on every page
    lengths = [len(cells) for _, cells in body]
    width = max(len(header), max(lengths, default=0))
    if width * len(body) > 50 * (sum(lengths) + len(header)) + 10_000:
        raise sheet.error("its rows differ too much in length to be a table")
    for row, cells in body if sheet.delimiter and header and width > len(header) else ():
        if any(cells[len(header) :]):  # a delimiter within a value has shifted the columns
            problem = f"Quote a value that holds {sheet.delimiter!r}"
            raise sheet.error(f"there are more cells than headers. {problem}", row)
    if min(lengths, default=width) < width:
        body = [(row, cells + [""] * (width - len(cells))) for row, cells in body]
    body = _without_totals(sheet, body)
    rows, titles = [row for row, _ in body], [*map(str, header), *[""] * (width - len(header))]
    columns = [
        Column(title, [cells[place] for _, cells in body], sheet, rows, place + 1)
        for place, title in enumerate(titles)
    ]
    columns = [column for column in columns if column.header or any(c != "" for c in column.cells)]
    above = (str(cell) for _, cells in sheet.rows[: top or 0] for cell in cells if cell != "")
    caption = " ".join([sheet.title, *above])
    return Grid(sheet, number, columns, caption, headers=[column.label for column in columns])


def _continues(header: list[Cell], cells: list[Cell]) -> bool:
    """Say whether a header has a second row, into which its first cell is merged."""
    spans = any(a == b != "" for a, b in pairwise(header))
    return spans and cells != header and cells[0] == header[0] != ""


def _joined(upper: str, lower: str) -> str:
    if upper == lower or not lower:
        return upper
    return f"{upper} {lower}" if re.search(r"\d", upper) else lower


def _without_totals(sheet: Sheet, body: list[Row]) -> list[Row]:
    """A job may be named Total, so the last row goes only if it does add the others up."""
    number, cells = body[-1] if len(body) > 2 else (0, [])
    labels = [cell for cell in cells if _TOTAL.fullmatch(str(cell))]
    sums = {column: value for column, cell in enumerate(cells) if (value := rough_number(cell))}
    if not labels or not sums:
        return body
    above = body[:-1]
    added = {c: sum(rough_number(row[c]) or 0 for _, row in above) for c in sums}
    if all(round(added[column] - total, 9) == 0 for column, total in sums.items()):
        sheet.source.warn(f"row {number} holds totals, and is not used")
        return above
    if all(labels[0] not in row for _, row in above):
        sheet.source.warn(f"row {number} says '{labels[0]}', but is read like the others")
    return body


def stem_of(name: str) -> str:
    """Return what the names of a series share: `press` for Press 1, Press 2 and Press A."""
    return re.sub(r"[\W_]*(\d+|\b[A-Z])$", "", name[:200]).casefold()
