"""Names and numbers as files spell them."""

import json
import re
from collections.abc import Sequence
from decimal import Decimal
from typing import cast

from ..errors import InputError
from ..model.values import Name, Time, as_name, as_time
from ..yaml_text import YAML_NUMBER

# 007 is not among them, and nor is a number too long for a spreadsheet.
_PLAIN_WHOLE = re.compile(r"0|[1-9][0-9]{0,14}")
# Every format spells a number as YAML does.
NUMBER = YAML_NUMBER


def parse_name(value: object, what: str) -> Name:
    """Return the name as typed. It is an int if it prints the same, so every format agrees."""
    if isinstance(value, str | Decimal):
        value = str(value).strip()
        return int(value) if _PLAIN_WHOLE.fullmatch(value) else as_name(value, what)
    return as_name(value, what)


def names_text(names: Sequence[Name]) -> str:
    """Return names for one cell: with commas, or as JSON where that would be ambiguous."""
    is_plain = not any(re.search(r"[,;\n]|^\s*\[", str(name)) for name in names)
    return ", ".join(map(str, names)) if is_plain else json.dumps(names, ensure_ascii=False)


def parse_names(value: object, what: str) -> tuple[Name, ...]:
    """Read a list, or a cell that `names_text` wrote."""
    if isinstance(value, str) and value.lstrip().startswith("["):
        try:
            value = json.loads(value)
        except (ValueError, RecursionError):
            raise InputError(f"{what} must be names with commas between them") from None
    elif not isinstance(value, list):
        value = [
            part
            for part in re.split(r"[,;\n]", str("" if value is None else value))
            if part.strip()
        ]
    return tuple(parse_name(name, what) for name in cast(list[object], value))


def parse_number(value: object, what: str) -> object:
    """Return text as a Decimal, and anything else as it is."""
    if not isinstance(value, str):
        return value
    if not NUMBER.fullmatch(value.strip()):
        raise InputError(f"{what} must be a number, not '{value[:40]}'")
    return Decimal(value.strip())


def parse_value(text: str) -> object:
    """Return an attribute's text as a number or a truth value, if it spells one. 007 is a code."""
    if text.lower() in ("true", "false"):
        return text.lower() == "true"
    is_number = NUMBER.fullmatch(text) and not re.match(r"[-+]?(0\d|\d{19})", text)
    return Decimal(text) if is_number and abs(Decimal(text)) < 10**18 else str(text)


def parse_time(value: object, what: str) -> Time:
    return as_time(parse_number(value, what), what)


def plain(time: Time) -> int | float:
    """Return a time for JSON, YAML or a cell. It has at most 15 digits, so a float prints it."""
    return time if isinstance(time, int) else float(time)
