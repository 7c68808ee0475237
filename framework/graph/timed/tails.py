"""How much time must follow each operation of a partial schedule.

A rule is a function, and has no arcs to follow backward. So its arcs are found by trial: an
operation is put far back, and the rule is asked about the two neighbours that this may concern.
"""

import numpy as np

from ...jit.kernels import compiled
from ...jit.struct import Struct
from ..arrays import NEVER, Indices, Ticks
from .graph import TimedGraph
from .queues import Queues
from .rules import Rules

_SWEEPS = 8


class Tails(Struct):
    """From an operation's end: `after` to the end of the schedule, `in_job` to that of its job."""

    _has_vectors = True

    def __init__(self, shop: TimedGraph, rules: Rules, queues: Queues, is_linear: bool) -> None:
        size = shop.operation_count + 1
        self._shop, self._rules, self._queues = shop, rules, queues
        self.after, self.in_job, self._work = np.zeros((3, size), np.int64)
        # From its start, to that of its job's predecessor and of what follows that on its machine.
        self._to_pred, self._to_next = np.full((2, size), -NEVER, np.int64)
        self._probes = is_linear and rules.delays and shop.minimises_makespan
        self._counts = not rules.stretches  # a rule may shorten any duration
        self._measure_jobs()

    @compiled(inline=True)
    def reset(self, v: int) -> None:
        self.after[v] = self.in_job[v]

    @compiled
    def update(self, order: Indices, count: int, start: Ticks, end: Ticks, far: int) -> None:
        shop, queues, rules, after, work = (
            self._shop,
            self._queues,
            self._rules,
            self.after,
            self._work,
        )
        if not (self._counts and shop.minimises_makespan):
            return
        for i in range(count):
            v = order[i]
            work[v], pred = queues.usual[v], shop.job_pred[v]
            if self._probes:
                rules.set_times(v, start[v] + far, end[v] + far)
                self._to_pred[v] = self._lag(pred, start[pred], start[v] + far)
                self._to_next[v] = self._lag(
                    queues.succ[pred], start[queues.succ[pred]], start[v] + far
                )
                rules.set_times(v, start[v], end[v])
        for _ in range(_SWEEPS if self._probes else 1):
            has_grown = False
            for i in range(count - 1, -1, -1):
                v = order[i]
                succ, pred = queues.succ[v], shop.job_pred[v]
                rest = queues.gap[succ] + work[succ] + after[succ]
                for x in shop.successors(v):
                    rest = max(rest, after[x] + work[x] * (queues.option[x] != shop.no_option))
                other = queues.succ[pred]
                rest = max(rest, self._to_pred[v] + work[pred] + after[pred] - work[v])
                rest = max(rest, self._to_next[v] + work[other] + after[other] - work[v])
                has_grown |= rest > after[v]
                after[v] = max(after[v], rest)
            if not has_grown:
                break

    @compiled(inline=True)
    def _lag(self, x: int, start: int, moved: int) -> int:
        is_in = self._queues.option[x] != self._shop.no_option
        earliest = self._rules.earliest(x) if is_in else 0
        return earliest - moved if earliest > start else -NEVER

    @compiled
    def _measure_jobs(self) -> None:
        shop = self._shop
        for i in range(shop.operation_count * self._counts - 1, -1, -1):
            v = shop.precedence_order[i]
            for x in shop.successors(v):
                if shop.job[x] == shop.job[v]:
                    least = shop.option_duration[shop.option_start[x]] + self.in_job[x]
                    self.in_job[v] = max(self.in_job[v], least)
