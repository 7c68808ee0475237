"""The distance between two solutions, and a path from one to the other."""

import numpy as np

from flexshop import Graph, Indices, Solution, compiled

# On a large instance the walk ends early, so that it never takes more than a fraction of a second.
_MAX_SWAPS = 10**7


@compiled
def distance(
    graph: Graph, option_a: Indices, order_a: Indices, option_b: Indices, order_b: Indices
) -> int:
    """Count the operations on other machines, and how far the rest are displaced on theirs."""
    place, seen = np.zeros(len(order_a), np.int32), np.zeros(graph.machine_count, np.int32)
    for v in order_a:
        machine = graph.option_machine[option_a[v]]
        place[v] = seen[machine]
        seen[machine] += option_a[v] == option_b[v]
    seen[:] = 0
    total = 0
    for v in order_b:
        if option_a[v] == option_b[v]:
            machine = graph.option_machine[option_a[v]]
            total += min(abs(place[v] - seen[machine]), 2)
            seen[machine] += 1
        else:
            total += 2
    return total


@compiled
def relink(graph: Graph, child: Solution, guide: Solution, share: float) -> None:
    """Walk the child a share of the way to the guide.

    Only neighbours in the order that the guide has the other way round are swapped, so what both
    agree on stays, and that includes the order within each job.
    """
    random, order, count = graph.random, child.order, len(child.order)
    goal = np.zeros(count, np.int32)
    for i in range(count):
        goal[guide.order[i]] = i
    for v in range(count):
        if random.uniform() < share:
            child.option[v] = guide.option[v]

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
