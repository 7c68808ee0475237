"""Builds an active schedule: each operation in turn goes into the first gap that it fits."""

import numpy as np

from flexshop import Graph, Outcome, Solution, Struct, compiled


class GapFiller(Struct):
    """Working memory for `fill`."""

    def __init__(self, graph: Graph) -> None:
        # What is on each machine so far, in order of time, in slots like the graph's.
        self._ready, self._until, self._option = np.zeros((3, len(graph.sequence)), np.int64)
        self._count = np.zeros(graph.machine_count, np.int64)
        self._has_setups = "setups" in graph.features
        self.end = np.zeros(graph.operation_count + 1, np.int64)
        self.outcome = Outcome(graph.job_count, graph.machine_count)

    def tighten(self, graph: Graph, solution: Solution, thrift: float = -1) -> None:
        """Fill the gaps, and give the solution the resulting order."""
        self.fill(graph, solution, thrift)
        solution.order[:] = solution.order[self.end[solution.order].argsort(kind="stable")]

    @compiled
    def fill(self, graph: Graph, solution: Solution, thrift: float) -> int:
        """Place the operations in the solution's order, and return about what that costs.

        Unless `thrift` is negative, each takes the option with the least end + thrift × duration.
        """
        outcome = self.outcome
        for machine in range(graph.machine_count):
            self._count[machine] = outcome.workload[machine] = 0
        for job in range(graph.job_count):
            outcome.completion[job] = 0
        outcome.makespan = outcome.setup_time = 0
        for v in solution.order:
            first, stop = graph.option_start[v], graph.option_start[v + 1]
            if thrift < 0:
                first, stop = solution.option[v], solution.option[v] + 1
            best, least = (first, 0, 0, 0), np.inf
            for option in range(first, stop):
                ready = 0
                for x in graph.predecessors(int(v)):
                    before = graph.no_option if x == graph.none else solution.option[x]
                    ready = max(ready, self.end[x] + graph.job_gap(before, option))
                duration = graph.option_duration[option]
                if ready + (1 + thrift) * duration < least:
                    slot, start, end = self._first_gap(graph, option, ready)
                    if end + thrift * duration < least:
                        best, least = (option, slot, start, end), end + thrift * duration
            solution.option[v] = best[0]
            self._occupy(graph, *best)
        return graph.cost_of(outcome)

    @compiled(inline=True)
    def _first_gap(self, graph: Graph, option: int, ready: int) -> tuple[int, int, int]:
        machine, duration = graph.option_machine[option], graph.option_duration[option]
        first = graph.sequence_start[machine]
        slot, stop = first, first + self._count[machine]
        high = stop
        while slot < high:  # to the first that leaves room before it
            middle = (slot + high) >> 1
            slot, high = (
                (middle + 1, high) if self._ready[middle] < ready + duration else (slot, middle)
            )
        while True:
            while slot < stop and self._ready[slot] - self._until[slot - 1] < duration:
                slot += 1
            before = self._option[slot - 1] if slot > first else graph.no_option
            start = max(ready, self._until[slot - 1] + graph.machine_gap(before, option))
            end = graph.finish(option, start)
            if (
                slot == stop
                or end + graph.machine_gap(option, self._option[slot]) <= self._ready[slot]
            ):
                return slot, start, end
            slot += 1

    @compiled(inline=True)
    def _occupy(self, graph: Graph, option: int, slot: int, start: int, end: int) -> None:
        v, machine, outcome = (
            graph.option_operation[option],
            graph.option_machine[option],
            self.outcome,
        )
        first = graph.sequence_start[machine]
        stop = first + self._count[machine]
        if self._has_setups:
            before = self._option[slot - 1] if slot > first else graph.no_option
            after = self._option[slot] if slot < stop else graph.no_option
            detour = graph.setup_time(before, option) + graph.setup_time(option, after)
            outcome.setup_time += detour - graph.setup_time(before, after)
        for i in range(stop, slot, -1):
            self._ready[i], self._until[i] = self._ready[i - 1], self._until[i - 1]
            self._option[i] = self._option[i - 1]
        self._ready[slot], self._until[slot], self._option[slot] = start, end, option
        self._count[machine] += 1
        self.end[v] = end
        outcome.completion[graph.job[v]] = max(outcome.completion[graph.job[v]], end)
        outcome.workload[machine] += graph.option_duration[option]
        outcome.makespan = max(outcome.makespan, end)
