"""Why an order ends when it does."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cache
from itertools import chain
from typing import Literal, NamedTuple, TypeAlias

from ...errors import InputError, did_you_mean
from ..instance import Instance
from ..result import Schedule
from ..timeline import Bar, resource_lanes, timeline
from ..values import Name, Time

Kind: TypeAlias = Literal["work", "setup", "wait", "machine", "resource", "part", "closed", "other"]


@dataclass(frozen=True)
class Share:
    """Time that an order spent in one way.

    `name` is the machine, the resource or the job of the part. `behind` has the orders that had the
    machine or the resource meanwhile, the longest first.
    """

    kind: Kind
    name: Name | None
    time: Time
    behind: tuple[Name, ...] = ()


@dataclass(frozen=True)
class Explanation:
    """The `parts` add up to the time from `release` to `end`. The longest comes first."""

    job: Name
    release: Time
    end: Time
    due: Time | None
    parts: tuple[Share, ...]


class Piece(NamedTuple):
    start: Time
    end: Time
    kind: Kind
    name: Name | None = None
    behind: Name | None = None


class Reasons:
    """It follows an order back from its end, through whichever of its own steps ended last."""

    def __init__(self, instance: Instance, rows: Schedule) -> None:
        self._instance = instance
        self.lanes = {lane.machine: lane for lane in timeline(instance, rows)}
        self.people = {p.resource.name: p for p in resource_lanes(instance, self.lanes.values())}
        self.bars: dict[str, list[Bar]] = {}
        self._taken = cache(lambda machine: self.lanes[machine].taken())
        self._leaves: dict[Bar, Time] = {}
        for bar in chain(*(lane.bars for lane in self.lanes.values())):
            self.bars.setdefault(str(bar.row.job), []).append(bar)
            for other in (other for other in bar.after if other.step[1].blocking):
                self._leaves[other] = max(self._leaves.get(other, other.row.end), bar.row.start)

    def explain(self, name: Name) -> Explanation:
        if not (bars := self.bars.get(str(name))):
            raise InputError(f"the plan has no job '{name}'; {did_you_mean(name, self.bars)}")
        job, last = bars[0].step[0], max(bars, key=lambda bar: bar.row.end)
        times: dict[tuple[Kind, Name | None], dict[Name | None, Time]] = {}
        for piece in self.pieces(last):
            own = times.setdefault((piece.kind, piece.name), {})
            own[piece.behind] = own.get(piece.behind, 0) + piece.end - piece.start
        parts = (
            Share(
                *key,
                sum(own.values()),
                tuple(j for j in sorted(own, key=lambda j: -own[j]) if j is not None),
            )
            for key, own in times.items()
        )
        release = min(job.release, last.row.end)
        return Explanation(
            job.name, release, last.row.end, job.due, tuple(sorted(parts, key=lambda p: -p.time))
        )

    def pieces(self, last: Bar) -> Iterator[Piece]:
        """Yield pieces that cover the time from the job's release to this operation's end."""
        bar: Bar | None = last
        release, until = last.step[0].release, last.row.end
        while bar:
            own = (other for other in bar.after if other.job == bar.job)
            before = max(own, key=lambda other: other.row.end, default=None)
            since = min(until, max(release, before.row.end) if before else release)
            start = min(max(since, bar.row.start), until)
            yield from _covering(start, until, self._while_running(bar), "work")
            yield from _covering(since, start, self._while_waiting(bar, since), "other")
            bar, until = before, since

    def in_the_way(self, job: Name | None, operation: Name | None) -> str:
        """Say what keeps an operation from starting earlier."""
        bar = next(bar for bar in self.bars[str(job)] if bar.row.operation == operation)
        pinned, at = (bar.step[1].pin and bar.step[1].pin.start) or 0, self._instance._describe
        if bar.step[0].release > pinned:
            return f"its job is released at {at(bar.step[0].release)}"
        for other in sorted(bar.after, key=lambda other: -other.row.end)[:1]:
            if other.row.end > pinned:
                return (
                    f"it follows job {other.row.job}, operation {other.row.operation}, which "
                    f"ends at {at(other.row.end)}"
                )
        words = {
            "machine": "{0} is taken by job {1}",
            "resource": "{0} is taken by job {1}",
            "closed": "{0} is closed or away",
            "setup": "the setup of {0} is not done",
            "part": "it waits for job {0}",
            "wait": "a wait or a trip before it is not over",
            "other": "its machine is not open for long enough, or is still being set up",
        }
        found = _covering(pinned, bar.row.start, self._while_waiting(bar, pinned), "other")
        return ", and ".join(dict.fromkeys(words[p.kind].format(p.name, p.behind) for p in found))

    def _closed(self, name: Name, start: Time, end: Time) -> Iterator[Piece]:
        calendar = (self.lanes.get(name) or self.people[name]).calendar
        spans = calendar.closed(start, end) if calendar and start < end else ()
        return (Piece(a, b, "closed", name) for a, b in spans)

    def _while_running(self, bar: Bar) -> Iterator[Piece]:
        yield from self._closed(bar.machine, bar.row.start, bar.row.end)
        for hold in bar.held.holds if bar.held else ():
            yield from self._closed(hold.resource, bar.row.start, hold.until)

    def _while_waiting(self, bar: Bar, since: Time) -> Iterator[Piece]:
        """Yield what holds it up, the most telling first. The pieces may overlap."""
        lane, start = self.lanes[bar.machine], bar.row.start
        for other in sorted(bar.after, key=lambda other: -other.row.end):
            if other.job != bar.job:
                yield Piece(since, other.row.end, "part", other.row.job)
        for other in bar.after:
            trip = self._instance.transport.get((other.machine, bar.machine), 0)
            yield Piece(other.row.end, other.row.end + max(trip, other.step[1].wait), "wait")
        yield Piece(since, lane.available, "closed", bar.machine)
        yield from self._closed(bar.machine, since, start)
        for other, (begins, end) in zip(lane.bars, self._taken(bar.machine), strict=True):
            leaves = self._leaves.get(other, end)
            if leaves >= since and other.row.start <= start:
                if other is bar:
                    yield Piece(begins, start, "setup", bar.machine)
                else:
                    yield Piece(begins, leaves, "machine", bar.machine, other.row.job)
        for name in dict.fromkeys(hold.resource for hold in bar.held.holds) if bar.held else ():
            yield from self._closed(name, since, start)
            for other, hold in chain(*self.people[name].tracks):
                if other is not bar and other.row.start < start and hold.until > since:
                    yield Piece(other.row.start, hold.until, "resource", name, other.row.job)


def _covering(start: Time, end: Time, pieces: Iterable[Piece], kind: Kind) -> list[Piece]:
    """Cut the pieces to cover a span once. An earlier one wins, and the rest is `kind`."""
    found, left = [], [(start, end)] * (start < end)
    for piece in pieces if left else ():
        cuts = [(max(a, piece.start), min(b, piece.end)) for a, b in left]
        found += [piece._replace(start=a, end=b) for a, b in cuts if a < b]
        if piece.start < piece.end:
            ends = [s for a, b in left for s in ((a, min(b, piece.start)), (max(a, piece.end), b))]
            left = [(a, b) for a, b in ends if a < b]
    return sorted([*found, *(Piece(a, b, kind) for a, b in left)], key=lambda p: p.start)
