"""Tells a list of machines in one cell from a name that has a comma or a slash in it."""

import re
from collections import Counter
from collections.abc import Iterable
from functools import partial

from ....errors import InputError
from ..cells.lists import ALL, OR, split
from ..grid import BLANKS, Column, stem_of
from ..mapping.choices import Choices

# Both at once, one after the other, or a range.
_NOT_A_CHOICE = r"[+&]|-*>|→| and | und |(?<=\d) ?(?:[-\u2013]|\.\.| to ) ?"
_COUNTED = re.compile(r"\d+ ?[x\u00d7] \D.*|.*\D \(?[x\u00d7] ?\d+\)?")


class MachineLists:
    """`listed` are the names on a sheet of machines."""

    def __init__(self, column: Column, listed: Iterable[object], choices: Choices) -> None:
        self._column, self._choices = column, choices
        self._uses = Counter(map(str, column.cells))
        self._alone = {*self._uses, *map(str, listed)}
        self._lists = Counter(part for cell in self._alone for part in split(cell, OR))

    def parts(self, text: str) -> list[str]:
        """Split a list, if the rest of the file shows that it is one."""
        if (answer := self._choices.assume.get("lists")) == "whole":
            return [text]
        self._require_choice(text)
        if re.fullmatch(r"""\[(['"\d].*|.*,.*)\]""", text):
            return [part.strip("\"'") for part in split(text[1:-1], ",") or [text[1:-1]]]
        if not (parts := split(text, OR) or _spaced(text)):
            return [text]
        # `Press 1/2` is Press 1 and Press 2, but `Drill 1/2` may be a size, and `10/20` a code.
        is_short = all(re.fullmatch(r"\d+|[A-Z]", part) for part in parts[1:])
        if is_short and (stem := re.fullmatch(r"(.*?)(\d+|\b[A-Z])", parts[0])):
            parts = [parts[0], *(stem[1] + part for part in parts[1:])]
        is_series = _are_alike(parts) and not (is_short and "/" in text)
        if answer or is_series or " or " in text or self._is_shown(parts):
            return parts
        describes = all(part[0].islower() for part in parts[1:]) and (
            parts[0][0].isupper() or len(parts[0]) == 1
        )
        # As in `Wash/Dry`, `N/C lathe` or `VF-2/SS`.
        describes |= "/" in text and not is_short and not split(text, OR.replace("/", ""))
        # For a single operation, a machine to itself and a choice of two give the same plan.
        if describes or (self._uses[text] == 1 and all(self._lists[p] <= 1 for p in parts)):
            self._column.sheet.source.warn(
                f"'{text}' is read as one machine. If it lists several, pass --assume lists=split"
            )
            return [text]
        error = partial(self._column.error, index=[*map(str, self._column.cells)].index(text))
        self._choices.answer("lists", f"'{text}' may be one machine or several", error)
        return parts

    def _is_shown(self, parts: list[str]) -> bool:
        """Say whether the header, or the parts' use elsewhere, shows a list."""
        return (
            any(part in self._alone for part in parts)
            or all(self._lists[part] > 1 and len(part) > 1 for part in parts)
            or "lists machines" in self._column.traits
        )

    def _require_choice(self, text: str) -> None:
        whole = "or pass --assume lists=whole if it is a machine's name"
        if text.lower() in ("null", "none"):
            self._column.sheet.source.warn(f"'{text}' is read as the name of a machine")
        elif text.lower() in (*ALL, *BLANKS - {"na"}):
            raise InputError(f"'{text}' names no machine. List those that can do it, {whole}")
        if _COUNTED.fullmatch(text):
            raise InputError(
                f"'{text}' looks like a count. Give it a column 'machine count', {whole}"
            )
        both = split(text, _NOT_A_CHOICE)
        if both and (self._alone >= set(both) or (_are_alike(both) and stem_of(both[0]))):
            raise InputError(f"'{text}' is not one machine. List a choice with commas, {whole}")


def _are_alike(parts: list[str]) -> bool:
    return len(set(map(stem_of, parts))) == 1


def _spaced(text: str) -> list[str]:
    """Split `M1 M2 M3`."""
    match = re.fullmatch(r"(\D*)\d+( \1\d+)+", text[:5000])
    return re.findall(rf"{re.escape(match[1])}\d+", text) if match else []
