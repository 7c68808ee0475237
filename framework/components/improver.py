"""A composed search, ready to be driven by the engine or by another search."""

from collections.abc import Callable, Iterator, Mapping
from typing import Any

from ..graph.arrays import NEVER
from ..graph.graph import Graph
from ..graph.moves import Moves
from ..graph.window import Window
from ..jit.kernels import compiled
from ..jit.link import Link
from ..jit.struct import Struct
from .run import Run
from .strategy import Strategy


class Improver(Struct):
    """A search with its neighborhoods and evaluator, at work on the same graph as its driver.

    `features` are those that all of them handle. `settings` has a step's own keys. `has_rounds`
    says whether the search is a `Strategy`, which can pause and learn.
    """

    def __init__(
        self,
        search: object,
        link: Link,
        moves: Moves,
        run: Run,
        features: frozenset[str],
        settings: Mapping[str, Any],
        compose_for: Callable[[Graph], "Improver"],
    ) -> None:
        self.features, self.settings = features, settings
        self.has_rounds = isinstance(search, Strategy)
        # In a tuple, or else its type would become part of this one's.
        self._strategy = (search,) if isinstance(search, Strategy) else ()
        self._link = link
        self._moves = moves
        self._run = run
        self._compose_for = compose_for

    @compiled
    def improve(self, iterations: int, patience: int) -> None:
        """Search from the graph's solution, and leave the graph at the best one found.

        It ends after `iterations`, or after `patience` in a row with no new best. 0 is no limit.
        """
        run = self._run
        run._begin(iterations or NEVER, patience or NEVER)
        self._link.call((run._graph, self._moves, run))
        run.record()
        if run._graph.cost > run.best.cost:
            run._graph.load(run.best)

    def improve_window(self, first: int, end: int, iterations: int) -> None:
        """Like `improve`, but on the operations ranked `first` to `end - 1`. For plain Python only.

        An iteration then costs what the window does, not the graph.
        It needs `GAP_FEATURES`, since the rest of the schedule acts as release times.
        """
        window = Window(self._run._graph, first, end)
        self._compose_for(window.graph).improve(iterations, 0)
        window.write_back()

    def learn(self, shared: dict[str, Any], merit: float | None, anew: bool = False) -> None:
        """Within a turn, pass on to `Strategy.learn` how its last result did. For plain Python."""
        for strategy in self._strategy:
            self._link.busy = True
            strategy.learn(self._run._graph, shared.setdefault(self._run._path, {}), merit, anew)
            self._link.busy = False

    def _rounds(self, iterations: int, patience: int) -> Iterator[int]:
        """Like `improve`, with pauses. A search that has no rounds makes one."""
        run, graph, began = self._run, self._run._graph, self._run._worker.iteration
        if not self._strategy:
            self.improve(iterations, patience)
            yield (run._worker.iteration - began) * graph.operation_count // 2
            return
        run._begin(iterations or NEVER, patience or NEVER)
        self._link.busy = True
        for work in self._strategy[0].rounds(graph, self._moves, run):
            self._link.busy = False
            yield work
            self._link.busy = True
        self._link.busy = False
        run.record()
        if graph.cost > run.best.cost:
            graph.load(run.best)
