"""The cost of a schedule that may break rules, and whose objectives may see its times."""

import numpy as np

from ...jit.kernels import compiled
from ...jit.link import Link
from ..arrays import BROKEN
from ..general.goal import Goal
from ..general.outcome import Outcome
from .times import Times

# A broken schedule's cost has its violation above these bits, and its objective, rounded, in them.
_BITS, _EXACT = 26, 20
_MOST_VIOLATION = 2**32


class TimedOutcome(Outcome):
    def __init__(self, times: Times) -> None:
        super().__init__(times._shop.job_count, times._shop.machine_count)
        self.times = times


class TimedGoal(Goal):
    """It reads one graph's times, and so belongs to that graph."""

    def __init__(self, goal: Goal, times: Times) -> None:
        super().__init__(goal.shop, goal.terms, goal.reference, goal.surroundings)
        self._sees = np.array([term.objective.needs_times for term in goal.terms], np.bool_)
        self.needs_times = bool(self._sees.any())
        self._outcome = TimedOutcome(times)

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
