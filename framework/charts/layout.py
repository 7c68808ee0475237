"""What a chart shows, in the form that both the page and the pictures draw."""

from bisect import bisect_right
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime
from typing import NamedTuple, TypeAlias

from ..model.calendar import owners, shifts_of
from ..model.clock import UNIT_SECONDS
from ..model.instance import Instance
from ..model.limits import Violation
from ..model.result import Schedule, by_operation
from ..model.timeline import Bar, Calendar, Lane, resource_lanes, timeline
from ..model.values import Name, Time
from .colours import job_colour

Spans: TypeAlias = list[tuple[Time, Time]]

# A due date further out than this share of the plan is only pointed at.
_DUE_REACH = 0.25


class Marks(NamedTuple):
    """What a plan's file says beside its rows."""

    violations: Sequence[Violation] = ()
    now: Time | None = None
    objectives: Sequence[str] = ()


@dataclass(slots=True)
class Block:
    """An operation. It names its job, its machine and what it follows by their places."""

    start: Time
    end: Time
    job: int
    machine: int
    name: str
    critical: bool
    setup: Time
    setup_spans: Spans
    pauses: Spans
    track: int = 0
    """Its line within the job's row, since branches may run at the same time."""
    after: list[int] = field(default_factory=list)
    leaves: Time | None = None
    """Until when it blocks its machine, if that is after its end."""
    broken: str = ""
    pinned: bool = False


@dataclass(slots=True)
class Turn:
    """A resource's part in an operation, which may end before the operation does."""

    block: int
    row: int
    end: Time


@dataclass(slots=True)
class MachineRow:
    """A machine, or one unit of a resource."""

    name: str
    available: Time
    utilisation: float
    calendar: int


@dataclass(slots=True)
class JobRow:
    name: str
    colour: str
    release: Time
    due: Time | None
    weight: Time
    deadline: Time | None
    end: Time | None = None
    tracks: int = 1


@dataclass
class Chart:
    makespan: Time
    first: float
    last: float
    """The time axis runs from `first` to here, which leaves room for due dates."""
    start: datetime | None
    unit: str | None
    unit_seconds: int | None
    machines: list[MachineRow]
    jobs: list[JobRow]
    blocks: list[Block]
    links: list[tuple[int, int]]
    """What feeds what: the pairs of blocks at which a job is no simple chain."""
    calendars: list[Spans]
    """The closed time of each different calendar."""
    all_closed: Spans
    resources: list[MachineRow]
    turns: list[Turn]
    violations: Sequence[str]
    now: Time | None
    path: str
    """What the outlined operations lead to."""

    def by_resource(self) -> "Chart":
        """Return the chart in which the resources stand for the machines."""
        blocks = [
            replace(
                own,
                machine=turn.row,
                end=turn.end,
                setup=0,
                setup_spans=[],
                pauses=pauses,
                leaves=None,
            )
            for turn in self.turns
            for own in [self.blocks[turn.block]]
            for pauses in [_within(own.pauses, own.start, turn.end)]
        ]
        return replace(self, machines=self.resources, blocks=blocks, links=[], all_closed=[])


