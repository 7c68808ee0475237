"""Path relinking."""

import numpy as np

from flexshop import CONSTRAINT_FEATURES, Crossover, Graph, Indices, Solution, compiled, param

# On a large instance the walk ends early, so that it never takes more than a fraction of a second.
_MAX_SWAPS = 10**7


class Relinking(Crossover):
    """Walk from the first parent a part of the way to the second.

    Only neighbours in the order that the second has the other way round are swapped, so what both
    agree on stays, and that includes the order within each job.
    """

    name = "relinking"
    features = CONSTRAINT_FEATURES

    way: float = param(
        0.4, "The share of the way, give or take 0.1.", minimum=0.1, maximum=0.9, tune=(0.15, 0.5)
    )

    def prepare(self, graph: Graph) -> None:
        self._goal = np.zeros(graph.operation_count, np.int32)

    @compiled
    def cross(self, graph: Graph, first: Solution, second: Solution, child: Solution) -> None:
        random, order, goal, count = graph.random, child.order, self._goal, graph.operation_count
        share = self.way - 0.1 + 0.2 * random.uniform()
        for i in range(count):
            order[i], goal[second.order[i]] = first.order[i], i
            child.option[i] = second.option[i] if random.uniform() < share else first.option[i]

        remaining = _displacement(order, goal)
        enough = (1 - share) * remaining
        for _ in range(_MAX_SWAPS // count):
            if remaining <= enough:
                break
            for _ in range(count):
                i = random.below(count - 1)
                if goal[order[i]] > goal[order[i + 1]]:
                    order[i], order[i + 1] = order[i + 1], order[i]
            remaining = _displacement(order, goal)


@compiled(inline=True)
def _displacement(order: Indices, goal: Indices) -> int:
    total = 0
    for i in range(len(order)):
        total += abs(goal[order[i]] - i)
    return total
