"""Finds the plan nearest to the old one, among those that are nearly as good as the best."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ...composition.config import Config
from ...composition.registry import Registry
from ...graph.arrays import Indices
from ...graph.general.goal import Anchor
from ...graph.random import Random
from ...graph.solution import Solution
from ...model.progress.matching import moved
from ...model.progress.traces import Replan
from ...model.result import Schedule, as_rows
from ..composer import Composer
from ..plan import Plan
from ..stage import Stage

# The search for the best plan gets this share of the budget.
FREE_SHARE = 0.25
# At first, changing every operation costs this many times the objective, so that only new work
# moves. A low price from the start would melt the old plan, and end worse. It falls after a round
# that stays above the limit, and faster when far above. The last round puts the limit first.
_FIRST_PRICE, _FALL, _FAR, _ROUNDS = 30, 3, 1.3, 6


class _Candidate(NamedTuple):
    violation: int
    value: int
    changed: int
    solution: Solution


def replan_of(plan: Plan, rows: Schedule) -> Replan:
    past, steps = plan.past, enumerate(plan.instance.operations())
    number = {(job.name, step.name): v for v, (job, step) in steps}
    old = {v: row for v, row in past.old.items() if v not in past.rows}
    changed = len(moved(old, {number[row.job, row.operation]: row for row in rows}))
    followed = past.has_begun and not past.shop._states_progress
    return Replan(now=past.now, followed=followed, changed=changed, compared=len(old))


def hold_still(
    plan: Plan,
    config: Config,
    registry: Registry,
    best: Solution,
    within: float,
    search: Callable[[Stage, float], Solution | None],
) -> Solution:
    """`search` runs a stage for a share of what is left, and returns None once the run must end."""
    assert plan.warm_start  # there is an old plan
    composer = Composer(registry)
    stage = Stage(plan, config, composer)
    graph = stage.graph(composer, Random(0))

    def judged(solution: Solution) -> _Candidate:
        composer.guarded(graph.load, solution)
        real = stage.schedule_graph(solution)
        value = max(real.makespan, plan.floor) if graph.minimises_makespan else graph._value(0)
        changed = replan_of(plan, as_rows(plan.schedule(real))).changed
        return _Candidate(graph.violation, value, changed, solution)

    def choose() -> tuple[_Candidate, int]:
        violation, value = min(each[:2] for each in found)
        limit = int(value * (1 + within / 100) + 1e-9)
        good = (each for each in found if each.violation == violation and each.value <= limit)
        return min(good, key=lambda each: (each.changed, each.value)), limit

    found = [judged(best), judged(plan.warm_start.copy())]
    last, price = found[1], _FIRST_PRICE * found[0].value / len(best.order)
    for done in range(_ROUNDS):
        chosen, limit = choose()
        if chosen.changed == 0 and (chosen is found[0] or plan.is_intact):
            break
        is_last = done == _ROUNDS - 1
        anchor = Anchor(*_places(plan), limit, 0 if is_last else price)
        start = chosen if is_last and last.value > limit and chosen is not found[0] else last
        anchored = Stage(plan, config, Composer(registry), start.solution.copy(), anchor=anchor)
        if not (solution := search(anchored, 1 / (_ROUNDS - done))):
            break
        found.append(last := judged(solution))
        price /= _FALL ** ((last.value > limit) + (last.value > _FAR * limit) / 2)
    return choose()[0].solution


def _places(plan: Plan) -> tuple[Indices, Indices]:
    machine, place = np.zeros((2, plan.instance.operation_count + 1), np.int32)
    number = {name: k for k, name in enumerate(plan.shop.machine_names)}
    for turn, (v, row) in enumerate(plan.past.old.items(), 1):
        if v not in plan.fixed:
            machine[v], place[v] = number.get(row.machine, len(number)), turn
    return machine, place
