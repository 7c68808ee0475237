"""The disjunctive graph of the current solution."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ..jit.kernels import compiled
from . import paths, sequences, trials
from .arrays import NEVER, offsets
from .batch import Batch
from .general.goal import Criteria
from .general.outcome import Outcome
from .problem import Problem
from .random import Random
from .shop import Shop
from .solution import Solution


class Graph(Shop):
    """One solution with its longest paths. Read any field; change it only by its methods.

    `head[v]` is the longest path that ends with v, and `tail[v]` the longest that starts with v.
    Both include v's duration, so `head[v]` is also when v ends.

    This class serves chains that are judged by their makespan on machines that never close.
    Subclasses override some helpers for the rest. Each kernel is compiled for the class that
    it meets, so this case does not pay for the others.
    """

    def __init__(self, problem: Problem, random: Random) -> None:
        super().__init__(problem)
        self.random = random
        self.makespan = self.cost = 0
        self.violation = 0  # by how much the solution breaks the rules
        self.revision = 0  # rises with every change
        self.minimises_makespan = True
        # Kept up to date only under another objective.
        self.outcome = Outcome(self.job_count, self.machine_count)
        size, machines = self.operation_count + 1, self.machine_count

        self.option = np.full(size, self.no_option, np.int32)
        self.machine = np.full(size, machines, np.int32)
        self.resource = np.zeros((size, 0), np.int32)
        self.machine_pred, self.machine_succ = np.full((2, size), self.none, np.int32)
        self.duration, self.head, self.tail = np.zeros((3, size), np.int64)
        self.order = np.zeros(size - 1, np.int32)
        self.rank = np.zeros(size, np.int32)

        # Every machine has room for all that it can run, with `none` on either side.
        room = offsets(np.bincount(problem.option_machine, minlength=machines) + 1) + 1
        self.sequence = np.full(room[-1], self.none, np.int32)
        self.sequence_start, self.sequence_end = room[:-1], room[:-1].copy()
        self.slot = np.zeros(size, np.int32)
        self.workload = np.zeros(machines, np.int64)

        self.path, self.block_start = np.zeros((2, size), np.int32)
        self.path_length = self.block_count = 0

        # The gaps on each operation's four arcs, kept so that a pass looks nothing up.
        self._job_in, self._job_out, self._machine_in, self._machine_out = np.zeros(
            (4, size), np.int64
        )
        self._marked = np.zeros(size, np.bool_)
        self._deferred = np.zeros(size, np.int32)
        self._spare_head, self._spare_order = np.zeros(size, np.int64), np.zeros(size, np.int32)
        # The way back from each of the latest moves, and the earliest count that it still reaches.
        self._journal = np.zeros((trials.JOURNAL_LENGTH, 2), np.int32)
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
    def finish(self, option: int, ready: int) -> int:
        """Return when an option ends that may start at this time."""
        return int(ready + self.option_duration[option])

    @compiled(inline=True)
    def working_time(self, machine: int, time: int) -> int:
        """Return for how long a machine is open from 0 until this time."""
        return time

    @compiled(inline=True)
    def wall_time(self, machine: int, worked: int) -> int:
        """Return the first time at which a machine has been open for this long."""
        return worked

    @compiled(inline=True)
    def open_stretch(self, machine: int, time: int) -> tuple[int, int]:
        """Return when a machine is next open from this time on, and when it then closes.

        Resource r counts as the machine `machine_count + r`.
        """
        return time, NEVER

    @compiled(inline=True)
    def start(self, operation: int) -> int:
        """Return when an operation starts."""
        return int(self.head[operation] - self.duration[operation])

    @compiled(inline=True)
    def job_head(self, option: int) -> int:
        """Return when the job lets an operation start on this option."""
        pred = self.job_pred[self.option_operation[option]]
        return int(self.head[pred] + self.job_gap(self.option[pred], option))

    @compiled(inline=True)
    def job_tail(self, option: int) -> int:
        """Return the longest path that leaves this option along its job."""
        succ = self.job_succ[self.option_operation[option]]
        return int(self.tail[succ] + self.job_gap(option, self.option[succ]))

    @compiled(inline=True)
    def machine_head(self, pred: int, option: int) -> int:
        """Return when this option could start right after `pred` on its machine."""
        return int(self.head[pred] + self.machine_gap(self.option[pred], option))

    @compiled(inline=True)
    def machine_tail(self, option: int, succ: int) -> int:
        """Return the longest path that would leave this option through `succ` on its machine."""
        return int(self.tail[succ] + self.machine_gap(option, self.option[succ]))

    @compiled(inline=True)
    def may_precede(self, a: int, b: int) -> bool:
        """Return False only if a is not b and no path leads from a to b. Takes constant time."""
        if a == self.none or b == self.none:
            return False
        return (a == b) | bool(
            (self.rank[a] < self.rank[b])
            & (self.head[a] <= self.head[b] - self.duration[b])
            & (self.tail[a] - self.duration[a] >= self.tail[b])
        )

    @compiled(inline=True)
    def can_insert(self, operation: int, pred: int, succ: int) -> bool:
        """Return True only if the operation fits between these two without closing a cycle."""
        return not (
            self.may_precede(self.job_succ[operation], pred)
            or self.may_precede(succ, self.job_pred[operation])
        )

    @compiled(inline=True)
    def successor(self, option: int, pred: int) -> int:
        """Return what would follow an option that is put after `pred`. Checks both arguments."""
        if not (0 <= option < self.option_count and 0 <= pred <= self.none):
            raise IndexError("a move's option or predecessor is out of range")
        operation, machine = self.option_operation[option], self.option_machine[option]
        if pred == self.none:
            succ = self.sequence[self.sequence_start[machine]]
        elif pred == operation or self.machine[pred] != machine:
            raise IndexError("a move's predecessor is not another operation on its machine")
        else:
            succ = self.machine_succ[pred]
        return int(self.machine_succ[succ] if succ == operation else succ)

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
        trials.note(self, v)
        sequences.remove(self, v)
        sequences.insert(self, option, pred)
        paths.update(self, first, last)
        return True

    @compiled(inline=True)
    def places(self, operation: int) -> tuple[int, int]:
        """Return the first and the last place in the order that its job leaves an operation.

        Place p is right before `order[p]`, or at the end. None of them closes a cycle.
        """
        first, last = 0, self.operation_count
        for x in self.predecessors(operation):
            first = first if x == self.none else max(first, self.rank[x] + 1)
        for x in self.successors(operation):
            last = last if x == self.none else min(last, self.rank[x])
        return first, last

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
        return trials.swap(self, a, b)

    @compiled(inline=True)
    def checkpoint(self) -> int:
        """Return a mark that `rollback` comes back to."""
        return self._move_count

    @compiled
    def rollback(self, checkpoint: int) -> None:
        """Take back every move since the checkpoint: up to 1024, and not past a `load`."""
        trials.rollback(self, checkpoint)

    @compiled
    def cost_after(self, option: int, pred: int) -> int:
        """Return the cost that a move leads to, or `NEVER` for a cycle, without making it."""
        return trials.cost_after(self, option, pred)

    @compiled(inline=True)
    def cost_of(self, outcome: Outcome) -> int:
        """Return the cost of a solution with this outcome."""
        return outcome.makespan

    @compiled
    def load(self, solution: Solution) -> None:
        """Become this solution, and set its makespan and cost."""
        sequences.rebuild(self, solution)
        self._load_resources(solution)
        paths.update(self, 0, self.operation_count - 1)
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
    def _after_work(self, machine: int, time: int, work: int) -> int:
        """Return when a machine is done with work that may pause, such as a setup."""
        return time + work

    @compiled(inline=True)
    def _can_roll_back(self, checkpoint: int) -> bool:
        return trials.can_roll_back(self, checkpoint)

    @compiled(inline=True)
    def _load_resources(self, solution: Solution) -> None:
        pass

    _save_resources = _forget_resources = _load_resources

    @compiled(inline=True)
    def _inherit_resources(self, first: Solution, second: Solution, child: Solution) -> None:
        pass

    # The steps of `paths.update` that subclasses override. `full` is constant in each pass, and
    # False if the graph lets the pass take a shortcut.

    @compiled(inline=True)
    def _update_heads(self, first: int) -> None:
        paths.update_heads(self, first)

    @compiled(inline=True)
    def _update_tails(self, last: int) -> None:
        paths.update_tails(self, last)

    @compiled(inline=True)
    def _longest_trail(self) -> int:
        return 0

    @compiled(inline=True)
    def _needs_full_pass(self) -> bool:
        return self.has_gaps

    @compiled(inline=True)
    def _head_of(self, v: int, full: bool) -> int:
        by_job = self.head[self.job_pred[v]] + (self._job_in[v] if full else 0)
        by_machine = self.head[self.machine_pred[v]] + (self._machine_in[v] if full else 0)
        return int(max(by_job, by_machine) + self.duration[v])

    @compiled(inline=True)
    def _tail_of(self, v: int, full: bool) -> int:
        by_job = self.tail[self.job_succ[v]] + (self._job_out[v] if full else 0)
        by_machine = self.tail[self.machine_succ[v]] + (self._machine_out[v] if full else 0)
        return int(max(by_job, by_machine) + self.duration[v])

    @compiled(inline=True)
    def _last_stale_tail(self, last: int, makespan: int) -> int:
        return last

    @compiled(inline=True)
    def _holder(self, v: int, coin: int) -> int:
        """Return the operation that v waits for longest. The coin breaks a tie."""
        by_job, by_machine = self.job_pred[v], self.machine_pred[v]
        lead = self.head[by_job] - self.head[by_machine]
        if self.has_gaps:
            lead += self._job_in[v] - self._machine_in[v]
        return int(by_job if lead + coin > 0 else by_machine)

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
