"""The buffer of moves on a graph with resources."""

import numpy as np

from ...jit.kernels import compiled
from ..budget import Budget
from ..moves import Moves
from ..sequences import last_before
from .graph import ResourceGraph


class ResourceMoves(Moves):
    """Each move also has a place in the order, or -1 if it carries other operations along."""

    _graph: ResourceGraph

    def __init__(self, graph: ResourceGraph, budget: Budget | None = None) -> None:
        super().__init__(graph, budget)
        self.place, self.need, self.candidate, self.length = np.zeros((4, self.capacity), np.int64)

    @compiled(inline=True)
    def add(self, option: int, pred: int) -> None:
        k = self._append(option, pred)
        self.place[k] = self._graph._place_between(self.operation[k], pred, self.succ[k])
        self.need[k] = self.candidate[k] = self.length[k] = -1

    @compiled
    def add_at(self, option: int, place: int, need: int, candidate: int) -> None:
        self._graph._require_move(option, place, need, candidate)
        k = self._append(option, last_before(self._graph, option, place))
        self.place[k], self.need[k], self.candidate[k], self.length[k] = place, need, candidate, -1

    @compiled(inline=True)
    def duration(self, k: int) -> int:
        graph, option, v = self._graph, self.option[k], self.operation[k]
        usual = graph.duration[v] if option == graph.option[v] else graph.option_duration[option]
        return int(
            usual if self.candidate[k] < 0 else graph.resources.duration(self.candidate[k], usual)
        )

    @compiled(inline=True)
    def cost_after(self, k: int) -> int:
        if self.place[k] < 0:
            return self._graph.cost_after(self.option[k], self.pred[k])
        return self._graph.cost_at(self.option[k], self.place[k], self.need[k], self.candidate[k])

    @compiled(inline=True)
    def _make(self, k: int) -> None:
        if self.place[k] < 0:
            self._graph.move(self.option[k], self.pred[k])
        else:
            self._graph.move_to(self.option[k], self.place[k], self.need[k], self.candidate[k])

    @compiled(inline=True)
    def _copy_more(self, source: int, target: int) -> None:
        self.place[target], self.need[target] = self.place[source], self.need[source]
        self.candidate[target], self.length[target] = self.candidate[source], self.length[source]
