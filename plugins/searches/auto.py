"""The default search."""

from collections.abc import Iterator

from flexshop import SHOP_FEATURES, Graph, Improver, Moves, Run, Start, nested, param

from ..bounds.refuting import Refuter
from .annealing import SoftAnnealing
from .annealing.annealer import can_anneal
from .board import best_of_all
from .memetic import Memetic
from .portfolio import Portfolio
from .rule_tuning import RuleTuning
from .windows import Windows

# Work is counted as in `TimeWindows`, so that it repeats. This much takes about 0.3 s.
_EARLY_WORK = 12_000_000
# Until that is used, what can end the run gets this many times its share.
_EARLY_FACTOR = 12
_START_WORK_PER_OPTION = 60
# A search of the whole graph gets up to this many iterations times operations at first, and this
# factor more after each failure.
_FIRST_LENGTH, _LONGER = 2e7, 1.5
# Annealing pays only at its end, so it cannot race. It is tried for as long as the race has run,
# and if it wins it gets all but the last bit. These are shares of the budget.
_TRIAL, _POLISH = 0.07, 0.03


class Auto(Memetic, RuleTuning, Windows, SoftAnnealing):
    """`memetic`, or on a large instance the best of `soft_annealing`, `windows` and the improver.

    Under another objective than the makespan, `rule_tuning` puts the jobs in about the right order
    before `windows`, and that pays from half the size on.
    """

    name = "auto"
    features = SHOP_FEATURES
    any_objective = True

    improver: Improver = nested("The search for each child or window.", search="tabu")
    sweeps: int = param(
        3000, "Those of a child that is annealed. 0: no annealing at all.", minimum=0, maximum=10**6
    )
    large: int = param(2000, "The operations from which windows are used.", minimum=1)
    rules: float = param(
        0.6, "The share for `rule_tuning` before windows.", minimum=0.001, maximum=1
    )
    proving: float = param(0.02, "The share for raising the bound.", minimum=0, maximum=1)
    second_start: Start = nested("Tried once the search is under way.", start="propagation")

    def improve(self, graph: Graph, moves: Moves, run: Run) -> None:
        if graph.operation_count * (1 if graph.minimises_makespan else 2) < self.large:
            rounds = self.generations(graph, run)
        elif graph.minimises_makespan:
            rounds = self._stages(graph, run)
        else:
            self.tune_rule(graph, run, self.rules)
            return Windows.improve(self, graph, moves, run)
        if graph.minimises_makespan and self.proving:
            rounds = self._with_propagation(graph, run, rounds)
        for _ in rounds:
            pass

    def _stages(self, graph: Graph, run: Run) -> Iterator[int]:
        race = self._race(graph, run)
        if self.sweeps and can_anneal(graph):
            costs = []
            for until in (_TRIAL / 2, _TRIAL):
                yield from _until(until, run, race)
                costs.append(_take_best(graph, run))
            yield from self.cooling(graph, run, run.progress() + _TRIAL)
            costs.append(_take_best(graph, run))
            with run.turn() as shared:
                # The race gains about as much each time that its time doubles.
                wins = shared.setdefault("anneals", costs[1] - costs[2] > costs[0] - costs[1])
            if wins:
                yield from self.cooling(graph, run, 1 - _POLISH)
                _take_best(graph, run)
        yield from race

    def _race(self, graph: Graph, run: Run) -> Iterator[int]:
        """Windows cannot carry an operation far, and on the whole graph an iteration is slow."""
        portfolio = Portfolio(2)
        length = _FIRST_LENGTH / max(graph.operation_count, 10_000)
        while run.next_iteration():
            if strategy := portfolio.choose():
                gain, work = self.sweep(graph, run)
            else:
                gain, work = self.search_whole(graph, run, 1 + int(length))
                length *= 1 if gain else _LONGER
            portfolio.report(strategy, gain, work)
            yield work

    def _with_propagation(self, graph: Graph, run: Run, rounds: Iterator[int]) -> Iterator[int]:
        """The first thread does it between its rounds, for a share of what all have searched."""
        refuter, searched, spent = None, 0, _START_WORK_PER_OPTION * graph.option_count
        for work in rounds:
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


def _until(share: float, run: Run, rounds: Iterator[int]) -> Iterator[int]:
    for work in rounds:
        yield work
        if run.progress() >= share:
            return


def _take_best(graph: Graph, run: Run) -> int:
    """Load the best solution that any thread has brought here, and return its cost."""
    with run.turn() as shared:
        best = best_of_all(run, shared).copy()
    graph.load(best)
    return graph.cost
