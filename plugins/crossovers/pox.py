"""The precedence-preserving order-based crossover of most genetic algorithms."""

import numpy as np

from flexshop import CONSTRAINT_FEATURES, Crossover, Graph, Solution, compiled

from ..starts.random import keep_precedence


class Pox(Crossover):
    """Half the jobs keep their places in the first parent's order, and the second fills the rest.

    Each operation takes its machine from either parent.
    """

    name = "pox"
    features = CONSTRAINT_FEATURES

    def prepare(self, graph: Graph) -> None:
        self._stays = np.zeros(graph.job_count, np.bool_)
        self._has_assembly = "assembly" in graph.features

    @compiled
    def cross(self, graph: Graph, first: Solution, second: Solution, child: Solution) -> None:
        for job in range(graph.job_count):
            self._stays[job] = graph.random.below(2)
        taken = 0
        for i in range(graph.operation_count):
            child.option[i] = first.option[i] if graph.random.below(2) else second.option[i]
            child.order[i] = first.order[i]
            if not self._stays[graph.job[first.order[i]]]:
                while self._stays[graph.job[second.order[taken]]]:
                    taken += 1
                child.order[i] = second.order[taken]
                taken += 1
        if self._has_assembly:  # only the order within each job is sure to hold
            keep_precedence(graph, child.order)
