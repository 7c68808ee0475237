"""Holds an objective to what the searches and the reports assume of it."""

from dataclasses import replace
from decimal import Decimal
from fractions import Fraction

from ..composition.config import Config
from ..composition.registry import Registry
from ..engine.audit import ContractError
from ..engine.composer import Composer
from ..engine.plan import Plan
from ..engine.solver import run_config
from ..engine.stage import Stage
from ..graph.general.outcome import Outcome
from ..graph.problem import Problem
from ..graph.random import Random
from ..graph.shop import Shop
from ..model.instance import Instance
from ..model.result import Result

_SOLUTIONS = 3
_DELAYS = (1, 3, 10, 100)


def check_objective(result: Result, config: Config, registry: Registry) -> None:
    """`result` is a run's under this objective."""
    _check_time_scale(result, config, registry)
    plan, composer = Plan(result.instance, exact_due_dates=True), Composer(registry)
    problem = plan.problem
    assert problem  # nothing has started
    graph = Stage(plan, problem, config["objective"], composer).graph(composer, Random(0))
    if graph.minimises_makespan:
        return
    restart = composer.start(config["start"], graph)
    finer = replace(problem, weight=10 * problem.weight, weight_scale=10 * problem.weight_scale)
    value, in_tenths = (_Valuer(p, config, registry) for p in (problem, finer))
    for _ in range(_SOLUTIONS):
        restart()
        _check_delays(graph.outcome, value)
        # Rounding may differ by less than one step.
        if abs(value(graph.outcome) - in_tenths(graph.outcome)) >= Fraction(1, value.scale):
            raise ContractError(
                f"one schedule has {float(value(graph.outcome)):g}, and "
                f"{float(in_tenths(graph.outcome)):g} when weights are counted in tenths: "
                "if the value grows with `shop.weight`, `scale` must include `shop.weight_scale`"
            )


class _Valuer:
    """Gives an outcome's value in the user's units."""

    def __init__(self, problem: Problem, config: Config, registry: Registry) -> None:
        self._shop, self._composer = Shop(problem), Composer(registry)
        objective, self._link = self._composer.objective(config["objective"][0], self._shop, "")
        self.scale = int(objective.scale(self._shop))

    def __call__(self, outcome: Outcome) -> Fraction:
        return Fraction(self._composer.value_of(self._link, self._shop, outcome), self.scale)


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
                    "it can, so an objective must not reward ending later"
                )


def _check_time_scale(result: Result, config: Config, registry: Registry) -> None:
    """An idle machine with a decimal time makes the ticks finer, and must change no value."""
    instance = result.instance
    idle = replace(instance.machines[0], name="idle", available=Decimal("0.1"))
    own = {key: getattr(instance, key) for key in ("setups", "transport", "shifts", "downtime")}
    machines = *instance.machines, idle
    finer = Instance(
        instance.jobs, machines=machines, start=instance.start, unit=instance.unit, **own
    )
    stop = config["stop"] | {"iterations": 0}
    again = run_config(finer, config | {"stop": stop}, registry, start_from=result.schedule)
    if again.objectives != result.objectives:
        raise ContractError(
            f"one schedule has {dict(result.objectives)}, and {dict(again.objectives)} with ten "
            "ticks to a unit: `scale` must return what the value is multiplied by"
        )
