"""A search that the caller drives, one move at a time."""

from copy import deepcopy
from dataclasses import dataclass, field
from typing import Any

from ..composition.config import Config
from ..composition.overrides import override
from ..composition.registry import Registry
from ..composition.support import require_support, run_features
from ..errors import InputError
from ..graph.arrays import Ticks
from ..graph.moves import Moves
from ..graph.random import Random
from ..graph.sequences import CYCLE
from ..graph.solution import Solution
from ..jit import clock
from ..jit.cache import drop_stale_kernels
from ..jit.struct import copy_fields
from ..model.failures import RunError
from ..model.instance import Instance
from ..model.progress.traces import OldPlan
from ..model.result import Improvement, Result
from .composer import Composer
from .history import thin
from .outcomes import result_of
from .plan import Plan
from .results import history_of
from .stage import Stage, is_makespan, require_fit


@dataclass
class _Walk:
    """Where a stepper has been. Each solution on the way has the number of the step to it."""

    here: Solution
    best: Solution
    began: float = field(default_factory=clock.now)
    steps: int = 0
    state: int = 0
    batch_state: int = -1
    way_back: list[tuple[int, tuple[int, int] | Solution]] = field(default_factory=list)
    """For each step: the state before it, and the move or the solution that leads there."""
    best_values: list[int] = field(default_factory=list)
    improvements: list[Improvement] = field(default_factory=list)


