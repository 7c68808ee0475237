"""A real scheduler and real workers, on loopback."""

import json
import os
import subprocess
import sys
import time
from dataclasses import replace

import pytest
from support import HARD

import flexshop

distributed = pytest.importorskip("distributed")

PLUGIN = """
import flexshop

class Flat(flexshop.Evaluator):
    name = "flat"
    def evaluate(self, graph, moves):
        moves.value[: moves.count] = {}
"""


@pytest.fixture
def cluster(tmp_path):
    processes = []

    def start(*words):
        local = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
        command = [sys.executable, "-m", "dask", *words, *local]
        environment = os.environ | {"DASK_TEMPORARY_DIRECTORY": str(tmp_path)}
        processes.append(subprocess.Popen(command, env=environment, stderr=subprocess.DEVNULL))

    try:
        file = tmp_path / "scheduler.json"
        start("scheduler", "--port", "0", "--scheduler-file", file)
        while not (file.exists() and file.read_text().endswith("}")):
            assert processes[0].poll() is None
            time.sleep(0.05)
        address = json.loads(file.read_text())["address"]
        for _ in range(2):
            start("worker", address, "--nthreads", "1", "--no-nanny")
        with distributed.Client(address, set_as_default=False) as client:
            client.wait_for_workers(2, timeout=120)
        yield address, processes[1:]
    finally:
        for process in processes:
            process.kill()
            process.wait()


@pytest.mark.slow
def test_a_killed_worker_costs_no_run_and_rows_equal_the_local_ones(cluster, tmp_path, monkeypatch):
    address, workers = cluster

    def kill_one(done, total):
        if done == 3:
            workers[0].kill()

    settings = {"seeds": 12, "iterations": 30_000}
    remote = flexshop.bench(
        HARD, output=tmp_path / "a", scheduler=address, on_progress=kill_one, **settings
    )
    local = flexshop.bench(HARD, output=tmp_path / "b", **settings)
    assert workers[0].poll() is not None
    assert len((tmp_path / "a" / "runs.csv").read_text().splitlines()) == 1 + 12
    assert [replace(r, seconds=0) for r in remote.runs] == [
        replace(r, seconds=0) for r in local.runs
    ]
    assert {run.status for run in remote.runs} == {"feasible"}

    # With the last one gone too, waiting ends, and what is done is kept.
    def kill_the_other(done, total):
        if done == 13:
            workers[1].kill()

    monkeypatch.setattr("flexshop.experiments.pools.cluster._WORKER_SECONDS", 0.3)
    monkeypatch.setattr("flexshop.experiments.pools.cluster._POLL_SECONDS", 0.1)
    settings |= {"seeds": 20, "on_progress": kill_the_other}
    with (
        pytest.warns(flexshop.FlexshopWarning, match="waiting"),
        pytest.raises(flexshop.RunError, match=r"lost all its workers.*resumes"),
    ):
        flexshop.bench(HARD, output=tmp_path / "a", scheduler=address, **settings)
    assert len((tmp_path / "a" / "runs.csv").read_text().splitlines()) > 13


def test_plugin_files_travel_and_a_worker_that_differs_is_named(cluster, tmp_path, monkeypatch):
    address, _ = cluster
    file = tmp_path / "flat.py"
    file.write_text(PLUGIN.format(0))
    settings = {"scheduler": address, "iterations": 20}
    config = {"evaluator": "flat"}
    tuning = flexshop.tune(
        HARD,
        config,
        output=tmp_path / "a",
        plugins=[file],
        trials=3,
        **settings,
        on_progress=lambda *_: file.unlink(missing_ok=True),  # as with no shared file system
    )
    assert "3 complete" in tuning.summary

    (tmp_path / "only_here.py").write_text(PLUGIN.format(1))
    monkeypatch.syspath_prepend(tmp_path)
    with pytest.raises(
        flexshop.InputError, match=r"worker tcp://127\S+ cannot load a plugin.*only_here"
    ):
        flexshop.bench(
            HARD, config, output=tmp_path / "b", plugins=[__import__("only_here")], **settings
        )
    monkeypatch.setattr("flexshop.experiments.pools.remote_run.version", lambda package: "0.0.1")
    with pytest.raises(
        flexshop.InputError, match=r"worker tcp://127\S+ has flexshop \S+, not 0.0.1"
    ):
        flexshop.bench(HARD, output=tmp_path / "c", **settings)
