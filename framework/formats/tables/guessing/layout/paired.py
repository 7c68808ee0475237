"""Two sheets with a row for each job: the machines that it visits, and its times."""

import re
from dataclasses import replace

from ...grid import BLANKS, Column, Grid
from ...numbers import rough_number
from ...vocabulary import key_of, names
from ..roles import role
from .stacking import Group, stack


def unfold_paired(sequences: Grid, times: Grid) -> Grid:
    jobs, steps = _split(sequences)
    timed_jobs, spans = _split(times)
    if sorted(map(str, jobs.cells)) != sorted(map(str, timed_jobs.cells)):
        odd = {*map(str, jobs.cells)} ^ {*map(str, timed_jobs.cells)} or {"a job"}
        raise times.error(f"{min(odd)} is not once here and once in sheet {sequences.sheet.title}")
    row_of = {str(job): row for row, job in enumerate(timed_jobs.cells)}
    order = [row_of[str(job)] for job in jobs.cells]
    extra = [c.take(order) for c in times.columns if c not in (timed_jobs, *spans)]
    spans = [column.take(order) for column in spans]
    if all(len(_numbers(column.header)) == 1 for column in steps):
        steps.sort(key=lambda column: _numbers(column.header))
    spans = _matching(steps, spans, times)
    says = replace(spans[0], header=times.caption).says
    kind = "piece_time" if says.pieces else "duration"
    for column in spans:
        column.header += f" ({says.unit})" * bool(says.unit and not column.says.unit)
    used = [
        [
            str(machine).lower() not in BLANKS or bool(rough_number(time))
            for machine, time in zip(step.cells, span.cells, strict=True)
        ]
        for step, span in zip(steps, spans, strict=True)
    ]
    groups: list[Group] = [{"machine": m, kind: t} for m, t in zip(steps, spans, strict=True)]
    sequences.columns += [column for column in (jobs, *extra) if column not in sequences.columns]
    sequences.purpose = "operations"
    stack(sequences, "paired", groups, used)
    return sequences


def _split(grid: Grid) -> tuple[Column, list[Column]]:
    """Return the jobs' column and those of the steps. Without one, jobs count from 1."""
    first = grid.columns[0]
    jobs = next((c for c in grid.columns if role(c) in ("job", "product")), None)
    unnumbered = [c for c in grid.columns if not _numbers(c.header) and c.values and not role(c)]
    unnumbered = [c for c in unnumbered if not c.says.has("beside_machines", "never")]
    if jobs is None and len(unnumbered) == 1 < len(grid.columns):
        jobs = unnumbered[0]
    is_step = bool(_numbers(first.header)) if grid.header_row else _like_next(grid)
    if jobs is None and is_step:
        jobs = replace(first, header="row", cells=[str(n + 1) for n in range(len(grid))], place=0)
    jobs = jobs or first
    jobs.role = "job"
    others = (c for c in grid.columns if c is not jobs and not role(c))
    steps = [c for c in others if not c.says.has("beside_machines", "never")]
    if not steps:
        raise grid.error("it has no column for a step")
    return jobs, steps


def _like_next(grid: Grid) -> bool:
    return len({column.is_numeric for column in grid.columns}) == 1


def _numbers(text: str) -> list[int]:
    return [int(digits) for digits in re.findall(r"\d{1,9}", text)]


def _matching(steps: list[Column], spans: list[Column], times: Grid) -> list[Column]:
    """Return the times step by step. They may be listed by step, or by machine."""
    visited = {str(machine) for step in steps for machine in step.values}
    by_machine = {m: span for span in spans for m in visited if _names_machine(span, m)}
    named = any(_says_machine(span) or not _numbers(span.header) for span in spans if span.header)
    same = {key_of(step.header) for step in steps} == {key_of(span.header) for span in spans}
    if same and all(map(_says_machine, steps)):
        raise times.error(
            "under headers that name machines, a time may belong to that machine or to the step "
            "in that place. Head the steps of the other sheet Op 1, Op 2 and so on, and these too "
            "if the times are by step"
        )
    if named and not same:
        if missing := visited - by_machine.keys():
            raise times.error(f"no column has the times of machine {min(missing)}")
        for span in spans:
            span.sheet.require_computed({span.place})
        return [
            replace(
                spans[0],
                header=f"({spans[0].says.unit})" if spans[0].says.unit else "",
                cells=[
                    by_machine[str(m)].cells[row] if str(m) in by_machine else ""
                    for row, m in enumerate(step.cells)
                ],
            )
            for step in steps
        ]
    if len(steps) != len(spans):
        raise times.error(f"it has {len(spans)} columns of times for {len(steps)} steps")
    if same and all(step.header for step in steps):
        return [next(s for s in spans if key_of(s.header) == key_of(step.header)) for step in steps]
    return sorted(spans, key=lambda column: _numbers(column.header))


def _says_machine(column: Column) -> bool:
    return "".join(column.says.words).rstrip("0123456789") in ("m", *names("machine"))


def _names_machine(column: Column, machine: str) -> bool:
    if key_of(machine) == "".join(column.says.words):
        return True
    return (
        _says_machine(column) and machine.isdecimal() and _numbers(column.header) == [int(machine)]
    )
