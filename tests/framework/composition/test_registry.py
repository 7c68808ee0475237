import json

import pytest
from support import HARD, command

import flexshop
from flexshop import InputError
from flexshop.composition.registry import Registry

IDEA = '''
import flexshop

class Idea(flexshop.Evaluator):
    """An idea."""
    name = "{name}"
    level: int = {level}

    def evaluate(self, graph, moves):
        moves.value[: moves.count] = self.level
'''


def install(folder, package, source):
    (folder / f"{package}.py").write_text(source)
    info = folder / f"{package}-1.2.dist-info"
    info.mkdir()
    (info / "METADATA").write_text(f"Metadata-Version: 2.1\nName: {package}\nVersion: 1.2\n")
    (info / "entry_points.txt").write_text(f"[flexshop]\nsame_name = {package}\n")


def test_a_broken_plugin_warns_and_the_others_work(tmp_path):
    install(tmp_path, "a_broken", "import no_such_module")
    install(
        tmp_path, "b_misspelt", "import flexshop\n@flexshop.hookimpl\ndef flexshop_evaluator(): ..."
    )
    install(tmp_path, "c_good", IDEA.format(name="idea", level=1))
    done = command("plugins", "--json", PYTHONPATH=tmp_path)
    (idea,) = (c for c in json.loads(done.stdout) if c["name"] == "idea")
    assert (idea["kind"], idea["package"], idea["version"]) == ("evaluator", "c_good", "1.2")
    assert idea["parameters"]["level"]["default"] == 1
    assert "a_broken is skipped: ModuleNotFoundError" in done.stderr
    assert "b_misspelt is skipped" in done.stderr

    done = command("--no-autoload", "plugins", "--json", PYTHONPATH=tmp_path)
    assert {c["package"] for c in json.loads(done.stdout)} == {"flexshop"}
    assert not done.stderr


def test_a_name_clash_names_both_packages(tmp_path):
    (tmp_path / "mine.py").write_text(IDEA.format(name="exact", level=1))
    with pytest.raises(InputError, match=r"both flexshop and mine\.py offer the evaluator 'exact'"):
        flexshop.solve(HARD, "paper-ts1", plugins=[tmp_path / "mine.py"])


def test_an_edited_file_is_loaded_anew(tmp_path):
    for level in (1, 2):
        (tmp_path / "mine.py").write_text(IDEA.format(name="idea", level=level))
        result = flexshop.solve(
            HARD, {"evaluator": "idea"}, plugins=[tmp_path / "mine.py"], iterations=5
        )
        assert result.config["evaluator"] == {"name": "idea", "level": level}


def test_a_plugin_can_add_a_reader_and_a_start(tmp_path):
    class Tally(flexshop.Reader):
        name = "tally"

        def detect(self, source):
            return source.text.startswith("|")

        def read(self, source):
            return flexshop.Instance([[{"M": len(line)}] for line in source.text.split()])

    class Backward(flexshop.Start):
        name = "backward"

        def build(self, graph, solution):
            solution.option[:], solution.order[:] = [0, 1], [1, 0]

    class Hooks:
        @flexshop.hookimpl
        def flexshop_readers(self):
            return [Tally]

        @flexshop.hookimpl
        def flexshop_starts(self):
            return [Backward]

    (tmp_path / "shop").write_text("|||\n||")
    result = flexshop.solve(tmp_path / "shop", {"start": "backward"}, plugins=[Hooks()])
    assert [(row.job, row.end) for row in result.schedule] == [(2, 2), (1, 5)]


def test_every_name_shipped_after_its_kind_gives_way_to_a_plugin():
    first = {
        "evaluator": "delta_bound estimate exact screened",
        "neighborhood": "k_insertion n5 n7 t_move",
        "objective": "flow_time makespan max_tardiness setup_time tardiness tardy_jobs workload",
        "reader": "fjs flexshop jsp nested-json table taillard",
        "search": "auto descent memetic tabu two_level vns windows",
        "start": "greedy random",
        "crossover": "auto jobs pox relinking",
        "perturbation": "random_moves reinsert_jobs reinsert_operations reinsert_stretch",
        "constraint": "",
        "acceptance": "annealing better late record_to_record",
    }
    for cls in (entry.cls for entry in Registry(shipped_only=True).entries()):
        assert ("_gives_way" in vars(cls)) == (cls.name not in first[cls.kind].split()), cls.name


def test_a_plugin_keeps_a_name_that_flexshop_shipped_later():
    def named(name):
        return type("Own", (flexshop.Search,), {"name": name, "improve": lambda *_: None})

    with pytest.warns(flexshop.FlexshopWarning, match="in place of flexshop's own"):
        result = flexshop.solve(HARD, {"search": "rule_tuning"}, plugins=[named("rule_tuning")])
    assert result.stopped_by == "search_ended"
    with pytest.raises(InputError, match="rename or remove one"):
        flexshop.solve(HARD, {"search": "tabu"}, plugins=[named("tabu")])
