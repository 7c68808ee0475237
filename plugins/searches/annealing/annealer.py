"""Cools a stretch of the graph's solution by sweeps, forward and backward in turn."""

import numpy as np

from flexshop import GAP_FEATURES, Graph, Run, Start, compiled, param, vector

from .sweep import DRAWS, FIXED, Sweep

# A tail under a calendar depends on the time, which a sweep does not know.
FEATURES = GAP_FEATURES | {"waits", "assembly"}
# This many operations swept count as one iteration, since they take about as long.
_OPERATIONS_PER_ITERATION = 100
# An odd number, so that both directions get their turn.
_SWEEPS_PER_SORT = 7


def can_anneal(graph: Graph) -> bool:
    return graph.minimises_makespan and graph.features <= FEATURES


class Annealer(Start):
    """The temperature falls geometrically, and the softness of lengths with it."""

    hot: float = param(0.3, "The first temperature, in mean durations.")
    cold: float = param(0.03, "The last one.")
    softness: float = param(5.0, "Within how many temperatures two paths count as level.")

    def prepare(self, graph: Graph) -> None:
        """The graph must hold a solution."""
        self._forward = Sweep()
        self._forward.prepare(graph)
        self._backward = self._forward.mirror()
        self._forward.noise[:] = np.random.default_rng(0).exponential(size=DRAWS)
        self._counts = vector(np.zeros(graph.operation_count + 2, np.int32))
        self._unit = max(1.0, float(graph.option_duration[graph.option_start[:-1]].mean()))
        self.solution = graph.solution()

    @compiled
    def cool(
        self,
        graph: Graph,
        run: Run,
        ranks: tuple[int, int],
        shares: tuple[float, float],
        sweeps: int,
        workload: float,
    ) -> None:
        """Sweep some ranks, from one share of the cooling to another, and write `solution`."""
        forward, backward = self._forward, self._backward
        for sweep in (forward, backward):
            sweep.workload = workload
            self._set_heat(sweep, shares[0])
        self._take(graph, *ranks)
        owed, going, done = 0, True, 0
        while done % 2 or (going and done < sweeps):
            sweep = backward if done % 2 else forward
            self._set_heat(sweep, shares[0] + (shares[1] - shares[0]) * done / sweeps)
            if done % _SWEEPS_PER_SORT == 0:
                self._sort(sweep)
            sweep.run(graph)
            done, owed = done + 1, owed + ranks[1] - ranks[0]
            while going and owed > 0:
                going, owed = run.next_iteration(), owed - _OPERATIONS_PER_ITERATION
        self._sort(forward)
        for i in range(graph.operation_count):
            self.solution.order[i], self.solution.option[i] = forward.order[i], forward.option[i]

    @compiled(inline=True)
    def _set_heat(self, sweep: Sweep, share: float) -> None:
        temperature = self._unit * self.hot * (self.cold / self.hot) ** share
        sweep.set_heat(temperature, self.softness * temperature)

    @compiled
    def _take(self, graph: Graph, first: int, end: int) -> None:
        forward, backward, count = self._forward, self._backward, graph.operation_count
        for v in range(count + 1):
            forward.pred[v], forward.succ[v] = graph.machine_pred[v], graph.machine_succ[v]
            forward.option[v], forward.duration[v] = graph.option[v], graph.duration[v]
            forward.side[v] = FIXED if graph.rank[v] < first else 1 + FIXED * (graph.rank[v] >= end)
        for i in range(count):
            forward.order[i] = backward.order[count - 1 - i] = graph.order[i]
        forward.first, forward.end = first, end
        backward.first, backward.end = count - end, count - first
        forward.measure(graph, first)
        backward.measure(graph, count - first)

    @compiled
    def _sort(self, sweep: Sweep) -> None:
        """Order by falling tails, so that the front is level in time and sees new neighbours.

        A counting sort takes linear time, and keeps the precedence among equals.
        """
        order, spare, tails, counts = sweep.order, sweep.back_order, sweep.tail, self._counts
        first, size = sweep.first, sweep.end - sweep.first
        base, top, bottom = len(order) - sweep.end, 0.0, np.inf
        for i in range(size):
            v = spare[base + i] = order[first + i]
            top, bottom = max(top, tails[v]), min(bottom, tails[v])
        factor = size / (top - bottom + 1)
        for bucket in range(size + 2):
            counts[bucket] = 0
        for i in range(size):
            counts[int((top - tails[spare[base + i]]) * factor) + 1] += 1
        for bucket in range(size):
            counts[bucket + 1] += counts[bucket]
        for i in range(size):
            bucket = int((top - tails[spare[base + i]]) * factor)
            order[first + counts[bucket]] = spare[base + i]
            counts[bucket] += 1
