"""What a command loads and compiles."""

import subprocess
import sys

import pytest
from support import ROOT, cli

from flexshop.engine.compiling.rehearsal import Part, rehearse
from flexshop_plugins import Greedy

LIGHT = """
import sys
from flexshop.cli.app import app
shop = sys.argv[1]
assert not app(["--version"], standalone_mode=False) and "numpy" not in sys.modules
for words in (["--help"], ["solve", "--help"], ["info", shop],
              ["template", "new.xlsx"], ["convert", shop, "shop.json"]):
    assert not app(words, standalone_mode=False), words
assert "numba" not in sys.modules and "llvmlite" not in sys.modules
"""

# The shops do not come from the compiler's own list, so that one which it lacks is noticed.
EVERYTHING = """
import importlib.util, warnings
from importlib import resources
from numba.core import event
import flexshop
from flexshop.testing import small_instance
from flexshop.testing.instances import with_due_dates

warnings.simplefilter("ignore")
plain = with_due_dates(flexshop.generate(jobs=6, machines=4, operations=4, families=2), 0)
shifts = [flexshop.Shift("Mon-Fri", "06:00", "14:00")]
shops = [plain, flexshop.Instance(plain.jobs, shifts=shifts, start="2027-01-04", unit="hours")]
for wanted in [*({f} for f in sorted(flexshop.SHOP_FEATURES)), flexshop.SHOP_FEATURES]:
    made = (small_instance(seed, wanted, size=5) for seed in range(10**4))
    shops.append(next(s for s in made if s.features == wanted and s.operation_count > 9))
for more in ({"workers": 2}, {"operators": 2}):
    staffed = with_due_dates(flexshop.generate(jobs=5, machines=3, operations=3, **more), 0)
    dated = {"shifts": shifts, "start": "2027-01-04", "unit": "minutes"}
    shops += [staffed, flexshop.Instance(staffed.jobs, resources=staffed.resources, **dated)]
made = (small_instance(seed, flexshop.CONSTRAINT_FEATURES) for seed in range(10**4))
shops.append(next(s for s in made if s.features > {"max_wait", "blocking", "deadline"}))
files = resources.files("flexshop.configs").iterdir()
configs = [file.name.removesuffix(".yaml") for file in files if file.name.endswith(".yaml")]
configs = [c for c in configs if c != "prove" or importlib.util.find_spec("ortools")]
fronts = ["front", "nsga2"]
configs = [c for c in configs if c not in fronts]
objectives = [item["name"] for item in flexshop.plugins() if item["kind"] == "objective"]

def names():
    return {e.data["dispatcher"].py_func.__qualname__ for _, e in compiled.buffer}

runs = 0
with event.install_recorder("numba:compile") as compiled:
    for shop in shops:
        # An objective's kernel is its own, so each config meets each on some of the shops.
        turn = shops.index(shop)
        some = ["makespan", objectives[1 + turn % (len(objectives) - 1)]]
        cases = [(c, o, {}) for c in configs for o in (objectives if c == "default" else some)]
        cases += [("default", o, {"search.large": 1}) for o in ("makespan", "flow_time")]
        for config, objective, changes in cases:
            try:
                plan = flexshop.solve(
                    shop, config, objective=objective, overrides=changes, iterations=40, threads=1
                )
                runs += 1
                assert not compiled.buffer, (names(), sorted(shop.features), config, objective)
            except flexshop.InputError as error:
                assert "does not declare" in str(error), error
        for config in fronts:
            flexshop.front(shop, ["flow_time", "workload"], config, iterations=600, threads=1)
        flexshop.solve(shop, start_from=plan, now=3, iterations=3000)
assert not names(), names()
assert runs > 2 * len(shops) * len(configs)
"""


def run(script, *arguments, cwd=None):
    command = [sys.executable, "-c", script, *arguments]
    done = subprocess.run(command, cwd=cwd, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stderr


def test_commands_that_do_not_search_load_no_compiler(tmp_path):
    run(LIGHT, ROOT / "examples" / "gearboxes.xlsx", cwd=tmp_path)


@pytest.mark.slow
def test_after_the_compile_command_no_process_compiles_anything():
    run("from flexshop.cli.app import app; app(['compile', '--quiet'])")
    run(EVERYTHING)


def test_ctrl_c_in_a_rehearsal_is_no_failure(monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr(Greedy, "build", interrupt)
    with pytest.raises(KeyboardInterrupt):
        rehearse(Part("start", "greedy", "plain"), "makespan")


def test_compile_says_when_it_has_nowhere_to_write(tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    monkeypatch.setenv("FLEXSHOP_CACHE_DIR", str(tmp_path / "file" / "cache"))
    done = cli("compile")
    assert (done.exit_code, "FLEXSHOP_CACHE_DIR" in done.stderr) == (2, True)
