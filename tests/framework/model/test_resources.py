"""Shops with people and tools: what is refused, and what the checker finds."""

import pickle
from dataclasses import replace

import pytest

import flexshop
from flexshop import Downtime, InputError, Instance, Job, Machine, Need, Operation, Resource, Shift
from flexshop import ScheduledOperation as Row

DATED = {"start": "2027-01-04", "unit": "hours"}
DAY = Shift("Mon-Fri", "06:00", "14:00")


def shop(*needs, resources=("Ann", "Bo"), pausable=True, **more):
    step = Operation({"Mill": 4}, name="cut", needs=needs, pausable=pausable)
    return Instance([Job("A", [step])], resources=resources, **more)


def hours(name, opens, closes):
    return Shift("Mon-Fri", f"{opens}:00", f"{closes}:00", resources=[name])


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: shop("Anne"), "job A, operation cut names the unknown resource 'Anne'.*'Ann'"),
        (lambda: shop(machines=[Machine("Mill", needs=["Cy"])]), "machine Mill names the unknown"),
        (lambda: shop("Ann", shifts=[hours("Cy", 6, 9)], **DATED), "a shift names the unknown"),
        (lambda: Resource("Jig", 0), "count of Jig must be a whole number of at least 1, not 0"),
        (lambda: Resource("Jig", 1.5), "at least 1, not 1.5"),
        (lambda: Need([]), "nobody can meet it"),
        (lambda: Need("Ann", 0), "no time"),
        (lambda: shop(resources=["Mill"]), "two machines or resources are named Mill"),
        (lambda: shop("Ann", ["Ann", "Bo"], "Bo"), "there are not that many"),
        (lambda: shop(*[["Ann", "Bo"]] * 101), "limit of 100"),
        (lambda: shop(Need("Ann", machine="Saw")), "unknown machine 'Saw'"),
        (
            lambda: shop("Ann", shifts=[DAY, hours("Ann", 14, 22)], **DATED),
            "operation cut needs Ann, but they are never there while Mill is open",
        ),
        (
            lambda: shop("Ann", "Bo", shifts=[hours("Ann", 6, 9), hours("Bo", 9, 12)], **DATED),
            "never there together",
        ),
        (
            lambda: shop("Ann", pausable=False, shifts=[DAY, hours("Ann", 11, 22)], **DATED),
            "never there for long enough while Mill is open",
        ),
        (
            lambda: shop("Ann", downtime=[Downtime(0, "9999-12-31", resources="Ann")], **DATED),
            "never there while Mill is open",
        ),
        (lambda: Operation({"M": 1}, name=1, modes={"M": {"Ann": 2}}), "both durations and modes"),
        (lambda: Operation(name=1, modes=[("M", "Ann", 2)]), "modes give durations by machine"),
    ],
)
def test_what_nobody_can_do_is_refused(build, message):
    with pytest.raises(InputError, match=message):
        build()


def test_a_need_that_somebody_else_or_a_short_stay_meets_is_accepted():
    shifts = [DAY, hours("Ann", 14, 22), hours("Bo", 5, 7)]
    found = shop(Need(["Ann", "Bo"], 1), pausable=False, shifts=shifts, **DATED)
    assert flexshop.solve(found, iterations=10).schedule == (
        Row("A", "cut", "Mill", 6, 10, ("Bo",)),
    )
    assert pickle.loads(pickle.dumps(found)) == found


SHOP = Instance(
    [
        Job("A", [Operation({"Mill": 6}, name=1, needs=[Need(["Ann", "Bo"], 2), "Jig"])]),
        Job("B", [Operation(name=1, modes={"Bay": {"Ann": 3, "Bo": 5}})]),
        Job("C", [Operation({"Saw": 2}, name=1, needs=["Jig"], pausable=False)]),
    ],
    resources=["Ann", "Bo", Resource("Jig", 1)],
    downtime=[Downtime(1, 2, resources=["Ann"]), Downtime(9, 10, resources=["Jig"])],
)
# Ann is away from 1 to 2, so A pauses for an hour and lets her go at 3.
PLAN = [
    Row("A", 1, "Mill", 0, 7, ("Ann", "Jig")),
    Row("B", 1, "Bay", 3, 6, ("Ann",)),
    Row("C", 1, "Saw", 7, 9, ("Jig",)),
]


def test_the_checker_accepts_a_plan_in_whatever_order_it_names_the_resources():
    for names in ("Ann", "Jig"), ("Jig", "Ann"):
        verdict = flexshop.check(SHOP, [replace(PLAN[0], resources=names), *PLAN[1:]])
        assert (verdict.violations, verdict.value("workload")) == ((), 11)


@pytest.mark.parametrize(
    ("place", "change", "message"),
    [
        (0, {"end": 6}, "with Ann, Jig it takes 6 and ends at 7"),
        (0, {"resources": ("Ann",)}, "has Ann, but on Mill it needs Ann or Bo, and Jig"),
        (0, {"resources": ("Cy", "Jig")}, "unknown resource Cy"),
        (0, {"start": 1, "end": 8}, "Ann is away when it starts"),
        (1, {"start": 2, "end": 5}, "with Ann, who is taken: job A, operation 1 lets go at 3"),
        (1, {"resources": ("Bo",)}, "with Bo it takes 5"),
        (1, {"resources": ()}, "has no resources"),
        (2, {"start": 6, "end": 8}, "with Jig, who is taken"),
        (2, {"start": 8, "end": 11}, "may not pause"),
    ],
)
def test_the_checker_names_each_broken_rule(place, change, message):
    plan = [replace(row, **change) if k == place else row for k, row in enumerate(PLAN)]
    (violation,) = flexshop.check(SHOP, plan).violations
    assert message in violation


def test_a_pool_holds_its_count_and_no_more():
    jobs = [Job(k, [Operation({k: 2}, name=1, needs=["Crew"])]) for k in range(3)]
    rows = [Row(k, 1, k, 0, 2, ("Crew",)) for k in range(3)]
    assert flexshop.check(Instance(jobs, resources=[Resource("Crew", 3)]), rows)
    (violation,) = flexshop.check(Instance(jobs, resources=[Resource("Crew", 2)]), rows).violations
    assert "all 2 of which are taken" in violation
