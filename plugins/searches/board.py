"""One solution that all threads work on, each in its own stretch of time."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from flexshop import NEVER, Graph, Indices, Run, Solution

_DRAWS = 20
# The border between two threads' parts moves by up to this share of a part.
_SHIFT = 0.16


@dataclass
class Board:
    """The stretches do not overlap, so their orders always combine without a cycle."""

    solution: Solution
    cost: int = NEVER
    """For a search that keeps track: the lowest that any thread has seen it at."""
    taken: dict[int, range] = field(default_factory=dict)

    def take(self, graph: Graph, thread: int, size: int) -> range | None:
        """Take this many ranks at random, if they can be found free."""
        count = graph.operation_count
        for _ in range(_DRAWS):
            # Drawn past both ends, or else the first and last operations would rarely be inside.
            first = min(max(0, graph.random.below(count + size) - size), count - size)
            if all(first >= r.stop or first + size <= r.start for r in self.taken.values()):
                self.taken[thread] = range(first, first + size)
                return self.taken[thread]
        return None

    def take_part(self, graph: Graph, part: int, parts: int) -> range:
        """Take about one of so many equal parts. The borders move, so that nothing stays on one."""

        def border(place: int) -> int:
            shift = _SHIFT * (2 * graph.random.uniform() - 1) * (0 < place < parts)
            return int((place + shift) / parts * graph.operation_count)

        first = max([border(part), *(r.stop for k, r in self.taken.items() if k < part)])
        end = min([border(part + 1), *(r.start for k, r in self.taken.items() if k > part)])
        self.taken[part] = range(first, end)
        return self.taken[part]

    def hand_in(self, thread: int, inside: Indices, source: Graph | Solution) -> None:
        """Give the ranks back, with their operations in a new order and the source's choices."""
        if ranks := self.taken.pop(thread, None):
            self.solution.order[ranks.start : ranks.stop] = inside
            self.solution.option[inside] = source.option[inside]
            self.solution.resource[inside] = source.resource[inside]


def best_of_all(run: Run, shared: dict[str, Any]) -> Solution:
    """Within a turn, offer this thread's best, and return the best that any has offered."""
    if "best" not in shared or run.best.cost < shared["best"].cost:
        shared["best"] = run.best.copy()
    best: Solution = shared["best"]
    return best


def take_best(graph: Graph, run: Run) -> int:
    """Load the best solution that any thread has brought here, and return its cost."""
    with run.turn() as shared:
        best = best_of_all(run, shared).copy()
    graph.load(best)
    run.record()
    return graph.cost


def by_time(graph: Graph, operations: Indices) -> Indices:
    """Sort a stretch of the graph's order by the middle of each operation's time."""
    if "resources" in graph.features:  # only in the order of the starts does nothing get later
        return operations[np.argsort(graph.batch.start(operations), kind="stable")]
    middles = 2 * graph.head[operations] - graph.duration[operations]
    return operations[np.argsort(middles, kind="stable")]


def in_time_order(graph: Graph) -> Solution:
    solution = graph.solution()
    solution.order[:] = by_time(graph, solution.order)
    return solution
