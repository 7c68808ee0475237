"""The searches that say which other search runs when."""

import pytest
from support import HARD

import flexshop
from flexshop import InputError
from flexshop.composition.config import components
from flexshop.composition.registry import Registry
from flexshop.composition.sources import load_config
from flexshop.engine.arrangements import arrangements
from flexshop.graph.problem.encoding import encode
from flexshop.testing.instances import with_due_dates

DATED = with_due_dates(HARD, 0)


@pytest.fixture
def spent():
    return {}


@pytest.fixture
def idler(spent):
    class Idler(flexshop.Search):
        """A third party's search, which only counts its iterations."""

        name, any_objective = "idler", True
        tag: str = ""

        def improve(self, graph, moves, run):
            while run.next_iteration():
                spent[self.tag] = spent.get(self.tag, 0) + 1

    return lambda tag: {"name": Idler, "tag": tag}


def run(search, shop=HARD, **settings):
    return flexshop.solve(shop, {"search": search}, **{"threads": 1, **settings})


def test_a_sequence_shares_out_what_is_left(spent, idler):
    run(
        {"sequence": [{"share": 0.2, "search": idler("a")}, idler("b"), idler("c")]},
        iterations=1000,
    )
    assert spent == {"a": 200, "b": 400, "c": 400}


def test_a_share_holds_for_the_searches_that_a_step_drives(spent, idler):
    patient = {"name": "iterated", "patience": 10**6, "improver": idler("inner")}
    run({"sequence": [patient, idler("last")]}, iterations=1000)
    assert spent == {"inner": 500, "last": 500}


def test_as_an_improver_a_sequence_shares_out_its_patience(spent, idler):
    class Once(flexshop.Search):
        name = "once"
        improver = flexshop.nested("", search="tabu")

        def improve(self, graph, moves, run):
            self.improver.improve(0, 100)

    steps = [idler("a"), {"share": 0.3, "search": idler("b")}]
    run({"name": Once, "improver": {"sequence": steps}}, iterations=10**6)
    assert spent == {"a": 100, "b": 30}


def test_a_race_gives_most_to_the_search_that_gains(spent, idler):
    large = flexshop.generate(jobs=100, machines=20, operations=20)
    config = {"search": {"race": [idler("idle"), "tabu"]}, "start": "random"}
    flexshop.solve(large, config, iterations=40_000, threads=1)
    assert 0 < spent["idle"] < 12_000


def test_a_challenger_gets_the_rest_only_if_it_wins(spent, idler):
    run({"challenge": [idler("holder"), "tabu"]}, iterations=100_000)
    run({"challenge": ["tabu", idler("challenger")]}, iterations=100_000)
    # The holder has its trial, which ends with a round, and the last 3%.
    assert 9500 < spent["holder"] < 15_000
    assert spent["challenger"] == pytest.approx(7000, abs=10)


@pytest.mark.parametrize(
    "search",
    [
        {"race": ["memetic", "tabu", "descent"]},
        {"sequence": ["descent", "soft_annealing", "memetic"]},
        {"challenge": ["tabu", "soft_annealing"]},
        {"memetic": {"patience": 50, "improver": {"race": {"per": "call"}}}},
        {"memetic": {"sweeps": 20, "patience": 100}},
    ],
)
def test_they_repeat_on_two_threads(search):
    first, again = (run(search, iterations=20_000, threads=2) for _ in range(2))
    assert first.schedule == again.schedule
    assert first.makespan < first.history[0][1]


def test_with_no_limit_but_on_iterations_without_gain_the_default_goes_on_while_it_gains():
    result = flexshop.solve(HARD, no_improvement=500, threads=1, overrides={"start": "random"})
    assert result.iterations == result.improvements[-1].iteration + 500 > 500


@pytest.mark.parametrize(
    ("when", "objective", "holds"),
    [
        ("small", "makespan", True),
        ("large", "tardiness", True),  # from half of `large` on
        ("operations >= 100", "makespan", True),
        (["jobs < 11", "machines > 10"], "makespan", False),
        ("setups", "makespan", False),
        ("not calendars", "makespan", True),
        ("makespan", "makespan + tardiness", False),
        ("tardiness", "makespan + tardiness", True),
    ],
)
def test_a_choice_goes_by_size_features_and_objective(spent, idler, when, objective, holds):
    cases = [{"when": when, "search": idler("yes")}, idler("no")]
    run({"choose": {"large": 150, "cases": cases}}, DATED, objective=objective, iterations=5)
    assert list(spent) == ["yes" if holds else "no"]


