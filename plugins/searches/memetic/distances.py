"""The two ways in which `memetic` tells members apart. Each gives one member's distance to all."""

import numpy as np

from flexshop import Graph, Indices, Ticks, compiled

from .population import Population


def by_operations(graph: Graph, population: Population, member: int) -> Ticks:
    found = np.zeros(population.rows, np.int64)
    _measure(graph, population.option, population.order, member, found)
    if graph.resources.width:
        found += (population.resource[: len(found)] != population.resource[member]).sum(axis=(1, 2))
    return found


def by_jobs(graph: Graph, population: Population, member: int) -> Ticks:
    """Members differ by when their jobs end: by which of them they serve first."""
    ends = population.ends[: population.rows]
    weight = (1 + graph.weight) / (1 + graph.weight).mean()
    return np.asarray(np.abs(ends - ends[member]) @ weight, np.int64)


@compiled
def _measure(graph: Graph, options: Indices, orders: Indices, member: int, found: Ticks) -> None:
    for other in range(len(found)):
        found[other] = distance(
            graph, options[member], orders[member], options[other], orders[other]
        )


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
