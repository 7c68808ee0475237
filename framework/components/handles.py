"""A search's view of its neighborhoods and its evaluator, whichever they are."""

from collections.abc import Sequence

from ..graph.arrays import ticks
from ..graph.graph import Graph
from ..graph.moves import Moves
from ..jit.intrinsics import struct_like
from ..jit.kernels import compiled
from ..jit.link import Link
from ..jit.struct import Struct


class Neighborhoods(Struct):
    """The config's neighborhoods, in its order."""

    def __init__(self, links: Sequence[Link]) -> None:
        self.count = len(links)
        self._links = links
        self._first = links[0]
        self._addresses = ticks([link._address for link in links])

    @compiled(inline=True)
    def generate(self, graph: Graph, moves: Moves) -> None:
        """Replace the buffer's moves by those of all the neighborhoods."""
        moves.count = 0
        for address in self._addresses:
            struct_like(self._first, address).call((graph, moves))

    @compiled(inline=True)
    def generate_from(self, index: int, graph: Graph, moves: Moves) -> None:
        """Replace the buffer's moves by those of one neighborhood."""
        if not 0 <= index < self.count:
            raise IndexError("there is no neighborhood with this index")
        moves.count = 0
        struct_like(self._first, self._addresses[index]).call((graph, moves))


class Evaluation(Struct):
    """The config's evaluator."""

    def __init__(self, evaluate: Link, refine: Link | None, accuracy: str) -> None:
        self.is_exact = accuracy == "exact"
        self.is_lower_bound = accuracy in ("exact", "lower_bound")
        self._evaluate = evaluate
        self._refines = refine is not None
        self._refine = refine or evaluate  # a field needs a type, even if it is never called

    @compiled(inline=True)
    def evaluate(self, graph: Graph, moves: Moves) -> None:
        """Give every move its value."""
        self._evaluate.call((graph, moves))

    @compiled(inline=True)
    def refine(self, graph: Graph, moves: Moves, k: int) -> bool:
        """Ask before making move k. True means that values rose: choose again."""
        if not 0 <= k < moves.count:
            raise IndexError("there is no move with this index")
        return self._refines and not moves.abandoned() and self._refine.call((graph, moves, k)) != 0
