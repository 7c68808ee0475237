"""Benchmark folders and studies: what they recognise, what they refuse, and what they hold."""

import csv
import json
import os
import shutil
from dataclasses import fields, replace
from datetime import datetime

import optuna
import pytest
from support import HARD, ROOT, cli, saved

import flexshop
from flexshop import FlexshopWarning, InputError, Instance, Job, Operation
from flexshop.experiments.instance_digest import digest
from flexshop.model.calendar import Downtime, Shift
from flexshop_plugins import Tabu

pytestmark = pytest.mark.usefixtures("runs_made")

V1 = ROOT / "tests" / "stored" / "v1"
FAST = {"iterations": 10}
SHOPS = [flexshop.generate(jobs=4, machines=3, operations=3, seed=seed) for seed in range(3)]
TABLE = "job,operation,machine,duration,due,weight\nA,1,M,3,2,{}\nB,1,M,4,5,1\n"


def rows(file, encoding="utf-8"):
    with file.open(newline="", encoding=encoding) as opened:
        return list(csv.DictReader(opened))


def test_a_released_benchmark_resumes_and_extends(tmp_path, runs_made):
    folder = shutil.copytree(V1 / "benchmark", tmp_path / "copy")
    config = V1 / "study" / "best.yaml"
    runs = flexshop.bench(V1 / "shop.json", config, output=folder, seeds=2, **FAST).runs
    assert [made["seed"] for made in runs_made] == [1]
    assert (runs[0].seconds, runs[0].objectives) == (0.044, {"makespan": 171})
    assert (folder / "runs.csv").read_text().startswith((V1 / "benchmark/runs.csv").read_text())


def test_a_released_study_resumes_after_a_component_gains_a_parameter(tmp_path, monkeypatch):
    folder = shutil.copytree(V1 / "study", tmp_path / "copy")
    added = flexshop.param(3, tune=(1, 9))
    monkeypatch.setitem(Tabu.parameters, "added", replace(added, annotation=int))
    for trials in (3, 4):
        tuning = flexshop.tune(V1 / "shop.json", "tabu", output=folder, trials=trials, **FAST)
    found = rows(folder / "trials.csv")
    assert (len(found), found[:2]) == (4, rows(V1 / "study" / "trials.csv"))
    assert tuning.config["search"]["added"] == 3
    with pytest.raises(InputError, match=r"space\.search\.added was absent"):
        flexshop.tune(V1 / "shop.json", {"tune": {"search.added": [1, 2]}}, output=folder, **FAST)


def shop(step=(), job=(), **more):
    steps = [Operation({"M": 2}, name=1), Operation({"M": 3}, **{"name": 2, **dict(step)})]
    jobs = [Job("A", [{"M": 1}]), Job("B", steps, **{"due": 9, **dict(job)})]
    return Instance(jobs, **{"name": "shop", **more})


def test_every_field_that_changes_the_problem_changes_the_digest():
    steps = {"family": "f", "after": [], "wait": 1, "pausable": False, "name": 3}
    steps |= {"max_wait": 0, "blocking": True, "attributes": {"a": 1}, "status": "done"}
    steps |= {"actual": {"start": 0}, "pin": {"start": 0}}
    jobs = {"release": 1, "due": 8, "weight": 2, "after": ["A"], "attributes": {"a": 1}}
    jobs |= {"deadline": 9, "status": "done"}
    clock = {"start": "2027-01-04", "unit": "hours", "shifts": [Shift("Mon", "06:00", "14:00")]}
    calendars = [
        {},
        {"start": "2027-01-05"},
        {"unit": "minutes"},
        {"shifts": [Shift("Tue", "06:00", "14:00")]},
        {"shifts": [Shift("Mon", "07:00", "14:00")]},
        {"shifts": [Shift("Mon", "06:00", "15:00")]},
        {"shifts": [Shift("Mon", "06:00", "14:00", machines=["M"])]},
        {"downtime": [Downtime(1, 2)]},
        {"downtime": [Downtime(1, 3)]},
        {"overtime": [flexshop.Overtime(1, 3)]},
        {"shifts": [Shift("Mon", "06:00", "14:00", valid_to="2027-02-01")]},
        {"attributes": {"a": 1}},
    ]
    shops = [shop(), *(shop(step=[pair]) for pair in steps.items())]
    shops += [shop(job=[pair]) for pair in jobs.items()] + [shop(**clock | c) for c in calendars]
    staffed = {"needs": ["Ann"], "modes": {"M": {"Ann": 3}}}
    shops += [shop(step=[pair], resources=["Ann"]) for pair in staffed.items()]
    away = [Downtime(1, 2, resources=[name]) for name in ("Ann", "Bo")]
    shops += [shop(resources=["Ann", "Bo"], downtime=[stop]) for stop in away]
    assert len(set(map(digest, shops))) == len(shops)
    assert digest(shop(unit="hours", name="renamed")) == digest(shop())
    # A field that the model gains must be added to the digest, and here.
    assert {f.name for f in fields(Operation)} == {"durations", *steps, *staffed}
    assert {f.name for f in fields(Job)} == {"name", "operations", *jobs}
    released = {
        "jobs",
        "machines",
        "setups",
        "transport",
        "name",
        "scale",
        "overtime",
        "attributes",
    }
    assert {f.name for f in fields(Instance)} == {"downtime", "resources", *clock, *released}


