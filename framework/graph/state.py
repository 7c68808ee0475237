"""A solution's arrays, and all that can be read from them."""

import numpy as np

from ..jit.kernels import compiled
from .arrays import NEVER, offsets
from .general.outcome import Outcome
from .problem import Problem
from .random import Random
from .shop import Shop


class State(Shop):
    """The part of `Graph` that changes nothing."""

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

    @compiled(inline=True)
    def _after_work(self, machine: int, time: int, work: int) -> int:
        """Return when a machine is done with work that may pause, such as a setup."""
        return time + work

    # The steps of a pass that subclasses override. `full` is constant in each pass, and False if
    # the graph lets the pass take a shortcut.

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
    def _holder(self, v: int, coin: int) -> int:
        """Return the operation that v waits for longest. The coin breaks a tie."""
        by_job, by_machine = self.job_pred[v], self.machine_pred[v]
        lead = self.head[by_job] - self.head[by_machine]
        if self.has_gaps:
            lead += self._job_in[v] - self._machine_in[v]
        return int(by_job if lead + coin > 0 else by_machine)
