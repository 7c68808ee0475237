"""A memetic search with diversity that shrinks with the budget."""

from collections.abc import Iterator
from typing import Any, Literal

from flexshop import SHOP_FEATURES, Graph, Improver, Moves, Run, Search, nested, param

from .breeding import JobCrossing, Relinking
from .population import Population
from .treatment import Treatment

_LEAST_MEMBERS = 3
# The distance that members must keep falls to nothing at this share of the budget.
_CONVERGED = 0.9
# A small instance has no use for a long search from one solution.
_PATIENCE_PER_OPERATION = 30
# The share of children that are random instead, in case the members have all met in one trap.
_IMMIGRANTS = 0.02
# An annealed child is nearly done, and gets this share of the patience.
_AFTER_ANNEALING = 0.3


class Memetic(Search):
    """Evolve a small population, and improve each child with another search.

    All threads breed from one population. It is as large as the budget affords.
    """

    name = "memetic"
    features = SHOP_FEATURES
    any_objective = True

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
    crossover: Literal["auto", "relinking", "jobs"] = param(
        "auto", "How children are made. auto: relinking for the makespan, and else jobs."
    )
    sweeps: int = param(
        0, "Those of a child that is annealed first. 0: none is.", minimum=0, maximum=10**6
    )

    def improve(self, graph: Graph, moves: Moves, run: Run) -> None:
        for _ in self.generations(graph, run):
            pass

    def generations(self, graph: Graph, run: Run) -> Iterator[int]:
        """Yield the work of each search, while the graph holds where the next one begins."""
        by_jobs = (
            not graph.minimises_makespan if self.crossover == "auto" else self.crossover == "jobs"
        )
        breeding = JobCrossing(graph) if by_jobs else Relinking(graph)
        patience = self.patience * breeding.patience
        scale = min(1, _PATIENCE_PER_OPERATION * graph.operation_count / patience)
        treatment, effort = Treatment(graph, self.sweeps), scale
        while run.next_iteration():
            began = run.iteration - 1
            if treatment.apply(graph, run, effort):
                effort *= _AFTER_ANNEALING
            self.improver.improve(0, max(1, int(patience * effort)))
            if not run.next_iteration():
                return
            spent = run.iteration - began
            with run.turn() as shared:
                population = self._admit(graph, run, breeding, shared)
                effort = scale * shared.get("stretch", 1.0)
                make = breeding.immigrant if population.is_closed else breeding.founder
                if breeds := population.is_closed and graph.random.uniform() > _IMMIGRANTS:
                    breeding.take_parents(graph, population)
                    make = breeding.child
                treatment.review(graph, shared, population, spent, founding=not breeds)
            graph.load(make(graph))
            yield spent * graph.operation_count // 2

    def _admit(
        self, graph: Graph, run: Run, breeding: Relinking, shared: dict[str, Any]
    ) -> Population:
        most = round(self.population * breeding.population)
        if "population" not in shared:
            shared["population"] = Population(graph, most + 1)
        population: Population = shared["population"]
        population.add(graph, breeding.distances)
        size, progress = population.size, run.progress()
        if population.is_closed:
            share = self.diversity * breeding.diversity * (1 - progress / _CONVERGED)
            population.evict(share * population.spread)
        elif size >= most or (size >= _LEAST_MEMBERS and progress >= self.seeding):
            population.close()
            # A budget that would have founded more members goes into longer searches.
            shared["stretch"] = min(max(1, self.seeding / max(progress, 1e-9)) ** 0.5, 4)
        return population
