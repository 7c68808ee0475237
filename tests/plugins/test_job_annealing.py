import random
from collections import Counter

import numpy as np
import pytest
from support import (
    TINY,
    end_times,
    mixed_instances,
    objective_graph,
    reference,
    sequences_of,
    staffed_shops,
    tiny_staffed_shops,
)

import flexshop
from flexshop import Downtime, Job, Operation
from flexshop_plugins.searches.job_annealing import JobAnnealing, parts_for
from flexshop_plugins.searches.job_annealing.hours import Hours
from flexshop_plugins.searches.job_annealing.mover import Mover
from flexshop_plugins.searches.job_annealing.rank_set import RankSet

SHOPS = [shop for shop in mixed_instances(150, size=6) if shop.operation_count > 3]
FAR = 20_000


def test_a_rank_set_gives_its_members_in_order():
    rng, ranks, members = random.Random(0), RankSet(200), set()
    for _ in range(2000):
        if members and rng.random() < 0.5:
            members.remove(first := ranks.first())
            ranks.remove(first)
        elif rng.random() < 0.02:
            members.clear()
            ranks.clear()
        else:
            members.add(rank := rng.randrange(200))
            ranks.add(rank)
        assert ranks.first() == min(members, default=200)


def test_hours_agree_with_the_calendar_and_ramp_its_breaks():
    for shop in [shop for shop in SHOPS if "calendars" in shop.features][:8]:
        graph = objective_graph(shop, "tardiness")
        hours = Hours(graph, FAR)
        for machine, calendar in enumerate(hours.calendar):
            for time in range(0, 400, 7):
                assert hours.open_time(calendar, time) == graph.working_time(machine, time)
            closed = [graph.wall_time(machine, worked) - worked for worked in range(1, 60)]
            for worked in range(10, 60, 3):
                assert hours.wall_time(calendar, worked) == graph.wall_time(machine, worked)
                rebate = closed[worked - 1] - np.mean(closed[worked - 8 : worked])
                assert hours.rebate(calendar, worked, 8) == int(rebate)


def trials(graph, rng, counts):
    """Yield the table and its cost after each of some trials, with the graph at its solution."""
    timetable, appraiser, placer = parts_for(graph)
    table, solution = timetable(graph, Hours(graph, FAR)), graph.solution()
    appraiser = appraiser(graph, table)
    placer = placer(graph, table, appraiser, 2.0, 1.0)
    mover = Mover(table, placer, 8.0, 3.0)
    table.take(graph)
    assert table.end[: graph.none].tolist() == graph.head[:-1].tolist()
    appraiser.weigh(graph)
    for step in range(60):
        if step % 20 == 0:
            table.sort(graph)
            appraiser.refresh(graph, step // 2)
            placer.index(graph)
        move = rng.choice([mover.swap, mover.reinsert, mover.reinsert_two])
        before = table.end.copy()
        if fits := move(graph):
            appraiser.estimate(graph, 1.0)
        if fits and appraiser.confirm(graph, rng.choice([-1.0, 5.0, 1e9])):
            table.commit()
            counts["kept"] += (table.end != before).any()
        else:
            table.undo(graph)
            assert (table.end == before).all()
            counts["dropped"] += 1
        table.save(solution)
        graph.load(solution)
        yield table.end[: graph.none], appraiser.true_cost(graph)


@pytest.mark.parametrize("objective", ["tardiness", "setup_time + workload + makespan"])
def test_every_trial_leaves_the_times_and_the_cost_that_a_recomputation_gives(objective):
    counts = Counter()
    for seed, shop in enumerate(SHOPS[:: 1 if objective == "tardiness" else 3]):
        graph = objective_graph(shop, objective, seed)
        for ends, cost in trials(graph, random.Random(seed), counts):
            assert (ends.tolist(), cost) == (graph.head[:-1].tolist(), graph.cost), shop
        expected = end_times(shop, sequences_of(graph))
        assert ends.tolist() == [expected[v] for v in range(graph.none)]
    assert min(counts["kept"], counts["dropped"]) > 300


def test_with_people_the_graph_agrees_or_finds_a_pools_unit_sooner():
    counts = Counter()
    for seed, shop in enumerate(staffed_shops(120, size=6)):
        graph = objective_graph(shop, "flow_time + workload", seed)
        for ends, cost in trials(graph, random.Random(seed), counts):
            if "pools" in shop.features:
                assert (graph.head[:-1] <= ends).all() and graph.cost <= cost, shop
            else:
                assert (ends.tolist(), cost) == (graph.head[:-1].tolist(), graph.cost), shop
    assert min(counts["kept"], counts["dropped"]) > 300


def test_hours_know_until_when_they_are_right():
    jobs = [Job(k, [Operation({"A": 3, "B": 6}, name=1)], due=3) for k in range(4)]
    stop = Downtime(7, 500, machines=["A"])
    graph = objective_graph(flexshop.Instance(jobs, downtime=[stop]), "tardiness")
    assert Hours(graph, 5).limit == 7
    assert Hours(graph, 20).limit > FAR


def test_it_reaches_the_brute_force_optimum():
    for shop in [*TINY[::2], *tiny_staffed_shops()[::2]]:
        best = min(values["tardiness"] for values in reference(shop).all_values())
        config = {"search": {"job_annealing": {"hottest": 100}}}
        result = flexshop.solve(shop, config, objective="tardiness", iterations=3000, threads=1)
        assert result.objectives["tardiness"] == best, shop


def test_as_an_improver_it_makes_so_many_tries_for_each_operation():
    shop, spent = max(SHOPS, key=lambda shop: shop.operation_count), []

    class Probe(flexshop.Search):
        name, features, any_objective = "probe", flexshop.SHOP_FEATURES, True
        improver: flexshop.Improver = flexshop.nested("", search="job_annealing")

        def improve(self, graph, moves, run):
            self.improver.improve(0, 7)
            run.next_iteration()
            spent.append(run.iteration - 1)

    flexshop.solve(shop, {"search": Probe}, objective="flow_time", iterations=10**5, threads=1)
    assert spent == [7 * shop.operation_count]


@pytest.mark.parametrize(("longest", "coolings"), [(0, 10), (2, 3), (1000, 1)])
def test_a_budget_that_outlasts_a_cooling_goes_into_more(monkeypatch, longest, coolings):
    shop, begin, begun = flexshop.generate(jobs=6, machines=3), JobAnnealing._begin, []
    monkeypatch.setattr(JobAnnealing, "_begin", lambda *given: begun.append(begin(*given)))
    config = {"search": {"job_annealing": {"ample": 20, "longest": longest}}}
    # Of 200 tries for each operation, a cooling takes 20, or 2 × 6², or all.
    budget = 200 * shop.operation_count
    result = flexshop.solve(shop, config, objective="flow_time", iterations=budget, threads=1)
    assert (len(begun), result.iterations) == (coolings, budget)


def test_a_replan_with_people_is_never_made_worse():
    config, gains = {"search": "job_annealing", "start": "random"}, 0
    for shop in staffed_shops(40, size=6):
        settings = {"objective": "flow_time", "threads": 1}
        plan = flexshop.solve(shop, config, iterations=0, **settings)
        now = plan.makespan // 4
        again = flexshop.solve(shop, config, start_from=plan, now=now, iterations=500, **settings)
        assert again.objectives["flow_time"] <= plan.objectives["flow_time"]
        gains += again.objectives["flow_time"] < plan.objectives["flow_time"]
    assert gains > 10
