"""The N7 neighborhood of Zhang, Li, Guan and Rao."""

from flexshop import CONSTRAINT_FEATURES, Graph, Moves, Neighborhood, compiled, param

from .shifts import shift_after, shift_before


class N7(Neighborhood):
    """Move an operation to its block's front or back, or the first or last one inside.

    With setups, reordering the inside of a block can pay too, so those moves are added.
    """

    name = "n7"
    features = CONSTRAINT_FEATURES

    reach: int = param(100, "The most places that an operation moves.", minimum=1)
    inner_reach: int = param(3, "The same inside a block, with setups.", minimum=0, maximum=100)

    def prepare(self, graph: Graph) -> None:
        self._inner_reach = self.inner_reach if "setups" in graph.features else 0

    @compiled
    def generate(self, graph: Graph, moves: Moves) -> None:
        path = graph.path
        # Each loop passes over ever longer stretches, which lets an evaluator build on the last.
        for block in range(graph.block_count):
            first, last = graph.block_start[block], graph.block_start[block + 1] - 1
            # Nothing is gained at either end of the path, unless gaps differ.
            front = block > 0 or graph.has_gaps
            back = block < graph.block_count - 1 or graph.has_gaps
            span = min(last - first, self.reach)
            if front:
                for step in range(1, span + 1):
                    shift_after(graph, moves, path[first], path[first + step])
                for step in range(2, span + 1):
                    shift_before(graph, moves, path[first + step], path[first])
            if back:
                span = min(last - first - front, self.reach)
                for step in range(1, span + 1):
                    shift_before(graph, moves, path[last], path[last - step])
                for step in range(2, span + 1):
                    shift_after(graph, moves, path[last - step], path[last])
            if self._inner_reach:
                self._reorder_inside(graph, moves, first + 1, last - 1)

    @compiled
    def _reorder_inside(self, graph: Graph, moves: Moves, first: int, last: int) -> None:
        path = graph.path
        for i in range(first, last + 1):
            for j in range(i + 1, min(i + self._inner_reach, last) + 1):
                shift_after(graph, moves, path[i], path[j])
            for j in range(i - 2, max(i - self._inner_reach, first) - 1, -1):
                shift_before(graph, moves, path[i], path[j])
