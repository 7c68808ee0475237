"""Keeps the steps of a shop with no constraints in arrays."""

from collections.abc import Sequence

import numpy as np

from ....model.parts import Machine, are_distinct
from ....model.routes import Routes
from ....model.values import MAX_TICKS, Name
from .steps import Step


def plain_routes(routes: dict[Name, list[Step]], machines: Sequence[Machine]) -> Routes | None:
    """Return None where arrays cannot hold it all, or where `Instance` has a fault to name."""
    steps = [step for route in routes.values() for step in route]
    if any(step.facts for step in steps) or any(machine.available for machine in machines):
        return None
    number = {machine.name: k for k, machine in enumerate(machines)}
    chosen = [number.get(name, -1) for step in steps for name in step.durations]
    times = [time for step in steps for time in step.durations.values()]
    if {*map(type, times)} != {int} or min(times) < 0 or max(times) >= MAX_TICKS or -1 in chosen:
        return None
    step_names = ([step.name for step in route] for route in routes.values())
    groups = [list(routes), [machine.name for machine in machines], *step_names]
    if not all(names and are_distinct(names) for names in groups):
        return None
    return Routes(
        job_start=np.cumsum([0, *map(len, routes.values())]),
        option_start=np.cumsum([0, *(len(step.durations) for step in steps)]),
        machine=np.array(chosen, np.int64),
        duration=np.array(times, np.int64),
        job_names=tuple(routes),
        step_names=tuple(step.name for step in steps),
    )
