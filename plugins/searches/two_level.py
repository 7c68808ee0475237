"""The two-level search of Bożejko, Uchroński and Wodecki (sections 5 and 8)."""

from flexshop import Graph, Improver, Moves, Run, compiled, nested, param

from .tabu import Tabu


class TwoLevel(Tabu):
    """Change the assignment by the best non-tabu move, then improve the order for it."""

    name = "two_level"

    workload = discount = 0.0  # the paper ranks moves by their value alone
    improver: Improver = nested(
        "The lower level.", search="tabu", neighborhood="n7", evaluator="estimate"
    )
    patience: int = param(
        30, "The lower level's iterations with no new best.", minimum=1, tune=(3, 1000), log=True
    )

    @compiled
    def improve(self, graph: Graph, moves: Moves, run: Run) -> None:
        self._forget(graph)
        self.improver.improve(0, self.patience)
        while run.next_iteration():
            makespan = graph.makespan
            if self._step(graph, moves, run):
                self.improver.improve(0, self.patience)
                continue
            # With no upper move, only the lower level can lead on, so it gets longer.
            self.improver.improve(0, 100 * self.patience)
            self.neighborhood.generate(graph, moves)
            if graph.makespan == makespan and moves.count == 0:
                return
