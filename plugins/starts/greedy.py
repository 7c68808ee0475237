"""A start by dispatching rules, in close to linear time."""

from typing import Literal

import numpy as np

from flexshop import CONSTRAINT_FEATURES, Draft, Graph, Solution, Start, Ticks, param

from ..perturbations.job_inserter import JobInserter
from .balancing import balance
from .dispatching import dispatch
from .priority_rule import USUAL_WEIGHTS, PriorityRule
from .random import shuffle_order

Rule = Literal["most_work", "most_operations", "shortest", "first_come"]

# Fewer passes are made on a huge instance, so that the first schedule is there within a second.
_MAX_STEPS = 400_000


class Greedy(Start):
    """Balance the machines' loads, dispatch by a rule, and then backward and forward again."""

    name = "greedy"
    features = CONSTRAINT_FEATURES

    rule: Rule = param("most_work", "Which waiting operation a free machine takes.")
    passes: int = param(
        10, "Further passes, each ranked by the last one's schedule.", minimum=0, maximum=1000
    )

    def prepare(self, graph: Graph) -> None:
        self._inserter = JobInserter(graph) if "delays" in graph.features else None

    def build(self, graph: Graph, solution: Solution) -> None:
        shuffle_order(graph, solution)
        balance(graph, solution)
        trial, urgency = solution.copy(), self._urgency(graph, solution)
        for count in range(1 + min(self.passes, _MAX_STEPS // graph.operation_count)):
            backward = count % 2 == 1
            dispatch(graph, trial, urgency, backward)
            graph.load(trial)
            if graph.cost < solution.cost:
                graph.save(solution)
            urgency = graph.tail if backward else graph.head
        if self._inserter:  # dispatching knows no rules, and most often breaks them
            graph.load(trial := solution.copy())
            if not graph.minimises_makespan:
                PriorityRule(graph).run(graph, trial, USUAL_WEIGHTS, 0)
            if self._inserter.rebuild(trial, Draft(graph)) < solution.cost:
                graph.load(trial)
                graph.save(solution)

    def _urgency(self, graph: Graph, solution: Solution) -> Ticks:
        duration = graph.option_duration[solution.option]
        if self.rule == "shortest":
            return -duration
        if self.rule == "first_come":
            return -graph.job[:-1].astype(np.int64)
        done = np.cumsum(duration if self.rule == "most_work" else np.ones_like(duration))
        last = graph.job_start[graph.job[:-1] + 1] - 1
        return np.asarray(done[last] - done + np.diff(done, prepend=0), np.int64)
