"""What the engine hands to a search: its limits, its best solution, and the other threads."""

from collections.abc import Iterator
from contextlib import AbstractContextManager, nullcontext
from math import inf
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from ..graph.arrays import NEVER
from ..graph.general.graph import GeneralGraph
from ..graph.graph import Graph
from ..graph.solution import Solution
from ..jit.kernels import compiled
from ..jit.struct import Struct
from .worker import Worker

if TYPE_CHECKING:
    from .improver import Improver


class Run(Struct):
    """One call of `Search.improve`.

    `best` is the best solution of this call, and `iteration` counts its iterations, those of the
    searches that it drives included. `thread` is this thread's number among `threads`. The call
    ends after `patience` iterations with no new best. A search that pays only at its end may set
    that to `NEVER`. Under `flexshop front`, `front` has this thread's trade-offs so far.
    """

    def __init__(
        self, graph: Graph, worker: Worker, path: str, search: object, *, whole: bool
    ) -> None:
        self.best = Solution(graph.operation_count, graph.resources.width)
        self.iteration, self.front = 0, worker.front
        self._graph, self._worker, self._path = graph, worker, path
        self._join(not path)
        if search not in worker.searches:
            worker.searches.append(search)
        self._search = worker.searches.index(search)
        self._whole = whole  # a part of a schedule is no answer for the engine
        self._began = self._improved = self._calls = 0
        self._limit = self.patience = NEVER
        # A search that has been delegated to gets this part of the run's time.
        self._since, self._until, self._delegations = 0.0, inf, 0
        self._private: tuple[int, dict[str, Any]] = 0, {}

    @compiled(inline=True)
    def next_iteration(self) -> bool:
        """Keep the graph's solution if it is a new best, and say whether to make one more step."""
        self.record()
        worker = self._worker
        self.iteration = worker.iteration - self._began
        if (
            self.iteration >= self._limit
            or worker.iteration - self._improved >= self.patience
            or not worker.may_go_on()
        ):
            return False
        worker.iteration += 1
        self.iteration += 1
        return True

    @compiled(inline=True)
    def record(self) -> None:
        """Keep the graph's solution if it is a new best, or a new point of the front."""
        if self._whole and self._graph._show_to(self.front):
            self._worker.found_at = self._worker.iteration
        if self._graph.cost < self.best.cost:
            self._graph.save(self.best)
            self._improved = self._worker.iteration
            if self._whole:
                self._worker.offer(self._graph)

    @compiled(inline=True)
    def progress(self) -> float:
        """Return the share of this call's budget that is used, from 0 to 1."""
        worker = self._worker
        if self._limit < NEVER:
            share = (worker.iteration - self._began) / max(1, self._limit)
        elif self._until < inf and not worker.budget.repeatable:
            length = self._until - self._since  # 0 if the run's time was long gone when it began
            share = (worker.budget.time_share - self._since) / length if length else 1.0
        elif self.patience < NEVER:
            share = (worker.iteration - self._improved) / max(1, self.patience)
        elif worker.limit < NEVER:
            share = worker.iteration / max(1, worker.limit)
        elif worker.budget.repeatable:
            share = (worker.iteration - worker.found_at) / worker.budget.patience
        else:
            share = worker.budget.time_share
        return max(0.0, min(share, 1.0))

    @compiled(inline=True)
    def remaining(self) -> int:
        """Return the iterations that are left if none improves, or `NEVER` if only time counts."""
        worker = self._worker
        if min(self._limit, self.patience, worker.end) == NEVER and not worker.budget.repeatable:
            return NEVER
        own = min(self._began + self._limit, self._improved + self.patience)
        overall = min(worker.limit, worker.end, worker.found_at + worker.budget.patience)
        return max(0, min(own, overall) - worker.iteration)

    @compiled(inline=True)
    def bound(self) -> int:
        """Return the engine's lower bound, or a higher one that this thread has proved."""
        return max(self._worker.budget.bound, self._worker.bound) if self._whole else 0

    @compiled(inline=True)
    def raise_bound(self, cost: int) -> None:
        """State that no solution costs less. The run ends as optimal when it has one at this cost.

        Under priorities, it is the last one's value in solutions that are no worse on the others
        than the graph's. `NEVER` says that none keeps the rules. In a window, it has no effect.
        """
        if self._whole and not self.front.is_kept:
            self.record()
            self._worker.raise_bound(cost, self._search)

    def aim(self, prices: ArrayLike, limits: ArrayLike = 0, penalties: ArrayLike = 0) -> None:
        """Steer this thread's searches toward a part of the front. For plain Python only.

        The cost becomes the sum, over the objectives, of price × value and penalty × what the value
        has beyond its limit. It is rounded down, so keep the prices well above 1.
        """
        graph, rows = self._graph, np.empty((3, self.front.size))
        if not (self.front.is_kept and isinstance(graph, GeneralGraph)):
            raise ValueError("only a run of `flexshop front` has a front to aim at")
        rows[0], rows[1], rows[2] = prices, limits, penalties
        if not (np.isfinite(rows[::2]).all() and (rows[::2] >= 0).all()) or np.isnan(rows).any():
            raise ValueError("prices and penalties are finite, and not negative")
        graph._goal.aim[:] = rows
        graph.load(graph.solution())
        self.best.cost = NEVER
        self.record()

    def delegate(self, improver: "Improver", share: float, patience: int = 0) -> None:
        """Let an improver have a share of what is left of the budget. For plain Python only.

        Unlike in `Improver.improve`, it sees the threads that this search sees, so all should call.
        """
        for _ in self.rounds(improver, share, patience):
            pass

    def rounds(self, improver: "Improver", share: float = 1, patience: int = 0) -> Iterator[int]:
        """Like `delegate`, but yield the work of each round. For plain Python only.

        What other searches use between two rounds counts against the share.
        """
        inner, worker = improver._run, self._worker
        iterations, patience = self._lend(inner, share, patience)
        end = worker.iteration + iterations if iterations else NEVER
        going = improver._rounds(iterations, patience)
        try:
            while True:
                with worker.held_to(end, inner._until):
                    work = next(going, None)
                self._take_over(inner)
                if work is None:
                    return
                yield work
        finally:
            inner._until = inf
            inner._join(False)

    def _lend(self, inner: "Run", share: float, patience: int) -> tuple[int, int]:
        """Set an inner run's part of the time, and return its iterations and patience."""
        worker, left = self._worker, self.remaining()
        if share >= 1:  # it ends when this run would, also where that depends on its success
            left = min(self._began + self._limit, worker.limit, NEVER)
            left -= worker.iteration * (left < NEVER)
            patience = patience or self.patience * (self.patience < NEVER)
        now = inner._since = worker.budget.time_share
        if share >= 1 and patience and self._until == inf:
            inner._until = inf
        else:
            inner._until = now + max(share * (min(self._until, 1) - now), 1e-9)
        inner._join(self._is_joined)
        inner._delegations += 1
        return 0 if left == NEVER else max(1, int(share * left)), patience

    def _take_over(self, inner: "Run") -> None:
        best, found = self.best, inner.best
        self.iteration = self._worker.iteration - self._began
        if found.cost < best.cost:
            best.option[:], best.order[:] = found.option, found.order
            best.resource[:] = found.resource
            best.makespan, best.cost, self._improved = found.makespan, found.cost, inner._improved

    def turn(self) -> AbstractContextManager[dict[str, Any]]:
        """Lend a dict that all threads share, to one at a time. For plain Python only.

        Under an iteration limit the turns come in the same order in every run.
        """
        if self._is_joined:
            return self._worker.team.turn(self._worker, (self._path, self._delegations))
        if self._private[0] != self._calls:
            self._private = self._calls, {}
        return nullcontext(self._private[1])

    def _join(self, is_joined: bool) -> None:
        self._is_joined = is_joined
        self.thread = self._worker.index if is_joined else 0
        self.threads = self._worker.team.size if is_joined else 1

    @compiled(inline=True)
    def _begin(self, iterations: int, patience: int) -> None:
        self._limit, self.patience = iterations, patience
        self._began = self._improved = self._worker.iteration
        self._calls += 1
        self.iteration = 0
        self.best.makespan = self.best.cost = NEVER
        self.record()
