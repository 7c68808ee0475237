"""When work that is ready at some time starts and ends, on machines that close."""

from collections.abc import Sequence
from itertools import chain
from typing import NamedTuple, TypeAlias

import numpy as np

from ...jit.kernels import compiled
from ...jit.struct import Struct
from ...model.horizon import WEEKS_AHEAD
from ..arrays import NEVER, indices, offsets, ticks

# Stretches are listed for at least so many periods, and found by a table with so many slots each.
_LISTED_PERIODS, _SLOTS = 26, 4

Spans: TypeAlias = tuple[tuple[int, int], ...]


class Calendar(NamedTuple):
    """Stretches that are open in every period, or none for always, less the stops. All sorted.

    Within `zone`, whose ends are in closed time, the `dated` stretches count and not the week's.
    """

    week: Spans
    stops: Spans
    zone: tuple[int, int] = 0, 0
    dated: Spans = ()

    def mirrored(self) -> "Calendar":
        """Return the calendar in which time runs backward, so that ends there are starts here."""
        week, stops, (zone,), dated = (
            tuple((-b, -a) for a, b in reversed(spans))
            for spans in (self.week, self.stops, (self.zone,), self.dated)
        )
        return Calendar(week, stops, zone, dated)

    def listed(self, period: int) -> "Calendar":
        """Return the same with a zone that covers a usual plan, and has its stops cut out."""
        if not self.week:
            return self
        edge = self.week[0][0]
        first = self.zone[0] if self.zone != (0, 0) else edge - (edge // period + 2) * period
        since = self.zone[1] if self.zone != (0, 0) else first
        weeks = range(since, max(since, first + _LISTED_PERIODS * period), period)
        spans = [*self.dated, *((w + a - edge, w + b - edge) for w in weeks for a, b in self.week)]
        found, stops = [], iter([*self.stops, (NEVER, NEVER)])
        down, up = next(stops)
        for opens, closes in spans:
            while down < closes:
                found += [(opens, down)] * (opens < down)
                opens = max(opens, up)
                if up > closes:
                    break
                down, up = next(stops)
            found += [(opens, closes)] * (opens < closes)
        return self._replace(zone=(first, since + len(weeks) * period), dated=tuple(found))


class Calendars(Struct):
    """Machine m has the calendar `of[m]`, and `of[m] + 1` is its mirror image.

    The first stretches are listed, which makes them a look-up. Beyond those, one week and the stops
    are stored, so memory does not grow with the horizon.
    """

    _has_vectors = True

    def __init__(self, by_machine: Sequence[Calendar], period: int) -> None:
        numbers = {calendar: 2 * i for i, calendar in enumerate(dict.fromkeys(by_machine))}
        self.of = indices([*(numbers[calendar] for calendar in by_machine), 0])
        self.period = period
        listed = (calendar.listed(period) for calendar in numbers)
        weeks, stops, zones, dated = zip(*chain(*((c, c.mirrored()) for c in listed)), strict=True)
        self._list(zones, dated)
        self._week_start = offsets([len(week) for week in weeks])
        self._opens, self._closes = map(ticks, ticks(list(chain(*weeks))).reshape(-1, 2).T)
        self._weekly_work = ticks([sum(b - a for a, b in week) for week in weeks])
        # A stop at either end of time spares the searches their edge cases.
        fenced = [((-NEVER, -NEVER), *spans, (NEVER, NEVER)) for spans in stops]
        self._stop_start = offsets([len(spans) for spans in fenced])
        self._down, self._up = map(ticks, np.array(list(chain(*fenced))).T)
        self.calm = max([0, *(end for c in numbers for _, end in (*c.stops, c.zone))])
        """From here on, every period is the same."""
        calms = (max([z[1], *(up for _, up in own)]) for z, own in zip(zones, stops, strict=True))
        self._hopeless = ticks([calm + 2 * period for calm in calms])

    def _list(self, zones: Sequence[tuple[int, int]], dated: Sequence[Spans]) -> None:
        """A calendar's list ends with an entry of no length at the end of its zone."""
        lists = [[(a, a), *own, (b, b)] for (a, b), own in zip(zones, dated, strict=True)]
        self._from, self._until = map(ticks, ticks(zones).T)
        self._listed_opens, self._listed_closes = map(ticks, ticks(list(chain(*lists))).T)
        starts, tables, shifts = offsets([len(own) for own in lists]), [], []
        self._list_end = indices(starts[1:] - 1)
        for (a, b), first, end in zip(zones, starts, starts[1:], strict=False):
            shifts.append(((b - a) // int(_SLOTS * (end - first))).bit_length())
            times = np.arange(a, b, 1 << shifts[-1])
            tables.append(first + np.searchsorted(self._listed_closes[first:end], times, "right"))
        self._shift, self._table = ticks(shifts), indices(np.concatenate(tables))
        self._table_start = offsets([len(table) for table in tables])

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
            if (
                opens > max(ready, self._hopeless[calendar]) + self.period
            ):  # it has missed its dated hours
                return (
                    ready,
                    ready,
                    max(ready, self._hopeless[calendar] + WEEKS_AHEAD * self.period),
                    work,
                )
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
            next_stop = self._next_change(calendar, min(closes, until))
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
        undisturbed = (self._next_change(calendar, time) - time) // self.period
        return int(max(0, min((left - 1) // weekly, undisturbed)))

    @compiled
    def _stretch(self, calendar: int, time: int) -> tuple[int, int, int]:
        """Return (since, opens, closes) of the first open stretch that ends after this time.

        The machine is closed from `since` until it opens, and maybe for longer.
        """
        first, end = self._week_start[calendar], self._week_start[calendar + 1]
        asked = time
        while True:
            if self._from[calendar] <= time < self._until[calendar]:
                slot = (time - self._from[calendar]) >> self._shift[calendar]
                i = self._table[self._table_start[calendar] + slot]
                while self._listed_closes[i] <= time:
                    i += 1
                if i < self._list_end[calendar]:
                    opens, closes = self._listed_opens[i], self._listed_closes[i]
                    return min(self._listed_closes[i - 1], asked), opens, closes
                time = self._until[calendar]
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
            if time < self._from[calendar] <= opens:
                time = self._from[calendar]
                continue
            stop = self._next_stop(calendar, max(time, opens))
            if self._down[stop] > max(time, opens):
                if time >= self._until[calendar] > since:  # the zone may have been open until then
                    since = self._until[calendar]
                if self._up[stop - 1] > opens:
                    since = opens = self._up[stop - 1]
                return (
                    min(since, asked) if time != asked else since,
                    opens,
                    min(closes, self._down[stop]),
                )
            time = self._up[stop]

    @compiled(inline=True)
    def _next_change(self, calendar: int, time: int) -> int:
        """Return until when the weeks are all alike."""
        zone = self._from[calendar] if time < self._until[calendar] else NEVER
        return int(min(zone, self._down[self._next_stop(calendar, time)]))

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
