import csv
import json
import re
import socket
import subprocess
import time
from itertools import product

import pytest
from support import COMMAND, HARD, cli, saved

import flexshop
from flexshop import InputError
from flexshop.experiments.reports.statistics import confidence_interval, wilcoxon_p
from flexshop.experiments.reports.tables import Grid

OTHER = flexshop.generate(jobs=10, machines=10, operations=10, flexibility=2, seed=2)
FAST = {"iterations": 200, "jobs": 1}


def rows(folder):
    with (folder / "runs.csv").open() as file:
        return list(csv.DictReader(file))


def test_a_clone_of_fjsplib_with_a_bad_file(tmp_path):
    data, out = tmp_path / "data", tmp_path / "out"
    for name, instance in {"rdata/abz7": HARD, "vdata/abz7": OTHER, "Dauzere/07a": HARD}.items():
        saved(data, instance, f"{name}.fjs").rename(data / f"{name}.txt")
    (data / "Dauzere" / "bad.txt").write_text("1 1 1\n1 1 5 5")
    known = {"abz7_rdata": 400, "abz7": 1, "dpp07a": 500}
    (data / "bks.json").write_text(
        json.dumps([{"instance": k, "upper_bound": v} for k, v in known.items()])
    )

    options = "--config", "tabu", "--config", "vns", "--seeds", 2, "--iterations", 200
    done = cli("bench", data, *options, "--best-known", data / "bks.json", "--output", out)
    assert done.exit_code == 1
    assert [row["status"] for row in rows(out)].count("feasible") == 12
    assert sum("names machine 5" in row["error"] for row in rows(out)) == 4
    own = [flexshop.solve(HARD, "tabu", iterations=200, seed=s, threads=1).makespan for s in (0, 1)]
    figures = rf"{min(own)} +{sum(own) / 2:.2f} +{100 * (sum(own) / 2 - 400) / 400:.2f}"
    assert re.search(rf"rdata/abz7 +tabu +400 +2 +{figures}", done.stdout)
    assert re.search(r"07a +vns +500", done.stdout)
    assert re.search(r"vdata/abz7 +tabu +bound", done.stdout)
    assert re.search(r"tabu +vns +6 runs", done.stdout)
    best = min(int(row["makespan"]) for row in rows(out) if row["instance"] == "07a")
    assert flexshop.check(HARD, out / "best" / "07a.json").makespan == best
    assert len(list((out / "best").iterdir())) == 3


@pytest.mark.slow
def test_after_a_kill_only_the_missing_runs_are_done(tmp_path):
    file, out = saved(tmp_path, HARD), tmp_path / "out"
    words = ["bench", file, "--seeds", "12", "--time-limit", "0.1", "--output", out]
    with subprocess.Popen([*COMMAND, *words]) as process:
        while process.poll() is None and not ((out / "runs.csv").exists() and len(rows(out)) > 1):
            time.sleep(0.02)
        process.kill()
    before = rows(out)
    with (out / "runs.csv").open("a") as torn:
        torn.write("shop,x,default,11,feas")
    assert cli(*words).exit_code == 0
    assert 1 < len(before) < 12
    assert rows(out)[: len(before)] == before
    assert sorted(int(row["seed"]) for row in rows(out)) == list(range(12))


def test_changed_settings_are_refused_and_more_runs_are_not(tmp_path, runs_made):
    file, out = saved(tmp_path, HARD), tmp_path / "out"
    flexshop.bench(file, "tabu", output=out, **FAST)
    for config, changes, message in [
        ("tabu", {"iterations": 300}, "tabu.stop.iterations was 200 and is now 300"),
        ("vns", {"iterations": 300}, "stop.iterations was 200"),
        ("tabu", {"overrides": {"search.tenure": 99}}, "search.tenure was"),
    ]:
        with pytest.raises(InputError, match=message):
            flexshop.bench(file, config, output=out, **FAST | changes)
    twin = saved(tmp_path, OTHER, "more/shop.json")
    runs = flexshop.bench([file, twin], "tabu", output=out, **FAST).runs
    assert [run.instance for run in runs] == ["shop", "more/shop"]
    saved(tmp_path, OTHER)
    with pytest.raises(InputError, match="has changed"):
        flexshop.bench(file, "tabu", output=out, **FAST)
    assert len(rows(out)) == 2


