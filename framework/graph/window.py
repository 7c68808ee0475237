"""A stretch of a schedule as a small problem of its own."""

from dataclasses import replace

import numpy as np

from ..jit.kernels import compiled
from .arrays import Indices, Ticks, indices, offsets
from .graph import Graph
from .problem import Problem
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
        problem, self._options = cut_out(whole, self._operations, order[:first], order[end:])
        self.graph = Graph(problem, whole.random)

        part = Solution(len(self._operations))
        part.order[:] = np.searchsorted(self._operations, order[first:end])
        part.option[:] = np.searchsorted(self._options, whole.option[self._operations])
        self.graph.load(part)

    def write_back(self) -> None:
        """Give the whole graph the window's solution."""
        self._solution.order[self._span] = self._operations[self.graph.order]
        self._solution.option[self._operations] = self._options[self.graph.option[:-1]]
        self._whole.load(self._solution)


def cut_out(
    graph: Graph, operations: Indices, before: Indices, after: Indices
) -> tuple[Problem, Indices]:
    """Return the problem of some operations, and the graph's number for each of its options.

    `before` and `after` are the others, in order. They act through their heads and their tails.
    """
    whole = graph._problem
    counts = np.diff(whole.option_start)[operations]
    option_start = offsets(counts)
    shift = np.repeat(whole.option_start[operations] - option_start[:-1], counts)
    options = indices(np.arange(option_start[-1]) + shift)
    new_job = np.diff(graph.job[operations], prepend=-1, append=-1) != 0
    ends = np.zeros((4, len(options)), np.int64)
    _measure_ends(graph, options, indices(before), indices(after), ends)
    problem = replace(
        whole,
        features=whole.features | {"release_times", "machine_availability"},
        job_start=indices(np.flatnonzero(new_job)),
        option_start=option_start,
        option_machine=whole.option_machine[options],
        option_duration=whole.option_duration[options],
        job_lead=ends[0],
        machine_lead=ends[1],
        job_trail=ends[2],
        machine_trail=ends[3],
        setup_row=whole.setup_row[options],
        setup_column=whole.setup_column[options],
    )
    return problem, options


@compiled
def _measure_ends(
    graph: Graph, options: Indices, before: Indices, after: Indices, ends: Ticks
) -> None:
    last_before = np.full(graph.machine_count, graph.none, np.int32)
    first_after = last_before.copy()
    for v in before:
        last_before[graph.machine[v]] = v
    for v in after[::-1]:
        first_after[graph.machine[v]] = v
    for i, option in enumerate(options):
        machine = graph.option_machine[option]
        ends[0, i] = graph.job_head(option)
        ends[1, i] = graph.machine_head(last_before[machine], option)
        ends[2, i] = graph.job_tail(option)
        ends[3, i] = graph.machine_tail(option, first_after[machine])
