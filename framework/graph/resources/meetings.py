"""When work goes on that needs a machine and some resources, each with a calendar of its own."""

import numpy as np

from ...jit.kernels import compiled
from ...jit.struct import Struct
from ..arrays import NEVER
from ..general.calendars import Calendars

# The latest answers of the calendars, by calendar and slot of time.
_REMEMBERED = 2**13


class Meetings(Struct):
    """Fill the first entries of `calendar` and `work`, and call `start` and then `finish`.

    Each takes part for the first `work` of the whole, and the first of them for all of it.
    """

    _has_vectors = True

    def __init__(self, calendars: Calendars, size: int, usual_work: int) -> None:
        self.calendar, self.work, self.done_at = np.zeros((3, size), np.int64)
        self._calendars = calendars
        self._calm = calendars.calm
        self._shift = max(0, usual_work.bit_length() - 2)
        self._known = np.zeros(4 * _REMEMBERED, np.int64)
        self._closes = 0

    @compiled(inline=True)
    def start(self, count: int, ready: int, pausable: bool) -> int:
        """Return the earliest start, or `NEVER` if their shifts leave none."""
        reach = 2 * self._calendars.period
        start = self._start_by(count, ready, pausable, ready + reach)
        # After the last downtime every week is the same, so two of them tell.
        if (
            start == NEVER
            and self._start_by(count, self._calm, pausable, self._calm + reach) < NEVER
        ):
            return self._start_by(count, ready, pausable, NEVER)
        return start

    @compiled
    def finish(self, count: int, start: int) -> int:
        """Return the end, and write when each is let go."""
        time, closes, done = start, self._closes, 0
        while True:
            goal = done + closes - time
            for i in range(count):
                if done < self.work[i] <= goal:
                    self.done_at[i] = time + self.work[i] - done
            if goal >= self.work[0]:
                return int(self.done_at[0])
            done = goal
            time = self._together(count, closes, done, NEVER)
            closes = self._closes

    @compiled
    def _start_by(self, count: int, time: int, pausable: bool, latest: int) -> int:
        while True:
            start = time = self._together(count, time, 0, latest)
            for i in range(0 if pausable or start == NEVER else count):
                closes = self.stretch(self.calendar[i], start)[1]
                time = max(time, closes) if closes < start + self.work[i] else time
            if time == start:
                return start

    @compiled(inline=True)
    def _together(self, count: int, time: int, done: int, latest: int) -> int:
        """Return when all that are still needed are next open. `_closes` says until when."""
        while time <= latest:
            opens, closes = time, NEVER
            for i in range(count):
                if self.work[i] > done:
                    own_opens, own_closes = self.stretch(self.calendar[i], time)
                    opens, closes = max(opens, own_opens), min(closes, own_closes)
            if opens < closes:
                self._closes = closes
                return opens
            time = opens
        return NEVER

    @compiled(inline=True)
    def stretch(self, calendar: int, time: int) -> tuple[int, int]:
        """Return when the first open stretch that ends after this time opens and closes."""
        known, at = self._known, 4 * (((time >> self._shift) + 613 * calendar) & (_REMEMBERED - 1))
        if (known[at] != calendar) | (time < known[at + 1]) | (time >= known[at + 3]):
            since, opens, closes = self._calendars._stretch(calendar, time)
            known[at], known[at + 1] = calendar, min(since, time)
            known[at + 2], known[at + 3] = opens, closes
        return int(known[at + 2]), int(known[at + 3])
