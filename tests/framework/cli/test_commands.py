import json
import os
import signal
import subprocess
import sys

import pytest
from support import HARD, ROOT, cli, interruptible, saved

import flexshop
from flexshop.scaffold.package import TRIALS

EXAMPLE = ROOT / "examples" / "workshop.xlsx"


def test_solve_check_and_gantt(tmp_path):
    plan = tmp_path / "plan.json"
    done = cli("solve", EXAMPLE, "--iterations", 500, "--seed", 3, "--output", plan, "--quiet")
    result = json.loads(plan.read_text())
    assert (done.exit_code, done.stderr) == (0, "")
    assert f"makespan     {result['makespan']}" in done.stdout
    assert "minimises the makespan" in done.stdout
    assert (result["format_version"], result["seed"], result["iterations"]) == (1, 3, 500)
    assert all(row["end"] - row["due"] == row["lateness"] for row in result["lateness"])
    assert cli("check", EXAMPLE, plan).exit_code == 0
    assert cli("gantt", EXAMPLE, plan).exit_code == 0
    assert plan.with_suffix(".html").exists()

    gone = result["schedule"].pop(0)
    plan.write_text(json.dumps(result))
    done = cli("check", EXAMPLE, plan)
    assert done.exit_code == 1
    assert f"job {gone['job']}, operation {gone['operation']} is missing" in done.stdout


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["--output", "no/such/folder/plan.json"], "its folder does not exist"),
        (["--output", "plan.txt"], "must end in one of .json, .csv, .xlsx"),
        (["--gantt", "chart.gif"], "must end in"),
        (["--output", EXAMPLE], "would overwrite the instance"),
        (["--config", "tabbu"], "did you mean 'tabu'"),
        (["--set", "search.tenur=1", "--config", "tabu"], "did you mean 'tenure'"),
        (["--set", "search"], "KEY=VALUE"),
        (["--time-limit", "nan"], "stop.time_limit"),
        (["--seed", "-1"], "seed"),
        (["--format", "fjss"], "did you mean 'fjs'"),
        (["--plugin", "absent.py"], "cannot read the plugin"),
        (["--now", "5"], "needs --start-from"),
    ],
)
def test_bad_usage_is_one_message_before_any_search(words, message):
    done = cli("solve", EXAMPLE, "--time-limit", 1000, "--quiet", *words)
    assert (done.exit_code, done.stdout, done.stderr.count("\n")) == (2, "", 1)
    assert message in done.stderr


PLUGIN = """
import flexshop
from flexshop.scaffold.package import TRIALS

class Broken(flexshop.Evaluator):
    name = "broken"
    def evaluate(self, graph, moves):
        raise ValueError("no idea")

@flexshop.hookimpl
def flexshop_on_improvement(progress):
    print("improved", flush=True)
"""


def test_a_failed_run_still_writes_its_best_schedule(tmp_path):
    (tmp_path / "idea.py").write_text(PLUGIN)
    file, plan = saved(tmp_path, HARD), tmp_path / "plan.csv"
    done = cli(
        "solve",
        file,
        "--plugin",
        tmp_path / "idea.py",
        "--set",
        "evaluator=broken",
        "--output",
        plan,
    )
    assert done.exit_code == 1
    assert "the evaluator 'broken' of idea.py failed: ValueError: no idea" in done.stderr
    assert flexshop.check(HARD, plan)


@pytest.mark.skipif(os.name != "posix", reason="it sends SIGINT")
def test_ctrl_c_writes_the_best_schedule(tmp_path):
    (tmp_path / "idea.py").write_text(PLUGIN)
    words = [
        "solve",
        saved(tmp_path, HARD),
        "--plugin",
        "idea.py",
        "--time-limit",
        "600",
        "--output",
        "plan.json",
    ]
    with interruptible(*words, cwd=tmp_path) as process:
        process.stdout.readline()
        process.send_signal(signal.SIGINT)
        assert process.wait(60) == 130
    assert flexshop.check(HARD, tmp_path / "plan.json")
    assert json.loads((tmp_path / "plan.json").read_text())["stopped_by"] == "interrupt"


def test_names_stay_text_in_the_terminal(tmp_path):
    file = saved(tmp_path, flexshop.Instance({"[red]x[/blue] :smile:": [{"\x1b[2J": 1}]}))
    shown = cli("info", file).stdout
    assert "[red]x[/blue] :smile:" in shown
    assert "\\x1b[2J" in shown


def test_generate_and_convert(tmp_path):
    (tmp_path / "a.fjs").write_text(cli("generate", "--jobs", 3, "--seed", 5).stdout)
    assert cli("convert", tmp_path / "a.fjs", tmp_path / "a.yaml").exit_code == 0
    assert flexshop.read(tmp_path / "a.yaml") == flexshop.generate(jobs=3, seed=5)
    assert cli("convert", EXAMPLE, tmp_path / "b.fjs").exit_code == 2


def test_plugins_and_version():
    assert "tenure = " in cli("plugins").stdout
    assert cli("--version").stdout == f"flexshop {flexshop.__version__}\n"


@pytest.mark.parametrize("kind", TRIALS)
@pytest.mark.slow
def test_a_new_plugin_passes_its_own_test(kind, tmp_path):
    folder = tmp_path / "my-idea"
    assert cli("new-plugin", folder, "--kind", kind).exit_code == 0
    assert cli("new-plugin", folder).exit_code == 2
    done = subprocess.run(
        [sys.executable, "-m", "pytest", "-q"], cwd=folder, capture_output=True, text=True
    )
    assert "1 passed" in done.stdout, done.stdout
