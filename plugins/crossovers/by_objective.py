"""The crossover that suits the objective."""

from flexshop import CONSTRAINT_FEATURES, Crossover, Graph, Solution

from .jobs import Jobs
from .relinking import Relinking


class ByObjective(Crossover):
    """`relinking` for the makespan, and `jobs` for any other objective."""

    name = "auto"
    features = CONSTRAINT_FEATURES

    def specialise(self, graph: Graph) -> Crossover:
        return Relinking() if graph.minimises_makespan else Jobs()

    def cross(self, graph: Graph, first: Solution, second: Solution, child: Solution) -> None:
        chosen = self.specialise(graph)
        chosen.prepare(graph)
        chosen.cross(graph, first, second, child)
