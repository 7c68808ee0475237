"""A memetic search with path relinking."""

import numpy as np

from flexshop import GAP_FEATURES, Graph, Improver, Moves, Run, Search, Solution, nested, param

from ..starts.random import RandomStart
from .relinking import distance, relink


class Memetic(Search):
    """Evolve a small population by path relinking, and improve each child with another search."""

    name = "memetic"
    features = GAP_FEATURES

    improver: Improver = nested("The search that improves each child.", search="tabu")
    population: int = 30
    seeding: float = 0.06
    patience: int = 5000
    diversity: float = 0.3
    until: float = 0.9
    xover: int = 0
    lo: float = 0.3
    hi: float = 0.5
    init: int = 0

    def improve(self, graph: Graph, moves: Moves, run: Run) -> None:
        random = graph.random
        child = None
        first = graph.solution()
        while run.next_iteration():
            with run.turn() as shared:
                pool = shared.setdefault("pool", [])
                if child is not None:
                    if len(pool) < 3 or ("span" not in shared and len(pool) < self.population and run.progress() < self.seeding):
                        pool.append(child)
                    else:
                        if "span" not in shared:
                            shared["span"] = np.mean([distance(graph, child, o) for o in pool])
                            shared["d"] = np.array([[distance(graph, a, b) for a in pool + [child]] for b in pool + [child]])
                        self._admit(graph, shared, child, self.diversity * shared["span"] * max(0, 1 - run.progress() / self.until))
                parents = None
                if "span" in shared:
                    a = random.below(len(pool))
                    b = (a + 1 + random.below(len(pool) - 1)) % len(pool)
                    parents = pool[a], pool[b]
            if parents:
                new = parents[0].copy()
                share = self.lo + (self.hi - self.lo) * random.uniform()
                if self.xover == 0:
                    relink(graph, new, parents[1], share)
                else:
                    rng = np.random.default_rng(random.below(2**30))
                    n = graph.operation_count
                    ra, rb = np.argsort(new.order), np.argsort(parents[1].order)
                    if self.xover == 1:
                        w = (rng.random(graph.job_count) < share)[graph.job[:-1]]
                        take = w
                    elif self.xover == 2:
                        w = share
                        take = rng.random(n) < share
                    else:
                        cut = rng.uniform(0.2, 0.8) * n
                        take = ra > cut
                        w = take
                        rb = rb + n
                    new.order[:] = np.argsort(np.where(w, rb, ra) if self.xover != 2 else ra * (1 - w) + rb * w, kind="stable")
                    new.option[take] = parents[1].option[take]
                graph.load(new)
            elif child is not None:
                new = first.copy()
                RandomStart().build(graph, new)
                if self.init:
                    new.option[:] = first.option
                graph.load(new)
            self.improver.improve(0, self.patience)
            child = graph.solution()
            child.order[:] = np.lexsort((graph.rank[:-1], 2 * graph.head[:-1] - graph.duration[:-1]))

    def _admit(self, graph, shared, child, radius) -> None:
        pool, d = shared["pool"], shared["d"]
        n = len(pool)
        d[n, :n] = d[:n, n] = [distance(graph, child, o) for o in pool]
        span = np.array([o.makespan for o in pool] + [child.makespan - 0.5])
        masked = d + np.eye(n + 1) * 1e9
        i, j = divmod(int(masked.argmin()), n + 1)
        if masked[i, j] <= max(radius, 2):
            out = i if span[i] > span[j] else j
        else:
            out = int(span.argmax())
        if out < n:
            pool[out] = child
            d[out, :n] = d[:n, out] = d[n, :n]
            d[out, out] = 0
