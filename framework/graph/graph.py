"""The disjunctive graph of the current solution."""

import numpy as np

from ..jit.kernels import compiled
from . import paths, sequences
from .arrays import offsets
from .problem import Problem
from .random import Random
from .shop import Shop
from .solution import Solution


class Graph(Shop):
    """One solution with its longest paths. Read any field; change it only by `move` and `load`.

    `head[v]` is the longest path that ends with v, and `tail[v]` the longest that starts with v.
    Both include v's duration, so `head[v]` is also when v ends.
    """

    def __init__(self, problem: Problem, random: Random) -> None:
        super().__init__(problem)
        self.random = random
        self.makespan = 0
        size, machines = self.operation_count + 1, self.machine_count

        self.option = np.full(size, self.no_option, np.int32)
        self.machine = np.full(size, machines, np.int32)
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

    @compiled
    def move(self, option: int, pred: int) -> None:
        """Put the option's operation right after `pred`, or first if that is `none`.

        A move that would close a cycle raises ValueError and changes nothing.
        """
        succ = self.successor(option, pred)
        operation = self.option_operation[option]
        first, last = sequences.reorder(self, operation, pred, succ)
        sequences.remove(self, operation)
        sequences.insert(self, option, pred)
        paths.update(self, first, last)

    @compiled
    def load(self, solution: Solution) -> None:
        """Become this solution, and set its makespan."""
        sequences.rebuild(self, solution)
        paths.update(self, 0, self.operation_count - 1)
        solution.makespan = self.makespan

    @compiled
    def save(self, solution: Solution) -> None:
        """Overwrite a solution with the current one."""
        sequences.require_size(self, solution)
        for v in range(self.operation_count):
            solution.option[v] = self.option[v]
        for i in range(self.operation_count):
            solution.order[i] = self.order[i]
        solution.makespan = self.makespan

    def solution(self) -> Solution:
        """Return a copy of the current solution."""
        solution = Solution(self.operation_count)
        self.save(solution)
        return solution
