"""What a row holds of each resource, and whether there are enough at every moment."""

from collections import defaultdict
from collections.abc import Container, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cache
from typing import NamedTuple

from ..calendar import Span, merged
from ..clock import UNIT_SECONDS
from ..instance import Instance
from ..parts import Operation
from ..resources.matching import in_order_of
from ..result import ScheduledOperation
from ..values import MAX_DECIMALS, MAX_TICKS, Name, Time, from_ticks
from .open_time import OpenTime, tick_counter, tick_rate

# Work that pauses for longer than this never goes on.
_YEARS = 10
# Times that were rounded to their last place differ by up to this much of it.
_ROUNDINGS = 10


class Hold(NamedTuple):
    resource: Name
    work: Time
    until: Time


class Held(NamedTuple):
    """How a row's work goes, from its start."""

    duration: Time
    end: Time
    holds: list[Hold]
    pauses: list[tuple[Time, Time]]


# A mode's duration, and each of its resources with the work that it stays for.
_Crew = tuple[Time, list[tuple[Name, Time]]]


class Holds:
    def __init__(self, instance: Instance) -> None:
        self._instance = instance
        self._ticks, self._rate = tick_counter(instance), tick_rate(instance)
        self._names = {str(resource.name): resource.name for resource in instance.resources}
        self._machine_needs = {machine.name: machine.needs for machine in instance.machines}
        self._calendar = cache(lambda name: OpenTime(instance, name, self._ticks))
        self._ever_closes = bool(instance.shifts or instance.downtime)
        years = _YEARS * 365 * UNIT_SECONDS["days"] // UNIT_SECONDS[instance.unit or "seconds"]
        self._patience = self._rate * (years if instance.start else MAX_TICKS)

    def concerns(self, row: ScheduledOperation, step: Operation, machine: Name) -> bool:
        return bool(row.resources or step.modes or step.needs or self._machine_needs[machine])

    def of(self, row: ScheduledOperation, step: Operation, machine: Name) -> Held | None:
        """Return the first reading of a row that agrees with its times."""
        end = self._ticks(row.end)
        for crew in self._crews(row, step, machine):
            if (held := self._run(row, step, machine, crew, end)) and self._ticks(held.end) == end:
                return held
        return None

    def as_fact(self, row: ScheduledOperation, step: Operation) -> Held:
        """Return how a row of the past went, whether or not the rules allow it."""
        if row.machine in step.durations and (held := self.of(row, step, row.machine)):
            return held
        duration, crew = self._stated(row, step)
        reached = self._reach([(row.machine, duration), *crew], row.start, 0) or {}
        ends = {work: min(time, row.end) for work, time in reached.items() if work < duration}
        holds = [Hold(name, work, ends.get(work, row.end)) for name, work in crew]
        return Held(duration, row.end, holds, [])

    def go_on(
        self, row: ScheduledOperation, step: Operation, since: Time, left: Time | None = None
    ) -> Time | None:
        """Return when a row's work, or what is left of it, ends from this time on, if ever."""
        duration, crew = self._stated(row, step)
        done = 0 if left is None else self._ticks(duration) - self._ticks(left)
        reached = self._reach([(row.machine, duration), *crew], since, done)
        return None if reached is None else reached.get(duration, since)

    def first_stop(self, row: ScheduledOperation, step: Operation) -> Time | None:
        """Return when downtime first hits a row's machine, or somebody whom it still needs."""
        start, end = self._ticks(row.start), self._ticks(row.end)
        if all(
            self._calendar(n).first_stop(start, end) is None
            for n in (row.machine, *self._crew_of(row))
        ):
            return None
        needed = [
            (row.machine, row.end),
            *((h.resource, h.until) for h in self.as_fact(row, step).holds),
        ]
        stops = (
            self._calendar(name).first_stop(start, self._ticks(until)) for name, until in needed
        )
        return min((self._time(stop) for stop in stops if stop is not None), default=None)

    def has_dated_hours(self, row: ScheduledOperation) -> bool:
        span = self._ticks(row.start), self._ticks(row.end)
        return any(self._calendar(n).is_dated(*span) for n in (row.machine, *self._crew_of(row)))

    def is_rounding(self, a: Time, b: Time) -> bool:
        return bool(abs(a - b) * 10**MAX_DECIMALS <= _ROUNDINGS)

    def is_there(self, name: Name, time: Time) -> bool:
        return self._can_begin(self._ticks(time), [name])

    def _crew_of(self, row: ScheduledOperation) -> list[Name]:
        return [self._names[str(name)] for name in row.resources if str(name) in self._names]

    def _stated(self, row: ScheduledOperation, step: Operation) -> _Crew:
        """Work that was done outside its routing is taken to be as long as its longest."""
        if row.machine in step.durations and (
            crew := next(self._crews(row, step, row.machine), None)
        ):
            return crew
        duration = step.durations.get(row.machine, max(step.durations.values()))
        return duration, [(name, duration) for name in self._crew_of(row)]

    def _reach(
        self, everyone: list[tuple[Name, Time]], since: Time, done: int
    ) -> dict[Time, Time] | None:
        """Return when each amount of work that is still to do is reached, or None for never."""
        time, reached = self._ticks(since), {}
        if done < 0:  # more is left than it should take, so its beginning is over
            everyone = [pair for pair in everyone if pair[1] == everyone[0][1]]
        for goal in sorted({work for _, work in everyone if self._ticks(work) > done}):
            staying = [name for name, work in everyone if work >= goal and self._ever_closes]
            left = step = self._ticks(goal) - done
            while left:
                if time > self._ticks(since) + self._patience:
                    return None
                until, step = time + step, 2 * step
                closed = merged(
                    s for name in staying for s in self._calendar(name).closed(time, until)
                )
                for closes, opens in [*closed, (until, until)]:
                    worked = min(left, closes - time)
                    left, time = left - worked, opens if left > worked else time + worked
                    if not left:
                        break
            reached[goal], done = self._time(time), self._ticks(goal)
        return reached

    def problem(self, row: ScheduledOperation, step: Operation, machine: Name) -> str:
        """Say why no reading agrees."""
        listed, at = ", ".join(map(str, row.resources)) or "no resources", self._instance._describe
        if unknown := [name for name in row.resources if str(name) not in self._names]:
            return f"names the unknown resource {unknown[0]}"
        if not (crew := next(self._crews(row, step, machine), None)):
            modes = [
                " + ".join(map(str, named)) or "nobody" for named in step.modes.get(machine, ())
            ]
            wanted = [" or ".join(modes[:8]) + " or ..." * (len(modes) > 8)] * bool(modes)
            wanted += [" or ".join(map(str, names)) for names, _ in self._needs(step, machine)]
            return f"has {listed}, but on {machine} it needs {', and '.join(wanted) or 'none'}"
        span, start = f"runs from {at(row.start)} to {at(row.end)}", self._ticks(row.start)
        for name in [machine, *(name for name, _ in crew[1])] if crew[0] else ():
            if not self._can_begin(start, [name]):
                state = "closed" if name == machine else "away"
                return f"{span}, but {name} is {state} when it starts"
        end = self.go_on(replace(row, machine=machine), step, row.start)
        if end is not None and (step.pausable or self._ticks(end) == start + self._ticks(crew[0])):
            return f"{span}, but with {listed} it takes {crew[0]} and ends at {at(end)}"
        return f"{span}, but it may not pause, and {machine} or one of {listed} stops in between"

    def overbooked(
        self, rows: Iterable[tuple[ScheduledOperation, Held]], past: Container[ScheduledOperation]
    ) -> Iterator[str]:
        spans: dict[Name, list[tuple[Time, Time, ScheduledOperation]]] = defaultdict(list)
        for row, held in rows:
            for hold in held.holds if held.duration else ():
                spans[hold.resource].append((row.start, hold.until, row))
        at = self._instance._describe
        for resource in self._instance.resources:
            busy: list[tuple[Time, ScheduledOperation]] = []
            for start, until, row in sorted(
                spans[resource.name], key=lambda s: (s[2] not in past, *s[:2])
            ):
                busy = [other for other in busy if self._ticks(other[0]) > self._ticks(start)]
                if len(busy) >= resource.count and row not in past:
                    free, other = min(busy, key=lambda pair: pair[0])
                    who = "who is" if resource.count == 1 else f"all {resource.count} of which are"
                    yield (
                        f"job {row.job}, operation {row.operation} starts at {at(start)} with "
                        f"{resource.name}, {who} taken: job {other.job}, operation "
                        f"{other.operation} lets go at {at(free)}"
                    )
                busy.append((until, row))

    def _needs(self, step: Operation, machine: Name) -> list[tuple[Sequence[Name], Time | None]]:
        needs = (*step.needs, *self._machine_needs[machine])
        return [(n.resources, n.length) for n in needs if n.machine in (None, machine)]

    def _crews(self, row: ScheduledOperation, step: Operation, machine: Name) -> Iterator[_Crew]:
        names = [self._names.get(str(name), "") for name in row.resources]
        modes = step.modes.get(machine) or {(): step.durations[machine]}
        further, listed = self._needs(step, machine), set(names)
        # The mode that the row lists first is the likeliest.
        leading = tuple(names[: max(0, len(names) - len(further))])
        for named in sorted(filter(listed.issuperset, modes), key=lambda named: named != leading):
            needs, duration = [*(((name,), None) for name in named), *further], modes[named]
            works = [min(length or duration, duration) for _, length in needs]
            for order in in_order_of([choices for choices, _ in needs], names):
                yield duration, list(zip(order, works, strict=True))

    def _can_begin(self, start: int, names: Iterable[Name]) -> bool:
        return not self._ever_closes or all(
            self._calendar(name).between(start, start + 1) for name in names
        )

    def _run(
        self, row: ScheduledOperation, step: Operation, machine: Name, crew: _Crew, latest: int
    ) -> Held | None:
        """Work goes on while all that it still needs are open. It must be done by `latest`."""
        duration, everyone = crew[0], [(machine, crew[0]), *crew[1]]
        time, done, reached, pauses = self._ticks(row.start), 0, {}, list[Span]()
        if duration and not self._can_begin(time, (name for name, _ in everyone)):
            return None
        for goal in sorted({work for _, work in everyone}):
            left = self._ticks(goal) - done
            staying = [name for name, work in everyone if work >= goal and self._ever_closes]
            if all(self._calendar(name).between(time, time + left) == left for name in staying):
                staying = []
            for closes, opens in merged(
                span for name in staying for span in self._calendar(name).closed(time, latest)
            ):
                if closes - time >= left:
                    break
                left, time = left - (closes - time), opens
                pauses.append((closes, opens))
            time, done = time + left, self._ticks(goal)
            reached[goal] = self._time(time)
            if time > latest or (pauses and not step.pausable):
                return None
        holds = [Hold(name, work, reached[work]) for name, work in crew[1]]
        spans = [(self._time(closes), self._time(opens)) for closes, opens in pauses]
        return Held(duration, reached[duration], holds, spans)

    def _time(self, ticks: int) -> Time:
        return from_ticks(ticks, self._rate)
