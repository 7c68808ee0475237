"""Many solutions in one array."""

import numpy as np

from ..jit.kernels import compiled
from ..jit.struct import Struct
from .graph import Graph
from .solution import Solution


class SolutionTable(Struct):
    """For a population in compiled code. `shape` is that of a solution's `resource`.

    `genes[row]` holds the options, the order, and then the resources for each need.
    """

    def __init__(self, rows: int, shape: tuple[int, ...]) -> None:
        self.genes = np.zeros((rows, 2 + shape[1], shape[0]), np.int32)

    @compiled
    def put(self, row: int, graph: Graph) -> None:
        """Overwrite a row with the graph's solution."""
        self._require(row, graph.operation_count, graph.resources.width)
        for v in range(graph.operation_count):
            self.genes[row, 0, v], self.genes[row, 1, v] = graph.option[v], graph.order[v]
            for k in range(graph.resources.width):
                self.genes[row, 2 + k, v] = graph.resource[v, k]

    @compiled
    def get(self, row: int, solution: Solution) -> None:
        """Overwrite a solution with a row. Its cost stays as it is."""
        self._require(row, solution.resource.shape[0], solution.resource.shape[1])
        for v in range(len(solution.order)):
            solution.option[v], solution.order[v] = self.genes[row, 0, v], self.genes[row, 1, v]
            for k in range(solution.resource.shape[1]):
                solution.resource[v, k] = self.genes[row, 2 + k, v]

    @compiled(inline=True)
    def _require(self, row: int, operations: int, width: int) -> None:
        if not 0 <= row < len(self.genes):
            raise IndexError("the table has no row with this index")
        if self.genes.shape[1] != 2 + width or self.genes.shape[2] != operations:
            raise ValueError("the table is for solutions of another size")
