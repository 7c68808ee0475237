import numpy as np
import pytest
from support import HARD, TINY, mixed_instances, optimum, random_graph

import flexshop
from flexshop_plugins.searches.annealing.annealer import FEATURES, Annealer, Cooling
from flexshop_plugins.searches.board import Board

SQUARE = flexshop.generate(jobs=46, machines=46, operations=46, flexibility=1)
SHOPS = [
    shop for shop in mixed_instances(90, size=6, features=FEATURES) if shop.operation_count > 3
]


def cooled(shop, cooling, part, seed=0):
    """Return the graph before a cooling of some share of its ranks, and the annealer after it."""
    seen = []

    class Probe(flexshop.Search):
        name, features = "probe", FEATURES

        def improve(self, graph, moves, run):
            graph.load(random_graph(shop, seed).solution())
            annealer = Annealer(graph)
            first, end = (int(share * graph.operation_count) for share in part)
            annealer.cool(graph, run, first, end, 20, cooling)
            seen.append((random_graph(shop, seed), annealer, slice(first, end)))

    flexshop.solve(shop, {"search": Probe}, iterations=10**6, threads=1)
    return seen[0]


def test_a_cold_sweep_on_sharp_lengths_never_lengthens_the_makespan():
    gained = 0
    for shop in SHOPS:
        graph, annealer, _ = cooled(shop, Cooling(1e-9, 1e-9, 1.0, 0.0), (0, 1))
        before, claimed = graph.makespan, annealer.best.cost
        graph.load(annealer.last)
        assert graph.makespan == claimed <= before, shop
        gained += claimed < before
    assert gained > len(SHOPS) // 2


def test_a_hot_sweep_of_a_part_stays_feasible_and_leaves_the_rest_alone():
    changed = 0
    for shop in SHOPS:
        graph, annealer, ranks = cooled(shop, Cooling(3.0, 1.0, 2.0, 0.1), (0.3, 0.8))
        before, after = graph.solution(), annealer.last
        outside = np.delete(before.order, ranks)
        assert (np.delete(after.order, ranks) == outside).all()
        assert (after.option[outside] == before.option[outside]).all()
        graph.load(after)  # it refuses a broken precedence, or an operation listed twice
        changed += (after.order != before.order).any()
    assert changed > len(SHOPS) // 2


def test_it_reaches_the_brute_force_optimum():
    shops = [shop for shop in TINY if shop.features <= FEATURES]
    assert len(shops) > 30
    config = {"search": {"name": "soft_annealing", "hot": 3.0}, "start": "random"}
    for shop in shops:
        best = optimum(shop)
        result = flexshop.solve(shop, config, iterations=1500, target=float(best), threads=1)
        assert result.makespan == best, shop


@pytest.mark.parametrize("parts", [1, 2, 7])
def test_the_threads_parts_never_overlap(parts):
    graph = random_graph(HARD)
    board = Board(graph.solution(), graph.cost)
    for _ in range(300):
        part = graph.random.below(parts)
        board.taken.pop(part, None)
        assert board.take_part(graph, part, parts)
        ranks = [rank for taken in board.taken.values() for rank in taken]
        assert len(ranks) == len(set(ranks))


def test_the_default_anneals_a_large_square_shop_repeatably():
    first, again = (flexshop.solve(SQUARE, iterations=60_000, threads=2) for _ in range(2))
    assert first.schedule == again.schedule
    without = flexshop.solve(SQUARE, overrides={"search.sweeps": 0}, iterations=60_000, threads=2)
    assert first.schedule != without.schedule


def test_a_limit_on_iterations_with_no_gain_ends_a_cooling():
    result = flexshop.solve(SQUARE, {"search": "soft_annealing"}, no_improvement=3000, threads=2)
    assert result.stopped_by == "no_improvement"
    assert result.makespan < result.history[0][1]
