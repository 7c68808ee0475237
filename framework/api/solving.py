"""Running a search, and listing what it can be made of."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any

from ..composition.catalogue import describe
from ..composition.registry import Registry
from ..composition.sources import ConfigSource, load_config, setting_changes
from ..composition.unused import choices_made
from ..engine.dispatching import Dispatching
from ..engine.solver import run_config, stability
from ..engine.stepper import Stepper
from ..model.clock import Moment, as_moment
from ..model.instance import Instance
from ..model.progress.traces import OldPlan
from ..model.result import Progress, Result
from ..model.values import Time, as_time
from .reading import InstanceSource, as_instance
from .schedules import ScheduleSource, on_one_clock


def solve(
    instance: InstanceSource,
    config: ConfigSource = "default",
    *,
    objective: object = None,
    constraints: object = None,
    overrides: Mapping[str, Any] | None = None,
    time_limit: float | None = None,
    iterations: int | None = None,
    target: float | None = None,
    no_improvement: int | None = None,
    seed: int | None = None,
    threads: int | None = None,
    start_from: ScheduleSource | None = None,
    now: Moment | None = None,
    stable: bool = False,
    stable_within: float | None = None,
    freeze: Time | float | None = None,
    plugins: Iterable[object] = (),
    verify: bool = False,
    on_progress: Callable[[Progress], None] | None = None,
) -> Result:
    """Search for a good schedule, and return it checked. With no limit, that takes up to 10 s.

    `config` is a shipped name, a path or a mapping, and `overrides` change it by dotted path.
    `objective` is as in a config: a name, a sum such as "2*tardiness + makespan", or a list.
    `constraints` lists rules of plugins to keep. If no schedule that is found keeps all rules, the
    result's `status` says so, and its `violations` name them.
    `plugins` are component classes, modules, paths of .py files, or objects with hooks.
    `start_from` is a schedule to improve; with `now`, what started before then stays. `stable`
    changes as little of it as it can, within `stable_within` percent of the best objective found,
    and `freeze` keeps all that was to start within that time from now.
    After Ctrl-C or a component's failure, the `Interrupted` or `RunError` holds the `result`.
    """
    registry = Registry(plugins)
    stop = {"time_limit": time_limit, "iterations": iterations, "target": target}
    changes = setting_changes(
        stop | {"no_improvement": no_improvement}, seed, threads, objective, constraints
    )
    resolved = load_config(config, registry, {**(overrides or {}), **changes})
    choices = choices_made(config, overrides or {}, resolved, registry)
    shop, rows = _with_schedule(instance, start_from, registry, replanning=now is not None)
    return run_config(
        shop,
        resolved,
        registry,
        start_from=rows,
        now=None if now is None else as_moment(now, "now"),
        freeze=None if freeze is None else as_time(freeze, "the time to freeze"),
        stable_within=stability(stable, stable_within),
        verify=verify,
        on_progress=on_progress,
        choices=choices,
    )


def stepper(
    instance: InstanceSource,
    config: ConfigSource = "tabu",
    *,
    objective: object = None,
    constraints: object = None,
    overrides: Mapping[str, Any] | None = None,
    seed: int | None = None,
    start_from: ScheduleSource | None = None,
    plugins: Iterable[object] = (),
) -> Stepper:
    """Open an instance to make the moves yourself. The arguments are those of `solve`."""
    registry = Registry(plugins)
    changes = setting_changes({}, seed, 1, objective, constraints)
    resolved = load_config(config, registry, {**(overrides or {}), **changes})
    shop, rows = _with_schedule(instance, start_from, registry, replanning=False)
    return Stepper(shop, resolved, registry, rows)


def dispatcher(
    instance: InstanceSource,
    *,
    objective: object = None,
    constraints: object = None,
    plugins: Iterable[object] = (),
) -> Dispatching:
    """Open an instance to build its schedule yourself. The arguments are those of `solve`."""
    registry = Registry(plugins)
    resolved = load_config("tabu", registry, setting_changes({}, None, 1, objective, constraints))
    return Dispatching(as_instance(instance, registry), resolved, registry.given)


def plugins(plugins: Iterable[object] = ()) -> list[dict[str, Any]]:
    """Describe every component: kind, name, package, version, features and parameters."""
    return [describe(entry) for entry in Registry(plugins).entries()]


def _with_schedule(
    instance: InstanceSource, schedule: ScheduleSource | None, registry: Registry, replanning: bool
) -> tuple[Instance, OldPlan | None]:
    if schedule is None:
        return as_instance(instance, registry), None
    shop, stored = on_one_clock(instance, schedule, registry, replanning=replanning)
    return shop, stored.as_old_plan
