"""Studies that choose components."""

import csv
import shutil

import pytest
from support import HARD, ROOT

import flexshop
from flexshop import FlexshopWarning
from flexshop.testing.instances import with_due_dates

STORED = ROOT / "tests" / "stored" / "v1-0.2"
EXAMPLE = ROOT / "examples" / "operators.py"


def columns(folder):
    with (folder / "trials.csv").open() as file:
        return list(csv.DictReader(file))


@pytest.mark.parametrize(
    "section",
    [{"search": ["vns", "memetic"]}, {"evaluator": ["exact"]}, {"neighborhood": [["n5"], "n7"]}],
)
def test_a_list_may_lack_the_starting_component(section, tmp_path, runs_made):
    flexshop.tune(HARD, {"tune": section}, output=tmp_path, trials=3, iterations=20)
    ((key, listed),) = section.items()
    start, *others = (row[key] for row in columns(tmp_path))
    assert start == ""
    assert set(others) <= {"+".join(o) if isinstance(o, list) else o for o in listed}


def test_explore_leaves_out_what_does_not_apply_and_takes_in_plugins(tmp_path, runs_made):
    with pytest.warns(FlexshopWarning) as caught:
        tuning = flexshop.tune(
            with_due_dates(HARD, 0),
            "explore",
            objective="tardiness",
            plugins=[EXAMPLE],
            output=tmp_path,
            trials=14,
            iterations=20,
            sampler="random",
        )
    assert [str(w.message).partition(" is left out")[0] for w in caught] == [
        "tune.evaluator: delta_bound",
        "tune.evaluator: screened",
    ]
    assert "delta_bound is left out" in tuning.summary
    assert "The choice of " in tuning.summary
    assert "Which choices mattered" in (tmp_path / "report.html").read_text()
    assert {row["state"] for row in columns(tmp_path)} <= {"COMPLETE", "PRUNED"}
    journal = (tmp_path / "study.journal").read_text()
    offered = "one_cut", "swaps", "threshold", "sequence(memetic, config:alns)"
    assert all(name in journal for name in offered)


def test_what_nothing_uses_is_not_tuned(tmp_path, runs_made):
    class Outer(flexshop.Evaluator):
        name = "outer"
        price: int = flexshop.param(1, tune=(0, 9))

        def evaluate(self, graph, moves):
            raise AssertionError

    search = {"name": "vns", "improver": {"search": "descent", "evaluator": "exact"}}
    config = {"search": search, "evaluator": Outer, "tune": {"evaluator.price": [1, 2]}}
    with pytest.warns(FlexshopWarning) as caught:
        flexshop.tune(HARD, config, output=tmp_path, trials=2, iterations=20)
    assert [str(w.message).partition(":")[0] for w in caught] == [
        "tune.evaluator.price is not tuned",
        "the evaluator 'outer' at evaluator has no effect",
    ]
    assert not [name for name in columns(tmp_path)[0] if name.startswith("evaluator")]
    with pytest.warns(FlexshopWarning, match="'outer' at evaluator has no effect"):
        assert (
            "no effect" in flexshop.bench(HARD, config, output=tmp_path / "b", iterations=1).summary
        )


def test_the_default_is_tuned_where_it_runs(tmp_path, runs_made):
    flexshop.tune(HARD, output=tmp_path, trials=2, iterations=20)
    keys = {name.rpartition(".")[2] for name in columns(tmp_path)[0]}
    assert {"tenure", "population", "way", "heat"} <= keys
    assert not {"width", "softness"} & keys


@pytest.mark.filterwarnings("ignore:.*has runs of flexshop")
@pytest.mark.parametrize("config", ["default", "explore"])
def test_a_released_study_goes_on_with_its_own_edition(config, tmp_path, runs_made):
    folder = shutil.copytree(STORED / f"study-{config}", tmp_path / "copy")
    before = columns(folder)
    for trials in (5, 6):
        flexshop.tune(STORED / "shop.json", config, output=folder, trials=trials, iterations=20)
    assert [row["value"] for row in columns(folder)[:4]] == [row["value"] for row in before]
    assert (len(columns(folder)), set(columns(folder)[0]) >= set(before[0])) == (6, True)
    assert flexshop.solve(STORED / "shop.json", STORED / f"study-{config}/best.yaml", iterations=9)


@pytest.mark.filterwarnings("ignore:.*has runs of flexshop")
def test_a_released_benchmark_of_the_default_is_extended(tmp_path, runs_made):
    folder = shutil.copytree(STORED / "benchmark", tmp_path / "copy")
    before = (folder / "runs.csv").read_text()
    for seeds in (2, 3):
        flexshop.bench(STORED / "shop.json", output=folder, iterations=20, seeds=seeds)
    assert (folder / "runs.csv").read_text().startswith(before)
    assert [made["search"]["name"] for made in runs_made] == ["auto", "auto"]
