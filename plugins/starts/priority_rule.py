"""Dispatching by a rule with weights, which chooses the machines as it goes."""

import math

import numpy as np
from numpy.typing import NDArray

from flexshop import NEVER, Draft, Graph, Solution, Struct, Ticks, compiled

# The weights of a rule's terms, by their places. Times count in mean durations.
_WORK_LEFT, _JOB_LENGTH, _SLACK, _LEAD, _DURATION, _EXTRA, _IDLE, _NEXT_QUEUE, _CROWDING = range(9)
USUAL_WEIGHTS = np.array([0.4, 0.25, 0.08, 1.3, 0.1, 2.5, 6.0, 0.35, 0.8])
# How fast a machine's level follows the urgency of what it takes.
_SMOOTHING = 0.2
_NO_MORE_THAN = 1.5
# A machine waits once it has found this many operations whose resources are busy.
_TRIES = 3


def least_work(graph: Graph) -> Ticks:
    """Return each job's work on its fastest machines."""
    return np.add.reduceat(graph.option_duration[graph.option_start[:-1]], graph.job_start[:-1])


class PriorityRule(Struct):
    """Simulates the shop. An operation waits at all of its machines, and the first to want it wins.

    A job's urgency is its apparent tardiness cost, in logarithms. A machine's level is the urgency
    of what it has taken lately, which tells how crowded it is. A machine may stay idle for an
    urgent operation that is on its way.
    """

    def __init__(self, graph: Graph) -> None:
        count, machines = graph.operation_count, graph.machine_count
        self._work = least_work(graph)
        self._unit = float(self._work.sum() / count + 1)
        self._log_weight = np.log(graph.weight + 1e-3)
        self._log_length = np.log(self._work + self._unit / 2)
        self._left, self._log_left = self._work.copy(), self._log_length.copy()
        # The options that wait at each machine, in slots like the graph's, and when each arrives.
        self._queue, self._arrival = np.zeros((2, len(graph.sequence)), np.int64)
        self._length, self._free, self._wake = np.zeros((3, machines), np.int64)
        self._level = np.zeros(machines)
        self._missing = np.zeros(count + 1, np.int64)
        self._draft = Draft(graph)

    @compiled
    def run(self, graph: Graph, solution: Solution, weights: NDArray[np.float64], keep: int) -> int:
        """Keep the solution's first operations, dispatch the rest, and return the cost.

        Those that are kept have the resources that the graph gives them.
        """
        self._reset(graph)
        for placed in range(graph.operation_count):
            option = (
                solution.option[solution.order[placed]]
                if placed < keep
                else self._choose(graph, weights)
            )
            self._place(graph, option, weights)
        self._draft.save(solution)
        return self._draft.cost()

    @compiled
    def _reset(self, graph: Graph) -> None:
        self._draft.clear()
        for job in range(graph.job_count):
            self._left[job], self._log_left[job] = self._work[job], self._log_length[job]
        for m in range(graph.machine_count):
            self._length[m] = self._free[m] = self._wake[m] = 0
            self._level[m] = 0
        for v in range(graph.operation_count):
            self._missing[v] = 0
            for x in graph.predecessors(v):
                self._missing[v] += x != graph.none
            if self._missing[v] == 0:
                self._announce(graph, v)

    @compiled
    def _choose(self, graph: Graph, weights: NDArray[np.float64]) -> int:
        while True:
            machine = 0
            for other in range(graph.machine_count):
                machine = other if self._wake[other] < self._wake[machine] else machine
            soonest = NEVER
            for _ in range(_TRIES):
                slot = self._most_urgent(graph, machine, weights)
                if slot < 0:
                    break
                is_here = self._arrival[slot] <= self._wake[machine]
                if is_here:
                    start = self._draft.staffed_from(self._queue[slot])
                    if start <= self._wake[machine]:
                        return int(self._queue[slot])
                    self._arrival[slot] = start
                soonest = min(soonest, self._arrival[slot])
                if not is_here:
                    break
            self._wake[machine] = soonest

    @compiled(inline=True)
    def _most_urgent(self, graph: Graph, machine: int, weights: NDArray[np.float64]) -> int:
        now, slot, best, least = self._wake[machine], graph.sequence_start[machine], -1, np.inf
        while slot < graph.sequence_start[machine] + self._length[machine]:
            option = self._queue[slot]
            v = graph.option_operation[option]
            if self._missing[v] < 0:  # another machine has taken it
                self._length[machine] -= 1
                last = graph.sequence_start[machine] + self._length[machine]
                self._queue[slot], self._arrival[slot] = self._queue[last], self._arrival[last]
                continue
            urgency = self._urgency(graph, graph.job[v], now, weights)
            duration = graph.option_duration[option]
            times = (
                weights[_IDLE] * max(0, self._arrival[slot] - now) + weights[_DURATION] * duration
            )
            if urgency + times / self._unit < least:
                setup = graph.setup_time(self._draft.last[machine], option)
                extra = setup + duration - graph.option_duration[graph.option_start[v]]
                key = urgency + (times + weights[_EXTRA] * extra) / self._unit
                key += weights[_CROWDING] * (self._calmest(graph, v) - self._level[machine])
                if graph.job_succ[v] != graph.none:
                    ahead = urgency - self._calmest(graph, graph.job_succ[v])
                    key += weights[_NEXT_QUEUE] * min(max(0.0, ahead), _NO_MORE_THAN)
                best, least = (slot, key) if key < least else (best, least)
            slot += 1
        return best

    @compiled(inline=True)
    def _urgency(self, graph: Graph, job: int, now: int, weights: NDArray[np.float64]) -> float:
        """The lower, the more urgent."""
        slack = min(
            min(graph.due[job], graph.deadline[job]) - now - weights[_LEAD] * self._left[job],
            1e4 * self._unit,
        )
        size = (
            weights[_WORK_LEFT] * self._log_left[job] + weights[_JOB_LENGTH] * self._log_length[job]
        )
        return float(size - self._log_weight[job] + weights[_SLACK] * max(0.0, slack) / self._unit)

    @compiled(inline=True)
    def _calmest(self, graph: Graph, v: int) -> float:
        level = -np.inf
        for option in graph.options(v):
            level = max(level, self._level[graph.option_machine[option]])
        return level

    @compiled(inline=True)
    def _place(self, graph: Graph, option: int, weights: NDArray[np.float64]) -> None:
        v, machine = graph.option_operation[option], graph.option_machine[option]
        draft, job = self._draft, graph.job[v]
        start = max(draft.job_ready(option), draft.machine_ready(option))
        draft.add(option)
        self._free[machine], self._missing[v] = draft.end[v], -1
        self._level[machine] += _SMOOTHING * (
            self._urgency(graph, job, start, weights) - self._level[machine]
        )
        self._left[job] -= graph.option_duration[graph.option_start[v]]
        self._log_left[job] = math.log(self._left[job] + self._unit / 2)

        for other in graph.options(v):  # those that were waiting for it think again
            self._rouse(graph.option_machine[other], start)
        for x in graph.successors(v):
            self._missing[x] -= 1
            if self._missing[x] == 0 and x != graph.none:
                self._announce(graph, x)
                for other in graph.options(x):
                    self._rouse(graph.option_machine[other], start)

    @compiled(inline=True)
    def _rouse(self, machine: int, now: int) -> None:
        self._wake[machine] = max(self._free[machine], min(now, self._wake[machine]))

    @compiled
    def _announce(self, graph: Graph, v: int) -> None:
        for option in graph.options(v):
            machine = graph.option_machine[option]
            slot = graph.sequence_start[machine] + self._length[machine]
            self._queue[slot], self._arrival[slot] = option, self._draft.job_ready(option)
            self._length[machine] += 1
