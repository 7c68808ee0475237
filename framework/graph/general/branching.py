"""Precedence that is more than chains."""

from collections.abc import Iterable

import numpy as np

from ...jit.kernels import compiled
from ...jit.spans import span
from ..arrays import Indices, indices, offsets
from ..problem import Problem
from ..shop import Shop


class BranchingShop(Shop):
    """An operation may follow several, and several may follow it."""

    def __init__(self, problem: Problem) -> None:
        super().__init__(problem)
        (before, after), size = problem.arcs.T, self.operation_count + 1
        self._pred_start, self._preds = _grouped(after, before, size)
        self._succ_start, self._succs = _grouped(before, after, size)

    @compiled(inline=True)
    def predecessors(self, operation: int) -> Iterable[int]:
        found: Indices = span(
            self._preds, self._pred_start[operation], self._pred_start[operation + 1]
        )
        return found

    @compiled(inline=True)
    def successors(self, operation: int) -> Iterable[int]:
        found: Indices = span(
            self._succs, self._succ_start[operation], self._succ_start[operation + 1]
        )
        return found


def _grouped(keys: Indices, items: Indices, size: int) -> tuple[Indices, Indices]:
    """Return where each operation's items start, and the items. `none` has itself."""
    real = keys < size - 1
    keys, items = np.append(keys[real], size - 1), np.append(items[real], size - 1)
    return offsets(np.bincount(keys)), indices(items[np.argsort(keys, kind="stable")])
