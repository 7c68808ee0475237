"""Builds one thread's components from a resolved config, and knows whom to blame."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np

from ..components.base import GAP_FEATURES, Evaluator
from ..components.handles import Building, Evaluation, Neighborhoods
from ..components.improver import Improver
from ..components.objective import Objective
from ..components.run import Run
from ..components.worker import Worker
from ..composition.config import SEARCH_KEYS, Config, components
from ..composition.registry import Entry, Registry
from ..errors import FlexshopError, RunError
from ..graph.budget import Budget
from ..graph.general.outcome import Outcome
from ..graph.graph import Graph
from ..graph.moves import Moves
from ..graph.sequences import CYCLE
from ..graph.shop import Shop
from ..graph.solution import Solution
from ..jit.link import CallbackFailed, Link
from ..jit.struct import Struct
from .audit import audited
from .mistakes import blaming, failure, watched


class Composer:
    def __init__(self, registry: Registry, *, verify: bool = False) -> None:
        self._registry = registry
        self._verify = verify
        # By place in the config, drivers first. A window's parts replace the last window's.
        self._links: dict[str, tuple[Link, Entry]] = {}
        self._batches: dict[str, tuple[Moves, Neighborhoods]] = {}

    def objective(self, spec: Config, shop: Shop, path: str) -> tuple[Objective, Link]:
        entry = self._registry.find("objective", spec["name"])
        objective = self._create(entry, spec, shop, path)
        return objective, self._link(path, entry, objective.value, (shop, Outcome(0, 0)))

    def value_of(self, objective: Link, shop: Shop, outcome: Outcome) -> int:
        try:
            return objective.invoke(shop, outcome)
        except Exception as error:
            failed = self.explain(error)
            raise failed from failed.__cause__

    def start(self, spec: Config, graph: Graph) -> Callable[[], None]:
        """Return a function that runs a start, and loads its solution into the graph."""
        link, solution = self._start(spec, graph, "start"), Solution(graph.operation_count)

        def run() -> None:
            link.invoke(graph, solution)
            link.busy = True  # a solution that does not load is the start's fault
            graph.load(solution)
            link.busy = False

        return run

    def compose(
        self,
        config: Mapping[str, Any],
        graph: Graph,
        worker: Worker,
        path: str = "",
        *,
        whole: bool = True,
    ) -> Improver:
        find, spec = self._registry.find, config["search"]
        moves = Moves(graph, worker.budget)
        entry = find("search", spec["name"])
        run = Run(graph, worker, path, entry, whole=whole)
        inherited = {key: config[key] for key in SEARCH_KEYS}
        parts: dict[str, Any] = {
            key: self.compose(inherited | spec[key], graph, worker, f"{path}{key}.", whole=whole)
            for key, parameter in entry.cls.parameters.items()
            if parameter.nested
        }
        neighborhoods = self.neighborhoods(config["neighborhood"], graph, moves, path)
        parts["neighborhood"] = neighborhoods
        parts["evaluator"] = self.evaluator(config["evaluator"], graph, moves, f"{path}evaluator")
        search = self._create(entry, spec, graph, path, parts)
        link = self._link(f"{path}search", entry, search.improve, (graph, moves, run))
        self._batches[f"{path}search"] = moves, neighborhoods
        named = components(inherited, self._registry)
        features = (GAP_FEATURES | graph.features).intersection(
            *(find(k, s["name"]).cls.features for _, k, s in named)
        )
        return Improver(
            link,
            moves,
            run,
            features,
            lambda window: self.compose(config, window, worker, f"{path}window.", whole=False),
        )

    def neighborhoods(
        self,
        specs: Sequence[Config],
        graph: Graph,
        moves: Moves,
        prefix: str = "",
        *,
        nested: bool = False,
    ) -> Neighborhoods:
        links = []
        for place, spec in enumerate(specs):
            entry, path = (
                self._registry.find("neighborhood", spec["name"]),
                f"{prefix}neighborhood#{place}",
            )
            neighborhood = self._create(entry, spec, graph, path, moves=moves)
            links.append(self._link(path, entry, neighborhood.generate, (graph, moves)))
        return Neighborhoods(links, nested=nested)

    def evaluator(
        self, spec: Config, graph: Graph, moves: Moves, path: str = "evaluator"
    ) -> Evaluation:
        entry = self._registry.find("evaluator", spec["name"])
        evaluator = self._create(entry, spec, graph, path, moves=moves)
        evaluate = self._link(path, entry, evaluator.evaluate, (graph, moves))
        refine = None
        if type(evaluator).refine is not Evaluator.refine:
            refine = self._link(f"{path}#refine", entry, evaluator.refine, (graph, moves, 0))
        return Evaluation(evaluate, refine, evaluator.accuracy)

    def explain(self, error: BaseException) -> FlexshopError:
        """Return an error that names the component at fault: the innermost one still at work."""
        busy = [(path, *pair) for path, pair in self._links.items() if pair[0].busy]
        if not busy:
            return failure("the engine", error)
        depth = {"search": 0, "objective": 2}
        path, link, entry = max(
            busy,
            key=lambda b: (
                b[2].cls.kind == "objective",
                b[0].count("."),
                depth.get(b[2].cls.kind, 1),
            ),
        )
        # A compiled method's error surfaces in the nearest Python method that called it.
        raised = (link.error, *(caller.error for _, caller, _ in busy))
        error = next((e for e in raised if e and not isinstance(e, CallbackFailed)), error)
        for _, caller, _ in busy:  # a caller that steps by hand may go on
            caller.busy = caller.failed = False
            caller.error = None
        if str(error) == CYCLE and path in self._batches:
            return self._blame_cycle(path, entry, error)
        return failure(entry, error)

    def source_of(self, k: int, neighborhoods: Neighborhoods, prefix: str = "") -> Entry | None:
        """Return the neighborhood that made move k of the latest batch."""
        place = int(np.searchsorted(neighborhoods._ends, k, side="right"))
        found = self._links.get(f"{prefix}neighborhood#{place}")
        return found[1] if found and k >= 0 else None

    def _blame_cycle(self, path: str, search: Entry, error: BaseException) -> FlexshopError:
        moves, neighborhoods = self._batches[path]
        source = self.source_of(moves._applying, neighborhoods, path.removesuffix("search"))
        if source is None:
            return failure(search, error)
        if neighborhoods._made_at != moves._graph._move_count:
            return RunError(
                f"{search} applied a move that closes a cycle. The graph had changed since "
                "the moves were generated: generate them again after each move"
            )
        return RunError(f"{source} offered a move that closes a cycle. --verify shows the move")

    def _start(self, spec: Config, graph: Graph, path: str) -> Link:
        entry = self._registry.find("start", spec["name"])
        start = self._create(entry, spec, graph, path)
        return self._link(path, entry, start.build, (graph, Solution(0)))

    def part(self, kind: str, spec: Any, graph: Graph, path: str, moves: Moves) -> Any:
        if kind == "evaluator":
            return self.evaluator(spec, graph, moves, path)
        return self.neighborhoods(spec, graph, moves, f"{path}.")

    def _inner(self, kind: str, spec: Any, graph: Any, moves: Moves | None, path: str) -> Struct:
        if kind == "start":
            return Building(self._start(spec, graph, path))
        moves = moves or Moves(graph, Budget())  # only its type counts
        if kind == "evaluator":
            return self.evaluator(spec, graph, moves, path)
        return self.neighborhoods(spec, graph, moves, f"{path}.", nested=True)

    def _create(
        self,
        entry: Entry,
        spec: Config,
        graph: Shop,
        path: str,
        parts: Mapping[str, Any] | None = None,
        *,
        moves: Moves | None = None,
    ) -> Any:
        inner = {
            key: self._inner(parameter.inner, spec[key], graph, moves, f"{path}.{key}")
            for key, parameter in entry.cls.parameters.items()
            if parameter.inner
        }
        with blaming(entry):
            component = entry.cls(**{key: spec[key] for key in entry.cls.parameters})
            component = component.specialise(graph)
            for key, part in {**inner, **(parts or {})}.items():
                setattr(component, key, part)
            component.prepare(graph)
        return component

    def _link(
        self, path: str, entry: Entry, method: Callable[..., Any], example: tuple[Struct | int, ...]
    ) -> Link:
        with blaming(entry, method):
            link = Link(watched(method), example)
        if self._verify and entry.cls.kind in ("neighborhood", "evaluator"):
            link = Link(audited(method, watched(method)), example)
        self._links[path] = link, entry
        return link
