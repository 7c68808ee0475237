"""A random start."""

import numpy as np

from flexshop import CONSTRAINT_FEATURES, Graph, Indices, Solution, Start, compiled


class RandomStart(Start):
    """Random machines, and a random order."""

    name = "random"
    features = CONSTRAINT_FEATURES

    @compiled
    def build(self, graph: Graph, solution: Solution) -> None:
        draw_solution(graph, solution)


@compiled
def draw_solution(graph: Graph, solution: Solution) -> None:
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
    keep_precedence(graph, order)


@compiled
def keep_precedence(graph: Graph, order: Indices) -> None:
    """Pull each operation's predecessors ahead of it, and leave the order as it is otherwise."""
    wanted, stack = order.copy(), order.copy()
    is_placed, placed = np.zeros(len(order) + 1, np.int64), 0
    is_placed[graph.none] = True
    for v in wanted:
        stack[0], depth = v, 1 - is_placed[v]
        while depth:
            top = missing = stack[depth - 1]
            for before in graph.predecessors(top):
                missing = missing if is_placed[before] else before
            if missing == top:
                order[placed], is_placed[top] = top, True
                placed, depth = placed + 1, depth - 1
            else:
                stack[depth], depth = missing, depth + 1