def test_a_crash_is_recorded_and_components_reach_the_workers(tmp_path):
    (tmp_path / "crash.py").write_text(
        "import os, flexshop\nclass Crash(flexshop.Evaluator):\n    name = 'crash'\n"
        "    def evaluate(self, graph, moves): os._exit(3)"
    )

    class FromNotebook(flexshop.Evaluator):
        name = "from_notebook"
        level: int = 7

        @flexshop.compiled
        def evaluate(self, graph, moves):
            for k in range(moves.count):
                moves.value[k] = self.level

    configs = [{"evaluator": "crash"}, {"evaluator": FromNotebook}]
    crashed, fine = flexshop.bench(
        HARD, configs, output=tmp_path, plugins=[tmp_path / "crash.py"], **FAST
    ).runs
    assert "the run crashed" in crashed.error
    assert (fine.status, fine.iterations) == ("feasible", 200)


def test_the_report_in_a_browser(page, tmp_path):
    hostile = flexshop.Instance(HARD.jobs, name="<img src=x>")
    flexshop.bench(hostile, ["tabu", "vns"], output=tmp_path, **FAST)
    page.goto((tmp_path / "report.html").as_uri())
    page.wait_for_selector(".legendtext")
    assert page.locator(".legendtext").all_text_contents() == ["tabu", "vns"]
    assert page.locator("img").count() == 0
    assert "<img src=x>" in page.inner_text("table")
    titles = page.eval_on_selector_all(".modebar-btn", "all => all.map(b => b.dataset.title)")
    assert titles
    assert not re.search("share|cloud|upload", " ".join(titles), re.IGNORECASE)

    page.locator(".updatemenu-header").last.click()
    page.get_by_text("by iterations").last.click(force=True)
    page.wait_for_function("document.querySelector('.xtitle').textContent == 'iterations'")
    x, y = page.evaluate(
        "(t => [[...t.x], [...t.y]])"
        "(document.querySelector('.js-plotly-plot')._fullData.find(t => t.visible))"
    )
    own = flexshop.solve(hostile, "tabu", iterations=200, threads=1)
    best = [min(step.makespan for step in own.improvements if step.iteration <= i) for i in x]
    assert y == pytest.approx([100 * (value / own.lower_bound - 1) for value in best], abs=1e-3)


def test_tables_keep_names_as_text():
    grid = Grid("T", ["name", "n"], [[r"a_b|\x{$}%", "1"]])
    assert r"| a\_b\|\\x{\$}% | 1 |" in grid.markdown()
    assert r"a\_b\textbar{}\textbackslash{}x\{\$\}\% & 1 \\" in grid.latex()


def test_the_statistics_match_the_tables():
    assert wilcoxon_p([1, 2, 3, 4, 5, 6, 0]) == pytest.approx(2 / 2**6)
    assert wilcoxon_p([0, 0]) == 1
    margin = 4.303 / 3**0.5  # Student's t for 2 degrees of freedom
    assert confidence_interval([1, 2, 3], 0.95) == pytest.approx((2 - margin, 2 + margin), abs=1e-3)


@pytest.mark.parametrize("sample", [[1] * 11 + [-1] * 3, [3, -1, 1, 0, 2, 2, -2, 5], [-1, -2, 4]])
def test_the_p_value_with_ties_is_that_of_trying_every_sign(sample):
    sizes = [abs(value) for value in sample if value]
    ranks = [sum(b < a for b in sizes) + (sizes.count(a) + 1) / 2 for a in sizes]
    seen = sum(
        rank * value / abs(value) for rank, value in zip(ranks, filter(None, sample), strict=True)
    )
    sums = [sum(signed) for signed in product(*((rank, -rank) for rank in ranks))]
    assert wilcoxon_p(sample) == pytest.approx(sum(abs(s) >= abs(seen) for s in sums) / len(sums))
    above = sum(s >= seen for s in sums) / len(sums)
    assert wilcoxon_p(sample, one_sided=True) == pytest.approx(above)


def test_many_pairs_and_priorities_in_the_signed_rank_test(monkeypatch):
    many = [place * (-1 if place % 5 < 2 else 1) for place in range(1, 251)]
    by_normal_curve = wilcoxon_p(many)
    monkeypatch.setattr("flexshop.experiments.reports.statistics._MOST_EXACT_PAIRS", 250)
    assert by_normal_curve == pytest.approx(wilcoxon_p(many), rel=0.05)
    assert wilcoxon_p([(1, -50), (2, -70), (0, -900), (3, 0)]) == wilcoxon_p([2, 3, -1, 4])


def test_an_unreachable_scheduler_is_named(tmp_path, monkeypatch):
    pytest.importorskip("distributed")
    monkeypatch.setattr("flexshop.experiments.pools.cluster._CONNECT_SECONDS", 0.3)
    with socket.socket() as silent:
        silent.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{silent.getsockname()[1]}"
        with pytest.raises(InputError, match=f"no Dask scheduler answers at {address}"):
            flexshop.bench(HARD, output=tmp_path, scheduler=address)