class Stepper:
    """A `graph` that begins at the config's start, and its `moves`. See `flexshop.stepper`.

    What is done to `graph` directly, such as `load`, counts as one step.
    """

    def __init__(
        self, instance: Instance, config: Config, registry: Registry, start_from: OldPlan | None
    ) -> None:
        drop_stale_kernels()
        self._config, self._registry = config, registry
        levels = config["objective"]
        self._plan = Plan(instance, start_from, exact_due_dates=not is_makespan(levels))
        self._require_support(config)
        require_fit(self._plan, levels, Composer(registry))
        self._open(self._start())
        self.reset()

    def reset(self, seed: int | None = None) -> None:
        """Go back to the start, and forget the steps and the best schedule.

        A `seed` builds the start anew, as in a new stepper with that seed.
        """
        if seed is not None:
            self._config = override(self._config, {"seed": seed}, self._registry)
            self._first = self._start()
        copy_fields(self._random(), self.graph.random)
        self._composer.guarded(self.graph.load, self._first)
        self.moves.count = 0
        self._walk = _Walk(self._first.copy(), self._first.copy())
        self._arrive(0)

    def copy(self) -> "Stepper":
        """Return a stepper that stands where this one does, and goes on by itself."""
        self._catch_up()
        twin = object.__new__(Stepper)
        twin._config, twin._registry, twin._plan = self._config, self._registry, self._plan
        twin._open(self._first, self._stage.incumbent)
        twin.graph.load(self.graph.solution())
        copy_fields(self.graph, twin.graph)
        copy_fields(self.graph.random, twin.graph.random)
        copy_fields(self.moves, twin.moves)
        twin._walk, twin._seen = deepcopy(self._walk), self._seen
        return twin

    def __copy__(self) -> "Stepper":
        return self.copy()

    def __deepcopy__(self, _memo: object) -> "Stepper":
        return self.copy()

    def generate(self, neighborhood: object = None) -> Moves:
        """Fill `moves` from the config's neighborhoods, or from those given as in a config."""
        self._catch_up()
        self._composer.guarded(
            self._part("neighborhood", neighborhood).generate, self.graph, self.moves
        )
        self._walk.batch_state = self._walk.state
        return self.moves

    def evaluate(self, evaluator: object = None) -> Ticks:
        """Return the moves' values by the config's evaluator, or by the one given."""
        self._require_fresh_moves()
        self._composer.guarded(self._part("evaluator", evaluator).evaluate, self.graph, self.moves)
        return self.moves.value[: self.moves.count].copy()

    def apply(self, k: int) -> None:
        """Make move k."""
        self._require_fresh_moves()
        if not 0 <= k < self.moves.count:
            raise IndexError(f"there are {self.moves.count} moves, so none has the index {k}")
        back = self._way_back(int(self.moves.operation[k]))
        try:
            self._composer.guarded(self.moves.apply, int(k))
        except RunError as error:
            raise ValueError(CYCLE) if str(error.__cause__) == CYCLE else error from None
        self._step(back)

    def move(self, option: int, pred: int) -> None:
        """Make any move, as `Graph.move` does."""
        self._catch_up()
        graph = self.graph
        graph.successor(int(option), int(pred))  # checks the arguments
        back = self._way_back(int(graph.option_operation[option]))
        if not self._composer.guarded(graph.try_move, int(option), int(pred)):
            raise ValueError(CYCLE)
        self._step(back)

    def undo(self, steps: int = 1) -> None:
        """Take back the latest steps. Moves generated at that solution can be applied again."""
        self._catch_up()
        way_back = self._walk.way_back
        if not 0 <= steps <= len(way_back):
            raise IndexError(f"{len(way_back)} moves can be taken back, not {steps}")
        for _ in range(steps):
            state, back = way_back.pop()
            if isinstance(back, Solution):
                self._composer.guarded(self.graph.load, back)
            else:
                self._composer.guarded(self.graph.move, *back)
            self._arrive(state)

    def result(self, *, best: bool = True) -> Result:
        """Return the best schedule so far, or else the current one, checked."""
        self._catch_up()
        walk = self._walk
        stage, graph = self._stage, self._stage.graph(self._composer, self._random())
        graph.load((walk.best if best else walk.here).copy())
        return result_of(
            stage,
            graph,
            stage.bounds(graph),
            self._config,
            self._registry,
            iterations=walk.steps,
            seconds=clock.now() - walk.began,
            stopped_by="search_ended",
            history=history_of(walk.improvements),
            improvements=tuple(walk.improvements),
        )

    def _start(self) -> Solution:
        plan = self._plan
        if plan.warm_start is not None:
            return plan.warm_start.copy()
        composer, first = Composer(self._registry), {"objective": self._config["objective"][:1]}
        graph = Stage(plan, self._config | first, composer).graph(composer, self._random())
        composer.guarded(composer.start(self._config["start"], graph))
        return graph.solution()

    def _open(self, first: Solution, reference: Solution | None = None) -> None:
        """Under priorities, costs are measured from `reference`."""
        self._first, self._composer = first, Composer(self._registry)
        self._stage = Stage(
            self._plan, self._config, self._composer, reference or first, real_time=True
        )
        self.graph = self._stage.graph(self._composer, self._random())
        self.moves = Moves(self.graph)
        self._parts: dict[tuple[str, str], Any] = {}

    def _random(self) -> Random:
        return Random(self._config["seed"], 0)

    def _way_back(self, v: int) -> tuple[int, int] | Solution:
        """With resources, a move also changes queues that the opposite move would not restore."""
        if self.graph.resources.width:
            return self._walk.here.copy()
        return int(self.graph.option[v]), int(self.graph.machine_pred[v])

    def _catch_up(self) -> None:
        if self._sequences() != self._seen:
            self._step(self._walk.here.copy())

    def _step(self, back: tuple[int, int] | Solution) -> None:
        walk = self._walk
        walk.way_back.append((walk.state, back))
        walk.steps += 1
        self._arrive(walk.steps)

    def _arrive(self, state: int) -> None:
        graph, stage, walk = self.graph, self._stage, self._walk
        graph.save(walk.here)
        walk.state, self._seen = state, self._sequences()
        values = [graph._value(level) for level in range(len(stage.levels))]
        if not walk.best_values or [graph.violation, *values] < walk.best_values:
            if walk.best_values and graph.violation < walk.best_values[0]:
                walk.improvements.clear()
            walk.best_values = [graph.violation, *values]
            graph.save(walk.best)
            seconds, makespan = clock.now() - walk.began, stage.makespan(graph.makespan)
            walk.improvements.append(
                Improvement(seconds, walk.steps, makespan, stage.values(values))
            )
            thin(walk.improvements)

    def _sequences(self) -> bytes:
        graph = self.graph
        queues = graph.order if graph.resources.width else graph.machine_pred
        return graph.option.tobytes() + queues.tobytes() + graph.resource.tobytes()

    def _part(self, kind: str, given: object) -> Any:
        key = kind, repr(given)
        if key not in self._parts:
            config = override(self._config, {} if given is None else {kind: given}, self._registry)
            self._require_support(config)
            path = f"{len(self._parts)}.{kind}"
            self._parts[key] = self._composer.part(kind, config[kind], self.graph, path, self.moves)
        return self._parts[key]

    def _require_support(self, config: Config) -> None:
        needed = run_features(config, self._registry, self._plan.instance.features)
        require_support(config | {"search": None}, self._registry, needed)

    def _require_fresh_moves(self) -> None:
        self._catch_up()
        if self._walk.batch_state != self._walk.state:
            raise InputError("the moves are not those of the current solution: call generate()")
