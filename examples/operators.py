"""A crossover, a perturbation and an acceptance. Without `@compiled`, each runs as plain Python.

flexshop solve FILE --plugin examples/operators.py --set search.crossover=one_cut
"""

from flexshop import (
    RESOURCE_FEATURES,
    SHOP_FEATURES,
    Acceptance,
    Crossover,
    Graph,
    Perturbation,
    Run,
    Solution,
    compiled,
    param,
)


class OneCut(Crossover):
    """Begin as the first parent does, and go on in the order of the second."""

    name, features = "one_cut", SHOP_FEATURES

    @compiled
    def cross(self, graph: Graph, first: Solution, second: Solution, child: Solution) -> None:
        cut, placed = graph.random.below(graph.operation_count), 0
        child.option[:] = -1
        for parent, count in ((first, cut), (second, graph.operation_count)):
            for v in parent.order[:count]:
                if child.option[v] < 0:
                    child.order[placed], child.option[v] = v, parent.option[v]
                    placed += 1


class Swaps(Perturbation):
    """Let some operations on the critical path change places with the next on their machine."""

    name, features = "swaps", RESOURCE_FEATURES
    count: int = param(4, "How many are tried.", minimum=1, tune=(1, 20))

    @compiled
    def perturb(self, graph: Graph) -> None:
        for _ in range(self.count):
            v = graph.path[graph.random.below(graph.path_length)]
            if graph.machine_succ[v] != graph.none:
                graph.try_move(graph.option[v], graph.machine_succ[v])


class Threshold(Acceptance):
    """Accept a small rise in cost, and less as the budget runs out."""

    name = "threshold"
    share: float = param(0.01, "The first threshold.", minimum=0, tune=(0.0, 0.1))

    @compiled
    def accept(self, graph: Graph, run: Run, current: int, candidate: int) -> bool:
        return candidate - current <= self.share * (1 - run.progress()) * abs(current)
