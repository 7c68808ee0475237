"""The buffer that a neighborhood fills and an evaluator scores."""

import numpy as np

from ..jit.kernels import compiled
from ..jit.struct import Struct
from .arrays import Ticks
from .budget import Budget
from .graph import Graph
from .sequences import last_before

# Pages that are never written cost no memory, so the buffer can be far larger than it gets.
_MOVES_PER_OPTION = 8
_LEAST_CAPACITY = 2**16


class Moves(Struct):
    """Move k puts `operation[k]` on `option[k]`, between `pred[k]` and `succ[k]`.

    Entries from `count` on are left over from earlier iterations.

    Only in a shop with resources, a move also has the `place`, `need` and `candidate` of `add_at`.
    Its place is -1 if it takes other operations along in the order. In `length`, a neighborhood may
    leave the path through the operation that it has found, as a hint. That is -1 otherwise.
    """

    place: Ticks
    need: Ticks
    candidate: Ticks
    length: Ticks

    _has_vectors = True
    _outputs = ("value",)

    def __new__(cls, graph: Graph, budget: Budget | None = None) -> "Moves":
        from .resources.moves import ResourceMoves

        return super().__new__(ResourceMoves if "resources" in graph.features else cls)

    def __init__(self, graph: Graph, budget: Budget | None = None) -> None:
        self.count = 0
        self.capacity = self.capacity_for(graph)
        self.operation, self.option, self.pred, self.succ = np.zeros((4, self.capacity), np.int32)
        self.value = np.zeros(self.capacity, np.int64)
        self._graph = graph
        self._budget = budget or Budget()
        self._applying = -1  # stays set when a move fails, which tells whose it was

    @staticmethod
    def capacity_for(graph: Graph) -> int:
        """Return how many moves the buffer holds, for a component that keeps data by move."""
        return max(_LEAST_CAPACITY, _MOVES_PER_OPTION * graph.option_count)

    @compiled(inline=True)
    def add(self, option: int, pred: int) -> None:
        """Offer to put the option's operation right after `pred`, or first if that is `none`."""
        self._append(option, pred)

    @compiled(inline=True)
    def add_at(self, option: int, place: int, need: int, candidate: int) -> None:
        """Offer a move as `Graph.move_to` takes it, which can change a resource."""
        self._graph._require_move(option, place, need, candidate)
        self._append(option, last_before(self._graph, option, place))

    @compiled(inline=True)
    def duration(self, k: int) -> int:
        """Return the duration that move k gives its operation, or the least if it is left open."""
        return int(self._graph.option_duration[self.option[k]])

    @compiled(inline=True)
    def cost_after(self, k: int) -> int:
        """Return the cost that move k leads to, without making it."""
        return self._graph.cost_after(self.option[k], self.pred[k])

    @compiled(inline=True)
    def _append(self, option: int, pred: int) -> int:
        k, succ = self.count, self._graph.successor(option, pred)
        if not 0 <= k < self.capacity:
            raise IndexError("the move buffer is full: stay within moves.capacity")
        self.operation[k], self.option[k] = self._graph.option_operation[option], option
        self.pred[k], self.succ[k] = pred, succ
        self.count = k + 1
        return k

    @compiled(inline=True)
    def _make(self, k: int) -> None:
        self._graph.move(self.option[k], self.pred[k])

    @compiled(inline=True)
    def _copy_more(self, source: int, target: int) -> None:
        pass

    @compiled(inline=True)
    def apply(self, k: int) -> None:
        """Make move k on the graph."""
        if not 0 <= k < self.count:
            raise IndexError("there is no move with this index")
        self._applying = k
        self._make(k)
        self._applying = -1

    @compiled(inline=True)
    def remove(self, k: int) -> None:
        """Drop move k. The last move takes its place, so filter from the end."""
        if not 0 <= k < self.count:
            raise IndexError("there is no move with this index")
        last = self.count = self.count - 1
        self.operation[k], self.option[k] = self.operation[last], self.option[last]
        self.pred[k], self.succ[k] = self.pred[last], self.succ[last]
        self.value[k] = self.value[last]
        self._copy_more(last, k)

    @compiled(inline=True)
    def abandoned(self) -> bool:
        """Say whether the run is over. Work that can take a second should ask, and return."""
        return self._budget.is_stopped()
