import pickle
from dataclasses import FrozenInstanceError
from decimal import Decimal

import pytest

import flexshop
from flexshop import InputError, Instance, Job, Operation, Setups


def test_plain_data_keeps_names_and_exact_decimals():
    instance = Instance({"Gear": [{"Lathe": 0.1 + 0.2, "Mill": 6}, {"007": 1.25}]})
    assert [machine.name for machine in instance.machines] == ["Lathe", "Mill", "007"]
    assert instance.jobs[0].operations[0].durations["Lathe"] == Decimal("0.3")
    assert instance.scale == 100
    assert flexshop.solve(instance).makespan == Decimal("1.55")


def test_it_cannot_be_changed_and_can_be_pickled():
    data = [[{1: 2}]]
    instance = Instance(data)
    data[0][0][1] = 9
    with pytest.raises(TypeError):
        instance.jobs[0].operations[0].durations[1] = 5
    with pytest.raises(FrozenInstanceError):
        instance.jobs = ()
    assert {pickle.loads(pickle.dumps(instance))} == {Instance([[{1: 2}]])}


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: Instance([]), "no jobs"),
        (lambda: Instance({"A": []}), "job A: it has no operations"),
        (lambda: Instance({"A": [{}]}), "at least one machine"),
        (lambda: Instance({"A": [{"M": -1}]}), "job A: the duration on M is -1"),
        (lambda: Instance({"A": [{"M": float("nan")}]}), "must be below"),
        (lambda: Instance({"A": [{"M": True}]}), "must be a number"),
        (lambda: Instance({"A": [{"M": 1 / 3}]}), "round it"),
        (lambda: Instance({"A": [{"M": 6e14}] * 2}), "15 digits"),
        (lambda: Instance({1: [{"M": 1}], "1": [{"M": 1}]}), "two jobs are named 1"),
        (lambda: Instance([[{"Mill": 1}]], machines=["Mil"]), "did you mean 'Mil'"),
        (lambda: Instance([[{1: 1}]], transport={(1, 2): 1}), "unknown machine 2"),
        (lambda: Instance([[{1: 1}]], setups=[Setups({(1, 2): 1}, by="job")]), "unknown job 2"),
        (lambda: Instance([[{1: 1}]], setups=[Setups({})] * 2), "two tables"),
        (lambda: Job("A", [Operation({1: 1}, name=5)] * 2), "two operations are named 5"),
        (lambda: flexshop.generate(jobs=10**6, operations=2), "operations must be"),
    ],
)
def test_bad_data_names_the_cause(build, message):
    with pytest.raises(InputError, match=message):
        build()


def test_generate_is_seeded():
    arguments = {"families": 3, "max_release": 9, "max_transport": 4}
    first, again, other = (flexshop.generate(seed=seed, **arguments) for seed in (1, 1, 2))
    assert first == again != other
    assert first.features == {"setups", "release_times", "transport"}
