"""Runs one component on a small shop, so that all of its kernels get compiled.

What it builds on is played by stand-ins in plain Python. So each can be compiled by itself.
"""

from functools import cache
from typing import Any, NamedTuple

from ...components.base import SHOP_FEATURES, Evaluator, Neighborhood, Search, Start
from ...components.run import Run
from ...components.worker import Crew
from ...composition.config import Config
from ...composition.registry import Registry
from ...composition.sources import load_config
from ...graph.budget import Budget
from ...graph.graph import Graph
from ...graph.moves import Moves
from ...graph.random import Random
from ...graph.solution import Solution
from ..composer import Composer
from ..plan import Plan
from ..stage import Stage, require_fit
from ..support import require_support
from .examples import example

# Enough for a population to close and breed, so that its kernels are called too.
_ITERATIONS = 5000
_STAND_IN = "stand-in"


class Part(NamedTuple):
    """A shipped component on one kind of shop."""

    kind: str
    name: str
    shop: str


class _StandIn:
    name, features, any_objective = _STAND_IN, SHOP_FEATURES, True


class _Search(_StandIn, Search):
    def improve(self, graph: Graph, moves: Moves, run: Run) -> None:
        while run.next_iteration() and run.iteration < 50:
            pass


class _Neighborhood(_StandIn, Neighborhood):
    def generate(self, graph: Graph, moves: Moves) -> None:
        pass


class _Evaluator(_StandIn, Evaluator):
    def evaluate(self, graph: Graph, moves: Moves) -> None:
        pass


class _Start(_StandIn, Start):
    def build(self, graph: Graph, solution: Solution) -> None:
        solution.option[:], solution.order[:] = graph.option_start[:-1], graph.precedence_order


def rehearse(part: Part, objective: str) -> None:
    """Raise `InputError` if the part cannot run on its shop. `objective` is for the general one."""
    registry = _registry()
    config = _config(part, objective if part.shop == "other objectives" else "makespan", registry)
    plan, composer = Plan(example(part.shop), exact_due_dates=True), Composer(registry)
    assert plan.problem  # nothing has started
    require_support(config, registry, plan.problem.features)
    stage = Stage(plan, plan.problem, config["objective"], composer)
    graph = stage.graph(composer, Random(0))
    worker = Crew(1, Budget(_ITERATIONS), graph.operation_count).workers[0]
    if part.kind == "neighborhood":
        composer.neighborhoods(config["neighborhood"], graph, Moves(graph, worker.budget))
    elif part.kind == "evaluator":
        composer.evaluator(config["evaluator"], graph, Moves(graph, worker.budget))
    elif part.kind == "start":
        composer.start(config["start"], graph)()
    elif part.kind == "search":
        improver = composer.compose(config, graph, worker)
        composer.start(config["start"], graph)()
        worker.budget.bound = 1
        improver.improve(0, 0)
    else:  # with an objective go the engine's own kernels
        require_fit(plan, config["objective"], composer)
        stage.makespan(stage.bounds(graph)[0])
        composer.start(config["start"], graph)()
        worker.offer(graph)
        plan.schedule(stage.schedule_graph(graph.solution()))


def _config(part: Part, objective: str, registry: Registry) -> Config:
    parameters = registry.find(part.kind, part.name).cls.parameters
    spec: dict[str, Any] = {"name": part.name}
    spec |= {key: _STAND_IN for key, p in parameters.items() if p.inner}
    others = dict.fromkeys(("search", "neighborhood", "evaluator"), _STAND_IN)
    spec |= {key: others for key, p in parameters.items() if p.nested}
    return load_config(
        {**others, "start": _STAND_IN, "objective": objective, part.kind: spec}, registry
    )


@cache
def _registry() -> Registry:
    return Registry([_Search, _Neighborhood, _Evaluator, _Start], shipped_only=True)
