import csv

import pytest
from support import (
    SHARED,
    mixed_instances,
    needs_shared,
    optimum,
    public_flexible_shops,
    random_graph,
)

import flexshop
from flexshop import Instance, Job, Setups
from flexshop.engine.bound import ideal_outcome


def bound(instance):
    return ideal_outcome(random_graph(instance)).makespan


def test_it_never_exceeds_the_brute_force_optimum():
    for instance in mixed_instances(600, size=3):
        if instance.operation_count <= 5:
            assert bound(instance) <= optimum(instance), instance


@pytest.mark.parametrize(
    ("instance", "expected"),
    [
        (Instance([Job(1, [{1: 2, 2: 3}, {3: 4}], release=5)], transport={(1, 3): 9}), 5 + 3 + 4),
        (Instance([[{j: 1}, {0: 5}, {j: 2}] for j in (1, 2)]), 1 + 10 + 2),
        (Instance([[{1: 4, 2: 4}]] * 5 + [[{3: 1}]]), 20 // 2),
        (Instance([[{1: 1}]] * 2, setups=[Setups({(1, 2): 3, (2, 1): 5}, by="job")]), 1 + 3 + 1),
    ],
)
def test_job_lengths_group_loads_and_setups_count(instance, expected):
    assert bound(instance) == expected


@needs_shared
def test_it_never_exceeds_a_best_known_makespan():
    with (SHARED / "instances" / "best_known.csv").open() as file:
        known = {row["instance"]: int(row["best_known"]) for row in csv.DictReader(file)}
    for path in public_flexible_shops()[::3]:
        assert bound(flexshop.read(path)) <= known.get(path.stem, flexshop.NEVER)
