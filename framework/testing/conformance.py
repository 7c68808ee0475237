"""Runs a component on small instances, and holds it to its contract."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any, TypeVar

from ..components.base import CONSTRAINT_FEATURES, Component, Neighborhood
from ..components.reader import Reader
from ..composition.config import Config, components
from ..composition.overrides import override
from ..composition.registry import Registry
from ..composition.sources import load_config
from ..engine.audit import ContractError, safe_moves
from ..engine.composer import Composer
from ..engine.plan import Plan
from ..engine.solver import run_config
from ..engine.stage import Stage
from ..files import StrPath
from ..graph.budget import Budget
from ..graph.graph import Graph
from ..graph.moves import Moves
from ..graph.random import Random
from ..model.failures import RunError
from ..model.generator import generate
from ..model.instance import Instance
from ..model.limits import LIMITS
from ..model.result import Result
from .constraints import check_constraint
from .instances import small_instance, with_due_dates
from .objectives import check_objective
from .readers import check_reader

T = TypeVar("T")

_STEPS = 6
# The iterations of a run, and seconds that they do not come near, even in plain Python. Under
# rules each move is valued by passes until the times settle, which costs far more.
_BUDGET, _BUDGET_UNDER_RULES = (60, 3.0), (8, 30.0)
# Between them they read every part of an outcome, as a sum, a maximum and levels of priority.
_OBJECTIVES = ("tardiness", "max_tardiness + setup_time + workload", ["tardy_jobs", "makespan"])
# The kinds that a config names only within a search, and a search that calls all their methods.
_HOSTS: dict[str, dict[str, Any]] = {
    "crossover": {"name": "genetic", "population": 4, "mutation": 0},
    "perturbation": {"name": "walk", "acceptance": "record_to_record"},
    "acceptance": {"name": "walk", "perturbation": "random_moves"},
}


class _NoMoves(Neighborhood):
    name, features = "no_moves", CONSTRAINT_FEATURES

    def generate(self, graph: Graph, moves: Moves) -> None:
        pass


def check_component(
    component: type[Component] | type[Reader],
    parameters: Mapping[str, Any] | None = None,
    *,
    instances: int = 60,
    samples: Iterable[StrPath] = (),
    prepare: Callable[[Instance], Instance] | None = None,
) -> None:
    """Raise `ContractError`, with a small instance and the move, if the component breaks a rule.

    Moves must be feasible, bounds must hold, exact values must be exact, a seed must repeat its
    run, and limits must be respected. The instances have the features that the component declares.
    `prepare` may give each the attributes that it reads.
    A reader must read its `samples`, and raise only `InputError` on anything else.
    """
    registry = Registry([component])
    if issubclass(component, Reader):
        check_reader(component, samples)
        return
    spec = {"name": component, **(parameters or {})}
    own = {component.kind: spec}
    if component.kind == "constraint":
        own = {"constraints": spec}
    if component.kind in _HOSTS:
        own = {"search": _HOSTS[component.kind] | own}
    config = load_config({"start": "random", "threads": 1, **own}, registry)
    used = [registry.find(kind, s["name"]).cls for _, kind, s in components(config, registry)]
    features = CONSTRAINT_FEATURES.intersection(*(cls.features for cls in used))
    if component.kind == "constraint" and component.name not in LIMITS:
        features -= {"constraints"}  # so that what does not settle is its own doing
    cases = [small_instance(seed, features) for seed in range(instances)]
    cases.sort(key=lambda case: case.operation_count)  # so that the first failure is a small one
    # The small ones often end at once, at their lower bound.
    cases.append(with_due_dates(generate(jobs=7, machines=4, operations=5, flexibility=2), 0))
    cases = list(map(prepare, cases)) if prepare else cases
    # The other kinds have the ability by default, and are not made to compile for it.
    claims = component.any_objective and component.kind in ("search", "evaluator", "perturbation")
    for number, case in enumerate(cases):
        configs = [config]
        if component.kind == "perturbation":  # a walk would only ask it to propose
            shaken = {"name": "iterated", "patience": 1, "perturbation": spec}
            configs.append(override(config, {"search": shaken}, registry))
        if claims and all(cls.any_objective for cls in used):
            configs.append(override(config, {"objective": _OBJECTIVES[number % 3]}, registry))
        for each in configs:
            _in_case(case, _check_case, each, registry, component.kind)
    if component.kind == "constraint":
        settled = [_in_case(case, check_constraint, config, registry) for case in cases]
        if 2 * sum(settled) < len(settled):
            raise ContractError(
                f"the times never settle on {settled.count(False)} of {len(settled)} instances: "
                "it keeps asking for a later start or another duration"
            )
    if component.kind == "search":
        try:
            _check_runs(cases[-1], override(config, {"neighborhood": _NoMoves}, registry), registry)
        except (RunError, ContractError) as error:
            raise ContractError(f"{error}\n  The neighborhood had no moves") from error


def _check_case(case: Instance, config: Config, registry: Registry, kind: str) -> None:
    if kind in ("neighborhood", "evaluator"):
        _walk(case, config, registry, kind)
    _check_runs(case, config, registry, verify=kind in _HOSTS)
    if kind == "objective":
        check_objective(case, config, registry)


def _in_case(case: Instance, check: Callable[..., T], *arguments: object) -> T:
    try:
        return check(case, *arguments)
    except (RunError, ContractError) as error:
        jobs = [[dict(step.durations) for step in job.operations] for job in case.jobs]
        extras = f", with {', '.join(sorted(case.features))}" if case.features else ""
        raise ContractError(f"{error}\n  instance {case.name}{extras}: {jobs}") from error


def _walk(instance: Instance, config: Config, registry: Registry, kind: str) -> None:
    """Call the component at random solutions. An evaluator gets every feasible move there is."""
    plan, composer = Plan(instance), Composer(registry, verify=True)
    stage = Stage(plan, config, composer, real_time=True)
    graph = stage.graph(composer, Random(0))
    moves, restart = Moves(graph, Budget()), composer.start(config["start"], graph)
    neighborhood, evaluator = (
        composer.part(key, config[key], graph, key, moves) for key in ("neighborhood", "evaluator")
    )
    try:
        for _ in range(_STEPS if kind == "neighborhood" else 2):
            restart()
            if kind == "neighborhood":
                neighborhood.generate(graph, moves)
                continue
            moves.count = 0
            for option, pred in safe_moves(graph):
                moves.add(option, pred)
            evaluator.evaluate(graph, moves)
            if moves.count:
                evaluator.refine(graph, moves, graph.random.below(moves.count))
    except Exception as error:
        raise composer.explain(error) from None


def _check_runs(
    instance: Instance, config: Config, registry: Registry, *, verify: bool = False
) -> None:
    has_rules = config.get("constraints") or not instance.features.isdisjoint(LIMITS)
    iterations, seconds = _BUDGET_UNDER_RULES if has_rules else _BUDGET

    def run() -> Result:
        stop = config["stop"] | {"iterations": iterations, "time_limit": seconds}
        result = run_config(instance, config | {"stop": stop}, registry, verify=verify)
        if result.seconds >= seconds or result.stopped_by == "time_limit":
            raise ContractError(
                f"the run goes on past its limit of {iterations} iterations: "
                "a search must return once run.next_iteration() is False"
            )
        return result

    first, second = run(), run()
    if (first.schedule, first.iterations) != (second.schedule, second.iterations):
        raise ContractError("the same seed gave two different runs: draw only from graph.random")
