"""A graph's solution as a checked result, for what the caller drives or picks by hand."""

from typing import Any

from ..composition.config import Config
from ..composition.registry import Registry
from ..graph.arrays import Ticks
from ..graph.graph import Graph
from ..model.result import Result
from ..model.values import assign
from .results import checked_plan, require_true_bounds
from .stage import Stage


def result_of(
    stage: Stage,
    graph: Graph,
    bounds: tuple[int, Ticks],
    config: Config,
    registry: Registry,
    **of_the_run: Any,
) -> Result:
    """The stage is in real time, and `bounds` are its own."""
    values = stage.values([graph._value(level) for level in range(len(stage.levels))])
    schedule, least = stage.plan.schedule(graph), stage.values(bounds[1].tolist())
    checked = checked_plan(stage.plan, schedule, values, config, registry)
    require_true_bounds(values, least)
    result = Result(
        instance=stage.plan.past.shop,
        schedule=schedule,  # type: ignore[arg-type]
        makespan=checked.makespan,
        lower_bound=stage.makespan(bounds[0]),
        seed=config["seed"],
        config=config,
        objectives=values,
        bounds=least,
        violations=checked.violations,
        **of_the_run,
    )
    assign(result, "_as_run", checked.instance)
    return result
