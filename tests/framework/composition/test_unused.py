import pytest
from support import HARD, cli

import flexshop
from flexshop import FlexshopWarning
from flexshop.composition.registry import Registry
from flexshop.composition.shipped import shipped_names
from flexshop.composition.sources import load_config, read_config

OWN_EVALUATOR = {"name": "vns", "improver": {"search": "tabu", "evaluator": "exact"}}


@pytest.mark.parametrize(
    ("config", "changes", "message"),
    [
        ({"search": OWN_EVALUATOR, "evaluator": "screened"}, {}, "evaluator 'screened' at eval"),
        ({"search": "walk", "neighborhood": "n5"}, {}, "neighborhood 'n5' at neighborhood"),
        ({"search": OWN_EVALUATOR}, {"evaluator": "screened"}, "change to evaluator"),
        ("default", {"search.width": 3}, "change to search.width"),
        ("default", {"search.large": 1, "search.crossover": "pox"}, "change to search.crossover"),
    ],
)
def test_a_choice_that_has_no_effect_gets_one_warning(config, changes, message):
    with pytest.warns(FlexshopWarning, match=f"{message}.* has no effect") as caught:
        flexshop.solve(HARD, config, overrides=changes, iterations=1)
    assert len(caught) == 1


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("config", "changes"),
    [
        ({"search": OWN_EVALUATOR, "neighborhood": "n5"}, {}),
        ("default", {"search": "soft_annealing"}),
        ("default", {"search.tenure": 3, "search.large": 500, "search.sweeps": 0}),
        ("default", {"search.proving": 0, "search.improver.evaluator": "exact", "seed": 1}),
        ("default", {"search": "auto", "search.crossover": "pox", "search.improver": "vns"}),
    ],
)
def test_what_is_used_or_was_never_chosen_gets_none(config, changes):
    assert flexshop.solve(HARD, config, overrides=changes, iterations=1).iterations == 1


@pytest.mark.parametrize("name", shipped_names())
def test_a_printed_config_is_the_same_config_with_help(name, tmp_path):
    (file := tmp_path / "mine.yaml").write_text(
        text := cli("config", name, "--set", "seed=3").stdout
    )
    assert load_config(file, Registry()) == load_config(name, Registry(), {"seed": 3})
    assert read_config(file).get("tune") == read_config(name).get("tune")
    assert "# Which waiting operation a free machine takes." in text
