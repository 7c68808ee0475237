"""The rules that a schedule must keep."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Set
from dataclasses import replace
from itertools import pairwise
from typing import Any

from ..instance import Instance
from ..limits import LIMITS
from ..parts import Job, Machine, Operation
from ..progress.traces import Key
from ..result import ScheduledOperation
from ..values import Name, Time, from_ticks
from .holds import Held, Holds
from .limits import Arc, broken_limits
from .open_time import OpenTime, tick_counter, tick_rate
from .verdict import Placed, Verdict, verdict_on


def check_schedule(
    instance: Instance,
    schedule: Iterable[ScheduledOperation],
    past: Set[Key] = frozenset(),
) -> Verdict:
    """List every broken rule. The operations of the `past` break none, but hold up the others."""
    rules = _Rules(instance, past)
    violations = list(rules.take(schedule))
    for job in instance.jobs:
        violations += rules.for_job(job)
    for machine in instance.machines:
        violations += rules.for_machine(machine)
    if rules.held:
        violations += rules.holds.overbooked(rules.held.items(), rules.past)
    if rules.has_limits:
        violations += broken_limits(
            instance, rules.sequences, rules.arcs, rules.open_time, rules.past
        )
    durations = {row: held.duration for row, held in rules.held.items()}
    return verdict_on(instance, rules.sequences, violations, durations)


class _Rules:
    def __init__(self, instance: Instance, past: Set[Key]) -> None:
        self.sequences: dict[Name, list[Placed]] = defaultdict(list)
        self.holds, self.held = Holds(instance), dict[ScheduledOperation, Held]()
        self.has_limits, self.arcs = not instance.features.isdisjoint(LIMITS), list[Arc]()
        self._instance, self._past_keys, self.past = instance, past, set[ScheduledOperation]()
        self._machines = {str(machine.name): machine.name for machine in instance.machines}
        self._jobs = {str(job.name): job for job in instance.jobs}
        self._known = {
            (str(j.name), str(step.name)): (j, step) for j, step in instance.operations()
        }
        self._rows: dict[Key, ScheduledOperation] = {}
        # With a unit, 0.333333 may be a third. Without one, times add up exactly as they are.
        self._ticks: Callable[[Time], Any] | None = None
        self._calendars: dict[Name, OpenTime] = {}
        if instance.unit or instance.downtime:
            self._ticks = ticks = tick_counter(instance)
            if instance.shifts or instance.downtime:
                self._calendars = {m: OpenTime(instance, m, ticks) for m in self._machines.values()}

    def take(self, schedule: Iterable[ScheduledOperation]) -> Iterator[str]:
        known, rows, machines = self._known, self._rows, self._machines
        for row in schedule:
            key = str(row.job), str(row.operation)
            if key not in known:
                yield f"{_label(row)} is not in the instance"
            elif key in rows:
                yield f"{_label(row)} is listed more than once"
            else:
                rows[key] = row
                if key in self._past_keys:
                    self.past.add(row)
        for key in self._in_turn() if self._instance.setups else rows:
            machine = machines.get(str(rows[key].machine), rows[key].machine)
            self.sequences[machine].append((rows[key], *known[key]))

    def _in_turn(self) -> Iterable[Key]:
        """Rows at one instant run as listed, but never before what they follow."""
        rows, keys, found = self._rows, list(self._known), dict[Key, None]()
        if all(row.start != row.end for row in rows.values()):
            return rows
        before = {
            key: [keys[u] for u in own]
            for key, own in zip(keys, self._instance._before, strict=True)
        }
        for stack in ([key] for key in rows):
            while stack:
                row = rows[stack[-1]]
                tied = (k for k in before[stack[-1]] if k in rows and rows[k].start == row.end)
                if waiting := next((k for k in tied if k not in found), None):
                    stack.append(waiting)
                else:
                    found[stack.pop()] = None
        return found

    def for_job(self, job: Job) -> Iterator[str]:
        name, rows, machines = str(job.name), self._rows, self._machines
        parts = self._parts_of(job) if job.after else []
        is_plain = not (self._ticks or self._instance.transport or parts or self.has_limits)
        is_staffed = bool(self._instance._needed)
        previous: Key | None = None
        # While the job is a plain chain: when its next operation may start.
        ready: Time | None = 0
        for step in job.operations:
            key = name, str(step.name)
            if (row := rows.get(key)) is None:
                yield f"job {job.name}, operation {step.name} is missing"
                previous, ready = key, None
                continue
            machine = machines.get(str(row.machine), "")
            if row in self.past:
                self.held[row] = self.holds.as_fact(
                    replace(row, machine=machine or row.machine), step
                )
                previous, ready = key, None
                continue
            if machine not in step.durations:
                eligible = ", ".join(map(str, step.durations))
                yield f"{_label(row)} cannot run on {row.machine}, only on {eligible}"
            elif (row.resources or is_staffed) and self.holds.concerns(row, step, machine):
                if held := self.holds.of(row, step, machine):
                    self.held[row] = held
                else:
                    yield f"{_label(row)} {self.holds.problem(row, step, machine)}"
            elif self._ticks or row.end - row.start != step.durations[machine]:
                yield from self._duration(row, step, machine)
            if row.start < job.release:
                release = f"the job's release at {self._at(job.release)}"
                yield f"{_label(row)} starts at {self._at(row.start)}, before {release}"
            if not is_plain or step.after is not None or ready is None or row.start < ready:
                before = _named_before(name, step, previous)
                is_first = not any(other == name for other, _ in before)
                for other in dict.fromkeys(before + parts if is_first else before):
                    yield from self._order(other, row, machine)
            previous, ready = key, row.end + step.wait

    def for_machine(self, machine: Machine) -> Iterator[str]:
        name, available, at = machine.name, machine.available, self._at
        placed = self.sequences.get(name, [])
        placed.sort(key=lambda item: (item[0] not in self.past, item[0].start, item[0].end))
        for row, _, _ in placed if available else ():
            if row.start < available and row not in self.past:
                problem = f"{name} is available from {at(available)}"
                yield f"{_label(row)} starts at {at(row.start)}, but {problem}"
        # A long operation can overlap more than its direct successor.
        latest = placed[0][0] if placed else None
        has_setups = bool(self._instance.setups)
        for before, after in pairwise(placed):
            row, free = after[0], before[0].end
            if latest is None or free >= latest.end:
                latest = before[0]
            if row in self.past:
                continue
            if row.start < latest.end:
                yield (
                    f"{_label(row)} starts at {at(row.start)} on {name}, "
                    f"which runs {_label(latest)} until {at(latest.end)}"
                )
                continue
            setup = has_setups and self._instance.setup_time(name, before[1:], after[1:])
            if setup and self.open_time(name, free, row.start) < setup:
                yield (
                    f"{_label(row)} starts at {at(row.start)} on {name}, but {_label(before[0])} "
                    f"ends at {at(free)} and the setup takes {setup}"
                    + (" of open time" if self._calendars else "")
                )

    def _duration(self, row: ScheduledOperation, step: Operation, machine: Name) -> Iterator[str]:
        duration, calendar = step.durations[machine], self._calendars.get(machine)
        start, end, work = map(self._ticks or _same, (row.start, row.end, duration))
        worked = calendar.between(start, end) if calendar and work else end - start
        problem = None
        if worked != work:
            problem = f"takes {duration} on {machine}"
            if worked != end - start:
                problem += f", which is open for {self.open_time(machine, row.start, row.end)}"
        elif calendar and work != end - start:
            if not calendar.between(start, start + 1):
                problem = f"{machine} is closed when it starts"
            elif not calendar.between(end - 1, end):
                problem = f"its work is done earlier, when {machine} closes"
            elif not step.pausable:
                problem = f"it may not pause, and {machine} closes in between"
        if problem:
            span = f"from {self._at(row.start)} to {self._at(row.end)}"
            yield f"{_label(row)} runs {span}, but {problem}"

    def _order(self, key: Key, row: ScheduledOperation, machine: Name) -> Iterator[str]:
        job, step = self._known[key]
        earlier = f"operation {step.name}"
        if key[0] != str(row.job):
            earlier = f"job {job.name}, {earlier}"
        if (before := self._rows.get(key)) is None:
            return
        if self.has_limits:
            self.arcs.append(((before, job, step), row))
        origin, ticks = self._machines.get(str(before.machine), ""), self._ticks or _same
        transport = self._instance.transport.get((origin, machine), 0)
        if ticks(row.start) < ticks(before.end) + ticks(max(transport, step.wait)):
            lag = f" and is followed by a wait of {step.wait}" if step.wait else ""
            if transport > step.wait:
                lag = f" and transport from {origin} takes {transport}"
            yield (
                f"{_label(row)} starts at {self._at(row.start)}, "
                f"but {earlier} ends at {self._at(before.end)}{lag}"
            )

    def _parts_of(self, job: Job) -> list[Key]:
        return [key for other in job.after for key in self._last_of(self._jobs[str(other)])]

    def _last_of(self, job: Job) -> list[Key]:
        """Return the operations that no other of their job follows."""
        keys = [(str(job.name), str(step.name)) for step in job.operations]
        chain = zip(job.operations, [None, *keys], strict=False)
        followed = {k for step, before in chain for k in _named_before(keys[0][0], step, before)}
        return [key for key in keys if key not in followed]

    def open_time(self, machine: Name, start: Time, end: Time) -> Time:
        if not self._ticks:
            return end - start
        first, last, calendar = self._ticks(start), self._ticks(end), self._calendars.get(machine)
        length = calendar.between(first, last) if calendar else last - first
        return from_ticks(length, tick_rate(self._instance))

    def _at(self, time: Time) -> str:
        return self._instance._describe(time)


def _named_before(job: str, step: Operation, previous: Key | None) -> list[Key]:
    if step.after is None:
        return [previous] if previous else []
    pairs = (named if isinstance(named, tuple) else (job, named) for named in step.after)
    return [(str(other), str(name)) for other, name in pairs]


def _same(time: Time) -> Any:
    return time


def _label(row: ScheduledOperation) -> str:
    return f"job {row.job}, operation {row.operation}"
