"""Aims a local search at one gap of the front after another."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from flexshop import CONSTRAINT_FEATURES, Graph, Improver, Moves, Run, Strategy, nested, param

# Costs are whole numbers, so the cheapest step in any objective must still count for something.
_RESOLUTION = 200
# Aims between two exchanges of points with the other threads.
_ROUND = 20


class Pareto(Strategy):
    """From a point of the front, search for a schedule in a gap beside it.

    Every point that is missing lies below one of the front's local upper bounds (Klamroth, Lacour
    and Vanderpooten 2015). A search pays for what exceeds such a bound, and a little for the rest.
    """

    name = "pareto"
    _gives_way = True
    features = CONSTRAINT_FEATURES
    any_objective = True

    improver: Improver = nested("The search for each aim.", search="tabu")
    crossover: Any = nested("Mixes two points into a start.", crossover="jobs")
    perturbation: Any = nested("Shakes a start: one, or a list.", perturbation="random_moves")
    patience: int = param(
        300, "The improver's iterations with no new best.", minimum=1, tune=(20, 5000), log=True
    )
    mixing: float = param(
        0.3, "The share of starts that mix two points.", minimum=0, maximum=1, tune=(0.0, 1.0)
    )
    shaking: float = param(
        0.3, "The share of starts that are shaken.", minimum=0, maximum=1, tune=(0.0, 1.0)
    )
    price: float = param(
        0.2,
        "What a value costs within the gap, as a share of what it costs beyond.",
        minimum=0.001,
        maximum=10,
        tune=(0.02, 2.0),
        log=True,
    )

    def rounds(self, graph: Graph, moves: Moves, run: Run) -> Iterator[int]:
        if not run.front.is_kept:  # with one objective, the front is one point
            yield from run.rounds(self.improver)
            return
        rng, front = np.random.default_rng(graph.random.below(2**31)), run.front
        child, aims = graph.solution(), 0
        while run.next_iteration():
            began, values = run.iteration, front.values[: front.count].astype(float)
            spans = np.maximum(np.ptp(values, axis=0), 0.02 * values.max(axis=0)) + 1
            weights = _RESOLUTION * spans.max() / spans
            # The ends come first, and again now and then, since they set the scale.
            if aims < front.size or rng.random() < 0.1:
                objective = (aims + run.thread) % front.size
                point, limits = int(values[:, objective].argmin()), np.full(front.size, np.inf)
                limits[objective] = 0
            else:
                point = int(rng.integers(front.count))
                limits = _upper_bound(values, point, rng.permutation(front.size)) - 1
            start, other = front.solution(point), front.solution(int(rng.integers(front.count)))
            if rng.random() < self.mixing:
                self.crossover.cross(graph, start, other, child)
            else:
                graph.load(start)
            run.aim(weights * self.price * rng.random(front.size), limits, weights)
            if rng.random() < self.shaking:
                self.perturbation.perturb(graph)
            self.improver.improve(20 * self.patience, self.patience)
            if (aims := aims + 1) % _ROUND == 0:
                _exchange(graph, run)
            yield max(1, run.iteration - began) * graph.operation_count


def _upper_bound(
    values: NDArray[np.float64], point: int, order: NDArray[np.int64]
) -> NDArray[np.float64]:
    """Raise a point in one objective after another, as far as no point lies wholly below it."""
    bound: NDArray[np.float64] = values[point].copy()
    bound[order[1:]] += 1
    for objective in order[1:]:
        bound[objective] = np.inf
        bound[objective] = values[(values < bound).all(axis=1), objective].min(initial=np.inf)
    return bound


def _exchange(graph: Graph, run: Run) -> None:
    """Take in the others' points, and leave this thread's front for them."""
    front = run.front
    with run.turn() as shared:
        known = shared.get("points", {})
        own = set(map(tuple, front.values[: front.count].tolist()))
        for solution in (found for key, found in known.items() if key not in own):
            graph.load(solution)
            run.record()
        keys = map(tuple, front.values[: front.count].tolist())
        shared["points"] = {key: known.get(key) or front.solution(i) for i, key in enumerate(keys)}
