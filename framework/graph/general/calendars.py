"""When work that is ready at some time starts and ends, on machines that close."""

from collections.abc import Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np

from ...jit.kernels import compiled
from ...jit.struct import Struct
from ..arrays import NEVER, indices, offsets, ticks


class Calendar(NamedTuple):
    """Stretches that are open in every period, or none for always, less the stops. Both sorted."""

    week: tuple[tuple[int, int], ...]
    stops: tuple[tuple[int, int], ...]

    def mirrored(self) -> "Calendar":
        """Return the calendar in which time runs backward, so that ends there are starts here."""
        return Calendar(*(tuple((-b, -a) for a, b in reversed(spans)) for spans in self))


class Calendars(Struct):
    """Machine m has the calendar `of[m]`, and `of[m] + 1` is its mirror image.

    One week and the stops are stored, so memory does not grow with the horizon.
    """

    _has_vectors = True

    def __init__(self, by_machine: Sequence[Calendar], period: int) -> None:
        numbers = {calendar: 2 * i for i, calendar in enumerate(dict.fromkeys(by_machine))}
        self.of = indices([*(numbers[calendar] for calendar in by_machine), 0])
        self.period = period
        weeks, stops = zip(*chain(*((c, c.mirrored()) for c in numbers)), strict=True)
        self._week_start = offsets([len(week) for week in weeks])
        self._opens, self._closes = map(ticks, ticks(list(chain(*weeks))).reshape(-1, 2).T)
        self._weekly_work = ticks([sum(b - a for a, b in week) for week in weeks])
        # A stop at either end of time spares the searches their edge cases.
        fenced = [((-NEVER, -NEVER), *spans, (NEVER, NEVER)) for spans in stops]
        self._stop_start = offsets([len(spans) for spans in fenced])
        self._down, self._up = map(ticks, np.array(list(chain(*fenced))).T)
        self.calm = max([0, *(up for calendar in numbers for _, up in calendar.stops)])
        """From here on, every period is the same."""

    @compiled
    def place(
        self, calendar: int, ready: int, work: int, pausable: bool
    ) -> tuple[int, int, int, int]:
        """Return (low, high, opens, span), for work that takes some time.

        Ready at any time t from low to high, as at `ready`, it starts at max(t, opens) and ends
        `span` later.
        """
        since, opens, closes = self._stretch(calendar, ready)
        while not pausable and closes - max(ready, opens) < work:
            since = ready
            _, opens, closes = self._stretch(calendar, closes)
        start = max(ready, opens)

        last_opens, last_closes, time, left = opens, closes, start, work
        while last_closes - time < left:
            left -= last_closes - time
            weeks = self._whole_weeks(calendar, last_closes, left)
            left -= weeks * self._weekly_work[calendar]
            _, last_opens, last_closes = self._stretch(calendar, last_closes + weeks * self.period)
            time = last_opens
        end = time + left

        low = max(opens, start - (end - last_opens - 1))
        high = start + min(closes - 1 - start, last_closes - end)
        return min(since, ready, low) if low == opens else low, high, opens, end - start

    @compiled(inline=True)
    def advance(self, calendar: int, time: int, work: int) -> int:
        """Return when work that may pause is done."""
        if work == 0:
            return time
        _, _, opens, span = self.place(calendar, time, work, True)
        return max(time, opens) + span

    @compiled
    def open_time(self, calendar: int, until: int) -> int:
        """Return for how long the calendar is open from 0 until this time."""
        time = total = 0
        while time < until:
            _, opens, closes = self._stretch(calendar, time)
            total += max(0, min(closes, until) - max(opens, time))
            next_stop = self._down[self._next_stop(calendar, min(closes, until))]
            weeks = max(0, min(next_stop, until) - closes) // self.period
            total += weeks * self._weekly_work[calendar]
            time = closes + weeks * self.period
        return total

    @compiled(inline=True)
    def _whole_weeks(self, calendar: int, time: int, left: int) -> int:
        """Return how many weeks are worked through from here before a stop or the last one."""
        weekly = self._weekly_work[calendar]
        if not 0 < weekly < left:
            return 0
        undisturbed = (self._down[self._next_stop(calendar, time)] - time) // self.period
        return int(max(0, min((left - 1) // weekly, undisturbed)))

    @compiled
    def _stretch(self, calendar: int, time: int) -> tuple[int, int, int]:
        """Return (since, opens, closes) of the first open stretch that ends after this time.

        The machine is closed from `since` until it opens, and maybe for longer.
        """
        first, end = self._week_start[calendar], self._week_start[calendar + 1]
        asked = time
        while True:
            since, opens, closes = -NEVER, -NEVER, NEVER
            if first < end:
                since = self._closes[end - 1] - self.period
                shift = (time - since) // self.period * self.period
                i = first
                while self._closes[i] + shift <= time:
                    since = self._closes[i]
                    i += 1
                since, opens, closes = (
                    since + shift,
                    self._opens[i] + shift,
                    self._closes[i] + shift,
                )
            stop = self._next_stop(calendar, max(time, opens))
            if self._down[stop] > max(time, opens):
                if self._up[stop - 1] > opens:
                    since = opens = self._up[stop - 1]
                return (
                    min(since, asked) if time != asked else since,
                    opens,
                    min(closes, self._down[stop]),
                )
            time = self._up[stop]

    @compiled(inline=True)
    def _next_stop(self, calendar: int, time: int) -> int:
        """Return the first stop that ends after this time."""
        low, high = self._stop_start[calendar] + 1, self._stop_start[calendar + 1] - 1
        while low < high:
            middle = (low + high) >> 1
            if self._up[middle] > time:
                high = middle
            else:
                low = middle + 1
        return int(low)
