"""Where the future begins: what the past leaves to each job, machine and resource."""

import warnings
from collections.abc import Callable, Mapping
from dataclasses import replace
from itertools import starmap
from typing import Any, NamedTuple

import numpy as np

from ...errors import FlexshopWarning
from ...graph.arrays import Indices, indices, ticks
from ...graph.problem import Problem
from ...graph.problem.parts import part_of, with_leads
from ...model.checker.holds import Holds
from ...model.parts import Setups
from ...model.progress.past import Past
from ...model.progress.traces import Trace
from ...model.result import ScheduledOperation
from ...model.values import Name, Time

# Stands for the setup key of an operation that nothing is known of.
_UNKNOWN = object()


class _Before(NamedTuple):
    """An operation of the past, and whether what it leaves behind is known."""

    trace: Trace
    is_known: bool = True


class Beginning:
    """A setup or a trip begins no earlier than now, unless the old plan had it under way.

    It is then taken to have begun as late as that plan allowed, and so to end by its old start.
    """

    def __init__(
        self,
        past: Past,
        fixed: Mapping[int, ScheduledOperation],
        whole: Problem,
        scaled: Callable[[Time], int],
    ) -> None:
        self._past, self._fixed, self._whole, self._ticks = past, fixed, whole, scaled
        self._steps, self._now = list(past.instance.operations()), scaled(past.now)
        self._number = {(str(j.name), str(s.name)): v for v, (j, s) in enumerate(self._steps)}
        self._listed = {(str(j.name), str(s.name)) for j, s in past.shop.operations()}
        self._job_lead = np.maximum(whole.job_lead, self._now)
        self._machine_lead, self._lead_setup = whole.machine_lead.copy(), whole.lead_setup.copy()
        self._held_up: set[int] = set()
        self._guessed: list[Trace] = []
        self.needed: dict[Trace, None] = {}
        """Those that are gone, and that a later plan may still have to know of."""

    def cut(self, free: Indices, floors: Mapping[int, Time]) -> tuple[Problem, Indices]:
        """Return the problem of the free operations, and the whole's number for each option."""
        for v, floor in floors.items():
            self._hold_up(v, lambda _, floor=floor: self._ticks(floor))  # type: ignore[misc]
        self._leave_jobs()
        self._leave_machines()
        leads = {"job_lead": self._job_lead, "machine_lead": self._machine_lead}
        part, options = part_of(replace(self._whole, **leads, lead_setup=self._lead_setup), free)  # type: ignore[arg-type]
        if part.resources.width:
            self._leave_resources(part)
        if self._guessed:
            trace = self._guessed[0]
            message = (
                f"the earlier plan does not record what job {trace.job}, "
                f"operation {trace.operation} "
                "and others that are gone leave behind, so what follows them starts no sooner than "
                "it is safe. A .json or .xlsx plan of this release does record it"
            )
            warnings.warn(message, FlexshopWarning, stacklevel=2)
        held_up = np.intersect1d(indices(list(self._held_up)), free)
        return with_leads(part, indices(np.searchsorted(free, held_up))), options

    def _hold_up(self, v: int, ready_on: Callable[[Name], int]) -> None:
        whole = self._whole
        for option in range(whole.option_start[v], whole.option_start[v + 1]):
            if (ready := ready_on(whole.machine_names[whole.option_machine[option]])) > self._now:
                self._job_lead[option] = max(self._job_lead[option], ready)
                self._held_up.add(v)

    def _trace(self, v: int) -> _Before:
        (job, step), row = self._steps[v], self._fixed[v]
        return _Before(
            Trace(
                job.name, step.name, step.family, step.wait, None, row.machine, row.start, row.end
            )
        )

    def _of_gone(self, trace: Trace) -> _Before:
        is_listed = (str(trace.job), str(trace.operation)) in self._listed
        is_listed &= (str(trace.job), str(trace.operation)) not in self._number
        return _Before(trace, self._past.is_recorded or is_listed)

    def _leave_jobs(self) -> None:
        past, fixed = self._past, self._fixed
        arcs = [
            (self._trace(u), v)
            for v, before in enumerate(past.instance._before)
            for u in before
            if u in fixed and v not in fixed
        ]
        for trace in past.gone:
            for v in (self._number.get(key) for key in trace.feeds or ()):
                if v is not None and v not in fixed:
                    arcs.append((self._of_gone(trace), v))
                    self.needed[trace] = None
        for before, v in arcs:
            self._hold_up(v, lambda machine, b=before, v=v: self._arrival(b, v, machine))  # type: ignore[misc]

    def _arrival(self, before: _Before, v: int, machine: Name) -> int:
        trace, old, transport = before.trace, self._past.old.get(v), self._past.shop.transport
        end = self._ticks(trace.end or 0)
        if trace.machine is None:
            trip = max((time for (_, to), time in transport.items() if to == machine), default=0)
        else:
            trip = transport.get((trace.machine, machine), 0)
        arrives = max(end, self._now) + self._ticks(trip)
        if old and old.machine == machine:
            arrives = max(end + self._ticks(trip), min(arrives, self._ticks(old.start)))
        if not before.is_known and old and self._ticks(old.start) > max(arrives, self._now):
            self._guessed.append(trace)
            return self._ticks(old.start)
        return max(arrives, end + self._ticks(trace.wait))

    def _leave_machines(self) -> None:
        whole, on = self._whole, dict[str, list[_Before]]()
        last_rows = {str(row.machine): v for v, row in self._fixed.items()}
        for before in (*map(self._of_gone, self._past.gone), *map(self._trace, self._fixed)):
            on.setdefault(str(before.trace.machine), []).append(before)
        queues: dict[str, list[tuple[ScheduledOperation, int | None]]] = {}
        for row, v in self._past.given.items():
            queues.setdefault(str(row.machine), []).append((row, v))
        by_machine = np.argsort(whole.option_machine, kind="stable")
        ends = np.cumsum(np.bincount(whole.option_machine, minlength=whole.machine_count))
        for number, options in enumerate(np.split(by_machine, ends[:-1])):
            name = whole.machine_names[number]
            if own := on.get(str(name)):
                free = max(self._ticks(before.trace.end or 0) for before in own)
                self._machine_lead[options] = np.maximum(self._machine_lead[options], free)
                if table := self._past.shop._setups_on.get(name):
                    lasts = self._maybe_last(own)
                    self._set_up(number, options, table, lasts, queues.get(str(name), []))
                    if (v := last_rows.get(str(name))) is not None:
                        self._count_setups(options, table, v)

    def _maybe_last(self, own: list[_Before]) -> list[_Before]:
        """What has no start may have been the last, unless another is still running."""
        timed = [before for before in own if before.trace.start is not None]
        last = sorted(timed, key=lambda before: (before.trace.start, before.trace.end))[-1:]
        since = (last[0].trace.end or 0) if last else None
        if since is not None and since > self._past.now:
            return last
        others = (b for b in own if b.trace.start is None)
        found = last + [b for b in others if since is None or (b.trace.end or 0) > since]
        self.needed |= {b.trace: None for b in found if b.trace.feeds is not None}
        return found

    def _key(self, table: Setups, before: _Before) -> Any:
        trace = before.trace
        if table.by == "family":
            return trace.family if before.is_known else _UNKNOWN
        key = str(trace.job), str(trace.operation)
        if table.by == "job":
            return next((j.name for j in self._past.shop.jobs if str(j.name) == key[0]), _UNKNOWN)
        return (trace.job, trace.operation) if key in self._listed else _UNKNOWN

    def _set_up(
        self,
        machine: int,
        options: Any,
        table: Setups,
        lasts: list[_Before],
        queue: list[tuple[ScheduledOperation, int | None]],
    ) -> None:
        whole, keys = self._whole, [self._key(table, before) for before in lasts]
        end = max(self._ticks(before.trace.end or 0) for before in lasts)
        coming, by = self._under_way(table, lasts, queue)
        times, longest = (
            {(str(a), b): time for (a, b), time in table.times.items()},
            dict[Any, Time](),
        )
        for (_, after), time in table.times.items():
            longest[after] = max(longest.get(after, 0), time)
        known: dict[Any, int] = {}

        def done(since: int, work: int) -> int:
            if not whole.calendars:
                return since + work
            return whole.calendars.advance(whole.calendars.of[machine], max(0, since), work)

        for option in options.tolist():
            after = table.key(*self._steps[whole.padded.operation[option]])  # type: ignore[assignment]
            if after not in known:
                setups = (
                    longest.get(after, 0) if k is _UNKNOWN else times.get((str(k), after), 0)
                    for k in keys
                )
                setup = self._ticks(max(setups))
                known[after] = done(max(end, self._now), setup)
                if after == coming:
                    known[after] = max(
                        0 if _UNKNOWN in keys else done(end, setup), min(known[after], by)
                    )
                self._guessed += [b.trace for b in lasts if not b.is_known and setup]
            self._machine_lead[option] = max(self._machine_lead[option], known[after])

    def _under_way(
        self,
        table: Setups,
        lasts: list[_Before],
        queue: list[tuple[ScheduledOperation, int | None]],
    ) -> tuple[Any, int]:
        """Return what the old plan set up for after the machine's last operation, and by when."""
        last = str(lasts[0].trace.job), str(lasts[0].trace.operation)
        rows = (row if v is None else self._past.old[v] for row, v in queue)
        keys = [(str(row.job), str(row.operation)) for row in rows]
        if last in keys:
            following = queue[keys.index(last) + 1 :]
        else:  # it was gone before the old plan was made, or else it was planned elsewhere
            following = [(r, v) for r, v in queue if v not in self._fixed] * (
                last not in self._listed
            )
        for row, v in following[:1] if len(lasts) == 1 else ():
            if v is not None and v not in self._fixed:
                return table.key(*self._steps[v]), self._ticks(row.start)
        return _UNKNOWN, 0

    def _count_setups(self, options: Any, table: Setups, last: int) -> None:
        """An objective counts the setups between a plan's rows."""
        before = table.key(*self._steps[last])
        for option in options.tolist():
            pair: Any = before, table.key(*self._steps[self._whole.padded.operation[option]])
            self._lead_setup[option] = self._ticks(table.times.get(pair, 0))

    def _leave_resources(self, part: Problem) -> None:
        holds, table = Holds(self._past.instance), part.resources
        number = {name: r for r, name in enumerate(table.names)}
        running = (
            (row, self._steps[v][1]) for v, row in self._fixed.items() if row.end > self._past.now
        )
        busy = [
            hold for held in starmap(holds.as_fact, running) if held.duration for hold in held.holds
        ]
        resources = indices([number[hold.resource] for hold in busy])
        table._set_ends(table._lead, resources, ticks([self._ticks(hold.until) for hold in busy]))
