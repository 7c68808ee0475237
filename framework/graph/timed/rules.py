"""Asks the constraints about a graph's operations, and keeps the times that they see."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from ...jit.intrinsics import struct_like
from ...jit.kernels import compiled
from ...jit.link import Link
from ...jit.struct import Struct
from ..arrays import NEVER, indices, ticks
from ..resources.roster import Roster
from .times import Frame

# No time that a rule gives is later than this, so sums of them do not overflow.
LATEST = 2**55
NEGATIVE = "it returned a value below 0"
# A duration that depends on the start may move that start, so it is asked this often at most.
_ASKS = 4


class Rule(NamedTuple):
    """A constraint, with a link for each method that it has."""

    constraint: Any
    earliest: Link | None
    duration: Link | None
    violation: Link | None


class Rules(Struct):
    """Its methods take the graph's numbers. Each graph needs its own, since `times` is its."""

    _has_vectors = True

    def __init__(self, frame: Frame, rules: Sequence[Rule] = ()) -> None:
        self.frame, self.listed = frame, rules
        self.shop, self.times = frame.shop, frame.past.copy()
        self.number = indices(np.append(frame.operations, frame.shop.none))
        self._option_number, self._last_before = frame.options, frame.last_before
        self._link = Link(int, ())  # a field needs a type
        self._earliest, self._duration, self._violation = (
            ticks([link._address for rule in rules if (link := rule[k])]) for k in (1, 2, 3)
        )
        self.delays, self.stretches = len(self._earliest) > 0, len(self._duration) > 0
        self._past = indices(np.setdiff1d(np.arange(self.shop.none), frame.operations))
        # The past is not held to the rules. Only what the future adds to their demands counts.
        self._granted = np.full(len(self._past), -1, np.int64)

    def copy(self) -> "Rules":
        return Rules(self.frame, self.listed)

    @compiled(inline=True)
    def set_option(self, roster: Roster, v: int, option: int) -> None:
        own = self.number[v]
        self.times.option[own] = self._option_number[option]
        for k in range(roster.width):
            self.times.resource[own, k] = roster.resource[v * roster.width + k]

    @compiled(inline=True)
    def join(self, machine: int, pred: int, succ: int) -> None:
        """Make two operations neighbours. Either may be `none`."""
        times, none = self.times, self.shop.none
        before, after = self.number[pred], self.number[succ]
        before = self._last_before[machine] if before == none else before
        times.machine_succ[before], times.machine_pred[after] = after, before
        times.machine_succ[none] = times.machine_pred[none] = none

    @compiled(inline=True)
    def set_times(self, v: int, start: int, end: int) -> None:
        self.times.start[self.number[v]], self.times.end[self.number[v]] = start, end

    @compiled(inline=True)
    def run(self, roster: Roster, v: int, option: int, usual: int, ready: int) -> int:
        """Time v from `ready` on, and return its end. The roster keeps its start and work."""
        end = self._run(roster, v, option, usual, ready)
        return self._stretch(roster, v, option, usual, ready) if self.stretches else end

    @compiled(inline=True)
    def earliest(self, v: int) -> int:
        return self._earliest_of(self.number[v])

    @compiled
    def work(self, v: int, usual: int) -> int:
        """Return what the rules make of a duration. Each sees what those before it have made."""
        times, own = self.times, self.number[v]
        kept, times.work[own] = times.work[own], usual
        for address in self._duration:
            times.work[own] = min(self._ask(address, (self.shop, times, own)), LATEST >> 20)
        found, times.work[own] = times.work[own], kept
        return int(found)

    @compiled
    def violation(self) -> int:
        """Return what the rules count, and by how much they would delay the past."""
        total = 0
        for address in self._violation:
            total += min(self._ask(address, (self.shop, self.times)), LATEST)
        for i in range(len(self._past) * self.delays):
            total += max(0, self._earliest_of(self._past[i]) - self._granted[i])
        return min(total, LATEST)

    @compiled
    def forget(self) -> None:
        """Take away the times of the graph's operations."""
        times = self.times
        for own in self.number:
            times.start[own] = times.end[own] = 0
        for i in range(len(self._past) * self.delays):
            if self._granted[i] < 0:
                self._granted[i] = max(times.start[self._past[i]], self._earliest_of(self._past[i]))

    @compiled(inline=True)
    def _earliest_of(self, own: int) -> int:
        latest = 0
        for address in self._earliest:
            latest = max(
                latest, struct_like(self._link, address).call((self.shop, self.times, own))
            )
        return min(latest, LATEST)

    @compiled(inline=True)
    def _ask(self, address: int, arguments: tuple[Any, ...]) -> int:
        link = struct_like(self._link, address)
        value: int = link.call(arguments)
        if value < 0:
            link.busy = True
            raise ValueError(NEGATIVE)
        return value

    @compiled(inline=True)
    def _run(self, roster: Roster, v: int, option: int, work: int, ready: int) -> int:
        roster.duration[v] = self.times.work[self.number[v]] = work
        end = ready + work
        if roster.width or roster._has_calendars:
            end = roster._run_from(v, option, ready)
        else:
            roster.ready[v] = roster.start[v] = ready
        self.set_times(v, roster.start[v], end)
        return end

    @compiled
    def _stretch(self, roster: Roster, v: int, option: int, usual: int, ready: int) -> int:
        """Work that fits no shift keeps its usual length, and so breaks the rule."""
        for _ in range(_ASKS):
            work = self.work(v, usual)
            if work == roster.duration[v]:
                break
            if self._run(roster, v, option, work, ready) == NEVER:
                return self._run(roster, v, option, usual, ready)
        return int(self.times.end[self.number[v]])