def lay_out(instance: Instance, schedule: Schedule, marks: Marks | None = None) -> Chart:
    marks = marks or Marks()
    latest = _latest_job(instance, schedule) if any("tard" in o for o in marks.objectives) else None
    lanes, violations = timeline(instance, schedule, latest), marks.violations
    makespan = max((row.end for row in schedule), default=0)
    first = min([0, *(row.start for row in schedule)])
    dues = (job.due for job in instance.jobs if job.due is not None)
    last = max([makespan, *(d for d in dues if d <= float(makespan) * (1 + _DUE_REACH))]) or 1
    if instance.start:
        _ = instance.date_of(first), instance.date_of(last)  # an edited time may be no date
    calendars: dict[object, tuple[int, Spans]] = {}
    blocks: dict[Bar, Block] = {}
    machines = []

    def closed_time(key: object, calendar: Calendar | None) -> tuple[int, Spans]:
        if key not in calendars:
            closed = calendar.closed(first, last + last // 10 + 1) if calendar else []
            calendars[key] = len(calendars), closed
        return calendars[key]

    for place, lane in enumerate(lanes):
        stops = (
            s
            for rows in (instance.downtime, instance.overtime)
            for s in rows
            if lane.machine in owners(s, [lane.machine])
        )
        number, closed = closed_time(
            (shifts_of(lane.machine, instance.shifts), *stops), lane.calendar
        )
        share = lane.utilisation(makespan, since=first)
        machines.append(MachineRow(str(lane.machine), lane.available, share, number))
        blocks |= {bar: _block(bar, place, lane, closed) for bar in lane.bars}
    broken = by_operation((v for v in violations if v.job is not None), schedule)
    places = {bar: place for place, bar in enumerate(blocks)}
    for bar, block in blocks.items():
        block.after = [places[other] for other in bar.after]
        block.pinned = bool(bar.step[1].pin)
        block.broken = broken.get(bar.row, "")
        for other in (other for other in bar.after if other.step[1].blocking):
            if block.start > (blocks[other].leaves or other.row.end):
                blocks[other].leaves = block.start
    resources, turns = list[MachineRow](), list[Turn]()
    for people in resource_lanes(instance, lanes):
        name, there = people.resource.name, people.calendar.open_time(first, makespan)
        number = closed_time(name, people.calendar)[0]
        for unit, track in enumerate(people.tracks or [[]], 1):
            turns += [Turn(places[bar], len(resources), hold.until) for bar, hold in track]
            share = float(sum(hold.work for _, hold in track)) / float(there or 1)
            label = f"{name} #{unit}" if people.resource.count > 1 else str(name)
            resources.append(MachineRow(label, 0, share, number))
    listed, spans = list(blocks.values()), [closed for _, closed in calendars.values()]
    in_use = {row.calendar for row, lane in zip(machines, lanes, strict=True) if lane.bars}
    return Chart(
        makespan=makespan,
        first=float(first),
        last=float(last),
        start=instance.start,
        unit=instance.unit,
        unit_seconds=UNIT_SECONDS.get(instance.unit or ""),
        machines=machines,
        jobs=_job_rows(instance, listed),
        blocks=listed,
        links=_links(listed) if "assembly" in instance.features else [],
        calendars=spans,
        all_closed=_common([spans[number] for number in in_use]),
        resources=resources,
        turns=turns,
        violations=violations,
        now=marks.now or None,
        path="critical path" if latest is None else f"path of late job {latest}",
    )


def _latest_job(instance: Instance, schedule: Schedule) -> Name | None:
    """Return the job whose lateness weighs most, if any is late."""
    ends = {str(row.job): row.end for row in sorted(schedule, key=lambda row: row.end)}
    dated = (job for job in instance.jobs if job.due is not None and str(job.name) in ends)
    late = {job.name: job.weight * (ends[str(job.name)] - (job.due or 0)) for job in dated}
    return max((job for job in late if late[job] > 0), key=late.__getitem__, default=None)


def outside(start: Time, end: Time, closed: Spans) -> Spans:
    """Return what is left of a span without the closed spans that lie in it."""
    edges = [start, *(edge for span in closed for edge in span), end]
    pieces = list(zip(edges[::2], edges[1::2], strict=True))
    return [(a, b) for a, b in pieces if a < b] if closed else pieces


def _block(bar: Bar, machine: int, lane: Lane, closed: Spans) -> Block:
    start, end, setups = bar.row.start, bar.row.end, []
    if bar.setup:
        begin = lane.calendar.setup_start(bar) if lane.calendar else start - bar.setup
        setups = outside(begin, start, _within(closed, begin, start))
    pauses = bar.held.pauses if bar.held else _within(closed, start, end) if closed else []
    name = str(bar.row.operation)
    return Block(start, end, bar.job, machine, name, bar.critical, bar.setup, setups, pauses)


def _within(spans: Spans, start: Time, end: Time) -> Spans:
    first = bisect_right(spans, start, key=lambda span: span[1])
    last = bisect_right(spans, end, key=lambda span: span[0])
    clipped = ((max(a, start), min(b, end)) for a, b in spans[first:last])
    return [(a, b) for a, b in clipped if a < b]


def _common(calendars: list[Spans]) -> Spans:
    common = calendars[0] if calendars else []
    for other in calendars[1:]:
        common = [part for span in common for part in _within(other, *span)]
    return common


def _job_rows(instance: Instance, blocks: list[Block]) -> list[JobRow]:
    """Also put each block on a track: that of what it follows, if it is free."""
    rows = [
        JobRow(str(job.name), job_colour(number), job.release, job.due, job.weight, job.deadline)
        for number, job in enumerate(instance.jobs)
    ]
    track_ends: list[list[Time]] = [[] for _ in rows]
    for block in sorted(blocks, key=lambda block: (block.start, block.end)):
        ends, row = track_ends[block.job], rows[block.job]
        own = sorted(blocks[u].track for u in block.after if blocks[u].job == block.job)
        tracks = (t for t in [*own, *range(len(ends))] if t < len(ends))
        block.track = next((t for t in tracks if ends[t] <= block.start), len(ends))
        ends[block.track : block.track + 1] = [block.end]
        row.end, row.tracks = max(ends), len(ends)
    return rows


def _links(blocks: list[Block]) -> list[tuple[int, int]]:
    followers = Counter(u for block in blocks for u in block.after)
    return [
        (u, v)
        for v, block in enumerate(blocks)
        for u in block.after
        if len(block.after) > 1 or followers[u] > 1 or blocks[u].job != block.job
    ]
