"""The smallest example of each correction in docs/method.md. Every duration is 1."""

from support import generated, graph_with, listed, makespan_of, moved, prepared

from flexshop import Instance
from flexshop_plugins import DeltaBound, TMove

EITHER = {0: 1, 1: 1}
WIDE = {"operations": "critical", "positions": "all"}


def test_theorems_7_and_8_delta_is_negative_on_an_improving_move():
    graph = graph_with(Instance([[EITHER], [EITHER]]), [[0, 1], []])
    moves = generated(TMove, graph)
    prepared(DeltaBound, graph).evaluate(graph, moves)
    assert listed(graph, moves) == [(0, 1, None), (1, 1, None)]
    assert (moves.value[:2] - graph.makespan).tolist() == [-1, -1]


def test_equation_6_rho_stops_before_the_first_descendant():
    instance, sequences = Instance([[EITHER, {1: 1}], [{1: 1}]]), [[0], [1, 2]]
    assert makespan_of(instance, moved(sequences, 0, 1, 1)) is None  # the printed ρ
    graph = graph_with(instance, sequences)
    assert listed(graph, generated(TMove, graph, **WIDE)) == [(0, 1, None)]


def test_theorems_2_and_3_a_position_before_eta_can_be_feasible():
    instance, sequences = Instance([[{1: 1}, {0: 1}], [EITHER]], machines=[0, 1]), [[1, 2], [0]]
    graph = graph_with(instance, sequences)
    assert listed(graph, generated(TMove, graph, **WIDE)) == [(2, 1, 0)]
    assert makespan_of(instance, moved(sequences, 2, 1, None)) == 3


def test_equation_7_leaves_out_an_improving_move_of_an_inner_operation():
    instance, sequences = Instance([[{0: 1}], [{0: 1}], [EITHER]]), [[1, 2, 0], []]
    graph = graph_with(instance, sequences)
    assert listed(graph, generated(TMove, graph)) == []
    assert listed(graph, generated(TMove, graph, **WIDE)) == [(2, 1, None)]
    assert makespan_of(instance, moved(sequences, 2, 1, None)) == 2
