"""The `after` columns: which jobs and operations must be done first."""

import json
import re
from collections.abc import Iterator
from functools import partial
from itertools import pairwise
from typing import Any, TypeAlias

from ....errors import InputError, did_you_mean
from ....model.values import Name
from ..cells.sheet import Cell
from ..grid import BLANKS, Column
from ..mapping.choices import Choices, flag
from .jobs import JobRows
from .names import Names
from .steps import Step

# A job, or with a step one of its operations.
_Link: TypeAlias = tuple[Name, Step | None]
_KINDS = ("after", "after_job", "after_operation")
PREVIOUS = "previous"


def read_precedence(
    rows: JobRows,
    routes: dict[Name, list[Step]],
    step_of: list[Step],
    facts: dict[Name, dict[str, Any]],
    names: Names,
    choices: Choices,
) -> None:
    """Add `after` to the facts of jobs and of steps."""
    grid = rows.routing
    columns = [
        (kind, c)
        for kind in _KINDS
        if kind in grid.roles
        for c in (grid.roles[kind], *grid.rivals[kind])
    ]
    lists = [(column, jobs) for kind in _KINDS for column, jobs in rows.listed(kind)]
    parents = list(rows.said("before_job"))
    if not (columns or lists or parents):
        return
    index = _Index(rows, routes, step_of, names)
    of_job: dict[Name, dict[Name, None]] = {}
    for column, jobs in lists:
        for row, owners in enumerate(jobs):
            for job in owners:
                links = index.links(column, row, job, "after_job")
                of_job.setdefault(job, {}).update(dict.fromkeys(other for other, _ in links))

    for column, jobs in parents:
        for row, owners in enumerate(jobs):
            for job in owners:
                for parent, _ in index.links(column, row, job, "after_job"):
                    of_job.setdefault(parent, {})[job] = None
    said = _Said(rows, choices)
    for kind, column in columns:
        for row, (job, step, cell) in enumerate(zip(rows.jobs, step_of, column.cells, strict=True)):
            if links := index.links(column, row, job, kind):
                said.links.setdefault(step, {}).update(dict.fromkeys(links))
            elif cell != "" and kind != "after_job":
                said.marks[step] = str(cell).lower()
    for job, route in routes.items():
        of_job.setdefault(job, {}).update(dict.fromkeys(said.take_whole_jobs(job, route)))
        for step, links in said.predecessors(job, route):
            step.facts = (step.facts or {}) | {"after": list(_as_names(links, job, routes, said))}
    for job, others in of_job.items():
        facts.setdefault(job, {})["after"] = list(others)


class _Said:
    """What the cells of each step say: its links, or a mark for none, such as a dash."""

    def __init__(self, rows: JobRows, choices: Choices) -> None:
        self._rows, self._choices = rows, choices
        self.links: dict[Step, dict[_Link, None]] = {}
        self.marks: dict[Step, str] = {}
        # Under the manual's own header, a cell means just what it does in a JSON file.
        own = [c for c in rows.routing.columns if "as in documents" in c.traits]
        self._is_own, self._has_gaps = bool(own), any("" in column.cells for column in own)

    def take_whole_jobs(self, job: Name, route: list[Step]) -> Iterator[Name]:
        """A job that the first step of a chain waits for is one that the whole job waits for."""
        is_chain = not any(self._within(job, step) for step in route)
        for link in [link for link in self.links.get(route[0], ()) if link[1] is None]:
            if is_chain or all(link in self.links.get(step, ()) for step in route):
                yield link[0]
                for step in route:
                    self.links.get(step, {}).pop(link, None)

    def predecessors(self, job: Name, route: list[Step]) -> Iterator[tuple[Step, list[_Link]]]:
        """Yield the steps that do not just follow the one before."""
        within = {step: self._within(job, step) for step in route}
        branches = any(within.values())
        # Who names what the order of the rows implies does not rely on that order.
        spells_out = any(within[later] == {step} for step, later in pairwise(route))
        for before, step in zip([None, *route], route, strict=False):
            links, mark = list(self.links.get(step, ())), self.marks.get(step, "")
            if links or mark == "[]":
                replaces = within[step] or not links or (self._is_own and all(s for _, s in links))
                yield step, links if replaces or not before else [(job, before), *links]
            elif not before or mark == PREVIOUS:
                continue
            elif mark and (branches or (self._is_own and self._has_gaps)):
                yield step, []
            elif branches and not mark:
                is_joined = any({before, step} <= found for found in within.values())
                if self._is_free(job, step, is_joined or (spells_out and not self._is_own)):
                    yield step, []

    def _within(self, job: Name, step: Step) -> set[Step | None]:
        return {earlier for other, earlier in self.links.get(step, ()) if other == job}

    def _is_free(self, job: Name, step: Step, seems_free: bool) -> bool:
        """Say whether an empty cell means no predecessor, and not the step before."""
        if "empty-after" not in self._choices.assume and seems_free != self._is_own:
            return seems_free
        problem = f"job {job}, operation {step.name} names no predecessor, while others do"
        error = partial(self._rows.error, row=step.row)
        return self._choices.answer("empty-after", problem, error) == "none"


