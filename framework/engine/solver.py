"""Runs a resolved config on an instance, and checks what comes out."""

import os
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from datetime import date

from ..components.kinds import KINDS
from ..components.strategy import Strategy
from ..composition.config import Config, components
from ..composition.registry import Registry
from ..composition.unused import Choices, warn_of_unused
from ..errors import Interrupted, RunError
from ..graph.graph import Graph
from ..graph.problem import Problem
from ..graph.random import Random
from ..jit import clock
from ..jit.cache import drop_stale_kernels
from ..jit.kernels import is_compiled
from ..jit.whole import cuts
from ..model.instance import Instance
from ..model.result import Improvement, Progress, Result, ScheduledOperation
from ..model.values import Time, assign
from .arrangements import arrangements, used_in
from .compiling.warm_up import parts_of, warm_up
from .composer import Composer
from .mistakes import cut_fractions
from .plan import Plan
from .results import checked_plan, history_of, require_true_bounds
from .session import Session, Share
from .stage import Stage, is_makespan, past_values, require_fit

DEFAULT_SECONDS = 10.0
DEFAULT_THREAD_CAP = 8
# Of what is left of the budget, a level of priority gets this share if another follows.
_LEVEL_SHARE = 2 / 3
# With no limit stated, a run ends after this many iterations without progress, or this factor
# times the cube of the operations.
_LEAST_PATIENCE, _PATIENCE_FACTOR = 200_000, 4
# Kept back from the time limit for building, checking and writing the schedule.
_WRAP_UP_SECONDS_PER_ROW, _WRAP_UP_SECONDS_IN_ARRAYS = 1.7e-5, 3e-6
_WRAP_UP_SECONDS_FOR_RESOURCES = 6e-5


@dataclass
class _Record:
    """What a run has reached."""

    progress: Progress
    graph: Graph | None = None
    improvements: list[Improvement] = field(default_factory=list)
    stopped_by: str = "optimal"
    failure: BaseException | None = None


def run_config(
    instance: Instance,
    config: Config,
    registry: Registry,
    *,
    start_from: Iterable[ScheduledOperation] | None = None,
    now: Time | date | None = None,
    verify: bool = False,
    on_progress: Callable[[Progress], None] | None = None,
    began: float | None = None,
    choices: Choices | None = None,
) -> Result:
    """`choices` are the user's, which get a warning if they play no part."""
    began = clock.now() if began is None else began
    drop_stale_kernels()
    may_end_early = all(limit is None for limit in config["stop"].values())
    cores = min(config["threads"] or DEFAULT_THREAD_CAP, available_cores())
    levels, composer = config["objective"], Composer(registry)
    watcher = _Watcher(registry, on_progress)
    record = _Record(Progress(makespan=None, lower_bound=0, iterations=0, seconds=0))
    with clock.on_compile(lambda: watcher.observe(replace(record.progress, compiling=True))):
        plan = Plan(instance, start_from, now, exact_due_dates=not is_makespan(levels))
        arranged = arrangements(config, registry, plan.problem) if plan.problem else []
        require_fit(plan, levels, composer)
    config = _settled(config, [each.config for each in arranged], registry)
    by_level = [
        each.config | {key: config[key] for key in ("stop", "threads")} for each in arranged
    ]
    if plan.problem:
        warn_of_unused(choices or {}, used_in([arranged]), "on this shop")
        paused = clock.now()
        warm_up(
            parts_of(by_level, registry, plan.problem),
            cores,
            lambda share: watcher.observe(replace(record.progress, compiling=True, compiled=share)),
        )
        began += clock.now() - paused

    if plan.problem is None:
        end = plan.time(0)
        values = {"makespan": end} if is_makespan(levels) else past_values(plan, levels, composer)
        record.progress = replace(
            record.progress, makespan=end, lower_bound=end, objectives=values, bounds=values
        )
        record.improvements.append(Improvement(0, 0, end, values))
    else:
        patience = _patience(plan.problem) if may_end_early else None
        _search(record, plan, by_level, registry, verify, began, patience, watcher.observe)

    final, schedule = record.progress, plan.schedule(record.graph)
    checked = checked_plan(plan, schedule, final.objectives, config, registry)
    require_true_bounds(final.objectives, final.bounds)
    watcher.observe(final)
    result = Result(
        instance=instance,
        schedule=schedule,  # type: ignore[arg-type]
        makespan=checked.makespan,
        lower_bound=final.lower_bound,
        iterations=final.iterations,
        seconds=clock.now() - began,
        seed=config["seed"],
        config=config,
        stopped_by=record.stopped_by,
        history=history_of(record.improvements),
        improvements=tuple(record.improvements),
        objectives=final.objectives,
        bounds=final.bounds,
        violations=checked.violations,
    )
    assign(result, "_as_run", checked.instance)
    registry.tell("flexshop_on_finish", result=result)
    if isinstance(record.failure, RunError | Interrupted):
        record.failure.result = result
    if record.failure:
        raise record.failure
    return result


