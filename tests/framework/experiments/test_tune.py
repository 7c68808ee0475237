import csv
import subprocess
import time

import optuna
import pytest
from optuna.storages.journal import JournalFileBackend, JournalStorage
from support import COMMAND, HARD, ROOT, cli, saved

import flexshop
from flexshop import InputError
from flexshop.composition.registry import Registry
from flexshop.composition.sources import load_config, read_config
from flexshop.experiments.tuning.space import Space
from flexshop.experiments.usage import Usage

SHOPS = [flexshop.generate(jobs=10, machines=10, operations=10, seed=seed) for seed in range(15)]


def space(section, config="tabu"):
    registry = Registry()
    start = load_config(config, registry)
    return Space(start, section, registry, Usage([HARD], start, registry))


def trials(folder):
    with (folder / "trials.csv").open() as file:
        return list(csv.DictReader(file))


def test_a_section_changes_the_declared_ranges():
    assert space(None).dimensions["search.tenure"].values == {"low": 1, "high": 30, "log": False}
    changed = space(
        {
            "search.tenure": {"low": 2, "high": 99, "log": True},
            "search.spread": False,
            "start.rule": ["shortest"],
        }
    )
    assert changed.dimensions["search.tenure"].values == {"low": 2, "high": 99, "log": True}
    assert changed.dimensions["start.rule"].values == ["shortest"]
    assert "search.spread" not in changed.dimensions


def test_a_component_choice_brings_its_own_parameters():
    explore, study = space(read_config("explore")["tune"]), optuna.create_study()
    for search in ("tabu", "vns", "memetic"):
        study.enqueue_trial({"search": search})
        trial = study.ask()
        config = explore.draw(lambda dimension, _, trial=trial: dimension.suggest(trial))
        assert config["search"]["name"] == search
        assert ("search.strength[vns]" in trial.params) == (search == "vns")
        assert config["search"].get("tenure") == trial.params.get("search.tenure[tabu]")


@pytest.mark.parametrize(
    ("section", "message"),
    [
        ({"search.tenur": [1]}, "tune.search.tenur: .*did you mean 'search.tenure'"),
        ({"search.tenure": {"low": -1, "high": 5}}, "tune.search.tenure: should be greater"),
        ({"search.tenure": {"low": 5, "high": 1}}, "above high"),
        ({"search.tenure": {"low": 0, "high": 5, "log": True}}, "must start above 0"),
        ({"search.tenure": {"low": 1.5, "high": 5}}, "valid integer"),
        ({"search.tenure": 5}, "expected"),
        ({"evaluator": ["exact", "exakt"]}, "tune.evaluator: there is no evaluator 'exakt'"),
        ({"start.rule": {"low": "shortest", "high": "shortest"}}, "list its choices"),
    ],
)
def test_a_bad_space_is_refused(section, message):
    with pytest.raises(InputError, match=message):
        space(section)


def test_the_component_that_another_is_built_on_may_be_chosen():
    class Wrapper(flexshop.Evaluator):
        name = "wrapper"
        base = flexshop.nested("What it adds to.", evaluator="exact")

        def evaluate(self, graph, moves):
            self.base.evaluate(graph, moves)

    choices = space({"evaluator.base": ["exact", "estimate"]}, {"evaluator": Wrapper})
    assert [c["evaluator"]["base"]["name"] for c in choices.examples] == ["exact", "estimate"]


def test_a_parameter_that_may_be_none_is_tuned(tmp_path, runs_made):
    class Capped(flexshop.Evaluator):
        name = "capped"
        cap: int | None = flexshop.param(None, minimum=1, tune=(1, 9))
        share: float | None = flexshop.param(None, tune=(0, 1))
        depth: int | None = flexshop.param(None, tune=[None, 2])

        def evaluate(self, graph, moves):
            moves.value[: moves.count] = 0

    flexshop.tune(HARD, {"evaluator": Capped}, output=tmp_path, trials=2, iterations=1)
    first, second = [made["evaluator"] for made in runs_made if "cap" in made["evaluator"]][:2]
    assert (first["cap"], first["share"], first["depth"]) == (None, None, None)
    assert (second["cap"] in range(1, 10), 0 < second["share"] < 1) == (True, True)
    with pytest.raises(InputError, match="needs both low and high"):
        space({"evaluator.cap": {"low": 1}}, {"evaluator": Capped})


