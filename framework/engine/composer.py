"""Builds one thread's components from a resolved config, and knows whom to blame."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from numba.core.errors import NumbaError

from ..components.base import GAP_FEATURES, Evaluator
from ..components.handles import Evaluation, Neighborhoods
from ..components.improver import Improver
from ..components.run import Run
from ..components.worker import Worker
from ..composition.config import SEARCH_KEYS, Config, components
from ..composition.registry import Entry, Registry
from ..errors import FlexshopError, InputError, RunError
from ..graph.graph import Graph
from ..graph.moves import Moves
from ..graph.sequences import CYCLE
from ..graph.solution import Solution
from ..jit.link import CallbackFailed, Link
from ..jit.struct import Struct
from .audit import audited


def require_features(config: Config, registry: Registry, needed: frozenset[str]) -> None:
    for _, kind, spec in components(config, registry):
        entry = registry.find(kind, spec["name"])
        if missing := sorted(needed.difference(entry.cls.features)):
            raise InputError(
                f"this run needs {' and '.join(missing)}, which {entry} "
                "does not declare among its features"
            )


class Composer:
    def __init__(self, registry: Registry, worker: Worker, *, verify: bool = False) -> None:
        self._registry = registry
        self._worker = worker
        self._verify = verify
        # By place in the config, drivers first. A window's links replace the last window's.
        self._links: dict[str, tuple[Link, Entry]] = {}

    def start(self, spec: Config, graph: Graph) -> Callable[[], None]:
        """Return a function that runs a start, and loads its solution into the graph."""
        entry = self._registry.find("start", spec["name"])
        solution = Solution(graph.operation_count)
        link = self._link("start", entry, self._create(entry, spec, graph).build, (graph, solution))

        def run() -> None:
            link.invoke(graph, solution)
            link.busy = True  # a solution that does not load is the start's fault
            graph.load(solution)
            link.busy = False

        return run

    def compose(
        self, config: Mapping[str, Any], graph: Graph, path: str = "", *, whole: bool = True
    ) -> Improver:
        find, spec = self._registry.find, config["search"]
        moves = Moves(graph, self._worker.budget)
        run = Run(graph, self._worker, outermost=not path, whole=whole)
        entry = find("search", spec["name"])
        inherited = {key: config[key] for key in SEARCH_KEYS}
        parts: dict[str, Any] = {
            key: self.compose({**inherited, **spec[key]}, graph, f"{path}{key}.", whole=whole)
            for key, parameter in entry.cls.parameters.items()
            if parameter.nested
        }
        parts["neighborhood"] = Neighborhoods(
            [
                self.neighborhood(item, graph, moves, f"{path}neighborhood.{place}")
                for place, item in enumerate(config["neighborhood"])
            ]
        )
        parts["evaluator"] = self.evaluator(config["evaluator"], graph, moves, f"{path}evaluator")
        search = self._create(entry, spec, graph, parts)
        link = self._link(f"{path}search", entry, search.improve, (graph, moves, run))
        named = components(inherited, self._registry)
        features = GAP_FEATURES.intersection(
            *(find(k, s["name"]).cls.features for _, k, s in named)
        )
        return Improver(
            link,
            moves,
            run,
            features,
            lambda window: self.compose(config, window, f"{path}window.", whole=False),
        )

    def neighborhood(self, spec: Config, graph: Graph, moves: Moves, path: str = "") -> Link:
        entry = self._registry.find("neighborhood", spec["name"])
        return self._link(path, entry, self._create(entry, spec, graph).generate, (graph, moves))

    def evaluator(self, spec: Config, graph: Graph, moves: Moves, path: str = "") -> Evaluation:
        entry = self._registry.find("evaluator", spec["name"])
        evaluator = self._create(entry, spec, graph)
        evaluate = self._link(path, entry, evaluator.evaluate, (graph, moves))
        refine = None
        if entry.cls.refine is not Evaluator.refine:
            refine = self._link(f"{path}.refine", entry, evaluator.refine, (graph, moves, 0))
        return Evaluation(evaluate, refine, evaluator.accuracy)

    def explain(self, error: BaseException) -> FlexshopError:
        """Return an error that names the component at fault: the innermost one still at work."""
        busy = [(path, *pair) for path, pair in self._links.items() if pair[0].busy]
        if not busy:
            return _failure("the engine", error)
        path, _, entry = max(busy, key=lambda b: (b[0].count("."), b[2].cls.kind != "search"))
        # A compiled method's error surfaces in the nearest Python method that called it.
        raised = (caller.error for _, caller, _ in busy)
        error = next((e for e in raised if e and not isinstance(e, CallbackFailed)), error)
        if str(error) == CYCLE and entry.cls.kind == "search":
            level = path.removesuffix("search") + "neighborhood."
            sources = (str(e) for p, (_, e) in self._links.items() if p.startswith(level))
            return RunError(
                f"{entry} made a move that closes a cycle. Its moves come from "
                f"{' and '.join(sources)}. --verify shows the move"
            )
        return _failure(entry, error)

    def _create(
        self, entry: Entry, spec: Config, graph: Graph, parts: Mapping[str, Any] | None = None
    ) -> Any:
        with _blaming(entry):
            component = entry.cls(**{key: spec[key] for key in entry.cls.parameters})
            for key, part in (parts or {}).items():
                setattr(component, key, part)
            component.prepare(graph)
        return component

    def _link(
        self, path: str, entry: Entry, method: Callable[..., Any], example: tuple[Struct | int, ...]
    ) -> Link:
        with _blaming(entry):
            link = Link(method, example)
        if self._verify:
            link = Link(audited(method), example)
        self._links[path] = link, entry
        return link


@contextmanager
def _blaming(entry: Entry) -> Iterator[None]:
    try:
        yield
    except Exception as error:
        raise _failure(entry, error) from error


def _failure(culprit: object, error: BaseException) -> FlexshopError:
    if isinstance(error, FlexshopError) and not isinstance(culprit, Entry):
        return error
    if isinstance(error, NumbaError):
        failure = RunError(f"{culprit} does not compile: {error}")
    else:
        failure = RunError(f"{culprit} failed: {type(error).__name__}: {error}")
    failure.__cause__ = error
    return failure
