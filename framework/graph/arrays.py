"""The array types of the kernels."""

from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

Indices: TypeAlias = NDArray[np.int32]
Ticks: TypeAlias = NDArray[np.int64]

# Later than any schedule ends, with room to add to it.
NEVER = 2**60
# Under constraints, every solution that breaks one costs at least this, and no other does.
BROKEN = 2**57


def indices(values: ArrayLike) -> Indices:
    return np.ascontiguousarray(values, np.int32)


def ticks(values: ArrayLike) -> Ticks:
    return np.ascontiguousarray(values, np.int64)


def group_of(starts: Indices) -> Indices:
    """Return each item's group, given where the groups start."""
    return indices(np.repeat(np.arange(len(starts) - 1), np.diff(starts)))


def offsets(counts: ArrayLike) -> Indices:
    """Return where each group starts when groups of these sizes lie end to end, and the total."""
    return indices(np.concatenate(([0], np.cumsum(counts))))
