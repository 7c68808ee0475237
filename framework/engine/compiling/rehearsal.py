"""Runs one component on a small shop, so that all of its kernels get compiled.

What it builds on is played by stand-ins in plain Python. So each can be compiled by itself.
"""

from collections.abc import Collection
from functools import cache
from typing import Any, ClassVar, NamedTuple

from ...components.base import CONSTRAINT_FEATURES, Evaluator, Neighborhood, Search, Start
from ...components.operators import Acceptance, Crossover, Perturbation
from ...components.run import Run
from ...components.worker import Team
from ...composition.config import SEARCH_KEYS, Resolver
from ...composition.registry import Registry
from ...composition.sources import load_config
from ...graph.budget import Budget
from ...graph.general.archive import Archive
from ...graph.graph import Graph
from ...graph.moves import Moves
from ...graph.random import Random
from ...graph.solution import Solution
from ...jit.link import CallbackFailed
from ..arrangements import arrangements
from ..composer import Composer
from ..plan import Plan
from ..stage import Stage, require_fit
from .examples import GENERAL_KINDS, example

# Enough for a population to close and breed, so that its kernels are called too.
_ITERATIONS, _JOBS = 800, 5
_STAND_IN = "stand-in"
# These compile without a solution in the graph, and so need not wait for the kernels that load one.
UNLOADED_KINDS = "neighborhood", "evaluator"


class Part(NamedTuple):
    """A shipped component on one kind of shop."""

    kind: str
    name: str
    shop: str


class _StandIn:
    name, any_objective = _STAND_IN, True
    features: ClassVar[Collection[str]] = CONSTRAINT_FEATURES


class _Search(_StandIn, Search):
    def improve(self, graph: Graph, moves: Moves, run: Run) -> None:
        while run.next_iteration() and run.iteration < 8:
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


class _Crossover(_StandIn, Crossover):
    def cross(self, graph: Graph, first: Solution, second: Solution, child: Solution) -> None:
        child.option[:], child.order[:] = first.option, first.order


class _Perturbation(_StandIn, Perturbation):
    def perturb(self, graph: Graph) -> None:
        pass


class _Acceptance(_StandIn, Acceptance):
    features = CONSTRAINT_FEATURES

    def accept(self, graph: Graph, run: Run, current: int, candidate: int) -> bool:
        return True


def rehearse(part: Part, objective: str) -> None:
    """Raise `InputError` if the part cannot run on its shop. `objective` is for the general one."""
    composer = Composer(_registry())
    try:
        _run(part, objective, composer)
    except CallbackFailed as error:  # a stand-in or a plain method holds the real one
        failed = composer.explain(error)
        if isinstance(failed.__cause__, KeyboardInterrupt):
            raise failed.__cause__ from None
        raise failed from failed.__cause__


def _run(part: Part, objective: str, composer: Composer) -> None:
    registry, spec = _registry(), _with_stand_ins(part)
    given = dict.fromkeys((*SEARCH_KEYS, "start"), _STAND_IN)
    given["objective"] = objective if part.shop in GENERAL_KINDS else "makespan"
    config = load_config(given | ({part.kind: spec} if part.kind in given else {}), registry)
    jobs = getattr(registry.find(part.kind, part.name).cls, "_rehearsed_jobs", _JOBS)
    plan = Plan(example(part.shop, jobs), exact_due_dates=True)
    stage = Stage(plan, config, composer)
    (arranged,) = arrangements(config, registry, stage.problem)
    graph = stage.graph(composer, Random(0))
    worker = Team(1, Budget(_ITERATIONS), graph.operation_count, graph.resources.width).workers[0]
    if part.kind == "constraint":
        composer.rules([spec], plan.frame)
    elif part.kind not in ("search", "objective"):
        handle = composer.part(part.kind, Resolver(registry).part(part.kind, spec, ""), graph, "")
        if part.kind not in UNLOADED_KINDS:
            composer.start(config["start"], graph)()
        if part.kind == "crossover":
            handle.cross(graph, graph.solution(), graph.solution(), graph.solution())
        elif part.kind == "perturbation" and part.shop in GENERAL_KINDS:  # as a front shakes
            handle.perturb(graph)
    elif part.kind == "search":
        improver = composer.compose(arranged.config, graph, worker)
        composer.start(config["start"], graph)()
        worker.budget.bound = 1
        improver.improve(0, 0)
        if improver.has_rounds:  # another search may begin it from plain Python
            improver._run._begin(1, 1)
    else:  # with an objective go the engine's own kernels
        require_fit(plan, config["objective"], composer)
        stage.makespan(stage.bounds(graph)[0])
        composer.start(config["start"], graph)()
        worker.offer(graph)
        if part.shop in GENERAL_KINDS:  # as the threads' fronts are merged and valued
            front = Archive(1, 1, (graph.operation_count, graph.resources.width))
            front._offer(graph)
            front.solution(0)
            graph._value(0)
        plan.schedule(stage.schedule_graph(graph.solution()))


def _with_stand_ins(part: Part) -> dict[str, Any]:
    spec: dict[str, Any] = {"name": part.name}
    step = dict.fromkeys(SEARCH_KEYS, _STAND_IN)
    for key, parameter in _registry().find(part.kind, part.name).cls.parameters.items():
        if parameter.nested:
            spec[key] = step if parameter.each is None else [step, step]
        elif parameter.inner:
            spec[key] = _STAND_IN
    return spec


@cache
def _registry() -> Registry:
    return Registry(_StandIn.__subclasses__(), shipped_only=True)
