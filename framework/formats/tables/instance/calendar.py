"""The sheets Shifts, Downtime and Overtime."""

import re
from collections.abc import Callable
from datetime import date, datetime, time, timedelta
from typing import Any, TypeVar

from ....errors import InputError
from ....model.calendar import DAYS, Shift
from ....model.clock import UNIT_SECONDS, as_datetime
from ....model.dating import begin_now
from ..cells.sheet import Cell, Sheet
from ..columns.needs import columns_of
from ..grid import Grid
from ..layout import Book
from ..numbers import rough_number, squeezed
from ..vocabulary import key_of, meanings
from .amounts import CLOCK
from .machines import Park
from .resources import Staff
from .times import Times
from .work import spans

T = TypeVar("T")


def read_shifts(
    book: Book, park: Park, staff: Staff, times: Times
) -> list[tuple[Shift, Sheet, int]]:
    """Return each shift with its sheet and row."""
    shifts = []
    for grid in filter(len, book.grids("shifts")):
        days, opens, closes = (grid.roles[role] for role in ("days", "from", "to"))
        valid = {r: times.moments(c) for r, c in grid.roles.items() if r.startswith("valid_")}
        for row, owners in enumerate(_owners(grid, park, staff)):
            try:
                owners |= {key: days[row] for key, days in valid.items()}
                ends = (_time_of_day(column.cells[row]) for column in (opens, closes))
                shift = Shift(_days(days.cells[row]), next(ends), next(ends), **owners)
            except InputError as error:
                raise days.error(error, row) from None
            shifts.append((shift, grid.sheet, days.rows[row]))
    return shifts


def _owners(grid: Grid, park: Park, staff: Staff) -> list[dict[str, Any]]:
    """Return each row's machines and resources. One that names neither is for all machines."""
    column, title = grid.roles.get("machine"), grid.sheet.title
    if column:
        rows = column.read(lambda cell: staff.owners(cell, only_resources=False))
    else:
        people = [
            r.name for r in staff.resources() if key_of(str(r.name)) in map(key_of, title.split())
        ]
        rows = [(list(park.mentioned(title) or ()), people)] * len(grid)
    for other in columns_of(grid, "operator"):
        more = other.read(lambda cell: staff.owners(cell, only_resources=True)[1])
        rows = [(machines, own + names) for (machines, own), names in zip(rows, more, strict=True)]
    return [{"machines": machines or None, "resources": names} for machines, names in rows]


def _days(cell: Cell) -> str:
    """Return the weekdays in English, as `Shift` takes them."""
    known = meanings("weekdays")
    if key_of(str(cell)) in known:
        return known[key_of(str(cell))]
    text = re.sub(r"(?i)-feira", "", str(cell))
    text = re.sub(r"(?i)\s*(?:[-\u2013~至]|\.\.|\b(?:to|through|thru|bis|au?|à)\b)\s*", "-", text)
    parts = re.split(r"(?i)[\s,;/+&、]+(?:(?:and|und) )?", text)
    return ",".join("-".join(known.get(key_of(day), day) for day in p.split("-")) for p in parts)


def _time_of_day(cell: Cell) -> str:
    """Return 6, 6h30, 6.30 or 6 am as a clock time."""
    text = squeezed(str(cell)).lower()
    if isinstance(cell, str):
        pattern = r"(\d\d?)(?:[:.h](\d\d))?(?::00)? ?(?:([ap])\.?m\.?|h|uhr)?"
        if clock := re.fullmatch(pattern, text):
            hour = int(clock[1]) % 12 + 12 * (clock[3] == "p") if clock[3] else int(clock[1])
            return f"{hour}:{clock[2] or '00'}"
    elif (hours := rough_number(cell)) is not None and hours % 1 == 0:
        return f"{hours:.0f}:00"
    return text


def read_spans(
    book: Book, kind: Callable[..., T], park: Park, staff: Staff, times: Times
) -> list[tuple[T, Sheet, int]]:
    """Return each row of `Downtime` or `Overtime` with its sheet and row."""
    stops = []
    for grid in filter(len, book.grids(kind.__name__.lower())):
        nothing = [None] * len(grid)
        days, starts, ends = (
            times.moments(grid.roles[role]) if role in grid.roles else nothing
            for role in ("date", "from", "to")
        )
        lengths, numbers = spans(grid, "duration", times) or nothing, grid.columns[0].rows
        for row, owners in enumerate(_owners(grid, park, staff)):
            try:
                start, end = _stop(days[row], starts[row], ends[row], lengths[row], times)
                stops.append((kind(start, end, **owners), grid.sheet, numbers[row]))
            except InputError as error:
                raise grid.sheet.error(error, numbers[row]) from None
            if any(
                isinstance(word, str) and word[0].isalpha() for word in (starts[row], ends[row])
            ):
                place = f"sheet {grid.sheet.title}, row {numbers[row]}"
                grid.sheet.source.warn(f"{place} is read as from {start or 'the start'} to {end}")
    return stops


def _stop(day: Any, start: Any, end: Any, length: Any, times: Times) -> tuple[Any, Any]:
    """With no start it begins with the plan, and a day alone lasts that day."""
    if isinstance(day, str) or not isinstance(day, date | None):
        raise InputError(f"'{day}' is no date. Weekly closures go on the sheet Shifts")
    if day and not isinstance(start, str | None):
        raise InputError("beside a date, from and to must be times of day such as 10:00")
    if start is None or str(start).lower() == "now":
        start = day or 0
    elif isinstance(start, str):
        start = _in_words(start, day, day or times.start or begin_now())
    if isinstance(end, str):
        is_dated = isinstance(start, date)
        first = as_datetime(start if is_dated else times.start or begin_now())
        end = _in_words(end, first if is_dated else None, first)
        if isinstance(end, datetime) and end < first:
            end += timedelta(days=1)  # over midnight
    if end is None and length is not None:
        if not isinstance(start, date):
            return start, start + times.rounded(length)
        if times.unit is None:
            raise InputError("the length of a downtime needs a unit: pass --unit")
        return start, as_datetime(start) + timedelta(
            seconds=round(length * UNIT_SECONDS[times.unit])
        )
    return start, start if end is None and type(start) is date else end


def _in_words(text: str, day: date | None, earliest: date) -> date:
    """Read a time of day on a given day, or a weekday, which is the next such from `earliest`."""
    if (clock := CLOCK.fullmatch(text)) and day:
        hours, minutes, seconds = (int(part or 0) for part in clock.groups()[1:])
        return datetime.combine(day, time()) + timedelta(
            hours=hours, minutes=minutes, seconds=seconds
        )
    word, _, rest = text.partition(" ")
    word = meanings("weekdays").get(key_of(word), word).lower()
    for weekday, name in enumerate(DAYS):
        if len(word) > 2 and name.startswith(word):
            found = as_datetime(earliest).date() + timedelta((weekday - earliest.weekday()) % 7)
            return _in_words(rest, found, found) if rest else found
    raise InputError(f"'{text}' is no point in time. Give a date, as in 2027-01-04 06:00")
