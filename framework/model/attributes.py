"""A user's own data on the parts of an instance. flexshop keeps it, and plugins read it."""

from collections.abc import Mapping
from decimal import Decimal
from numbers import Integral, Real
from typing import Any, TypeAlias

from ..errors import InputError
from .values import FrozenDict

# A number, a truth value, text, or a tuple of such values.
Value: TypeAlias = Any
Attributes: TypeAlias = Mapping[str, Value]

NO_ATTRIBUTES: Attributes = FrozenDict()
_MAX_DEPTH = 4


def as_attributes(given: object) -> Attributes:
    """A value of None is left out, like an empty cell."""
    if given is None or given is NO_ATTRIBUTES:
        return NO_ATTRIBUTES
    if not isinstance(given, Mapping):
        raise InputError(f"attributes map names to values, as in {{'power': 3.5}}, not {given!r}")
    for name in given:
        if not isinstance(name, str) or not name.strip():
            raise InputError(f"an attribute's name must be text, not {name!r}")
    return FrozenDict({key: _value(key, v, 0) for key, v in given.items() if v is not None})


def _is_in_range(number: Any) -> bool:
    return bool(number == number and abs(number) < 2**63)


def _value(name: str, value: Any, depth: int) -> Value:
    value = value.tolist() if hasattr(value, "tolist") else value  # from NumPy
    if isinstance(value, bool | str):
        return value
    if isinstance(value, Real | Decimal) and _is_in_range(value):
        is_whole = isinstance(value, Integral) or value == int(value)  # type: ignore[arg-type]
        return int(value) if is_whole else float(value)  # type: ignore[arg-type]
    if isinstance(value, list | tuple) and depth < _MAX_DEPTH:
        return tuple(_value(name, item, depth + 1) for item in value)
    raise InputError(
        f"the attribute '{name}' must be a number of up to 18 digits, text, true or false, "
        f"or a list of those, not {str(value)[:40]}"
    )
