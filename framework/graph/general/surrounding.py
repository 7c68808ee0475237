"""What the rest of a schedule means to a window, under another objective than the makespan."""

from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np

from ...jit.kernels import compiled
from ..arrays import Ticks
from .graph import TAIL, GeneralGraph
from .outcome import Outcome, Surroundings


def surroundings_of(graph: GeneralGraph, first: int, end: int) -> Surroundings:
    """Return those of the ranks `first` to `end - 1`, but for their `pivot`."""
    before, inside, after = np.split(graph.order, [first, end])
    outer = graph._goal.surroundings
    around = Surroundings(graph._goal.shop, outer.jobs[np.unique(graph.job[inside])])
    around.later[:], around.is_exact = outer.later, False
    around.later[outer.jobs[graph.job[after]]] = 1

    base = around.base
    outer.combine(graph.outcome)
    base.assign(outer.whole)
    ending = around.jobs[around.later[around.jobs] == 0]
    base.completion[ending] = outer.base.completion[ending]
    np.maximum.at(base.completion, outer.jobs[graph.job[before]], graph.head[before])
    np.subtract.at(base.workload, graph.machine[inside], graph.duration[inside])
    setups = graph._machine_in[inside], graph._lead_setup[graph.option[inside]]
    base.setup_time -= int(np.where(graph.machine_pred[inside] != graph.none, *setups).sum())
    base.makespan = outer.base.makespan
    return around


@contextmanager
def tails_to_deadlines(graph: GeneralGraph) -> Iterator[None]:
    """Within the block, a path is longer than the makespan if it makes any job cost more.

    A job's deadline is when it ends now, or its due date if that is later and costs nothing.
    """
    relaxed = Outcome(graph.job_count, graph.machine_count)
    relaxed.assign(graph.outcome)
    relaxed.completion[:] = np.maximum(relaxed.completion, graph.due.clip(max=graph.makespan))
    is_free = graph.cost_of(relaxed) == graph.cost
    tails = graph.tail.copy()
    graph._has_latest_starts = graph._has_calendars
    try:
        _aim_tails(graph, (relaxed if is_free else graph.outcome).completion)
        yield
    finally:
        graph.tail[:], graph._has_latest_starts = tails, False


@compiled
def _aim_tails(graph: GeneralGraph, deadline: Ticks) -> None:
    for i in range(graph.operation_count - 1, -1, -1):
        v = graph.order[i]
        option = graph.option[v]
        rest = max(graph.job_tail(option), graph.machine_tail(option, graph.machine_succ[v]))
        latest_end = min(graph.makespan - rest, deadline[graph.job[v]])
        graph.tail[v] = graph.makespan + graph._pass_through(option, -latest_end, TAIL)
