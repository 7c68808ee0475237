"""A schedule as people look at it: by machine or resource, with setups and a critical path."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from itertools import accumulate, pairwise

from ..errors import InputError
from .checker.holds import Held, Hold, Holds
from .checker.open_time import OpenTime, tick_counter, tick_rate
from .instance import Instance
from .parts import Job, Operation
from .resources import Resource
from .result import ScheduledOperation
from .values import Name, Time, from_ticks


@dataclass(slots=True, eq=False)
class Bar:
    row: ScheduledOperation
    job: int
    """The job's place in the instance."""
    step: tuple[Job, Operation]
    machine: Name
    setup: Time = 0
    critical: bool = False
    after: list["Bar"] = field(default_factory=list, repr=False)
    """What it directly follows, in its own job or in another."""
    held: Held | None = None
    """How its work goes, if it has resources."""


class Calendar:
    """When a machine or a resource is open, in the user's units."""

    def __init__(self, instance: Instance, machine: Name) -> None:
        self._ticks, self._rate = tick_counter(instance), tick_rate(instance)
        self._open = OpenTime(instance, machine, self._ticks)

    def open_time(self, start: Time, end: Time) -> Time:
        return self._time(self._open.between(self._ticks(start), self._ticks(end)))

    def closed(self, start: Time, end: Time) -> list[tuple[Time, Time]]:
        spans = self._open.closed(self._ticks(start), self._ticks(end))
        return [(self._time(a), self._time(b)) for a, b in spans]

    def setup_start(self, bar: Bar) -> Time:
        """Return the latest time at which the setup before an operation can begin."""
        ticks = self._ticks
        return self._time(self._open.reaching_back(ticks(bar.row.start), ticks(bar.setup)))

    def holds_up(self, bar: Bar, since: Time, lag: Time, setup: Time) -> bool:
        """Say whether an operation starts as soon as it can after a lag or a setup."""
        ticks, step = self._ticks, bar.step[1]
        ready, start = ticks(since) + ticks(lag), ticks(bar.row.start)
        work = ticks(step.durations.get(bar.machine, 0))
        if setup:
            if self._open.between(ready, start) <= ticks(setup):
                return True
            ready = self._open.reaching_back(start, self._open.between(ready, start) - ticks(setup))
        if ready >= start or (work and not self._open.between(ready, start)):
            return True
        if step.pausable or not work:
            return False
        # It was held up if no stretch in between is long enough.
        edges = [ready, *(edge for span in self._open.closed(ready, start) for edge in span)]
        is_short = (b - a < work for a, b in zip(edges[::2], edges[1::2], strict=False))
        return edges[-1] == start and all(is_short)

    def _time(self, ticks: int) -> Time:
        return from_ticks(ticks, self._rate)


@dataclass
class Lane:
    machine: Name
    available: Time
    calendar: Calendar | None
    bars: list[Bar] = field(default_factory=list)

    def open_time(self, start: Time, end: Time) -> Time:
        return self.calendar.open_time(start, end) if self.calendar else end - start

    def taken(self) -> list[tuple[Time, Time]]:
        """Return when each operation has the machine, with its setup."""
        calendar = self.calendar
        return [
            (
                calendar.setup_start(bar) if calendar and bar.setup else bar.row.start - bar.setup,
                bar.row.end,
            )
            for bar in self.bars
        ]

    def utilisation(self, makespan: Time, since: Time = 0) -> float:
        """Return the share of its open time, up to the makespan, that it spends on operations."""
        busy = sum(
            bar.held.duration if bar.held else self.open_time(bar.row.start, bar.row.end)
            for bar in self.bars
        )
        return float(busy) / float(self.open_time(since, makespan) or 1)


@dataclass
class ResourceLane:
    """Each track is one unit, with its work in order of time."""

    resource: Resource
    calendar: Calendar
    tracks: list[list[tuple[Bar, Hold]]] = field(default_factory=list)

    @property
    def work(self) -> Time:
        return sum(hold.work for track in self.tracks for _, hold in track)

    def load(self, makespan: Time, since: Time = 0) -> float:
        """Return the share of its units' time, up to the makespan, in which they work."""
        there = self.calendar.open_time(since, makespan) * self.resource.count
        return float(self.work) / float(there or 1)


