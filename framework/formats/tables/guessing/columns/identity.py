"""Which columns name the job and the step, where several might."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from decimal import Decimal

from ...book import filled_down
from ...cells.sheet import Cell
from ...grid import Column, Grid
from ...mapping.choices import flag
from ...numbers import rough_number

# Words for a customer's order that also mean a place in an order.
_ORDER_WORDS = ("order", "ordre", "orden", "ordem", "ordine")


def settle_identity(grid: Grid) -> None:
    """Leave a column for the job. Those that name it together are its `rivals`, and no others."""
    roles, rivals = grid.roles, grid.rivals
    jobs = [c for r in ("job", "product") if r in roles for c in (roles[r], *rivals.pop(r))]
    first = grid.columns[0]
    if not jobs and not first.header and grid.header_row and first.place and first in grid.spare:
        jobs = [first]  # as a data frame saves its index
        grid.spare.remove(jobs[0])
    if not jobs:
        return
    _find_step_among(grid, jobs)
    if grid.origin_rows is None or not roles.get("sequence", jobs[0]).origins:
        _choose_step(grid)
    else:
        _drop_labels(grid)
    given = [column for column in jobs if column.role == "job"]
    roles["job"], rivals["job"] = jobs[0], []  # for as long as a question is open
    key = given or _job_key(grid, jobs)
    roles["job"], rivals["job"] = key[0], key[1:]
    grid.unused += [column for column in jobs if column not in (*key, roles.get("product"))]
    if not given:
        _require_whole_jobs(grid, jobs)
    _require_one_step(grid, key)


def _count(*columns: Iterable[object]) -> int:
    return len(set(zip(*columns, strict=True)))


def _is_number(column: Column) -> bool:
    return bool(column.values) and all(rough_number(value) is not None for value in column.values)


def _find_step_among(grid: Grid, jobs: list[Column]) -> None:
    """`Order` may be the place in the route, and Odoo's `Work Order` is an operation."""
    for column in jobs if len(jobs) > 1 else ():
        if column.role:
            continue
        others = [other for other in jobs if other is not column]
        key, role = column.says.keys[0], ""
        if key in _ORDER_WORDS and "sequence" not in grid.roles and _is_place(grid, column, others):
            role = "sequence"
        elif "workorder" in column.says.keys and any(
            {"manufacturingorder", "mo"} & set(other.says.keys) for other in others
        ):
            role = "operation"
        if role:
            jobs.remove(column)
            if grid.roles.setdefault(role, column) is not column:
                grid.rivals[role].append(column)
            grid.rivals.setdefault(role, [])
            return


def _is_place(grid: Grid, column: Column, others: list[Column]) -> bool:
    if not _is_number(column):
        return False
    job, places = filled_down(others[0]), filled_down(column)
    if _count(job) == _count(job, places):
        return False
    if step := grid.roles.get("operation"):
        if _count(job, places) == _count(job, places, filled_down(step)):
            return _count(job, filled_down(step)) > _count(job)
        return False
    firsts: dict[Cell, object] = {}
    for name, place in sorted(
        zip(job, map(rough_number, places), strict=True), key=lambda p: p[1] or 0
    ):
        firsts.setdefault(name, place)
    return set(firsts.values()) in ({0}, {1}, {10})


def _choose_step(grid: Grid) -> None:
    """Prefer numbers, then labels such as OP10. SAP's `Sequence` is 0 in every row."""
    if "operation" not in grid.roles or not grid.rivals["operation"]:
        return

    def merit(column: Column) -> tuple[bool, ...]:
        labelled = all(re.fullmatch(r"\D{0,5}\d+", str(value)) for value in column.values)
        is_idle = [rough_number(value) for value in column.values] in ([], [0])
        return not is_idle, _is_number(column), labelled

    ranked = sorted([grid.roles["operation"], *grid.rivals["operation"]], key=merit, reverse=True)
    grid.roles["operation"], grid.rivals["operation"] = ranked[0], ranked[1:]


def _drop_labels(grid: Grid) -> None:
    """Where the layout gives the steps, a column for the whole row cannot name them."""
    if (step := grid.roles.get("operation")) and not step.origins:
        grid.unused += [grid.roles.pop("operation"), *grid.rivals.pop("operation")]


def _steps(grid: Grid) -> list[Cell] | None:
    step = grid.roles.get("sequence") or grid.roles.get("operation")
    return filled_down(step) if step else None


def _job_key(grid: Grid, jobs: list[Column]) -> list[Column]:
    """Add a column to the job's name where its values have routes of their own."""
    key, steps = jobs[:1], _steps(grid)
    for column in jobs[1:]:
        names = [filled_down(part) for part in key]
        part = filled_down(column, within=names[0])
        if _count(*names, part) == _count(*names):
            continue
        if steps and _count(*names, steps, part) > _count(*names, steps):
            if _start_alike(list(zip(*names, strict=True)), part, steps):
                key.append(column)
                continue
        elif steps and {"material", "component"} & set(column.says.words):
            continue  # what each step uses up
        both = "+".join(part.label for part in (*key, column))
        raise grid.error(
            f"'{column.header}' changes within one '{key[0].header}'. Pass "
            f"{flag('column', both, 'job')} if each has a route of its own, or "
            f"{flag('column', key[0].label, 'job')} if they are steps of one"
        )
    return key


def _start_alike(jobs: Sequence[object], parts: list[Cell], steps: list[Cell]) -> bool:
    """Say whether all parts of a job begin at one step number, as routes of their own do."""
    numbers = {step: rough_number(step) or Decimal(0) for step in set(steps)}
    firsts: dict[tuple[object, Cell], Decimal] = {}
    for job, part, step in zip(jobs, parts, steps, strict=True):
        firsts[job, part] = min(numbers[step], firsts.get((job, part), numbers[step]))
    return len({(job, first) for (job, _), first in firsts.items()}) == len(set(jobs))


def _require_whole_jobs(grid: Grid, jobs: list[Column]) -> None:
    """Refuse jobs of one step each, if another column joins them into routes."""
    steps = _steps(grid) if len(jobs) > 1 and not grid.rivals["job"] else None
    if not steps or _count(steps) == 1 or _count(job := filled_down(jobs[0])) < _count(job, steps):
        return
    for column in jobs[1:]:
        if _count(other := filled_down(column)) < _count(other, steps) == _count(job):
            raise grid.error(
                f"each '{jobs[0].header}' has one step, while '{column.header}' has whole routes. "
                f"Pass {flag('column', column.label, 'job')}, "
                f"or {flag('column', jobs[0].label, 'job')}"
            )


def _require_one_step(grid: Grid, key: list[Column]) -> None:
    """Rows of one step are alternatives. They are not if another column tells them apart."""
    roles = grid.roles
    if "operation" not in roles and "sequence" in roles:
        roles["operation"], grid.rivals["operation"] = replace(roles["sequence"]), []
        grid.columns.append(roles["operation"])
    if not grid.rivals.get("operation") or "sequence" in roles:
        return
    names, step = [filled_down(part) for part in key], roles["operation"]
    steps = filled_down(step)
    for column in grid.rivals["operation"]:
        if _count(*names, steps, filled_down(column, within=steps)) > _count(*names, steps):
            both = "+".join(part.label for part in (*key, column))
            raise grid.error(
                f"rows with one '{step.header}' differ in '{column.header}'. Pass "
                f"{flag('column', step.label, 'operation')} if they are alternatives, "
                f"{flag('column', column.label, 'operation')} if they are steps, or "
                f"{flag('column', both, 'job')} if they are jobs"
            )
