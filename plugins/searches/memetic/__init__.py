"""A memetic search with diversity that shrinks with the budget."""

from collections.abc import Iterator
from math import ceil
from typing import Any, Literal

from flexshop import (
    CONSTRAINT_FEATURES,
    Graph,
    Improver,
    Moves,
    Run,
    Situation,
    Start,
    Strategy,
    nested,
    param,
)

from ...starts.random import draw_solution
from ..annealing.short import USUAL_PATIENCE
from .distances import by_jobs, by_operations
from .population import Population

_LEAST_MEMBERS = 3
# The distance that members must keep falls to nothing at this share of the budget.
_CONVERGED = 0.9
# A small instance has no use for a long search from one solution.
_PATIENCE_PER_OPERATION = 30
# Crossing whole jobs finds more than the improver does, so it has many members and short searches.
_FOR_JOBS = {"population": 10 / 3, "patience": 1 / 50, "diversity": 2.0}
# An annealed child is nearly done, and gets this share of the patience.
_AFTER_ANNEALING = 0.3


class Memetic(Strategy):
    """Evolve a small population, and improve each child with another search.

    All threads breed from one population. It is as large as the budget affords.
    """

    name = "memetic"
    features = CONSTRAINT_FEATURES
    any_objective = True

    improver: Improver = nested("The search that improves each child.", search="tabu")
    crossover: Any = nested("Makes a child from two members.", crossover="auto")
    founder: Start = nested("Builds the first members.", start="varied")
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
    immigrants: float = param(
        0.02, "The share of children that are random, to get out of a trap.", minimum=0, maximum=1
    )
    genes: Literal["auto", "operations", "jobs"] = param(
        "auto",
        "What members differ by. jobs: their ends, with 10/3 of the population, twice the "
        "diversity and 1/50 of the patience. auto: as the crossover, or else the objective, asks.",
    )
    sweeps: int = param(
        0,
        "Above 0, the improver races against `short_annealing` of this length followed by itself.",
        minimum=0,
        maximum=10**6,
        shorthand=True,
    )

    @classmethod
    def arrange(cls, settings: dict[str, Any], situation: Situation) -> dict[str, Any]:
        if settings["genes"] == "auto":
            known = {"jobs": "jobs", "relinking": "operations"}.get(settings["crossover"]["name"])
            settings["genes"] = known or ("operations" if situation.minimises_makespan else "jobs")
        if sweeps := ceil(settings["sweeps"] * USUAL_PATIENCE / settings["patience"]):
            improver = settings["improver"]
            cooling = {"name": "short_annealing", "sweeps": min(sweeps, 10**9)}
            annealed = {
                "when": "possible",
                "sequence": [cooling, improver | {"share": _AFTER_ANNEALING}],
            }
            settings["improver"] = situation.resolve(
                {"race": {"per": "call", "steps": [improver, annealed]}}
            )
        return settings

    def prepare(self, graph: Graph) -> None:
        factor = _FOR_JOBS if self.genes == "jobs" else dict.fromkeys(_FOR_JOBS, 1.0)
        self._most = round(self.population * factor["population"])
        self._diversity = self.diversity * factor["diversity"]
        most = _PATIENCE_PER_OPERATION * graph.operation_count
        self._patience = min(self.patience * factor["patience"], most)

    def rounds(self, graph: Graph, moves: Moves, run: Run) -> Iterator[int]:
        """After each round, the graph holds where the next search begins."""
        first, second, child = (graph.solution() for _ in range(3))
        stretch = 1.0
        while run.next_iteration():
            began = run.iteration - 1
            self.improver.improve(0, max(1, int(self._patience * stretch)))
            if not run.next_iteration():
                return
            with run.turn() as shared:
                population = self._admit(graph, run, shared)
                stretch, is_closed = shared.get("stretch", 1.0), population.is_closed
                if breeds := is_closed and graph.random.uniform() > self.immigrants:
                    population.draw_two(graph, first, second)
                if self.improver.has_rounds:  # only the best few bring the population forward
                    self.improver.learn(shared, population.standing() ** 3, anew=not breeds)
            if breeds:
                self.crossover.cross(graph, first, second, child)
            else:
                child.resource[:] = -1
                (draw_solution if is_closed else self.founder.build)(graph, child)
                graph.load(child)
            yield (run.iteration - began) * graph.operation_count // 2

    def _admit(self, graph: Graph, run: Run, shared: dict[str, Any]) -> Population:
        if "population" not in shared:
            shared["population"] = Population(graph, self._most + 1)
        population: Population = shared["population"]
        population.add(graph, by_jobs if self.genes == "jobs" else by_operations)
        size, progress = population.size, run.progress()
        if population.is_closed:
            population.evict(self._diversity * (1 - progress / _CONVERGED) * population.spread)
        elif size >= self._most or (size >= _LEAST_MEMBERS and progress >= self.seeding):
            population.close()
            # A budget that would have founded more members goes into longer searches.
            shared["stretch"] = min(max(1, self.seeding / max(progress, 1e-9)) ** 0.5, 4)
        return population
