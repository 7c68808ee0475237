"""Fronts of trade-offs between objectives."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

from ..composition.registry import Registry
from ..composition.sources import ConfigSource, load_config, setting_changes
from ..composition.unused import choices_made
from ..files import StrPath
from ..formats.schedules.fronts import read_points
from ..model.front import USUAL_POINTS, Front
from ..model.limits import Violation
from ..model.result import Progress, Result
from ..model.source import Source
from .reading import InstanceSource, as_instance
from .schedules import check_stored, on_one_clock


def front(
    instance: InstanceSource,
    objectives: Sequence[object] | None = None,
    config: ConfigSource = "front",
    *,
    constraints: object = None,
    overrides: Mapping[str, Any] | None = None,
    time_limit: float | None = None,
    iterations: int | None = None,
    seed: int | None = None,
    threads: int | None = None,
    points: int = USUAL_POINTS,
    plugins: Iterable[object] = (),
    on_progress: Callable[[Progress], None] | None = None,
) -> Front:
    """Search for up to `points` schedules that trade two to four objectives off.

    The other arguments are those of `solve`. After Ctrl-C, `Interrupted` holds the `front`.
    """
    from ..engine.fronts import run_front  # only now, since reading a front needs no compiler

    registry = Registry(plugins)
    stop = {"time_limit": time_limit, "iterations": iterations}
    changes = setting_changes(stop, seed, threads, None, constraints)
    resolved = load_config(
        config, registry, {**(overrides or {}), **changes, "front": True}, objectives
    )
    return run_front(
        as_instance(instance, registry),
        resolved,
        registry,
        points=points,
        on_progress=on_progress,
        choices=choices_made(config, overrides or {}, resolved, registry),
    )


def read_front(instance: InstanceSource, path: StrPath) -> Front:
    """Read a front that was written for this instance, and check each of its schedules."""
    source, results = Source.from_file(path), []
    shop = as_instance(instance)
    for number, (entry, stored) in enumerate(read_points(source), 1):
        shop, stored = on_one_clock(shop, stored)
        verdict = check_stored(shop, stored)
        limits = tuple(each for each in verdict.violations if isinstance(each, Violation))
        for fault in (each for each in verdict.violations if each not in limits):
            raise source.error(f"it does not fit the instance: {fault}", f"point {number}")
        results.append(
            Result(
                instance=shop,
                schedule=stored.rows,
                makespan=verdict.makespan,
                lower_bound=0,
                iterations=0,
                seconds=0,
                seed=0,
                config=entry.get("config", {}),
                stopped_by="search_ended",
                objectives=dict(stored.objectives or entry["objectives"]),
                bounds=dict.fromkeys(entry["objectives"], 0),
                violations=limits,
            )
        )
    if not results:
        raise source.error("its front has no points")
    return Front(shop, tuple(results[0].objectives), tuple(results), config=results[0].config)
