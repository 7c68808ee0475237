"""A search over dispatching rules, for large shops whose objective is about their jobs."""

from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from flexshop import CONSTRAINT_FEATURES, Graph, Moves, Run, Strategy, param

from ..starts.priority_rule import USUAL_WEIGHTS, PriorityRule
from .board import best_of_all

# The cross-entropy method: the best few of each generation say where the next is drawn.
_GENERATION, _ELITE = 24, 5
_LEAST_SPREAD = 0.08
# Dispatching an operation takes as long as passing over this many.
_WORK = 50


@dataclass
class _Belief:
    """Where the logarithms of good weights lie, and the draws that have not yet changed that."""

    mean: NDArray[np.float64] = field(default_factory=lambda: np.log(USUAL_WEIGHTS))
    spread: NDArray[np.float64] = field(default_factory=lambda: np.full(len(USUAL_WEIGHTS), 0.7))
    draws: list[tuple[int, NDArray[np.float64]]] = field(default_factory=list)

    def learn(self, cost: int, draw: NDArray[np.float64]) -> None:
        self.draws.append((cost, draw))
        if len(self.draws) == _GENERATION:
            elite = np.array([draw for _, draw in sorted(self.draws, key=lambda d: d[0])[:_ELITE]])
            self.mean = elite.mean(axis=0)
            self.spread = np.maximum(0.7 * self.spread + 0.3 * elite.std(axis=0), _LEAST_SPREAD)
            self.draws.clear()


class RuleTuning(Strategy):
    """Fit the weights of a dispatching rule to the shop, then dispatch ever later parts again.

    An iteration builds a whole schedule. All threads share what they learn.
    """

    name = "rule_tuning"
    _gives_way = True
    features = CONSTRAINT_FEATURES
    any_objective = True

    fitting: float = param(0.5, "The share of the time for fitting the rule.", minimum=0, maximum=1)
    rules: float = param(
        1.0, "The share of its budget that it uses before it returns.", minimum=0.001, maximum=1
    )

    def prepare(self, graph: Graph) -> None:
        self._rule = PriorityRule(graph)

    def rounds(self, graph: Graph, moves: Moves, run: Run) -> Iterator[int]:
        """It leaves the graph at the best solution of all threads."""
        rule, trial = self._rule, graph.solution()
        noise = np.random.default_rng(graph.random.below(2**30))
        lesson: tuple[int, NDArray[np.float64]] | None = None
        while True:
            going, share = run.next_iteration(), run.progress() / self.rules
            with run.turn() as shared:
                belief = shared.setdefault("belief", _Belief())
                if lesson:
                    belief.learn(*lesson)
                best = best_of_all(run, shared)
                draw = noise.normal(belief.mean, belief.spread * (run.iteration > 1))
            if not going or share >= 1:
                graph.load(best.copy())
                return
            keep = int(max(0, share - self.fitting) / (1 - self.fitting + 1e-9) * len(trial.order))
            trial.option[:], trial.order[:] = best.option, best.order
            if keep and graph.resources.width and graph.cost != best.cost:
                graph.load(best.copy())
            cost = rule.run(graph, trial, np.exp(draw), keep)
            lesson = None if keep else (cost, draw)
            if cost < best.cost:
                graph.load(trial)
            yield _WORK * graph.operation_count
