"""Cells as lengths of time, such as `12`, `12 min` or `1:30`, and as shares."""

import re
from decimal import Decimal
from typing import NamedTuple

from ....errors import InputError
from ....model.clock import UNIT_SECONDS
from ....model.values import MAX_TICKS, Time
from ..cells.sheet import Cell
from ..grid import BLANKS, Column, Measure
from ..numbers import PLAIN, Numbers, rough_number, squeezed
from ..vocabulary import key_of, meanings

SECONDS = UNIT_SECONDS | {"weeks": 7 * UNIT_SECONDS["days"]}
CLOCK = re.compile(r"(?:(\d{1,6}) days?,? )?(\d{1,9}):([0-5]\d)(?::([0-5]\d))?(?: ?h)?")
_PART = re.compile(r"(\d[\d.,]{0,30}) ?([^\W\d]*)\.?,? ?")


class Amount(NamedTuple):
    value: Time
    unit: str | None
    told_by: str
    """`header`, `cell`, `clock`, or nothing for a plain number."""


def read_amount(numbers: Numbers, cell: Cell, measure: Measure, beside: Cell, what: str) -> Amount:
    unit, told_by = measure.unit, "header" if measure.unit else ""
    if beside != "":
        if not (own := meanings("units").get(key_of(str(beside)))):
            raise InputError(f"'{beside}' is no unit of time, such as s, min, h or d")
        if unit not in (None, own):
            raise InputError(f"{what} is in {unit} by its header, but in {own} by its row")
        unit, told_by = own, "cell"
    if isinstance(cell, Decimal) or PLAIN.fullmatch(str(cell)):
        number = Decimal(str(cell))
    elif clock := CLOCK.fullmatch(text := squeezed(str(cell))):
        days, hours, minutes, seconds = (int(part or 0) for part in clock.groups())
        if clock[4] is None and measure.in_seconds:
            return Amount(60 * hours + minutes, "seconds", "clock")
        minutes += 60 * (24 * days + hours)
        if seconds:
            return Amount(60 * minutes + seconds, "seconds", "clock")
        return Amount(minutes, "minutes", "clock")
    elif spelt := _spelt(text, numbers, what):
        return spelt
    else:
        number = numbers.read(cell, what)
    is_whole = -MAX_TICKS < number < MAX_TICKS and number == int(number)
    if not is_whole and measure.is_clock:
        raise InputError(f"{what} is {cell}, which may be a decimal. Write it as in 1:30")
    return Amount(int(number) if is_whole else number, unit, told_by)


def shares(column: Column, *, percent_above: int, most: int) -> list[Time | None]:
    """Read 40% and 0.4 alike. Plain numbers are percentages if any is above `percent_above`."""

    def number(cell: Cell) -> Decimal | None:
        if str(cell).lower() in BLANKS:
            return None
        if (found := rough_number(str(cell).rstrip("% "))) is None or not 0 <= found <= most:
            raise InputError(f"'{column.label}' must be a share such as 40%, not '{cell}'")
        return found

    pairs = list(zip(column.read(number), column.cells, strict=True))
    plain = [n for n, cell in pairs if n and "%" not in str(cell)]
    whole = 100 if max(plain, default=0) > percent_above else 1
    return [n and n / (100 if "%" in str(cell) else whole) for n, cell in pairs]


def _spelt(text: str, numbers: Numbers, what: str) -> Amount | None:
    """Read `12 min`, `1 h 30 min`, `1h30` or `PT1H30M`."""
    text = text.removeprefix("PT")
    if (
        len(text) > 60
        or not (parts := _PART.findall(text))
        or not parts[0][1]
        or _PART.sub("", text)
    ):
        return None
    units = [meanings("units").get(key_of(word)) for _, word in parts]
    if len(parts) == 2 and units[0] == "hours" and not parts[1][1]:
        units[1] = "minutes"
    if len(known := [unit for unit in units if unit]) < len(parts):
        return None
    values = (numbers.read(number, what) for number, _ in parts)
    seconds = sum(value * SECONDS[unit] for value, unit in zip(values, known, strict=True))
    finest = min(known, key=SECONDS.__getitem__)
    return Amount(Decimal(seconds) / SECONDS[finest], finest, "cell")
