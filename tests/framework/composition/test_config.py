import json

import pytest
from support import ROOT, cli

from flexshop import InputError
from flexshop.composition.registry import Registry
from flexshop.composition.sources import load_config, read_config
from flexshop.yaml_text import dump_yaml, load_yaml


def load(source, **changes):
    return load_config(source, Registry(), {k.replace("__", "."): v for k, v in changes.items()})


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("serach: tabu", "serach: unknown key; did you mean 'search'"),
        ("search: {name: tabu, tenur: 3}", "search.tenur: unknown key; did you mean 'tenure'"),
        ("evaluator: exakt", "evaluator: there is no evaluator 'exakt'; did you mean 'exact'"),
        ("neighborhood: [n7, n9]", "neighborhood.1: there is no"),
        ("neighborhood: []", "at least one"),
        (
            "search: {name: tabu, tenure: -1}",
            "search.tenure: .* greater than or equal to 0, not -1",
        ),
        ("search: {name: tabu, tenure: true}", "search.tenure: should be a valid integer"),
        ("search: {name: vns, improver: {evaluator: x}}", "search.improver.evaluator: there is no"),
        ("stop: {time_limit: 1:30}", "stop.time_limit: should be a valid number"),
        ("threads: 0", "threads: should be greater"),
        ("format_version: 2", "reads 1, not 2"),
        ("search: tabu\nsearch: vns", "line 2: duplicate key 'search'"),
        ("search: [", "not valid YAML"),
        ("search: &a [*a]", "within itself"),
        ("search: " + "[" * 5000, "nest"),
        ("evaluator: ./idea.py", "there is no evaluator"),
        ("search: !!python/object/apply:os.getcwd []", "search: expected a name"),
        ("- tabu", "a config holds keys"),
    ],
)
def test_a_bad_config_names_its_file_and_key(text, message, tmp_path):
    (tmp_path / "my.yaml").write_text(text)
    with pytest.raises(InputError, match=f"my.yaml.*{message}"):
        load(tmp_path / "my.yaml")


def test_aliases_cannot_multiply():
    lines = ["a0: &a0 [1, 1]"] + [f"a{i + 1}: &a{i + 1} [*a{i}, *a{i}]" for i in range(28)]
    with pytest.raises(InputError, match="aliases expand"):
        load_yaml("\n".join(lines), "bomb")


def test_scalars_mean_what_they_say_and_survive_writing():
    data = load_yaml("[1e3, 010, no, 2024-13-45, '1e3', null, True]", "")
    assert data == [1000.0, 10, "no", "2024-13-45", "1e3", None, True]
    assert load_yaml(dump_yaml(data), "") == data


def test_dotted_paths():
    assert load("default", search__tenure=12)["search"]["improver"]["search"]["tenure"] == 12
    assert load("tabu", search__tenure=12, search__name="descent")["search"] == {"name": "descent"}
    by_name, by_place = (
        load("tabu", neighborhood__n7__reach=3),
        load("tabu", neighborhood__0__reach=3),
    )
    assert by_name == by_place != load("tabu")
    inner = load("vns", search__improver__neighborhood__n7__reach=3)
    assert (
        inner["neighborhood"]
        == load("vns")["neighborhood"]
        != inner["search"]["improver"]["neighborhood"]
    )
    with pytest.raises(InputError, match="did you mean 'search'"):
        load("tabu", serch__tenure=1)


def test_the_paper_configs_differ_only_in_the_evaluator():
    assert load("paper-ts1", evaluator="delta_bound") == load("paper-ts2") != load("paper-ts1")


def test_the_schema_takes_the_shipped_configs_and_refuses_mistakes():
    jsonschema = pytest.importorskip("jsonschema")
    validator = jsonschema.Draft202012Validator(json.loads(cli("schema").stdout))
    for path in (ROOT / "configs").glob("*.yaml"):
        validator.validate(read_config(path))
        validator.validate(load(path))
    assert not validator.is_valid({"search": {"name": "tabu", "tenure": -1}})
    assert not validator.is_valid({"evaluator": "exakt"})