@pytest.mark.parametrize(
    ("search", "message"),
    [
        ({"choose": ["tabu", {"when": "smal", "search": "vns"}]}, "'smal' is no condition"),
        ({"choose": [{"when": "large", "search": "tabu"}]}, "none of its steps"),
        ({"race": ["tabu", "soft_annealing"]}, "'soft_annealing' of flexshop is only about"),
        ({"race": []}, "steps: expected a list"),
        ({"race": [{"share": 0.5, "search": "tabu"}]}, "share: unknown key"),
        ({"challenge": ["tabu"]}, "two steps"),
        ({"tabu": ["vns"]}, "no list"),
        ({"config": "defualt"}, "did you mean 'default'"),
    ],
)
def test_a_bad_arrangement_is_refused(search, message):
    with pytest.raises(InputError, match=message):
        run(search, DATED, objective="tardiness", iterations=5)


def test_an_error_names_the_step_at_fault():
    class Broken(flexshop.Strategy):
        name = "broken"

        def rounds(self, graph, moves, run):
            yield 1
            raise ValueError("no idea")

    with pytest.raises(flexshop.RunError, match=r"'broken' .* failed: ValueError: no idea"):
        run({"sequence": [{"race": ["memetic", Broken]}, "tabu"]}, iterations=100_000)


def arranged(config, changes, objective="makespan"):
    """Return the name and the plain parameters of each search that runs on a shop of 100."""
    registry = Registry()
    config = load_config(config, registry, changes | {"objective": objective})
    (found,) = arrangements(config, registry, encode(DATED))
    return [
        (spec["name"], {k: v for k, v in spec.items() if isinstance(v, int | float)})
        for _, _, spec in components(found.config, registry)
    ]


RELEASED = {
    **{"tenure": 9, "population": 7, "seeding": 0.2, "patience": 77, "diversity": 0.1},
    **{"sweeps": 55, "proving": 0.5, "width": 3, "effort": 2.5, "hot": 0.9, "cold": 0.09},
    **{"softness": 2.5, "thrift": 0.25, "fitting": 0.25, "rules": 0.35},
}


@pytest.mark.parametrize("config", ["default", {"search": "auto"}])
def test_every_released_key_of_the_default_reaches_a_search_that_runs(config):
    changes = {f"search.{key}": value for key, value in RELEASED.items()}
    found = [
        item
        for large in (2000, 1)
        for objective in ("makespan", "tardiness")
        for _, parameters in arranged(config, changes | {"search.large": large}, objective)
        for item in parameters.items()
    ]
    assert set(RELEASED.items()) <= set(found)


@pytest.mark.parametrize("large", [2000, 1])
def test_auto_is_the_default_and_its_switches_work(large):
    def names(config, **changes):
        changes = {f"search.{key}": value for key, value in (changes | {"large": large}).items()}
        return [name for name, _ in arranged(config, changes)]

    changes = {"search.large": large}
    assert arranged({"search": "auto"}, changes) == arranged("default", changes)
    for config in ("default", {"search": "auto"}):
        assert {"short_annealing", "soft_annealing"} & set(names(config))
        assert not {"short_annealing", "soft_annealing"} & set(names(config, sweeps=0))
        assert not {"bounding", "propagation"} & set(names(config, proving=0))
        assert "tabu" not in names(config, improver="vns")


def test_no_search_inherits_from_one_that_it_runs_and_only_starts_are_starts():
    searches = [entry.cls for entry in Registry(shipped_only=True).entries("search")]
    assert [(a, b) for a in searches for b in searches if a is not b and issubclass(a, b)] == []
    starts = {entry.cls for entry in Registry(shipped_only=True).entries("start")}
    own = {c for c in flexshop.Start.__subclasses__() if c.__module__.startswith("flexshop_")}
    assert {cls for cls in own if cls.__module__.startswith("flexshop_plugins")} == starts


@pytest.mark.filterwarnings("error")
def test_the_default_keeps_its_own_parts_when_a_plugin_has_their_names():
    def named(base, name, method):
        return type("Own", (base,), {"name": name, method: lambda *_: 1 / 0})

    plugins = [named(flexshop.Search, n, "improve") for n in ("race", "sequence", "improver")]
    plugins.append(named(flexshop.Start, "propagation", "build"))
    own, plain = (flexshop.solve(HARD, plugins=p, iterations=30_000) for p in (plugins, ()))
    assert own.schedule == plain.schedule
    assert flexshop.solve(HARD, own.config, plugins=plugins).schedule == plain.schedule


def test_a_limit_that_is_gone_before_the_search_begins_is_no_failure():
    shop = flexshop.generate(jobs=200, machines=20, operations=10)
    assert flexshop.solve(shop, time_limit=0.01, threads=2).stopped_by == "time_limit"
