"""Runs a component on small instances, and holds it to its contract."""

from collections.abc import Mapping
from typing import Any

from ..components.base import GAP_FEATURES, Component
from ..components.worker import Crew
from ..composition.config import Config
from ..composition.registry import Registry
from ..composition.sources import load_config
from ..engine.audit import ContractError, safe_moves
from ..engine.composer import Composer
from ..engine.solver import run_config
from ..errors import RunError
from ..graph.budget import Budget
from ..graph.graph import Graph
from ..graph.moves import Moves
from ..graph.problem import encode
from ..graph.random import Random
from ..model.generator import generate
from ..model.instance import Instance
from ..model.result import Result
from .instances import small_instance

_STEPS = 6
_ITERATIONS = 60
# No run of `_ITERATIONS` on a small instance comes near this, even in plain Python.
_OVERDUE_SECONDS = 3.0


def check_component(
    component: type[Component], parameters: Mapping[str, Any] | None = None, *, instances: int = 60
) -> None:
    """Raise `ContractError`, with a small instance and the move, if the component breaks a rule.

    Moves must be feasible, bounds must hold, exact values must be exact, a seed must repeat its
    run, and limits must be respected. The instances have the features that the component declares.
    """
    registry = Registry([component])
    spec = {"name": component, **(parameters or {})}
    config = load_config({"start": "random", component.kind: spec, "threads": 1}, registry)
    features = GAP_FEATURES.intersection(component.features)
    cases = [small_instance(seed, features) for seed in range(instances)]
    cases.sort(key=lambda case: case.operation_count)  # so that the first failure is a small one
    # The small ones often end at once, at their lower bound.
    cases.append(generate(jobs=7, machines=4, operations=5, flexibility=2))
    for case in cases:
        try:
            if component.kind in ("neighborhood", "evaluator"):
                _walk(case, config, registry, component.kind)
            _check_runs(case, config, registry)
        except (RunError, ContractError) as error:
            jobs = [[dict(step.durations) for step in job.operations] for job in case.jobs]
            extras = f", with {', '.join(sorted(case.features))}" if case.features else ""
            raise ContractError(f"{error}\n  instance {case.name}{extras}: {jobs}") from error


def _walk(instance: Instance, config: Config, registry: Registry, kind: str) -> None:
    """Call the component at random solutions. An evaluator gets every feasible move there is."""
    graph, budget = Graph(encode(instance), Random(0)), Budget()
    moves = Moves(graph, budget)
    composer = Composer(registry, Crew(1, budget, graph.operation_count).workers[0], verify=True)
    restart = composer.start(config["start"], graph)
    neighborhood = composer.neighborhood(config["neighborhood"][0], graph, moves, "neighborhood")
    evaluator = composer.evaluator(config["evaluator"], graph, moves, "evaluator")
    try:
        for _ in range(_STEPS if kind == "neighborhood" else 2):
            restart()
            moves.count = 0
            if kind == "neighborhood":
                neighborhood.invoke(graph, moves)
                continue
            for option, pred in safe_moves(graph):
                moves.add(option, pred)
            evaluator.evaluate(graph, moves)
            if moves.count:
                evaluator.refine(graph, moves, graph.random.below(moves.count))
    except Exception as error:
        raise composer.explain(error) from None


def _check_runs(instance: Instance, config: Config, registry: Registry) -> None:
    def run(iterations: int) -> Result:
        stop = config["stop"] | {"iterations": iterations, "time_limit": _OVERDUE_SECONDS}
        result = run_config(instance, config | {"stop": stop}, registry)
        if result.seconds >= _OVERDUE_SECONDS:
            raise ContractError(
                f"the run goes on past its limit of {iterations} iterations: "
                "a search must return once run.next_iteration() is False"
            )
        return result

    first, second = run(_ITERATIONS), run(_ITERATIONS)
    if (first.schedule, first.iterations) != (second.schedule, second.iterations):
        raise ContractError("the same seed gave two different runs: draw only from graph.random")
