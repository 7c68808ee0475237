"""What the rows of operations and machines need, from their operators, skills and tools."""

import json
import re
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import replace
from decimal import Decimal
from functools import cache, partial
from itertools import product
from math import prod
from typing import Any, NamedTuple, TypeAlias

from ....errors import InputError, did_you_mean
from ....model.resources import Need
from ....model.validation import MAX_NEEDS
from ....model.values import Name, Time
from ...documents.resources import read_needs
from ...documents.trees import Node
from ..book import Book, columns_of, listed
from ..cells.lists import OR, split
from ..cells.sheet import Cell
from ..grid import BLANKS, Column, Grid
from ..mapping.choices import Choices
from ..vocabulary import key_of, words
from .machines import Park
from .resources import Staff
from .times import Times

Needs: TypeAlias = tuple[Need, ...]
# By machine, and then by what a row needs there: the duration.
Ways: TypeAlias = dict[Name, dict[Needs, Time]]

_BOTH = r"[+&]| (?:and|und|et) "
_LENGTH = re.compile(r"(.+) for (\d+(?:\.\d+)?)")
_MOST_MODES = 10_000


class _Row(NamedTuple):
    """`able` lists groups of people. One of each is needed, who can also run the machine."""

    named: Needs = ()
    able: tuple[tuple[Name, ...], ...] = ()
    tools: Needs = ()
    attended: Time | None = None
    is_unattended: bool = False
    heads: int = 0


class RowNeeds:
    """An operation's own people stand in for those whom the sheet of resources gives a machine."""

    def __init__(
        self, book: Book, staff: Staff, park: Park, times: Times, choices: Choices
    ) -> None:
        self._staff, self._times, self._choices = staff, times, choices
        self._source = book.routing.sheet.source
        self._machines: dict[Name, _Row] = {}
        for grid in book.grids("machines"):
            for index, row in enumerate(self._read(grid)):
                own = grid.roles.get("machine") or grid.columns[0]
                self._machines |= dict.fromkeys(park.named(own.cells[index]) or (), row)
        self._rows = self._read(book.routing)
        self.are_in_rows = bool(self._rows)
        roles = book.routing.roles
        self._people_by_row = "attended" in roles or bool(
            staff.crews and roles.keys() & {"operator", "skill"}
        )
        self._of_row = cache(self._combined)
        alone = [m.name for m in park.machines() if not self._people(_Row(), m.name)]
        if staff.crews and alone and not self._people_by_row:
            self._source.warn(
                f"nobody is listed for {listed(alone)}, so no operator is planned there"
            )

    def of_machine(self, machine: Name) -> Needs:
        own = self._machines.get(machine, _Row())
        return (() if self._people_by_row else self._people(_Row(), machine)) + own.tools

    def of_row(self, row: int, machine: Name) -> Needs:
        return self._of_row(self._rows[row], machine)

    def _combined(self, row: _Row, machine: Name) -> Needs:
        if self._people_by_row:
            return self._people(row, machine) + row.tools
        return row.named + tuple(map(Need, row.able)) + row.tools

    def _people(self, row: _Row, machine: Name) -> Needs:
        own, crew = self._machines.get(machine, _Row()), self._staff.crews.get(machine)
        attended = own.attended if row.attended is None else row.attended
        needs = [*row.named, *own.named]
        for group in (*row.able, *own.able):
            if not (able := [name for name in group if not crew or name in crew]):
                raise InputError(f"none of {', '.join(map(str, group))} can run {machine}")
            needs.append(Need(able))
        if crew and not (needs or row.is_unattended or own.is_unattended):
            needs.append(Need(list(crew)))
        if attended == 0:
            return ()
        return tuple(replace(need, length=need.length or attended) for need in needs)

    def _read(self, grid: Grid) -> list[_Row]:
        if not grid.roles.keys() & {"operator", "skill", "tool", "attended"}:
            return []
        rows = [_Row()] * len(grid)
        for role in ("tool", "operator", "skill"):
            for column in columns_of(grid, role):
                found = column.read(lambda cell, c=column, r=role: self._cell(cell, c, r))  # type: ignore[misc]
                rows = [
                    _Row(
                        a.named + b.named,
                        a.able + b.able,
                        a.tools + b.tools,
                        None,
                        a.is_unattended or b.is_unattended,
                        a.heads + b.heads,
                    )
                    for a, b in zip(rows, found, strict=True)
                ]
        for column in columns_of(grid, "attended")[:1]:
            lengths = (time and self._times.rounded(time) for time in self._times.spans(column))
            rows = [row._replace(attended=time) for row, time in zip(rows, lengths, strict=True)]
        return list(map(self._with_crew, rows))

    def _with_crew(self, row: _Row) -> _Row:
        """Those who are named, or needed for a skill, are among the number of people."""
        others = max(0, row.heads - len(row.named) - len(row.able))
        return row._replace(able=row.able + (tuple(self._staff.people),) * others, heads=0)

    def _cell(self, cell: Cell, column: Column, role: str) -> _Row:
        staff, text = self._staff, str(cell).strip()
        if text.lower() in BLANKS:
            return _Row()
        is_listed = staff.listed(text) is not None
        if key_of(text) in words("nobody") and not is_listed:
            return _Row(is_unattended=role != "tool")
        if role == "skill":
            return _Row(able=tuple(map(self._skilled, self._parts(text, _BOTH))))
        if role == "tool":
            return _Row(tools=tuple(self._needs(text, column, is_tool=True)))
        if staff.people and not is_listed:
            if key_of(text) in staff.skills:
                return _Row(able=(self._skilled(text),))
            is_count = text.isdecimal() and len(text) < 9 and "counts people" in column.traits
            if is_count or key_of(text) in words("anyone"):
                return _Row(heads=min(int(text) if is_count else 1, MAX_NEEDS + 1))
        if key_of(text) in words("anyone") and not is_listed:
            raise InputError(f"'{text}' is no name, and no sheet Operators says who there is")
        return _Row(named=tuple(self._needs(text, column, is_tool=False)))

    def _skilled(self, text: str) -> tuple[Name, ...]:
        skills, found = self._staff.skills, dict[Name, None]()
        for skill in self._parts(text, OR):
            if key_of(skill) not in skills:
                raise InputError(
                    f"nobody has the skill '{skill}'; {did_you_mean(key_of(skill), skills)}"
                )
            found |= skills[key_of(skill)]
        return tuple(found)

    def _parts(self, text: str, marks: str) -> list[str]:
        is_whole = key_of(text) in self._staff.skills or self._staff.listed(text) is not None
        return [text] if is_whole else split(text, marks) or [text]

    def _needs(self, text: str, column: Column, *, is_tool: bool) -> Iterator[Need]:
        def need(names: Any, length: Any = None) -> Need:
            return Need([self._staff.find(str(name), is_tool=is_tool) for name in names], length)

        if re.match(r'\[\s*[\[{"\d]', text) and self._staff.listed(text) is None:
            try:
                node = Node(self._source, json.loads(text, parse_float=Decimal), "")
            except (ValueError, RecursionError):
                raise InputError(f"'{text[:40]}' is no list of needs") from None
            yield from (need(each.resources, each.length) for each in read_needs(node))
            return
        for part in self._parts(text, _BOTH):
            timed = None if self._staff.listed(part) is not None else _LENGTH.fullmatch(part)
            part, length = (timed[1], Decimal(timed[2])) if timed else (part, None)
            names = self._parts(part, OR)
            if len(names) > 1 and not re.search(r" or |\|", part):
                if not self._is_list(part, names, column):
                    names = [part]
                elif is_tool and "/" not in part:
                    problem = f"'{part}' lists several tools"
                    if self._choices.answer("tools", problem, _at(column, text)) == "all":
                        yield from (need([name], length) for name in names)
                        continue
            yield need(names, length)

    def _is_list(self, text: str, names: list[str], column: Column) -> bool:
        """`Smith, John` and `T-12/4` are one name, unless a part stands elsewhere too."""
        others = (str(value) for value in column.values if text not in str(value))
        elsewhere = {part for other in others for part in split(other, OR) or [other]}
        if any(name in elsewhere or self._staff.listed(name) is not None for name in names):
            return True
        problem = f"'{text}' may be one name or several"
        return self._choices.answer("lists", problem, _at(column, text)) == "split"


