"""One search: workers run in threads of their own, while the caller's thread keeps the time."""

import threading
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from ..components.improver import Improver
from ..components.worker import Team, Worker
from ..composition.config import Config
from ..composition.registry import Registry
from ..graph.arrays import BROKEN, NEVER, ticks
from ..graph.budget import Budget
from ..graph.general.archive import Archive
from ..graph.graph import Graph
from ..graph.random import Random
from ..graph.solution import Solution
from ..jit import clock
from ..model.failures import Interrupted, RunError
from ..model.result import Improvement, Progress
from ..model.values import from_ticks
from .composer import Composer
from .history import Entry, History
from .stage import Stage

_POLL_SECONDS = 0.01
# A worker that has not returned by then is stuck in a plugin, and is left behind.
_GRACE_SECONDS = 0.4


@dataclass(frozen=True)
class Share:
    """A stage's part of the run. `deadline` counts from the run's beginning."""

    deadline: float | None
    iterations: int | None
    spent_iterations: int
    is_last: bool
    patience: int | None
    """Iterations of all threads with no progress, after which a run with no stated limit ends."""
    points: int = 0
    """The room in each thread's front."""


class Session:
    def __init__(
        self,
        stage: Stage,
        share: Share,
        config: Config,
        registry: Registry,
        verify: bool,
        proved: Sequence[int] = (),
    ) -> None:
        """`proved` has the bounds that the earlier levels ended with."""
        self._proved = proved
        self.errors: list[BaseException] = []
        self._stage, self._share, self._config = stage, share, config
        self._registry, self._verify = registry, verify
        levels = len(stage.levels)
        self._makespan_bound, self._bounds = 0, ticks([0] * levels)
        self._timed_out = self._stagnated = False
        self._advanced_at, self._standing = share.spent_iterations, object()
        iterations = NEVER if share.iterations is None else share.iterations
        self._budget = Budget(iterations, config["stop"]["no_improvement"] or NEVER, levels)
        shape = stage.problem.operation_count, stage.problem.resources.width
        self._team = Team(config["threads"], self._budget, *shape, share.points)
        self._history = History(self._team.workers, 0)
        self._done = threading.Event()

    def run(self, began: float, observe: Callable[[Progress], None]) -> BaseException | None:
        """Search until a limit, and return the failure or Ctrl-C that came first, if any did.

        `began` is a reading of the clock.
        """
        try:
            self._supervise(began, observe)
        except KeyboardInterrupt:
            return Interrupted()
        return next(iter(self.errors), None)

    def _supervise(self, began: float, observe: Callable[[Progress], None]) -> None:
        with clock.on_compile(lambda: observe(replace(self.progress(began), compiling=True))):
            threads = self._prepare()
        deadline = self._share.deadline
        since = self.progress(began).seconds
        try:
            for thread in threads:
                thread.start()
            while not self._done.wait(_POLL_SECONDS):
                progress = self.progress(began)
                observe(progress)
                if not self._budget.repeatable and self._is_optimal():  # by two threads' work
                    self._budget.stopped = True
                if deadline is not None:
                    idle = self._idle_share(progress)
                    used = (progress.seconds - since) / max(deadline - since, 1e-9)
                    self._budget.time_share = max(used, idle)
                    self._timed_out = progress.seconds >= deadline
                    self._stagnated |= idle >= 1
                    if self._timed_out or self._stagnated:
                        self._budget.stopped = True
                    overdue = progress.seconds > deadline + _GRACE_SECONDS
                    if overdue and progress.makespan is not None:
                        return
        except BaseException:
            self._wind_down(threads)
            raise
        self._wind_down(threads)

    def _idle_share(self, progress: Progress) -> float:
        if self._share.patience is None:
            return 0.0
        if (
            standing := (progress.objectives, progress.bounds, progress.violation)
        ) != self._standing:
            self._advanced_at, self._standing = progress.iterations, standing
        return (progress.iterations - self._advanced_at) / self._share.patience

    def _wind_down(self, threads: list[threading.Thread]) -> None:
        self._budget.stopped = True
        for thread in threads:
            if thread.is_alive():
                thread.join(_GRACE_SECONDS / len(threads))

    def progress(self, began: float) -> Progress:
        seconds, stage = clock.now() - began, self._stage
        self._history.look(seconds)
        best = self._best()
        makespan_bound, bounds = self._true_bounds()
        return Progress(
            makespan=stage.makespan(best[1].makespan) if best else None,
            lower_bound=stage.makespan(makespan_bound),
            iterations=self._share.spent_iterations + sum(w.iteration for w in self._team.workers),
            seconds=seconds,
            compiling=clock.is_compiling(),
            objectives=stage.values(best[1].values) if best else {},
            bounds=stage.values(bounds),
            violation=from_ticks(best[1].violation, stage.plan.scale) if best else 0,
        )

    def proved(self) -> list[int]:
        """Return each level's bound, for the next stage."""
        return self._stage.in_real_time(self._true_bounds()[1])

    def false_proof(self) -> RunError | None:
        """Return an error if a search's bound is above the best schedule."""
        best, stage = self._best(), self._stage
        for worker in self._team.workers:
            if best and not best[1].violation and worker.bound > best[1].values[-1]:
                label, value = stage.values(best[1].values).popitem()
                bound = stage.values([*best[1].values[:-1], worker.bound])[label]
                return RunError(
                    f"{worker.searches[worker.prover]} claims that the {label} is at least "
                    f"{bound}, but a checked schedule has {value}"
                )
        return None

    def _true_bounds(self) -> tuple[int, list[int]]:
        """Return the bounds on the makespan and on each level, less any that is disproved."""
        best, bounds = self._best(), self._bounds.tolist()
        claims = (worker.bound for worker in self._team.workers)
        bounds[-1] = max([bounds[-1], *(c for c in claims if best and c <= best[1].values[-1])])
        is_first = self._stage.measures[0].label == "makespan"
        return max(self._makespan_bound, bounds[0] * is_first), bounds

    def _is_optimal(self) -> bool:
        best, first = self._best(), 0 if self._share.is_last else -1
        bounds = ticks(self._true_bounds()[1])
        return bool(best and not best[1].violation and (best[1].values <= bounds)[first:].all())

    def best_solution(self) -> Solution | None:
        """Return the best solution as of the latest `progress`."""
        best = self._best()
        return best[0].best.copy() if best else None

    def fronts(self) -> list[Archive]:
        return [worker.front for worker in self._team.workers]

    def improvements(self) -> list[Improvement]:
        best, stage, workers = self._best(), self._stage, self._team.workers
        total = sum(worker.iteration for worker in workers)
        return [
            Improvement(
                entry.seconds,
                self._share.spent_iterations + min(entry.iteration * len(workers), total),
                stage.makespan(entry.makespan),
                stage.values(entry.values),
            )
            for entry in (
                self._history.merged(best[1], repeatable=self._budget.repeatable) if best else ()
            )
        ]

    def stopped_by(self) -> str:
        best, workers = self._best(), self._team.workers
        reasons = {
            "optimal": self._is_optimal(),
            "infeasible": best and best[1].violation and any(w.bound >= BROKEN for w in workers),
            "target": best and self._meets_target(best[1]),
            "time_limit": self._timed_out,
            "stagnation": self._stagnated,
            "iterations": any(w.iteration >= w.limit for w in workers),
            "no_improvement": any(
                w.iteration - w.found_at >= self._budget.patience for w in workers
            ),
        }
        return next((reason for reason, holds in reasons.items() if holds), "search_ended")

    def _meets_target(self, entry: Entry) -> bool:
        return not entry.violation and bool((entry.values <= self._budget.target).all())

    def _best(self) -> tuple[Worker, Entry] | None:
        def rank(found: tuple[Worker, Entry]) -> tuple[object, ...]:
            # All that met the target are equal, and the first by iteration count wins.
            met = self._meets_target(found[1])
            return (not met, found[1].violation, () if met else found[1].values, found[1].iteration)

        latest = ((worker, self._history.latest(worker)) for worker in self._team.workers)
        return min(((w, entry) for w, entry in latest if entry), key=rank, default=None)

    def _prepare(self) -> list[threading.Thread]:
        """Compile in the caller's thread: another would wait forever for a module in mid-import."""
        threads, stage = [], self._stage
        for worker in self._team.workers:
            composer = Composer(self._registry, verify=self._verify)
            graph = stage.graph(composer, Random(self._config["seed"], worker.index))
            if worker.index == 0:
                self._set_targets(graph)
            start = composer.start(self._config["start"], graph)
            work = worker, graph, composer, start, composer.compose(self._config, graph, worker)
            threads.append(threading.Thread(target=self._work, args=work, daemon=True))
        return threads

    def _set_targets(self, graph: Graph) -> None:
        """A level ends at its bound, but the last goes on while an earlier one might improve."""
        self._makespan_bound, self._bounds = self._stage.bounds(graph)
        for level, bound in enumerate(self._proved):
            self._bounds[level] = max(self._bounds[level], bound)
        self._budget.bound = 0 if self._stage.trades else int(self._bounds[-1])
        target = self._budget.target
        target[:] = self._bounds
        target[0] = max(target[0], self._stage.target(self._config["stop"]["target"]))
        if not self._share.is_last:
            target[:-1] = NEVER

    def _work(
        self,
        worker: Worker,
        graph: Graph,
        composer: Composer,
        start: Callable[[], None],
        improver: Improver,
    ) -> None:
        try:
            stage = self._stage
            known = stage.incumbent or stage.plan.warm_start
            if known:
                graph.load(known.copy())
                worker.offer(graph)
            if not (stage.incumbent or (known and stage.plan.is_intact and not graph.violation)):
                start()
                worker.offer(graph)
                graph.load(worker.best)
            improver.improve(0, 0)
        except BaseException as error:
            self.errors.append(composer.explain(error))
        finally:
            worker.finished = True
            if self.errors or all(other.finished for other in self._team.workers):
                self._done.set()
