"""How the shop's wall clock maps to the numbers of a plan."""

from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from fractions import Fraction
from typing import Any, TypeAlias

from ..errors import InputError, did_you_mean
from .values import MAX_DECIMALS, Time, as_time, from_ticks

# A point in time as a user gives it. Text is an ISO date, with or without a time of day.
Moment: TypeAlias = Time | float | date | str

UNIT_SECONDS = {"seconds": 1, "minutes": 60, "hours": 3600, "days": 86400}
DECIMAL_GRID: int = 10**MAX_DECIMALS
# Twenty minutes are no decimal number of hours. These parts of a unit hold every whole second,
# and lie far enough apart that a value rounded to six places tells which one it stands for.
CLOCK_GRID = {"seconds": DECIMAL_GRID, "minutes": 600_000, "hours": 360_000, "days": 864_000}


def as_moment(value: object, what: str, *, signed: bool = False) -> Any:
    """Return a date or a datetime as such, and anything else as a time."""
    if type(value) is int:
        return as_time(value, what, signed=signed)
    if isinstance(value, str):
        text = value.strip()
        if text[4:5] != "-":
            raise InputError(f"{what} must be a number or an ISO date, not {value!r}")
        try:
            value = date.fromisoformat(text) if len(text) <= 10 else datetime.fromisoformat(text)
        except ValueError as error:
            raise InputError(f"{what} is {text}, which is no date: {error}") from None
    if isinstance(value, datetime) and value.tzinfo is not None:
        raise InputError(f"{what} has a time zone: give the shop's wall clock time without one")
    return value if isinstance(value, date) else as_time(value, what, signed=signed)


def as_datetime(moment: date, *, day_end: bool = False) -> datetime:
    """A date alone is the start of that day, or with `day_end` its end."""
    if isinstance(moment, datetime):
        return moment
    if day_end and moment == date.max:
        return datetime.max.replace(microsecond=0)
    return datetime.combine(moment, time()) + timedelta(days=day_end)


def date_text(moment: date) -> str:
    """Return a date in the ISO form that people write: seconds only where there are some."""
    if not isinstance(moment, datetime):
        return moment.isoformat()
    return moment.isoformat(" ", "seconds" if moment.second else "minutes")


def day_text(moment: date) -> str:
    """Return a date with its weekday, which is how planners think of it."""
    return f"{moment.ctime()[:3]} {date_text(moment)}"


def length_text(seconds: float) -> str:
    """Return a length of time in its two largest units, such as "2 d 3 h"."""
    left, parts = round(abs(seconds)), []
    for name, size in zip(("d", "h", "min", "s"), (86400, 3600, 60, 1), strict=True):
        count, left = divmod(left, size)
        parts += [f"{count} {name}"] if count else []
    return "-" * (seconds < 0 and bool(parts)) + (" ".join(parts[:2]) or "0")


def as_unit(unit: object) -> str:
    if (name := str(unit).strip().lower()) not in UNIT_SECONDS:
        raise InputError(f"there is no unit '{unit}'; {did_you_mean(unit, UNIT_SECONDS)}")
    return name


@dataclass(frozen=True)
class Clock:
    """`start` is time 0, and `unit` is that of every number."""

    start: datetime
    unit: str

    def time(self, moment: date, *, day_end: bool = False) -> Time:
        """Return the number for a date. It is negative before the start."""
        seconds = round((as_datetime(moment, day_end=day_end) - self.start).total_seconds())
        return from_ticks(seconds, UNIT_SECONDS[self.unit])

    def moment(self, time: Time) -> datetime:
        """Return the date of a number, to the second."""
        try:
            return self.start + timedelta(seconds=round(time * UNIT_SECONDS[self.unit]))
        except OverflowError:
            raise InputError(f"{time} {self.unit} from {self.start} is no date") from None

    def spelt(self, time: Time, *, day_end: bool = False) -> date | None:
        """Return the date that reads back as this number, without a time of day if it can."""
        try:
            moment = self.moment(time)
            day = moment.date() - timedelta(days=day_end)
        except (InputError, OverflowError):
            return None
        return next((m for m in (day, moment) if self.time(m, day_end=day_end) == time), None)


def on_grid(time: Time, grid: int) -> Fraction | None:
    """Return the multiple of 1 / grid that rounds to this time, if there is one."""
    steps = round(Decimal(str(time)) * grid)
    return Fraction(steps, grid) if from_ticks(steps, grid) == time else None
