"""A population that keeps its members apart."""

import numpy as np

from flexshop import Graph, Solution

from .relinking import distance

# Two solutions this close differ by one move.
_TWINS = 2


class Population:
    """It grows until it is closed. From then on each newcomer takes a member's place, or none."""

    def __init__(self) -> None:
        self.members: list[Solution] = []
        self.is_closed = False
        self.spread = 0.0
        """The mean distance between members when it closed."""
        self._distances = np.zeros((0, 0))

    def add(self, graph: Graph, solution: Solution) -> None:
        count = len(self.members)
        self._distances = np.pad(self._distances, (0, 1), constant_values=np.inf)
        row = [distance(graph, solution, member) for member in self.members]
        self._distances[count, :count] = self._distances[:count, count] = row
        self.members.append(solution)

    def close(self) -> None:
        self.is_closed = True
        self.spread = float(self._distances[np.isfinite(self._distances)].mean())

    def evict(self, radius: float) -> None:
        """Drop the worse of the two closest if they are within the radius, or else the worst."""
        a, b = sorted(divmod(int(self._distances.argmin()), len(self.members)))
        rivals = (
            (a, b) if self._distances[a, b] <= max(radius, _TWINS) else range(len(self.members))
        )
        # Among equals the oldest goes, so that the population drifts across a plateau.
        loser = max(rivals, key=lambda member: self.members[member].makespan)
        del self.members[loser]
        self._distances = np.delete(np.delete(self._distances, loser, 0), loser, 1)

    def pick_two(self, graph: Graph) -> tuple[Solution, Solution]:
        count = len(self.members)
        first = graph.random.below(count)
        second = (first + 1 + graph.random.below(count - 1)) % count
        return self.members[first], self.members[second]
