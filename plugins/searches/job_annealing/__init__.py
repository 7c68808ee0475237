"""Simulated annealing that moves whole jobs, for shops whose objective is about their ends."""

import math
from collections.abc import Iterator

from flexshop import NEVER, RESOURCE_FEATURES, Graph, Moves, Run, Strategy, compiled, param

from .appraiser import Appraiser
from .hours import Hours
from .mover import STRIDE, Mover
from .placer import Placer
from .staffed.appraiser import StaffedAppraiser
from .staffed.placer import StaffedPlacer
from .staffed.timetable import StaffedTimetable
from .timetable import Timetable

_ROUND = 2000
# A try takes as long as passing over this many operations.
_WORK = 500
# The last tenth of a cooling sees the calendars as they are.
_SHARP = 0.9
# A cooling that begins after this share of the budget is paced as if it began there.
_LAST_START = 0.999
# How fast the temperature follows the mean price of a delay.
_SMOOTHING = 0.02


def parts_for(graph: Graph) -> tuple[type[Timetable], type[Appraiser], type[Placer]]:
    if "resources" in graph.features:
        return StaffedTimetable, StaffedAppraiser, StaffedPlacer
    return Timetable, Appraiser, Placer


class JobAnnealing(Strategy):
    """Move a job to another time, or swap two, and accept less and less that costs more.

    A move is first valued by the operations that it touches. Only a promising one is followed
    through the rest of the schedule. A budget that outlasts one cooling goes into more. As an
    improver, it cools once, with as many tries for each operation as it is given patience.
    """

    name = "job_annealing"
    _gives_way = True
    features = RESOURCE_FEATURES
    any_objective = True

    hottest: float = param(
        7.0,
        "The first temperature, as the cost of a usual delay of so many mean durations.",
        minimum=1e-6,
        maximum=1000,
        tune=(2.0, 20.0),
        log=True,
    )
    coldest: float = param(
        0.11, "The last one.", minimum=1e-6, maximum=1000, tune=(0.02, 0.4), log=True
    )
    ample: int = param(
        1500,
        "With fewer tries than this for each operation, it begins cooler.",
        minimum=1,
        tune=(200, 10_000),
        log=True,
    )
    longest: float = param(
        5.0,
        "A cooling has at most this × jobs² tries for each operation, or `ample` if that is more.",
        minimum=0,
        maximum=1e9,
        tune=(1.0, 30.0),
        log=True,
    )
    economy: float = param(
        3.0,
        "The first price on work and setups, where a late job's delay costs 1. It falls to 0.",
        minimum=0,
        maximum=1000,
        tune=(0.0, 10.0),
    )
    ramp: float = param(
        4.0,
        "At first, a night counts in full only this many mean durations after it.",
        minimum=0,
        maximum=1000,
        tune=(0.0, 8.0),
    )
    swaps: float = param(
        0.7, "The share of moves that are swaps.", minimum=0, maximum=1, tune=(0.2, 0.9)
    )
    pairs: float = param(
        0.1, "Of the others, the share that move two jobs.", minimum=0, maximum=1, tune=(0.0, 0.8)
    )
    reach: float = param(
        45.0,
        "How far a job may move, in mean durations.",
        minimum=0,
        maximum=1e6,
        tune=(12.0, 150.0),
        log=True,
    )
    near: float = param(
        8.0,
        "The same for a swap, and for a single operation.",
        minimum=0,
        maximum=1e6,
        tune=(2.0, 20.0),
        log=True,
    )
    tact: float = param(
        20.0,
        "In choosing an operation's place, the highest price on making another job later.",
        minimum=0,
        maximum=1e6,
        tune=(4.0, 60.0),
        log=True,
    )
    noise: float = param(
        0.3,
        "The most noise in that choice, as a late job's delay of so many mean durations.",
        minimum=0,
        maximum=1e6,
        tune=(0.1, 4.0),
        log=True,
    )
    doubt: float = param(
        3.5,
        "The price on making another job later, in a move's first estimate.",
        minimum=0,
        maximum=1e6,
        tune=(0.5, 12.0),
        log=True,
    )

    def prepare(self, graph: Graph) -> None:
        table_class, appraiser_class, placer_class = parts_for(graph)
        table = self._table = table_class(graph, Hours(graph, 0))
        self._appraiser = appraiser_class(graph, table)
        self._placer = placer_class(
            graph, table, self._appraiser, float(self.tact), float(self.noise)
        )
        self._mover = Mover(table, self._placer, float(self.reach), float(self.near))
        self._best, self._tries = graph.solution(), 0
        self._temperature = self._work_price = self._usual_price = 0.0

    def rounds(self, graph: Graph, moves: Moves, run: Run) -> Iterator[int]:
        is_improver = run.patience < NEVER
        # Few jobs settle early on which of them are late, and further tries do not change that.
        tries = run.patience if is_improver else max(self.ample, self.longest * graph.job_count**2)
        length, run.patience = min(int(tries) * graph.operation_count, NEVER), NEVER
        if self._table.hours.horizon < 1.5 * graph.makespan:
            self._table.hours = Hours(graph, min(3 * graph.makespan, NEVER // 4))
        since = 0.0
        while True:
            self._begin(graph)
            while self._anneal(graph, run, length, since, 0.0 if is_improver else 1 / (1 - since)):
                yield _WORK * _ROUND
            if is_improver or not run.next_iteration():
                return
            graph.load(run.best)
            since = min(run.progress(), _LAST_START)

    @compiled
    def _begin(self, graph: Graph) -> None:
        self._table.take(graph)
        self._appraiser.weigh(graph)
        self._best.cost, self._usual_price, self._tries = graph.cost, 0.0, 0

    @compiled
    def _anneal(self, graph: Graph, run: Run, length: int, since: float, pace: float) -> bool:
        """Make a round, load its best solution if that is new, and say whether to go on.

        The cooling ends after `length` tries, or with the budget, which it follows at this `pace`.
        """
        epoch, record, going = 1 + graph.operation_count // STRIDE, self._best.cost, True
        for _ in range(_ROUND):
            going = self._tries < length and run.next_iteration()
            if not going:
                break
            if self._tries % epoch == 0:
                self._set_heat(graph, max(self._tries / length, pace * (run.progress() - since)))
            self._tries += 1
            if self._try_move(graph) and self._appraiser.cost < self._best.cost:
                cost = self._appraiser.true_cost(graph)
                if cost < self._best.cost:
                    self._table.save(self._best)
                    self._best.cost = cost
        if self._best.cost < record:
            graph.load(self._best)
            run.record()
        return going

    @compiled
    def _set_heat(self, graph: Graph, share: float) -> None:
        appraiser, weight = self._appraiser, self._appraiser.mean_weight
        self._table.sort(graph)
        appraiser.refresh(graph, int(self.ramp * self._table.unit * max(0.0, 1 - share / _SHARP)))
        self._placer.index(graph)
        # In a crowded shop, a delay reaches many late jobs.
        rate = _SMOOTHING if self._usual_price else 1.0
        self._usual_price += rate * (appraiser.mean_price - self._usual_price)
        scale = self._table.unit * math.sqrt(weight * (self._usual_price + weight / 10))
        tries = self._tries / max(share, 0.01) / graph.operation_count
        hot = max(self.hottest * min(1.0, tries / self.ample), min(self.hottest, self.coldest))
        self._temperature = scale * hot * math.pow(self.coldest / hot, share)
        self._work_price = self.economy * weight * (1 - share)

    @compiled
    def _try_move(self, graph: Graph) -> bool:
        table, appraiser, work = self._table, self._appraiser, self._table.work
        if graph.random.uniform() < self.swaps:
            fits = self._mover.swap(graph)
        elif graph.random.uniform() < self.pairs:
            fits = self._mover.reinsert_two(graph)
        else:
            fits = self._mover.reinsert(graph)
        allowed = -self._temperature * math.log(graph.random.uniform())
        allowed -= self._work_price * (table.work - work)
        doubt = self.doubt * appraiser.mean_weight
        is_promising = fits and table.differs() and appraiser.estimate(graph, doubt) <= allowed
        if is_promising and appraiser.confirm(graph, allowed):
            table.commit()
            return True
        table.undo(graph)
        return False
