"""A solution, compact enough to copy at every improvement."""

import numpy as np

from ..jit.struct import Struct
from .arrays import NEVER


class Solution(Struct):
    """Each operation's option, and an order of all operations that keeps their precedence.

    Each machine runs its operations in that order, so a solution cannot hold a cycle.
    `resource[v, k]` meets the k-th of up to `width` needs of v. Where it cannot, as -1 never can,
    the graph chooses one when it loads the solution.
    """

    def __init__(self, operation_count: int, width: int = 0) -> None:
        self.option = np.zeros(operation_count, np.int32)
        self.order = np.zeros(operation_count, np.int32)
        self.resource = np.full((operation_count, width), -1, np.int32)
        self.makespan = self.cost = NEVER

    def copy(self) -> "Solution":
        """Return an equal solution that shares no array with this one."""
        twin = Solution(*self.resource.shape)
        twin.option[:], twin.order[:], twin.resource[:] = self.option, self.order, self.resource
        twin.makespan, twin.cost = self.makespan, self.cost
        return twin

    def __deepcopy__(self, _memo: object) -> "Solution":
        """A copy of its attributes would have kernels write to the original."""
        return self.copy()
