"""What a config comes to on a plan, at each level of priority."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from ..composition.arranging import Arrangement, Situation, arrange
from ..composition.config import Config
from ..composition.registry import Registry
from ..composition.support import require_support
from ..graph.problem import Problem
from .stage import is_makespan, problem_for
from .working_time import WorkingTime


def arrangements(config: Config, registry: Registry, shop: Problem) -> list[Arrangement]:
    """Return one for each level, or raise `InputError` if a component cannot handle it."""
    found = []
    for depth in range(1, len(config["objective"]) + 1):
        levels = config["objective"][:depth]
        problem = problem_for(shop, config | {"objective": levels}, registry)
        real = Situation(
            operation_count=problem.operation_count,
            job_count=len(problem.job_start) - 1,
            machine_count=problem.machine_count,
            features=problem.features,
            _levels=levels,
            _registry=registry,
        )
        # Whether a component is refused does not hang on whether the engine can hide the calendar.
        situations = [real]
        if is_makespan(levels) and WorkingTime.suits(problem):
            situations.append(replace(real, features=real.features - {"calendars"}))
        for situation in situations:
            arrangement = arrange(config, situation)
            require_support(arrangement.config, registry, situation.features)
        found.append(arrangement)
    return found


def used_in(found: Iterable[Sequence[Arrangement]]) -> frozenset[str]:
    return frozenset().union(*(each.used for levels in found for each in levels))
