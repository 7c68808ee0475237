"""Writes what was guessed as a mapping to edit, with each open question where it arose."""

import json
import re
import textwrap
import warnings
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from typing import Any, TypeAlias

from ....errors import FlexshopWarning, InputError
from ....model.instance import Instance
from ....yaml_text import dump_yaml, load_yaml
from ...equivalence import differences
from ..book import Book, columns_of, listed, shorten
from ..cells.sheet import Sheet
from ..grid import Column, Grid
from ..mapping.choices import Choices, is_called
from ..mapping.roles import NEEDS, ROLES
from ..mapping.shaping import cut_sheets
from ..mapping.statements import AUTO, JOINED, OPEN, UNUSED
from ..numbers import rough_number
from ..vocabulary import key_of
from . import settle
from .layout.headings import bare_grid
from .layout.purposes import sort_sheets

# Builds the shop from a book, as the reader does.
Build: TypeAlias = Callable[[Book, Choices], Instance]
_Said: TypeAlias = str | list[str] | dict[str, Any]

_HEAD = """\
A mapping: edit it, and pass it with --mapping. `flexshop columns` lists the roles.
Replace each "?". `unused` leaves a thing out, and `auto` leaves it to be guessed."""
# These become statements about single sheets and columns.
_ABSORBED = ("columns", "sheets", "ignore_columns", "ignore_sheets", "tables")


