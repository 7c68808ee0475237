from itertools import product

import pytest
from support import HARD, mixed_instances, optimum

import flexshop
from flexshop import Instance
from flexshop.composition.registry import Registry


def shipped(kind):
    return [
        c["name"] for c in flexshop.plugins() if (c["kind"], c["package"]) == (kind, "flexshop")
    ]


@pytest.mark.filterwarnings("ignore:.*has no effect")
@pytest.mark.parametrize("search", [name for name in shipped("search") if name != "cp_sat"])
def test_any_search_runs_with_any_neighborhood_and_evaluator(search):
    common = {"seed": 1, "threads": 1, "start": "random"}
    start = flexshop.solve(HARD, common, iterations=0).makespan
    mixes = list(product(shipped("neighborhood"), shipped("evaluator")))
    # One that only passes them on meets each of them once.
    for neighborhood, evaluator in mixes[
        :: 1 if Registry().find("search", search).cls.uses_neighborhood else 5
    ]:
        config = common | {"search": search, "neighborhood": neighborhood, "evaluator": evaluator}
        result = flexshop.solve(HARD, config, iterations=300)
        assert result.makespan < start
        assert result.iterations <= 300


@pytest.mark.parametrize("search", ["tabu", "vns", "two_level", "descent"])
def test_a_search_ends_when_there_is_no_move(search):
    fixed = flexshop.generate(jobs=10, machines=10, operations=10, flexibility=1)
    config = {"search": search, "neighborhood": "t_move", "start": "random"}
    assert flexshop.solve(fixed, config, time_limit=60, threads=1).stopped_by == "search_ended"


def test_the_default_reaches_the_brute_force_optimum_under_all_constraints():
    instances = [i for i in mixed_instances(300, size=3) if 3 <= i.operation_count <= 6]
    assert len(instances) > 100
    for instance in instances:
        best = optimum(instance)
        result = flexshop.solve(instance, iterations=200_000, target=float(best), threads=1)
        assert result.makespan == best, instance


@pytest.mark.parametrize("improver", ["tabu", "vns", "two_level", "descent", "memetic", "windows"])
def test_memetic_takes_any_search_as_its_improver(improver):
    config = {
        "search": {"name": "memetic", "improver": improver, "patience": 30},
        "start": "random",
    }
    before, after = (flexshop.solve(HARD, config, iterations=n).makespan for n in (0, 3000))
    assert after < 0.8 * before


def test_windows_improve_a_large_instance_repeatably():
    large = flexshop.generate(jobs=500, machines=20, operations=10, families=3)
    start, first, again = (flexshop.solve(large, iterations=n, threads=2) for n in (0, 8000, 8000))
    assert first.makespan < start.makespan
    assert first.schedule == again.schedule


@pytest.mark.parametrize(
    ("rule", "first"),
    [("most_work", 2), ("most_operations", 3), ("shortest", 4), ("first_come", 1)],
)
def test_dispatching_rules(rule, first):
    instance = Instance([[{1: 5}], [{1: 9}], [{1: 2}, {2: 1}, {2: 1}], [{1: 1}]])
    config = {"start": {"name": "greedy", "rule": rule, "passes": 0}}
    assert flexshop.solve(instance, config, iterations=0).schedule[0].job == first


def test_greedy_spreads_work_over_slower_machines():
    # Six on the fast machine and four on the slow one both take 12.
    assert flexshop.solve(Instance([[{1: 2, 2: 3}]] * 10), iterations=0).makespan == 12
