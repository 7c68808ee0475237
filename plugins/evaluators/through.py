"""What `estimate` and `delta_bound` are in a shop with resources."""

from flexshop import Evaluator, Graph, Lifting, Moves, compiled


class Through(Evaluator):
    """The longest path through the moved operation, in its new place and with its resources.

    That path is in the new graph, so without pools and calendars it is a lower bound, like Δ. An
    estimate takes the neighborhood's word for it where it can.
    """

    def __init__(self, takes_hints: bool) -> None:
        super().__init__()
        self._takes_hints = takes_hints
        vars(self)["accuracy"] = "estimate" if takes_hints else "lower_bound"

    def prepare(self, graph: Graph) -> None:
        self._lifting = Lifting(graph)

    @compiled
    def evaluate(self, graph: Graph, moves: Moves) -> None:
        aimed = -1
        for k in range(moves.count):
            option, place = moves.option[k], moves.place[k]
            if place < 0:
                moves.value[k] = moves.cost_after(k)
                continue
            hint = moves.length[k] if self._takes_hints else -1
            if hint < 0 or len(graph.resources.needs(option)) > 1:
                if option != aimed:
                    self._lifting.lift(moves.operation[k])
                    self._lifting.aim(option)
                    aimed = option
                hint = max(hint, self._lifting.through(place, moves.need[k], moves.candidate[k]))
            moves.value[k] = hint
