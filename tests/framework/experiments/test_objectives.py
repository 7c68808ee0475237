"""Experiments on other objectives than the makespan, where a best value may be 0."""

import csv
import json
import re
from dataclasses import replace

import pytest
from support import SHARED, cli, needs_shared, saved

import flexshop
from flexshop import FlexshopWarning, InputError, Instance
from flexshop.composition.registry import Registry
from flexshop.composition.sources import load_config
from flexshop.experiments.bench.stored_runs import BenchmarkRun
from flexshop.experiments.best_known import BestKnown
from flexshop.experiments.instance_set import InstanceLoader
from flexshop.experiments.pools import remote_run
from flexshop.experiments.reports.bench_tables import BenchTables
from flexshop.experiments.tuning.space import Space

pytestmark = pytest.mark.usefixtures("runs_made")

PLAIN = flexshop.generate(jobs=6, machines=4, operations=4, flexibility=2, seed=3)
DUE = Instance([replace(job, due=150, weight=job.name) for job in PLAIN.jobs], name="due")
PAIR = ["tardiness", "makespan"]


def tardiness(schedule):
    ends = {row["job"]: row["end"] for row in sorted(schedule, key=lambda row: row["end"])}
    return sum(job.weight * max(0, ends[job.name] - job.due) for job in DUE.jobs)


@pytest.mark.slow
def test_runs_curves_and_best_schedules_follow_the_objective(tmp_path, runs_made):
    file, out = saved(tmp_path, DUE), tmp_path / "out"
    words = ["bench", file, "--iterations", 5, "--output", out, "--objective", "tardiness"]
    assert cli(*words, "--objective", "makespan", "--seeds", 2).exit_code == 0
    runs = flexshop.bench(file, output=out, objective=PAIR, seeds=5, iterations=5).runs
    own = [flexshop.solve(DUE, objective=PAIR, iterations=5, seed=s, threads=1) for s in range(5)]
    values = [tuple(result.objectives.values()) for result in own]
    assert len(runs_made) == 5
    assert [tuple(run.objectives.values()) for run in runs] == values
    with (out / "runs.csv").open() as opened:
        rows = list(csv.DictReader(opened))
    assert list(rows[0])[9:] == ["error", "tardiness", "tardiness_bound", "makespan_bound"]
    assert [(int(row["tardiness"]), int(row["makespan"])) for row in rows] == values
    best = json.loads((out / "best" / "shop.json").read_text())
    assert (tardiness(best["schedule"]), best["makespan"]) == min(values)
    curves = map(json.loads, (out / "curves.jsonl").read_text().splitlines())
    assert [curve[-1][-1][1] for curve in curves] == [first for first, _ in values]
    assert f"| found {min(values)[0]} | 5 |" in (out / "summary.md").read_text()


def test_configs_with_different_objectives_are_not_compared(tmp_path):
    settings = {"output": tmp_path, "iterations": 5}
    with pytest.raises(InputError, match="config-1 minimises tardiness and tabu makespan"):
        flexshop.bench(DUE, [{"objective": "tardiness"}, "tabu"], **settings)
    flexshop.bench(DUE, "tabu", **settings)
    for config in ("tabu", "vns"):
        with pytest.raises(InputError, match="objective was makespan and is now tardiness"):
            flexshop.bench(DUE, config, objective="tardiness", **settings)
    flexshop.tune(DUE, "tabu", trials=1, **settings)
    with pytest.raises(InputError, match="objective was makespan and is now tardiness"):
        flexshop.tune(DUE, "tabu", objective="tardiness", trials=1, **settings)


def test_references_of_zero_and_ties_in_the_first_objective():
    found = {
        "zero": {"a": (0, 90), "b": (30, 80)},
        "tied": {"a": (0, 70), "b": (0, 75)},
        "late": {"a": (110, 60), "b": (150, 50)},
    }
    runs = [
        BenchmarkRun(
            name, "f", config, 0, "feasible", objectives=dict(zip(PAIR, pair, strict=True))
        )
        for name, by_config in found.items()
        for config, pair in by_config.items()
    ]
    tables = BenchTables(runs, PAIR, {"zero": 0, "late": 100})
    assert [row[6] for row in tables.by_instance().rows] == ["-", "-", "-", "-", "10.00", "50.00"]
    assert tables.by_family().rows == [
        ["f", "a", "3", "2", "10.00", "10.00", "0.00"],
        ["f", "b", "3", "1", "50.00", "50.00", "15.00"],
    ]
    # a wins all three, one of them on the makespan: (-30/15 + 0 - 40/130) / 3, and p = 2 / 2^3.
    assert tables.comparisons().rows == [["a", "b", "3 instances", "3", "0", "-76.92", "0.25"]]
    assert "leave out 2 of 3" in tables.notes()[1]


