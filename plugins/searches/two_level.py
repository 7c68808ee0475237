"""The two-level search of Bożejko, Uchroński and Wodecki (sections 5 and 8)."""

from flexshop import Graph, Improver, Moves, Run, compiled, nested, param

from .tabu import TabuSteps

# With no assignment to change, the lower level gets this many times its patience, and that is all.
_LAST_CHANCE = 1000


class TwoLevel(TabuSteps):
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
            if not self._step(graph, moves, run) and not _reassign_any(graph):
                self.improver.improve(0, _LAST_CHANCE * self.patience)
                return
            self.improver.improve(0, self.patience)


@compiled
def _reassign_any(graph: Graph) -> bool:
    """Move a random operation to another machine. Equation 7 can be empty far from the optimum."""
    first = graph.random.below(graph.option_count)
    for step in range(graph.option_count):
        option = (first + step) % graph.option_count
        v = graph.option_operation[option]
        if option != graph.option[v]:
            graph.move_to(option, graph.rank[v], -1, -1)
            return True
    return False
