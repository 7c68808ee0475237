"""A matrix of times whose memory follows its entries, not its area."""

import numpy as np
from numpy.typing import ArrayLike

from ...jit.kernels import compiled
from ...jit.struct import Struct
from ..arrays import indices, offsets, ticks

# A row this full is stored whole, and is read without a search.
_FULL_ENOUGH = 0.25


class SparseMatrix(Struct):
    """Compressed rows. What is not listed is 0."""

    _has_vectors = True

    def __init__(self, height: int, rows: ArrayLike, columns: ArrayLike, values: ArrayLike) -> None:
        row, column = ticks(rows), ticks(columns)
        counts = np.bincount(row, minlength=height)
        widths = np.zeros(height, np.int64)
        np.maximum.at(widths, row, column + 1)
        self._whole = counts >= _FULL_ENOUGH * widths
        self._start = offsets(np.where(self._whole, widths, counts))

        place = np.empty_like(row)
        by_row = np.lexsort((column, row))
        place[by_row] = np.arange(len(row)) - offsets(counts)[row[by_row]]
        slots = self._start[row] + np.where(self._whole[row], column, place)
        self._column = indices(np.zeros(self._start[-1]))
        self._value = ticks(np.zeros(self._start[-1]))
        self._column[slots], self._value[slots] = column, values

    @compiled
    def get(self, row: int, column: int) -> int:
        low, end = self._start[row], self._start[row + 1]
        if self._whole[row]:
            return self._value[low + column] if low + column < end else 0
        high = end
        while low < high:
            middle = (low + high) >> 1
            if self._column[middle] < column:
                low = middle + 1
            else:
                high = middle
        return self._value[low] if low < end and self._column[low] == column else 0