def _as_names(
    links: list[_Link], job: Name, routes: dict[Name, list[Step]], said: _Said
) -> Iterator[Any]:
    for other, step in links:
        if step is None:  # only in a chain is the last step the last to end
            is_chain = not any(s in said.links or s in said.marks for s in routes[other])
            yield from ((other, s.name) for s in routes[other][-1 if is_chain else 0 :])
        else:
            yield step.name if other == job else (other, step.name)


class _Index:
    """Finds what a name in an `after` cell stands for."""

    def __init__(
        self, rows: JobRows, routes: dict[Name, list[Step]], step_of: list[Step], names: Names
    ) -> None:
        self._names, self._jobs = names, {str(job): job for job in routes}
        self._steps = {str(job): {str(s.name): s for s in route} for job, route in routes.items()}
        grid = rows.routing
        ids = [column for column in grid.spare if "names rows" in column.traits]
        self._ids = {
            str(cell): (job, step)
            for column in ids
            for job, step, cell in zip(rows.jobs, step_of, column.cells, strict=True)
        }
        for column in (
            *grid.rivals.get("operation", ()),
            *filter(None, [grid.roles.get("sequence")]),
        ):
            for job, step, cell in zip(rows.jobs, step_of, column.cells, strict=True):
                self._steps[str(job)].setdefault(str(cell), step)
        self._anywhere: dict[str, list[_Link]] = {}
        for name, steps in self._steps.items():
            for label, step in steps.items():
                self._anywhere.setdefault(label, []).append((self._jobs[name], step))

    def links(self, column: Column, row: int, job: Name, kind: str) -> list[_Link]:
        if (cell := column.cells[row]) in ("", PREVIOUS):
            return []
        try:
            if listed := _json_list(cell):
                kind = "after_job" if kind == "after_job" else "after_operation"
                return [self._find(column, item, job, kind) for item in listed]
            if not self._readings(text := str(cell), job, kind):
                if text.lower() in (*BLANKS, PREVIOUS, "[]", "0"):
                    return []
                parts = re.split(r"[,;|+&\n、]| and ", text.strip("[]"))
                if len(parts) == 1 and all(
                    self._readings(p, job, kind) for p in re.split("[ /]+", text)
                ):
                    parts = re.split("[ /]+", text)
                return [self._find(column, p.strip(" '\""), job, kind) for p in parts if p.strip()]
            return [self._find(column, text, job, kind)]
        except InputError as error:
            raise column.error(error, row) from None

    def _readings(self, text: str, job: Name, kind: str) -> list[_Link]:
        text, found = (
            str(self._names.of(text, "a predecessor")) if text.strip() else "",
            list[_Link](),
        )
        if kind != "after_job" and (step := self._step(str(job), text)):
            found.append((job, step))
        if kind != "after_operation" and text in self._jobs:
            found.append((self._jobs[text], None))
        if kind != "after_job":
            found += [self._ids[text]] if text in self._ids else []
            if not found and len(self._anywhere.get(text, ())) == 1:
                found += self._anywhere[text]
            for mark in re.finditer(r" ?[/:.#_-] ?| ", text[:200]) if not found else ():
                if step := self._step(other := text[: mark.start()], text[mark.end() :]):
                    found.append((self._jobs[other], step))
        return list(dict.fromkeys(found))

    def _step(self, job: str, name: str) -> Step | None:
        steps = self._steps.get(job, {})
        if name not in steps and name.isdecimal():  # 10 for 0010
            name = next((known for known in steps if known.lstrip("0") == name.lstrip("0")), name)
        return steps.get(name)

    def _find(self, column: Column, named: Any, job: Name, kind: str) -> _Link:
        if isinstance(named, list):
            if len(named) == 2 and (step := self._step(*map(str, named))):
                return self._jobs[str(named[0])], step
            raise InputError(f"job {job} comes after the unknown operation {named}")
        found = self._readings(str(named), job, kind)
        if not found and kind == "after_operation" and not column.role:
            found = self._readings(str(named), job, "after_job")
        if not found:
            known = [*self._jobs, *(self._steps[str(job)] if kind != "after_job" else ())]
            hint = did_you_mean(named, known)
            raise InputError(
                f"job {job} comes after the unknown job or operation '{named}'; {hint}"
            )
        found = [link for link in found if link != (job, None)] or found
        if len(found) > 1 and "as in documents" not in column.traits:
            raise InputError(
                f"the predecessor '{named}' may be a job or an operation. Pass "
                f"{flag('column', column.label, 'after_job')} or "
                f"{flag('column', column.label, 'after_operation')}"
            )
        return found[0]


def _json_list(cell: Cell) -> list[Any]:
    try:
        return list(json.loads(cell)) if isinstance(cell, str) and cell[0] == "[" else []
    except (ValueError, RecursionError):
        return []
