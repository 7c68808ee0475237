"""What there is to decide: the whole instance, or what is left of it when replanning."""

import warnings
from collections.abc import Iterator
from dataclasses import replace
from datetime import date
from functools import cached_property
from math import ceil, lcm

import numpy as np

from ..errors import FlexshopWarning, InputError
from ..graph.arrays import Indices, Ticks, indices, ticks
from ..graph.building import build_graph
from ..graph.general.branching import BranchingShop
from ..graph.general.outcome import Surroundings
from ..graph.graph import Graph
from ..graph.problem import Problem
from ..graph.problem.encoding import encode
from ..graph.random import Random
from ..graph.shop import Shop
from ..graph.solution import Solution
from ..graph.timed.graph import with_needs
from ..graph.timed.times import Frame
from ..jit.kernels import compiled
from ..model.checker import check_schedule
from ..model.checker.holds import Holds
from ..model.instance import Instance
from ..model.progress.past import Past
from ..model.progress.traces import OldPlan, Trace
from ..model.result import Schedule, ScheduledOperation, as_rows
from ..model.routes import Timetable
from ..model.values import Name, Time, from_ticks
from .replanning.beginning import Beginning
from .replanning.facts import enter_rows
from .replanning.warm_start import adapt

_MAX_HORIZON = 2**55


