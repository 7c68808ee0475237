"""A memetic search with path relinking, and diversity that shrinks with the budget."""

from typing import Any

from flexshop import GAP_FEATURES, Graph, Improver, Moves, Run, Search, Solution, nested, param

from ..starts.random import RandomStart
from .population import Population
from .relinking import in_time_order, relink

_LEAST_MEMBERS = 3
# The distance that members must keep falls to nothing at this share of the budget.
_CONVERGED = 0.9
# A small instance has no use for a long search from one solution.
_PATIENCE_PER_OPERATION = 30
# The share of children that are random instead, in case the members have all met in one trap.
_IMMIGRANTS = 0.02


class Memetic(Search):
    """Evolve a small population by path relinking, and improve each child with another search.

    All threads breed from one population. It is as large as the budget affords.
    """

    name = "memetic"
    features = GAP_FEATURES

    improver: Improver = nested("The search that improves each child.", search="tabu")
    population: int = param(30, "The most members.", minimum=3, maximum=1000, tune=(3, 40))
    seeding: float = param(
        0.06, "The budget's share for founding members.", minimum=0, maximum=1, tune=(0.01, 0.25)
    )
    patience: int = param(
        5000, "The improver's iterations with no new best.", minimum=1, tune=(300, 30_000), log=True
    )
    diversity: float = param(
        0.3, "The first least distance, as a share of the mean.", minimum=0, tune=(0.0, 0.8)
    )

    def improve(self, graph: Graph, moves: Moves, run: Run) -> None:
        patience = min(self.patience, _PATIENCE_PER_OPERATION * graph.operation_count)
        stretch = 1.0
        while run.next_iteration():
            self.improver.improve(0, int(patience * stretch))
            run.record()
            with run.turn() as shared:
                population = self._admit(graph, run, shared)
                stretch = shared.get("stretch", 1.0)
                parents = population.pick_two(graph) if population.is_closed else None
            graph.load(self._child(graph, parents))

    def _admit(self, graph: Graph, run: Run, shared: dict[str, Any]) -> Population:
        population: Population = shared.setdefault("population", Population())
        population.add(graph, in_time_order(graph))
        size, progress = len(population.members), run.progress()
        if population.is_closed:
            population.evict(self.diversity * population.spread * (1 - progress / _CONVERGED))
        elif size >= self.population or (size >= _LEAST_MEMBERS and progress >= self.seeding):
            population.close()
            # A budget that would have founded more members goes into longer searches.
            shared["stretch"] = min(max(1, self.seeding / max(progress, 1e-9)) ** 0.5, 4)
        return population

    def _child(self, graph: Graph, parents: tuple[Solution, Solution] | None) -> Solution:
        if parents and graph.random.uniform() > _IMMIGRANTS:
            child = parents[0].copy()
            relink(graph, child, parents[1], 0.3 + 0.2 * graph.random.uniform())
        else:
            child = graph.solution()
            RandomStart().build(graph, child)
        return child
