"""Descent to a local optimum."""

from flexshop import CONSTRAINT_FEATURES, NEVER, Graph, Moves, Run, Search, compiled


class Descent(Search):
    """Make improving moves until none is left, trying the neighborhoods in order."""

    name = "descent"
    features = CONSTRAINT_FEATURES
    any_objective = True

    @compiled
    def improve(self, graph: Graph, moves: Moves, run: Run) -> None:
        index = 0
        while index < self.neighborhood.count and run.next_iteration():
            self.neighborhood.generate_from(index, graph, moves)
            self.evaluator.evaluate(graph, moves)
            index = 0 if self._step(graph, moves) else index + 1

    @compiled
    def _step(self, graph: Graph, moves: Moves) -> bool:
        """Try the promising moves, best first: a bound or an estimate may promise too much."""
        cost, asking = graph.cost, True
        while moves.count and not moves.abandoned():
            k = 0
            for other in range(moves.count):
                k = other if moves.value[other] < moves.value[k] else k
            if moves.value[k] >= cost:
                break
            if asking and self.evaluator.refine(graph, moves, k):
                continue
            checkpoint = graph.checkpoint()
            moves.apply(k)
            if graph.cost < cost:
                return True
            graph.rollback(checkpoint)
            # The order may differ after the undoing, so what the evaluator kept is void.
            moves.value[k], asking = NEVER, False
        return False
