"""Fronts, against brute force, and what is done with them."""

import json

import numpy as np
import pytest
from reference import Reference
from support import HARD, cli, mixed_instances, saved, staffed_shops

import flexshop
from flexshop import InputError
from flexshop.testing.instances import with_due_dates
from flexshop_plugins.searches.fronts.nsga2 import survival_order

THREE = ["makespan", "workload", "max_workload"]
FAST = {"iterations": 3000, "threads": 1}


def undominated(points):
    return {p for p in points if not any(q != p and all(np.less_equal(q, p)) for q in points)}


def points_of(front):
    return [tuple(point.objectives.values()) for point in front]


@pytest.mark.parametrize(
    "objectives",
    [THREE, ["tardiness", "workload"], ["flow_time", "max_tardiness", "setup_time", "makespan"]],
)
def test_the_default_finds_the_whole_front_of_tiny_shops(objectives):
    sizes = []
    for seed, shop in enumerate(mixed_instances(25, size=3)):
        if shop.operation_count > 7:
            continue
        shop = with_due_dates(shop, seed)
        exact = undominated({tuple(v[k] for k in objectives) for v in Reference(shop).all_values()})
        found = flexshop.front(shop, objectives, iterations=30_000, threads=1)
        assert points_of(found) == sorted(exact), seed
        sizes.append(len(exact))
    assert max(sizes) > 2


@pytest.mark.parametrize("config", ["front", "nsga2"])
def test_any_shop_gives_checked_points_of_which_none_dominates(config):
    for shop in [HARD, *staffed_shops(4)]:
        found = flexshop.front(shop, ["flow_time", "workload"], config, iterations=1500, threads=2)
        assert len(undominated(points_of(found))) == len(found) > 0
        for point in found:
            verdict = flexshop.check(shop, point)
            assert verdict
            assert all(verdict.value(name) == value for name, value in point.objectives.items())


def test_a_seed_repeats_and_a_full_archive_keeps_its_ends():
    whole, again = (flexshop.front(HARD, THREE, iterations=20_000, threads=2) for _ in range(2))
    assert points_of(whole) == points_of(again)

    class Scatter(flexshop.Search):
        name, any_objective, uses_neighborhood, uses_evaluator = "scatter", True, False, False

        def improve(self, graph, moves, run):
            solution, rng = graph.solution(), np.random.default_rng(0)
            while run.next_iteration():
                solution.option[:] = rng.integers(graph.option_start[:-1], graph.option_start[1:])
                graph.load(solution)

    large, small = (
        flexshop.front(HARD, THREE, {"search": Scatter}, points=n, **FAST) for n in (200, 5)
    )
    assert len(small) <= 5 < len(large)
    assert (small.values.min(axis=0) == large.values.min(axis=0)).all()


def test_a_users_objective_and_ctrl_c():
    class FirstJob(flexshop.Objective):
        name = "first_job"

        def value(self, shop, outcome):
            return int(outcome.completion[0])

    def interrupt(progress):
        if progress.iterations > 50:
            raise KeyboardInterrupt

    with pytest.raises(flexshop.Interrupted) as caught:
        flexshop.front(HARD, ["makespan", FirstJob], time_limit=60, on_progress=interrupt)
    kept = caught.value.front
    assert kept.stopped_by == "interrupt"
    for point in kept:
        ends = [row.end for row in point.schedule if row.job == HARD.jobs[0].name]
        assert point.objectives["first_job"] == max(ends)


def test_nsga2_ranks_by_violation_domination_and_crowding():
    values = np.array([[0, 9], [1, 5], [2, 4], [8, 1], [9, 0], [3, 6], [0, 0]])
    order = survival_order(np.array([0] * 6 + [1]), values).tolist()
    assert (set(order[:2]), order[2:]) == ({0, 4}, [2, 3, 1, 5, 6])


def test_the_commands_write_a_front_and_any_point_as_a_plan(tmp_path):
    shop, stored, plan = saved(tmp_path, HARD), tmp_path / "front.json", tmp_path / "plan.xlsx"
    goal = ["--objective", "makespan", "--objective", "workload"]
    assert cli("front", shop, *goal, "--iterations", 5000, "--output", stored).exit_code == 0
    data = json.loads(stored.read_text())
    assert data["format_version"] == 1
    assert list(data["front"][1]) == ["objectives", "makespan", "schedule"]
    assert cli("point", shop, stored, 2, "--output", plan).exit_code == 0
    assert (
        flexshop.check(shop, plan).value("workload") == data["front"][1]["objectives"]["workload"]
    )
    assert "no point 99" in cli("point", shop, stored, 99, "--output", plan).stderr
    data["front"][0]["objectives"]["workload"] -= 1
    stored.write_text(json.dumps(data))
    with pytest.raises(InputError, match="point 1"):
        flexshop.read_front(shop, stored)
    assert "two to four" in cli("front", shop, *goal[:2]).stderr
    assert "flexshop front" in cli("solve", shop, "--config", "nsga2").stderr


def test_a_click_shows_that_points_chart(page, tmp_path):
    hostile = flexshop.Instance(HARD.jobs, name="</script><img src=x>")
    found = flexshop.front(hostile, THREE, **FAST)
    flexshop.write(found, path := tmp_path / "front.html")
    page.goto(path.as_uri())
    assert (page.locator("circle").count(), page.locator("img").count()) == (3 * len(found), 0)
    page.locator(f"circle[data-point='{len(found)}']").first.dispatch_event("click")
    page.frame_locator("iframe").get_by_text(str(found[-1].makespan)).first.wait_for()
    assert f"Point {len(found)}: makespan {found[-1].makespan}," in page.inner_text("#chosen")


def volume(points, reference):
    """Count the unit cells that some point dominates."""
    cells = np.zeros(tuple(map(int, reference)), bool)
    for point in points:
        cells[tuple(slice(int(value), None) for value in point)] = True
    return cells.sum()


def test_bench_and_tune_compare_fronts_in_a_recorded_box(tmp_path, runs_made):
    shop, goal = flexshop.Instance(HARD.jobs, name="hard"), ["makespan", "workload"]
    done = flexshop.bench(
        shop, ["front", "nsga2"], objective=goal, iterations=2000, output=tmp_path
    )
    box = json.loads((file := tmp_path / "hypervolume.json").read_text())["instances"]["hard"]
    fronts = [json.loads(line) for line in (tmp_path / "fronts.jsonl").read_text().splitlines()]
    for run, (*_, points) in zip(done.runs, fronts, strict=True):
        share = volume(points, box["reference"]) / volume([box["ideal"]], box["reference"])
        assert run.objectives == {"hypervolume_gap": pytest.approx(100 * (1 - share), abs=1e-5)}
    file.write_text(file.read_text().replace(str(box["reference"][0]), "9999"))
    with pytest.raises(InputError, match="another box"):
        flexshop.bench(shop, "front", objective=goal, iterations=2000, output=tmp_path)
    with pytest.raises(InputError, match="--set front=true"):
        flexshop.bench(shop, ["front", "tabu"], objective=goal, output=tmp_path / "mixed")
    tuned = flexshop.tune(shop, "nsga2", iterations=300, trials=3, output=tmp_path / "study")
    assert len(flexshop.front(shop, config=tuned.folder / "best.yaml", **FAST))
    assert (tuned.folder / "hypervolume.json").exists()
