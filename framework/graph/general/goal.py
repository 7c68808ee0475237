"""Turns an outcome into the one number that searches compare."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...jit.intrinsics import struct_like
from ...jit.kernels import compiled
from ...jit.link import Link
from ...jit.struct import Struct
from ..arrays import NEVER, Indices, Ticks, ticks
from ..shop import Shop
from .outcome import Outcome, Surroundings

# An objective's values stay below this, which leaves room to rank several.
MAX_VALUE = 2**56
OUT_OF_RANGE = "a value is negative or too large"


class Term(NamedTuple):
    """An objective with its `value`, and its factor in the sum at one level of priority."""

    objective: Any
    link: Link
    level: int
    factor: int


class Anchor(NamedTuple):
    """An old plan to stay near. A value up to `limit` will do, and each change has a price."""

    machine: Indices
    place: Indices
    """By operation of the whole shop: where it was, from 1 on. 0 if it has started or is new."""
    limit: int
    price: float


@dataclass(frozen=True)
class Criteria:
    """What is minimised, for a search that models it in its own terms."""

    levels: Sequence[Sequence[tuple[int, Any]]]
    """By priority, a sum as (factor, objective) pairs. The search is after the last."""
    shop: Shop
    """The whole instance. The graph holds only a part of it in a replan or a window."""
    jobs: Indices
    """The shop's number for each of the graph's jobs."""
    rest: Outcome
    """The outcome of what lies outside the graph."""


class Goal(Struct):
    """With one level, the cost is its value.

    With more, the last is minimised while the others keep the values in `reference`: a step away
    from those outweighs any change in the last. No terms stand for the makespan.

    For a front, the levels are traded off. `aim` then has three rows: each level's price, a limit,
    and the further price of going beyond it.
    """

    _has_vectors = True

    def __init__(
        self,
        shop: Shop,
        terms: Sequence[Term],
        reference: Ticks,
        surroundings: Surroundings,
        anchor: Anchor | None = None,
        aim: NDArray[np.float64] | None = None,
    ) -> None:
        self.trades, self.aim = aim is not None, np.zeros((3, 0)) if aim is None else aim
        self.levels = len(reference)
        self.shop, self.terms, self.reference = shop, terms, reference
        self.surroundings, self.anchor = surroundings, anchor
        self._first = terms[0].link if terms else Link(int, ())  # a field needs a type
        self._addresses = ticks([term.link._address for term in terms])
        self._level = ticks([term.level for term in terms])
        self._factor = ticks([term.factor for term in terms])
        self._step = 2 * int(reference[-1]) + 2

    def criteria(self) -> Criteria:
        levels = [
            [(term.factor, term.objective) for term in self.terms if term.level == level]
            for level in range(self.levels)
        ]
        return Criteria(levels, self.shop, self.surroundings.jobs, self.surroundings.base)

    def within(self, surroundings: Surroundings) -> "Goal":
        return Goal(
            self.shop,
            self.terms,
            self.reference,
            surroundings,
            None,
            self.aim if self.trades else None,
        )

    @compiled
    def cost(self, outcome: Outcome, is_real: bool) -> int:
        last = self.value(self.levels - 1, outcome, is_real)
        if self.levels == 1:
            return last
        if self.trades:
            total = 0.0
            for level in range(self.levels):
                value = self.value(level, outcome, is_real) if level < self.levels - 1 else last
                beyond = max(0.0, value - self.aim[1, level])
                total += self.aim[0, level] * value + self.aim[2, level] * beyond
            return int(min(total, MAX_VALUE / 2))
        excess = 0
        for level in range(self.levels - 1):
            if excess == 0:
                excess = self.value(level, outcome, is_real) - self.reference[level]
        most = NEVER // self._step - 2
        return max(-most, min(excess, most)) * self._step + min(last, self._step - 1)

    @compiled
    def value(self, level: int, outcome: Outcome, is_real: bool) -> int:
        """Return one level's value for the whole schedule, given the outcome of a part.

        An estimate may be of no schedule, so that a value out of range is no mistake.
        """
        whole, total = self.surroundings.lift(outcome), 0
        for term in range(len(self._level)):
            if self._level[term] == level:
                link = struct_like(self._first, self._addresses[term])
                value = self._ask(term, link, whole)
                if not 0 <= value < MAX_VALUE:
                    if is_real and self.surroundings.is_exact:
                        link.busy = True
                        raise ValueError(OUT_OF_RANGE)
                    value = max(0, min(value, MAX_VALUE))
                total += self._factor[term] * value
        return total

    @compiled(inline=True)
    def _ask(self, term: int, link: Link, whole: Outcome) -> int:
        return link.call((self.shop, whole))


def makespan_goal(shop: Shop) -> Goal:
    return Goal(shop, (), np.zeros(1, np.int64), Surroundings(shop))
