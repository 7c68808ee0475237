"""A priority queue of small whole numbers."""

import numpy as np

from flexshop import Struct, compiled, vector

# The powers of 2 below 2**32 all leave different remainders by this.
_PRIME = 37


class RankSet(Struct):
    """A bit for each number below `size`, in words of 32."""

    def __init__(self, size: int) -> None:
        self._size, self._low, self._high = size, size, -1
        self._words = vector(np.zeros(size // 32 + 1, np.int64))
        self._bit_of = vector(np.zeros(_PRIME, np.int32))
        self._bit_of[2 ** np.arange(32) % _PRIME] = np.arange(32)

    @compiled(inline=True)
    def add(self, rank: int) -> None:
        self._words[rank >> 5] |= 1 << (rank & 31)
        self._low, self._high = min(self._low, rank >> 5), max(self._high, rank >> 5)

    @compiled(inline=True)
    def remove(self, rank: int) -> None:
        self._words[rank >> 5] &= ~(1 << (rank & 31))

    @compiled(inline=True)
    def first(self) -> int:
        """Return the least member, or `size` if there is none."""
        while self._low <= self._high:
            word = self._words[self._low]
            if word:
                return int(32 * self._low + self._bit_of[(word & -word) % _PRIME])
            self._low += 1
        self._low, self._high = self._size, -1
        return self._size

    @compiled(inline=True)
    def clear(self) -> None:
        for i in range(self._low, self._high + 1):
            self._words[i] = 0
        self._low, self._high = self._size, -1
