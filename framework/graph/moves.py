"""The buffer that a neighborhood fills and an evaluator scores."""

import numpy as np

from ..jit.kernels import compiled
from ..jit.struct import Struct
from .budget import Budget
from .graph import Graph

# Pages that are never written cost no memory, so the buffer can be far larger than it gets.
_MOVES_PER_OPTION = 8
_LEAST_CAPACITY = 2**16


class Moves(Struct):
    """Move k puts `operation[k]` on `option[k]`, between `pred[k]` and `succ[k]`.

    Entries from `count` on are left over from earlier iterations.
    """

    _has_vectors = True
    _outputs = ("value",)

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
        k, succ = self.count, self._graph.successor(option, pred)
        if not 0 <= k < self.capacity:
            raise IndexError("the move buffer is full: stay within moves.capacity")
        self.operation[k], self.option[k] = self._graph.option_operation[option], option
        self.pred[k], self.succ[k] = pred, succ
        self.count = k + 1

    @compiled(inline=True)
    def apply(self, k: int) -> None:
        """Make move k on the graph."""
        if not 0 <= k < self.count:
            raise IndexError("there is no move with this index")
        self._applying = k
        self._graph.move(self.option[k], self.pred[k])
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

    @compiled(inline=True)
    def abandoned(self) -> bool:
        """Say whether the run is over. Work that can take a second should ask, and return."""
        return self._budget.is_stopped()
