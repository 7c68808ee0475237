"""Simulated annealing on soft path lengths, in sweeps through the schedule."""

from collections.abc import Iterator
from typing import Any

from flexshop import Graph, Moves, Run, Situation, Strategy, param

from ..board import Board, in_time_order
from .annealer import FEATURES, Annealer, Cooling
from .short import require_sweeps

# With fewer operations each, threads cool a solution of their own and not parts of one.
_LEAST_PART = 1000
# A round costs some sweeps to set up, and sees the other threads' parts as they were then. It is
# made longer while it takes less than this share of the cooling.
_ROUND_SHARE = 0.02
_FIRST_SWEEPS = 6
# A round may always sweep this many operations, which takes some 10 ms.
_ROUND_SIZE = 300_000


class SoftAnnealing(Strategy):
    """Try a move at every operation in each pass, and accept less and less that lengthens a path.

    It has moves of its own, and uses no neighborhood or evaluator.
    """

    name = "soft_annealing"
    _gives_way = True
    features = FEATURES

    hot: float = param(
        0.3,
        "The first temperature, in mean durations.",
        minimum=1e-6,
        maximum=1000,
        tune=(0.05, 1.0),
        log=True,
    )
    cold: float = param(
        0.03, "The last one.", minimum=1e-6, maximum=1000, tune=(0.005, 0.1), log=True
    )
    softness: float = param(
        5.0,
        "Within how many temperatures two paths count as level.",
        minimum=1e-6,
        maximum=1000,
        tune=(1.0, 30.0),
        log=True,
    )
    thrift: float = param(
        0.1,
        "The weight on the work that another machine adds.",
        minimum=0,
        maximum=1000,
        tune=(0.0, 0.7),
    )
    sweeps: int = param(
        48,
        "On a large shop, the most sweeps in a round. 0: no annealing.",
        minimum=0,
        maximum=10**9,
    )

    @classmethod
    def arrange(cls, settings: dict[str, Any], situation: Situation) -> dict[str, Any]:
        return require_sweeps(settings)

    def prepare(self, graph: Graph) -> None:
        self._annealer = Annealer(graph)

    def rounds(self, graph: Graph, moves: Moves, run: Run) -> Iterator[int]:
        is_shared = graph.operation_count >= _LEAST_PART * run.threads
        part, parts = (run.thread, run.threads) if is_shared else (0, 1)
        key = f"cooling by {run.thread - part}"
        most = max(self.sweeps, _ROUND_SIZE * parts // graph.operation_count)
        annealer, sweeps, share, step = self._annealer, _FIRST_SWEEPS, 0.0, 0.0
        while True:
            going = share < 1 and run.next_iteration()
            with run.turn() as shared:
                if key not in shared:
                    shared[key] = Board(in_time_order(graph))
                board: Board = shared[key]
                ranks = board.take_part(graph, part, parts) if going else range(0)
                latest = board.solution.copy()
            graph.load(latest)
            run.record()
            if not going:
                return
            # The first round is cold. It gains at once, and shows how long a round takes.
            shares = (share, min(1.0, share + step)) if share else (1.0, 1.0)
            hot, cold = (self.hot * (self.cold / self.hot) ** x for x in shares)
            cooling = Cooling(hot, cold, self.softness, self.thrift)
            annealer.cool(graph, run, ranks.start, ranks.stop, sweeps, cooling)
            with run.turn():
                found = annealer.last
                board.hand_in(part, found.order[ranks.start : ranks.stop], found)
            if annealer.best.cost < run.best.cost:
                graph.load(annealer.best)
                run.record()
            yield sweeps * len(ranks)
            # Under a limit on iterations with no gain, the progress falls back at each gain.
            step = max(0.0, run.progress() - share)
            share += step
            if step < _ROUND_SHARE and 2 * sweeps <= most:
                sweeps, step = 2 * sweeps, 2 * step
