"""Cells as lengths of time and points in time, all in one unit."""

import re
from collections.abc import Iterable
from datetime import date
from decimal import Decimal
from itertools import repeat
from typing import TypeAlias

from ....errors import InputError
from ....model.values import MAX_DECIMALS, MAX_TICKS, Time, as_time
from ...dates import Dates, is_date
from ..book import Book, Settings
from ..cells.sheet import Cell
from ..grid import BLANKS, Column, Grid, Measure
from ..mapping.choices import Choices
from ..mapping.roles import DATED, SPANS
from ..numbers import PLAIN, Numbers, squeezed
from .amounts import CLOCK, SECONDS, Amount, read_amount

_COUNTS = (
    *("quantity", "base_quantity", "load_size", "weight", "count"),
    *("quantity_done", "quantity_left"),
)

# A cell, the label that it stood under, what that makes of a number, and the unit beside it.
_Key: TypeAlias = tuple[Cell, str, Measure, Cell]


class Times:
    """Reads every time in the file at once, since the finest unit among them is that of all."""

    def __init__(self, book: Book, choices: Choices) -> None:
        settings = book.settings
        self._source = source = book.routing.sheet.source
        self._amounts: dict[Column, dict[_Key, Amount | date | str | None]] = {}
        self._numbers: dict[Column, Numbers] = {}
        self._rounded: Time | None = None
        grids = book.routing, *book.others
        moments = {c: role for g in grids for role, c in _columns(g, DATED.get(g.purpose, ()))}
        given = [settings.start[0]] if settings.start else []
        cells = (cell for found in (given, *(c.values for c in moments)) for cell in found)
        self._dates = Dates(cells, source.dates, source.warn)
        spans: dict[Column, str] = {}
        for grid in grids:
            own = {column: role for role, column in _columns(grid, (*SPANS, "rate"))}
            counts = [column for _, column in _columns(grid, _COUNTS)]
            numeric = [*own, *counts, *(column for column in grid.columns if column in moments)]
            numbers = Numbers(lambda numeric=numeric: _cells(numeric), grid.sheet.delimiter)  # type: ignore[misc]
            self._numbers |= dict.fromkeys(numeric, numbers)
            spans |= own
        for column, role in (spans | moments).items():
            try:
                self._measure(column, role, column in moments, column.sheet is book.routing.sheet)
            except InputError as error:
                if "--dates" not in str(error):
                    raise
                choices.ask(error)  # and go on, since the unit may be open too
                self._amounts[column] = dict.fromkeys(_keys(column))
        self.start = self._start(settings)
        amounts = [amount for found in self._amounts.values() for amount in found.values()]
        stated = {(a.unit, a.told_by) for a in amounts if isinstance(a, Amount) and a.unit}
        self.unit = source.unit or settings.unit or self._finest(stated, spans | moments)
        self.has_clock = bool(
            source.unit
            or settings.unit
            or self.start
            or any(isinstance(amount, date | str) for amount in amounts)
            or stated - {(self.unit, "header")}
        )
        """Whether the unit is more than a remark in a header."""
        if book.grids("shifts") and self.unit != "days":
            self._require_hours(column for column, role in spans.items() if "wait" not in role)

    def spans(self, column: Column) -> list[Time | None]:
        """Return the lengths of time, not yet rounded. An empty cell is None."""
        return self._converted(column, rounded=False)  # type: ignore[return-value]

    def moments(self, column: Column) -> list[Time | date | str | None]:
        """Return numbers and dates. Only a downtime has words, such as `now`."""
        return self._converted(column, rounded=True)

    def date_of(self, cell: Cell, what: str) -> date:
        return self._dates.read(cell, what)

    def counts(self, column: Column, what: str) -> list[Time | None]:
        def count(cell: Cell) -> Time | None:
            if str(cell).lower() in BLANKS:
                return None
            bare = re.sub(r"(?<=\d) ?[^\W\d]+\.?$", "", cell) if isinstance(cell, str) else cell
            if (number := self._numbers[column].read(bare, what)) < 0:
                raise InputError(f"{what} is {number}, but cannot be negative")
            return as_time(round(number, MAX_DECIMALS) if number < MAX_TICKS else number, what)

        return column.read(count)

    def rounded(self, value: Time, what: str = "the duration") -> Time:
        if type(value) is int and abs(value) < MAX_TICKS:
            return value
        if (
            abs(exact := Decimal(value)) < MAX_TICKS
            and (short := round(exact, MAX_DECIMALS)) != exact
        ):
            self._rounded, self.has_clock, value = self._rounded or value, True, short
        elif abs(exact) < MAX_TICKS and exact != round(exact, MAX_DECIMALS - 1):
            self.has_clock = True  # 0.333333 under `(h)` is a third that was rounded before
        return as_time(value, what, signed=True)

    def warn_of_rounding(self) -> None:
        if self._rounded:
            self._source.warn(
                f"times such as {self._rounded:.10g} are rounded to {MAX_DECIMALS} decimal places"
            )

    def _converted(self, column: Column, *, rounded: bool) -> list[Time | date | str | None]:
        values: dict[_Key, Time | date | str | None] = {}
        for key, amount in self._amounts[column].items():
            if not isinstance(amount, Amount):
                values[key] = amount
                continue
            value = amount.value
            if amount.unit and self.unit and amount.unit != self.unit:
                value = Decimal(value) * SECONDS[amount.unit] / SECONDS[self.unit]
            values[key] = self.rounded(value, "a time") if rounded else value
        return [values[key] for key in _keys(column)]

    def _measure(self, column: Column, role: str, is_moment: bool, is_main: bool) -> None:
        amounts = self._amounts[column] = {}
        name = {"piece_time": "time per piece", "due": "due date"}.get(role, role)
        for key in dict.fromkeys(_keys(column)):
            cell, header, measure, unit = key
            what = (
                f"the {name} on {header}"
                if column.origins and is_main and header
                else f"the {name}"
            )
            try:
                if cell == "" or (role != "duration" and str(cell).lower() in BLANKS):
                    amounts[key] = None
                elif is_moment and (moment := self._moment(cell, role, what)):
                    amounts[key] = moment
                else:
                    amount = amounts[key] = read_amount(
                        self._numbers[column], cell, measure, unit, what
                    )
                    if amount.value < 0 and role not in (
                        "due",
                        "deadline",
                        "from",
                        "to",
                        "actual_start",
                        "actual_end",
                    ):
                        as_time(amount.value, what)
                    if not -MAX_TICKS < amount.value < MAX_TICKS:
                        as_time(amount.value, what)
            except InputError as error:
                raise column.error(error, list(_keys(column)).index(key)) from None

    def _moment(self, cell: Cell, role: str, what: str) -> date | str | None:
        if len(str(cell)) != 8 and PLAIN.fullmatch(str(cell)):
            return None
        text = squeezed(str(cell)) if not str(cell).isascii() else str(cell)
        if compact := re.fullmatch(r"(20\d\d)(0[1-9]|1[0-2])([0-3]\d)", text):
            text = "-".join(compact.groups())
        if chinese := re.fullmatch(r"(\d{4})年(\d\d?)月(\d\d?)日(.*)", text):
            text = "{}-{}-{}{}".format(*chinese.groups())
        if not text.isdigit() and is_date(value := cell if isinstance(cell, date) else text):
            return self._dates.read(value, what)
        if role in ("from", "to", "date") and (text[:1].isalpha() or CLOCK.fullmatch(text)):
            return text
        if CLOCK.fullmatch(text):
            raise InputError(f"{what} is {text}, but on which day? Give the date with it")
        return None

    def _finest(self, stated: set[tuple[str, str]], roles: dict[Column, str]) -> str | None:
        """Plain numbers share the unit only if the file states just one, and clearly."""
        units = {unit for unit, _ in stated}
        told = {
            column: {a.told_by for a in found.values() if isinstance(a, Amount) and a.value}
            for column, found in self._amounts.items()
        }
        of_work = {way for c, ways in told.items() if roles[c] in SPANS[:4] for way in ways}
        for column in (column for column, ways in told.items() if "" in ways and units):
            is_mixed = bool(told[column] - {"", "header"})
            # A wait in hours or a due date in days says little of the unit of the work.
            aside = any(ways - {""} and "wait" in roles[c] for c, ways in told.items())
            is_coarse = of_work == {""} and (
                units & {"days", "weeks"} or (aside and "hours" in units)
            )
            if len(units) > 1 or is_mixed or is_coarse or {way for _, way in stated} == {"clock"}:
                others = " and ".join(sorted(units, key=SECONDS.__getitem__))
                raise column.sheet.error(
                    f"'{column.label}' has plain numbers, beside times in {others}. "
                    "Name their unit, as in --unit minutes"
                )
        finest = min(units, key=SECONDS.__getitem__, default=None)
        return "days" if finest == "weeks" else finest

    def _require_hours(self, columns: Iterable[Column]) -> None:
        for column in columns:
            for amount in self._amounts[column].values():
                if isinstance(amount, Amount) and SECONDS.get(amount.unit or "", 0) > 3600:
                    problem = "with shifts, a day of work may be 24 hours or one shift"
                    raise column.sheet.error(f"{problem}. Give '{column.label}' in hours")

    def _start(self, settings: Settings) -> date | None:
        if self._source.start is not None:
            return self._dates.read(self._source.start, "--start")
        if settings.start is None or str(settings.start[0]).lower() == "now":
            return None
        cell, sheet, row = settings.start
        try:
            return self._dates.read(cell, "the start")
        except InputError as error:
            raise sheet.error(error, row) from None


def _columns(grid: Grid, roles: Iterable[str]) -> list[tuple[str, Column]]:
    known = (role for role in roles if role in grid.roles)
    return [(role, c) for role in known for c in (grid.roles[role], *grid.rivals.get(role, ()))]


def _cells(columns: list[Column]) -> Iterable[Cell]:
    return (cell for column in columns for cell in column.values)


def _keys(column: Column) -> Iterable[_Key]:
    origins = column.origins or repeat(column.header)
    measures = column.measures or repeat(column.measure)
    return zip(column.cells, origins, measures, column.units or repeat(""), strict=False)