def listed(tmp_path, text, objective):
    (tmp_path / "best").write_text(text)
    best = BestKnown(tmp_path / "best", objective)
    best.match(InstanceLoader(Registry(), None, None, tmp_path, (), None).load(DUE))
    return best


@pytest.mark.parametrize(
    "text",
    [
        "instance,makespan,tardiness\ndue,200,0\nother,,",
        "Name;Best known (makespan);best tardiness\ndue;200;0",
        "instance,objective,best_known\ndue,makespan,200\ndue,tardiness,0",
    ],
)
def test_a_table_that_names_its_objectives_serves_each(tmp_path, text):
    for objective, value in {"makespan": 200, "tardiness": 0}.items():
        best = listed(tmp_path, text, objective)
        assert (best.values, best.notes) == ({"due": value}, [])
    with pytest.raises(InputError, match="flow_time"):
        listed(tmp_path, text, "flow_time")


def test_values_of_another_objective_are_never_taken_silently(tmp_path):
    with pytest.raises(InputError, match="it lists makespans"):
        listed(tmp_path, '[{"instance": "due", "upper_bound": 200}]', "tardiness")
    for objective in PAIR:
        with pytest.warns(FlexshopWarning, match=f"taken as {objective}"):
            best = listed(tmp_path, "instance,best_known,lower_bound\ndue,100,90", objective)
    with pytest.warns(FlexshopWarning, match="no schedule has a makespan below 150"):
        best.check("due", {"makespan": 160}, {"makespan": 150})
    with pytest.raises(InputError, match="that file is for another objective"):
        best.check("due", {"makespan": 80}, {"makespan": 70})


@needs_shared
def test_the_public_tardiness_folder(tmp_path):
    data = SHARED / "instances" / "tardiness"
    words = ["--best-known", data / "best_known.csv", "--iterations", 0]
    done = cli("bench", data, *words, "--objective", "tardiness", "--output", tmp_path / "a")
    assert done.exit_code == 0
    assert re.search(r"la01_f13 +default +2299", done.stdout)
    assert "leave out 7 of 81" in done.stdout
    mixed = cli("bench", data, *words, "--output", tmp_path / "b")
    assert (mixed.exit_code, "for another objective" in mixed.stderr) == (2, True)


def test_the_objective_cannot_be_tuned():
    class Scaled(flexshop.Objective):
        name = "scaled"
        factor: int = flexshop.param(5, tune=(1, 9))

        def value(self, shop, outcome):
            return self.factor

    registry = Registry([Scaled])
    start = load_config({"objective": ["scaled", "2*scaled + makespan"]}, registry)
    assert not [name for name in Space(start, None, registry).dimensions if "objective" in name]
    for section in ({"objective": PAIR}, {"objective.scaled.factor": [1, 2]}):
        with pytest.raises(InputError, match="the objective judges the trials"):
            Space(start, section, registry)


@pytest.mark.parametrize(("tenure", "decides"), [(1, "tardiness"), (30, "makespan")])
def test_tuning_keeps_the_order_of_priority_at_zero(tenure, decides, tmp_path, monkeypatch):
    """A short tenure gives a short but late schedule, so the best is the least that is on time."""
    real = flexshop.solve(DUE, objective=PAIR, iterations=0, threads=1)

    def run(instance, config, registry):
        length = config["search"].get("tenure", 1)
        return replace(
            real, objectives={"tardiness": max(0, 10 - length), "makespan": 900 + length}
        )

    monkeypatch.setattr(remote_run, "run_config", run)
    fixed = ["search.spread", "search.workload", "search.discount"]
    config = {"search": {"name": "tabu", "tenure": tenure}, "tune": dict.fromkeys(fixed, False)}
    settings = {"objective": PAIR, "best_known": {"due": 0}, "seeds": 6, "sampler": "random"}
    with pytest.warns(FlexshopWarning, match="no schedule has a tardiness below"):
        for trials in (6, 12):
            tuning = flexshop.tune(DUE, config, output=tmp_path, trials=trials, **settings)
    with (tmp_path / "trials.csv").open() as file:
        rows = list(csv.DictReader(file))
    tried = [int(row["search.tenure"]) for row in rows]
    assert min(tried) < 10 <= tuning.config["search"]["tenure"] == min(t for t in tried if t >= 10)
    assert "PRUNED" in [row["state"] for row in rows]
    assert tuning.improved
    assert f"mean relative {decides}" in tuning.summary
    assert [
        level["name"] for level in load_config(tmp_path / "best.yaml", Registry())["objective"]
    ] == PAIR


def test_a_study_on_shops_without_due_dates_is_refused(tmp_path):
    with pytest.raises(InputError, match="due date"):
        flexshop.tune(PLAIN, objective="tardiness", output=tmp_path, iterations=5)
