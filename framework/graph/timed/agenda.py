"""The operations whose times are to be looked at again, about in order of time."""

import numpy as np
from numba.cpython.unsafe.numbers import trailing_zeros

from ...jit.kernels import compiled
from ...jit.struct import Struct
from ..arrays import Indices


class Agenda(Struct):
    """A bit for each slot. Every other slot is left free for those that are inserted.

    Slot 0 takes whatever is not in the schedule, and is never served.
    """

    _has_vectors = True

    def __init__(self, count: int) -> None:
        self._slot = np.zeros(count + 1, np.int64)
        self._operation = np.full(3 * count + 3, -1, np.int64)
        self._bits = np.zeros(len(self._operation) // 64 + 1, np.int64)
        self._low, self._high = len(self._bits), -1

    @compiled
    def arrange(self, order: Indices, count: int) -> None:
        for v in range(len(self._slot)):
            self._operation[self._slot[v]], self._slot[v] = -1, 0
        for i in range(count):
            self._slot[order[i]], self._operation[2 * i + 2] = 2 * i + 2, order[i]

    @compiled(inline=True)
    def admit(self, v: int, machine_pred: int, job_pred: int) -> None:
        slot = max(self._slot[machine_pred], self._slot[job_pred]) + 1
        while self._operation[slot] >= 0:
            slot += 1
        self._slot[v], self._operation[slot] = slot, v

    @compiled(inline=True)
    def dismiss(self, v: int) -> None:
        self._operation[self._slot[v]], self._slot[v] = -1, 0

    @compiled(inline=True)
    def wake(self, v: int) -> None:
        slot = self._slot[v]
        if slot:
            word = slot >> 6
            self._bits[word] |= 1 << (slot & 63)
            self._low, self._high = min(self._low, word), max(self._high, word)

    @compiled(inline=True)
    def take(self) -> int:
        """Return the first operation that is awake, or -1."""
        while self._low <= self._high:
            bits = self._bits[self._low]
            if bits:
                self._bits[self._low] = bits & (bits - 1)
                return int(self._operation[64 * self._low + trailing_zeros(bits)])
            self._low += 1
        self._low, self._high = len(self._bits), -1
        return -1

    @compiled(inline=True)
    def clear(self) -> None:
        for word in range(self._low, self._high + 1):
            self._bits[word] = 0
        self._low, self._high = len(self._bits), -1
