"""Which machines and resources hold the orders up, week by week."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import timedelta
from itertools import chain, count

from ..instance import Instance
from ..result import Schedule
from ..values import Name, Time
from .explanation import Reasons


@dataclass(frozen=True)
class Bottleneck:
    """A machine or a resource in one week, or in the whole of a plan without dates.

    `load` is the share of its open time in which it is taken, and `waiting` the time that orders
    spend in its queue.
    """

    start: Time
    end: Time
    name: Name
    load: float
    waiting: Time


def bottlenecks(instance: Instance, rows: Schedule, now: Time = 0) -> list[Bottleneck]:
    """Return them from now on, by week, and within a week the fullest first."""
    reasons, found = Reasons(instance, rows), []
    lasts = (max(bars, key=lambda bar: bar.row.end) for bars in reasons.bars.values())
    queues: dict[Name | None, list[tuple[Time, Time]]] = {}
    for piece in chain(*map(reasons.pieces, lasts)):
        if piece.kind in ("machine", "resource"):
            queues.setdefault(piece.name, []).append((piece.start, piece.end))
    users = [(name, lane.calendar, 1, lane.taken()) for name, lane in reasons.lanes.items()]
    for name, lane in reasons.people.items():
        spans = [(bar.row.start, hold.until) for bar, hold in chain(*lane.tracks)]
        users.append((name, lane.calendar, lane.resource.count, spans))
    for start, end in _weeks(instance, now, max(row.end for row in rows)):
        week = []
        for name, calendar, units, spans in users:
            open_time = calendar.open_time if calendar else lambda a, b: b - a
            if busy := sum(open_time(a, b) for a, b in _within(spans, start, end)):
                waiting = sum(b - a for a, b in _within(queues.get(name, []), start, end))
                load = float(busy) / float(open_time(start, end) * units)
                week.append(Bottleneck(start, end, name, load, waiting))
        found += sorted(week, key=lambda each: (-each.load, -each.waiting))
    return found


def _within(spans: list[tuple[Time, Time]], start: Time, end: Time) -> list[tuple[Time, Time]]:
    return [(max(a, start), min(b, end)) for a, b in spans if a < end and b > start]


def _weeks(instance: Instance, start: Time, end: Time) -> Iterator[tuple[Time, Time]]:
    if not instance.start:
        yield start, end
        return
    today = instance.date_of(start).date()
    for week in count(1):
        monday = instance.time_of(today + timedelta(7 * week - today.weekday()))
        yield start, min(monday, end)
        if (start := monday) >= end:
            return