@pytest.fixture(scope="module")
def tuned(tmp_path_factory):
    folder = tmp_path_factory.mktemp("tuned")
    poor = ROOT / "examples" / "poor-tabu.yaml"
    return flexshop.tune(SHOPS, poor, output=folder, trials=14, iterations=2000, jobs=1)


def test_a_poor_config_is_beaten_on_held_out_instances(tuned):
    assert tuned.improved
    assert "held-out instances" in tuned.summary
    first, *others = trials(tuned.folder)
    assert (first["number"], first["state"], first["search.tenure"]) == ("0", "COMPLETE", "300")
    assert "PRUNED" in [row["state"] for row in others]
    result = flexshop.solve(HARD, tuned.folder / "best.yaml", iterations=1)
    assert result.config["search"] == tuned.config["search"]
    assert result.config["search"]["tenure"] < 300


def test_the_objective_is_the_mean_relative_makespan(tmp_path, runs_made):
    known = {SHOPS[0].name: 600}
    tuning = flexshop.tune(
        SHOPS[:2], "tabu", output=tmp_path, trials=1, iterations=50, best_known=known
    )
    a, b = (flexshop.solve(shop, "tabu", iterations=50, threads=1) for shop in SHOPS[:2])
    expected = (a.makespan / 600 + b.makespan / b.lower_bound) / 2
    assert float(trials(tmp_path)[0]["value"]) == pytest.approx(expected)
    assert not tuning.improved


def test_the_report_in_a_browser(page, tuned):
    page.goto((tuned.folder / "report.html").as_uri())
    page.wait_for_selector(".bars")
    assert page.locator(".js-plotly-plot").count() == 3


@pytest.mark.slow
def test_a_killed_study_resumes(tmp_path):
    out = tmp_path / "out"
    words = ["tune", saved(tmp_path, HARD), "--config", "tabu", "--trials", "14", "--output", out]
    budget, journal = ["--time-limit", "0.15"], out / "study.journal"

    def load():
        storage = JournalStorage(JournalFileBackend(str(journal)))
        return optuna.load_study(study_name=None, storage=storage).trials

    with subprocess.Popen([*COMMAND, *words, *budget]) as process:
        while process.poll() is None and not (
            journal.exists() and journal.read_text().count('"seconds"') > 2
        ):
            time.sleep(0.02)
        second = cli(*words, *budget)
        process.kill()
    assert (second.exit_code, "in use" in second.stderr) == (2, True)
    before = {trial.number: trial.value for trial in load() if trial.value}
    with journal.open("a") as torn:
        torn.write('{"op_code": 5, "wor')

    assert "stop.time_limit was 0.15 and is now 1" in cli(*words).stderr
    assert "seeds was 1" in cli(*words, *budget, "--seeds", 2).stderr
    assert cli(*words, *budget).exit_code == 0
    finished = [trial for trial in load() if trial.state.name in ("COMPLETE", "PRUNED")]
    assert 1 < len(before) < len(finished) == 14
    assert before.items() <= {trial.number: trial.value for trial in finished}.items()
    assert len({str(trial.params) for trial in finished}) == 14
    assert "RUNNING" not in [trial.state.name for trial in load()]


def test_failing_trials_are_recorded_until_all_fail(tmp_path, runs_made):
    class Picky(flexshop.Evaluator):
        name = "picky"
        level: int = flexshop.param(0, tune=(0, 9))

        def evaluate(self, graph, moves):
            assert self.level % 2 == 0, "an odd level"
            moves.value[: moves.count] = 0

    settings = {"trials": 5, "iterations": 5, "jobs": 1}
    url = f"sqlite:///{tmp_path / 'study.db'}"
    flexshop.tune(
        HARD, {"evaluator": Picky}, output=tmp_path / "a", storage=url, sampler="random", **settings
    )
    failed = [row for row in trials(tmp_path / "a") if row["state"] == "FAIL"]
    assert failed
    assert all("an odd level" in row["error"] for row in failed)
    assert len(optuna.load_study(study_name="a", storage=url).trials) == 5 + len(failed)

    config = {"evaluator": {"name": Picky, "level": 1}, "tune": {"evaluator.level": [1, 3]}}
    with pytest.raises(flexshop.RunError, match=r"5 trials in a row failed.*an odd level"):
        flexshop.tune(HARD, config, output=tmp_path / "b", **settings)
