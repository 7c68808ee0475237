"""Crossovers, perturbations and acceptances, and the searches that are made of them."""

import math

import numpy as np
import pytest
from support import HARD, TINY, mixed_instances, objective_graph, optimum, prepared, random_graph

import flexshop
from flexshop import NEVER
from flexshop.graph.window import Window
from flexshop_plugins import Jobs, Pox, ReinsertJobs, ReinsertOperations, ReinsertStretch, Relinking
from flexshop_plugins.searches.memetic.distances import distance
from flexshop_plugins.starts.random import draw_solution

SHOPS = [shop for shop in mixed_instances(60, size=6) if shop.operation_count > 5]
EVERYTHING = "tardiness + makespan + setup_time + workload"


def crossed(crossover, shop=HARD):
    graph = random_graph(shop, 1)
    a, b, child = graph.solution(), random_graph(shop, 2).solution(), graph.solution()
    prepared(crossover, graph).cross(graph, a, b, child)
    graph.load(child)
    return graph, a, b, child


def test_a_relinked_child_lies_between_its_parents():
    graph, a, b, child = crossed(Relinking)

    def apart(x, y):
        return distance(graph, x.option, x.order, y.option, y.order)

    assert 0 == apart(a, a) < apart(a, child) < apart(a, b)
    assert 0 < apart(child, b) < apart(a, b)


def test_pox_keeps_some_jobs_in_place_and_the_rest_in_the_other_order():
    graph, a, b, child = crossed(Pox)
    job = graph.job[child.order]
    stay = [j for j in range(graph.job_count) if (child.order == a.order)[job == j].all()]
    assert 0 < len(stay) < graph.job_count
    others = b.order[~np.isin(graph.job[b.order], stay)]
    assert (child.order[~np.isin(job, stay)] == others).all()
    assert ((child.option == a.option) | (child.option == b.option)).all()


def test_each_job_takes_all_its_machines_from_one_parent():
    graph, a, b, child = crossed(Jobs)
    same = [np.minimum.reduceat(child.option == p.option, graph.job_start[:-1]) for p in (a, b)]
    assert (same[0] | same[1]).all()
    assert not same[0].all()
    assert not same[1].all()


def graphs():
    for shop in SHOPS:
        for graph in (random_graph(shop), objective_graph(shop, EVERYTHING)):
            yield graph
            yield Window(graph, 1, graph.operation_count - 2).graph


def test_a_draft_has_the_times_and_the_cost_of_the_graph():
    for graph in graphs():
        draft, solution = flexshop.Draft(graph), graph.solution()
        for _ in range(2):  # the second time, it remembers setups
            draw_solution(graph, solution)
            draft.clear()
            for v in solution.order.tolist():
                draft.add(solution.option[v])
            cost = draft.cost()
            graph.load(solution)
            assert (cost, draft.end.tolist()) == (graph.cost, graph.head.tolist())


def test_a_draft_refuses_what_is_no_schedule():
    graph = random_graph(HARD)
    draft = flexshop.Draft(graph)
    draft.clear()
    draft.add(0)
    for wrong, message in (
        (lambda: draft.add(0), "already"),
        (lambda: draft.add(graph.option_start[5]), "predecessors"),
        (draft.cost, "every operation"),
    ):
        with pytest.raises(ValueError, match=message):
            wrong()


@pytest.mark.parametrize("perturbation", [ReinsertOperations, ReinsertStretch, ReinsertJobs])
def test_a_reinsertion_proposes_its_true_cost(perturbation):
    changes = 0
    for graph in graphs():
        part, solution = prepared(perturbation, graph), graph.solution()
        for _ in range(8):
            before = graph.option.tobytes() + graph.machine_pred.tobytes()
            if (cost := part.propose(graph, solution)) < NEVER:
                graph.load(solution)
                assert graph.cost == cost
                assert graph.option.tobytes() + graph.machine_pred.tobytes() != before
                changes += 1
    assert changes > 4 * len(SHOPS)


@pytest.mark.parametrize("config", ["alns", "genetic", "iterated"])
def test_the_baselines_reach_the_brute_force_optimum(config):
    for shop in TINY[::2]:
        best = optimum(shop)
        result = flexshop.solve(shop, config, iterations=50_000, target=float(best), threads=1)
        assert result.makespan == best, shop


def verdicts(acceptance, pairs):
    """Return what an acceptance says at the start of a run, from a first cost of `first`."""
    seen = []

    class Probe(flexshop.Search):
        name = "probe"
        judge = flexshop.nested("", acceptance=acceptance)

        def improve(self, graph, moves, run):
            self.judge.reset(graph)
            first = graph.cost
            seen.extend(self.judge.accept(graph, run, first + a, first + b) for a, b in pairs)

    flexshop.solve(HARD, {"search": Probe}, iterations=10**9, threads=1)
    return seen


def test_what_each_acceptance_accepts():
    steps = [(0, -1), (0, 0), (0, 1)]
    assert verdicts("better", steps) == [True, True, False]
    assert verdicts({"name": "better", "ties": False}, steps) == [True, False, False]
    # It goes down to -9, may rise to the first cost while that is remembered, and then no more.
    walk = [(0, -9), (-9, 1), (-9, -5), (-5, -4), (-5, -4)]
    assert verdicts({"name": "late", "length": 3}, walk) == [True, False, True, False, False]
    # The first cost is some hundreds, so that a margin of a tenth lies between these.
    record = {"name": "record_to_record", "margin": 0.1}
    assert verdicts(record, [(0, 20), (0, 200), (300, 200)]) == [True, False, True]
    taken = verdicts({"name": "annealing", "hot": 0.5}, [(0, 7)] * 4000)
    assert np.mean(taken) == pytest.approx(math.exp(-2), abs=0.02)


class Nothing(flexshop.Perturbation):
    name = "nothing"
    calls = np.zeros(1)

    def perturb(self, graph):
        Nothing.calls += 1


def test_a_walk_learns_to_pass_over_what_gains_nothing():
    def calls(reaction):
        Nothing.calls[:] = 0
        search = {"name": "walk", "perturbation": ["random_moves", Nothing], "reaction": reaction}
        flexshop.solve(HARD, {"search": search}, iterations=6000)
        return Nothing.calls[0]

    assert calls(0.5) < 2000 < 2800 < calls(0) < 3200
