"""A crossover that keeps jobs whole."""

import numpy as np

from flexshop import CONSTRAINT_FEATURES, Crossover, Graph, Solution, compiled

from ..starts.gap_filling import GapFiller
from ..starts.random import keep_precedence


class Jobs(Crossover):
    """Each job keeps its machines and its times from one parent, and the gaps are then filled.

    Where the jobs' ends count, what is worth inheriting is that a job runs through without
    waiting. A path between two orders would tear that up.
    """

    name = "jobs"
    features = CONSTRAINT_FEATURES

    def prepare(self, graph: Graph) -> None:
        self._filler = GapFiller(graph)
        self._middle = np.zeros(graph.operation_count, np.int64)

    def cross(self, graph: Graph, first: Solution, second: Solution, child: Solution) -> None:
        self._inherit(graph, first, child, 1.0)
        self._inherit(graph, second, child, 0.5)
        child.order[:] = self._middle.argsort(kind="stable")
        keep_precedence(graph, child.order)
        if "resources" not in graph.features:  # a machine's gap may be no gap of its people
            self._filler.tighten(graph, child)

    @compiled
    def _inherit(self, graph: Graph, parent: Solution, child: Solution, chance: float) -> None:
        graph.load(parent)
        for job in range(graph.job_count):
            if graph.random.uniform() < chance:
                for v in range(graph.job_start[job], graph.job_start[job + 1]):
                    child.option[v] = graph.option[v]
                    for k in range(graph.resources.width):
                        child.resource[v, k] = graph.resource[v, k]
                    self._middle[v] = 2 * graph.head[v] - graph.duration[v]
