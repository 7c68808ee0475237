"""A start that makes one decision at a time."""

from ..graph.dispatcher import Dispatcher
from ..graph.graph import Graph
from ..graph.solution import Solution
from .base import CONSTRAINT_FEATURES, Start


class DispatchRule(Start):
    """A rule or a trained policy. Write `choose`, in plain Python."""

    features = CONSTRAINT_FEATURES

    def choose(self, dispatcher: Dispatcher) -> int:
        """Return a slot whose `mask` is set."""
        raise NotImplementedError

    def build(self, graph: Graph, solution: Solution) -> None:
        dispatcher = Dispatcher(graph)
        while not dispatcher.done:
            dispatcher.step(int(self.choose(dispatcher)))
        dispatcher.save(solution)
