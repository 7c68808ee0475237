"""One thread's share of a run, and how the threads take turns."""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from math import inf
from typing import Any

import numpy as np

from ..graph.arrays import BROKEN, NEVER
from ..graph.budget import Budget
from ..graph.general.archive import Archive
from ..graph.graph import Graph
from ..graph.solution import Solution
from ..jit.intrinsics import read_afresh
from ..jit.kernels import compiled
from ..jit.struct import Struct

# More improvements than a thread finds between two looks of the engine.
LOG_LENGTH = 2**14


class Worker(Struct):
    """Counts a thread's iterations, at every level of nesting, and keeps its best solution."""

    def __init__(self, index: int, team: "Team", best: Solution, front: Archive) -> None:
        self.index = index
        self.team = team
        self.budget = budget = team.budget
        self.best, self.front = best, front
        self.iteration = self.found_at = 0
        self.finished = self.satisfied = False
        self.values = np.full_like(budget.target, NEVER)
        self.violation = NEVER
        # A ring of the improvements: the iteration, the makespan, the violation, and each value.
        self.log = np.zeros((LOG_LENGTH, 3 + len(self.values)), np.int64)
        self.logged = 0
        # The highest bound on the last level that a search has proved here, and which search.
        self.bound, self.prover = 0, -1
        self.searches: list[object] = []
        share, rest = divmod(budget.iterations, team.size)
        self.limit = NEVER if budget.iterations == NEVER else share + (index < rest)
        # The iteration and the share of the time at which the search that is at work must end.
        self.end, self.until = NEVER, inf

    @compiled(inline=True)
    def may_go_on(self) -> bool:
        budget = self.budget
        return (
            not budget.is_stopped()
            and self.iteration < min(self.limit, self.end, budget.finish_line)
            and budget.time_share < self.until
            and self.iteration - self.found_at < budget.patience
        )

    @contextmanager
    def held_to(self, end: int, until: float) -> Iterator[None]:
        """Within the block, no search goes further, however deeply it is nested."""
        before = self.end, self.until
        self.end, self.until = min(end, self.end), min(until, self.until)
        try:
            yield
        finally:
            self.end, self.until = before

    @compiled
    def offer(self, graph: Graph) -> None:
        """Keep the graph's solution if it is better: by the violation, and then level by level."""
        levels, gain = len(self.values), self.violation - graph.violation
        for level in range(levels):
            gain = gain or self.values[level] - graph._value(level)
        if gain <= 0 or self.satisfied:
            return
        graph.save(self.best)
        self.found_at = self.iteration
        entry = self.logged & (LOG_LENGTH - 1)
        self.log[entry, 0], self.log[entry, 1] = self.iteration, graph.makespan
        self.violation = self.log[entry, 2] = graph.violation
        for level in range(levels):
            self.values[level] = self.log[entry, 3 + level] = graph._value(level)
        read_afresh()  # keeps the entry's stores ahead of its count
        self.logged += 1
        self._stop_if_satisfied()

    @compiled
    def raise_bound(self, value: int, search: int) -> None:
        if value > self.bound:
            self.prover, self.bound = search, value
            self._stop_if_satisfied()

    @compiled(inline=True)
    def _stop_if_satisfied(self) -> None:
        budget, last, is_met = self.budget, len(self.values) - 1, True
        for level in range(last + 1):
            if self.values[level] > max(budget.target[level], self.bound * (level == last)):
                is_met = False
        if not (self.bound >= BROKEN if self.violation else is_met):
            return
        self.satisfied = True
        budget.finish_line = min(budget.finish_line, self.iteration)
        budget.stopped |= not budget.repeatable


class Team:
    """The workers of one run."""

    def __init__(
        self, size: int, budget: Budget, operation_count: int, width: int = 0, points: int = 0
    ) -> None:
        """With room for `points`, each keeps a front."""
        shape = (points, len(budget.target), (operation_count, width)) if points else ()
        self.size = size
        self.budget = budget
        self.workers = [
            Worker(index, self, Solution(operation_count, width), Archive(*shape))
            for index in range(size)
        ]
        self._lock = threading.Lock()
        self._shared: dict[object, dict[str, Any]] = {}

    @contextmanager
    def turn(self, worker: Worker, call: object) -> Iterator[dict[str, Any]]:
        """Lend the dict that belongs to one call of one search."""
        # To be repeatable, turns go by iteration count and not by who arrives first.
        while self.budget.repeatable and self._must_wait(worker):
            time.sleep(1e-4)
        with self._lock:
            yield self._shared.setdefault(call, {})

    def _must_wait(self, worker: Worker) -> bool:
        return not self.budget.stopped and any(
            not other.finished and (other.iteration, other.index) < (worker.iteration, worker.index)
            for other in self.workers
        )
