"""A search that other searches can interleave, and that can arrange others by the shop."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from ..graph.graph import Graph
from ..graph.moves import Moves
from .base import Search
from .run import Run

if TYPE_CHECKING:
    from ..composition.arranging import Situation


class Strategy(Search):
    """A search in plain Python that works in rounds, and leaves the moves to what it runs."""

    uses_neighborhood = uses_evaluator = False

    @classmethod
    def arrange(cls, settings: dict[str, Any], situation: "Situation") -> dict[str, Any]:
        """Optional: return other settings for this shop, or a step or search to run instead.

        This comes first, so what is left out is neither checked, compiled nor tuned. Raise
        `InputError` if there is nothing to run.
        """
        return settings

    def rounds(self, graph: Graph, moves: Moves, run: Run) -> Iterator[int]:
        """Search as `improve` does, and now and then yield the work since the last time.

        Work is about the number of operations that were passed over. Other searches may change the
        graph before the next round.
        """
        raise NotImplementedError

    def learn(self, graph: Graph, shared: dict[str, Any], merit: float | None, anew: bool) -> None:
        """Optional: a driver says how good the last call's result proved to be, from 0 to 1.

        `merit` is None if another search was called instead. `anew` says that the next call begins
        at a solution that was built from scratch. All threads share the dict.
        """

    def improve(self, graph: Graph, moves: Moves, run: Run) -> None:
        for _ in self.rounds(graph, moves, run):
            pass
