"""Moves of an operation along its own machine, offered only where they are safe."""

from flexshop import Graph, Moves, compiled


@compiled(inline=True)
def shift_after(graph: Graph, moves: Moves, v: int, later: int) -> None:
    if not graph.may_precede(graph.job_succ[v], later):
        moves.add(graph.option[v], later)


@compiled(inline=True)
def shift_before(graph: Graph, moves: Moves, v: int, earlier: int) -> None:
    if not graph.may_precede(earlier, graph.job_pred[v]):
        moves.add(graph.option[v], graph.machine_pred[earlier])
