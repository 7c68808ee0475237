"""Chooses the graph's path by asking the objective what a schedule's cost comes from.

The causes are each job's completion, the makespan, and the work and setups on the machines. One is
costly if the value falls without it, so an objective has to state nothing but its value.

The makespan is the last cause, and so is never taken away: nothing else can be longer than it.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from ...jit.kernels import compiled
from .. import paths

if TYPE_CHECKING:
    from .graph import GeneralGraph

# Work and setups have no longest path. This many neighbours on one machine stand in for it.
_STRETCH = 8


@compiled
def choose_path(graph: GeneralGraph) -> None:
    """Lead the path to a random costly cause."""
    cause = _costly_cause(graph, _level(graph))
    if cause == graph.job_count:
        _take_stretch(graph)
    else:
        paths.trace(graph, graph._last if cause > graph.job_count else graph.last_operation(cause))


@compiled
def choose_any_path(graph: GeneralGraph) -> None:
    """Where the cost has causes that an outcome does not show, lead the path anywhere."""
    if graph.random.below(2):
        _take_stretch(graph)
    else:
        paths.trace(graph, graph.last_operation(graph.random.below(graph.job_count)))


@compiled(inline=True)
def _level(graph: GeneralGraph) -> int:
    """Return the first level that has got worse, or else mostly the last one."""
    goal = graph._goal
    if goal.trades:  # any, but mostly one that is beyond its limit
        level = graph.random.below(goal.levels)
        for _ in range(goal.levels):
            if graph._values[level] <= goal.aim[1, level]:
                level = graph.random.below(goal.levels)
        return level
    for level in range(goal.levels - 1):
        if graph._values[level] > goal.reference[level]:
            return level
    level = min(graph.random.below(2 * goal.levels), goal.levels - 1)
    return level if graph._values[level] else goal.levels - 1


@compiled(inline=True)
def _costly_cause(graph: GeneralGraph, level: int) -> int:
    """Take causes away in a random order, and find by bisection the one at which the value falls.

    Any fall at all finds a cause of a maximum, even one that two jobs share. A fall by a random
    share finds the causes of a sum as often as they weigh. The two take turns at random.
    """
    causes, probe = graph._causes, graph._probe
    for i in range(1, len(causes) - 1):
        j = graph.random.below(i + 1)
        causes[i], causes[j] = causes[j], causes[i]
    probe.assign(graph.outcome)
    low, high = 0, len(causes) - 1
    limit = graph._values[level]
    if graph.random.below(2):
        limit = 1 + int((limit - 1) * graph.random.uniform())
    while low < high:  # the probe lacks the causes before `low`, and is still as costly
        middle = (low + high) >> 1
        _weigh(graph, low, middle, 0)
        if graph._goal.value(level, probe, False) < limit:
            _weigh(graph, low, middle, 1)
            high = middle
        else:
            low = middle + 1
    return int(causes[low])


@compiled(inline=True)
def _weigh(graph: GeneralGraph, first: int, last: int, share: int) -> None:
    """Take some causes out of the probe, or put them back."""
    probe, outcome = graph._probe, graph.outcome
    for i in range(first, last + 1):
        cause = graph._causes[i]
        if cause < graph.job_count:
            probe.completion[cause] = outcome.completion[cause] if share else graph.release[cause]
        else:
            probe.setup_time = share * outcome.setup_time
            for machine in range(graph.machine_count):
                probe.workload[machine] = share * outcome.workload[machine]


@compiled(inline=True)
def _take_stretch(graph: GeneralGraph) -> None:
    v = graph.random.below(graph.operation_count)
    first = max(
        graph.sequence_start[graph.machine[v]], graph.slot[v] - graph.random.below(_STRETCH)
    )
    length = min(_STRETCH, graph.sequence_end[graph.machine[v]] - first)
    for i in range(length):
        graph.path[i] = graph.sequence[first + i]
    graph.block_start[0], graph.block_start[1] = 0, length
    graph.path_length, graph.block_count = length, 1
