"""Holds an objective to what the searches and the reports assume of it."""

from dataclasses import replace
from fractions import Fraction

import numpy as np

from ..composition.config import Config
from ..composition.registry import Registry
from ..engine.audit import ContractError
from ..engine.composer import Composer
from ..engine.plan import Plan
from ..engine.stage import Stage
from ..graph.general.branching import BranchingShop
from ..graph.general.outcome import Outcome
from ..graph.problem import Problem
from ..graph.problem.encoding import encode
from ..graph.random import Random
from ..graph.shop import Shop
from ..graph.timed.goal import TimedOutcome
from ..graph.timed.graph import with_needs
from ..model.instance import Instance

_SOLUTIONS = 3
_DELAYS = (1, 3, 10, 100)


def check_objective(instance: Instance, config: Config, registry: Registry) -> None:
    plan, composer = Plan(instance, exact_due_dates=True), Composer(registry)
    problem = plan.problem
    assert problem  # nothing has started
    graph = Stage(plan, config, composer).graph(composer, Random(0))
    if graph.minimises_makespan:
        return
    restart, value = composer.start(config["start"], graph), _Valuer(problem, config, registry)
    times = getattr(graph, "times", None) if value.objective.needs_times else None
    in_tenths = replace(problem, weight=10 * problem.weight, weight_scale=10 * problem.weight_scale)
    finer_weights = _Valuer(in_tenths, config, registry)
    finer_times = _Valuer(encode(instance, 10 * plan.scale), config, registry)
    for _ in range(_SOLUTIONS):
        restart()
        outcome = graph.outcome
        if times:
            outcome = TimedOutcome(times.copy())
            outcome.assign(graph.outcome)
        others = {
            "with ten ticks to a unit: `scale` must return what the value is multiplied by": (
                finer_times(_tenfold(outcome, finer_times.shop))
            ),
            "with weights in tenths: `scale` must include `shop.weight_scale`": (
                finer_weights(outcome)
            ),
        }
        for words, other in others.items():
            if abs(value(outcome) - other) >= Fraction(1, value.scale):  # more than rounding
                raise ContractError(
                    f"one schedule has {float(value(outcome)):g}, and {float(other):g} {words}"
                )
        if value.objective.regular:
            (_check_later_times if times else _check_delays)(outcome, value)


def _tenfold(outcome: Outcome, shop: Shop) -> Outcome:
    found = Outcome(len(outcome.completion), len(outcome.workload))
    if isinstance(outcome, TimedOutcome):
        found = TimedOutcome(times := outcome.times.copy(shop))
        for own in (times.start, times.end, times.work):
            own *= 10
    found.completion[:], found.workload[:] = 10 * outcome.completion, 10 * outcome.workload
    found.makespan, found.setup_time = 10 * outcome.makespan, 10 * outcome.setup_time
    return found


class _Valuer:
    """Gives an outcome's value in the user's units."""

    def __init__(self, problem: Problem, config: Config, registry: Registry) -> None:
        self.shop, self._composer = BranchingShop(with_needs(problem)), Composer(registry)
        self.objective, self._link = self._composer.objective(config["objective"][0], self.shop, "")
        self.scale = int(self.objective.scale(self.shop))

    def __call__(self, outcome: Outcome) -> Fraction:
        return Fraction(self._composer.value_of(self._link, self.shop, outcome), self.scale)


def _check_delays(outcome: Outcome, value: _Valuer) -> None:
    later, before = Outcome(len(outcome.completion), len(outcome.workload)), value(outcome)
    for job, end in enumerate(outcome.completion.tolist()):
        for delay in _DELAYS:
            later.assign(outcome)
            later.completion[job] = end + delay
            later.makespan = max(outcome.makespan, end + delay)
            if (after := value(later)) < before:
                raise ContractError(
                    f"the value falls from {float(before):g} to {float(after):g} when job {job} "
                    f"ends at {end + delay} and not at {end}. Every operation starts as early as "
                    "it can, so an objective must not reward ending later, unless it says "
                    "`regular = False`"
                )


def _check_later_times(outcome: Outcome, value: _Valuer) -> None:
    """Delay all that starts from some time on, which keeps the schedule's order."""
    before = value(outcome)
    for since in sorted(set(outcome.times.start.tolist())):
        for delay in _DELAYS:
            later = TimedOutcome(times := outcome.times.copy())
            later.assign(outcome)
            moves = np.append(times.start[:-1] >= since, False)
            times.start[moves] += delay
            times.end[moves] += delay
            later.completion[:] = np.maximum.reduceat(times.end[:-1], value.shop.job_start[:-1])
            later.makespan = int(times.end.max())
            if (after := value(later)) < before:
                raise ContractError(
                    f"the value falls from {float(before):g} to {float(after):g} when all from "
                    f"time {since} on is {delay} later: say `regular = False` if that is meant"
                )
