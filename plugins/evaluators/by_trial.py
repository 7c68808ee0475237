"""The true cost after each move, for the graphs on which `exact` has no shortcut."""

from flexshop import Evaluator, Graph, Moves, compiled


class ByTrial(Evaluator):
    """Make each move, recompute the heads after it, and take it back."""

    accuracy = "exact"

    @compiled
    def evaluate(self, graph: Graph, moves: Moves) -> None:
        first = 0
        while first < moves.count and not moves.abandoned():
            first = self.evaluate_group(graph, moves, first)

    @compiled
    def reset(self, graph: Graph) -> None:
        pass

    @compiled
    def evaluate_group(self, graph: Graph, moves: Moves, first: int) -> int:
        end = first
        while end < moves.count and moves.operation[end] == moves.operation[first]:
            moves.value[end] = moves.cost_after(end)
            end += 1
        return end
