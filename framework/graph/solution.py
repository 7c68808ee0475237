"""A solution, compact enough to copy at every improvement."""

import numpy as np

from ..jit.struct import Struct
from .arrays import NEVER


class Solution(Struct):
    """Each operation's option, and an order of all operations that keeps every job's own.

    Each machine runs its operations in that order, so a solution cannot hold a cycle.
    """

    def __init__(self, operation_count: int) -> None:
        self.option = np.zeros(operation_count, np.int32)
        self.order = np.zeros(operation_count, np.int32)
        self.makespan = NEVER

    def copy(self) -> "Solution":
        """Return an equal solution that shares no array with this one."""
        twin = Solution(len(self.order))
        twin.option[:], twin.order[:], twin.makespan = self.option, self.order, self.makespan
        return twin
