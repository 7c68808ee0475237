"""Counts the time for which a machine or a resource is open."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterable, Iterator
from functools import cache
from itertools import accumulate
from math import lcm

from ...errors import InputError
from ..calendar import DAY_SECONDS, WEEK_SECONDS, Span, merged, seconds_of
from ..instance import Instance
from ..values import Name, Time

_MAX_WEEKS = 50_000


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
        stops = [
            (ticks(stop.start), ticks(stop.end))
            for stop in instance.downtime
            if machine in (*(stop.machines or ()), *stop.resources)
            or (stop.machines is None and not is_resource)
        ]
        self._down = _Covered(stops)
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
        spans = list(self._down.spans())
        for week in range(start - start % self._week, end, self._week) if self._week else ():
            edges = [0, *(edge for span in self._shifts.spans() for edge in span), self._week]
            spans += ((week + a, week + b) for a, b in zip(edges[::2], edges[1::2], strict=True))
        clipped = ((max(a, start), min(b, end)) for a, b in spans)
        return merged((a, b) for a, b in clipped if a < b)

    def _on_shift(self, tick: int) -> int:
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

    def before(self, tick: int) -> int:
        begun = bisect_right(self._starts, tick)
        return self._sums[begun] - max(0, self._ends[begun - 1] - tick) if begun else 0


def _week_of(instance: Instance, machine: Name, is_resource: bool) -> tuple[int, _Covered]:
    """Return the length of a week, or 0 without shifts, and the shifts of the week from time 0."""
    own = [s for s in instance.shifts if machine in (*(s.machines or ()), *s.resources)]
    shifts = own or [s for s in instance.shifts if s.machines is None and not is_resource]
    if not shifts or instance.start is None:
        return 0, _Covered(())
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