def _at(column: Column, text: str) -> Callable[[str], InputError]:
    row = next(row for row, cell in enumerate(column.cells) if text in str(cell))
    return partial(column.error, index=row)


def step_keywords(ways: Ways) -> dict[str, Any]:
    """Return the `needs` of an operation, and its `modes` if a machine has several rows."""
    needs: dict[Name, Needs] = {}
    modes: dict[Name, dict[tuple[Name, ...], Time]] = {}
    for machine, rows in ways.items():
        counts = [Counter(row) for row in rows]
        common = Counter({need: min(c[need] for c in counts) for need in counts[0]})
        own = [
            (list((c - common).elements()), t) for c, t in zip(counts, rows.values(), strict=True)
        ]
        needs[machine], modes[machine] = tuple(common.elements()), {}
        alike = {(tuple(need.length for need in rest), time) for rest, time in own}
        if len(alike) == 1 and len(own[0][0]) == 1 and own[0][0][0].length:  # one of them loads it
            names = [name for rest, _ in own for name in rest[0].resources]
            needs[machine] += (Need(names, own[0][0][0].length),)
            own = [([], own[0][1])]
        for rest, time in own:
            if any(need.length for need in rest):
                raise InputError("an operator whose speed counts must stay throughout")
            if prod(len(need.resources) for need in rest) > _MOST_MODES:
                raise InputError(f"its rows give more than {_MOST_MODES:,} choices of people")
            for crew in product(*(need.resources for need in rest)):
                if modes[machine].setdefault(crew, time) != time:
                    raise InputError(f"it has two durations on {machine} with the same people")
    if len(set(needs.values())) == 1:
        keywords: dict[str, Any] = {"needs": next(iter(needs.values()))}
    else:
        keywords = {"needs": [replace(n, machine=m) for m, own in needs.items() for n in own]}
    has_modes = any(crew for times in modes.values() for crew in times)
    return keywords | ({"modes": modes} if has_modes else {})
