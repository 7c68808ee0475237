"""The graph with people and tools, against the checker and against loading from scratch."""

import random

import numpy as np
import pytest
from support import objective_graph, random_graph, reference, staffed_shops

import flexshop
from flexshop import NEVER, Crew, Draft, Instance, Job, Lifting, Operation, Resource
from flexshop.engine.plan import Plan
from flexshop.graph.window import Window

SHOPS = staffed_shops(120)


def random_move(graph, rng):
    option = rng.randrange(graph.option_count)
    needs = graph.resources.needs(option)
    need = rng.choice(needs) if needs and rng.random() < 0.8 else -1
    candidate = rng.choice(graph.resources.candidates(need)) if need >= 0 else -1
    return option, rng.randint(*graph.places(graph.option_operation[option])), need, candidate


def state(graph):
    fields = graph.option, graph.order, graph.resource, graph.head, graph.duration, graph.workload
    return [field.tolist() for field in fields]


def test_the_shops_mix_every_form_of_need():
    steps = [step for shop in SHOPS for _, step in shop.operations()]
    assert set().union(*(shop.features for shop in SHOPS)) == flexshop.RESOURCE_FEATURES
    assert any(need.length for step in steps for need in step.needs)
    assert any(need.machine for step in steps for need in step.needs)
    assert {len(crew) for step in steps for m in step.modes.values() for crew in m} == {0, 1, 2}
    assert any(machine.needs for shop in SHOPS for machine in shop.machines)
    assert any(shift.resources for shop in SHOPS for shift in shop.shifts)


def test_every_move_gives_what_it_promised_and_a_feasible_schedule():
    rng = random.Random(0)
    for shop in SHOPS:
        graph, fresh, plan = (
            objective_graph(shop, "flow_time + workload"),
            random_graph(shop),
            Plan(shop),
        )
        for _ in range(6):
            move, before, checkpoint = random_move(graph, rng), state(graph), graph.checkpoint()
            promised = graph.cost_at(*move)
            assert state(graph) == before
            graph.move_to(*move)
            verdict = flexshop.check(shop, plan.schedule(graph))
            assert verdict.violations == ()
            assert graph.cost == promised == verdict.value("flow_time + workload")
            fresh.load(graph.solution())
            assert state(fresh) == state(graph)
            if rng.random() < 0.3:
                graph.rollback(checkpoint)
                assert state(graph) == before


def test_without_pools_each_operation_starts_as_early_as_its_order_allows():
    for shop in (shop for shop in SHOPS if "pools" not in shop.features):
        graph, known, placed, last = random_graph(shop), reference(shop), {}, {}
        for v in graph.order.tolist():
            machine = graph.machine_names[graph.machine[v]]
            crew = [
                graph.resources.names[r] for r in graph.resource[v] if r != graph.resources.none
            ]
            ways = (w for w in known.ways(v) if w[0] == machine and [n for n, _ in w[2]] == crew)
            way = next(ways, None) or (machine, 0, ())
            placed[v] = known.place_with(v, way, last.get(machine), placed)
            last[machine] = v
            assert placed[v][1:3] == (graph.start(v), graph.head[v])


def test_a_draft_costs_what_the_graph_makes_of_it():
    rng = random.Random(1)
    for shop in SHOPS:
        graph, other = objective_graph(shop, "flow_time + workload"), random_graph(shop, seed=1)
        draft, solution = Draft(graph), graph.solution()
        draft.prefer(rng.random(), 5.0, rng.random() < 0.5)
        draft.clear()
        kept = graph.order[: rng.randrange(graph.operation_count)].tolist()
        for v in kept:
            draft.keep(v)
        for v in (v for v in other.order.tolist() if v not in kept):
            option = rng.choice([graph.option[v], other.option[v]])
            promised = draft.end_of(option) if rng.random() < 0.5 else None
            draft.add(option)
            assert promised in (None, draft.end[v])
        cost = draft.cost()
        draft.save(solution)
        graph.load(solution)
        assert (graph.cost, graph.head.tolist()) == (cost, draft.end.tolist())


def test_the_path_through_a_lifted_operation_is_that_of_the_new_graph():
    rng, tight = random.Random(2), 0
    for seed in range(12):
        graph = random_graph(
            flexshop.generate(jobs=5, machines=3, families=2, workers=3, seed=seed)
        )
        lifting = Lifting(graph)
        for _ in range(15):
            option = random_move(graph, rng)[0]
            v, (need,) = graph.option_operation[option], graph.resources.needs(option)
            candidate = rng.choice(graph.resources.candidates(need))
            lifting.lift(v)
            lifting.aim(option)
            first, last = graph.places(v)
            lengths = [lifting.through(place, need, candidate) for place in range(first, last + 1)]
            length, place = lifting.best_place(need, candidate, NEVER)
            if option != graph.option[v]:
                assert length == min(lengths)
            if length < NEVER:
                graph.move_to(option, place, need, candidate)
                assert length == lengths[place - first] == graph.start(v) + graph.tail[v]
                tight += length == graph.makespan
    assert tight > 20


def test_a_window_keeps_the_times_of_its_operations():
    for seed in range(6):
        graph = random_graph(flexshop.generate(jobs=8, machines=4, workers=3, seed=seed))
        inside = np.sort(graph.order[10:30])
        through = max(graph.start(v) + graph.tail[v] for v in inside)
        part = Window(graph, 10, 30).graph
        assert (part.head[:-1].tolist(), part.makespan) == (graph.head[inside].tolist(), through)


def test_a_pool_gives_the_unit_that_has_been_idle_for_least():
    steps = [("M1", 1, 0), ("M2", 5, 0), ("M3", 2, 6), ("M4", 9, 0)]
    jobs = [Job(m, [Operation({m: t}, name=1, needs=["Crew"])], release=r) for m, t, r in steps]
    graph = random_graph(Instance(jobs, resources=[Resource("Crew", 2)]))
    solution = graph.solution()
    solution.order[:] = range(4)
    graph.load(solution)
    assert graph.start(3) == 1  # the third takes the unit that is free from 5, and leaves the other


def test_bad_moves_and_narrow_solutions_are_refused():
    graph = random_graph(flexshop.generate(workers=2))
    first, last = graph.places(0)
    for move in (0, last + 1, -1, -1), (0, first, 99, 0), (graph.option_count, 0, -1, -1):
        with pytest.raises(IndexError):
            graph.move_to(*move)
    with pytest.raises(ValueError, match="no room for resources"):
        graph.save(flexshop.Solution(graph.operation_count))


def test_a_crew_times_work_as_the_graph_does_and_may_leave_needs_out():
    for shop in [shop for shop in SHOPS if "resources" in shop.features]:
        graph = random_graph(shop)
        crew, table = Crew(graph), graph.resources
        for v in range(graph.operation_count):
            option, start = int(graph.option[v]), graph.start(v)
            needs = table.needs(option)
            crew.resource[:] = graph.resource[v]
            assert crew.run(option, graph.duration[v], start) == graph.head[v]
            own = [table.candidate_for(need, graph.resource[v, k]) for k, need in enumerate(needs)]
            end = crew.run(option, graph.duration[v], start + 7)
            times = [crew.start, end, *crew.release[: len(needs)]]
            assert end == NEVER or times == graph.times_with(option, own, start + 7)
            crew.resource[:] = table.none
            assert crew.run(option, graph.option_duration[option], 3) == graph.finish(option, 3)
    with pytest.raises(IndexError, match="no option"):
        crew.run(graph.option_count, 1, 0)
    with pytest.raises(ValueError, match="with resources"):
        Crew(random_graph(Instance([[{1: 1}]])))
