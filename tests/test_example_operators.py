"""examples/operators.py, compiled and as plain Python."""

import pytest
from support import HARD, ROOT

import flexshop
from flexshop.composition.registry import Registry
from flexshop.testing import check_component
from flexshop.testing.instances import with_due_dates

EXAMPLE = ROOT / "examples" / "operators.py"
NAMES = {"crossover": "one_cut", "perturbation": "swaps", "acceptance": "threshold"}
CASES = [
    *(("default", kind) for kind in NAMES),
    *(("genetic", kind) for kind in NAMES),
    ("iterated", "perturbation"),
    ("iterated", "acceptance"),
]
# From 100 operations on, the default for such a shop has no crossover.
SHOP = with_due_dates(flexshop.generate(jobs=24, machines=8, operations=4, families=3), 0)
# It has a perturbation and an acceptance only with people or rules.
STAFFED = with_due_dates(flexshop.generate(jobs=12, machines=4, operations=4, workers=3), 0)


@pytest.fixture(scope="module")
def plain(tmp_path_factory):
    file = tmp_path_factory.mktemp("plain") / "operators.py"
    file.write_text(EXAMPLE.read_text().replace("    @compiled\n", ""))
    return file


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(("config", "kind"), CASES)
def test_each_changes_the_run_and_does_so_alike_when_compiled(config, kind, plain):
    def costs(plugins, changes):
        changes = (
            changes | {"start": "random"} | ({"search.patience": 3} if config == "iterated" else {})
        )
        result = flexshop.solve(
            STAFFED if config == "default" and kind != "crossover" else SHOP,
            config,
            objective="tardiness",
            plugins=plugins,
            overrides=changes,
            iterations=3000 * (1 + 3 * ((config, kind) == ("default", "crossover"))),
            threads=1,
        )
        return [(step.iteration, step.objectives) for step in result.improvements]

    changes = {f"search.{kind}": NAMES[kind]}
    assert costs([EXAMPLE], changes) == costs([plain], changes) != costs([], {})


@pytest.mark.parametrize("kind", NAMES)
def test_each_conforms(kind, plain):
    check_component(Registry([plain]).find(kind, NAMES[kind]).cls, instances=6)


def test_a_crossover_works_in_the_default_for_the_makespan():
    own, usual = (
        flexshop.solve(HARD, plugins=[EXAMPLE], overrides=changes, iterations=20_000, threads=1)
        for changes in (
            {"search.patience": 20, "search.crossover": "one_cut"},
            {"search.patience": 20},
        )
    )
    assert own.schedule != usual.schedule