def test_a_table_whose_weights_the_release_passed_over_keeps_its_runs(tmp_path, runs_made):
    file, out = tmp_path / "shop.csv", shutil.copytree(V1 / "benchmark", tmp_path / "out")
    record = json.loads((out / "benchmark.json").read_text())
    record["instances"]["shop"] = {
        "path": str(file),
        "digest": "43e7d994647394dc",
    }  # as 0.1.0 has it
    (out / "benchmark.json").write_text(json.dumps(record))
    file.write_text(TABLE.format(4))
    flexshop.bench(file, V1 / "study" / "best.yaml", output=out, **FAST)
    assert (runs_made, str(tmp_path) in (out / "benchmark.json").read_text()) == ([], False)
    file.write_text(TABLE.format(2))
    with pytest.raises(InputError, match="has changed"):
        flexshop.bench(file, V1 / "study" / "best.yaml", output=out, **FAST)


def test_renamed_and_moved_folders_keep_their_runs(tmp_path, runs_made):
    for place in (0, 1):
        saved(tmp_path / "old", SHOPS[place], f"{place}.json")
    before = flexshop.bench(tmp_path / "old", output=tmp_path / "out", **FAST).runs
    assert str(tmp_path) not in (tmp_path / "out" / "benchmark.json").read_text()
    data, out = (tmp_path / "old").rename(tmp_path / "new"), tmp_path / "new" / "moved"
    (tmp_path / "out").rename(out)
    saved(data, SHOPS[2], "2.json")
    *kept, added = flexshop.bench(data, output=out, **FAST).runs
    assert (tuple(kept), added.family, len(runs_made)) == (before, "old", 3)
    out, data = out.rename(tmp_path / "out"), data.rename(tmp_path / "newer")
    saved(data, HARD, "1.json")
    with pytest.raises(InputError, match=r"1\.json has changed"):
        flexshop.bench(data, output=out, **FAST)


def test_any_name_survives_and_a_byte_order_mark_is_a_choice(tmp_path, runs_made):
    names = ["a\rb", " padded ", "=1+1", "'=x", 'two\n"lines"', "Fräse \uffff 🙂", "é" * 200]
    shops = [Instance(SHOPS[0].jobs, name=name) for name in names]
    first = flexshop.bench(shops, output=tmp_path, **FAST).runs
    found = [row["instance"] for row in rows(tmp_path / "runs.csv")]
    assert found == [f"'{name}" if "=" in name else name for name in names]
    with (tmp_path / "runs.csv").open("a") as torn:
        torn.write('"two\n""li')
    for _ in range(2):
        assert flexshop.bench(shops, output=tmp_path, bom=True, **FAST).runs == first
    assert ([run.instance for run in first], len(runs_made)) == (names, len(names))
    assert (tmp_path / "runs.csv").read_bytes().startswith(b"\xef\xbb\xbfinstance,")


def test_a_file_name_that_is_not_text(tmp_path):
    try:
        saved(tmp_path, SHOPS[0], os.fsdecode(b"fr\xe4se.json"))
    except (OSError, UnicodeError):
        pytest.skip("this file system has no such names")
    assert not flexshop.bench(tmp_path, output=tmp_path / "out", **FAST).runs[0].error


def test_a_report_that_cannot_be_replaced_costs_no_other(tmp_path):
    (tmp_path / "summary.md").mkdir()
    with pytest.warns(FlexshopWarning, match="summary-1.md"):
        flexshop.bench(SHOPS[0], output=tmp_path, **FAST)
    assert (tmp_path / "report.html").exists()


