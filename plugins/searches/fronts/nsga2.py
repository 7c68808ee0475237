"""NSGA-II (Deb, Pratap, Agarwal and Meyarivan 2002)."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from flexshop import (
    CONSTRAINT_FEATURES,
    Graph,
    Moves,
    Run,
    Solution,
    SolutionTable,
    Strategy,
    compiled,
    nested,
    param,
)


class Nsga2(Strategy):
    """Each generation breeds by binary tournament, and survives by rank and crowding distance.

    There is no local search. Each thread has a population of its own.
    """

    name = "nsga2"
    _gives_way = True
    features = CONSTRAINT_FEATURES
    any_objective = True

    founder: Any = nested("Builds all first members but one.", start="random")
    crossover: Any = nested("Makes a child.", crossover="pox")
    perturbation: Any = nested("The mutation: one, or a list.", perturbation="random_moves")
    population: int = param(100, "The members.", minimum=2, maximum=2000, tune=(20, 500), log=True)
    mutation: float = param(
        0.5, "The share of children that mutate.", minimum=0, maximum=1, tune=(0.0, 1.0)
    )

    def prepare(self, graph: Graph) -> None:
        # The members, best first, and then their children. The violation comes before the values.
        self._table = SolutionTable(2 * self.population, graph.solution().resource.shape)
        self._values = np.zeros((2 * self.population, 5), np.int64)
        self._first, self._second, self._child = (graph.solution() for _ in range(3))

    def rounds(self, graph: Graph, moves: Moves, run: Run) -> Iterator[int]:
        first = 0
        while self._breed(graph, run, first):
            order = survival_order(self._values[:, 0], self._values[:, 1 : 1 + run.front.size])
            self._table.genes[:], self._values[:] = self._table.genes[order], self._values[order]
            first = self.population
            yield self.population * graph.operation_count

    @compiled
    def _breed(self, graph: Graph, run: Run, first: int) -> bool:
        """Fill the places from `first` on. The first generation has no parents."""
        for place in range(first, 2 * self.population):
            if not run.next_iteration():
                return False
            if first:
                self._select(graph, self._first)
                self._select(graph, self._second)
                self.crossover.cross(graph, self._first, self._second, self._child)
                if graph.random.uniform() < self.mutation:
                    self.perturbation.perturb(graph)
            elif place:
                self.founder.build(graph, self._child)
                graph.load(self._child)
            self._values[place, 0] = graph.violation
            for k in range(run.front.size):
                self._values[place, 1 + k] = run.front.value_of(graph, k)
            self._table.put(place, graph)
        return True

    @compiled
    def _select(self, graph: Graph, parent: Solution) -> None:
        winner = min(graph.random.below(self.population), graph.random.below(self.population))
        self._table.get(winner, parent)


def survival_order(violation: NDArray[np.int64], values: NDArray[np.int64]) -> NDArray[np.intp]:
    """Sort by violation, then by rank of domination, and then with the least crowded first."""
    import moocore

    rank = np.zeros(len(values), np.int64)
    for level in np.unique(violation):
        own = values[violation == level].astype(float)
        rank[violation == level] = moocore.pareto_rank(own) if own.shape[1] > 1 else own[:, 0]
    crowding = np.zeros(len(values))
    for column in values.T:
        order = np.lexsort((column, rank, violation))
        is_edge = (np.diff(rank[order]) != 0) | (np.diff(violation[order]) != 0)
        is_first, is_last = np.r_[True, is_edge], np.r_[is_edge, True]
        along = column[order].astype(float)
        spans = np.maximum(1, along[is_last] - along[is_first])[np.cumsum(is_first) - 1]
        gaps = (np.roll(along, -1) - np.roll(along, 1)) / spans
        crowding[order] += np.where(is_first | is_last, np.inf, gaps)
    return np.lexsort((-crowding, rank, violation))
