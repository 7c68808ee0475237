import os
import random
import signal
from dataclasses import replace
from itertools import pairwise

import pytest
from reference import OBJECTIVES
from support import (
    HARD,
    ROOT,
    TINY,
    cli,
    interruptible,
    mixed_instances,
    objective_graph,
    optimum,
    reference,
    saved,
)

import flexshop
from flexshop import FlexshopWarning, InputError, Instance, RunError
from flexshop_plugins import Tardiness

pytest.importorskip("ortools")
# From a random schedule, so that the model has to find the optimum as well.
EXACT = {"search": {"name": "cp_sat", "share": 0}, "start": "random", "threads": 1}
LARGE = flexshop.generate(jobs=20, machines=15, operations=15, flexibility=2)


@pytest.mark.parametrize(
    "objective", [*OBJECTIVES, "tardy_jobs,makespan", "makespan,setup_time,flow_time"]
)
def test_cp_sat_proves_the_brute_force_optimum(objective):
    levels = objective.split(",")
    for instance in TINY[len(objective) % 2 :: 2]:
        best = min([values[name] for name in levels] for values in reference(instance).all_values())
        result = flexshop.solve(instance, EXACT, objective=levels, time_limit=60)
        assert list(result.objectives.values()) == list(result.bounds.values()) == best, instance
        assert result.lower_bound <= optimum(instance)


