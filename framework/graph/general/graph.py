"""The graph for assembly, calendars and any objective."""

import numpy as np

from ...jit.kernels import compiled
from .. import paths
from ..arrays import NEVER, indices, offsets
from ..graph import Graph
from ..problem import Problem
from ..random import Random
from . import focus
from .archive import Archive
from .branching import BranchingShop
from .calendars import Calendar, Calendars
from .goal import Criteria, Goal
from .outcome import Outcome

# What a calendar is asked for: a head, a tail, or what a component has in mind.
HEAD, TAIL, GUESS = range(3)


class GeneralGraph(Graph, BranchingShop):
    """For the makespan under calendars, a tail is the makespan less the operation's latest start.

    (Tamssaouet, Dauzère-Pérès and Yugma 2018.) Heads and tails still rise and fall along every
    path, which is all that the tests for cycles need.
    """

    def __init__(self, problem: Problem, random: Random, goal: Goal) -> None:
        super().__init__(problem, random)
        # Either end of a path can be improved here too, which is what components read from this.
        self.has_gaps = True
        self.minimises_makespan = not goal.terms
        features, size = problem.features, self.operation_count + 1
        self._has_setups = "setups" in features
        self._has_calendars = problem.calendars is not None
        self._is_plain = not features

        before, after = problem.arcs.T
        self._joins, self._forks = np.diff(self._pred_start) > 1, np.diff(self._succ_start) > 1
        lasts = np.setdiff1d(np.arange(size - 1), before[self.job[before] == self.job[after]])
        self._last_start, self._lasts = offsets(np.bincount(self.job[lasts])), indices(lasts)

        self._calendars = problem.calendars or Calendars([Calendar((), ())], 1)
        # Tails are lengths unless the makespan needs latest starts, which cost far more.
        self._has_latest_starts = self._has_calendars and self.minimises_makespan
        # Each option's latest answer from its calendar, for each use. Most moves shift an operation
        # by little, so that the answer still holds. One that takes no time has its answer for good.
        placed = np.zeros((self.option_count + 1 if self._has_calendars else 0, 3, 4), np.int64)
        placed[:] = -NEVER, NEVER, -NEVER, 0
        placed[self.option_duration[: len(placed)] > 0, :, 0] = NEVER
        self._placed = placed.ravel()

        self._goal = goal
        self._values = np.zeros(goal.levels, np.int64)
        self._last = 0
        self._probe = Outcome(self.job_count, self.machine_count)
        self._causes = indices(np.arange(self.job_count + 2))

    @property
    def criteria(self) -> Criteria | None:
        return None if self.minimises_makespan else self._goal.criteria()

    @compiled(inline=True)
    def last_operation(self, job: int) -> int:
        """Return the operation with which a job is done."""
        last = self._lasts[self._last_start[job]]
        for i in range(self._last_start[job] + 1, self._last_start[job + 1]):
            last = self._lasts[i] if self.head[self._lasts[i]] > self.head[last] else last
        return int(last)

    @compiled(inline=True)
    def cost_of(self, outcome: Outcome) -> int:
        return outcome.makespan if self.minimises_makespan else self._goal.cost(outcome, False)

    @compiled(inline=True)
    def finish(self, option: int, ready: int) -> int:
        return self._pass_through(option, ready, GUESS)

    @compiled(inline=True)
    def working_time(self, machine: int, time: int) -> int:
        if not self._has_calendars:
            return time
        return self._calendars.open_time(self._calendars.of[machine], time)

    @compiled(inline=True)
    def wall_time(self, machine: int, worked: int) -> int:
        return self._after_work(machine, 0, max(0, worked)) if self._has_calendars else worked

    @compiled(inline=True)
    def _after_work(self, machine: int, time: int, work: int) -> int:
        if not self._has_calendars:
            return time + work
        return self._calendars.advance(self._calendars.of[machine], time, work)

    @compiled
    def open_stretch(self, machine: int, time: int) -> tuple[int, int]:
        if not self._has_calendars:
            return time, NEVER
        _, opens, closes = self._calendars._stretch(self._calendars.of[machine], time)
        return max(time, opens), closes

    @compiled
    def start(self, operation: int) -> int:
        option = self.option[operation]
        ready = max(self.job_head(option), self.machine_head(self.machine_pred[operation], option))
        if not self._has_calendars:
            return ready
        self.finish(option, ready)
        return int(max(ready, self._placed[_entry(option, GUESS) + 2]))

    @compiled(inline=True)
    def job_head(self, option: int) -> int:
        v = self.option_operation[option]
        pred = self._latest_pred(option) if self._joins[v] else self.job_pred[v]
        return int(self.head[pred] + self.job_gap(self.option[pred], option))

    @compiled(inline=True)
    def job_tail(self, option: int) -> int:
        v = self.option_operation[option]
        succ = self._earliest_succ(option) if self._forks[v] else self.job_succ[v]
        return int(self.tail[succ] + self.job_gap(option, self.option[succ]))

    @compiled(inline=True)
    def machine_head(self, pred: int, option: int) -> int:
        gap = self.machine_gap(self.option[pred], option)
        return self._after_setup(pred, self.head[pred], gap, HEAD)

    @compiled(inline=True)
    def machine_tail(self, option: int, succ: int) -> int:
        gap = self.machine_gap(option, self.option[succ])
        return self.makespan + self._after_setup(succ, self.tail[succ] - self.makespan, gap, TAIL)

    @compiled(inline=True)
    def can_insert(self, operation: int, pred: int, succ: int) -> bool:
        if self._joins[operation] or self._forks[operation]:
            return self._can_insert_branching(operation, pred, succ)
        return not (
            self.may_precede(self.job_succ[operation], pred)
            or self.may_precede(succ, self.job_pred[operation])
        )

    @compiled
    def _can_insert_branching(self, operation: int, pred: int, succ: int) -> bool:
        cyclic = False
        for after in self.successors(operation):
            cyclic |= self.may_precede(after, pred)
        for before in self.predecessors(operation):
            cyclic |= self.may_precede(succ, before)
        return not cyclic

    @compiled
    def _latest_pred(self, option: int) -> int:
        latest, most = self.none, -1
        for pred in self.predecessors(self.option_operation[option]):
            ready = self.head[pred] + self.job_gap(self.option[pred], option)
            latest, most = (pred, ready) if ready > most else (latest, most)
        return latest

    @compiled
    def _earliest_succ(self, option: int) -> int:
        earliest, most = self.none, -1
        for succ in self.successors(self.option_operation[option]):
            rest = self.tail[succ] + self.job_gap(option, self.option[succ])
            earliest, most = (succ, rest) if rest > most else (earliest, most)
        return earliest

    @compiled(inline=True)
    def _pass_through(self, option: int, ready: int, use: int) -> int:
        """Return when an option ends. For a tail, times are negated: it is the latest start."""
        if not self._heeds_calendars(use):
            return int(ready + self.option_duration[option])
        placed, at = self._placed, _entry(option, use)
        if (ready < placed[at]) | (ready > placed[at + 1]):
            self._place(option, ready, use)
        return int(max(ready, placed[at + 2]) + placed[at + 3])

    @compiled(inline=True)
    def _heeds_calendars(self, use: int) -> bool:
        return self._has_latest_starts if use == TAIL else self._has_calendars

    @compiled
    def _place(self, option: int, ready: int, use: int) -> None:
        placed, at, own = self._placed, _entry(option, use), _entry(option, HEAD)
        if use == GUESS and placed[own] <= ready <= placed[own + 1]:
            answer = placed[own], placed[own + 1], placed[own + 2], placed[own + 3]
        else:
            calendar = self._calendars.of[self.option_machine[option]] + (use == TAIL)
            work, pausable = self.option_duration[option], self.option_pausable[option]
            answer = self._calendars.place(calendar, ready, work, pausable)
        placed[at], placed[at + 1], placed[at + 2], placed[at + 3] = answer

    @compiled(inline=True)
    def _after_setup(self, neighbour: int, time: int, gap: int, use: int) -> int:
        """A setup takes open time. The gap next to `none` is a lead or a trail, and does not."""
        if gap == 0 or neighbour == self.none or not self._heeds_calendars(use):
            return time + gap
        calendar = self._calendars.of[self.machine[neighbour]] + (use == TAIL)
        return self._calendars.advance(calendar, time, gap)

    @compiled(inline=True)
    def _needs_full_pass(self) -> bool:
        return not self._is_plain

    @compiled(inline=True)
    def _head_of(self, v: int, full: bool) -> int:
        by_job, pred = self.head[self.job_pred[v]], self.machine_pred[v]
        if not full:
            return int(max(by_job, self.head[pred]) + self.duration[v])
        by_job = self.job_head(self.option[v]) if self._joins[v] else by_job + self._job_in[v]
        by_machine = self._after_setup(pred, self.head[pred], self._machine_in[v], HEAD)
        return self._pass_through(self.option[v], max(by_job, by_machine), HEAD)

    @compiled(inline=True)
    def _tail_of(self, v: int, full: bool) -> int:
        by_job, succ, end = self.tail[self.job_succ[v]], self.machine_succ[v], self.makespan
        if not full:
            return int(max(by_job, self.tail[succ]) + self.duration[v])
        by_job = self.job_tail(self.option[v]) if self._forks[v] else by_job + self._job_out[v]
        by_machine = self._after_setup(succ, self.tail[succ] - end, self._machine_out[v], TAIL)
        return end + self._pass_through(self.option[v], max(by_job - end, by_machine), TAIL)

    @compiled(inline=True)
    def _last_stale_tail(self, last: int, makespan: int) -> int:
        moved = self._has_latest_starts and makespan != self.makespan
        return self.operation_count - 1 if moved else last

    @compiled(inline=True)
    def _holder(self, v: int, coin: int) -> int:
        option, by_machine = self.option[v], self.machine_pred[v]
        by_job = self._latest_pred(option) if self._joins[v] else self.job_pred[v]
        ready = self.head[by_job] + self.job_gap(self.option[by_job], option)
        return int(by_job if ready + coin > self.machine_head(by_machine, option) else by_machine)

    @compiled(inline=True)
    def _judge(self, last: int) -> None:
        if self.minimises_makespan:
            self.cost = self._values[0] = self.makespan
            paths.trace(self, last)
            return
        self._observe(self.outcome, self.makespan)
        self.cost = self._values[0] = self._goal.cost(self.outcome, True)
        for level in range(self._goal.levels if self._goal.levels > 1 else 0):
            self._values[level] = self._goal.value(level, self.outcome, True)
        self._last = last
        focus.choose_path(self)

    @compiled(inline=True)
    def _redraw_path(self) -> bool:
        if not self.minimises_makespan:
            focus.choose_path(self)
        return not self.minimises_makespan

    @compiled(inline=True)
    def _cost_on_trial(self, makespan: int) -> int:
        if self.minimises_makespan:
            return makespan
        self._observe(self._probe, makespan)
        return self._goal.cost(self._probe, False)

    @compiled(inline=True)
    def _value(self, level: int) -> int:
        return int(self._values[level])

    @compiled(inline=True)
    def _show_to(self, archive: Archive) -> bool:
        return archive.is_kept and archive._offer(self)

    @compiled
    def _observe(self, outcome: Outcome, makespan: int) -> None:
        for job in range(self.job_count):
            outcome.completion[job] = self.head[self.last_operation(job)]
        for machine in range(self.machine_count):
            outcome.workload[machine] = self.workload[machine]
        setup_time = 0
        if self._has_setups:
            for v in range(self.operation_count):
                setup_time += self._machine_in[v]
            for machine in range(self.machine_count):
                first = self.sequence[self.sequence_start[machine]]
                if first != self.none:
                    setup_time += self._lead_setup[self.option[first]] - self._machine_in[first]
        outcome.makespan, outcome.setup_time = makespan, setup_time


@compiled(inline=True)
def _entry(option: int, use: int) -> int:
    return 4 * (3 * option + use)
