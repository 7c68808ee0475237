"""A schedule that the caller builds, one decision at a time."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..composition.config import Config
from ..composition.registry import Registry
from ..errors import InputError
from ..graph.arrays import Indices
from ..graph.dispatcher import Dispatcher
from ..graph.random import Random
from ..graph.timed.graph import TimedGraph
from ..jit import clock
from ..jit.cache import drop_stale_kernels
from ..model.instance import Instance
from ..model.result import Result
from .composer import Composer
from .outcomes import result_of
from .plan import Plan
from .stage import Stage, is_makespan, require_fit


class Dispatching:
    """A `Dispatcher` on an instance, with values in the user's units. See `flexshop.dispatcher`.

    `mask`, `option` and `features` change in place with each step. `graph` tells what an option is.
    """

    FEATURES = Dispatcher.FEATURES

    def __init__(
        self,
        instance: Instance,
        config: Config,
        plugins: Sequence[object],
        taken: Iterable[int] = (),
    ) -> None:
        if len(levels := config["objective"]) > 1:
            raise InputError("a dispatcher has one objective. Write several as a weighted sum")
        drop_stale_kernels()
        self._given, self._registry = (instance, config, plugins), Registry(plugins)
        self._composer = composer = Composer(self._registry)
        plan = Plan(instance, exact_due_dates=not is_makespan(levels))
        if plan.problem is None:
            raise InputError("every operation has started, so there is nothing to dispatch")
        require_fit(plan, levels, composer)
        self._stage = stage = Stage(plan, config, composer, real_time=True)
        self.graph = graph = stage.graph(composer, Random(0))
        if isinstance(graph, TimedGraph) and (graph._rules.delays or graph._rules.stretches):
            rules = (r.constraint.name for r in graph._rules.listed if any(r[1:3]))
            raise InputError(
                f"a shop with {' and '.join(rules)} cannot be dispatched, since a later decision "
                "may move an earlier one. Use flexshop.stepper"
            )
        # Such an objective has no value until the schedule is whole.
        self._needs_times = isinstance(graph, TimedGraph) and graph._goal.needs_times
        self._final = stage.graph(composer, Random(0))
        self._bounds, self._scale = stage.bounds(graph), stage.measures[0].scale
        self._open(taken)

    @property
    def done(self) -> bool:
        return self._dispatcher.done

    @property
    def value(self) -> float:
        """The objective so far. Once it is `done`, that of the schedule."""
        if self._dispatcher.done:
            return float(*self._stage.values([self._finished()._value(0)]).values())
        return (
            0.0
            if self._needs_times
            else self._composer.guarded(self._dispatcher.cost) / self._scale
        )

    def step(self, slot: int) -> None:
        """Make the decision in a slot whose `mask` is set."""
        self._dispatcher.step(int(slot))

    def reset(self) -> None:
        """Begin with an empty schedule."""
        self._dispatcher.reset()
        self._began = clock.now()

    def result(self) -> Result:
        """Return the schedule, checked."""
        run = {"iterations": 0, "seconds": clock.now() - self._began, "stopped_by": "search_ended"}
        return result_of(
            self._stage, self._finished(), self._bounds, self._given[1], self._registry, **run
        )

    def copy(self) -> "Dispatching":
        """Return one that stands where this one does, and goes on by itself."""
        twin = object.__new__(Dispatching)
        vars(twin).update(vars(self))
        twin._open(self._taken())
        return twin

    def __copy__(self) -> "Dispatching":
        return self.copy()

    def __deepcopy__(self, _memo: object) -> "Dispatching":
        return self.copy()

    def __reduce__(self) -> tuple[Any, ...]:
        return Dispatching, (*self._given, self._taken())

    def _open(self, taken: Iterable[int]) -> None:
        self._dispatcher = dispatcher = Dispatcher(self.graph)
        self._solution, self._began = self.graph.solution(), clock.now()
        self.mask: NDArray[np.bool_] = dispatcher.mask
        self.option: Indices = dispatcher.option
        self.features: NDArray[np.float32] = dispatcher.features
        for slot in taken:
            dispatcher.step(slot)

    def _taken(self) -> list[int]:
        return list(map(int, self._dispatcher.taken[: self._dispatcher.count]))

    def _finished(self) -> Any:
        if not self.done:
            raise InputError("the schedule is not complete: go on until `done`")
        self._dispatcher.save(self._solution)
        self._composer.guarded(self._final.load, self._solution)
        return self._final
