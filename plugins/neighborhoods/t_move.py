"""The t-move neighborhood of Bożejko, Uchroński and Wodecki (sections 5 and 6)."""

from typing import Literal

import numpy as np

from flexshop import CONSTRAINT_FEATURES, Graph, Indices, Moves, Neighborhood, compiled, param

from .placing import Transferring


class TMove(Neighborhood):
    """Move the first or last operation of a block to position η or ρ of another machine.

    η follows the operation's last ancestor on that machine, and ρ precedes its first descendant.
    Every position from η to ρ is feasible (Theorem 4). The defaults are equation 7.
    """

    name = "t_move"
    features = CONSTRAINT_FEATURES

    operations: Literal["block_ends", "critical"] = param(
        "block_ends", "Which operations move.", tune=["block_ends", "critical"]
    )
    positions: Literal["ends", "all"] = param(
        "ends", "Only η and ρ, or every position between too.", tune=["ends", "all"]
    )

    def specialise(self, graph: Graph) -> Neighborhood:
        if "resources" not in graph.features:
            return self
        return Transferring(self.operations == "critical", self.positions == "all")

    def prepare(self, graph: Graph) -> None:
        self._every_operation = self.operations == "critical"
        self._every_position = self.positions == "all"
        # By operation: the last place on the path that reaches it, and the first that it reaches.
        self._reached_from, self._reaches = np.zeros((2, graph.operation_count + 1), np.int32)

    @compiled
    def generate(self, graph: Graph, moves: Moves) -> None:
        self._trace_reachability(graph)
        for block in range(graph.block_count):
            first, last = graph.block_start[block], graph.block_start[block + 1] - 1
            if self._every_operation or first < last:
                for place in range(first, last + 1, 1 if self._every_operation else last - first):
                    self._transfer(graph, moves, place)

    @compiled(inline=True)
    def _trace_reachability(self, graph: Graph) -> None:
        """Two passes serve all critical operations: each reaches whatever a later one does."""
        reached_from, reaches = self._reached_from, self._reaches
        reached_from[:], reaches[:] = -1, graph.path_length
        for place in range(graph.path_length):
            reached_from[graph.path[place]] = reaches[graph.path[place]] = place
        for i in range(graph.operation_count):
            v = graph.order[i]
            for by_job in graph.predecessors(v):
                latest = max(reached_from[by_job], reached_from[graph.machine_pred[v]])
                reached_from[v] = max(reached_from[v], latest)
        for i in range(graph.operation_count - 1, -1, -1):
            v = graph.order[i]
            for by_job in graph.successors(v):
                reaches[v] = min(reaches[v], reaches[by_job], reaches[graph.machine_succ[v]])

    @compiled(inline=True)
    def _transfer(self, graph: Graph, moves: Moves, place: int) -> None:
        v = graph.path[place]
        for option in graph.options(v):
            if option == graph.option[v]:
                continue
            machine = graph.option_machine[option]
            eta = _first_above(graph, machine, self._reaches, place)
            rho = _first_above(graph, machine, self._reached_from, place - 1)
            for slot in range(eta, rho + 1, 1 if self._every_position else max(1, rho - eta)):
                if moves.count == moves.capacity:
                    return
                moves.add(option, graph.sequence[slot - 1])


@compiled(inline=True)
def _first_above(graph: Graph, machine: int, label: Indices, limit: int) -> int:
    """Return a machine's first slot whose label exceeds the limit. Labels rise along a machine."""
    low, high = graph.sequence_start[machine], graph.sequence_end[machine]
    while low < high:
        middle = (low + high) >> 1
        if label[graph.sequence[middle]] > limit:
            high = middle
        else:
            low = middle + 1
    return int(low)
