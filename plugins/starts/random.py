"""A random start."""

from flexshop import GAP_FEATURES, Graph, Solution, Start, compiled


class RandomStart(Start):
    """Random machines, and a random order."""

    name = "random"
    features = GAP_FEATURES

    @compiled
    def build(self, graph: Graph, solution: Solution) -> None:
        for v in range(graph.operation_count):
            first, end = graph.option_start[v], graph.option_start[v + 1]
            solution.option[v] = first + graph.random.below(end - first)
        shuffle_order(graph, solution)


@compiled
def shuffle_order(graph: Graph, solution: Solution) -> None:
    """Interleave the jobs at random."""
    order = solution.order
    for i in range(graph.operation_count):
        j = graph.random.below(i + 1)
        order[i] = order[j]
        order[j] = graph.job[i]
    upcoming = graph.job_start.copy()
    for i in range(graph.operation_count):
        job = order[i]
        order[i] = upcoming[job]
        upcoming[job] += 1
