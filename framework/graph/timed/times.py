"""A schedule as a rule or an objective sees it."""

from dataclasses import dataclass

import numpy as np

from ...jit.kernels import compiled
from ...jit.struct import Struct
from ..arrays import Indices, indices
from ..general.calendars import Calendar, Calendars
from ..random import Random
from ..resources.roster import Roster
from ..shop import Shop


class Times(Struct):
    """By operation of the whole shop: `start`, `end`, `work`, `option`, and machine neighbours.

    `resource[v, k]` meets its k-th need. `work` is its duration without pauses. While a schedule is
    being timed, an operation that has not been reached starts and ends at 0, as `none` always does.
    """

    _has_vectors = True

    def __init__(self, shop: Shop) -> None:
        size, calendars = shop.operation_count + 1, shop._problem.calendars
        self._shop, self._has_calendars = shop, calendars is not None
        self._calendars = calendars or Calendars([Calendar((), ())], 1)
        self._roster = Roster(shop, self._calendars, Random(0))
        self.start, self.end = np.zeros((2, size), np.int64)
        self.work = self._roster.duration
        self.option = indices(shop.option_start).copy()
        self.machine_pred, self.machine_succ = np.full((2, size), shop.none, np.int32)
        self.resource = self._roster.resource.reshape(size, shop.resources.width)

    def copy(self, shop: Shop | None = None) -> "Times":
        """Return equal times that share no array with these, maybe for a shop that is alike."""
        twin = Times(shop or self._shop)
        for name in ("start", "end", "work", "option", "machine_pred", "machine_succ", "resource"):
            getattr(twin, name)[:] = getattr(self, name)
        return twin

    @compiled(inline=True)
    def end_for(self, v: int, start: int) -> int:
        """Return when v would end if it could start at this time, with its pauses."""
        return self._roster._run_from(v, self.option[v], start)

    @compiled(inline=True)
    def start_for(self, v: int, end: int) -> int:
        """Return the least start, from its present one on, with which v ends no earlier."""
        if end <= self.end[v]:
            return int(self.start[v])
        return self._start_in_shifts(v, end) if self._has_calendars else int(end - self.work[v])

    @compiled(inline=True)
    def after_setup(self, v: int, free: int) -> int:
        """Return when v's machine is set up for it, if its predecessor leaves at this time."""
        shop, option = self._shop, self.option[v]
        setup = shop.setup_time(self.option[self.machine_pred[v]], option)
        if not (setup and self._has_calendars):
            return free + setup
        return self._calendars.advance(self._calendars.of[shop.option_machine[option]], free, setup)

    @compiled
    def _start_in_shifts(self, v: int, end: int) -> int:
        low, high = self.start[v], max(self.start[v], end - self.work[v])
        while low < high:
            middle = (low + high) >> 1
            low, high = (low, middle) if self.end_for(v, middle) >= end else (middle + 1, high)
        return int(low)


@dataclass(frozen=True)
class Frame:
    """Where a graph lies in the whole shop. In a replan, `past` has the times of the rest."""

    shop: Shop
    past: Times
    operations: Indices
    options: Indices
    """The shop's number for each of the graph's."""
    last_before: Indices
    """By machine: the last operation of the past."""

    @classmethod
    def of(cls, shop: Shop) -> "Frame":
        """Return the frame of a graph that holds the whole shop."""
        counts = shop.operation_count, shop.option_count
        operations, options = (indices(np.arange(count)) for count in counts)
        nothing = np.full(shop.machine_count, shop.none, np.int32)
        return cls(shop, Times(shop), operations, options, nothing)
