"""A start for objectives about jobs: it decides which job goes first, and the rest follows."""

import math

import numpy as np

from flexshop import CONSTRAINT_FEATURES, NEVER, Graph, Indices, Solution, Start, compiled, param

from .gap_filling import GapFiller
from .priority_rule import least_work
from .random import keep_precedence

# A large instance gets fewer steps, so that one build places no more operations than this.
_MAX_PLACEMENTS = 1_000_000
# The first temperature, as a share of the cost.
_HEAT = 0.01


class JobOrder(Start):
    """Insert whole jobs into the gaps that those before them leave, and anneal over their order."""

    name = "job_order"
    _gives_way = True
    features = CONSTRAINT_FEATURES

    steps: int = param(1000, "The orders that are tried.", minimum=0, tune=(0, 5000))
    thrift: float = param(
        2.0, "The highest weight on a duration, against an early end.", minimum=0, tune=(0.0, 5.0)
    )

    def prepare(self, graph: Graph) -> None:
        self.filler = GapFiller(graph)
        order = graph.precedence_order
        self._by_job = order[np.argsort(graph.job[order], kind="stable")]
        self._trial = np.zeros(graph.job_count, np.int32)
        self._has_assembly = "assembly" in graph.features
        work = least_work(graph)
        keys = graph.due, graph.release + work / (graph.weight + 1e-9), -work
        self._by_rules = [np.argsort(key, kind="stable").astype(np.int32) for key in keys]

    def build(self, graph: Graph, solution: Solution) -> None:
        thrift = self.thrift * graph.random.uniform()
        jobs = min(self._by_rules, key=lambda jobs: self.cost(graph, solution, jobs, thrift)).copy()
        steps = min(self.steps, graph.job_count**3, _MAX_PLACEMENTS // graph.operation_count)
        self._anneal(graph, solution, jobs, thrift, steps)
        self.cost(graph, solution, jobs, thrift)
        self.filler.tighten(graph, solution)

    @compiled
    def cost(self, graph: Graph, solution: Solution, jobs: Indices, thrift: float) -> int:
        placed = 0
        for job in jobs:
            for i in range(graph.job_start[job], graph.job_start[job + 1]):
                solution.order[placed] = self._by_job[i]
                placed += 1
        if self._has_assembly:
            keep_precedence(graph, solution.order)
        return self.filler.fill(graph, solution, thrift)

    @compiled
    def _anneal(
        self, graph: Graph, solution: Solution, jobs: Indices, thrift: float, steps: int
    ) -> None:
        random, trial, count = graph.random, self._trial, len(jobs)
        current = NEVER
        for step in range(steps):
            for i in range(count):
                trial[i] = jobs[i]
            a, b = random.below(count), random.below(count)
            if step and random.below(2):
                trial[a], trial[b] = jobs[b], jobs[a]
            elif step:
                way = 1 if a < b else -1
                for i in range(a, b, way):
                    trial[i], trial[i + way] = trial[i + way], trial[i]
            cost = self.cost(graph, solution, trial, thrift)
            heat = _HEAT * abs(current) * (1 - step / steps)
            if cost <= current - heat * math.log(random.uniform()):
                current = cost
                for i in range(count):
                    jobs[i] = trial[i]
