"""A steady-state genetic algorithm."""

from typing import Any

import numpy as np

from flexshop import (
    CONSTRAINT_FEATURES,
    Graph,
    Moves,
    Run,
    Search,
    Solution,
    SolutionTable,
    compiled,
    nested,
    param,
)


class Genetic(Search):
    """Cross two members, mutate the child, and offer it the place of its worse parent.

    There is no local search: `memetic` has one. Each thread has a population of its own.
    """

    name = "genetic"
    _gives_way = True
    features = CONSTRAINT_FEATURES
    any_objective = True
    uses_neighborhood = uses_evaluator = False

    founder: Any = nested("Builds all first members but one.", start="random")
    crossover: Any = nested("Makes a child.", crossover="pox")
    perturbation: Any = nested("The mutation: one, or a list.", perturbation="random_moves")
    acceptance: Any = nested("Says whether a child replaces that parent.", acceptance="better")
    population: int = param(
        200, "The members.", minimum=2, maximum=10**5, tune=(20, 2000), log=True
    )
    tournament: int = param(
        1, "A parent is the best of this many members.", minimum=1, maximum=1000, tune=(1, 4)
    )
    mutation: float = param(
        0.5, "The share of children that mutate.", minimum=0, maximum=1, tune=(0.0, 1.0)
    )

    def prepare(self, graph: Graph) -> None:
        self._table = SolutionTable(self.population, graph.solution().resource.shape)
        self._cost = np.zeros(self.population, np.int64)
        self._first, self._second, self._child = (graph.solution() for _ in range(3))

    @compiled
    def improve(self, graph: Graph, moves: Moves, run: Run) -> None:
        self._admit(graph, 0)
        for member in range(1, self.population):
            if not run.next_iteration():
                return
            self.founder.build(graph, self._child)
            graph.load(self._child)
            self._admit(graph, member)
        self.acceptance.reset(graph)
        while run.next_iteration():
            a, b = self._select(graph, self._first), self._select(graph, self._second)
            self.crossover.cross(graph, self._first, self._second, self._child)
            if graph.random.uniform() < self.mutation:
                self.perturbation.perturb(graph)
            worse = a if self._cost[a] > self._cost[b] else b
            if self.acceptance.accept(graph, run, self._cost[worse], graph.cost):
                self._admit(graph, worse)

    @compiled
    def _select(self, graph: Graph, parent: Solution) -> int:
        best = graph.random.below(self.population)
        for _ in range(1, self.tournament):
            other = graph.random.below(self.population)
            best = other if self._cost[other] < self._cost[best] else best
        self._table.get(best, parent)
        parent.cost = self._cost[best]
        return best

    @compiled
    def _admit(self, graph: Graph, member: int) -> None:
        self._table.put(member, graph)
        self._cost[member] = graph.cost
