"""Fits an earlier schedule to an instance that may have changed since."""

from collections.abc import Collection, Mapping

from ...graph.arrays import NEVER
from ...graph.problem import Problem
from ...graph.resources.table import Resources
from ...graph.solution import Solution
from ...model.instance import Instance
from ...model.resources.matching import in_order_of
from ...model.result import ScheduledOperation


def adapt(
    instance: Instance,
    problem: Problem,
    matched: Mapping[int, ScheduledOperation],
    first: Collection[int] = (),
) -> Solution:
    """Keep the rows' assignments and order as far as they fit. Some operations come `first`."""
    count = problem.operation_count
    solution = Solution(count, problem.resources.width)
    solution.option[:] = problem.option_start[:-1]  # the fastest, for those that are new
    number = {m.name: k for k, m in enumerate(instance.machines) if m.name not in instance._gone}
    machines = problem.option_machine.tolist()
    for v in range(count) if instance._gone else ():
        options = range(*problem.option_start[v : v + 2])
        solution.option[v] = min(
            options, key=lambda o: problem.machine_names[machines[o]] in instance._gone
        )
    people = {str(name): r for r, name in enumerate(problem.resources.names)}
    for v, row in matched.items():
        low, end = problem.option_start[v : v + 2]
        if number.get(row.machine) in machines[low:end]:
            solution.option[v] = machines.index(number[row.machine], low, end)
        if problem.resources.width:
            own = [o for o in range(low, end) if machines[o] == number.get(row.machine)]
            _staff(
                problem.resources,
                solution,
                v,
                own,
                [people.get(str(n), -1) for n in row.resources],
            )
    solution.order[:] = _order(problem, solution, matched, first)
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
    first: Collection[int],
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
            key = v not in first, float(row.start), float(row.end), places[v]
        else:
            start = max((keys[u][2] for u in before[v]), default=0.0)
            key = True, start, start + duration[v], 0
        if problem.pin[v] < NEVER:
            key = True, problem.pin[v] / problem.scale, 0.0, 0
        keys[v] = max([key, *(keys[u] for u in before[v])])
    return sorted(keys, key=keys.__getitem__)
