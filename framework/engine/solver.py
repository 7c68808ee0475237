"""Runs a resolved config on an instance, and checks what comes out."""

import os
import shlex
import warnings
from collections.abc import Callable, Sequence
from dataclasses import replace
from datetime import date

from ..components.kinds import KINDS
from ..components.strategy import Strategy
from ..composition.config import Config, components
from ..composition.levels import objective_labels
from ..composition.registry import Registry
from ..composition.unused import Choices, warn_of_unused
from ..errors import FlexshopWarning, InputError
from ..graph.problem import Problem
from ..jit import clock
from ..jit.cache import drop_stale_kernels
from ..jit.kernels import is_compiled
from ..model.failures import Interrupted, RunError
from ..model.instance import Instance
from ..model.progress.traces import OldPlan
from ..model.result import Improvement, Progress, Result, as_rows
from ..model.values import Time, assign
from .arrangements import arrangements, used_in
from .compiling.warm_up import parts_of, warm_up
from .composer import Composer
from .plan import Plan
from .replanning.obstacles import require_pins_kept
from .replanning.stability import FREE_SHARE, replan_of
from .results import checked_plan, history_of, require_true_bounds
from .searches import Record, Searches
from .stage import anchored, is_makespan, past_values, require_fit

DEFAULT_SECONDS = 10.0
DEFAULT_THREAD_CAP = 8
_USUAL_PERCENT, _MOST_PERCENT = 2, 1000
# With no limit stated, a run ends after this many iterations without progress, or this factor
# times the cube of the operations.
_LEAST_PATIENCE, _PATIENCE_FACTOR = 200_000, 4


def run_config(
    instance: Instance,
    config: Config,
    registry: Registry,
    *,
    start_from: OldPlan | None = None,
    now: Time | date | None = None,
    freeze: Time | None = None,
    stable_within: float | None = None,
    verify: bool = False,
    on_progress: Callable[[Progress], None] | None = None,
    began: float | None = None,
    choices: Choices | None = None,
) -> Result:
    """`choices` are the user's, which get a warning if they play no part."""
    if config.get("front"):
        raise InputError("this config is for a front of trade-offs: run it with `flexshop front`")
    began = clock.now() if began is None else began
    drop_stale_kernels()
    may_end_early = all(limit is None for limit in config["stop"].values())
    cores = min(config["threads"] or DEFAULT_THREAD_CAP, available_cores())
    levels, composer = config["objective"], Composer(registry)
    _check_replan(start_from, config, freeze, stable_within)
    watcher = _Watcher(registry, on_progress)
    record = Record(Progress(makespan=None, lower_bound=0, iterations=0, seconds=0))
    with clock.on_compile(lambda: watcher.observe(replace(record.progress, compiling=True))):
        plan = Plan(
            instance, start_from, now, freeze=freeze, exact_due_dates=not is_makespan(levels)
        )
        arranged = arrangements(config, registry, plan.problem) if plan.problem else []
        steadied = []
        if plan.problem and stable_within is not None:
            steadied = arrangements(
                config | {"objective": levels[:1]}, registry, anchored(plan.problem)
            )
        require_fit(plan, levels, composer)
    config = settled_config(config, [each.config for each in arranged], registry)
    settled = {key: config[key] for key in ("stop", "threads")}
    by_level, steady = ([each.config | settled for each in own] for own in (arranged, steadied))
    if plan.problem:
        warn_of_unused(choices or {}, used_in([arranged, steadied]), "on this shop")
        paused = clock.now()
        warm_up(
            parts_of(by_level, registry, plan.problem)
            + parts_of(steady, registry, anchored(plan.problem)),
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
        search = Searches(record, plan, registry, verify, began, patience, watcher.observe)
        solution = search.by_levels(by_level, FREE_SHARE if steady else 1)
        if steady and not record.failure:
            search.steadily(by_level[-1], steady[0], solution, stable_within or 0)

    final, schedule = record.progress, plan.schedule(record.graph)
    checked = checked_plan(plan, schedule, final.objectives, config, registry)
    if checked.violations and not record.failure:
        require_pins_kept(checked.instance, as_rows(schedule), checked.violations)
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
        replan=replan_of(plan, as_rows(schedule)) if start_from or plan.is_replan else None,
    )
    assign(result, "_as_run", checked.instance)
    assign(result, "_gone", plan.gone)
    registry.tell("flexshop_on_finish", result=result)
    if isinstance(record.failure, RunError | Interrupted):
        record.failure.result = result
    if record.failure:
        raise record.failure
    return result


def stability(stable: bool, within: float | None) -> float | None:
    """Return the percentage that a plan may give up to hold still, or None if it need not."""
    return _USUAL_PERCENT if stable and within is None else within


def _check_replan(
    old: OldPlan | None, config: Config, freeze: Time | None, within: float | None
) -> None:
    for flag, value in (("--freeze", freeze), ("--stable", within)):
        if value is not None and not old:
            raise InputError(f"{flag} needs --start-from, the plan to keep to")
    if within is not None and not 0 <= within <= _MOST_PERCENT:
        raise InputError(
            f"--stable-within takes a percentage from 0 to {_MOST_PERCENT}, not {within}"
        )
    if old and old.objectives and list(old.objectives) != (labels := objective_labels(config)):
        flags = " ".join(f"--objective {shlex.quote(label)}" for label in old.objectives)
        message = (
            f"the earlier plan was made for {', then '.join(old.objectives)}, and this one is for "
            f"{', then '.join(labels)}. To plan as before, pass {flags}"
        )
        warnings.warn(message, FlexshopWarning, stacklevel=2)


def _patience(problem: Problem) -> int:
    """On two threads, the default time ends first from about 150 operations on."""
    return max(_LEAST_PATIENCE, _PATIENCE_FACTOR * problem.operation_count**3)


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


def settled_config(config: Config, by_level: Sequence[Config], registry: Registry) -> Config:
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
