"""Files that a release wrote open in every later one. Add folders to stored/; never edit one."""

import json
import shutil
from pathlib import Path

import optuna
import pytest
from optuna.storages.journal import JournalFileBackend, JournalStorage

import flexshop

V1 = Path(__file__).with_name("stored") / "v1"


@pytest.mark.parametrize("instance", ["shop.json", "shop.yaml", "shop.xlsx"])
@pytest.mark.parametrize("plan", ["plan.json", "plan.csv", "plan.xlsx"])
def test_instances_and_results(instance, plan):
    shop = flexshop.read(V1 / instance)
    assert (shop.operation_count, shop.features) == (4, flexshop.GAP_FEATURES)
    assert flexshop.check(shop, V1 / plan)


def test_a_config():
    assert flexshop.solve(V1 / "shop.json", V1 / "study" / "best.yaml", iterations=10).schedule


def test_a_benchmark_folder(tmp_path):
    folder = shutil.copytree(V1 / "benchmark", tmp_path / "copy")
    before = (folder / "runs.csv").read_text()
    flexshop.bench(
        flexshop.read(V1 / "shop.json"), V1 / "study" / "best.yaml", output=folder, iterations=10
    )
    assert (folder / "runs.csv").read_text() == before


def test_a_study(tmp_path):
    journal = shutil.copy(V1 / "study" / "study.journal", tmp_path)
    study = optuna.load_study(
        study_name="flexshop", storage=JournalStorage(JournalFileBackend(journal))
    )
    assert (len(study.trials), study.user_attrs["settings"]["format_version"]) == (2, 1)


@pytest.mark.filterwarnings("ignore::flexshop.FlexshopWarning")
@pytest.mark.parametrize("release", ["faaad2f", "18c37e1"])
def test_a_table_that_a_release_read_rightly(release):
    folder = V1.with_name("readings")
    for name, jobs in json.loads((folder / f"{release}.json").read_text()).items():
        shop = flexshop.read(folder / name)
        assert {job.name: [dict(s.durations) for s in job.operations] for job in shop.jobs} == jobs


def test_a_mapping():
    folder = V1.with_name("mapping")
    (job,) = flexshop.read(folder / "export", mapping=folder / "erp.yaml").jobs
    assert [sorted(step.durations.values()) for step in job.operations] == [[2], [4, 6]]


def test_a_front():
    front = flexshop.read_front(V1 / "shop.json", V1.with_name("front") / "front.json")
    assert front.objectives == ("makespan", "workload")
    assert flexshop.check(V1 / "shop.json", front[0])
