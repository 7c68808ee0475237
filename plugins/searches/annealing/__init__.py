"""Simulated annealing on soft path lengths, in sweeps through the schedule."""

from collections.abc import Iterator

from flexshop import Graph, Moves, Run, Search, param

from ..board import Board, in_time_order
from .annealer import FEATURES, Annealer, Cooling

# With fewer operations each, threads cool a solution of their own and not parts of one.
_LEAST_PART = 1000
# A round costs some sweeps to set up, and sees the other threads' parts as they were then. It is
# made longer while it takes less than this share of the cooling.
_ROUND_SHARE = 0.02
_FIRST_SWEEPS, _MOST_SWEEPS = 6, 48
# A round may always sweep this many operations, which takes some 10 ms.
_ROUND_SIZE = 300_000


class SoftAnnealing(Search):
    """Try a move at every operation in each pass, and accept less and less that lengthens a path.

    It has moves of its own, and uses no neighborhood or evaluator.
    """

    name = "soft_annealing"
    _gives_way = True
    features = FEATURES
    _coolings = 0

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

    def improve(self, graph: Graph, moves: Moves, run: Run) -> None:
        for _ in self.cooling(graph, run, 1.0):
            pass

    def cooling(self, graph: Graph, run: Run, until: float) -> Iterator[int]:
        """Cool until this share of the budget is used, and yield the work of each round."""
        is_shared = graph.operation_count >= _LEAST_PART * run.threads
        part, parts = (run.thread, run.threads) if is_shared else (0, 1)
        self._coolings += 1
        key = f"cooling {self._coolings} by {run.thread - part}"
        most = max(_MOST_SWEEPS, _ROUND_SIZE * parts // graph.operation_count)
        annealer, since, sweeps = Annealer(), run.progress(), _FIRST_SWEEPS
        annealer.prepare(graph)
        share, step = float(since >= until), 0.0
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
                board.hand_in(part, found.order[ranks.start : ranks.stop], found.option)
            if annealer.best.cost < run.best.cost:
                graph.load(annealer.best)
                run.record()
            yield sweeps * len(ranks)
            # Under a limit on iterations with no gain, the progress falls back at each gain.
            step = max(0.0, (run.progress() - since) / (until - since) - share)
            share += step
            if step < _ROUND_SHARE and 2 * sweeps <= most:
                sweeps, step = 2 * sweeps, 2 * step
