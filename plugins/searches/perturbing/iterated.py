"""Iterated local search (Lourenço, Martin and Stützle)."""

from typing import Any

from flexshop import (
    CONSTRAINT_FEATURES,
    Graph,
    Improver,
    Moves,
    Run,
    Search,
    compiled,
    nested,
    param,
)


class Iterated(Search):
    """Perturb the solution, improve it, and go on from the result if that is accepted."""

    name = "iterated"
    _gives_way = True
    features = CONSTRAINT_FEATURES
    any_objective = True
    uses_neighborhood = uses_evaluator = False

    perturbation: Any = nested("One, or a list to draw from.", perturbation="random_moves")
    improver: Improver = nested("The local search after each perturbation.", search="tabu")
    acceptance: Any = nested("Says whether to go on from the result.", acceptance="better")
    patience: int = param(
        1000, "The improver's iterations with no new best.", minimum=1, tune=(10, 20_000), log=True
    )

    def prepare(self, graph: Graph) -> None:
        self._current = graph.solution()

    @compiled
    def improve(self, graph: Graph, moves: Moves, run: Run) -> None:
        self.improver.improve(0, self.patience)
        self.acceptance.reset(graph)
        graph.save(self._current)
        while run.next_iteration():
            self.perturbation.perturb(graph)
            self.improver.improve(0, self.patience)
            run.record()
            if self.acceptance.accept(graph, run, self._current.cost, graph.cost):
                graph.save(self._current)
            else:
                graph.load(self._current)