def resource_lanes(instance: Instance, lanes: Iterable[Lane]) -> list[ResourceLane]:
    found = {r.name: ResourceLane(r, Calendar(instance, r.name)) for r in instance.resources}
    bars = (bar for lane in lanes for bar in lane.bars)
    for bar in sorted(bars, key=lambda bar: (bar.row.start, bar.row.end)):
        for hold in bar.held.holds if bar.held and bar.held.duration else ():
            tracks = (lane := found[hold.resource]).tracks
            track = min(tracks, key=lambda track: track[-1][1].until, default=None)
            if track is None or (
                track[-1][1].until > bar.row.start and len(tracks) < lane.resource.count
            ):
                tracks.append(track := [])
            track.append((bar, hold))
    return list(found.values())


def timeline(
    instance: Instance, schedule: Iterable[ScheduledOperation], job: Name | None = None
) -> list[Lane]:
    """The critical path leads to the end of this job, or else to that of the schedule."""
    # With a unit, a calendar that never closes still counts thirds exactly.
    is_timed = instance.unit or instance.downtime
    lanes = {
        str(m.name): Lane(m.name, m.available, Calendar(instance, m.name) if is_timed else None)
        for m in instance.machines
    }
    firsts = list(accumulate((len(job.operations) for job in instance.jobs), initial=0))
    known = {
        (str(own.name), str(step.name)): (firsts[number] + place, number, (own, step))
        for number, own in enumerate(instance.jobs)
        for place, step in enumerate(own.operations)
    }
    bars: dict[int, Bar] = {}
    machine_pred: dict[Bar, Bar] = {}
    holds = Holds(instance) if instance.resources else None
    for row in sorted(schedule, key=lambda row: (row.start, row.end)):
        found, lane = known.get((str(row.job), str(row.operation))), lanes.get(str(row.machine))
        if found is None or lane is None:
            raise InputError(
                f"the instance has no job {row.job}, operation {row.operation} on {row.machine}"
            )
        bar = bars[found[0]] = Bar(row, found[1], found[2], lane.machine)
        step = bar.step[1]
        if holds and holds.concerns(row, step, lane.machine):
            bar.held = holds.as_fact(replace(row, machine=lane.machine), step)
        if lane.bars:
            machine_pred[bar] = lane.bars[-1]
            bar.setup = instance.setup_time(lane.machine, lane.bars[-1].step, bar.step)
        lane.bars.append(bar)
    for v, bar in bars.items():
        bar.after = [bars[u] for u in instance._before[v] if u in bars]
    let_go: dict[Bar, list[tuple[Time, Bar]]] = {}
    for people in resource_lanes(instance, lanes.values()) if holds else ():
        for track in people.tracks:
            for (other, hold), (bar, _) in pairwise(track):
                let_go.setdefault(bar, []).append((hold.until, other))

    # Back from the end, through whichever operation kept each one waiting.
    ends = (bar for bar in reversed(bars.values()) if job in (None, bar.step[0].name))
    last = max(ends, key=lambda bar: bar.row.end, default=None)
    while last is not None and not last.critical:
        last.critical = True
        calendar = lanes[str(last.machine)].calendar
        if last.held and last.held.holds:
            last = _latest_cause(instance, last, machine_pred.get(last), let_go.get(last, []))
        else:
            last = next(_causes(instance, calendar, last, machine_pred.get(last)), None)
    return list(lanes.values())


def _latest_cause(
    instance: Instance, bar: Bar, on_machine: Bar | None, let_go: list[tuple[Time, Bar]]
) -> Bar | None:
    """With resources, any of many calendars may lie between. So it is what lets it go last."""
    arcs = _arcs(instance, bar, on_machine)
    ends = [*let_go, *((other.row.end + lag + setup, other) for other, lag, setup in arcs)]
    time, cause = max(ends, key=lambda pair: pair[0], default=(0, None))
    return cause if time >= bar.step[0].release else None


def _arcs(instance: Instance, bar: Bar, on_machine: Bar | None) -> list[tuple[Bar, Time, Time]]:
    """Return what an operation follows, each with its lag and its setup."""
    arcs: list[tuple[Bar, Time, Time]] = [(on_machine, 0, bar.setup)] if on_machine else []
    for other in bar.after:
        transport = instance.transport.get((other.machine, bar.machine), 0)
        arcs.append((other, max(transport, other.step[1].wait), 0))
    return arcs


def _causes(
    instance: Instance, calendar: Calendar | None, bar: Bar, on_machine: Bar | None
) -> Iterator[Bar]:
    """Yield what the operation follows without any slack, the one that let it go last first."""
    arcs = _arcs(instance, bar, on_machine)
    for other, lag, setup in sorted(arcs, key=lambda arc: -(arc[0].row.end + arc[1] + arc[2])):
        end = other.row.end
        if (
            calendar.holds_up(bar, end, lag, setup)
            if calendar
            else end + lag + setup >= bar.row.start
        ):
            yield other
