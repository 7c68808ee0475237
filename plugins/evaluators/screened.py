"""The exact choice at close to the bound's price."""

import numpy as np

from flexshop import Evaluator, Graph, Moves, compiled

from .delta_bound import DeltaBound
from .exact import Exact


class Screened(Evaluator):
    """Rank by the Δ-bound, and evaluate exactly only the moves that can still win.

    A move that is still the search's choice once its value is exact beats every other's bound.
    So the search finds the same best admissible value as with `exact`, whatever it admits.
    """

    name = "screened"
    features = DeltaBound.features
    accuracy = "lower_bound"

    def prepare(self, graph: Graph) -> None:
        self._bound, self._exact = DeltaBound().specialise(graph), Exact().specialise(graph)
        self._bound.prepare(graph)
        self._exact.prepare(graph)
        # A move's value is exact if its entry holds the number of this batch.
        self._settled = np.zeros(Moves.capacity_for(graph), np.int64)
        self._batch = 0

    @compiled
    def evaluate(self, graph: Graph, moves: Moves) -> None:
        self._bound.evaluate(graph, moves)
        self._exact.reset(graph)
        self._batch += 1
        # Settled even for a search that never asks: the least value is always exact.
        while moves.count and not moves.abandoned():
            least = 0
            for k in range(moves.count):
                least = k if moves.value[k] < moves.value[least] else least
            if not self.refine(graph, moves, least):
                break

    @compiled
    def refine(self, graph: Graph, moves: Moves, k: int) -> bool:
        if self._settled[k] == self._batch:
            return False
        first = k
        while first and moves.operation[first - 1] == moves.operation[k]:
            first -= 1
        for settled in range(first, self._exact.evaluate_group(graph, moves, first)):
            self._settled[settled] = self._batch
        return True
