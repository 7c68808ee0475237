"""The graph's helpers on whole arrays, for components in NumPy."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..jit.kernels import compiled
from .arrays import Ticks
from .state import State

_JOB_HEAD, _JOB_TAIL, _MACHINE_HEAD, _MACHINE_TAIL, _JOB_GAP, _MACHINE_GAP = range(6)
_FINISH, _MAY_PRECEDE, _CAN_INSERT, _START = range(6, 10)


class Batch:
    """Each method is the graph's own, for arguments that broadcast as in NumPy."""

    def __init__(self, graph: State) -> None:
        self._graph = graph

    def job_head(self, option: ArrayLike) -> Ticks:
        return self._map(_JOB_HEAD, option)

    def job_tail(self, option: ArrayLike) -> Ticks:
        return self._map(_JOB_TAIL, option)

    def machine_head(self, pred: ArrayLike, option: ArrayLike) -> Ticks:
        return self._map(_MACHINE_HEAD, pred, option)

    def machine_tail(self, option: ArrayLike, succ: ArrayLike) -> Ticks:
        return self._map(_MACHINE_TAIL, option, succ)

    def job_gap(self, before: ArrayLike, after: ArrayLike) -> Ticks:
        return self._map(_JOB_GAP, before, after)

    def machine_gap(self, before: ArrayLike, after: ArrayLike) -> Ticks:
        return self._map(_MACHINE_GAP, before, after)

    def finish(self, option: ArrayLike, ready: ArrayLike) -> Ticks:
        return self._map(_FINISH, option, ready)

    def start(self, operation: ArrayLike) -> Ticks:
        return self._map(_START, operation)

    def may_precede(self, a: ArrayLike, b: ArrayLike) -> NDArray[np.bool_]:
        return self._map(_MAY_PRECEDE, a, b).astype(np.bool_)

    def can_insert(
        self, operation: ArrayLike, pred: ArrayLike, succ: ArrayLike
    ) -> NDArray[np.bool_]:
        return self._map(_CAN_INSERT, operation, pred, succ).astype(np.bool_)

    def _map(self, helper: int, *arguments: ArrayLike) -> Ticks:
        table = np.zeros((3, *np.broadcast(*arguments).shape), np.int64)
        for row, argument in enumerate(arguments):
            np.copyto(table[row, ...], argument)  # unlike an assignment, this refuses fractions
        _apply(self._graph, helper, table.reshape(3, -1))
        return table[0, ...]


@compiled
def _apply(graph: State, helper: int, table: Ticks) -> None:
    """Each column holds one call's arguments, and gets its result in the first row."""
    for i in range(table.shape[1]):
        a, b, c = table[0, i], table[1, i], table[2, i]
        if helper == _JOB_HEAD:
            result = graph.job_head(_option(graph, a))
        elif helper == _JOB_TAIL:
            result = graph.job_tail(_option(graph, a))
        elif helper == _MACHINE_HEAD:
            result = graph.machine_head(_operation(graph, a), _option(graph, b))
        elif helper == _MACHINE_TAIL:
            result = graph.machine_tail(_option(graph, a), _operation(graph, b))
        elif helper == _JOB_GAP:
            result = graph.job_gap(_option(graph, a), _option(graph, b))
        elif helper == _MACHINE_GAP:
            result = graph.machine_gap(_option(graph, a), _option(graph, b))
        elif helper == _FINISH:
            result = graph.finish(_option(graph, a), b)
        elif helper == _START:
            result = graph.start(_operation(graph, a))
        elif helper == _MAY_PRECEDE:
            result = graph.may_precede(_operation(graph, a), _operation(graph, b))
        else:
            v = _operation(graph, a)
            result = graph.can_insert(v, _operation(graph, b), _operation(graph, c))
        table[0, i] = result


@compiled(inline=True)
def _option(graph: State, index: int) -> int:
    if not 0 <= index <= graph.no_option:
        raise IndexError("an option is out of range")
    return index


@compiled(inline=True)
def _operation(graph: State, index: int) -> int:
    if not 0 <= index <= graph.none:
        raise IndexError("an operation is out of range")
    return index
