"""The searches on shops with people and tools."""

import json
import runpy
from dataclasses import replace
from importlib.util import find_spec

import pytest
from reference import OBJECTIVES
from support import SHARED, needs_shared, reference, staffed_shops, tiny_staffed_shops

import flexshop
from flexshop import Downtime, InputError, Instance, Job, Machine, Need, Operation, Resource, Shift


def optima(shop):
    values = reference(shop).all_values()
    return {objective: min(each[objective] for each in values) for objective in OBJECTIVES}


def test_the_default_reaches_the_optimum_of_tiny_shops_for_every_objective():
    assert len(tiny_staffed_shops()) > 20
    for shop in tiny_staffed_shops():
        for objective, best in optima(shop).items():
            result = flexshop.solve(
                shop, objective=objective, iterations=20_000, target=best, threads=1
            )
            assert (shop.name, objective, result.objectives[objective]) == (
                shop.name,
                objective,
                best,
            )
            assert result.bounds[objective] <= best


@pytest.mark.skipif(not find_spec("ortools"), reason="OR-Tools is absent")
def test_cp_sat_alone_proves_the_optimum_of_tiny_shops_for_every_objective():
    config = {"search": {"name": "cp_sat", "share": 0}, "start": "random"}
    for number, shop in enumerate(tiny_staffed_shops()):
        for objective, best in list(optima(shop).items())[number % 4 :: 4]:
            result = flexshop.solve(shop, config, objective=objective, time_limit=30, threads=1)
            found = result.objectives[objective], result.status
            assert (shop.name, objective, found) == (shop.name, objective, (best, "optimal"))


def test_the_bound_counts_the_load_of_a_pool_and_its_shifts():
    jobs = [Job(k, [Operation({k: 5}, name=1, needs=["Crew"])]) for k in range(6)]
    shop = Instance(jobs, resources=[Resource("Crew", 2)])
    assert flexshop.solve(shop, iterations=1).lower_bound == 15
    shifts = [Shift("Mon-Sun", "00:00", "10:00", resources=["Crew"])]
    dated = Instance(
        jobs, resources=shop.resources, shifts=shifts, start="2027-01-04", unit="hours"
    )
    assert flexshop.solve(dated, iterations=1).lower_bound == 24 + 5


def test_one_operator_loads_three_machines():
    machines = [Machine(name, needs=[Need("Ann", 10)]) for name in "ABC"]
    shop = Instance([[{name: 100}] for name in "ABC"], machines=machines, resources=["Ann"])
    result = flexshop.solve(shop, iterations=100)
    assert [(row.start, row.resources) for row in result.schedule] == [
        (t, ("Ann",)) for t in (0, 10, 20)
    ]
    assert result.resource_loads == {"Ann": 30 / 120}


@pytest.mark.parametrize("objective", ["makespan", "flow_time"])
def test_windows_improve_a_shop_with_resources(objective):
    shop = flexshop.generate(jobs=30, machines=5, operations=8, workers=3, operators=2)
    config = {"search": "windows", "start": "random"}
    result = flexshop.solve(shop, config, objective=objective, iterations=150, threads=2)
    assert result.history[-1][1] < 0.95 * result.history[0][1]


def test_a_replan_keeps_what_has_started_with_its_people():
    for shop in staffed_shops(60):
        old = flexshop.solve(shop, "tabu", iterations=0, threads=1)
        now = old.makespan // 2
        new = flexshop.solve(
            shop, start_from=old, now=now, objective="flow_time", iterations=200, threads=1
        )
        started = {row for row in old.schedule if row.start < now}
        assert {row for row in new.schedule if row.start < now} == started


def test_work_pauses_when_its_operator_falls_ill_and_another_takes_the_rest():
    jobs = [Job(name, [Operation({"Mill": 4}, name=1, needs=[["Ann", "Bo"]])]) for name in "AB"]
    rows = [
        flexshop.ScheduledOperation(j, 1, "Mill", t, t + 4, ["Ann"])
        for j, t in zip("AB", (0, 4), strict=True)
    ]
    ill = [Downtime(2, 5, resources=["Ann"]), Downtime(7, 99, resources=["Ann"])]
    shop = Instance(jobs, resources=["Ann", "Bo"], downtime=ill)
    new = flexshop.solve(shop, start_from=rows, now=2, iterations=200)
    assert list(new.schedule) == [
        replace(rows[0], end=7),
        replace(rows[1], start=7, end=11, resources=("Bo",)),
    ]


def test_a_released_plugin_is_refused_by_name_and_so_is_a_bound_that_does_not_hold():
    class Old(flexshop.Start):
        name, features = "old", flexshop.SHOP_FEATURES

        def build(self, graph, solution):
            raise AssertionError

    with pytest.raises(InputError, match=r"needs resources, which the start 'old'"):
        flexshop.solve(flexshop.generate(workers=2), {"start": Old}, iterations=1)
    with pytest.raises(InputError, match=r"needs pools, which the evaluator 'delta_bound'"):
        flexshop.solve(flexshop.generate(operators=2), {"evaluator": "delta_bound"}, iterations=1)


def test_the_stepper_changes_a_worker_and_takes_that_back():
    stepper = flexshop.stepper(flexshop.generate(workers=3), "tabu")
    before, moves = stepper.graph.solution(), stepper.generate("t_move")
    graph = stepper.graph
    k = next(k for k in range(moves.count) if moves.option[k] == graph.option[moves.operation[k]])
    promised = stepper.evaluate("exact")[k]
    assert stepper.evaluate("delta_bound")[k] <= promised
    stepper.apply(k)
    assert (graph.cost, (graph.resource[:-1] != before.resource).sum()) == (promised, 1)
    stepper.undo()
    assert (graph.cost, graph.resource[:-1].tolist()) == (before.cost, before.resource.tolist())


@needs_shared
@pytest.mark.parametrize(
    "name", ["workers/Kacem4.fjs", "operators/ft10_5.json", "plants/staffed20.json"]
)
def test_the_outside_checker_accepts_the_public_shops(name, tmp_path):
    tool, file = (
        runpy.run_path(str(SHARED / "tools" / "verify_shop.py")),
        SHARED / "instances" / name,
    )
    result = flexshop.solve(file, iterations=500, threads=1)
    flexshop.write(result, tmp_path / "plan.json")
    values = tool["verify"](tool["read"](file), json.loads((tmp_path / "plan.json").read_text()))
    assert values["makespan"] == result.makespan
