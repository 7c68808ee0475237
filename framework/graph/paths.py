"""Heads, tails, the makespan, and a critical path with its blocks."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ..jit.kernels import compiled

if TYPE_CHECKING:
    from .graph import Graph


@compiled
def update(graph: Graph, first: int, last: int) -> None:
    """Refresh all that depends on the operations ranked first to last.

    Heads before them and tails after them cannot have changed.
    """
    if graph.has_gaps:
        _update_lengths(graph, first, last, True)
    else:
        _update_lengths(graph, first, last, False)
    _trace_path(graph, _find_end(graph))


@compiled(inline=True)
def _update_lengths(graph: Graph, first: int, last: int, gaps: bool) -> None:
    order, duration, head, tail = graph.order, graph.duration, graph.head, graph.tail
    for i in range(first, graph.operation_count):
        v = order[i]
        by_job = head[graph.job_pred[v]] + (graph._job_in[v] if gaps else 0)
        by_machine = head[graph.machine_pred[v]] + (graph._machine_in[v] if gaps else 0)
        head[v] = max(by_job, by_machine) + duration[v]
    for i in range(last, -1, -1):
        v = order[i]
        by_job = tail[graph.job_succ[v]] + (graph._job_out[v] if gaps else 0)
        by_machine = tail[graph.machine_succ[v]] + (graph._machine_out[v] if gaps else 0)
        tail[v] = max(by_job, by_machine) + duration[v]


@compiled(inline=True)
def _find_end(graph: Graph) -> int:
    """Set the makespan, and return a random one of the operations that a longest path ends with."""
    ends, count, makespan = graph._deferred, 0, -1
    # In a part of a schedule, a path can also leave from a job's last operation.
    for i in range(graph.machine_count + (graph.job_count if graph.has_gaps else 0)):
        if i < graph.machine_count:
            v = graph.sequence[graph.sequence_end[i] - 1]
            length = graph.head[v] + graph._machine_out[v]
        else:
            v = graph.job_start[i - graph.machine_count + 1] - 1
            length = graph.head[v] + graph._job_out[v]
        if length >= makespan and v != graph.none:
            count = count if length == makespan else 0
            ends[count], makespan = v, length
            count = min(count + 1, graph.operation_count)
    graph.makespan = makespan
    return int(ends[graph.random.below(count)])


@compiled(inline=True)
def _trace_path(graph: Graph, v: int) -> None:
    """Walk back from v along tight arcs, breaking ties at random, and cut the path into blocks."""
    head, none, backward, length = graph.head, graph.none, graph._deferred, 0
    coins = graph.random.below(2**30)
    while v != none:
        backward[length] = v
        length += 1
        by_job, by_machine = graph.job_pred[v], graph.machine_pred[v]
        lead = head[by_job] - head[by_machine]
        if graph.has_gaps:
            lead += graph._job_in[v] - graph._machine_in[v]
        v = by_job if lead + ((coins >> (length & 15)) & 1) > 0 else by_machine

    blocks, previous = 0, none
    for i in range(length):
        v = graph.path[i] = backward[length - 1 - i]
        graph.block_start[blocks] = i
        blocks += graph.machine_succ[previous] != v
        previous = v
    graph.block_start[blocks] = graph.path_length = length
    graph.block_count = blocks
