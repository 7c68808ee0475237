"""The cost of a schedule that may break rules, and whose objectives may see its times."""

import numpy as np

from ...jit.kernels import compiled
from ...jit.link import Link
from ..arrays import BROKEN, indices
from ..general.goal import MAX_VALUE, Anchor, Goal
from ..general.outcome import Outcome
from .times import Times

# A broken schedule's cost has its violation above these bits, and its objective, rounded, in them.
_BITS, _EXACT = 26, 20
_MOST_VIOLATION = 2**32
_FINE = 64


class TimedOutcome(Outcome):
    def __init__(self, times: Times) -> None:
        super().__init__(times._shop.job_count, times._shop.machine_count)
        self.times = times


class TimedGoal(Goal):
    """It reads one graph's times, and so belongs to that graph."""

    def __init__(self, goal: Goal, times: Times) -> None:
        super().__init__(
            goal.shop,
            goal.terms,
            goal.reference,
            goal.surroundings,
            goal.anchor,
            goal.aim if goal.trades else None,
        )
        self._sees = np.array([term.objective.needs_times for term in goal.terms], np.bool_)
        self.reads_times, self._is_anchored = bool(self._sees.any()), goal.anchor is not None
        self.needs_times = self.reads_times or self._is_anchored
        self.is_whole = True
        """False while the times are those of a partial schedule."""
        self._outcome = TimedOutcome(times)
        self._machine, self._place, self._limit, price = goal.anchor or Anchor(
            indices([]), indices([]), 0, 0
        )
        self._ends = np.zeros(len(self._place), np.int32)
        # With the least price, all changes together count for less than one step over the limit.
        self._weight = _FINE * (len(self._place) + 1)
        self._price = max(_FINE, int(price * self._weight))

    _plain_value = Goal.value

    @compiled
    def value(self, level: int, outcome: Outcome, is_real: bool) -> int:
        value = self._plain_value(level, outcome, is_real)
        if not self._is_anchored:
            return value
        excess = min(max(0, value - self._limit), MAX_VALUE // self._weight)
        share = int((_FINE - 1) * min(1.0, value / (self._limit + 1)))  # it only breaks ties
        return (
            excess * self._weight + share + (self._price * self._changes() if self.is_whole else 0)
        )

    @compiled
    def _changes(self) -> int:
        """Count what is outside the longest rising subsequence of each machine's old places."""
        times, shop, ends, changes = self._outcome.times, self.shop, self._ends, 0
        for first in range(shop.operation_count):
            v, length = first if times.machine_pred[first] == shop.none else shop.none, 0
            while v != shop.none:
                place, at = self._place[v], length
                changes += place > 0
                if place and self._machine[v] == shop.option_machine[times.option[v]]:
                    while at and ends[at - 1] > place:
                        at -= 1
                    ends[at], length = place, max(length, at + 1)
                v = times.machine_succ[v]
            changes -= length
        return changes

    @compiled(inline=True)
    def _ask(self, term: int, link: Link, whole: Outcome) -> int:
        if not self._sees[term]:
            return link.call((self.shop, whole))
        self._outcome.assign(whole)
        return link.call((self.shop, self._outcome))


@compiled(inline=True)
def with_violation(cost: int, violation: int) -> int:
    """Return a cost that ranks by the violation first."""
    if violation == 0:
        return min(cost, BROKEN - 1)
    cost, exponent = max(0, cost), 0
    while cost >> _EXACT:
        cost, exponent = cost >> 1, exponent + 1
    return BROKEN + (min(violation, _MOST_VIOLATION) << _BITS) + (exponent << _EXACT) + cost


@compiled(inline=True)
def violation_in(cost: int) -> int:
    return max(0, cost - BROKEN) >> _BITS