class Draft:
    def __init__(self, sheets: list[Sheet], keywords: Mapping[str, Any], build: Build) -> None:
        """`keywords` are those about tables."""
        self._given, self._build, self._whole = keywords, build, sheets
        self._choices = choices = Choices.of(keywords)
        self._sheets = [sheet for sheet in cut_sheets(sheets, choices.tables) if sheet.rows]
        self._book: Book | None = None
        self._shop: Instance | None = None
        with warnings.catch_warnings(action="ignore", category=FlexshopWarning):
            with choices.asking():
                self._book = settle(sheets, choices)
                self._shop = build(self._book, choices)
            self._purposes = self._find_purposes()
        self.questions = len(choices.open)

    def text(self, head: Mapping[str, Any]) -> str:
        """A guess is stated only if the file then reads just the same, and else is left `auto`.

        A stated role is not doubted again, so no guess is stated while a question is open.
        """
        for level in (2, 1) if not self.questions else ():
            text = self._text(head, level)
            if self._reads_the_same(text):
                return text
        return self._text(head, 0)

    def _reads_the_same(self, text: str) -> bool:
        choices = Choices.of(load_yaml(text, "the draft", lambda plain: plain or None))
        with warnings.catch_warnings(action="ignore", category=FlexshopWarning), choices.asking():
            shop = self._build(settle(self._whole, choices), choices)
            return not choices.open and self._shop is not None and not differences(self._shop, shop)
        return False

    def _find_purposes(self) -> dict[str, str]:
        found: dict[str, str] = {}
        with suppress(InputError):
            found |= {
                s.title: p for s, p in sort_sheets(list(self._sheets), Choices.of(self._given))
            }
        for grid in self._grids():
            is_pair = found.get(grid.sheet.title) == "sequences"
            found[grid.sheet.title] = "sequences" if is_pair else grid.purpose
            found |= {
                join.sheet: JOINED
                for join in grid.joins
                if found.get(join.sheet) in ("", "operations", None)
            }
        return found

    def _grids(self) -> list[Grid]:
        return [self._book.routing, *self._book.others] if self._book else []

    def _text(self, head: Mapping[str, Any], level: int) -> str:
        lines = [*_comment(_HEAD, "")]
        for question in self._choices.open:
            if not question.about:
                lines += _comment(f"OPEN: {question.error}", "")
        kept = {key: value for key, value in self._given.items() if key not in _ABSORBED}
        lines += [*dump_yaml({**head, **kept}).splitlines(), "tables:"]
        for sheet in self._sheets:
            lines += self._table(sheet, level)
        return "\n".join(lines) + "\n"

    def _table(self, sheet: Sheet, level: int) -> Iterator[str]:
        choices, purpose = self._choices, self._purposes.get(sheet.title, "")
        own = self._raw_statement(sheet)
        asked = [
            q
            for q in choices.open
            if any(
                thing is sheet or (isinstance(thing, Sheet) and thing.title == sheet.title)
                for thing in q.about
            )
        ]
        is_settled = bool(level) or choices.purpose_of(sheet) is not None or len(self._sheets) == 1
        said = OPEN if asked else (purpose or UNUSED) if is_settled and purpose != "about" else AUTO
        yield f"  {_flow(sheet.title or 'table')}:"
        for question in asked:
            yield from _comment(f"OPEN: {question.error}", "    ")
        yield _line("    ", "purpose", said, f"guessed: {purpose or UNUSED}" * (said == AUTO))
        grid = next((grid for grid in self._grids() if grid.sheet.title == sheet.title), None)
        if grid and grid.joins and level:
            own["join"] = [
                {"sheet": j.sheet, "by": dict(j.by)} | ({"optional": True} if j.optional else {})
                for j in grid.joins
            ]
        elif grid and grid.joins and "join" not in own:
            for join in grid.joins:
                yield from _comment(
                    f"guessed: join: {_flow({'sheet': join.sheet, 'by': dict(join.by)})}", "    "
                )
        for key, value in own.items():
            if key not in ("purpose", "columns"):
                yield _line("    ", key, value)
        if purpose in ("settings", "about", "attributes"):
            yield from _comment(listed([cells[0] for _, cells in sheet.rows]), "    ")
            return
        try:
            with warnings.catch_warnings(action="ignore", category=FlexshopWarning):
                columns = bare_grid(sheet, purpose, Choices.of(self._given)).columns
        except InputError:
            return
        yield "    columns:"
        stated = dict(own.get("columns") or {})
        told: set[int] = set()
        for column in columns:
            for question in choices.open:
                if id(question) not in told and any(_is_same(column, c) for c in question.about):
                    told.add(id(question))
                    yield from _comment(f"OPEN: {question.error}", "      ")
            name = (
                column.label
                if sum(is_called(c, column.label) for c in columns) == 1
                else f"#{column.place}"
            )
            key = next(
                (k for k in stated if is_called(column, str(k)) and "formula" not in stated[k]), ""
            )
            said_of, guess = self._column(
                column, stated.pop(key) if key else None, level, is_read=bool(purpose)
            )
            values = listed([shorten(str(value), 24) for value in column.values[:5]], 4) or "empty"
            yield _line("      ", name, said_of, f"guessed: {guess}; " * bool(guess) + values)
        for name, value in stated.items():
            yield _line("      ", name, value)

    def _raw_statement(self, sheet: Sheet) -> dict[str, Any]:
        tables = self._given.get("tables") or {}
        own = [
            s
            for t, s in tables.items()
            if key_of(str(t)) == key_of(sheet.title) or len(self._sheets) == 1
        ]
        first = own[0] if own else None
        said: dict[str, Any] = {"purpose": first} if isinstance(first, str) else dict(first or {})
        columns = (said.get("columns") or {}).items()
        return said | {
            "columns": {name: AUTO if value is None else value for name, value in columns}
        }

    def _column(self, column: Column, own: Any, level: int, *, is_read: bool) -> tuple[_Said, str]:
        """Return what to state, and the guess to show beside it if that is not stated."""
        choices = self._choices
        if flagged := choices.roles_for(column) or [UNUSED] * choices.ignores(column):
            roles = flagged[0] if len(flagged) == 1 else flagged
            return (own | {"role": roles} if isinstance(own, dict) else roles), ""
        if own not in (None, AUTO, OPEN):
            return own, ""
        if any(_is_same(column, thing) for question in choices.open for thing in question.about):
            return OPEN, ""
        if not (is_read and self._book):
            return AUTO, ""
        guess, is_firm = self._guess(column)
        is_name = guess in ("job", "product", "operation", "sequence") or not isinstance(guess, str)
        if is_firm and (level == 2 or (level == 1 and not is_name)):
            return guess, ""
        return AUTO, _flow(guess)

    def _guess(self, column: Column) -> tuple[_Said, bool]:
        """Return what the column is taken for, and whether that would hold next week too."""
        for grid in self._grids():
            if member := grid.members.get((column.sheet.title, column.place)):
                return member, "layout" not in member
            roles = [
                role
                for role in grid.roles
                if role in (*ROLES[grid.purpose], "marks")
                and any(_is_same(column, c) for c in columns_of(grid, role))
            ]
            if "product" in roles and _is_same(column, grid.roles.get("job", column)):
                roles = ["product"]
            if "sequence" in roles and "operation" in roles:
                roles.remove("operation")
            if roles:
                is_first = all(
                    _is_same(column, grid.roles[r]) or r in ("job", *NEEDS) for r in roles
                )
                return roles[0] if len(roles) == 1 else roles, is_first and bool(
                    column.values
                ) and roles != ["marks"]
            if any(_is_same(column, c) for c in (*grid.spare, *grid.unused, *grid.labels.values())):
                # One that is empty or all alike today may matter next week.
                is_idle = {rough_number(value) for value in column.values} <= {0, 1, 100}
                is_label = (
                    any(_is_same(column, c) for c in grid.labels.values())
                    or "names rows" in next(c for c in grid.columns if _is_same(column, c)).traits
                )
                return UNUSED, not is_idle and not is_label
        is_key = any(
            is_called(column, name)
            for g in self._grids()
            for j in g.joins
            for name in j.by.values()
        )
        return "a key" if is_key else "in a formula" if self._choices.computes_with(
            column
        ) else UNUSED, False


def _is_same(column: Column, other: object) -> bool:
    return isinstance(other, Column) and (other.sheet.title, other.place) == (
        column.sheet.title,
        column.place,
    )


def _line(indent: str, key: object, value: Any, note: str = "") -> str:
    text = f"{indent}{_flow(key)}: {_flow(value)}"
    return f"{text:<44}  # {_one_line(note)}" if note else text


def _flow(value: Any) -> str:
    if isinstance(value, Mapping):
        return "{" + ", ".join(f"{_flow(k)}: {_flow(v)}" for k, v in value.items()) + "}"
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(_flow, value))}]"
    text = "" if value is None else str(value).lower() if isinstance(value, bool) else str(value)
    if re.fullmatch(r"\w([\w ./()%+-]*[\w.)%])?", text):
        return text
    return "".join(
        c if c.isprintable() else f"\\U{ord(c):08x}" for c in json.dumps(text, ensure_ascii=False)
    )


def _one_line(text: str) -> str:
    return "".join(letter if letter.isprintable() else " " for letter in text)


def _comment(text: str, indent: str) -> Iterator[str]:
    for paragraph in text.split("\n"):
        lines = textwrap.wrap(_one_line(paragraph), 96 - len(indent), break_on_hyphens=False)
        yield from (f"{indent}# {line}" for line in lines)
