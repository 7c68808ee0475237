"""The kinds of component that a search applies to whole solutions."""

from ..graph.graph import Graph
from ..graph.solution import Solution
from .base import CONSTRAINT_FEATURES, Component
from .run import Run


class Crossover(Component):
    """Makes one solution from two."""

    kind = "crossover"

    def cross(self, graph: Graph, first: Solution, second: Solution, child: Solution) -> None:
        """Fill `child.option` and `child.order`. The graph may be used as scratch.

        What it leaves of `child.resource` comes from a parent that has the same option.
        """
        raise NotImplementedError


class Perturbation(Component):
    """Changes a solution at random: a shake, or destroy and repair."""

    kind = "perturbation"

    def perturb(self, graph: Graph) -> None:
        """Change the graph's solution, by moves or by `load`."""
        raise NotImplementedError

    def propose(self, graph: Graph, solution: Solution) -> int:
        """Optional: fill `solution` with what `perturb` would load, and return its exact cost.

        Return `NEVER` if nothing would change. Leave the graph as it is. A search then loads only
        what it accepts, and has nothing to take back.
        """
        raise NotImplementedError


class Acceptance(Component):
    """Says whether a search goes on from a new solution."""

    kind = "acceptance"
    features = CONSTRAINT_FEATURES  # it sees only costs

    def accept(self, graph: Graph, run: Run, current: int, candidate: int) -> bool:
        """Judge by the two costs. The graph may hold either solution: leave it as it is."""
        raise NotImplementedError

    def reset(self, graph: Graph) -> None:
        """Optional: a search begins, at the graph's solution."""
