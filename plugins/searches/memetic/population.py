"""A population that keeps its members apart."""

from collections.abc import Callable

import numpy as np

from flexshop import NEVER, Graph, Solution, Ticks

from ..board import by_time

# Two solutions this close differ by one move.
_TWINS = 2


class Population:
    """It grows until it is closed. From then on each newcomer takes a member's place, or none.

    A member is a row: its options, resources and order, and twice the middle of each job's last
    operation.
    """

    def __init__(self, graph: Graph, capacity: int) -> None:
        self.size, self.is_closed = 0, False
        self.spread = 0.0
        """The mean distance between members when it closed."""
        self.option, self.order = np.zeros((2, capacity, graph.operation_count), np.int32)
        self.resource = np.zeros((capacity, graph.operation_count, graph.resources.width), np.int32)
        self.ends = np.zeros((capacity, graph.job_count), np.int64)
        self._distances = np.zeros((capacity, capacity), np.int64)
        self._ranks: list[tuple[int, int]] = []
        self._arrivals = self._free = self._newest = 0

    @property
    def rows(self) -> int:
        return len(self._ranks)

    def add(self, graph: Graph, distances: Callable[[Graph, "Population", int], Ticks]) -> None:
        new = self._newest = self._free
        self._arrivals += 1
        self.ends[new] = (2 * graph.head - graph.duration)[graph.job_start[1:] - 1]
        self.order[new] = by_time(graph, graph.order)
        self.option[new], self.resource[new] = graph.option[:-1], graph.resource[:-1]
        # Among equals the oldest is the worst, so that the population drifts across a plateau.
        self._ranks[new : new + 1] = [(graph.cost, -self._arrivals)]
        row = distances(graph, self, new)
        row[new] = NEVER
        self._distances[new, : len(row)] = self._distances[: len(row), new] = row
        self.size, self._free = self.size + 1, self.rows

    def close(self) -> None:
        self.is_closed = True
        self.spread = float(self._distances[np.triu_indices(self.size, 1)].mean())

    def evict(self, radius: float) -> None:
        """Drop the worse of the two closest if they are within the radius, or else the worst."""
        distances = self._distances[: self.size, : self.size]
        pair = divmod(int(distances.argmin()), self.size)
        rivals = pair if distances[pair] <= max(radius, _TWINS) else range(self.size)
        self._free, self.size = max(rivals, key=lambda member: self._ranks[member]), self.size - 1

    def standing(self) -> float:
        """Return the share of the others that the newest beats, or 0 if it was turned away."""
        if self._newest == self._free:
            return 0.0
        cost, gone = self._ranks[self._newest][0], (self._free, self._newest)
        others = [rank[0] for member, rank in enumerate(self._ranks) if member not in gone]
        return sum((cost < other) + (cost <= other) for other in others) / max(1, 2 * len(others))

    def draw_two(self, graph: Graph, *parents: Solution) -> None:
        first = graph.random.below(self.size)
        second = (first + 1 + graph.random.below(self.size - 1)) % self.size
        for place, parent in zip((first, second), parents, strict=True):
            member = place + (place >= self._free)
            parent.option[:], parent.order[:] = self.option[member], self.order[member]
            parent.resource[:], parent.cost = self.resource[member], self._ranks[member][0]
