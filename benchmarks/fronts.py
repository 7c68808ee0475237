"""Fronts: the share of the exact points that is found, and the hypervolume beside pymoo's."""

import csv
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from common import data_parser, print_table

import flexshop

OBJECTIVES = ["makespan", "workload", "max_workload"]


def exact(data: Path, seconds: float) -> Iterator[list[object]]:
    known: dict[str, set[tuple[float, ...]]] = {}
    with (data / "fronts.csv").open() as file:
        for row in csv.DictReader(file):
            known.setdefault(row["instance"], set()).add(tuple(float(row[k]) for k in OBJECTIVES))
    totals = np.zeros(3, int)
    for name, points in known.items():
        fronts = (
            flexshop.front(data / name, OBJECTIVES, config, time_limit=seconds, threads=2)
            for config in ("front", "nsga2")
        )
        counts = [len(points), *(len(points & set(map(tuple, f.values.tolist()))) for f in fronts)]
        totals += counts
        yield [Path(name).stem, *counts]
    yield ["**all**", *totals.tolist()]


def by_pymoo(shop: flexshop.Instance, seconds: float) -> np.ndarray:
    """NSGA-II with a vector of machines and one of jobs: POX, uniform crossover, and mutation."""
    from pymoo.algorithms.moo.nsga2 import NSGA2
    from pymoo.core.crossover import Crossover
    from pymoo.core.mutation import Mutation
    from pymoo.core.problem import ElementwiseProblem
    from pymoo.optimize import minimize

    rng, number = np.random.default_rng(0), {m.name: k for k, m in enumerate(shop.machines)}
    options = [[(number[m], t) for m, t in s.durations.items()] for _, s in shop.operations()]
    lengths, counts = [len(job.operations) for job in shop.jobs], np.array([*map(len, options)])
    n, firsts = len(options), np.cumsum([0, *lengths]).tolist()

    class Shop(ElementwiseProblem):
        def _evaluate(self, x, out, *_, **__):
            genes, upcoming, ready = x.tolist(), firsts[:], [0] * len(lengths)
            free, load = [0] * len(number), [0] * len(number)
            for job in genes[n:]:
                machine, time = options[upcoming[job]][genes[upcoming[job]]]
                upcoming[job] += 1
                ready[job] = free[machine] = max(ready[job], free[machine]) + time
                load[machine] += time
            out["F"] = [max(ready), sum(load), max(load)]

    class Cross(Crossover):
        def _do(self, problem, parents, **_):
            children = parents.copy()
            for k in range(parents.shape[1]):
                swapped, kept = rng.random(n) < 0.5, rng.random(len(lengths)) < 0.5
                for own, other in ((0, 1), (1, 0)):
                    child, donor = children[own, k], parents[other, k]
                    child[:n][swapped] = donor[:n][swapped]
                    child[n:][~kept[child[n:]]] = donor[n:][~kept[donor[n:]]]
            return children

    class Mutate(Mutation):
        def _do(self, problem, genes, **_):
            for x in genes:
                v, a, b = rng.integers(n, size=3)
                x[v], x[n + a], x[n + b] = rng.integers(counts[v]), x[n + b], x[n + a]
            return genes

    jobs = np.repeat(np.arange(len(lengths)), lengths)
    first = np.array([np.r_[rng.integers(counts), rng.permutation(jobs)] for _ in range(100)])
    search = NSGA2(100, first, crossover=Cross(2, 2), mutation=Mutate(), eliminate_duplicates=False)
    return minimize(Shop(n_var=2 * n, n_obj=3, vtype=int), search, ("time", seconds), seed=0).F


def against_pymoo(data: Path, seconds: float) -> Iterator[list[object]]:
    """The box reaches from the least values that any found to a tenth of it past the greatest."""
    import moocore

    for file in sorted((data / "brandimarte").glob("mk*.fjs"))[:10]:
        shop = flexshop.read(file)
        fronts = [
            flexshop.front(shop, OBJECTIVES, config, time_limit=1, threads=2).values
            for config in ("front", "nsga2")
        ]
        fronts.append(by_pymoo(shop, 3 * seconds))
        least, span = np.vstack(fronts).min(axis=0), np.ptp(np.vstack(fronts), axis=0) + 1e-9
        volumes = (moocore.hypervolume((f - least) / span, ref=[1.1] * 3) / 1.1**3 for f in fronts)
        yield [file.stem, *(f"{volume:.3f}" for volume in volumes)]


if __name__ == "__main__":
    parser = data_parser(__doc__)
    parser.add_argument("suite", choices=["exact", "pymoo"])
    parser.add_argument("--seconds", type=float, default=10)
    given = parser.parse_args()
    if given.suite == "exact":
        print_table(
            ["instance", "exact points", "`front`", "`nsga2`"], exact(given.data, given.seconds)
        )
    else:
        header = ["instance", "`front`, 1 s", "`nsga2`, 1 s", f"pymoo, {3 * given.seconds:g} s"]
        print_table(header, against_pymoo(given.data, given.seconds))
