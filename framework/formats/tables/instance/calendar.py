"""The sheets Shifts, Breaks, Downtime and Overtime."""

import re
from collections.abc import Iterator
from datetime import date, datetime, time, timedelta
from typing import Any, TypeAlias

from ....errors import InputError
from ....model.calendar import DAYS, Downtime, Overtime, Shift
from ....model.clock import UNIT_SECONDS, as_datetime
from ....model.dating import begin_now
from ...dates import is_date
from ..book import Book, columns_of
from ..cells.sheet import Cell, Sheet
from ..grid import BLANKS, Grid
from ..mapping.roles import CALENDARS, DATED
from ..numbers import rough_number, squeezed
from ..vocabulary import key_of, meanings
from .amounts import CLOCK
from .breaks import Placed, cut, without_breaks
from .machines import Park
from .resources import Staff
from .times import Times
from .work import spans

_MOST_DAYS = 3660
_Row: TypeAlias = tuple[Any, Sheet, int]


class Calendars:
    """A row opens or closes as its sheet does, unless its status says otherwise."""

    def __init__(self, book: Book, park: Park, staff: Staff, times: Times) -> None:
        self._book, self._park, self._staff, self._times = book, park, staff, times
        self._shifts: list[Placed] = []
        self._breaks: list[Placed] = []
        self._spans: dict[str, list[_Row]] = {"closed": [], "open": []}

    def read(self) -> tuple[list[Placed], list[_Row], list[_Row]]:
        """Return the shifts, the downtime and the overtime, each with its sheet and row."""
        for grid in filter(len, self._book.grids(*CALENDARS)):
            is_weekly = grid.purpose in ("shifts", "breaks")
            read_row = self._weekly_row if is_weekly else self._dated_row
            roles = DATED[grid.purpose]
            times = {r: self._times.moments(c) for r, c in grid.roles.items() if r in roles}
            times["duration"] = [*spans(grid, "duration", self._times)]
            for row, owners in enumerate(_owners(grid, self._park, self._staff)):
                own: dict[str, Any] = {
                    role: column.cells[row] for role, column in grid.roles.items()
                }
                own |= _from_midnight(grid, row) if is_weekly else {}
                own |= {role: found[row] for role, found in times.items() if found}
                place = grid.sheet, grid.columns[0].rows[row]
                try:
                    if (state := _state(grid, row)) != "cancelled":
                        read_row(own, state, owners, place)
                except InputError as error:
                    raise grid.sheet.error(error, place[1]) from None
        machines = [machine.name for machine in self._park.machines()]
        shifts = without_breaks(self._shifts, self._breaks, machines)
        return shifts, self._spans["closed"], self._spans["open"]

    def _weekly_row(
        self, own: dict[str, Any], state: str, owners: dict[str, Any], place: tuple[Sheet, int]
    ) -> None:
        if state == "closed" and own["from"] == own["to"] == "":
            own |= {"from": "00:00", "to": "24:00"}
        ends = [own.get(role, "") for role in ("break_from", "break_to")]
        has_break = any(str(end).lower() not in BLANKS for end in ends)
        pauses = [Shift("Mon-Sun", *map(_time_of_day, ends))] if has_break else []
        whom = {key: names for key, names in owners.items() if names}
        for shift in self._shifts_of(own, owners):
            if state == "open":
                pieces = cut(shift, pauses, whom) if pauses else [shift]
                self._shifts += [Placed(piece, *place) for piece in pieces]
            elif not (shift.valid_from or shift.valid_to):
                self._breaks.append(Placed(shift, *place))
            elif shift.valid_from and shift.valid_to:
                for day in _each_day(shift.valid_from, shift.valid_to):
                    start = datetime.combine(day, shift.opens)
                    stop = Downtime(start, start + timedelta(seconds=shift.seconds), **owners)
                    self._spans["closed"] += [(stop, *place)] * (day.weekday() in shift.days)
            else:
                raise InputError("a break needs both a first and a last day, or neither")

    def _shifts_of(self, own: dict[str, Any], owners: dict[str, Any]) -> Iterator[Shift]:
        """Yield a row's weekly shift, or one for each day that it gives by date."""
        days: Any = own.get("days")
        day, date_of = own.get("date"), self._times.date_of
        if is_date(days):
            days, day = None, date_of(days, "the day")
        opens: time | str
        closes: time | str
        if is_date(own["from"]):
            first, last = (date_of(own[side], f"the {side}") for side in ("from", "to"))
            start = as_datetime(first)
            end = as_datetime(last) + timedelta(not isinstance(last, datetime))
            if end <= start:
                raise InputError(f"it ends at {last}, which is not after its start")
            for each in _each_day(start.date(), (end - timedelta(seconds=1)).date()):
                opens = start.time() if each == start.date() else time()
                closes = end.time() if each == end.date() else "24:00"
                yield Shift(
                    [each.weekday()], opens, closes, **owners, valid_from=each, valid_to=each
                )
            return
        valid: dict[str, Any] = {key: own.get(key) for key in ("valid_from", "valid_to")}
        opens, closes = _time_of_day(own["from"]), _time_of_day(own["to"])
        if day is None:
            if days is None and "date" in own:
                raise InputError("the date is missing")
            yield Shift(
                "Mon-Sun" if days is None else _days(days), opens, closes, **owners, **valid
            )
            return
        if not isinstance(day, date):
            raise InputError(f"'{day}' is no date")
        day = as_datetime(day).date()
        if days and day.weekday() not in Shift(_days(days), opens, closes).days:
            raise InputError(f"{day} is a {DAYS[day.weekday()].title()}, but the row says {days}")
        yield Shift([day.weekday()], opens, closes, **owners, valid_from=day, valid_to=day)

    def _dated_row(
        self, own: dict[str, Any], state: str, owners: dict[str, Any], place: tuple[Sheet, int]
    ) -> None:
        day, first, last, length = map(own.get, ("date", "from", "to", "duration"))
        start, end = _stop(day, first, last, length, self._times)
        kind = Downtime if state == "closed" else Overtime
        self._spans[state].append((kind(start, end, **owners), *place))
        if any(isinstance(word, str) and word[0].isalpha() for word in (first, last)):
            where = f"sheet {place[0].title}, row {place[1]}"
            place[0].source.warn(f"{where} is read as from {start or 'the start'} to {end}")


def _from_midnight(grid: Grid, row: int) -> dict[str, str]:
    """Under a unit, a time of day may be a number: 510 minutes are 8:30."""
    found = {}
    for role in grid.roles.keys() & {"from", "to", "break_from", "break_to"}:
        column = grid.roles[role]
        unit, number = column.measure.unit, rough_number(column.cells[row])
        if number is not None and unit in ("minutes", "seconds"):
            minutes, seconds = divmod(round(number * UNIT_SECONDS[unit]), 60)
            found[role] = f"{minutes // 60}:{minutes % 60:02}:{seconds:02}"
    return found


def _state(grid: Grid, row: int) -> str:
    usual = "open" if grid.purpose in ("shifts", "overtime") else "closed"
    said = {c.meanings.get(key_of(str(c.cells[row]))) for c in columns_of(grid, "status")}
    other = "closed" if usual == "open" else "open"
    return "cancelled" if "cancelled" in said else other if other in said else usual


def _each_day(first: date, last: date) -> Iterator[date]:
    if (count := (last - first).days + 1) > _MOST_DAYS:
        raise InputError(f"it lasts more than the limit of {_MOST_DAYS:,} days")
    return (first + timedelta(n) for n in range(count))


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
