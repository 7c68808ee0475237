"""When machines and resources work: weekly shifts and overtime, less downtime."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, datetime, time
from typing import TypeAlias

from ..errors import InputError, did_you_mean
from .clock import Moment, as_moment
from .resources import resource_names
from .values import Name, Time, as_name, assign

DAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
DAY_SECONDS = 86400
WEEK_SECONDS = 7 * DAY_SECONDS
_SETS_OF_DAYS = {
    **dict.fromkeys(("daily", "every day", "all"), "mon-sun"),
    "weekdays": "mon-fri",
    **dict.fromkeys(("weekend", "weekends"), "sat-sun"),
}

Span: TypeAlias = tuple[int, int]


@dataclass(frozen=True, slots=True, init=False)
class Shift:
    """Weekly working hours: `Shift("Mon-Fri", "06:00", "14:00")`.

    One that closes before it opens runs into the next day, and 00:00 to 24:00 is a whole day.
    One that names no machines and no resources is for the machines with no shift of their own.
    `valid_from` and `valid_to` are the first and the last day on which it may start.
    """

    days: tuple[int, ...]
    """The days on which it starts. Monday is 0."""
    opens: time
    closes: time
    """Equal to `opens` only for a whole day."""
    machines: tuple[Name, ...] | None
    resources: tuple[Name, ...]
    valid_from: date | None
    valid_to: date | None

    def __init__(
        self,
        days: str | Iterable[str | int],
        opens: str | time,
        closes: str | time,
        *,
        machines: Iterable[Name] | None = None,
        resources: Iterable[Name] = (),
        valid_from: date | str | None = None,
        valid_to: date | str | None = None,
    ) -> None:
        assign(self, "valid_from", _day(valid_from, "valid_from"))
        assign(self, "valid_to", _day(valid_to, "valid_to"))
        if self.valid_from and self.valid_to and self.valid_to < self.valid_from:
            raise InputError(f"the shift's last day, {valid_to}, is before its first, {valid_from}")
        assign(self, "days", _weekdays(days))
        assign(self, "opens", _time_of_day(opens))
        assign(self, "closes", _time_of_day(closes))
        _assign_owners(self, machines, resources, "a shift")
        if _is_day_end(opens):
            raise InputError("a shift cannot open at 24:00: give 00:00 and the next day")
        if self.opens == self.closes and not _is_day_end(closes):
            raise InputError(
                f"the shift from {opens} to {closes} has no length; a whole day is 00:00 to 24:00"
            )

    @property
    def seconds(self) -> int:
        return (seconds_of(self.closes) - seconds_of(self.opens)) % DAY_SECONDS or DAY_SECONDS


@dataclass(frozen=True, slots=True, init=False)
class Downtime:
    """A holiday or a stop, of what it names or else of all machines.

    A date alone as `end` includes that day.
    """

    start: Time
    end: Time
    machines: tuple[Name, ...] | None
    resources: tuple[Name, ...]

    def __init__(
        self,
        start: Moment,
        end: Moment,
        *,
        machines: Iterable[Name] | None = None,
        resources: Iterable[Name] = (),
    ) -> None:
        if end is None:
            raise InputError("the downtime has no end, so its machines would never be open again")
        assign(self, "start", as_moment(start, "the start of a downtime", signed=True))
        assign(self, "end", as_moment(end, "the end of a downtime", signed=True))
        _assign_owners(self, machines, resources, "a downtime")


@dataclass(frozen=True, slots=True, init=False)
class Overtime:
    """Further open time, for what it names or else for all machines. Downtime wins over it."""

    start: Time
    end: Time
    machines: tuple[Name, ...] | None
    resources: tuple[Name, ...]

    def __init__(
        self,
        start: Moment,
        end: Moment,
        *,
        machines: Iterable[Name] | None = None,
        resources: Iterable[Name] = (),
    ) -> None:
        assign(self, "start", as_moment(start, "the start of overtime", signed=True))
        assign(self, "end", as_moment(end, "the end of overtime", signed=True))
        _assign_owners(self, machines, resources, "overtime")


def shift_text(shift: Shift) -> tuple[str, str, str]:
    """Return a shift's days, opening and closing as people write them."""
    names = [name[:3].title() for name in DAYS]
    runs = merged((day, day + 1) for day in shift.days)
    days = ", ".join(names[a] + (f"-{names[b - 1]}" if b > a + 1 else "") for a, b in runs)
    opens, closes = (
        clock.isoformat("seconds" if clock.second else "minutes")
        for clock in (shift.opens, shift.closes)
    )
    return days, opens, "24:00" if shift.seconds == DAY_SECONDS else closes


