"""A draft on a graph with constraints."""

from ...jit.kernels import compiled
from ..resources.draft import ResourceDraft
from .graph import TimedGraph, Trial


class TimedDraft(ResourceDraft):
    """Its times leave out the rules, but its cost does not."""

    def __init__(self, graph: TimedGraph) -> None:
        super().__init__(graph)
        self._trial, self._solution = Trial(graph), graph.solution()

    @compiled
    def cost(self) -> int:
        if self.count != self._graph.operation_count:
            raise ValueError("a draft has no cost until it has every operation")
        self.save(self._solution)
        return self._trial.cost(self._solution, self._graph.violation > 0)
