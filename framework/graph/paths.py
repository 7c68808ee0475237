"""Heads, tails, the makespan, and a critical path with its blocks."""

from ..jit.kernels import compiled
from .state import State


@compiled(inline=True)
def update_tails(graph: State, last: int) -> None:
    if graph._needs_full_pass():
        _backward(graph, last, True)
    else:
        _backward(graph, last, False)


@compiled(inline=True)
def update_heads(graph: State, first: int) -> None:
    if graph._needs_full_pass():
        _forward(graph, first, True)
    else:
        _forward(graph, first, False)


@compiled(inline=True)
def _forward(graph: State, first: int, full: bool) -> None:
    for i in range(first, graph.operation_count):
        v = graph.order[i]
        graph.head[v] = graph._head_of(v, full)


@compiled(inline=True)
def _backward(graph: State, last: int, full: bool) -> None:
    for i in range(last, -1, -1):
        v = graph.order[i]
        graph.tail[v] = graph._tail_of(v, full)


@compiled(inline=True)
def measure(graph: State) -> tuple[int, int]:
    """Return the makespan and how many operations end a longest path. `_deferred` lists them."""
    ends, count, makespan = graph._deferred, 0, -1
    # In a part of a schedule, a path can also leave from a job's last operation.
    for i in range(graph.machine_count + (len(graph._exits) if graph.has_gaps else 0)):
        if i < graph.machine_count:
            v = graph.sequence[graph.sequence_end[i] - 1]
            length = graph.head[v] + graph._machine_out[v]
        else:
            v = graph._exits[i - graph.machine_count]
            length = graph.head[v] + graph._job_trail[graph.option[v]]
        if length >= makespan and v != graph.none:
            count = count if length == makespan else 0
            ends[count], makespan = v, length
            count = min(count + 1, graph.operation_count)
    return max(makespan, graph._longest_trail()), count


@compiled(inline=True)
def trace(graph: State, v: int) -> None:
    """Walk back from v along tight arcs, breaking ties at random, and cut the path into blocks."""
    none, backward, length = graph.none, graph._deferred, 0
    coins = graph.random.below(2**30)
    while v != none:
        backward[length] = v
        length += 1
        v = graph._holder(v, (coins >> (length & 15)) & 1)

    blocks, previous = 0, none
    for i in range(length):
        v = graph.path[i] = backward[length - 1 - i]
        graph.block_start[blocks] = i
        blocks += graph.machine_succ[previous] != v
        previous = v
    graph.block_start[blocks] = graph.path_length = length
    graph.block_count = blocks
