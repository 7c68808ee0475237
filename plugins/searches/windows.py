"""Decomposition in time, for instances too large to search whole."""

from collections.abc import Iterator

from flexshop import (
    GAP_FEATURES,
    RESOURCE_FEATURES,
    Graph,
    Improver,
    Moves,
    Run,
    Strategy,
    nested,
    param,
)

from .board import Board, by_time, in_time_order

# Setting a window up takes some milliseconds, which a smaller one would not repay.
_LEAST_OPERATIONS = 200
# Loading a solution and cutting a window out cost about this many iterations on the whole graph.
_LOADING = 20


class Windows(Strategy):
    """Improve one stretch of time after another, so that an iteration costs only what it does.

    Threads work on different stretches of one schedule.
    """

    name = "windows"
    features = RESOURCE_FEATURES
    any_objective = True

    improver: Improver = nested("The search within a window.", search="tabu")
    width: int = param(12, "A window's operations for each machine.", minimum=1, tune=(4, 40))
    effort: float = param(
        1.5, "A window's iterations for each operation.", minimum=0, maximum=1e6, tune=(0.2, 8.0)
    )

    def rounds(self, graph: Graph, moves: Moves, run: Run) -> Iterator[int]:
        if not self.improver.features >= GAP_FEATURES:  # a window's edges act as release times
            yield from run.rounds(self.improver)
            return
        while run.next_iteration():
            work = self._improve_one(graph, run)
            run.record()
            yield work

    def _improve_one(self, graph: Graph, run: Run) -> int:
        """Improve one window of the threads' solution, and return the work."""
        # Under another objective, an iteration's cost grows with the square of the size.
        shrink = 1 if graph.minimises_makespan else 2
        usual = max(self.width * graph.machine_count // shrink, _LEAST_OPERATIONS)
        most = 1 + graph.operation_count // (run.threads + 1)
        size = min(most, int(usual * 2 ** (2 * graph.random.uniform() - 1)))
        ranks = _join(graph, run, size)
        iterations = 1 + int(self.effort * size / shrink)
        if ranks:
            self.improver.improve_window(ranks.start, ranks.stop, iterations)
            inside = by_time(graph, graph.order[ranks.start : ranks.stop])
            with run.turn() as shared:
                board: Board = shared["board"]
                if run.thread in board.taken:  # unless another thread has replaced it
                    board.cost = min(board.cost, graph.cost)
                board.hand_in(run.thread, inside, graph)
        return (iterations * size + _LOADING * graph.operation_count) // 2


def _join(graph: Graph, run: Run, size: int) -> range | None:
    """Load the threads' solution, unless the graph's is better, and take some of its ranks."""
    with run.turn() as shared:
        if "board" not in shared or graph.cost < shared["board"].cost:
            shared["board"] = Board(in_time_order(graph), graph.cost)
        board: Board = shared["board"]
        ranks = board.take(graph, run.thread, size)
        latest = board.solution.copy()
    graph.load(latest)
    run.record()
    with run.turn():
        board.cost = min(board.cost, graph.cost)
    return ranks
