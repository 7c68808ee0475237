"""What there is to decide: the whole instance, or what is left of it when replanning."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import date
from functools import cached_property
from math import ceil, lcm

import numpy as np

from ..errors import InputError
from ..graph.arrays import Indices, Ticks, indices, ticks
from ..graph.building import build_graph
from ..graph.general.branching import BranchingShop
from ..graph.general.outcome import Surroundings
from ..graph.graph import Graph
from ..graph.problem import Problem
from ..graph.problem.encoding import encode
from ..graph.random import Random
from ..graph.resources.graph import ResourceGraph
from ..graph.shop import Shop
from ..graph.solution import Solution
from ..graph.timed.graph import with_needs
from ..graph.timed.times import Frame
from ..graph.window import cut_out
from ..jit.kernels import compiled
from ..model.checker import check_schedule
from ..model.checker.holds import Holds
from ..model.instance import Instance
from ..model.result import Schedule, ScheduledOperation
from ..model.routes import Timetable
from ..model.values import Name, Time, from_ticks
from .replanning.started import frozen_rows
from .replanning.warm_start import adapt

_MAX_HORIZON = 2**55


class Plan:
    """Turns an instance into the problem that the search sees, and a solution back into rows.

    Operations that have started are cut away, and act on the others as release times, so that no
    component has to know about replanning. `problem` is None if all have started.
    """

    def __init__(
        self,
        instance: Instance,
        previous: Iterable[ScheduledOperation] | None = None,
        now: Time | date | None = None,
        *,
        exact_due_dates: bool = False,
    ) -> None:
        if now is not None and previous is None:
            raise InputError("--now needs --start-from, the schedule that has been running")
        now = max(0, instance.time_of(now)) if isinstance(now, date) else now or 0
        rows = tuple(previous or ())
        self.instance, self.now = instance, now
        self.frozen = frozen_rows(instance, rows, now) if now else {}
        times = [now, *(row.start for row in self.frozen.values())]
        times += [job.due or 0 for job in instance.jobs] if exact_due_dates else []
        self.scale = lcm(instance.scale, instance._scale_for(times))
        self.horizon = self.ticks(now + instance._horizon)
        if self.horizon >= _MAX_HORIZON:
            raise InputError("the times need too many digits: use fewer decimal places")
        self.floor = max((self.ticks(row.end) for row in self.frozen.values()), default=0)
        # After many changes, a fresh start can be better than what is left of the old schedule.
        self.is_intact = previous is not None and check_schedule(instance, rows).feasible
        self._free: Indices | None = None  # the instance's number for each of the problem's

        self._whole = whole = encode(instance, self.scale)
        self.problem: Problem | None = whole
        self.warm_start = None if previous is None else adapt(instance, whole, rows, self.frozen)
        if now and self.warm_start:
            self._cut(self.warm_start, self.ticks(now))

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
        return ceil(self.instance._exact(time) * self.scale)

    def time(self, ticks: int) -> Time:
        """Return the makespan of the whole schedule, given that of the problem."""
        return from_ticks(max(ticks, self.floor), self.scale)

    def schedule(self, graph: Graph | None) -> Schedule | Timetable:
        """Return the rows in order of time, and of sequence where times are equal."""
        rows = list(self.frozen.values())
        if graph is not None:
            ends = graph.head[:-1]
            starts = ends - graph.duration[:-1]
            if "calendars" in graph.features:
                _find_starts(graph, starts)
            order = np.lexsort((graph.rank[:-1], ends, starts))
            names = [machine.name for machine in self.instance.machines]
            numbers = order if self._free is None else self._free[order]
            columns = numbers, graph.machine[order], starts[order], ends[order]
            if (routes := self.instance._routes) and not rows and self.scale == 1:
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

    def _cut(self, solution: Solution, now: int) -> None:
        started = indices(list(self.frozen))
        free = indices(np.setdiff1d(solution.order, started))
        graph = build_graph(self._whole, Random(0))
        graph.load(solution)
        # They stay where they ran, which may be later than they had to.
        graph.head[started] = [self.ticks(row.end) for row in self.frozen.values()]
        if isinstance(graph, ResourceGraph):
            self._hold_as_they_ran(graph)

        self.surroundings = Surroundings(self.shop, indices(np.unique(graph.job[free])))
        past = self.surroundings.base
        np.maximum.at(past.completion, graph.job[started], graph.head[started])
        np.add.at(past.workload, graph.machine[started], graph.duration[started])
        follow = started[graph.machine_pred[started] != graph.none]
        past.setup_time = int(graph._machine_in[follow].sum())
        past.makespan = self.floor
        self.frame = self._past_frame(graph, started, free)
        if not len(free):
            self.problem = None
            return

        part, options = cut_out(graph, free, started, started[:0])
        self.frame = replace(self.frame, options=options)
        self.problem = replace(part, job_lead=np.maximum(part.job_lead, now))
        self._free = free
        self.warm_start = Solution(len(free), part.resources.width)
        self.warm_start.resource[:] = solution.resource[free]
        self.warm_start.order[:] = np.searchsorted(free, solution.order[len(started) :])
        self.warm_start.option[:] = np.searchsorted(options, solution.option[free])

    def _past_frame(self, graph: Graph, started: Indices, free: Indices) -> Frame:
        frame = Frame.of(self.shop)
        times, last = frame.past, frame.last_before
        times.start[started] = [self.ticks(row.start) for row in self.frozen.values()]
        times.end[started], times.work[started] = graph.head[started], graph.duration[started]
        times.option[started], times.resource[started] = (
            graph.option[started],
            graph.resource[started],
        )
        for v, machine in zip(started.tolist(), graph.machine[started].tolist(), strict=True):
            times.machine_pred[v], times.machine_succ[last[machine]], last[machine] = (
                last[machine],
                v,
                v,
            )
        times.machine_succ[-1] = graph.none
        return replace(frame, operations=free)

    def _hold_as_they_ran(self, graph: ResourceGraph) -> None:
        holds, roster, steps = Holds(self.instance), graph._roster, list(self.instance.operations())
        number = {name: r for r, name in enumerate(graph.resources.names)}
        for v, row in self.frozen.items():
            if held := holds.of(row, steps[v][1], row.machine):
                graph.duration[v] = self.ticks(held.duration)
                roster.held[v] = len(held.holds) if held.duration else 0
                for at, hold in enumerate(held.holds[: roster.held[v]], v * roster.width):
                    roster.resource[at] = number[hold.resource]
                    roster.release[at] = self.ticks(hold.until)


@compiled
def _find_starts(graph: Graph, starts: Ticks) -> None:
    for v in range(graph.operation_count):
        starts[v] = graph.start(v)
