"""What there is to decide: the whole instance, or what is left of it when replanning."""

from collections.abc import Iterable
from dataclasses import replace
from math import ceil

import numpy as np

from ..errors import InputError
from ..graph.arrays import indices
from ..graph.graph import Graph
from ..graph.problem import Problem, encode
from ..graph.random import Random
from ..graph.solution import Solution
from ..graph.window import cut_out
from ..model.checker import check_schedule
from ..model.instance import Instance
from ..model.result import Schedule, ScheduledOperation
from ..model.values import Time, decimal_places, from_ticks
from .warm_start import adapt, frozen_rows


class Plan:
    """Turns an instance into the problem that the search sees, and a solution back into rows.

    Operations that have started are cut away, and act on the others as release times, so that no
    component has to know about replanning. `problem` is None if all have started.
    """

    def __init__(
        self, instance: Instance, previous: Iterable[ScheduledOperation] | None, now: Time | None
    ) -> None:
        if now is not None and previous is None:
            raise InputError("--now needs --start-from, the schedule that has been running")
        rows = tuple(previous or ())
        self.frozen = frozen_rows(instance, rows, now) if now else {}
        times = [now or 0, *(row.start for row in self.frozen.values())]
        self.scale: int = max(instance.scale, 10 ** max(map(decimal_places, times)))
        self.floor = max((self.ticks(row.end) for row in self.frozen.values()), default=0)
        # After many changes, a fresh start can be better than what is left of the old schedule.
        self.is_intact = previous is not None and check_schedule(instance, rows).feasible
        self._instance = instance
        self._steps = list(instance.operations())

        whole = encode(instance, self.scale)
        self.problem: Problem | None = whole
        self.warm_start = None if previous is None else adapt(instance, whole, rows, self.frozen)
        if now and self.warm_start:
            self._cut(whole, self.warm_start, self.ticks(now))

    def ticks(self, time: Time) -> int:
        return ceil(time * self.scale)

    def time(self, ticks: int) -> Time:
        """Return the makespan of the whole schedule, given that of the problem."""
        return from_ticks(max(ticks, self.floor), self.scale)

    def schedule(self, graph: Graph | None) -> Schedule:
        """Return the rows in order of time, and of sequence where times are equal."""
        rows = list(self.frozen.values())
        if graph is not None:
            ends = graph.head[:-1]
            starts = ends - graph.duration[:-1]
            order = np.lexsort((graph.rank[:-1], ends, starts))
            names = [machine.name for machine in self._instance.machines]
            columns = order, graph.machine[order], starts[order], ends[order]
            for v, machine, start, end in zip(*(c.tolist() for c in columns), strict=True):
                job, step = self._steps[v]
                if self.scale != 1:
                    start, end = from_ticks(start, self.scale), from_ticks(end, self.scale)
                rows.append(ScheduledOperation(job.name, step.name, names[machine], start, end))
        return tuple(rows)

    def _cut(self, whole: Problem, solution: Solution, now: int) -> None:
        started = indices(list(self.frozen))
        free = indices(np.setdiff1d(solution.order, started))
        if not len(free):
            self.problem = None
            return
        graph = Graph(whole, Random(0))
        graph.load(solution)
        # They stay where they ran, which may be later than they had to.
        graph.head[started] = [self.ticks(row.end) for row in self.frozen.values()]
        part, options = cut_out(graph, free, started, started[:0])
        self.problem = replace(
            part,
            job_lead=np.maximum(part.job_lead, now),
            job_trail=np.zeros_like(part.job_trail),
        )
        self._steps = [self._steps[v] for v in free]
        self.warm_start = Solution(len(free))
        self.warm_start.order[:] = np.searchsorted(free, solution.order[len(started) :])
        self.warm_start.option[:] = np.searchsorted(options, solution.option[free])
