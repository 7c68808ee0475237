"""Which rows are one step, and which step comes first."""

import re
from collections.abc import Callable
from dataclasses import replace
from functools import cache, partial
from itertools import groupby, pairwise
from typing import Any, NamedTuple

from ....errors import InputError
from ....model.values import Name
from ..book import filled_down
from ..grid import Column
from ..mapping.choices import Choices, flag
from ..numbers import rough_number
from ..vocabulary import key_of, words
from .jobs import JobRows
from .machines import Park
from .names import Names, numbered

_LABEL = re.compile(r"([^\W\d]*)[\W_]*(\d{1,9}(?:[.,_-]\d{1,9})*)(.*)", re.DOTALL)
_SERIES = (
    ("i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix", "x", "xi", "xii"),
    ("first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "last"),
    tuple("abcdefgh"),
)


class StepOrder:
    def __init__(self, rows: JobRows, names: Names, choices: Choices, notes: set[str]) -> None:
        self._rows, self._names, self._choices, self._notes = rows, names, choices, notes
        self._number, self._label = cache(rough_number), cache(_label)
        self._places: list[Name] = []
        if column := rows.routing.roles.get("sequence"):
            if "" in column.cells and column.origins:  # a row with no steps, which is refused later
                column = replace(column, cells=[cell or "0" for cell in column.cells])
            self._places = self._read(column)

    def step_names(self, park: Park) -> list[Name]:
        grid, jobs = self._rows.routing, self._rows.jobs
        if not (column := grid.roles.get("operation")):
            if self._choices.layout == "alternatives" and grid.origin_rows is None:
                return [1] * len(jobs)
            if grid.is_multiplied and "steps" not in self._choices.assume:
                raise grid.error(
                    "after the join, a job's rows may be its steps or their alternatives. Name the "
                    "step with --column operation=HEADER, or pass --assume steps=listed"
                )
            self._notes.add("it has no operation column, so each row is one")
            self._require_not_options()
            self._require_not_by_machine(park)
            origins = grid.origin_rows or range(len(grid))
            seen: dict[Name, dict[int, int]] = {job: {} for job in jobs}
            return [
                seen[j].setdefault(o, len(seen[j]) + 1) for j, o in zip(jobs, origins, strict=True)
            ]
        if self._places:
            if column.origins:  # a layout's step may have no name but its place
                named = self._names.optional(column, "the operation")
                return self._by_place([n or p for n, p in zip(named, self._places, strict=True)])
            return self._by_place(self._read(column))
        names = self._read(column)
        labels = (self._label(name) for name in set(names) if self._number(name) is None)
        if all(label and label.is_step for label in labels):
            return names
        self._require_not_by_machine(park)
        return self._by_visit(names, park)

    def in_turn(self, job: Name, steps: dict[int, Name]) -> list[int]:
        """Return the rows at which a job's steps begin, in the order in which those run."""
        rows = list(steps)
        if len(rows) == 1 or self._choices.assume.get("steps") == "listed":
            return rows
        names = [self._places[row] for row in rows] if self._places else list(steps.values())
        if all(type(name) is int for name in names):
            keys: list[Any] = names
        elif None in (keys := [self._number(name) for name in names]):
            keys = self._by_label(job, names, partial(self._rows.error, row=rows[0]))
        elif len(set(keys)) < len(keys):
            raise self._rows.error(f"job {job} spells one step number in two ways", rows[0])
        return [row for _, row in sorted(zip(keys, rows, strict=True))]

    def _by_label(
        self, job: Name, names: list[Name], error: Callable[[str], InputError]
    ) -> list[Any]:
        """OP10 comes before OP20, but P400 may be a grit that comes before P120."""
        labels, as_listed = [self._label(name) for name in names], list(range(len(names)))
        keys = [label.key for label in labels if label]
        sure = [label.key for label in labels if label and label.is_step]
        if len(keys) == len(names) and keys != sorted(keys):
            prefixes = {label.prefix for label in labels if label}
            is_series = len(prefixes) == 1 and bool(sure or self._places or "" not in prefixes)
            if is_series and (self._places or sure == keys):
                return keys
            if is_series or sure or all(key[0] % 10 == 0 < key[0] for key in keys):
                listed = ", ".join(map(str, names[:6]))
                self._choices.answer("steps", f"job {job} lists its steps as {listed}", error)
                return keys
        elif sure != sorted(sure):
            raise error(
                f"job {job} has steps with and without numbers, out of order. Number them all, "
                "or pass --assume steps=listed"
            )
        if any(type(name) is int for name in names) and len(sure) < len(names):
            word = next(name for name in names if self._number(name) is None)
            self._notes.add(f"job {job} runs in file order, since its step '{word}' is no number")
        return as_listed

    def _read(self, column: Column) -> list[Name]:
        if "" in column.cells and self._rows.routing.layout != "wide":
            self._notes.add("an empty operation cell is read as the one above")
            column = replace(column, cells=filled_down(column, within=self._rows.jobs))
        return self._names.required(column, "the operation")

    def _by_place(self, names: list[Name]) -> list[Name]:
        """A name that comes again at another place in the route is a second visit."""
        jobs, at = self._rows.jobs, dict[tuple[Name, Name], Name]()
        visits: dict[tuple[Name, Name], set[Name]] = {}
        for row, (job, name, place) in enumerate(zip(jobs, names, self._places, strict=True)):
            if (other := at.setdefault((job, place), name)) != name:
                problem = f"job {job} has both {other} and {name} in place {place}"
                raise self._rows.error(f"{problem}. Give each step a place of its own", row)
            visits.setdefault((job, name), set()).add(place)
        ranked = {
            key: sorted(places, key=lambda place: (self._number(place) or 0, str(place)))
            for key, places in visits.items()
        }
        rows = zip(jobs, names, self._places, strict=True)
        return [numbered(name, ranked[job, name].index(place) + 1) for job, name, place in rows]

    def _by_visit(self, names: list[Name], park: Park) -> list[Name]:
        """A name that comes back after another step is a second visit, or an alternative."""
        last: dict[Name, Name] = {}
        visits: dict[tuple[Name, Name], int] = {}
        first: dict[tuple[Name, Name], tuple[Name, ...]] = {}
        result, backs = [], []
        for row, (job, name) in enumerate(zip(self._rows.jobs, names, strict=True)):
            first.setdefault((job, name), park.of_rows[row])
            if last.get(job) != name:
                visits[job, name] = visits.get((job, name), 0) + 1
                backs += [row] * (visits[job, name] > 1)
            last[job] = name
            result.append(numbered(name, visits[job, name]))
        once = {job for (job, _), count in visits.items() if count == 1}
        for row in backs:
            job, name = self._rows.jobs[row], names[row]
            problem = f"step {name} of job {job} comes again after another step"
            # The same machine is no alternative, though a whole job may be listed twice.
            if (
                first[job, name] == park.of_rows[row]
                and job in once
                and "repeats" not in self._choices.assume
            ):
                self._notes.add(f"{problem}, and is read as a second visit")
            elif (
                self._choices.answer("repeats", problem, partial(self._rows.error, row=row))
                != "visits"
            ):
                return names
        return result

    def _require_not_options(self) -> None:
        """Jobs that list different machines of one series, in turn, may each need just one."""
        grid, machine = self._rows.routing, self._rows.routing.roles["machine"]
        if grid.origin_rows is not None or "steps" in self._choices.assume:
            return
        lists: dict[Name, list[Any]] = {}
        for job, cell in zip(self._rows.jobs, machine.cells, strict=True):
            lists.setdefault(job, []).append(self._label(str(cell)))
        routes = set(map(tuple, lists.values()))
        if sum(len(route) > 1 for route in routes) < 3 or not all(map(all, routes)):
            return
        is_series = len({label.prefix for route in routes for label in route}) == 1
        if is_series and all(a < b for route in routes for a, b in pairwise(route)):
            raise grid.error(
                "with no operation column, a job's rows may be its steps or its alternatives. "
                "Pass --assume steps=listed, or --layout alternatives"
            )

    def _require_not_by_machine(self, park: Park) -> None:
        """In a list that is sorted by machine, the order of the rows is not that of the steps."""
        roles, jobs = self._rows.routing.roles, self._rows.jobs
        if len(list(groupby(jobs))) == len(set(jobs)) or "steps" in self._choices.assume:
            return
        runs = [str(machines) for machines, _ in groupby(park.of_rows)]
        is_first = 0 < roles["machine"].place < roles["job"].place
        if len(runs) == len(set(runs)) > 1 and (is_first or runs == sorted(runs)):
            raise self._rows.routing.error(
                "the rows are sorted by machine, and the steps have no numbers. Pass "
                f"{flag('column', 'HEADER', 'sequence')}, or --assume steps=listed if each job's "
                "steps run in the order of its rows"
            )


class _Label(NamedTuple):
    prefix: str
    key: tuple[Any, ...]
    is_step: bool
    """Its number is surely a place in the route."""


def _label(name: Name) -> _Label | None:
    """Split `OP10`, `10a`, `B` or `IV` into a prefix and what it sorts by."""
    text = str(name)
    for series in _SERIES:
        if text.lower() in series:
            return _Label(series[0], (series.index(text.lower()), ""), False)
    if not (match := _LABEL.fullmatch(text)):
        return None
    prefix, rest = key_of(match[1]), match[3]
    # `2 mm drill` and `5-axis` begin with a number, but are no labels.
    is_bare = not prefix and re.fullmatch(r"\w?|st|nd|rd|th|[.):]? ?[- ] ?[A-Z].*", rest)
    parts = re.split(r"(\d{1,9})", match[2] + rest)[1:]
    key = tuple(part if place % 2 else int(part) for place, part in enumerate(parts))
    return _Label(prefix, key, bool(is_bare) or prefix in words("step") - {"p", "s"})
