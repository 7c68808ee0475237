"""A start for the first members of a population."""

import numpy as np

from flexshop import CONSTRAINT_FEATURES, Graph, Solution, Start

from .job_order import JobOrder
from .priority_rule import USUAL_WEIGHTS, PriorityRule
from .random import RandomStart

# A start by dispatching is the best of this many rules.
_RULE_DRAWS = 30


class Varied(Start):
    """`random` for the makespan. Otherwise `job_order` or a random dispatching rule, by a coin.

    Inserting whole jobs suits few of them, and dispatching suits many, and resources.
    """

    name = "varied"
    _gives_way = True
    features = CONSTRAINT_FEATURES

    def specialise(self, graph: Graph) -> Start:
        return RandomStart() if graph.minimises_makespan else self

    def prepare(self, graph: Graph) -> None:
        self._by_jobs, self._rule = JobOrder(), PriorityRule(graph)
        self._by_jobs.prepare(graph)

    def build(self, graph: Graph, solution: Solution) -> None:
        if graph.random.below(2) and "resources" not in graph.features:
            self._by_jobs.build(graph, solution)
            return
        noise = np.random.default_rng(graph.random.below(2**30))
        draws = np.exp(noise.normal(np.log(USUAL_WEIGHTS), 0.7, (_RULE_DRAWS, len(USUAL_WEIGHTS))))
        best = min(draws, key=lambda weights: self._rule.run(graph, solution, weights, 0))
        self._rule.run(graph, solution, best, 0)