def shifts_of(machine: Name, shifts: Iterable[Shift]) -> tuple[Shift, ...]:
    """Return a machine's own shifts, or else the common ones. With none, it is always open."""
    own = tuple(shift for shift in shifts if machine in (shift.machines or ()))
    return own or tuple(shift for shift in shifts if shift.machines is None)


def owners(row: Shift | Downtime | Overtime, all_machines: Iterable[Name]) -> tuple[Name, ...]:
    """Return the machines and the resources that a row is about."""
    return *(all_machines if row.machines is None else row.machines), *row.resources


def weekly_stretches(shifts: Iterable[Shift]) -> list[Span] | None:
    """Return the open stretches in seconds from Monday 00:00, or None if it never closes.

    Shifts that touch are one stretch, so the last may reach into the next week.
    """
    starts = (
        (day * DAY_SECONDS + seconds_of(s.opens), s.seconds) for s in shifts for day in s.days
    )
    stretches = merged((opens, opens + length) for opens, length in starts)
    while len(stretches) > 1 and stretches[0][0] + WEEK_SECONDS <= stretches[-1][1]:
        closes = stretches.pop(0)[1] + WEEK_SECONDS
        stretches[-1] = stretches[-1][0], max(stretches[-1][1], closes)
    closing = stretches and stretches[0][1] - stretches[0][0] < WEEK_SECONDS
    return stretches if closing else None


def merged(spans: Iterable[Span]) -> list[Span]:
    """Join the spans that touch or overlap, in order of time."""
    result: list[Span] = []
    for start, end in sorted(spans):
        if result and start <= result[-1][1]:
            result[-1] = result[-1][0], max(result[-1][1], end)
        else:
            result.append((start, end))
    return result


def _day(given: date | str | None, what: str) -> date | None:
    if given is not None and not isinstance(given := as_moment(given, what), date):
        raise InputError(f"a shift's {what} must be a date, not {given}")
    return given.date() if isinstance(given, datetime) else given


def _weekdays(days: str | Iterable[str | int]) -> tuple[int, ...]:
    if not isinstance(days, Iterable):
        raise InputError(f"a shift's days are names such as Mon-Fri, not {days!r}")
    found: set[int] = set()
    for part in [days] if isinstance(days, str) else days:
        if type(part) is int and 0 <= part < 7:
            found.add(part)
            continue
        text = " ".join(str(part).lower().split())
        text = re.sub(" ?[-–—] ?| to ", "-", _SETS_OF_DAYS.get(text, text))
        for run in re.findall("[^,;/+& ]+", text):
            ends = [_weekday(word) for word in run.split("-", 1)]
            found.update((ends[0] + i) % 7 for i in range((ends[-1] - ends[0]) % 7 + 1))
    if not found:
        raise InputError("the shift has no days, so its machines would never be open")
    return tuple(sorted(found))


def _weekday(word: str) -> int:
    start = word.strip().rstrip(".").lower()
    for number, name in enumerate(DAYS):
        if len(start) >= 2 and name.startswith(start):
            return number
    names = [name[:3].title() for name in DAYS]
    raise InputError(f"'{word.strip()}' is no day of the week; {did_you_mean(word.title(), names)}")


def _time_of_day(value: object) -> time:
    if isinstance(value, time):
        return value.replace(microsecond=0, tzinfo=None)
    if _is_day_end(value):
        return time()
    if clock := re.fullmatch(r"([01]?\d|2[0-3]):([0-5]\d)(?::([0-5]\d))?", str(value).strip()):
        return time(int(clock[1]), int(clock[2]), int(clock[3] or 0))
    raise InputError(f"a shift opens and closes at a time of day such as 06:00, not {value!r}")


def _is_day_end(value: object) -> bool:
    return str(value).strip() in ("24:00", "24:00:00")


def seconds_of(clock: time) -> int:
    return 3600 * clock.hour + 60 * clock.minute + clock.second


def _assign_owners(
    row: Shift | Downtime | Overtime,
    machines: Iterable[Name] | None,
    resources: Iterable[Name],
    what: str,
) -> None:
    """A row for resources alone has an empty tuple of machines, since None stands for all."""
    assign(row, "resources", () if resources is None else resource_names(resources))
    listed = (
        [machines] if isinstance(machines, str | int) else [*(() if machines is None else machines)]
    )
    if machines is not None and not listed and not row.resources:
        raise InputError(f"{what} lists no machines: leave the list out to mean all")
    names = tuple(as_name(name, f"a machine of {what}") for name in listed)
    assign(row, "machines", names if names or row.resources else None)