class Plan:
    """Turns an instance into the problem that the search sees, and a solution back into rows.

    What is `fixed`, because it has started or is frozen, is cut away and acts on the rest as
    release times. So no component has to know about replanning. `problem` is None if all is fixed.
    """

    def __init__(
        self,
        instance: Instance,
        previous: OldPlan | None = None,
        now: Time | date | None = None,
        *,
        freeze: Time | None = None,
        exact_due_dates: bool = False,
    ) -> None:
        self.past = past = Past(instance, previous, now)
        self.instance = instance = past.instance
        self.fixed = dict(past.rows)
        self.gone: tuple[Trace, ...] = ()
        self.is_replan = past.has_begun or past.shop._states_progress
        times = [past.now, *self._moments(freeze)]
        times += [job.due or 0 for job in instance.jobs] if exact_due_dates else []
        self.scale = lcm(instance.scale, instance._scale_for(times))
        self.horizon = self.ticks(
            max(times) + instance._horizon if self.is_replan else instance._horizon
        )
        if self.horizon >= _MAX_HORIZON:
            raise InputError("the times need too many digits: use fewer decimal places")
        self.floor = 0
        self._free: Indices | None = None  # the instance's number for each of the problem's
        self._whole = encode(instance, self.scale)
        self.problem: Problem | None = self._whole
        self.warm_start: Solution | None = None
        # After many changes, a fresh start can be better than what is left of the old schedule.
        self.is_intact = False
        if previous:
            self._start_from(previous)
        past.warn()
        if freeze:
            self._freeze(past.now + freeze)
        if self.is_replan or self.fixed or "pin" in instance.features:
            self._cut({})

    def _moments(self, freeze: Time | None) -> Iterator[Time]:
        """Yield the times of the past at which the future may begin."""
        past, on_grid = self.past, self.instance._on_grid
        yield from (on_grid(row.end) for row in past.rows.values())
        yield from (on_grid(time) for trace in past.gone for time in (trace.end or 0, trace.wait))
        if freeze or past.gone or self.instance.features & {"setups", "transport"}:
            yield from (on_grid(row.start) for row in past.old.values() if self.is_replan or freeze)

    def _start_from(self, previous: OldPlan) -> None:
        past, count = self.past, self.instance.operation_count
        if not past.old and not self.is_replan:
            raise InputError("the schedule to start from has no operation of this instance")
        rows = past.old | past.rows
        added, dropped = count - len(rows), len(previous.rows) - len(past.old)
        if added or dropped:
            message = (
                f"since the earlier schedule, {added} operations are new and {dropped} are gone"
            )
            warnings.warn(message, FlexshopWarning, stacklevel=2)
        self.is_intact = check_schedule(self.instance, rows.values(), past.keys).feasible
        self.warm_start = adapt(self.instance, self._whole, rows, past.rows)

    @cached_property
    def shop(self) -> Shop:
        """The whole instance, as objectives see it."""
        return BranchingShop(with_needs(self._whole))

    @cached_property
    def surroundings(self) -> Surroundings:
        return Surroundings(self.shop)

    @cached_property
    def frame(self) -> Frame:
        """Where the problem lies in the whole instance, for all that sees the times."""
        return Frame.of(self.shop)

    def ticks(self, time: Time) -> int:
        return ceil(self.instance._exact(self.instance._on_grid(time)) * self.scale)

    def time(self, ticks: int) -> Time:
        """Return the makespan of the whole schedule, given that of the problem."""
        return from_ticks(max(ticks, self.floor), self.scale)

    def schedule(self, graph: Graph | None) -> Schedule | Timetable:
        """Return the rows in order of time, and of sequence where times are equal."""
        rows = list(self.fixed.values())
        if graph is not None:
            ends = graph.head[:-1]
            starts = ends - graph.duration[:-1]
            if "calendars" in graph.features:
                _find_starts(graph, starts)
            order = np.lexsort((graph.rank[:-1], ends, starts))
            names = [machine.name for machine in self.instance.machines]
            numbers = order if self._free is None else self._free[order]
            columns = numbers, graph.machine[order], starts[order], ends[order]
            if (routes := self.instance._routes) and self._free is None and self.scale == 1:
                return Timetable(routes, names, *map(ticks, columns))
            steps = list(self.instance.operations())
            people = graph.resources.names
            crews: list[tuple[Name, ...]] = [()] * len(order)
            if graph.resources.width:
                held = graph.resource[order].tolist()
                crews = [tuple(people[r] for r in row if r < len(people)) for row in held]
            lists = (column.tolist() for column in columns)
            for v, machine, start, end, crew in zip(*lists, crews, strict=True):
                job, step = steps[v]
                if self.scale != 1:
                    start, end = from_ticks(start, self.scale), from_ticks(end, self.scale)
                rows.append(
                    ScheduledOperation(job.name, step.name, names[machine], start, end, crew)
                )
        return tuple(rows)

    def _freeze(self, until: Time) -> None:
        """Fix the machine and turn of what was to start by then, and its time if it can be."""
        past, steps, whole = self.past, list(self.instance.operations()), self.warm_start
        kept: dict[int, Time] = {}
        for v, row in past.old.items():
            step = steps[v][1]
            if v not in self.fixed and row.start < until and not step.pin:
                can_stay = row.machine in step.durations and row.machine not in self.instance._gone
                if can_stay and all(u in self.fixed or u in kept for u in self.instance._before[v]):
                    kept[v] = row.start
        if not kept:
            return
        whole = self.warm_start = adapt(self.instance, self._whole, past.old, {*self.fixed, *kept})
        self._cut(kept)
        assert self.problem and self.warm_start  # what is kept is not fixed yet
        graph = build_graph(self.problem, Random(0))
        graph.load(self.warm_start)
        number = {(job.name, step.name): v for v, (job, step) in enumerate(steps)}
        rows = {number[row.job, row.operation]: row for row in as_rows(self.schedule(graph))}
        self.fixed |= {v: row for v, row in rows.items() if v in kept}
        self.warm_start = whole
        if late := [rows[v] for v in kept if rows[v].start > kept[v]]:
            message = (
                f"{len(late)} frozen operation(s) keep their machine and their turn, but have to "
                f"start later, such as job {late[0].job}, operation {late[0].operation}"
            )
            warnings.warn(message, FlexshopWarning, stacklevel=2)

    def _cut(self, floors: dict[int, Time]) -> None:
        """No operation starts before its floor, or its pin."""
        started, steps = indices(list(self.fixed)), self.instance.operations()
        free = indices(np.setdiff1d(np.arange(self.instance.operation_count), started))
        self.frame = self._frame_of_the_past(free)
        self.surroundings = self._surroundings(started, free)
        self.floor = self.surroundings.base.makespan
        if not len(free):
            self.problem = None
            return
        pins = {v: s.pin.start for v, (_, s) in enumerate(steps) if s.pin and s.pin.start}
        beginning = Beginning(self.past, self.fixed, self._whole, self.ticks)
        self.problem, options = beginning.cut(free, floors | pins)
        self.frame = replace(self.frame, options=options)
        self._free, self.gone = free, tuple(beginning.needed)
        if whole := self.warm_start:
            self.warm_start = Solution(len(free), self.problem.resources.width)
            self.warm_start.resource[:] = whole.resource[free]
            self.warm_start.order[:] = np.searchsorted(
                free, whole.order[np.isin(whole.order, free)]
            )
            self.warm_start.option[:] = np.searchsorted(options, whole.option[free])

    def _frame_of_the_past(self, free: Indices) -> Frame:
        frame, instance = Frame.of(self.shop), self.instance
        holds, steps = Holds(instance), list(instance.operations())
        chosen = adapt(instance, self._whole, self.fixed)
        number = {name: k for k, name in enumerate(self._whole.machine_names)}
        for v in enter_rows(frame, chosen, self.fixed, self.ticks):
            frame.last_before[number[self.fixed[v].machine]] = v
        for v, row in self.fixed.items():
            step = steps[v][1]
            work = step.durations.get(row.machine) if not step.modes else None
            work = holds.as_fact(row, step).duration if work is None else work
            frame.past.work[v] = self.ticks(work)
        return replace(frame, operations=free)

    def _surroundings(self, started: Indices, free: Indices) -> Surroundings:
        shop, times, steps = self.shop, self.frame.past, list(self.instance.operations())
        around = Surroundings(shop, indices(np.unique(shop.job[free])))
        past, number = around.base, {name: k for k, name in enumerate(shop.machine_names)}
        np.maximum.at(past.completion, shop.job[started], times.end[started])
        past.makespan = int(past.completion.max())
        for v, row in self.fixed.items():
            past.workload[number[row.machine]] += times.work[v]
            if (pred := times.machine_pred[v]) != shop.none:
                setup = self.instance.setup_time(row.machine, steps[pred], steps[v])
                past.setup_time += self.ticks(setup)
        return around


@compiled
def _find_starts(graph: Graph, starts: Ticks) -> None:
    for v in range(graph.operation_count):
        starts[v] = graph.start(v)
