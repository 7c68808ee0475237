"""An assignment of operations to machines that is fast and evenly loaded."""

import numpy as np

from flexshop import Graph, Solution, compiled

# The load's exponent doubles every few sweeps, from little but speed to little but balance.
_SQUARINGS = 6
_SWEEPS = 2


@compiled
def balance(graph: Graph, solution: Solution) -> None:
    """Start on the fastest machines, then move operations while a sum of powers of load falls."""
    load = np.zeros(graph.machine_count, np.int64)
    for v in range(graph.operation_count):
        option = solution.option[v] = graph.option_start[v]
        load[graph.option_machine[option]] += graph.option_duration[option]
    for sweep in range(_SQUARINGS * _SWEEPS):
        squarings, peak = 1 + sweep // _SWEEPS, 1
        for total in load:
            peak = max(peak, int(total))
        for i in range(graph.operation_count):
            v = solution.order[i]
            best, least = solution.option[v], np.inf
            load[graph.option_machine[best]] -= graph.option_duration[best]
            for option in graph.options(v):
                before = load[graph.option_machine[option]] / peak
                after = before + graph.option_duration[option] / peak
                for _ in range(squarings):
                    before, after = before * before, after * after
                if after - before < least:
                    best, least = option, after - before
            solution.option[v] = best
            load[graph.option_machine[best]] += graph.option_duration[best]
