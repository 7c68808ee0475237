import random

import numpy as np
from support import (
    empty_moves,
    every_move,
    generated,
    makespan_of,
    mixed_instances,
    moved,
    prepared,
    random_graph,
    sequences_of,
)

import flexshop
from flexshop import SHOP_FEATURES
from flexshop_plugins import N7, DeltaBound, Estimate, Exact, Screened, TMove


def batches(count, features=DeltaBound.features):
    """Yield a graph with all of its feasible moves, and their makespans from scratch."""
    for instance in mixed_instances(count, features=features & SHOP_FEATURES):
        graph = random_graph(instance)
        moves, truth = empty_moves(graph), []
        for option, v, machine, pred in every_move(graph):
            makespan = makespan_of(instance, moved(sequences_of(graph), v, machine, pred))
            if makespan is not None:
                moves.add(option, graph.none if pred is None else pred)
                truth.append(makespan)
        yield graph, moves, np.array(truth)


def values(evaluator, graph, moves):
    prepared(evaluator, graph).evaluate(graph, moves)
    return moves.value[: moves.count].copy()


def test_exact_is_exact_and_delta_never_exceeds_it():
    for graph, moves, truth in batches(1200):
        assert values(Exact, graph, moves).tolist() == truth.tolist()
        assert (values(DeltaBound, graph, moves) <= truth).all()


def test_delta_is_mostly_tight_on_t_moves():
    graphs = [
        random_graph(flexshop.generate(jobs=15, machines=10, seed=seed)) for seed in range(20)
    ]
    tight = [
        values(DeltaBound, graph, moves) == values(Exact, graph, moves)
        for graph in graphs
        for moves in [generated(TMove, graph)]
    ]
    assert np.concatenate(tight).mean() > 0.6


def test_screened_finds_the_best_admissible_value():
    rng = random.Random(0)
    for graph, moves, truth in batches(300):
        screened = prepared(Screened, graph)
        screened.evaluate(graph, moves)
        assert moves.value[: moves.count].min() == truth.min()
        admissible = rng.sample(range(moves.count), rng.randint(1, moves.count))
        while screened.refine(graph, moves, k := min(admissible, key=moves.value.__getitem__)):
            pass
        assert moves.value[k] == truth[k] == truth[admissible].min()


def test_estimate_of_a_reordering_recomputes_the_stretch():
    for instance in mixed_instances(300, size=6, features=DeltaBound.features & SHOP_FEATURES):
        graph = random_graph(instance)
        moves, option = generated(N7, graph), graph.option
        for k, value in enumerate(values(Estimate, graph, moves)):
            v, machine = moves.operation[k], graph.machine[moves.operation[k]]
            pred = None if moves.pred[k] == graph.none else moves.pred[k]
            old = [graph.none, *sequences_of(graph)[machine], graph.none]
            new = [graph.none, *moved(sequences_of(graph), v, machine, pred)[machine], graph.none]
            first, *_, last = (i for i in range(len(old)) if old[i] != new[i])
            end, longest = graph.head[new[first - 1]], 0
            for before, x in zip(new[first - 1 : last], new[first : last + 1], strict=True):
                end += graph.machine_gap(option[before], option[x])
                end = max(end, graph.job_head(option[x])) + graph.duration[x]
                longest = max(longest, end + graph.job_tail(option[x]))
            assert value == max(longest, end + graph.machine_tail(option[new[last]], new[last + 1]))
