"""One thread's share of a run, and how the threads take turns."""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from ..graph.arrays import NEVER
from ..graph.budget import Budget
from ..graph.graph import Graph
from ..graph.solution import Solution
from ..jit.kernels import compiled
from ..jit.struct import Struct


class Worker(Struct):
    """Counts a thread's iterations, at every level of nesting, and keeps its best solution."""

    def __init__(self, index: int, crew: "Crew", operation_count: int) -> None:
        self.index = index
        self.crew = crew
        self.budget = budget = crew.budget
        self.best = Solution(operation_count)
        self.iteration = self.found_at = 0
        self.finished = False
        share, rest = divmod(budget.iterations, crew.size)
        self.limit = NEVER if budget.iterations == NEVER else share + (index < rest)

    @compiled(inline=True)
    def may_go_on(self) -> bool:
        budget = self.budget
        return (
            not budget.is_stopped()
            and self.iteration < min(self.limit, budget.finish_line)
            and self.iteration - self.found_at < budget.patience
        )

    @compiled
    def offer(self, graph: Graph) -> None:
        budget = self.budget
        if graph.makespan < self.best.makespan and self.best.makespan > budget.target:
            graph.save(self.best)
            self.found_at = self.iteration
            if graph.makespan <= budget.target:
                budget.finish_line = min(budget.finish_line, self.iteration)
                budget.stopped |= not budget.repeatable


class Crew:
    """The workers of one run."""

    def __init__(self, size: int, budget: Budget, operation_count: int) -> None:
        self.size = size
        self.budget = budget
        self.workers = [Worker(index, self, operation_count) for index in range(size)]
        self._lock = threading.Lock()
        self._shared: dict[str, Any] = {}

    @contextmanager
    def turn(self, worker: Worker) -> Iterator[dict[str, Any]]:
        # To be repeatable, turns go by iteration count and not by who arrives first.
        while self.budget.repeatable and self._must_wait(worker):
            time.sleep(1e-4)
        with self._lock:
            yield self._shared

    def _must_wait(self, worker: Worker) -> bool:
        return not self.budget.stopped and any(
            not other.finished and (other.iteration, other.index) < (worker.iteration, worker.index)
            for other in self.workers
        )
