"""What a row holds of each resource, and whether there are enough at every moment."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from typing import NamedTuple

from ..calendar import Span, merged
from ..instance import Instance
from ..parts import Operation
from ..resources.matching import in_order_of
from ..result import ScheduledOperation
from ..values import Name, Time, from_ticks
from .open_time import OpenTime, tick_counter, tick_rate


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

    def concerns(self, row: ScheduledOperation, step: Operation, machine: Name) -> bool:
        return bool(row.resources or step.modes or step.needs or self._machine_needs[machine])

    def of(self, row: ScheduledOperation, step: Operation, machine: Name) -> Held | None:
        """Return the first reading of a row that agrees with its times."""
        end = self._ticks(row.end)
        for crew in self._crews(row, step, machine):
            if (held := self._run(row, step, machine, crew, end)) and self._ticks(held.end) == end:
                return held
        return None

    def retimed(self, row: ScheduledOperation, step: Operation, machine: Name) -> Held | None:
        """Return how the work goes from the row's start, whatever its end says."""
        start = self._ticks(row.start)
        for crew in self._crews(row, step, machine):
            length = self._ticks(crew[0])
            # All who are there at its start meet again, so work that may pause does end.
            names = [machine, *(name for name, _ in crew[1])]
            goes_on = step.pausable and self._can_begin(start, names)
            while not (held := self._run(row, step, machine, crew, start + length)) and goes_on:
                length *= 2
            if held:
                return held
        return None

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
        if held := self.retimed(row, step, machine):
            return f"{span}, but with {listed} it takes {crew[0]} and ends at {at(held.end)}"
        return f"{span}, but it may not pause, and {machine} or one of {listed} stops in between"

    def overbooked(self, rows: Iterable[tuple[ScheduledOperation, Held]]) -> Iterator[str]:
        spans: dict[Name, list[tuple[Time, Time, ScheduledOperation]]] = defaultdict(list)
        for row, held in rows:
            for hold in held.holds if held.duration else ():
                spans[hold.resource].append((row.start, hold.until, row))
        at = self._instance._describe
        for resource in self._instance.resources:
            busy: list[tuple[Time, ScheduledOperation]] = []
            for start, until, row in sorted(spans[resource.name], key=lambda span: span[:2]):
                busy = [other for other in busy if self._ticks(other[0]) > self._ticks(start)]
                if len(busy) >= resource.count:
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
