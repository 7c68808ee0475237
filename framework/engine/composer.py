"""Builds one thread's components from an arranged config, and knows whom to blame."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, TypeVar

import numpy as np

from ..components.base import GAP_FEATURES
from ..components.handles import (
    Accepting,
    Building,
    Crossing,
    Evaluation,
    Neighborhoods,
    Perturbations,
)
from ..components.improver import Improver
from ..components.kinds import KINDS
from ..components.objective import Objective
from ..components.run import Run
from ..components.worker import Team, Worker
from ..composition.config import SEARCH_KEYS, Config, components, steps_in
from ..composition.registry import Entry, Registry
from ..errors import FlexshopError
from ..graph.budget import Budget
from ..graph.general.outcome import Outcome
from ..graph.graph import Graph
from ..graph.moves import Moves
from ..graph.sequences import CYCLE
from ..graph.shop import Shop
from ..graph.solution import Solution
from ..graph.timed.goal import TimedOutcome
from ..graph.timed.rules import Rule, Rules
from ..graph.timed.times import Frame, Times
from ..jit.link import CallbackFailed, Link
from ..jit.struct import Struct
from ..model.failures import RunError
from .audit import audited
from .mistakes import blaming, failure, watched

T = TypeVar("T")


class Composer:
    def __init__(self, registry: Registry, *, verify: bool = False) -> None:
        self.registry = registry
        self._verify = verify
        # By place in the config, drivers first. A window's parts replace the last window's.
        self._links: dict[str, tuple[Link, Entry]] = {}
        self._batches: dict[str, tuple[Moves, Neighborhoods]] = {}

    def objective(self, spec: Config, shop: Shop, path: str) -> tuple[Objective, Link]:
        entry = self.registry.find("objective", spec["name"])
        objective = self._create(entry, spec, shop, path)
        outcome = TimedOutcome(Times(shop)) if objective.needs_times else Outcome(0, 0)
        return objective, self._link(path, entry, objective, "value", (shop, outcome))

    def rules(self, specs: Sequence[Config], frame: Frame) -> Rules:
        found = []
        for place, spec in enumerate(specs):
            entry, path = self.registry.find("constraint", spec["name"]), f"constraints#{place}"
            rule = self._create(entry, spec, frame.shop, path)
            example: tuple[Struct | int, ...] = frame.shop, frame.past, 0
            links = {
                name: self._link(
                    f"{path}#{name}", entry, rule, name, example[: 3 - (name == "violation")]
                )
                for name in KINDS["constraint"].methods_of(type(rule))
            }
            found.append(Rule(rule, *map(links.get, Rule._fields[1:])))
        return Rules(frame, found)

    def guarded(self, call: Callable[..., T], *arguments: object) -> T:
        """Call what may run a component, and blame the one that fails."""
        try:
            return call(*arguments)
        except Exception as error:
            failed = self.explain(error)
            raise failed from failed.__cause__

    def value_of(self, objective: Link, shop: Shop, outcome: Outcome) -> int:
        return self.guarded(objective.invoke, shop, outcome)

    def start(self, spec: Config, graph: Graph) -> Callable[[], None]:
        """Return a function that runs a start, and loads its solution into the graph."""
        link = self.part("start", spec, graph, "start")._link
        solution = Solution(graph.operation_count, graph.resources.width)

        def run() -> None:
            solution.resource[:] = -1
            link.invoke(graph, solution)
            link.busy = True  # a solution that does not load is the start's fault
            graph.load(solution)
            link.busy = False

        return run

    def compose(
        self,
        step: Mapping[str, Any],
        graph: Graph,
        worker: Worker,
        path: str = "",
        *,
        whole: bool = True,
    ) -> Improver:
        find, spec = self.registry.find, step["search"]
        moves = Moves(graph, worker.budget)
        entry = find("search", spec["name"])
        run = Run(graph, worker, path, entry, whole=whole)
        parts: dict[str, Any] = {}
        for key in (key for key, parameter in entry.cls.parameters.items() if parameter.nested):
            improvers = [
                self.compose(each, graph, worker, f"{path}{place}.", whole=whole)
                for place, each in steps_in(key, spec[key])
            ]
            parts[key] = improvers if isinstance(spec[key], list) else improvers[0]
        for kind in (kind for kind in SEARCH_KEYS[1:] if kind in step):
            parts[kind] = self.part(kind, step[kind], graph, f"{path}{kind}", moves)
        search = self._create(entry, spec, graph, path, parts)
        link = self._link(f"{path}search", entry, search, "improve", (graph, moves, run))
        if "neighborhood" in parts:
            self._batches[f"{path}search"] = moves, parts["neighborhood"]
        named = components({key: step.get(key) for key in SEARCH_KEYS}, self.registry)
        features = (GAP_FEATURES | graph.features).intersection(
            *(find(k, s["name"]).cls.features for _, k, s in named)
        )
        return Improver(
            search,
            link,
            moves,
            run,
            features,
            {key: value for key, value in step.items() if key not in SEARCH_KEYS},
            lambda window: self.compose(step, window, worker, f"{path}window.", whole=False),
        )

    def part(
        self,
        kind: str,
        spec: Any,
        graph: Graph,
        path: str,
        moves: Moves | None = None,
        *,
        nested: bool = False,
    ) -> Any:
        """Return the handle of any component but a search or an objective, or of a list of them."""
        specs = spec if isinstance(spec, list) else [spec]
        places = [f"{path}#{place}" for place in range(len(specs))]
        entries = [self.registry.find(kind, each["name"]) for each in specs]
        made = [
            self._create(entry, each, graph, place, moves=moves)
            for entry, each, place in zip(entries, specs, places, strict=True)
        ]

        def links(name: str, *example: Struct | int) -> list[Any]:
            """A component has no link for an optional method that it leaves out."""
            suffix = "" if name == KINDS[kind].method else f"#{name}"
            return [
                self._link(place + suffix, entry, component, name, example)
                if getattr(type(component), name) is not getattr(KINDS[kind].base, name)
                else None
                for component, entry, place in zip(made, entries, places, strict=True)
            ]

        blank = Solution(0)  # of the examples, only the types count
        if kind == "start":
            return Building(*links("build", graph, blank))
        if kind == "crossover":
            return Crossing(*links("cross", graph, blank, blank, blank))
        if kind == "perturbation":
            return Perturbations(graph, links("perturb", graph), links("propose", graph, blank))
        if kind == "acceptance":
            run = Run(graph, Team(1, Budget(), 0).workers[0], "", None, whole=False)
            return Accepting(links("accept", graph, run, 0, 0)[0], links("reset", graph)[0])
        moves = moves or Moves(graph)
        if kind == "neighborhood":
            return Neighborhoods(links("generate", graph, moves), nested=nested)
        evaluate, refine = links("evaluate", graph, moves) + links("refine", graph, moves, 0)
        return Evaluation(evaluate, refine, made[0].accuracy)

    def explain(self, error: BaseException) -> FlexshopError:
        """Return an error that names the component at fault: the innermost one still at work."""
        busy = [(path, *pair) for path, pair in self._links.items() if pair[0].busy]
        if not busy:
            return failure("the engine", error)
        depth = {"search": 0, "objective": 2}
        path, link, entry = max(
            busy,
            key=lambda b: (
                b[2].cls.kind in ("objective", "constraint"),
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

    def _create(
        self,
        entry: Entry,
        spec: Config,
        graph: Any,
        path: str,
        parts: Mapping[str, Any] | None = None,
        *,
        moves: Moves | None = None,
    ) -> Any:
        inner = {
            key: self.part(parameter.inner, spec[key], graph, f"{path}.{key}", moves, nested=True)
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
        self,
        path: str,
        entry: Entry,
        component: object,
        name: str,
        example: tuple[Struct | int, ...],
    ) -> Link:
        method = getattr(component, name)
        with blaming(entry, method):
            link = Link(checked := watched(method, name), example)
        if self._verify and (audit := audited(component, name, checked)):
            link = Link(audit, example)
        self._links[path] = link, entry
        return link