def _search(
    record: _Record,
    plan: Plan,
    by_level: Sequence[Config],
    registry: Registry,
    verify: bool,
    began: float,
    patience: int | None,
    observe: Callable[[Progress], None],
) -> None:
    """Take the levels of priority in turn."""
    levels, solution, proved = by_level[-1]["objective"], None, list[int]()
    cuts.take()
    for depth, config in enumerate(by_level, 1):
        stage = Stage(plan, config, Composer(registry), solution)
        share = _share(config["stop"], record.progress, depth == len(levels), plan, patience)
        session = Session(stage, share, config, registry, verify, proved)
        try:
            session.run(began, observe)
            record.failure = next(iter(session.errors), None)
        except KeyboardInterrupt:
            record.failure = Interrupted()
        progress = session.progress(began)
        record.failure, proved = session.false_proof() or record.failure, session.proved()
        if found := session.best_solution():
            violation = record.progress.violation
            solution, record.progress, record.stopped_by = found, progress, session.stopped_by()
            if progress.violation < violation:
                record.improvements.clear()
            record.improvements += session.improvements()
        if record.failure:
            record.stopped_by = "interrupt" if isinstance(record.failure, Interrupted) else "error"
        if record.failure or record.stopped_by == "infeasible":
            break
    if solution is None:
        raise record.failure or RunError("the run found no schedule")
    record.graph = stage.schedule_graph(solution)
    if not record.failure and (mistake := cut_fractions(config, registry, record.graph.makespan)):
        record.failure, record.stopped_by = mistake, "error"
    if len(record.progress.objectives) < len(levels):  # those that were not reached are measured
        composer = Composer(registry)
        stage = Stage(plan, by_level[-1], composer, solution)
        bounds = stage.bounds(stage.graph(composer, Random(0)))[1]
        bounds[: len(proved)] = proved
        values = stage.values(stage.reference.tolist())
        record.progress = replace(
            record.progress, objectives=values, bounds=stage.values(bounds.tolist())
        )


def _patience(problem: Problem) -> int:
    """On two threads, the default time ends first from about 150 operations on."""
    return max(_LEAST_PATIENCE, _PATIENCE_FACTOR * problem.operation_count**3)


def _share(stop: Config, spent: Progress, is_last: bool, plan: Plan, patience: int | None) -> Share:
    part, seconds, iterations = (
        1 if is_last else _LEVEL_SHARE,
        stop["time_limit"],
        stop["iterations"],
    )
    if seconds is not None:
        in_arrays = plan.instance._routes and not plan.frozen
        each = _WRAP_UP_SECONDS_IN_ARRAYS if in_arrays else _WRAP_UP_SECONDS_PER_ROW
        each += _WRAP_UP_SECONDS_FOR_RESOURCES * bool(plan.instance.resources)
        seconds -= each * plan.instance.operation_count
        seconds = spent.seconds + part * (seconds - spent.seconds)
    if iterations is not None:
        iterations = int(part * (iterations - spent.iterations))
    return Share(seconds, iterations, spent.iterations, is_last, patience)


def available_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def default_threads() -> int:
    return min(available_cores(), DEFAULT_THREAD_CAP)


def with_limit(config: Config, seconds: float) -> Config:
    """Give a config a time limit, unless it has a limit that is sure to end the run."""
    stop = config["stop"]
    if all(stop[key] is None for key in ("time_limit", "iterations", "no_improvement")):
        return config | {"stop": stop | {"time_limit": seconds}}
    return config


def _settled(config: Config, by_level: Sequence[Config], registry: Registry) -> Config:
    """Fill in what depends on the machine or on other keys, so that the config repeats the run."""
    threads = config["threads"]
    if threads is None:
        threads = 1 if any(_needs_gil(c, registry) for c in by_level) else default_threads()
    return with_limit(config, DEFAULT_SECONDS) | {"threads": threads}


def _needs_gil(config: Config, registry: Registry) -> bool:
    """Say whether plain Python runs in every iteration. More threads would only queue for it."""
    for _, kind, spec in components(config, registry):
        cls = registry.find(kind, spec["name"]).cls
        drives = issubclass(cls, Strategy) or any(p.nested for p in cls.parameters.values())
        rarely_runs = drives or kind in ("start", "crossover")
        methods = (getattr(cls, name) for name in KINDS[kind].methods_of(cls))
        if not rarely_runs and not all(map(is_compiled, methods)):
            return True
    return False


class _Watcher:
    """Tells the caller and the plugins how a run goes."""

    def __init__(self, registry: Registry, on_progress: Callable[[Progress], None] | None) -> None:
        self._registry = registry
        self._on_progress = on_progress
        self._told: tuple[Time, ...] = ()

    def observe(self, progress: Progress) -> None:
        values = (progress.violation, *progress.objectives.values()) * bool(progress.objectives)
        if len(values) > len(self._told) or (values and values < self._told):
            self._told = values
            self._registry.tell("flexshop_on_improvement", progress=progress)
        if self._on_progress:
            self._on_progress(progress)
