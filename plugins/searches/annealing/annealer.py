"""Cools a stretch of the graph's solution by sweeps, forward and backward in turn."""

from typing import NamedTuple

import numpy as np

from flexshop import GAP_FEATURES, NEVER, Graph, Run, Solution, Struct, compiled, vector

from .sweep import DRAWS, FIXED, Sweep

# A tail under a calendar depends on the time, which a sweep does not know.
FEATURES = GAP_FEATURES | {"waits", "assembly"}
# This many operations swept count as one iteration, since they take about as long.
OPERATIONS_PER_ITERATION = 100
# An odd number, so that both directions get their turn.
_SWEEPS_PER_SORT = 7


class Cooling(NamedTuple):
    """As the parameters of `soft_annealing`. The temperature falls geometrically."""

    hot: float
    cold: float
    softness: float
    thrift: float


class Annealer(Struct):
    """Leaves the solution that it ends with in `last`, and the shortest on the way in `best`."""

    def __init__(self, graph: Graph) -> None:
        count = graph.operation_count
        self.last, self.best = Solution(count), Solution(count)
        self._forward = Sweep(graph)
        self._backward = self._forward.mirror()
        self._forward.noise[:] = np.random.default_rng(0).exponential(size=DRAWS)
        self._counts = vector(np.zeros(count + 2, np.int32))
        self._end = vector(np.zeros(count + 1, np.int64))
        self._unit = max(1.0, float(graph.option_duration[graph.option_start[:-1]].mean()))

    @compiled
    def cool(
        self, graph: Graph, run: Run, first: int, end: int, sweeps: int, cooling: Cooling
    ) -> None:
        """Sweep the ranks from `first` to `end`. Only if those are all is `best` looked for."""
        forward, backward = self._forward, self._backward
        self._set_heat(forward, cooling, 0.0)
        self._set_heat(backward, cooling, 0.0)
        self._take(graph, first, end)
        self.best.cost, owed, going, done = NEVER, 0, True, 0
        while done % 2 or (going and done < sweeps):
            sweep = backward if done % 2 else forward
            self._set_heat(sweep, cooling, done / sweeps)
            if done % _SWEEPS_PER_SORT == 0:
                self._sort(sweep)
            sweep.run(graph)
            done, owed = done + 1, owed + end - first
            if done % 2 == 0 and end - first == graph.operation_count:
                self._keep_if_best(graph)
            while going and owed > 0:
                going, owed = run.next_iteration(), owed - OPERATIONS_PER_ITERATION
        self._sort(forward)
        self._write(self.last)

    @compiled(inline=True)
    def _set_heat(self, sweep: Sweep, cooling: Cooling, share: float) -> None:
        temperature = self._unit * cooling.hot * (cooling.cold / cooling.hot) ** share
        sweep.set_heat(temperature, cooling.softness * temperature, cooling.thrift)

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
    def _keep_if_best(self, graph: Graph) -> None:
        """The true makespan flickers, and a soft length does not tell when it is low."""
        forward, ends, makespan = self._forward, self._end, 0
        for i in range(graph.operation_count):
            v = forward.order[i]
            option, pred = forward.option[v], forward.pred[v]
            start = ends[pred] + graph.machine_gap(forward.option[pred], option)
            for x in graph.predecessors(v):
                start = max(start, ends[x] + graph.job_gap(forward.option[x], option))
            ends[v] = start + graph.option_duration[option]
            makespan = max(makespan, ends[v])
        if makespan <= self.best.cost:
            self.best.cost = makespan
            self._write(self.best)

    @compiled
    def _write(self, solution: Solution) -> None:
        for i in range(len(solution.order)):
            solution.order[i], solution.option[i] = self._forward.order[i], self._forward.option[i]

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
