"""Fits an earlier schedule to an instance that may have changed since."""

import warnings
from collections.abc import Mapping, Sequence
from dataclasses import replace

from ...errors import FlexshopWarning, InputError
from ...graph.problem import Problem
from ...graph.resources.table import Resources
from ...graph.solution import Solution
from ...model.instance import Instance
from ...model.resources.matching import in_order_of
from ...model.result import ScheduledOperation

Rows = Sequence[ScheduledOperation]


def adapt(
    instance: Instance, problem: Problem, rows: Rows, frozen: Mapping[int, ScheduledOperation]
) -> Solution:
    """Keep the rows' assignments and order as far as they fit, with the frozen ones first."""
    matched = matched_rows(instance, rows)
    if not matched:
        raise InputError("the schedule to start from has no operation of this instance")
    count = problem.operation_count
    if len(matched) < max(count, len(rows)):
        added, dropped = count - len(matched), len(rows) - len(matched)
        message = f"since the earlier schedule, {added} operations are new and {dropped} are gone"
        warnings.warn(message, FlexshopWarning, stacklevel=2)

    solution = Solution(count, problem.resources.width)
    solution.option[:] = problem.option_start[:-1]  # the fastest, for those that are new
    number = {machine.name: k for k, machine in enumerate(instance.machines)}
    machines = problem.option_machine.tolist()
    people = {str(name): r for r, name in enumerate(problem.resources.names)}
    for v, row in matched.items():
        first, end = problem.option_start[v : v + 2]
        if number.get(row.machine) in machines[first:end]:
            solution.option[v] = machines.index(number[row.machine], first, end)
        if problem.resources.width:
            options = [o for o in range(first, end) if machines[o] == number.get(row.machine)]
            _staff(
                problem.resources,
                solution,
                v,
                options,
                [people.get(str(n), -1) for n in row.resources],
            )
    solution.order[:] = _order(problem, solution, matched, frozen)
    return solution


def _staff(
    table: Resources, solution: Solution, v: int, options: list[int], crew: list[int]
) -> None:
    """Keep a row's resources, on the option whose needs they meet, or else as far as they go."""
    for option in options:
        needs = range(table._first_need[option], table._end_need[option])
        spans = (slice(table._first_candidate[need], table._end_candidate[need]) for need in needs)
        for order in in_order_of([table.candidate_resource[s].tolist() for s in spans], crew):
            solution.option[v], solution.resource[v, : len(crew)] = option, order
            return
    solution.resource[v, : len(crew)] = crew[: table.width]


def _order(
    problem: Problem,
    solution: Solution,
    matched: Mapping[int, ScheduledOperation],
    frozen: Mapping[int, ScheduledOperation],
) -> list[int]:
    """Order by the old times. A new operation comes as soon as its job lets it."""
    duration = (problem.option_duration[solution.option] / problem.scale).tolist()
    places = {v: place for place, v in enumerate(matched)}
    before: list[list[int]] = [[] for _ in range(problem.operation_count + 1)]
    for u, v in problem.arcs[problem.arcs[:, 0] < problem.operation_count].tolist():
        before[v].append(u)
    keys: dict[int, tuple[bool, float, float, int]] = {}
    for v in problem.precedence_order.tolist():
        if row := matched.get(v):
            key = v not in frozen, float(row.start), float(row.end), places[v]
        else:
            start = max((keys[u][2] for u in before[v]), default=0.0)
            key = True, start, start + duration[v], 0
        keys[v] = max([key, *(keys[u] for u in before[v])])
    return sorted(keys, key=keys.__getitem__)


def matched_rows(instance: Instance, rows: Rows) -> dict[int, ScheduledOperation]:
    """Return the rows that the instance still has, in its names and in order of time."""
    steps = {
        (str(job.name), str(step.name)): (v, job.name, step.name)
        for v, (job, step) in enumerate(instance.operations())
    }
    machines = {str(machine.name): machine.name for machine in instance.machines}
    matched: dict[int, ScheduledOperation] = {}
    for row in sorted(rows, key=lambda row: (row.start, row.end)):
        if found := steps.get((str(row.job), str(row.operation))):
            v, job, step = found
            if v in matched:
                raise InputError(f"the earlier schedule lists job {job}, operation {step} twice")
            machine = machines.get(str(row.machine), row.machine)
            matched[v] = replace(row, job=job, operation=step, machine=machine)
    return matched
