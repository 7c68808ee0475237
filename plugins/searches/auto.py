"""The default search."""

from flexshop import Graph, Improver, Moves, Run, nested, param

from .memetic import Memetic
from .windows import Windows


class Auto(Memetic, Windows):
    """`memetic`, or `windows` on a large instance. It has the parameters of both."""

    name = "auto"

    improver: Improver = nested("The search for each child or window.", search="tabu")
    large: int = param(2000, "The operations from which windows are used.", minimum=1)

    def improve(self, graph: Graph, moves: Moves, run: Run) -> None:
        search = Windows if graph.operation_count >= self.large else Memetic
        search.improve(self, graph, moves, run)
