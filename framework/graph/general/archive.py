"""The solutions of a run of which none dominates another."""

import numpy as np

from ...jit.kernels import compiled
from ...jit.struct import Struct
from ..arrays import NEVER
from ..graph import Graph
from ..solution import Solution
from ..solution_table import SolutionTable


class Archive(Struct):
    """`values[i, k]` is point i's value of objective k, for the first `count` points.

    When it is full, the point that is nearest to another goes, but never the best in an objective.
    Only the solutions that break the rules by the least are kept. Outside `flexshop front`, it
    keeps nothing, and its one objective is the cost.
    """

    def __init__(self, capacity: int = 0, size: int = 1, shape: tuple[int, int] = (0, 0)) -> None:
        """`shape` is that of a solution's resources."""
        self.is_kept, self.size, self.count = capacity > 0, size, 0
        self.values = np.zeros((capacity + 1, size), np.int64)
        self._shape, self._table = shape, SolutionTable(capacity + 1, shape)
        self._capacity, self._violation = capacity, NEVER
        self._least, self._scale = np.zeros(size, np.int64), np.zeros(size)

    def solution(self, point: int) -> Solution:
        """Return a point's solution. For plain Python only."""
        if not 0 <= point < self.count:
            raise IndexError(f"there are {self.count} points, so none has the index {point}")
        self._table.get(point, found := Solution(*self._shape))
        return found

    @compiled(inline=True)
    def value_of(self, graph: Graph, objective: int) -> int:
        """Return one objective's value for the graph's solution."""
        if not 0 <= objective < self.size:
            raise IndexError("there is no objective with this index")
        return graph._value(objective) if self.is_kept else graph.cost

    @compiled
    def _offer(self, graph: Graph) -> bool:
        if graph.violation > self._violation:
            return False
        if graph.violation < self._violation:
            self.count, self._violation = 0, graph.violation
        values, point = self.values, 0
        while point < self.count:
            is_no_better = is_no_worse = True
            for k in range(self.size):
                is_no_better &= graph._value(k) >= values[point, k]
                is_no_worse &= graph._value(k) <= values[point, k]
            if is_no_better:
                return False
            if is_no_worse:
                self._remove(point)
            else:
                point += 1
        for k in range(self.size):
            values[point, k] = graph._value(k)
        self._table.put(point, graph)
        self.count += 1
        if self.count <= self._capacity:
            return True
        crowded = self._most_crowded()
        self._remove(crowded)
        return crowded != point

    @compiled
    def _remove(self, point: int) -> None:
        self.count -= 1
        for k in range(self.size):
            self.values[point, k] = self.values[self.count, k]
        genes = self._table.genes
        for row in range(genes.shape[1]):
            for v in range(genes.shape[2]):
                genes[point, row, v] = genes[self.count, row, v]

    @compiled
    def _most_crowded(self) -> int:
        values, crowded, nearest = self.values, self.count - 1, np.inf
        for k in range(self.size):
            least, most = 0, 0
            for a in range(self.count):
                least = a if values[a, k] < values[least, k] else least
                most = max(most, values[a, k])
            self._least[k], self._scale[k] = least, 1 / max(1, most - values[least, k])
        for a in range(self.count):
            is_extreme = False
            for k in range(self.size):
                is_extreme |= self._least[k] == a
            for b in range(0 if is_extreme else self.count):
                distance = 0.0
                for k in range(self.size):
                    distance += abs(values[a, k] - values[b, k]) * self._scale[k]
                if a != b and distance <= nearest:
                    crowded, nearest = a, distance
        return crowded
