"""Names and times: the two kinds of value that users put in an instance."""

from decimal import Decimal
from fractions import Fraction
from numbers import Integral, Real
from typing import Any, NoReturn, TypeAlias, TypeVar

from ..errors import InputError

Name: TypeAlias = str | int
Time: TypeAlias = int | Decimal

MAX_DECIMALS = 6
# Scaled times stay below this, so they fit the kernels and survive a trip through a JSON float.
MAX_TICKS = 10**15

assign = object.__setattr__

K = TypeVar("K")
V = TypeVar("V")


class FrozenDict(dict[K, V]):
    """A read-only dict that, unlike `MappingProxyType`, can be hashed and pickled."""

    __slots__ = ()

    def _refuse(self, *args: Any, **kwargs: Any) -> NoReturn:
        raise TypeError("an instance cannot be changed: build a new one")

    __setitem__ = __delitem__ = __ior__ = _refuse
    clear = pop = popitem = setdefault = update = _refuse

    def __hash__(self) -> int:  # type: ignore[override]
        return hash(frozenset(self.items()))

    def __reduce__(self) -> tuple[Any, ...]:
        return FrozenDict, (dict(self),)


def as_name(value: object, what: str) -> Name:
    """Return a valid name, or raise an error about `what`."""
    if type(value) is int or (isinstance(value, str) and value.strip()):
        return value
    if isinstance(value, Integral) and not isinstance(value, bool):
        return int(value)
    raise InputError(f"{what} must be text or a whole number, not {value!r}")


def encodable(text: str) -> str:
    """Spell out the lone surrogates of a damaged name or file name, which UTF-8 cannot hold."""
    return text.encode(errors="backslashreplace").decode()


def as_time(value: object, what: str, *, signed: bool = False) -> Time:
    """Return an exact time: an int where it is whole, or else a Decimal."""
    if type(value) is int and 0 <= value < MAX_TICKS:
        return value
    if isinstance(value, bool) or not isinstance(value, Real | Decimal):
        raise InputError(f"{what} must be a number, not {value!r}")
    if isinstance(value, Integral):
        number = Decimal(int(value))
    elif isinstance(value, Decimal):
        number = value
    else:  # 15 digits, as spreadsheets show, turn 0.1 + 0.2 into 0.3
        number = Decimal(f"{float(value):.15g}")
    if not number.is_finite() or abs(number) >= MAX_TICKS:
        raise InputError(f"{what} is {number:.6g}, but times must be below {MAX_TICKS:.0e}")
    if number < 0 and not signed:
        raise InputError(f"{what} is {number}, but times cannot be negative")
    if number != round(number, MAX_DECIMALS):
        raise InputError(f"{what} is {number}: round it to {MAX_DECIMALS} decimal places")
    return int(number) if number == int(number) else number.normalize()


def decimal_places(time: Time) -> int:
    return 0 if isinstance(time, int) else max(0, -int(time.as_tuple().exponent))


def from_ticks(ticks: int, scale: int) -> Time:
    """Turn a whole number of ticks back into the user's units, to six decimal places."""
    if ticks % scale == 0:
        return ticks // scale
    number = round(Decimal(ticks) / scale, MAX_DECIMALS)
    return int(number) if number == int(number) else number.normalize()


def rounded(value: int | Fraction) -> Time:
    """Return an exact value to six decimal places, or whole if it is too long for them."""
    ticks, scale = value.numerator, value.denominator
    return from_ticks(ticks, scale) if abs(ticks) < scale * 10**20 else ticks // scale