def test_a_proof_for_a_replan_counts_what_has_run():
    objective = "2*tardiness + setup_time + workload + makespan"
    for instance in TINY:
        old = flexshop.solve(instance, {"start": "random"}, iterations=0, threads=1)
        common = {"objective": objective, "start_from": old, "now": old.makespan // 3}
        proved = flexshop.solve(instance, EXACT, time_limit=60, **common)
        searched = flexshop.solve(instance, "tabu", iterations=300, threads=1, **common)
        assert proved.status == "optimal", instance
        assert proved.objectives[objective] <= searched.objectives[objective], instance


def test_the_defaults_bound_never_exceeds_the_optimum_and_mostly_meets_it():
    config = {"search": {"name": "auto", "proving": 1}, "threads": 1}
    bounds = [(flexshop.solve(i, config, iterations=3000).lower_bound, optimum(i)) for i in TINY]
    assert all(bound <= best for bound, best in bounds)
    assert sum(bound == best for bound, best in bounds) > 0.75 * len(TINY)


def test_prove_closes_the_example():
    result = flexshop.solve(ROOT / "examples" / "workshop.xlsx", "prove", threads=2)
    assert (result.makespan, result.lower_bound, result.stopped_by) == (270, 270, "optimal")


def test_the_propagation_start_solves_a_shop_in_which_all_is_full():
    # A schedule with no idle time is cut into jobs that wait as little as they can.
    rng, jobs, end = random.Random(2), [], 10_000
    cuts = [[0, *sorted(rng.sample(range(1, end), 29)), end] for _ in range(20)]
    for step in sorted((a, b, m) for m, own in enumerate(cuts) for a, b in pairwise(own)):
        free = [job for job in jobs if job[-1][1] <= step[0] and job[-1][2] != step[2]]
        if free:
            max(free, key=lambda job: job[-1][1]).append(step)
        else:
            jobs.append([step])
    rng.shuffle(jobs)
    shop = Instance([[{m: b - a} for a, b, m in job] for job in jobs])
    assert flexshop.solve(shop, iterations=0).makespan > 1.5 * end
    assert flexshop.solve(shop, {"start": "propagation"}, iterations=0).makespan == end
    for large in (1, 2000):
        result = flexshop.solve(
            shop, {"search": {"name": "auto", "large": large, "patience": 9}}, iterations=9000
        )
        assert (result.makespan, result.stopped_by) == (end, "optimal")
        assert result.improvements[-2].makespan > 1.05 * end  # in one leap


class Boaster(flexshop.Search):
    name = "boaster"
    excess: int = 1

    @flexshop.compiled
    def improve(self, graph, moves, run):
        run.raise_bound(graph.cost + self.excess)


def test_a_bound_above_a_schedule_is_an_error_that_names_its_search():
    config = {"search": {"name": "memetic", "improver": {"search": Boaster}}, "threads": 1}
    with pytest.raises(RunError, match=r"'boaster' .* at least \d+, but a checked") as caught:
        flexshop.solve(HARD, config, iterations=100)
    assert caught.value.result.status == "feasible"
    assert caught.value.result.lower_bound == flexshop.solve(HARD, iterations=0).lower_bound


def test_a_bound_for_a_window_is_none_for_the_whole():
    config = {"search": {"name": "windows", "improver": {"search": "cp_sat"}}, "start": "random"}
    start, result = (flexshop.solve(HARD, config, iterations=n, threads=1) for n in (0, 1000))
    assert result.makespan < start.makespan
    assert result.lower_bound == start.lower_bound


def test_it_repeats_under_an_iteration_limit():
    first, again = (flexshop.solve(HARD, "prove", iterations=300, threads=2) for _ in range(2))
    assert (first.schedule, first.lower_bound) == (again.schedule, again.lower_bound)


def test_what_cp_sat_lacks_is_said(monkeypatch):
    class Stricter(Tardiness):
        name = "stricter"

    shop = Instance([replace(job, due=0) for job in HARD.jobs])
    with pytest.raises(InputError, match=r"'cp_sat'.* not 'stricter'"):
        flexshop.solve(shop, "prove", objective=Stricter)
    with pytest.warns(FlexshopWarning, match="cp_sat is left out"):
        result = flexshop.solve(HARD, "prove", overrides={"search.largest": 9}, iterations=2000)
    assert result.iterations == 2000
    monkeypatch.setattr("flexshop_plugins.searches.cp_sat.find_spec", lambda name: None)
    done = cli("solve", ROOT / "examples" / "workshop.xlsx", "--config", "prove")
    assert (done.exit_code, "flexshop[prove]" in done.stderr) == (2, True)


def test_the_time_limit_stops_cp_sat():
    assert flexshop.solve(LARGE, "prove", time_limit=0.5).stopped_by == "time_limit"


@pytest.mark.skipif(os.name != "posix", reason="it sends SIGINT")
def test_ctrl_c_stops_cp_sat_and_keeps_the_schedule(tmp_path):
    flexshop.solve(LARGE, EXACT, iterations=1)  # so that the command does not compile
    hook = tmp_path / "hook.py"
    hook.write_text(
        "import flexshop, threading\n"
        "@flexshop.hookimpl\n"
        "def flexshop_on_improvement(progress):\n"
        "    if any('Executor' in thread.name for thread in threading.enumerate()):\n"
        "        print('solving', flush=True)\n"
    )
    words = "solve", saved(tmp_path, LARGE), "--config", "prove", "--set", "search.share=0"
    words += "--set", "start=random", "--plugin", hook, "--output", tmp_path / "plan.json"
    with interruptible(*words) as process:
        assert process.stdout.readline() == "solving\n"
        process.send_signal(signal.SIGINT)
        assert process.wait(timeout=30) == 130
    assert flexshop.check(LARGE, tmp_path / "plan.json")


def test_only_a_run_with_no_stated_limit_ends_early():
    workshop = ROOT / "examples" / "workshop.xlsx"
    done = cli("solve", workshop)
    assert "stopped by: stagnation" in done.stdout
    assert "pass --time-limit" in done.stdout
    assert flexshop.solve(workshop, iterations=500_000).iterations == 500_000
    assert flexshop.solve(workshop, time_limit=1).stopped_by == "time_limit"


def test_the_extent_counts_every_variable_that_is_built():
    from flexshop_plugins.searches.cp_sat.extent import Extent
    from flexshop_plugins.searches.cp_sat.model import ShopModel

    for shop in mixed_instances(60):
        graph = objective_graph(shop, "flow_time")
        extent = Extent(graph, 10**7)
        model = ShopModel(graph, extent)
        list(model.build())
        assert len(model.cp.proto.variables) <= extent.size + 1, shop


def test_years_of_shifts_with_setups_are_left_to_the_default_search():
    made = flexshop.generate(jobs=40, operations=5, families=3, max_release=5 * 365 * 24 * 60)
    shifts = [flexshop.Shift("Mon-Fri", "06:00", "14:00")]
    shop = flexshop.Instance(
        made.jobs, setups=made.setups, shifts=shifts, start="2027-01-04", unit="minutes"
    )
    with pytest.warns(flexshop.FlexshopWarning, match="cp_sat is left out"):
        result = flexshop.solve(shop, "prove", objective="flow_time", iterations=200, threads=1)
    assert result.iterations == 200
