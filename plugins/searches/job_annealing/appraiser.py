"""What a timetable costs, and what a delay at each operation would."""

import math

import numpy as np
from numpy.typing import NDArray

from flexshop import NEVER, Graph, Outcome, Struct, Ticks, compiled, vector

from .timetable import Timetable

# In mean durations: the step over which a job's slope is taken, that for its weight, and within
# what two predecessors share the blame for a start.
_STEP, _LONG_STEP, _SOFTNESS = 1.2, 4.0, 0.6
# A trial may gain up to this many times what the prices promise.
_FAITH = 2.0


class Appraiser(Struct):
    """It learns all by asking the objective, and so suits any that is about the ends of jobs.

    `price[v]` is what it costs if v ends a tick later, shared out softly along the paths to the
    jobs' ends. `weight[job]` is the same for a job that is late. `cost` counts closed time as
    `Hours.rebate` does for the width `blur`.
    """

    def __init__(self, graph: Graph, table: Timetable) -> None:
        self._table, self._unit, self.blur, self.cost = table, table.unit, 0, 0
        self.price = vector(np.zeros(len(table.key)))
        self.weight = vector(np.ones(graph.job_count))
        self.mean_price, self.mean_weight = 0.0, 1.0
        # The latest `done` that makes no job later than it is, or than it is due.
        self._latest = vector(np.zeros(len(table.key), np.int64))
        # For a job's last operations: the end as the cost counts it, and until when it is free.
        self._end, self._kept_end, self._free_until = vector(np.zeros((3, graph.none), np.int64))
        self._hope = 0.0
        self._is_last = vector(np.zeros(graph.operation_count, np.bool_))
        _find_lasts(graph, self._is_last)
        self._lasts = vector(np.flatnonzero(self._is_last).astype(np.int32))
        self._trial = Outcome(graph.job_count, graph.machine_count)

    @compiled
    def confirm(self, graph: Graph, allowed: float) -> bool:
        """After `estimate`, spread a trial. If it adds no more than this, adopt its cost."""
        table = self._table
        cost = self._cost_by(graph, self._end) if self._spread(graph, allowed) else NEVER
        is_kept = cost < NEVER and cost - self.cost <= allowed
        source, target = (self._end, self._kept_end) if is_kept else (self._kept_end, self._end)
        for k in range(table.changed_count):
            target[table.changed[k]] = source[table.changed[k]]
        if is_kept:
            self.cost = cost
            table.outcome.assign(self._trial)
            for k in range(table.linked_count):
                self._latest[table.linked[k]] = 0
        return is_kept

    @compiled(inline=True)
    def _spread(self, graph: Graph, allowed: float) -> bool:
        """Give up once the delays of other jobs outweigh all that the trial may gain."""
        table, left = self._table, allowed + self._hope
        table.begin_spread()
        v = table.spread(graph)
        while v != graph.none:
            if self._is_last[v]:
                end = self._end[v] = self._blurred_end(v)
                delay = end - max(self._kept_end[v], self._free_until[v])
                left -= self.weight[graph.job[v]] * max(0, delay) * ~table.is_moved[v]
                if left < 0 or table.end[v] > table.hours.limit:
                    return False
            v = table.spread(graph)
        return True

    @compiled(inline=True)
    def true_cost(self, graph: Graph) -> int:
        return self._cost_by(graph, self._table.end) if self.blur else self.cost

    @compiled(inline=True)
    def _blurred_end(self, v: int) -> int:
        table = self._table
        return int(table.end[v] - table.hours.rebate(table.calendar[v], table.done[v], self.blur))

    @compiled
    def _cost_by(self, graph: Graph, ends: Ticks) -> int:
        table, trial, makespan = self._table, self._trial, 0
        for job in range(graph.job_count):
            trial.completion[job] = 0
        for v in self._lasts:
            trial.completion[graph.job[v]] = max(trial.completion[graph.job[v]], ends[v])
            makespan = max(makespan, ends[v] + graph.job_gap(table.option[v], graph.no_option))
        for machine in range(graph.machine_count):
            trial.workload[machine], tail = (
                table.outcome.workload[machine],
                table.first_tail + machine,
            )
            if table.gap[tail]:  # in a window, more follows
                makespan = max(makespan, table.end[table.pred[tail]] + table.gap[tail])
        trial.makespan, trial.setup_time = makespan, table.outcome.setup_time
        return graph.cost_of(trial)

    @compiled(inline=True)
    def overrun(self, v: int, done: int) -> int:
        """Return by how much this `done` would make some job later."""
        return int(
            max(0, done - max(self._table.done[v], self._latest[v] * ~self._table.is_moved[v]))
        )

    @compiled
    def estimate(self, graph: Graph, doubt: float) -> float:
        """Return about what a trial adds to the cost, from the operations that it touches.

        Each tick of an overrun costs `doubt` more.
        """
        table, trial = self._table, self._trial
        trial.assign(table.outcome)
        for k in range(table.linked_count):
            v = table.linked[k]
            table.retime(graph, v)
            if self._is_last[v]:
                end = trial.completion[graph.job[v]] = self._end_at(v, table.done[v])
                trial.makespan = max(trial.makespan, end)
        rise = float(graph.cost_of(trial) - self.cost)
        self._hope = -rise
        for k in range(table.touched_count):
            v = table.touched[k]
            if not table.is_moved[v]:
                done = table.times(graph, v)[0]
                change = self.price[v] * (done - table.done[v])
                rise += change + doubt * self.overrun(v, done)
                self._hope -= _FAITH * min(0.0, change)
        return rise

    @compiled
    def weigh(self, graph: Graph) -> None:
        self._cost_by(graph, self._table.end)
        step, total = int(_LONG_STEP * self._unit), 0.0
        for job in range(graph.job_count):
            late = graph.due[job] if graph.due[job] < NEVER else self._trial.makespan
            last = max(late, self._trial.makespan)
            rise = max(
                self._rise(graph, job, max(0, late), max(0, late) + step, last),
                self._rise(graph, job, last, last + step, last),
            )
            self.weight[job] = rise / step
            total += rise / step
        self.mean_weight = total / graph.job_count if total else 1.0

    @compiled
    def refresh(self, graph: Graph, blur: int) -> None:
        """Work out the cost, the prices and the slack anew, in one pass from the end."""
        table, hours, self.blur = self._table, self._table.hours, blur
        for last in self._lasts:
            self._end[last] = self._kept_end[last] = self._blurred_end(int(last))
        self.cost = self._cost_by(graph, self._end)
        table.outcome.assign(self._trial)
        total = 0.0
        for v in range(len(self.price)):
            self.price[v], self._latest[v] = 0, NEVER
        for i in range(graph.operation_count - 1, -1, -1):
            v = table.order[i]
            if self._is_last[v]:
                self._price_end(graph, v)
            total += self.price[v]
            price, pred, ready = (
                self._follow_holds(graph, v),
                table.pred[v],
                table.job_ready(graph, v),
            )
            lead = table.done[pred] + table.gap[v] - hours.open_time(table.calendar[v], ready)
            by_machine, begins = self._blame(lead), self._latest_start(v)
            self.price[pred] += by_machine * price
            latest = self._latest[v] - table.done[v] + table.begun(v)
            self._latest[pred] = min(self._latest[pred], latest - table.gap[v])
            for x in graph.predecessors(v):
                gap = graph.job_gap(table.option[x], table.option[v])
                self.price[x] += (1 - by_machine) * price * (table.end[x] + gap == ready)
                by_job = hours.open_time(table.calendar[x], max(0, begins - gap))
                self._latest[x] = min(self._latest[x], by_job)
        for v in range(graph.none, len(self.price)):
            self.price[v], self._latest[v] = 0, NEVER
        self.mean_price = total / graph.operation_count

    @compiled(inline=True)
    def _follow_holds(self, graph: Graph, v: int) -> float:
        """Return what is left of an operation's price for its job and its machine."""
        return float(self.price[v])

    @compiled(inline=True)
    def _blame(self, lead: int) -> float:
        """Return the share of a start that is due to the one of two that is so much later."""
        return 0.5 + 0.5 * lead / math.sqrt(float(lead) ** 2 + (_SOFTNESS * self._unit) ** 2)

    @compiled(inline=True)
    def _latest_start(self, v: int) -> int:
        table = self._table
        latest = min(self._latest[v] - table.done[v] + table.begun(v), table.hours.horizon)
        return table.hours.wall_time(table.calendar[v], max(0, latest) + 1) - 1

    @compiled
    def _price_end(self, graph: Graph, v: int) -> None:
        table, job, step = self._table, graph.job[v], int(_STEP * self._unit)
        sooner, later = (
            self._end_at(v, max(0, table.done[v] - step)),
            self._end_at(v, table.done[v] + step),
        )
        rise = self._rise(graph, job, sooner, later, self._trial.makespan - step)
        self.price[v] += rise / (2 * step)
        is_early = table.end[v] <= graph.due[job] < NEVER
        free = self._free_until[v] = (
            graph.due[job] if is_early else 0 if rise else self._trial.makespan
        )
        limit = table.hours.open_time(table.calendar[v], free)
        self._latest[v] = min(self._latest[v], max(limit, table.done[v]))

    @compiled
    def _rise(self, graph: Graph, job: int, sooner: int, later: int, others: int) -> int:
        """Return how much more a later end of one job costs. The `others` are done by then."""
        trial = self._trial
        end, makespan = trial.completion[job], trial.makespan
        trial.completion[job], trial.makespan = later, max(later, others)
        rise = graph.cost_of(trial)
        trial.completion[job], trial.makespan = sooner, max(sooner, others)
        rise -= graph.cost_of(trial)
        trial.completion[job], trial.makespan = end, makespan
        return max(0, rise)

    @compiled
    def _end_at(self, v: int, done: int) -> int:
        hours, calendar = self._table.hours, self._table.calendar[v]
        return hours.wall_time(calendar, done) - hours.rebate(calendar, done, self.blur)


@compiled
def _find_lasts(graph: Graph, is_last: NDArray[np.bool_]) -> None:
    for v in range(graph.operation_count):
        is_last[v] = True
        for x in graph.successors(v):
            is_last[v] &= graph.job[x] != graph.job[v]
