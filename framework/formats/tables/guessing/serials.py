"""A spreadsheet counts days from 1900, and a date that has lost its format shows that count."""

from datetime import date, datetime, timedelta
from decimal import Decimal

from ...dates import Dates, is_date
from ..book import Book, columns_of
from ..cells.sheet import Cell, Sheet
from ..grid import Column
from ..mapping.choices import Choices
from ..mapping.roles import DATED, SPANS
from ..numbers import rough_number

_FIRST, _LAST = date(2010, 1, 1), date(2050, 12, 31)
# A date that is further than this from the plan's start is no sign of one.
_NEAR = timedelta(730)


def settle_serials(book: Book, choices: Choices) -> None:
    """Turn such numbers into dates where the file shows that they are, and else ask or warn."""
    settings, source = book.settings, book.routing.sheet.source
    if settings.start and (start := _as_date(settings.start[0], settings.start[1])):
        settings.start = start, *settings.start[1:]
    columns = [
        (role, column)
        for grid in (book.routing, *book.others)
        for role in DATED.get(grid.purpose, ())
        for column in columns_of(grid, role)
    ]
    given = source.start or (settings.start and settings.start[0])
    has_dates = bool(given) or any(is_date(c.values[0]) for _, c in columns if c.values)
    units = {c.says.unit for c in columns_of(book.routing, *SPANS)} - {None}
    # 46,000 hours are five years, but as minutes they are only a month.
    is_coarse = (source.unit or settings.unit or min(map(str, units), default="")) in (
        "hours",
        "days",
    )
    for role, column in columns:
        numbers = [value for value in column.values if rough_number(value)]
        days = [_as_date(number, column.sheet) for number in numbers]
        if not days or None in days or column.says.unit:
            continue
        says_date = role in ("date", "valid_from", "valid_to") or column.says.has("hints", "date")
        shown = f"'{column.label}' holds numbers such as {numbers[0]}, which as a date is {days[0]}"
        if "serials" in choices.assume:
            are_dates = choices.assume["serials"] == "dates"
        elif settings.is_own and not says_date:
            are_dates = False
        elif says_date and choices.roles_for(column) and "date" in column.says.words:
            are_dates = False  # the flag is how earlier releases had the user say so
        elif says_date or (is_coarse and _is_near(days[0], given, source.dates)):
            are_dates = True
            source.warn(f"{shown}. They are read as dates. If not so, pass --assume serials=times")
        elif has_dates or is_coarse:
            are_dates = choices.answer("serials", shown, column.sheet.error) == "dates"
        else:
            are_dates = False
            source.warn(f"{shown}. They are read as times. If not so, pass --assume serials=dates")
        if are_dates:
            _convert(column)


def _as_date(cell: Cell, sheet: Sheet) -> date | None:
    number = rough_number(cell)
    if number is None or not (_FIRST - sheet.epoch).days <= number <= (_LAST - sheet.epoch).days:
        return None
    if number % 1 == 0:
        return sheet.epoch + timedelta(int(number))
    # Exports round the day's fraction, so only whole minutes can be trusted.
    minutes = round(number * Decimal(1440))
    return datetime.fromordinal(sheet.epoch.toordinal()) + timedelta(minutes=minutes)


def _is_near(day: date | None, start: object, order: str | None) -> bool:
    if not day or not is_date(start):
        return False
    first = Dates(order=order or "day-first").read(start, "the start")
    return abs(day.toordinal() - first.toordinal()) <= _NEAR.days


def _convert(column: Column) -> None:
    """Beside a time of day, a whole number is midnight and not a whole day."""
    cells = column.read(lambda cell: _as_date(cell, column.sheet) or cell)
    if any(
        isinstance(new, datetime)
        for new, old in zip(cells, column.cells, strict=True)
        if new is not old
    ):
        cells = [
            datetime.fromordinal(new.toordinal()) if type(new) is date and new != old else new
            for new, old in zip(cells, column.cells, strict=True)
        ]
    column.rewrite(cells)
