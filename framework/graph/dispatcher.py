"""Builds a schedule one decision at a time."""

from typing import ClassVar

import numpy as np

from ..jit.kernels import compiled
from ..jit.struct import Struct
from .arrays import NEVER, offsets
from .draft import Draft
from .general.outcome import Outcome
from .graph import Graph
from .solution import Solution

# No feature is further from 0.
FEATURE_LIMIT = 1e9


class Dispatcher(Struct):
    """A decision puts an operation whose predecessors are placed last on one of its machines.

    Each job has fixed slots for its decisions, so in a job shop a slot is a job. `mask` says which
    slots hold one now, `option` has its option, and `features` has a row with the `FEATURES`.
    Times count in mean durations, from the earliest start of any decision. `taken` lists the slots
    of the first `count` decisions.
    """

    FEATURES: ClassVar[tuple[str, ...]] = (
        *("start", "end", "duration", "extra", "setup", "idle", "waited"),
        *("work_left", "steps_left", "machine_work_left", "due", "slack", "weight"),
    )

    def __init__(self, graph: Graph) -> None:
        count, firsts = graph.operation_count, graph.job_start[:-1]
        self._graph, self._draft = graph, Draft(graph)
        self._draft._as_it_was[graph.none] = False  # the graph may hold no solution yet
        before, after = graph._problem.arcs.T
        follows = np.zeros(count + 1, np.bool_)
        follows[after[after == before + 1]] = follows[firsts] = True
        self._is_chain = np.logical_and.reduceat(follows[:-1], firsts)
        choices = np.diff(graph.option_start)
        widths = (np.maximum.reduceat(choices, firsts), np.add.reduceat(choices, firsts))
        self._slot_start = offsets(np.where(self._is_chain, *widths))
        size = int(self._slot_start[-1])
        self.mask, self.option = np.zeros(size, np.bool_), np.zeros(size, np.int32)
        self.features = np.zeros((size, len(self.FEATURES)), np.float32)
        self.taken, self.count, self.done = np.zeros(count, np.int32), 0, False
        self._unit = max(1.0, float(graph.option_duration[graph.option_start[:-1]].mean()))
        self._mean_weight = max(1e-9, float(graph.weight.mean()))
        self._times = np.zeros((size, 4), np.int64)
        self._missing = np.zeros(count + 1, np.int64)
        self._next, self._work_left, self._steps_left = np.zeros((3, graph.job_count), np.int64)
        self._load_left = np.zeros(graph.machine_count)
        self._outcome = Outcome(graph.job_count, graph.machine_count)
        self.reset()

    @compiled
    def reset(self) -> None:
        """Begin with an empty schedule."""
        graph = self._graph
        self._draft.clear()
        self.count = 0
        for machine in range(graph.machine_count):
            self._load_left[machine] = 0
        for job in range(graph.job_count):
            self._next[job], self._work_left[job], self._steps_left[job] = (
                graph.job_start[job],
                0,
                0,
            )
        for v in range(graph.operation_count):
            self._missing[v] = 0
            for x in graph.predecessors(v):
                self._missing[v] += x != graph.none
            self._count_work(v, 1)
        self._offer()

    @compiled
    def step(self, slot: int) -> None:
        """Make the decision in this slot."""
        if not (0 <= slot < len(self.mask) and self.mask[slot]):
            raise ValueError("there is no decision in this slot: see the mask")
        graph, option = self._graph, self.option[slot]
        v = graph.option_operation[option]
        self._draft.end_of(option)  # which chooses its resources
        self._draft.add(option)
        self.taken[self.count] = slot
        self.count += 1
        self._count_work(v, -1)
        for x in graph.successors(v):
            self._missing[x] -= 1
        job = graph.job[v]
        while self._next[job] < graph.job_start[job + 1] and self._draft.end[self._next[job]] >= 0:
            self._next[job] += 1
        self._offer()

    @compiled
    def cost(self) -> int:
        """Return the cost so far, as if each job were done with its last placed operation."""
        graph, outcome = self._graph, self._outcome
        outcome.assign(self._draft._outcome)
        outcome.makespan = 0
        for job in range(graph.job_count):
            outcome.makespan = max(outcome.makespan, outcome.completion[job])
            outcome.completion[job] = max(outcome.completion[job], graph.release[job])
        return graph.cost_of(outcome)

    @compiled
    def save(self, solution: Solution) -> None:
        """Once it is `done`, overwrite a solution."""
        if not self.done:
            raise ValueError("the schedule is not complete: go on until `done`")
        self._draft.save(solution)

    @compiled(inline=True)
    def _count_work(self, v: int, sign: int) -> None:
        graph = self._graph
        self._work_left[graph.job[v]] += sign * graph.option_duration[graph.option_start[v]]
        self._steps_left[graph.job[v]] += sign
        share = sign / (graph.option_start[v + 1] - graph.option_start[v])
        for option in graph.options(v):
            self._load_left[graph.option_machine[option]] += share * graph.option_duration[option]

    @compiled
    def _offer(self) -> None:
        graph, draft, times, now = self._graph, self._draft, self._times, NEVER
        self.done = self.count == graph.operation_count
        for job in range(graph.job_count):
            slot, last = self._slot_start[job], graph.job_start[job + 1]
            for v in range(
                self._next[job], min(self._next[job] + 1, last) if self._is_chain[job] else last
            ):
                if self._missing[v] or draft.end[v] >= 0:
                    continue
                for option in graph.options(v):
                    ready, free = draft.job_ready(option), draft.machine_ready(option)
                    start = max(ready, free, draft.staffed_from(option))
                    start = graph.open_stretch(graph.option_machine[option], start)[0]
                    times[slot, 0], times[slot, 1] = start, draft.end_of(option)
                    times[slot, 2], times[slot, 3] = ready, free
                    self.mask[slot], self.option[slot], now = True, option, min(now, start)
                    slot += 1
            for empty in range(slot, self._slot_start[job + 1]):
                self.mask[empty], self.option[empty] = False, graph.no_option
        for slot in range(len(self.mask)):
            if self.mask[slot]:
                self._describe(slot, now)
            else:
                for k in range(self.features.shape[1]):
                    self.features[slot, k] = 0

    @compiled(inline=True)
    def _describe(self, slot: int, now: int) -> None:
        graph, option, times = self._graph, self.option[slot], self._times
        v, machine = graph.option_operation[option], graph.option_machine[option]
        job, start, end = graph.job[v], times[slot, 0], times[slot, 1]
        duration, least = (
            graph.option_duration[option],
            graph.option_duration[graph.option_start[v]],
        )
        due = min(graph.due[job], graph.deadline[job])
        row = (
            float(start - now),
            float(end - now),
            float(duration),
            float(duration - least),
            float(graph.setup_time(self._draft.last[machine], option)),
            float(start - times[slot, 3]),
            float(start - times[slot, 2]),
            float(self._work_left[job]),
            self._steps_left[job] * self._unit,
            self._load_left[machine],
            float(due - now),
            float(due - end - self._work_left[job] + least),
            graph.weight[job] / self._mean_weight * self._unit,
        )
        for k in range(len(row)):
            self.features[slot, k] = max(-FEATURE_LIMIT, min(row[k] / self._unit, FEATURE_LIMIT))
