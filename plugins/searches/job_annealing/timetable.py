"""A schedule in which several operations move at once, on trial."""

import numpy as np

from flexshop import NEVER, Graph, Outcome, Solution, Struct, compiled, sort_by, vector

from .hours import Hours
from .rank_set import RankSet

MOST_MOVED = 64


class Timetable(Struct):
    """`lift` operations and `link` them elsewhere. Then `spread` and `commit`, or else `undo`.

    Each machine is a linked list between two sentinels, which are numbered after `none`. Keys rise
    along every arc, so no trial has a cycle. A key is the rank in `order`, or a fraction while its
    operation is on trial.

    An operation ends at `end` in wall time, and at `done` in its machine's open time.
    """

    def __init__(self, graph: Graph, hours: Hours) -> None:
        count, machines = graph.operation_count, graph.machine_count
        size = count + 1 + 2 * machines
        self.hours, self.outcome = hours, Outcome(graph.job_count, machines)
        self.unit = max(1.0, float(graph.option_duration[graph.option_start[:-1]].mean()))
        """The mean duration."""
        self.first_head, self.first_tail, self.nowhere = count + 1, count + 1 + machines, machines
        self.pred, self.succ, self.option, self.machine, self.calendar = vector(
            np.zeros((5, size), np.int32)
        )
        self.done, self.end, self.kept_done, self.kept_end = vector(np.zeros((4, size), np.int64))
        # `gap` is the open time after the machine's predecessor, of which `setup` counts as one.
        self.duration, self.gap, self.setup, self._job_gap, self._unbroken = vector(
            np.zeros((5, size), np.int64)
        )
        self.key = vector(np.zeros(size))
        self.order, self._spare = vector(np.zeros((2, count), np.int32))
        self.start = vector(np.zeros(count, np.int64))
        """As of the last `sort`, or of the operation's last move."""
        self._joins = vector(np.zeros(size, np.bool_))

        self.work = 0
        """The sum of all durations and setups."""
        self.is_moved, self._is_touched = vector(np.zeros((2, size), np.bool_))
        # The way back, in the order of lifting.
        self._lifted, self._old_option, self._old_pred, self._old_rank = vector(
            np.zeros((4, MOST_MOVED), np.int32)
        )
        self.linked = vector(np.zeros(MOST_MOVED, np.int32))
        """The moved operations, by key."""
        self.touched = vector(np.zeros(size, np.int32))
        """Those with a predecessor that has moved, left or arrived."""
        self.changed = vector(np.zeros(count, np.int32))
        """Those that `spread` has returned."""
        self._lifted_count = self.linked_count = self.touched_count = self.changed_count = 0
        self._waiting, self._passed = RankSet(count), 0

    @compiled
    def take(self, graph: Graph) -> None:
        """Become the graph's solution."""
        for v in range(len(self.key)):
            self.option[v], self.machine[v] = graph.no_option, self.nowhere
            self.duration[v] = self.setup[v] = 0
        self.work = self.outcome.setup_time = 0
        for machine in range(graph.machine_count):
            head, tail = self.first_head + machine, self.first_tail + machine
            self.succ[head], self.pred[tail], self.gap[tail] = tail, head, 0
            self.machine[head] = self.machine[tail] = machine
            self.key[head], self.key[tail], self.done[tail] = -1, graph.operation_count, NEVER
            self.outcome.workload[machine] = 0
        for i in range(graph.operation_count):
            v = self.order[i] = graph.order[i]
            self._joins[v] = False
            for x in graph.predecessors(v):
                self._joins[v] |= x != graph.job_pred[v]
            self.attach(graph, v, graph.option[v], self.pred[self.first_tail + graph.machine[v]])
            self.retime(graph, v)
            self._keep_times(v)

    @compiled
    def save(self, solution: Solution) -> None:
        for i in range(len(self.order)):
            solution.order[i], solution.option[i] = self.order[i], self.option[i]

    @compiled
    def sort(self, graph: Graph) -> None:
        """Order by start, so that keys leave an operation the room that it has in time."""
        for v in range(graph.operation_count):
            self.start[v] = self.start_of(v)
        sort_by(self.order, self.start, self._spare)
        for i in range(graph.operation_count):
            self.key[self.order[i]] = i

    @compiled(inline=True)
    def job_ready(self, graph: Graph, v: int) -> int:
        if self._joins[v]:
            return self.ready_for(graph, self.option[v])
        return int(self.end[graph.job_pred[v]] + self._job_gap[v])

    @compiled
    def ready_for(self, graph: Graph, option: int) -> int:
        ready = 0
        for x in graph.predecessors(graph.option_operation[option]):
            ready = max(ready, self.end[x] + graph.job_gap(self.option[x], option))
        return ready

    @compiled(inline=True)
    def times(self, graph: Graph, v: int) -> tuple[int, int]:
        """Return the `done` and the `end` that follow from those of its predecessors."""
        ready, pred, calendar = self.job_ready(graph, v), self.pred[v], self.calendar[v]
        start = max(self.hours.open_time(calendar, ready), self.done[pred] + self.gap[v])
        if self.duration[v] == 0:  # what takes no time needs no open machine
            return start, max(ready, self.free_after(graph, pred, self.option[v], self.gap[v]))
        return self.hours.finish(calendar, start + self.duration[v], self._unbroken[v])

    @compiled(inline=True)
    def retime(self, graph: Graph, v: int) -> None:
        done, end = self.times(graph, v)
        self._set_times(v, done, end)

    @compiled(inline=True)
    def begun(self, v: int) -> int:
        """Return when an operation starts, in its machine's open time."""
        return int(self.done[v] - self.duration[v])

    @compiled
    def free_after(self, graph: Graph, pred: int, option: int, gap: int) -> int:
        """Return the wall time at which a machine is set up for an option."""
        if pred > graph.none:
            return graph.machine_gap(graph.no_option, option)
        if gap == 0:
            return int(self.end[pred])
        return self.hours.wall_time(self.calendar[pred], self.done[pred] + gap)

    @compiled(inline=True)
    def gap_before(self, graph: Graph, pred: int, option: int) -> int:
        gap = graph.machine_gap(self.option[pred], option)
        if pred > graph.none and gap:  # a machine is first available at a wall time
            return self.hours.open_time(self.hours.calendar[self.machine[pred]], gap)
        return gap

    @compiled
    def lift(self, graph: Graph, v: int) -> None:
        k, self.is_moved[v] = self._lifted_count, True
        self._lifted[k], self._old_option[k], self._old_pred[k] = v, self.option[v], self.pred[v]
        self._old_rank[k], self._lifted_count = int(self.key[v]), k + 1
        self._touch(self.succ[v])
        self.detach(graph, v)

    @compiled(inline=True)
    def keys_for(self, graph: Graph, v: int) -> tuple[float, float]:
        """Return the keys between which a lifted operation leaves room for the rest of its job."""
        low, high, job, x = -1.0, float(graph.operation_count), graph.job[v], v
        while x >= graph.job_start[job] and self.machine[x] == self.nowhere:
            for y in graph.predecessors(x):
                low = low if self.machine[y] == self.nowhere else max(low, self.key[y])
            x -= 1
        x = v
        while x < graph.job_start[job + 1] and self.machine[x] == self.nowhere:
            for y in graph.successors(x):
                high = high if self.machine[y] == self.nowhere else min(high, self.key[y])
            x += 1
        return low, high

    @compiled
    def link(self, graph: Graph, option: int, pred: int, key: float) -> bool:
        """Put a lifted operation after `pred`, with about this key, unless no key is free."""
        v = graph.option_operation[option]
        (low, high), (least, most) = self.keys_for(graph, v), self._keys_at(graph, option, pred)
        low, high = max(low, least), min(high, most)
        margin = min(high - low, 1.0) / 4
        key = max(low + margin, min(key, high - margin))
        if not low < key < high:
            return False
        self.key[v], at = key, self.linked_count
        while at and self.key[self.linked[at - 1]] > key:
            self.linked[at], at = self.linked[at - 1], at - 1
        self.linked[at], self.linked_count = v, self.linked_count + 1
        self.attach(graph, v, option, pred)
        self._touch(self.succ[v])
        for x in graph.successors(v):
            self._touch(x)
        self.retime(graph, v)
        return True

    @compiled(inline=True)
    def _keys_at(self, graph: Graph, option: int, pred: int) -> tuple[float, float]:
        return self.key[pred], self.key[self.succ[pred]]

    @compiled(inline=True)
    def differs(self) -> bool:
        found = False
        for k in range(self._lifted_count):
            found |= self.pred[self._lifted[k]] != self._old_pred[k]
        return found

    @compiled
    def spread(self, graph: Graph) -> int:
        """Retime the next operation that the trial shifts and return it, or `none` at the end.

        It visits only the successors of what has changed, so it stops where the change dies out.
        """
        while True:
            rank = self._waiting.first()
            if self._passed < self.linked_count and self.key[self.linked[self._passed]] <= rank:
                v, self._passed = self.linked[self._passed], self._passed + 1
                done, end = self.times(graph, v)
            elif rank < graph.operation_count:
                self._waiting.remove(rank)
                v = self.order[rank]
                done, end = self.times(graph, v)
                if (end == self.end[v]) & (done == self.done[v]):
                    continue
            else:
                return graph.none
            self._set_times(v, done, end)
            self.changed[self.changed_count], self.changed_count = v, self.changed_count + 1
            self.wake_followers(graph, v)
            return int(v)

    @compiled(inline=True)
    def wake_followers(self, graph: Graph, v: int) -> None:
        self._wake(self.succ[v])
        for x in graph.successors(v):
            self._wake(x)

    @compiled
    def begin_spread(self) -> None:
        for k in range(self.touched_count):
            self._wake(self.touched[k])

    @compiled(inline=True)
    def _wake(self, v: int) -> None:
        if v < len(self.order) and not self.is_moved[v]:
            self._waiting.add(int(self.key[v]))

    @compiled
    def commit(self) -> None:
        first = int(np.ceil(self.key[self.linked[0]]))
        end = int(np.ceil(self.key[self.linked[self.linked_count - 1]]))
        for k in range(self._lifted_count):
            first, end = min(first, self._old_rank[k]), max(end, self._old_rank[k] + 1)
        k = count = 0
        for i in range(first, end + 1):
            while k < self.linked_count and self.key[self.linked[k]] <= i:
                self._spare[count], count, k = self.linked[k], count + 1, k + 1
            if i < end and not self.is_moved[self.order[i]]:
                self._spare[count], count = self.order[i], count + 1
        for i in range(count):
            self.order[first + i], self.key[self._spare[i]] = self._spare[i], first + i
        for k in range(self.linked_count):
            self.start[self.linked[k]] = self.start_of(self.linked[k])
        for k in range(self.changed_count):
            self._keep_times(self.changed[k])
        self._close()

    @compiled
    def undo(self, graph: Graph) -> None:
        for k in range(self.linked_count):
            self.detach(graph, self.linked[k])
        for k in range(self._lifted_count - 1, -1, -1):
            v = self._lifted[k]
            self.attach(graph, v, self._old_option[k], self._old_pred[k])
            self.key[v] = self._old_rank[k]
            self._restore_times(v)
        self._waiting.clear()
        for k in range(self.changed_count):
            self._restore_times(self.changed[k])
        self._close()

    @compiled
    def attach(self, graph: Graph, v: int, option: int, pred: int) -> None:
        machine, duration = graph.option_machine[option], self._duration_on(graph, option)
        self.option[v], self.machine[v] = option, machine
        self.calendar[v], self.duration[v] = self.hours.calendar[machine], duration
        self._unbroken[v] = 0 if graph.option_pausable[option] else duration
        self._job_gap[v] = graph.job_gap(self.option[graph.job_pred[v]], option)
        for x in graph.successors(v):
            self._job_gap[x] = graph.job_gap(option, self.option[x])
        self.outcome.workload[machine] += duration
        self.work += duration
        self._join(graph, v, self.succ[pred])
        self._join(graph, pred, v)

    @compiled
    def detach(self, graph: Graph, v: int) -> None:
        self.outcome.workload[self.machine[v]] -= self.duration[v]
        self.work -= self.duration[v]
        self._count_setup(v, 0)
        self.machine[v] = self.nowhere
        self._join(graph, self.pred[v], self.succ[v])

    @compiled(inline=True)
    def _join(self, graph: Graph, pred: int, v: int) -> None:
        self.succ[pred], self.pred[v] = v, pred
        setup = self.gap[v] = self.gap_before(graph, pred, self.option[v])
        if max(pred, v) > graph.none:
            setup = graph.setup_time(self.option[pred], self.option[v])
        self._count_setup(v, setup)

    @compiled(inline=True)
    def _count_setup(self, v: int, setup: int) -> None:
        self.outcome.setup_time += setup - self.setup[v]
        self.work += setup - self.setup[v]
        self.setup[v] = setup

    @compiled(inline=True)
    def _duration_on(self, graph: Graph, option: int) -> int:
        return int(graph.option_duration[option])

    @compiled(inline=True)
    def _set_times(self, v: int, done: int, end: int) -> None:
        """Adopt what the latest call of `times` has found."""
        self.done[v], self.end[v] = done, end

    @compiled(inline=True)
    def _keep_times(self, v: int) -> None:
        self.kept_done[v], self.kept_end[v] = self.done[v], self.end[v]

    @compiled(inline=True)
    def _restore_times(self, v: int) -> None:
        self.done[v], self.end[v] = self.kept_done[v], self.kept_end[v]

    @compiled(inline=True)
    def start_of(self, v: int) -> int:
        if self.duration[v] == 0:
            return int(self.end[v])
        return self.hours.wall_time(self.calendar[v], self.done[v] - self.duration[v] + 1) - 1

    @compiled(inline=True)
    def _touch(self, v: int) -> None:
        if v < len(self.order) and not self._is_touched[v]:
            self._is_touched[v], self.touched[self.touched_count] = True, v
            self.touched_count += 1

    @compiled(inline=True)
    def _close(self) -> None:
        for k in range(self._lifted_count):
            self.is_moved[self._lifted[k]] = False
        for k in range(self.touched_count):
            self._is_touched[self.touched[k]] = False
        self._lifted_count = self.linked_count = self.touched_count = self.changed_count = 0
        self._passed = 0
