"""Runs a resolved config on an instance, and checks what comes out."""

import os
import warnings
from collections.abc import Callable, Iterable
from typing import Any

from ..composition.config import Config, components
from ..composition.registry import KINDS, Registry
from ..errors import FlexshopWarning, Interrupted, RunError
from ..jit import clock
from ..jit.kernels import is_compiled
from ..model.checker import check_schedule
from ..model.instance import Instance
from ..model.result import Progress, Result, ScheduledOperation
from ..model.values import Time
from .composer import require_features
from .plan import Plan
from .precompile import precompile
from .session import Session

DEFAULT_SECONDS = 10.0
DEFAULT_THREAD_CAP = 8


def run_config(
    instance: Instance,
    config: Config,
    registry: Registry,
    *,
    start_from: Iterable[ScheduledOperation] | None = None,
    now: Time | None = None,
    verify: bool = False,
    on_progress: Callable[[Progress], None] | None = None,
    began: float | None = None,
) -> Result:
    began = clock.now() if began is None else began
    config = _settled(config, registry)
    plan = Plan(instance, start_from, now)
    watcher = _Watcher(registry, on_progress)
    failure: BaseException | None = None
    if plan.problem is None:
        end = plan.time(0)
        final = Progress(makespan=end, lower_bound=end, iterations=0, seconds=0)
        graph, stopped_by = None, "optimal"
    else:
        require_features(config, registry, plan.problem.features)
        paused = clock.now()
        notice = Progress(makespan=None, lower_bound=0, iterations=0, seconds=0, compiling=True)
        with clock.on_compile(lambda: watcher.observe(notice)):
            precompile()
        began += clock.now() - paused
        session = Session(plan, plan.problem, config, registry, verify)
        try:
            session.run(began, watcher.observe)
            failure = next(iter(session.errors), None)
        except KeyboardInterrupt:
            failure = Interrupted()
        graph, final = session.best_graph(), session.progress(began)
        if graph is None:
            raise failure or RunError("the run found no schedule")
        stopped_by = session.stopped_by()
        if failure:
            stopped_by = "interrupt" if isinstance(failure, Interrupted) else "error"

    schedule = plan.schedule(graph)
    verdict = check_schedule(instance, schedule)
    if not verdict:
        raise RunError(f"a component damaged the solution: {verdict.violations[0]}")
    watcher.observe(final)
    result = Result(
        instance=instance,
        schedule=schedule,
        makespan=verdict.makespan,
        lower_bound=final.lower_bound,
        iterations=final.iterations,
        seconds=clock.now() - began,
        seed=config["seed"],
        config=config,
        stopped_by=stopped_by,
        history=tuple(watcher.history),
    )
    watcher.tell("flexshop_on_finish", result=result)
    if isinstance(failure, RunError | Interrupted):
        failure.result = result
    if failure:
        raise failure
    return result


def available_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def with_limit(config: Config, seconds: float) -> Config:
    """Give a config a time limit, unless it has a limit that is sure to end the run."""
    stop = config["stop"]
    if all(stop[key] is None for key in ("time_limit", "iterations", "no_improvement")):
        return config | {"stop": stop | {"time_limit": seconds}}
    return config


def _settled(config: Config, registry: Registry) -> Config:
    """Fill in what depends on the machine or on other keys, so that the config repeats the run."""
    threads = config["threads"]
    if threads is None:
        threads = 1 if _needs_gil(config, registry) else min(available_cores(), DEFAULT_THREAD_CAP)
    return with_limit(config, DEFAULT_SECONDS) | {"threads": threads}


def _needs_gil(config: Config, registry: Registry) -> bool:
    """Say whether plain Python runs in every iteration. More threads would only queue for it."""
    for _, kind, spec in components(config, registry):
        cls = registry.find(kind, spec["name"]).cls
        rarely_runs = kind == "start" or any(p.nested for p in cls.parameters.values())
        if not rarely_runs and not is_compiled(getattr(cls, KINDS[kind][2])):
            return True
    return False


class _Watcher:
    """Keeps the history of a run, and tells the caller and the plugins about it."""

    def __init__(self, registry: Registry, on_progress: Callable[[Progress], None] | None) -> None:
        self.history: list[tuple[float, Time]] = []
        self._manager = registry.manager
        self._on_progress = on_progress

    def observe(self, progress: Progress) -> None:
        makespan = progress.makespan
        if makespan is not None and (not self.history or makespan < self.history[-1][1]):
            self.history.append((progress.seconds, makespan))
            self.tell("flexshop_on_improvement", progress=progress)
        if self._on_progress:
            self._on_progress(progress)

    def tell(self, hook: str, **arguments: Any) -> None:
        """Call each plugin's hook. An observer's mistake must not cost the run."""
        for implementation in getattr(self._manager.hook, hook).get_hookimpls():
            try:
                implementation.function(*(arguments[name] for name in implementation.argnames))
            except Exception as error:
                message = (
                    f"{hook} of the plugin {implementation.plugin_name.strip()} failed: "
                    f"{type(error).__name__}: {error}"
                )
                warnings.warn(message, FlexshopWarning, stacklevel=2)
