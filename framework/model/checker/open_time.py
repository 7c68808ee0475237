"""Counts the time for which a machine or a resource is open."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterable, Iterator
from datetime import date, timedelta
from functools import cache
from itertools import accumulate, chain
from math import lcm

from ...errors import InputError
from ..calendar import DAY_SECONDS, WEEK_SECONDS, Shift, Span, merged, seconds_of
from ..instance import Instance
from ..values import Name, Time

_MAX_WEEKS = 50_000
# A day that is more years ahead than this stands for never.
_YEARS = 20


def tick_rate(instance: Instance) -> int:
    """Return so many ticks to the unit that every time, and every edge of a shift, is whole."""
    return lcm(instance._grid, 10**6)


def tick_counter(instance: Instance) -> Callable[[Time], int]:
    rate = tick_rate(instance)
    return cache(lambda time: round(instance._exact(time) * rate))


class OpenTime:
    """One machine's or one resource's calendar, in ticks."""

    def __init__(self, instance: Instance, machine: Name, ticks: Callable[[Time], int]) -> None:
        is_resource = any(resource.name == machine for resource in instance.resources)
        self._week, self._shifts = _week_of(instance, machine, is_resource)
        stops, extra = (
            [
                (ticks(row.start), ticks(row.end))
                for row in rows
                if machine in (*(row.machines or ()), *row.resources)
                or (row.machines is None and not is_resource)
            ]
            for rows in (instance.downtime, instance.overtime)
        )
        self._down = _Covered(stops)
        # Up to `_regular`, the shifts are listed day by day.
        self._regular, self._dated = _days_of(
            instance, _shifts_of(instance, machine, is_resource), extra
        )
        self._stops = _Covered((self._on_shift(a), self._on_shift(b)) for a, b in stops)

    def between(self, start: int, end: int) -> int:
        start, end = self._on_shift(start), self._on_shift(end)
        return end - start - self._stops.before(end) + self._stops.before(start)

    def reaching_back(self, end: int, length: int) -> int:
        """Return the latest tick from which the machine is open for so long until `end`."""
        return end - bisect_left(range(end), length, key=lambda ago: self.between(end - ago, end))

    def closed(self, start: int, end: int) -> list[Span]:
        """Return the spans between two ticks in which the machine is closed."""
        if self._week and end - start > _MAX_WEEKS * self._week:
            raise InputError(f"a plan of more than {_MAX_WEEKS:,} weeks cannot be shown")
        spans, since = self._down.within(start, end), start
        if self._regular is not None:
            since = max(start, self._regular)
            edges = [start, *chain(*self._dated.within(start, min(since, end))), min(since, end)]
            spans += zip(edges[::2], edges[1::2], strict=True)
        for week in range(since - since % self._week, end, self._week) if self._week else ():
            edges = [0, *(edge for span in self._shifts.spans() for edge in span), self._week]
            spans += (
                (max(since, week + a), week + b)
                for a, b in zip(edges[::2], edges[1::2], strict=True)
            )
        clipped = ((max(a, start), min(b, end)) for a, b in spans)
        return merged((a, b) for a, b in clipped if a < b)

    def first_stop(self, start: int, end: int) -> int | None:
        """Return when downtime first closes it between two ticks."""
        return next((down for down, _ in self._down.within(start, end)), None)

    def is_dated(self, start: int, end: int) -> bool:
        """Say whether more than a weekly pattern has a say between two ticks."""
        return self.first_stop(start, end) is not None or (self._regular or start) > start

    def _on_shift(self, tick: int) -> int:
        if self._regular is None:
            return self._in_weeks(tick)
        later = self._in_weeks(max(tick, self._regular)) - self._in_weeks(self._regular)
        return self._dated.before(min(tick, self._regular)) + later

    def _in_weeks(self, tick: int) -> int:
        if not self._week:
            return tick
        weeks, rest = divmod(tick, self._week)
        return weeks * self._shifts.total + self._shifts.before(rest)


class _Covered:
    """The length that some spans cover, however they overlap."""

    def __init__(self, spans: Iterable[Span]) -> None:
        self._starts: list[int] = []
        self._ends: list[int] = []
        for start, end in sorted(spans):
            if not self._ends or end > self._ends[-1]:
                self._starts.append(max([start, *self._ends[-1:]]))
                self._ends.append(end)
        self._sums = [0, *accumulate(b - a for a, b in self.spans())]
        self.total = self._sums[-1]

    def spans(self) -> Iterator[Span]:
        return zip(self._starts, self._ends, strict=True)

    def within(self, start: int, end: int) -> list[Span]:
        places = range(bisect_right(self._ends, start), bisect_left(self._starts, end))
        return [
            (max(start, self._starts[i]), min(end, self._ends[i])) for i in places if start < end
        ]

    def before(self, tick: int) -> int:
        begun = bisect_right(self._starts, tick)
        return self._sums[begun] - max(0, self._ends[begun - 1] - tick) if begun else 0


def _shifts_of(instance: Instance, machine: Name, is_resource: bool) -> list[Shift]:
    own = [s for s in instance.shifts if machine in (*(s.machines or ()), *s.resources)]
    return own or [s for s in instance.shifts if s.machines is None and not is_resource]


def _days_of(
    instance: Instance, shifts: list[Shift], extra: list[Span]
) -> tuple[int | None, _Covered]:
    """Return from when all weeks are alike, or None if they always are, and the time until then."""
    days = [day for shift in shifts for day in (shift.valid_from, shift.valid_to) if day]
    if not (shifts and instance.start and (days or extra)):
        return None, _Covered(())
    start, rate = instance.start, tick_rate(instance)

    def ticks(day: int, seconds: int) -> int:
        since = day * DAY_SECONDS + seconds - seconds_of(start.time())
        return int(instance._from_seconds(since) * rate)

    length = ticks(1, 0) - ticks(0, 0)
    reaches = [(day - start.date()).days for day in days if day.year <= start.year + _YEARS]
    count = 3 + max([0, *reaches, *(min(end // length, 366 * _YEARS) for _, end in extra)])
    spans = [
        (ticks(n, seconds_of(s.opens)), ticks(n, seconds_of(s.opens) + s.seconds))
        for n in range(-60, count)
        for day in [start.date() + timedelta(n)]
        for s in shifts
        if day.weekday() in s.days and (s.valid_from or day) <= day <= (s.valid_to or day)
    ]
    return ticks(count, 0), _Covered([*spans, *extra])


def _week_of(instance: Instance, machine: Name, is_resource: bool) -> tuple[int, _Covered]:
    """Return the length of a week, or 0 without shifts, and the shifts of the week from time 0."""
    if not (shifts := _shifts_of(instance, machine, is_resource)) or instance.start is None:
        return 0, _Covered(())
    far = instance.start.year + _YEARS
    shifts = [
        s for s in shifts if (s.valid_from or date.min).year <= far < (s.valid_to or date.max).year
    ]
    origin = instance.start.weekday() * DAY_SECONDS + seconds_of(instance.start.time())
    spans = []
    for shift in shifts:
        opens, closes = seconds_of(shift.opens), seconds_of(shift.closes)
        for day in shift.days:
            start = (day * DAY_SECONDS + opens - origin) % WEEK_SECONDS
            end = start + closes - opens + DAY_SECONDS * (closes <= opens)
            spans += [(start, min(end, WEEK_SECONDS)), (0, max(0, end - WEEK_SECONDS))]

    def ticks(seconds: int) -> int:
        return int(instance._from_seconds(seconds) * tick_rate(instance))

    return ticks(WEEK_SECONDS), _Covered((ticks(start), ticks(end)) for start, end in spans)
