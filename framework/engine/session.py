"""One run: workers search in threads of their own, while the caller's thread keeps the time."""

import threading
from collections.abc import Callable
from dataclasses import replace
from decimal import Decimal

from ..components.improver import Improver
from ..components.worker import Crew, Worker
from ..composition.config import Config
from ..composition.registry import Registry
from ..graph.arrays import NEVER
from ..graph.budget import Budget
from ..graph.graph import Graph
from ..graph.problem import Problem
from ..graph.random import Random
from ..jit import clock
from ..model.result import Progress
from .bound import lower_bound
from .composer import Composer
from .plan import Plan

_POLL_SECONDS = 0.01
# A worker that has not returned by then is stuck in a plugin, and is left behind.
_GRACE_SECONDS = 0.4
# Kept back from the time limit for building and checking the schedule.
_WRAP_UP_SECONDS_PER_OPERATION = 1e-5


class Session:
    def __init__(
        self, plan: Plan, problem: Problem, config: Config, registry: Registry, verify: bool
    ) -> None:
        self.errors: list[BaseException] = []
        self._plan, self._problem, self._config = plan, problem, config
        self._registry, self._verify = registry, verify
        self._bound = 0
        self._timed_out = False
        stop = config["stop"]
        self._target = (
            -1 if stop["target"] is None else int(Decimal(str(stop["target"])) * plan.scale)
        )
        self._budget = Budget(
            NEVER if stop["iterations"] is None else stop["iterations"],
            stop["no_improvement"] or NEVER,
        )
        self._crew = Crew(config["threads"], self._budget, problem.operation_count)
        self._done = threading.Event()

    def run(self, began: float, observe: Callable[[Progress], None]) -> None:
        """Search until a limit, a failure or Ctrl-C. `began` is a reading of the clock."""
        limit = self._config["stop"]["time_limit"]
        if limit is not None:
            limit = max(
                limit - _WRAP_UP_SECONDS_PER_OPERATION * self._problem.operation_count, 1e-9
            )
        with clock.on_compile(lambda: observe(replace(self.progress(began), compiling=True))):
            threads = self._prepare()
        try:
            for thread in threads:
                thread.start()
            while not self._done.wait(_POLL_SECONDS):
                progress = self.progress(began)
                observe(progress)
                if limit is not None:
                    self._budget.time_share = progress.seconds / limit
                    self._timed_out = progress.seconds >= limit
                    self._budget.stopped |= self._timed_out
                    if progress.seconds > limit + _GRACE_SECONDS and progress.makespan is not None:
                        return
        except BaseException:
            self._wind_down(threads)
            raise
        self._wind_down(threads)

    def _wind_down(self, threads: list[threading.Thread]) -> None:
        self._budget.stopped = True
        for thread in threads:
            if thread.is_alive():
                thread.join(_GRACE_SECONDS / len(threads))

    def progress(self, began: float) -> Progress:
        best = self._winner().best.makespan
        return Progress(
            makespan=None if best == NEVER else self._plan.time(best),
            lower_bound=self._plan.time(self._bound),
            iterations=sum(worker.iteration for worker in self._crew.workers),
            seconds=clock.now() - began,
            compiling=clock.is_compiling(),
        )

    def best_graph(self) -> Graph | None:
        best = self._winner().best.copy()
        if best.makespan == NEVER:
            return None
        graph = Graph(self._problem, Random(0))
        graph.load(best)
        return graph

    def stopped_by(self) -> str:
        best, workers = self._winner().best.makespan, self._crew.workers
        reasons = {
            "optimal": best <= self._bound,
            "target": best <= self._target,
            "time_limit": self._timed_out,
            "iterations": any(w.iteration >= w.limit for w in workers),
            "no_improvement": any(
                w.iteration - w.found_at >= self._budget.patience for w in workers
            ),
        }
        return next((reason for reason, holds in reasons.items() if holds), "search_ended")

    def _winner(self) -> Worker:
        # All that met the target are equal, and the first by iteration count wins.
        target = self._budget.target
        return min(self._crew.workers, key=lambda w: (max(w.best.makespan, target), w.found_at))

    def _prepare(self) -> list[threading.Thread]:
        """Compile in the caller's thread: another would wait forever for a module in mid-import."""
        threads = []
        for worker in self._crew.workers:
            graph = Graph(self._problem, Random(self._config["seed"], worker.index))
            if worker.index == 0:
                self._bound = max(lower_bound(graph), self._plan.floor)
                self._budget.target = max(self._bound, self._target)
            composer = Composer(self._registry, worker, verify=self._verify)
            start = composer.start(self._config["start"], graph)
            work = worker, graph, composer, start, composer.compose(self._config, graph)
            threads.append(threading.Thread(target=self._work, args=work, daemon=True))
        return threads

    def _work(
        self,
        worker: Worker,
        graph: Graph,
        composer: Composer,
        start: Callable[[], None],
        improver: Improver,
    ) -> None:
        try:
            warm_start = self._plan.warm_start
            if warm_start:
                graph.load(warm_start.copy())
                worker.offer(graph)
            if not warm_start or not self._plan.is_intact:
                start()
                worker.offer(graph)
                graph.load(worker.best)
            improver.improve(0, 0)
        except BaseException as error:
            self.errors.append(composer.explain(error))
        finally:
            worker.finished = True
            if self.errors or all(other.finished for other in self._crew.workers):
                self._done.set()
