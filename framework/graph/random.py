"""The random numbers of one worker, the same in compiled and in plain code."""

import numpy as np

from ..jit.kernels import compiled
from ..jit.struct import Struct


class Random(Struct):
    """SplitMix64. The engine seeds it, so a component that uses no other source is repeatable."""

    def __init__(self, *seeds: int) -> None:
        self._state = np.random.SeedSequence(seeds).generate_state(1, np.uint64)

    @compiled(inline=True)
    def below(self, limit: int) -> int:
        """Return a whole number from 0 to limit - 1. The limit must be under 2**31."""
        return (self._bits() * limit) >> 32

    @compiled(inline=True)
    def uniform(self) -> float:
        """Return a number between 0 and 1, both excluded."""
        return (self._bits() + 0.5) / 2.0**32

    @compiled(inline=True)
    def _bits(self) -> int:
        z = self._state[0] + np.uint64(0x9E3779B97F4A7C15)
        self._state[0] = z
        z = (z ^ (z >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
        z = (z ^ (z >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
        return np.int64(z >> np.uint64(32))  # type: ignore[return-value]
