"""Searches in a race by measured gain."""

from collections.abc import Iterator
from typing import Any, Literal

from flexshop import Graph, Improver, Moves, Run, nested_steps, param

from ..board import best_of_all
from .base import Arranger, in_rounds
from .conditions import WHEN
from .portfolio import Portfolio


class Race(Arranger):
    """Let searches take turns. The more that one has lately gained for its work, the more it gets.

    Work is counted and not timed, so a run repeats.
    """

    name = "race"
    _gives_way = True

    steps: list[Improver] = nested_steps("The searches.", "tabu", "vns", when=WHEN)
    per: Literal["round", "call"] = param(
        "round", "round: they take turns at one solution. call: as an improver, one gets each call."
    )

    def prepare(self, graph: Graph) -> None:
        self._portfolio, self._next = Portfolio(len(self.steps)), 0
        # The step that had the last call, its gain and its work, until the portfolio has those.
        self._last: tuple[int, int, int] | None = None

    def rounds(self, graph: Graph, moves: Moves, run: Run) -> Iterator[int]:
        return self._one_call(graph, run) if self.per == "call" else self._turns(graph, run)

    def learn(self, graph: Graph, shared: dict[str, Any], merit: float | None, anew: bool) -> None:
        """The driver's verdict takes the place of the gain, and all threads pool theirs."""
        last, self._last = self._last, None
        portfolio = shared.setdefault("portfolio", self._portfolio)
        if last and merit is not None:
            portfolio.report(last[0], merit, last[2])
        self._next = portfolio.choose()
        for place, step in enumerate(self.steps):
            step.learn(shared, merit if last and place == last[0] else None, anew)

    def _one_call(self, graph: Graph, run: Run) -> Iterator[int]:
        if self._last:
            self._portfolio.report(*self._last)
            self._next = self._portfolio.choose()
        cost = graph.cost
        yield from run.rounds(self.steps[self._next])
        self._last = self._next, cost - run.best.cost, max(1, run.iteration)

    def _turns(self, graph: Graph, run: Run) -> Iterator[int]:
        portfolio, going = Portfolio(len(self.steps)), dict[int, Iterator[int]]()
        place = -1
        while run.next_iteration():
            last, place = place, portfolio.choose()
            before = self._join(graph, run, last, place)
            if place not in going:
                going[place] = in_rounds(graph, run, self.steps[place])
            if (work := next(going[place], None)) is None:  # it has ended, and may begin again
                del going[place]
            work = max(work or 0, graph.operation_count)
            portfolio.report(place, max(0, before - run.best.cost), work)
            yield work

    def _join(self, graph: Graph, run: Run, last: int, following: int) -> int:
        """Return the best cost of all threads, and load that solution if the next step lacks it."""
        with run.turn() as shared:
            known = shared.get("best")
            if (best := best_of_all(run, shared)) is not known:
                shared["finder"] = last
            # A search with rounds has its own way to share what it finds.
            is_known = shared["finder"] == following and self.steps[following].has_rounds
        if best.cost < graph.cost and not is_known:
            graph.load(best.copy())
            run.record()
        return best.cost
