"""A stretch of a schedule as a small problem of its own."""

from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..jit.kernels import compiled
from .arrays import Indices, Ticks, group_of, indices
from .building import build_graph
from .general.graph import GeneralGraph
from .general.surrounding import surroundings_of, tails_to_deadlines
from .graph import Graph
from .problem import Problem
from .problem.parts import part_of
from .resources.graph import ResourceGraph
from .resources.table import Resources
from .solution import Solution


class Window:
    """The operations `order[first:end]` of the topological order, in a graph of their own.

    No path leaves such a stretch and comes back, so the heads before it and the tails after it
    are fixed, and the small graph's makespan is the longest path through the window.
    """

    def __init__(self, whole: Graph, first: int, end: int) -> None:
        self._whole = whole
        self._solution = whole.solution()
        order = self._solution.order
        self._span = slice(first, end)
        self._operations = indices(np.sort(order[first:end]))
        rest = self._operations, order[:first], order[end:]
        goal = None
        if isinstance(whole, GeneralGraph) and not whole.minimises_makespan:
            goal = whole._goal.within(surroundings_of(whole, first, end))
            with tails_to_deadlines(whole):
                problem, self._options = cut_out(whole, *rest)
        else:
            problem, self._options = cut_out(whole, *rest)
        self.graph = build_graph(problem, whole.random, goal)

        part = Solution(len(self._operations), whole.resources.width)
        part.resource[:] = whole.resource[self._operations]
        part.order[:] = np.searchsorted(self._operations, order[first:end])
        part.option[:] = np.searchsorted(self._options, whole.option[self._operations])
        self.graph.load(part)
        if goal:
            around = goal.surroundings
            around.pivot = self.graph.makespan
            if around.pivot < whole.makespan:  # the longest path passes the window by
                around.base.makespan = max(around.base.makespan, whole.makespan)
            self.graph.load(part)

    def write_back(self) -> None:
        """Give the whole graph the window's solution, unless that costs more.

        It can under calendars, resources or another objective, where it only estimates the rest.
        """
        changed = self._solution.copy()
        changed.order[self._span] = self._operations[self.graph.order]
        changed.option[self._operations] = self._options[self.graph.option[:-1]]
        changed.resource[self._operations] = self.graph.resource[:-1]
        self._whole.load(changed)
        if isinstance(self._whole, GeneralGraph) and changed.cost > self._solution.cost:
            self._whole.load(self._solution)


def cut_out(
    graph: Graph, operations: Indices, before: Indices, after: Indices
) -> tuple[Problem, Indices]:
    """Return the problem of some operations, and the graph's number for each of its options.

    `before` and `after` are the others, in order. They act through their heads and their tails.
    """
    problem, options = part_of(graph._problem, operations)
    is_outside = np.ones(graph.operation_count + 1, np.bool_)
    is_outside[operations] = False
    ends = np.zeros((5, len(options)), np.int64)
    _measure_ends(graph, options, is_outside, indices(before), indices(after), ends)
    if isinstance(graph, ResourceGraph):
        _set_resource_ends(graph, problem.resources, before, after)
    keys = "job_lead", "machine_lead", "job_trail", "machine_trail", "lead_setup"
    changes: dict[str, Any] = dict(zip(keys, ends, strict=True))
    return replace(problem, **changes), options


def _set_resource_ends(
    graph: ResourceGraph, part: Resources, before: Indices, after: Indices
) -> None:
    roster, whole = graph._roster, graph.resources
    units = group_of(whole._unit_start)
    for ends, outer, operations, times in (
        (part._lead, whole._lead, before, roster.release),
        (part._trail, whole._trail, after, np.repeat(graph.tail, whole.width)),
    ):
        rows, columns = np.nonzero(np.arange(whole.width) < roster.held[operations, None])
        holds = operations[rows] * whole.width + columns
        part._set_ends(
            ends, np.append(roster.resource[holds], units), np.append(times[holds], outer)
        )


@compiled
def _measure_ends(
    graph: Graph,
    options: Indices,
    is_outside: NDArray[np.bool_],
    before: Indices,
    after: Indices,
    ends: Ticks,
) -> None:
    last_before = np.full(graph.machine_count, graph.none, np.int32)
    first_after = last_before.copy()
    for v in before:
        last_before[graph.machine[v]] = v
    for v in after[::-1]:
        first_after[graph.machine[v]] = v
    for i, option in enumerate(options):
        v, machine = graph.option_operation[option], graph.option_machine[option]
        for x in graph.predecessors(v):
            ready = graph.head[x] + graph.job_gap(graph.option[x], option)
            ends[0, i] = max(ends[0, i], ready * is_outside[x])
        for x in graph.successors(v):
            rest = graph.tail[x] + graph.job_gap(option, graph.option[x])
            ends[2, i] = max(ends[2, i], rest * is_outside[x])
        ends[1, i] = graph.machine_head(last_before[machine], option)
        ends[3, i] = graph.machine_tail(option, first_after[machine])
        ends[4, i] = graph.setup_time(graph.option[last_before[machine]], option)
