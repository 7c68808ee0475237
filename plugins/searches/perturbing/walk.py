"""Simulated annealing, and adaptive large neighborhood search (Ropke and Pisinger)."""

from typing import Any

import numpy as np

from flexshop import CONSTRAINT_FEATURES, NEVER, Graph, Moves, Run, Search, compiled, nested, param

# Ropke and Pisinger's scores for a new best, a gain, and an accepted rise, and their segment.
_BEST, _GAIN, _RISE = 33, 9, 13
_SEGMENT = 100
_LEAST_WEIGHT = 0.05


class Walk(Search):
    """Perturb the solution, and keep the change if it is accepted. There is no local search.

    Of several perturbations, those that have lately succeeded are drawn more often.
    """

    name = "walk"
    _gives_way = True
    features = CONSTRAINT_FEATURES
    any_objective = True
    uses_neighborhood = uses_evaluator = False

    perturbation: Any = nested("One, or a list to draw from.", perturbation="reinsert_operations")
    acceptance: Any = nested("Says whether to keep a change.", acceptance="annealing")
    reaction: float = param(
        0.1, "How fast the odds follow success. 0: all are equal.", minimum=0, maximum=1
    )

    def prepare(self, graph: Graph) -> None:
        self._weight, self._score, self._tries = np.zeros((3, self.perturbation.count))
        self._weight += 1

    @compiled
    def improve(self, graph: Graph, moves: Moves, run: Run) -> None:
        self.acceptance.reset(graph)
        while run.next_iteration():
            which, current, best = self._draw(graph), graph.cost, run.best.cost
            candidate = self.perturbation.propose(which, graph)
            accepted = candidate < NEVER and self.acceptance.accept(graph, run, current, candidate)
            self.perturbation.settle(graph, accepted)
            score = _BEST if candidate < best else _GAIN if candidate < current else _RISE
            self._reward(which, score * (accepted and candidate != current))

    @compiled(inline=True)
    def _draw(self, graph: Graph) -> int:
        total, chosen = 0.0, 0
        for which in range(len(self._weight)):
            total += self._weight[which]
            chosen = which if graph.random.uniform() * total < self._weight[which] else chosen
        return chosen

    @compiled(inline=True)
    def _reward(self, which: int, score: int) -> None:
        self._score[which] += score
        self._tries[which] += 1
        if self._tries[which] == _SEGMENT:
            mean = max(self._score[which] / _SEGMENT, _LEAST_WEIGHT)
            self._weight[which] += self.reaction * (mean - self._weight[which])
            self._score[which] = self._tries[which] = 0
