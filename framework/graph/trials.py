"""Moves that are tried and taken back."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ..jit.kernels import compiled
from . import paths, sequences
from .arrays import NEVER

if TYPE_CHECKING:
    from .graph import Graph

JOURNAL_LENGTH = 1024


@compiled(inline=True)
def note(graph: Graph, v: int) -> None:
    """Write down where v is, just before it moves."""
    entry = graph._move_count & (JOURNAL_LENGTH - 1)
    graph._journal[entry, 0], graph._journal[entry, 1] = graph.option[v], graph.machine_pred[v]
    graph._move_count += 1


@compiled(inline=True)
def can_roll_back(graph: Graph, checkpoint: int) -> bool:
    graph._loaded_at = max(graph._loaded_at, graph._move_count - JOURNAL_LENGTH)
    return graph._loaded_at <= checkpoint <= graph._move_count


@compiled(inline=True)
def rollback(graph: Graph, checkpoint: int) -> None:
    if not can_roll_back(graph, checkpoint):
        raise ValueError("the checkpoint is gone: before a load, or more than 1024 moves ago")
    first, last = graph.operation_count, -1
    while graph._move_count > checkpoint:
        graph._move_count -= 1
        entry = graph._move_count & (JOURNAL_LENGTH - 1)
        option, pred = graph._journal[entry, 0], graph._journal[entry, 1]
        v = graph.option_operation[option]
        low, high = sequences.reorder(graph, v, pred, graph.successor(option, pred))
        first, last = min(first, low), max(last, high)
        sequences.remove(graph, v)
        sequences.insert(graph, option, pred)
    paths.update(graph, first, last)


@compiled(inline=True)
def swap(graph: Graph, a: int, b: int) -> bool:
    """If the swap is feasible, a fits on one side of b, so no step closes a cycle by the way."""
    if not (0 <= a < graph.none and 0 <= b < graph.none):
        raise IndexError("there is no operation with this number")
    if graph.rank[a] > graph.rank[b]:
        a, b = b, a
    a_there, b_here = _option_on(graph, a, graph.machine[b]), _option_on(graph, b, graph.machine[a])
    if a == b or graph.no_option in (a_there, b_here):
        return False
    checkpoint, place = graph.checkpoint(), graph.machine_pred[a]
    arrived = graph.try_move(a_there, b) or (
        graph.machine[a] != graph.machine[b] and graph.try_move(a_there, graph.machine_pred[b])
    )
    if arrived and graph.try_move(b_here, place):
        return True
    if arrived:
        graph.rollback(checkpoint)
    return False


@compiled(inline=True)
def _option_on(graph: Graph, v: int, machine: int) -> int:
    for option in graph.options(v):
        if graph.option_machine[option] == machine:
            return option
    return graph.no_option


@compiled(inline=True)
def cost_after(graph: Graph, option: int, pred: int) -> int:
    """Make the move with a pass over the heads alone, and then put everything back."""
    succ = graph.successor(option, pred)
    v, order, rank = graph.option_operation[option], graph.order, graph.rank
    old_option, old_pred = graph.option[v], graph.machine_pred[v]
    low = min(rank[v], rank[succ]) if succ != graph.none else rank[v]
    high = max(rank[v], rank[pred]) if pred != graph.none else rank[v]
    for i in range(low, high + 1):
        graph._spare_order[i] = order[i]
    if sequences.reorder(graph, v, pred, succ)[0] < 0:
        return NEVER
    for x in range(graph.operation_count):
        graph._spare_head[x] = graph.head[x]

    sequences.remove(graph, v)
    sequences.insert(graph, option, pred)
    paths.update_heads(graph, low)
    cost = graph._cost_on_trial(paths.measure(graph)[0])

    sequences.remove(graph, v)
    sequences.insert(graph, old_option, old_pred)
    for i in range(low, high + 1):
        order[i] = graph._spare_order[i]
        rank[order[i]] = i
    for x in range(graph.operation_count):
        graph.head[x] = graph._spare_head[x]
    return cost
