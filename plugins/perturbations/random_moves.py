"""A shake by moves."""

from typing import Any

from flexshop import CONSTRAINT_FEATURES, Graph, Moves, Perturbation, compiled, nested, param


class RandomMoves(Perturbation):
    """Make a few random moves of a neighborhood."""

    name = "random_moves"
    features = CONSTRAINT_FEATURES

    moves: Any = nested("Where the moves come from.", neighborhood=["n7", "k_insertion"])
    count: int = param(3, "The most moves.", minimum=1, maximum=10**6, tune=(1, 30), log=True)

    def prepare(self, graph: Graph) -> None:
        self._buffer = Moves(graph)

    @compiled
    def perturb(self, graph: Graph) -> None:
        buffer = self._buffer
        for _ in range(1 + graph.random.below(self.count)):
            buffer.count = 0
            self.moves.generate(graph, buffer)
            if buffer.count:
                buffer.apply(graph.random.below(buffer.count))