def test_two_folders_of_one_name_have_two_studies_in_a_database(tmp_path):
    url = f"sqlite:///{tmp_path / 'all.db'}"

    def tune(folder, trials, storage=url):
        flexshop.tune(SHOPS[0], output=tmp_path / folder, trials=trials, storage=storage, **FAST)
        return len(rows(tmp_path / folder / "trials.csv"))

    assert tune("a/tuned", 2) == 2
    with pytest.warns(FlexshopWarning, match="this one is 'tuned-2'"):
        assert tune("b/tuned", 1) == 1
    (tmp_path / "a" / "tuned").rename(tmp_path / "renamed")
    assert tune("renamed", 1) == 2
    with pytest.raises(InputError, match="add --storage"):
        tune("renamed", 1, None)
    with pytest.raises(InputError, match="lacks the study 'tuned'"):
        tune("renamed", 1, f"sqlite:///{tmp_path / 'other.db'}")


def test_a_released_study_in_a_database_is_found_by_its_folder(tmp_path):
    url, folder = (
        f"sqlite:///{tmp_path / 'all.db'}",
        shutil.copytree(V1 / "study", tmp_path / "old"),
    )
    backend = optuna.storages.journal.JournalFileBackend(str(folder / "study.journal"))
    journal = optuna.storages.JournalStorage(backend)
    optuna.copy_study(
        from_study_name="flexshop", from_storage=journal, to_storage=url, to_study_name="old"
    )
    (folder / "study.journal").unlink()
    flexshop.tune(V1 / "shop.json", "tabu", output=folder, trials=1, storage=url, **FAST)
    assert rows(folder / "trials.csv") == rows(V1 / "study" / "trials.csv")


def test_a_study_needs_no_symbolic_links(tmp_path, monkeypatch):
    def refuse(*arguments):
        raise PermissionError(1, "Operation not permitted")

    monkeypatch.setattr(os, "symlink", refuse)
    assert "1 complete" in flexshop.tune(SHOPS[0], output=tmp_path, trials=1, **FAST).summary


@pytest.mark.parametrize("command", [["bench"], ["tune", "--trials", 1]])
@pytest.mark.slow
def test_a_plan_that_begins_now_keeps_its_start(command, tmp_path, monkeypatch, runs_made):
    file = tmp_path / "shop.yaml"
    file.write_text(
        "unit: hours\nshifts: [{days: Mon-Fri, from: '06:00', to: '14:00'}]\n"
        "jobs: [{operations: [{durations: {M: 20}}]}]"
    )
    words = [*command, file, "--iterations", 10, "--output", tmp_path / "out"]
    for day in (4, 9):

        class Today(datetime):
            now = staticmethod(lambda day=day: datetime(2027, 1, day, 6))

        monkeypatch.setattr("flexshop.experiments.instance_set.datetime", Today)
        runs_made.clear()
        done = cli(*words)
        assert (done.exit_code, bool(runs_made)) == (0, day == 4), done.stderr
        assert "pass --start '2027-01-04 06:00'" in done.stderr
    if command == ["bench"]:
        assert rows(tmp_path / "out" / "runs.csv")[0]["makespan"] == "52"  # Wednesday at 10:00
    assert cli(*words, "--start", "2027-01-04 06:00").exit_code == 0
    assert cli(*words, "--start", "2027-01-05 06:00").exit_code == 2


def test_reading_flags_apply_to_each_table_in_a_folder(tmp_path):
    data = tmp_path / "data"
    data.mkdir()
    for name in "ab":
        (data / f"{name}.csv").write_text(TABLE.format(1).replace(",M,", ",Łoże,"), "cp1250")
    (data / "panel.txt").write_text("# the hard one\nb.csv\n")
    (data / "results.csv").write_text("instance,makespan\na,7\nb,7\n")
    done = cli("bench", data, "--encoding", "cp1250", "--output", tmp_path / "x")
    assert done.exit_code == 0
    assert [row["instance"] for row in rows(tmp_path / "x" / "runs.csv")] == ["a", "b"]
    assert "Łoże" in (tmp_path / "x" / "best" / "a.json").read_text("utf-8")
    reading = {"encoding": "cp1250"}
    listed = flexshop.bench(data / "panel.txt", output=tmp_path / "x", reading=reading)
    assert [run.instance for run in listed.runs] == ["b"]
    with pytest.raises(InputError, match=r"a\.csv"):
        flexshop.tune(data, output=tmp_path / "y", reading=reading, format="fjs")
