"""The graph whose times obey constraints."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ...jit.kernels import compiled
from ...jit.struct import Struct
from .. import paths, sequences
from ..arrays import NEVER
from ..general import focus
from ..general.branching import BranchingShop
from ..general.goal import Goal, makespan_goal
from ..general.graph import GeneralGraph
from ..graph import Graph
from ..problem import Problem
from ..random import Random
from ..resources.graph import ResourceGraph
from ..resources.table import no_needs
from ..solution import Solution
from .goal import TimedGoal, violation_in, with_violation
from .rules import LATEST, Rules
from .times import Frame

# Times are taken not to settle if the first operation that moves stays the same for this many
# rounds. Under calendars, a job may need many to find its place in the week.
_PATIENCE, _PATIENCE_IN_SHIFTS = 12, 60
# Then the rules do not delay that operation's job. After this many such jobs, they delay none.
_MOST_EXEMPT = 4


class TimedGraph(ResourceGraph):
    """Its times are the least that keep every `earliest`, found by passes until nothing moves.

    Every solution has times. Where they do not settle, some jobs are `exempt` from delays, and what
    those lack counts as `violation`.
    """

    _goal: TimedGoal

    def __init__(self, problem: Problem, random: Random, goal: Goal, rules: Rules) -> None:
        super().__init__(with_needs(problem), random, TimedGoal(goal, rules.times))
        self._rules, self.times = rules, rules.times
        self._sorts = False  # where times do not settle, the order says which job is exempt
        self._floor = np.zeros(self.operation_count, np.int64)
        self._exempt = np.zeros(self.job_count, np.bool_)
        self._patience = _PATIENCE_IN_SHIFTS if self._has_calendars else _PATIENCE
        # With this, a solution that does not settle gets no times, and is not `_settled`.
        self._gives_up, self._settled = False, True

    @property
    def constraints(self) -> Sequence[Any]:
        return [rule.constraint for rule in self._rules.listed]

    _can_insert_by_paths = GeneralGraph.can_insert
    _judge_regular = GeneralGraph._judge
    _regular_cost = GeneralGraph._cost_on_trial

    @compiled(inline=True)
    def can_insert(self, operation: int, pred: int, succ: int) -> bool:
        if self.resources.width:
            return self._place_between(operation, pred, succ) >= 0
        return self._can_insert_by_paths(operation, pred, succ)

    @compiled(inline=True)
    def violation_in(self, cost: int) -> int:
        return violation_in(cost)

    @compiled
    def _pass_forward(self) -> None:
        rules = self._rules
        for machine in range(self.machine_count):
            for slot in range(self.sequence_start[machine], self.sequence_end[machine] + 1):
                rules.join(machine, self.sequence[slot - 1], self.sequence[slot])
        for v in range(self.operation_count):
            rules.set_option(self._roster, v, self.option[v])
        for job in range(self.job_count):
            self._exempt[job] = False
        stuck = self._settle()
        self._settled = stuck < 0
        if self._settled or self._gives_up:
            self.violation = rules.violation() if self._settled else 1
            return
        for _ in range(_MOST_EXEMPT):
            if stuck >= 0:
                self._exempt[self.job[stuck]] = True
                stuck = self._settle()
        if stuck >= 0:
            for job in range(self.job_count):
                self._exempt[job] = True
            self._settle()
        self.violation = min(self._unmet() + rules.violation(), LATEST)

    @compiled
    def _settle(self) -> int:
        """Return -1, or else the first operation that keeps moving."""
        self._rules.forget()
        for v in range(self.operation_count):
            self._floor[v] = 0
        front, rounds = -1, 0
        while True:
            self._sweep_forward()
            first = self._sweep_back() if self._rules.delays or self._rules.stretches else -1
            if first < 0:
                return -1
            front, rounds = max(front, first), 0 if first > front else rounds + 1
            if rounds == self._patience or self._floor[self.order[first]] == LATEST:
                return int(self.order[first])

    @compiled(inline=True)
    def _sweep_forward(self) -> None:
        roster, rules = self._roster, self._rules
        roster.clear()
        for i in range(self.operation_count):
            v = self.order[i]
            option, ready = self.option[v], max(self._ready(v), self._floor[v])
            count = len(self.resources.needs(option))
            if roster.option[v] != option:
                roster.choose(v, option, ready, True)
                rules.set_option(roster, v, option)
            usual = roster.duration[v]
            end = rules.run(roster, v, option, usual, max(ready, roster.free_for(v, count)))
            later = rules.earliest(v) if rules.delays and not self._exempt[self.job[v]] else 0
            if roster.duration[v] and not usual:  # only with a length does it need its resources
                later = max(later, roster.free_for(v, count))
            if roster.start[v] < later < LATEST:
                self._floor[v] = later
                end = rules.run(roster, v, option, usual, later)
            self.head[v] = end
            self._take(v, count)
            roster.duration[v] = usual

    @compiled(inline=True)
    def _sweep_back(self) -> int:
        """Raise what the rules want later, and return the first rank that has moved, or -1."""
        roster, rules, first = self._roster, self._rules, -1
        for i in range(self.operation_count - 1, -1, -1):
            v = self.order[i]
            if self._exempt[self.job[v]]:
                continue
            later, usual = rules.earliest(v), roster.duration[v]
            if later > roster.start[v]:
                self._floor[v], first = later, i
                if later == LATEST:
                    return i
                rules.run(roster, v, self.option[v], usual, later)
                roster.duration[v] = usual
            elif rules.stretches and rules.work(v, usual) != self.duration[v]:
                first = i
        return first

    @compiled
    def _unmet(self) -> int:
        roster, rules, total = self._roster, self._rules, 0
        for v in range(self.operation_count):
            total += max(0, rules.earliest(v) - roster.start[v])
            total = min(total + abs(rules.work(v, roster.duration[v]) - self.duration[v]), LATEST)
        return total

    @compiled(inline=True)
    def _judge(self, last: int) -> None:
        if self._goal.needs_times:
            self._observe(self.outcome, self.makespan)
            for level in range(self._goal.levels):
                self._values[level] = self._goal.value(level, self.outcome, True)
            self.cost = self._goal.cost(self.outcome, True)
        else:
            self._judge_regular(last)
        self.cost, self._last = with_violation(self.cost, self.violation), last
        if self.violation and self.random.below(4):
            paths.trace(self, self._suspect())
        elif self._goal.needs_times or self.violation:
            focus.choose_any_path(self)

    @compiled
    def _suspect(self) -> int:
        """Find by bisection an operation that would break the rules by less if it were earlier."""
        rules, count = self._rules, self.operation_count
        low, high, first = 0, count - 1, self.random.below(count)
        total = rules.violation()
        while low < high and total:
            middle = (low + high) >> 1
            self._nudge(first + low, first + middle, -1)
            falls = rules.violation() < total
            self._nudge(first + low, first + middle, 1)
            low, high = (low, middle) if falls else (middle + 1, high)
        return (first + low) % count

    @compiled(inline=True)
    def _nudge(self, first: int, last: int, by: int) -> None:
        for i in range(first, last + 1):
            v = i % self.operation_count
            if self.start(v):
                self._rules.times.start[self._rules.number[v]] += by
            if self.head[v]:
                self._rules.times.end[self._rules.number[v]] += by

    @compiled(inline=True)
    def _redraw_path(self) -> bool:
        focus.choose_any_path(self)
        return True

    @compiled(inline=True)
    def _cost_on_trial(self, makespan: int) -> int:
        return with_violation(self._regular_cost(makespan), self.violation)


class Trial(Struct):
    """Finds the cost of whole solutions, on a graph of its own."""

    def __init__(self, graph: Graph) -> None:
        problem = with_needs(graph._problem)
        goal = (
            graph._goal
            if isinstance(graph, GeneralGraph)
            else makespan_goal(BranchingShop(problem))
        )
        if isinstance(graph, TimedGraph):
            rules = graph._rules.copy()
        else:
            rules = Rules(Frame.of(BranchingShop(problem)))
        self.graph = TimedGraph(problem, graph.random, goal, rules)

    @compiled
    def cost(self, solution: Solution, may_break: bool) -> int:
        """Without `may_break`, one whose times do not settle costs `NEVER`."""
        graph = self.graph
        sequences.rebuild(graph, solution)
        graph._load_resources(solution)
        graph._gives_up = not may_break
        graph._pass_forward()
        graph._gives_up = False
        if not (graph._settled or may_break):
            return NEVER
        graph._save_resources(solution)
        return graph._cost_on_trial(paths.measure(graph)[0])


def with_needs(problem: Problem) -> Problem:
    """A roster looks up every option's needs, even where there are none."""
    if problem.resources.width:
        return problem
    return replace(problem, resources=no_needs(len(problem.option_machine)))
