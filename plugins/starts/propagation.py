"""A start for shops whose jobs and machines are both nearly full."""

import numpy as np

from flexshop import RESOURCE_FEATURES, Graph, Solution, Start, Ticks, TimeWindows, compiled, param

from .balancing import balance
from .random import keep_precedence, shuffle_order


class Propagation(Start):
    """Find the shortest horizon that time windows allow, and order by the windows' middles.

    Machines are chosen first, by their loads. Where the windows stay wide, the order is poor.
    """

    name = "propagation"
    _gives_way = True
    features = RESOURCE_FEATURES

    horizons: int = param(8, "The most horizons that are tried.", minimum=1, maximum=100)
    effort: int = param(100, "The most work on each, for each option.", minimum=1, maximum=10**6)

    def build(self, graph: Graph, solution: Solution) -> None:
        shuffle_order(graph, solution)
        balance(graph, solution)
        graph.load(solution)
        windows, trial = TimeWindows(graph), solution.copy()
        unused = np.setdiff1d(np.arange(graph.option_count), solution.option)
        low = horizon = int(graph.workload.max())
        high = graph.makespan
        for _ in range(self.horizons):
            middles = self._middles(graph, windows, horizon, unused)
            if middles is None:
                low = horizon + 1
            else:
                trial.order[:] = middles[trial.option].argsort(kind="stable")
                keep_precedence(graph, trial.order)
                graph.load(trial)
                if graph.cost < solution.cost:
                    graph.save(solution)
                high = min(horizon, graph.makespan)
            if low >= high:
                return
            # The shortest horizon is far nearer to the load than a random order's makespan is.
            horizon = low + (high - low) // 4

    def _middles(
        self, graph: Graph, windows: TimeWindows, horizon: int, unused: Ticks
    ) -> Ticks | None:
        windows.reset(horizon)
        _exclude(windows, unused)
        if not windows.propagate(self.effort * graph.option_count):
            return None
        return windows.earliest + windows.latest


@compiled
def _exclude(windows: TimeWindows, options: Ticks) -> None:
    for option in options:
        windows.exclude(option)
