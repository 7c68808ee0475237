"""Works on the lower bound between the rounds of another search."""

from collections.abc import Iterator
from typing import Any

from flexshop import (
    RESOURCE_FEATURES,
    Graph,
    Improver,
    Moves,
    Run,
    Situation,
    Start,
    Strategy,
    nested,
    param,
)

from ..bounds.refuting import Refuter
from .arrangers.base import in_rounds

# Work is counted as in `TimeWindows`, so that it repeats. This much takes about 0.3 s.
_EARLY_WORK = 12_000_000
# Until that is used, what can end the run gets this many times its share.
_EARLY_FACTOR = 12
_START_WORK_PER_OPTION = 60


class Bounding(Strategy):
    """Run a search, and raise the makespan's bound by propagation on the side.

    The first thread does that between its rounds, for a share of what all have searched.
    """

    name = "bounding"
    _gives_way = True
    features = RESOURCE_FEATURES
    any_objective = True

    around: Improver = nested("The search.", search="memetic")
    proving: float = param(
        0.02, "The share for raising the bound. 0: only the search runs.", minimum=0, maximum=1
    )
    second_start: Start = nested("Tried once the search is under way.", start="propagation")

    @classmethod
    def arrange(cls, settings: dict[str, Any], situation: Situation) -> dict[str, Any]:
        return (
            settings if settings["proving"] and situation.minimises_makespan else settings["around"]
        )

    def rounds(self, graph: Graph, moves: Moves, run: Run) -> Iterator[int]:
        refuter, searched, spent = None, 0, _START_WORK_PER_OPTION * graph.option_count
        for work in in_rounds(graph, run, self.around):
            with run.turn() as shared:
                best = shared["record"] = min(run.best.cost, shared.get("record", run.best.cost))
            searched += work * run.threads
            steady = self.proving * searched
            early = min(_EARLY_FACTOR * steady, _EARLY_WORK + steady)
            # A window of a schedule has no bound to raise.
            if run.thread == 0 and refuter is None and spent < early and run.bound():
                self._try_second_start(graph, run)
                refuter = Refuter(graph, run)
            while refuter and (used := spent + refuter.windows.work) < early:
                if not refuter.step(min(best, run.best.cost), decisive_only=used >= steady):
                    break
            yield work

    def _try_second_start(self, graph: Graph, run: Run) -> None:
        """The graph keeps the new solution only if that is the best so far."""
        before, trial = graph.solution(), graph.solution()
        self.second_start.build(graph, trial)
        graph.load(trial)
        if graph.cost >= run.best.cost:
            graph.load(before)
        run.record()
