"""The disjunctive graph of the current solution."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ..jit.kernels import compiled
from . import paths, sequences
from .arrays import NEVER
from .batch import Batch
from .general.goal import Criteria
from .general.outcome import Outcome
from .problem import Problem
from .random import Random
from .solution import Solution
from .state import State

JOURNAL_LENGTH = 1024


class Graph(State):
    """One solution with its longest paths. Read any field; change it only by its methods.

    `head[v]` is the longest path that ends with v, and `tail[v]` the longest that starts with v.
    Both include v's duration, so `head[v]` is also when v ends.

    This class serves chains that are judged by their makespan on machines that never close.
    Subclasses override some helpers for the rest. Each kernel is compiled for the class that
    it meets, so this case does not pay for the others.
    """

    def __init__(self, problem: Problem, random: Random) -> None:
        super().__init__(problem, random)
        self._spare_head = np.zeros(self.operation_count + 1, np.int64)
        self._spare_order = np.zeros(self.operation_count + 1, np.int32)
        # The way back from each of the latest moves, and the earliest count that it still reaches.
        self._journal = np.zeros((JOURNAL_LENGTH, 2), np.int32)
        self._move_count = self._loaded_at = 0

    @property
    def batch(self) -> Batch:
        """The helpers on NumPy arrays. For plain Python only."""
        return Batch(self)

    def resource_calendar(self, resource: int) -> int:
        """Return a number that resources with the same calendar share. For plain Python only."""
        calendars = self._problem.calendars
        return int(calendars.of[self.machine_count + resource]) if calendars else 0

    def times_with(self, option: int, candidates: Sequence[int], ready: int) -> list[int]:
        """Return an option's start, its end, and when each need lets go of its candidate.

        It is as if nothing else needed them. Where their shifts never allow it, all are `NEVER`.
        For plain Python only, and only with resources.
        """
        raise ValueError("this shop has no resources")

    @property
    def criteria(self) -> Criteria | None:
        """What the cost is made of, or None if it is the makespan. For plain Python only."""
        return None

    @property
    def constraints(self) -> Sequence[Any]:
        """The `Constraint` objects that are switched on. For plain Python only."""
        return ()

    def calendar_cycle(self) -> tuple[int, int]:
        """Return from when all calendars repeat, and after how long. For plain Python only."""
        calendars = self._problem.calendars
        return (calendars.calm, calendars.period) if calendars else (0, 1)

    @compiled(inline=True)
    def violation_in(self, cost: int) -> int:
        """Return by how much a solution of this cost breaks the rules."""
        return 0

    @compiled(inline=True)
    def move(self, option: int, pred: int) -> None:
        """Put the option's operation right after `pred`, or first if that is `none`.

        A move that would close a cycle raises ValueError and changes nothing.
        """
        if not self.try_move(option, pred):
            raise ValueError(sequences.CYCLE)

    @compiled
    def try_move(self, option: int, pred: int) -> bool:
        """Make the move and return True, unless it would close a cycle."""
        succ = self.successor(option, pred)
        v = self.option_operation[option]
        first, last = sequences.reorder(self, v, pred, succ)
        if first < 0:
            return False
        self._note(v)
        sequences.remove(self, v)
        sequences.insert(self, option, pred)
        self._update(first, last)
        return True

    @compiled
    def move_to(self, option: int, place: int, need: int, candidate: int) -> None:
        """Put the option's operation at one of its `places`, with a candidate for one need, or -1.

        It keeps its other resources where they still suit. The graph chooses the rest.
        """
        self._require_move(option, place, need, candidate)
        self.move(option, sequences.last_before(self, option, place))

    @compiled
    def cost_at(self, option: int, place: int, need: int, candidate: int) -> int:
        """Return the cost that `move_to` leads to, without making the move."""
        self._require_move(option, place, need, candidate)
        return self.cost_after(option, sequences.last_before(self, option, place))

    @compiled
    def _require_move(self, option: int, place: int, need: int, candidate: int) -> None:
        if not 0 <= option < self.option_count:
            raise IndexError("a move's option is out of range")
        first, last = self.places(self.option_operation[option])
        if not first <= place <= last:
            raise IndexError("a move's place is not among those of its operation")
        if candidate >= 0 and not (
            need in self.resources.needs(option) and candidate in self.resources.candidates(need)
        ):
            raise IndexError("a move's candidate is not one for a need of its option")

    @compiled
    def swap(self, a: int, b: int) -> bool:
        """Let two operations change places and return True, unless that is infeasible."""
        # If the swap is feasible, a fits on one side of b, so no step closes a cycle by the way.
        if not (0 <= a < self.none and 0 <= b < self.none):
            raise IndexError("there is no operation with this number")
        if self.rank[a] > self.rank[b]:
            a, b = b, a
        a_there, b_here = self._option_on(a, self.machine[b]), self._option_on(b, self.machine[a])
        if a == b or self.no_option in (a_there, b_here):
            return False
        checkpoint, place = self.checkpoint(), self.machine_pred[a]
        arrived = self.try_move(a_there, b) or (
            self.machine[a] != self.machine[b] and self.try_move(a_there, self.machine_pred[b])
        )
        if arrived and self.try_move(b_here, place):
            return True
        if arrived:
            self.rollback(checkpoint)
        return False

    @compiled(inline=True)
    def checkpoint(self) -> int:
        """Return a mark that `rollback` comes back to."""
        return self._move_count

    @compiled
    def rollback(self, checkpoint: int) -> None:
        """Take back every move since the checkpoint: up to 1024, and not past a `load`."""
        if not self._can_roll_back(checkpoint):
            raise ValueError("the checkpoint is gone: before a load, or more than 1024 moves ago")
        first, last = self.operation_count, -1
        while self._move_count > checkpoint:
            self._move_count -= 1
            entry = self._move_count & (JOURNAL_LENGTH - 1)
            option, pred = self._journal[entry, 0], self._journal[entry, 1]
            v = self.option_operation[option]
            low, high = sequences.reorder(self, v, pred, self.successor(option, pred))
            first, last = min(first, low), max(last, high)
            sequences.remove(self, v)
            sequences.insert(self, option, pred)
        self._update(first, last)

    @compiled
    def cost_after(self, option: int, pred: int) -> int:
        """Return the cost that a move leads to, or `NEVER` for a cycle, without making it."""
        # Make the move with a pass over the heads alone, and then put everything back.
        succ = self.successor(option, pred)
        v, order, rank = self.option_operation[option], self.order, self.rank
        old_option, old_pred = self.option[v], self.machine_pred[v]
        low = min(rank[v], rank[succ]) if succ != self.none else rank[v]
        high = max(rank[v], rank[pred]) if pred != self.none else rank[v]
        for i in range(low, high + 1):
            self._spare_order[i] = order[i]
        if sequences.reorder(self, v, pred, succ)[0] < 0:
            return NEVER
        for x in range(self.operation_count):
            self._spare_head[x] = self.head[x]

        sequences.remove(self, v)
        sequences.insert(self, option, pred)
        paths.update_heads(self, low)
        cost = self._cost_on_trial(paths.measure(self)[0])

        sequences.remove(self, v)
        sequences.insert(self, old_option, old_pred)
        for i in range(low, high + 1):
            order[i] = self._spare_order[i]
            rank[order[i]] = i
        for x in range(self.operation_count):
            self.head[x] = self._spare_head[x]
        return cost

    @compiled(inline=True)
    def cost_of(self, outcome: Outcome) -> int:
        """Return the cost of a solution with this outcome."""
        return outcome.makespan

    @compiled
    def load(self, solution: Solution) -> None:
        """Become this solution, and set its makespan and cost."""
        sequences.rebuild(self, solution)
        self._load_resources(solution)
        self._update(0, self.operation_count - 1)
        self._loaded_at = self._move_count = self._move_count + 1
        solution.makespan, solution.cost = self.makespan, self.cost

    @compiled
    def save(self, solution: Solution) -> None:
        """Overwrite a solution with the current one."""
        sequences.require_size(self, solution)
        for v in range(self.operation_count):
            solution.option[v] = self.option[v]
        for i in range(self.operation_count):
            solution.order[i] = self.order[i]
        self._save_resources(solution)
        solution.makespan, solution.cost = self.makespan, self.cost

    def solution(self) -> Solution:
        """Return a copy of the current solution."""
        solution = Solution(self.operation_count, self.resources.width)
        self.save(solution)
        return solution

    @compiled(inline=True)
    def _can_roll_back(self, checkpoint: int) -> bool:
        self._loaded_at = max(self._loaded_at, self._move_count - JOURNAL_LENGTH)
        return self._loaded_at <= checkpoint <= self._move_count

    @compiled(inline=True)
    def _note(self, v: int) -> None:
        """Write down where v is, just before it moves."""
        entry = self._move_count & (JOURNAL_LENGTH - 1)
        self._journal[entry, 0], self._journal[entry, 1] = self.option[v], self.machine_pred[v]
        self._move_count += 1

    @compiled(inline=True)
    def _option_on(self, v: int, machine: int) -> int:
        for option in self.options(v):
            if self.option_machine[option] == machine:
                return option
        return self.no_option

    @compiled
    def _update(self, first: int, last: int) -> None:
        """Refresh all that depends on the operations ranked first to last.

        Heads before them and tails after them cannot have changed.
        """
        self.revision += 1
        self._update_heads(first)
        makespan, ends = paths.measure(self)
        last = self._last_stale_tail(last, makespan)
        self.makespan = makespan
        self._update_tails(last)
        self._judge(self._deferred[self.random.below(ends)])

    @compiled(inline=True)
    def _load_resources(self, solution: Solution) -> None:
        pass

    _save_resources = _forget_resources = _load_resources

    @compiled(inline=True)
    def _inherit_resources(self, first: Solution, second: Solution, child: Solution) -> None:
        pass

    # The steps of `_update` that subclasses override.

    @compiled(inline=True)
    def _update_heads(self, first: int) -> None:
        paths.update_heads(self, first)

    @compiled(inline=True)
    def _update_tails(self, last: int) -> None:
        paths.update_tails(self, last)

    @compiled(inline=True)
    def _last_stale_tail(self, last: int, makespan: int) -> int:
        return last

    @compiled(inline=True)
    def _judge(self, last: int) -> None:
        """Set the cost and the path. A longest path ends with `last`."""
        self.cost = self.makespan
        paths.trace(self, last)

    @compiled(inline=True)
    def _redraw_path(self) -> bool:
        """Lead the path elsewhere and return True, if other paths can have other moves."""
        return False

    @compiled(inline=True)
    def _cost_on_trial(self, makespan: int) -> int:
        return makespan

    @compiled(inline=True)
    def _show_to(self, archive: Any) -> bool:
        """Return whether it is a new point of the front. The makespan alone has none."""
        return False

    @compiled(inline=True)
    def _value(self, level: int) -> int:
        """Return the value of the objective at this level of priority."""
        return self.makespan
