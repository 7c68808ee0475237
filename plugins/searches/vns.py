"""Variable neighborhood search, after Mladenović and Hansen."""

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


class VariableNeighborhoodSearch(Search):
    """Shake the solution in one neighborhood after another, ever harder, and improve it again."""

    name = "vns"
    features = CONSTRAINT_FEATURES
    any_objective = True
    uses_evaluator = False

    improver: Improver = nested("The local search after each shake.", search="descent")
    strength: int = param(6, "The most random moves in a shake.", minimum=1, tune=(1, 20))
    patience: int = param(
        100, "The improver's iterations with no new best.", minimum=1, tune=(5, 1000), log=True
    )

    def prepare(self, graph: Graph) -> None:
        self._incumbent = graph.solution()

    @compiled
    def improve(self, graph: Graph, moves: Moves, run: Run) -> None:
        incumbent, kinds = self._incumbent, self.neighborhood.count
        self.improver.improve(0, self.patience)
        graph.save(incumbent)
        level = stuck = 0
        while stuck < kinds and run.next_iteration():
            if self._shake(graph, moves, level % kinds, 1 + level // kinds % self.strength):
                stuck = 0
                self.improver.improve(0, self.patience)
            else:
                stuck += 1
            level = 0 if graph.cost < incumbent.cost else level + 1
            # Equal solutions are taken too: costs form wide plateaus.
            if graph.cost <= incumbent.cost:
                graph.save(incumbent)
            else:
                graph.load(incumbent)

    @compiled
    def _shake(self, graph: Graph, moves: Moves, index: int, steps: int) -> bool:
        for step in range(steps):
            self.neighborhood.generate_from(index, graph, moves)
            if moves.count == 0 or moves.abandoned():
                return step > 0
            moves.apply(graph.random.below(moves.count))
        return True
