"""The N5 neighborhood of Nowicki and Smutnicki."""

from flexshop import CONSTRAINT_FEATURES, Graph, Moves, Neighborhood, compiled

from .shifts import shift_after


class N5(Neighborhood):
    """Swap the first two or the last two operations of a block."""

    name = "n5"
    features = CONSTRAINT_FEATURES

    @compiled
    def generate(self, graph: Graph, moves: Moves) -> None:
        path = graph.path
        for block in range(graph.block_count):
            first, last = graph.block_start[block], graph.block_start[block + 1] - 1
            # A swap at either end of the path cannot shorten it, unless gaps differ.
            front = first < last and (block > 0 or graph.has_gaps)
            back = first < last and (block < graph.block_count - 1 or graph.has_gaps)
            if front:
                shift_after(graph, moves, path[first], path[first + 1])
            if back and not (front and last == first + 1):
                shift_after(graph, moves, path[last - 1], path[last])
