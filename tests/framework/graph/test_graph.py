import random
from itertools import pairwise

import numpy as np
import pytest
from support import end_times, every_move, mixed_instances, moved, random_graph, sequences_of

from flexshop import Instance
from flexshop.graph.problem.sparse import SparseMatrix
from flexshop.graph.window import Window


def state(graph):
    fields = "head", "tail", "machine_pred", "machine_succ", "workload", "sequence"
    return graph.makespan, [getattr(graph, field).tolist() for field in fields]


def test_a_move_equals_a_full_update_and_a_cycle_changes_nothing():
    rng, cycles = random.Random(0), 0
    for instance in mixed_instances(150, size=5):
        graph, fresh = random_graph(instance), random_graph(instance)
        for _ in range(15):
            option, v, machine, pred = rng.choice(list(every_move(graph)))
            wanted = moved(sequences_of(graph), v, machine, pred)
            if end_times(instance, wanted) is None:
                cycles += 1
                wanted = sequences_of(graph)
                with pytest.raises(ValueError, match="cycle"):
                    graph.move(option, graph.none if pred is None else pred)
            else:
                graph.move(option, graph.none if pred is None else pred)
            assert dict(enumerate(graph.head[:-1])) == end_times(instance, wanted)
            fresh.load(graph.solution())
            assert state(graph) == state(fresh)
    assert cycles > 100


def test_the_critical_path_is_a_longest_path_cut_into_blocks():
    for instance in mixed_instances(200):
        graph = random_graph(instance)
        path = graph.path[: graph.path_length].tolist()
        assert graph.head[path[-1]] == graph.makespan == graph.head.max()
        if "calendars" not in instance.features:
            assert ((graph.head + graph.tail - graph.duration)[path] == graph.makespan).all()
        assert all(b in (*graph.successors(a), graph.machine_succ[a]) for a, b in pairwise(path))
        cuts = [i for i, (a, b) in enumerate(pairwise(path), 1) if graph.machine_succ[a] != b]
        assert graph.block_start[: graph.block_count + 1].tolist() == [0, *cuts, len(path)]


def test_can_insert_never_allows_a_cycle():
    for instance in mixed_instances(150):
        graph = random_graph(instance)
        for option, v, machine, pred in every_move(graph):
            after = graph.none if pred is None else pred
            if graph.can_insert(v, after, graph.successor(option, after)):
                assert end_times(instance, moved(sequences_of(graph), v, machine, pred))


@pytest.mark.parametrize(("option", "pred"), [(-1, 2), (2, 2), (0, -1), (0, 3), (0, 0), (0, 1)])
def test_a_move_out_of_range_is_refused(option, pred):
    with pytest.raises(IndexError):
        random_graph(Instance([[{1: 1}, {2: 1}]])).move(option, pred)


@pytest.mark.parametrize(
    ("order", "options"), [([1, 0], [0, 1]), ([0, 0], [0, 1]), ([0, 7], [0, 1]), ([0, 1], [1, 1])]
)
def test_a_malformed_solution_is_refused(order, options):
    graph = random_graph(Instance([[{1: 1}, {2: 1}]]))
    solution = graph.solution()
    solution.order[:], solution.option[:] = order, options
    with pytest.raises(ValueError, match="each operation once"):
        graph.load(solution)


def test_a_window_sees_the_heads_and_tails_of_the_whole():
    rng = random.Random(0)
    for instance in mixed_instances(150, size=5):
        graph = random_graph(instance)
        first, end = sorted(rng.sample(range(graph.operation_count + 1), 2))
        inside, window = np.sort(graph.order[first:end]), Window(graph, first, end)
        part = window.graph
        for _ in range(5):
            option, v, _, pred = rng.choice(list(every_move(part)))
            pred = part.none if pred is None else pred
            if part.can_insert(v, pred, part.successor(option, pred)):
                part.move(option, pred)
        makespan = graph.makespan
        window.write_back()
        if "calendars" in instance.features or "assembly" in instance.features:
            assert graph.makespan <= makespan
            if part.makespan > makespan:
                continue
        assert part.head[:-1].tolist() == graph.head[inside].tolist()
        if "calendars" in instance.features:
            continue
        assert part.tail[:-1].tolist() == graph.tail[inside].tolist()
        assert part.makespan == (graph.head + graph.tail - graph.duration)[inside].max()


@pytest.mark.parametrize("density", [0, 0.05, 0.3, 1])
def test_a_sparse_matrix_equals_a_dense_one(density):
    rng = np.random.default_rng(0)
    dense = rng.integers(1, 9, (20, 40)) * (rng.random((20, 40)) < density)
    rows, columns = rng.permutation(np.argwhere(dense)).T
    matrix = SparseMatrix(20, rows, columns, dense[rows, columns])
    assert [[matrix.get(r, c) for c in range(40)] for r in range(20)] == dense.tolist()
