"""The checker on calendars and assembly, against a simulation that goes hour by hour."""

import pickle
import random
from datetime import datetime, timedelta
from decimal import Decimal

import pytest

import flexshop
from flexshop import Downtime, Instance, Job, Operation, ScheduledOperation, Setups, Shift, Verdict
from flexshop.model.checker import check_schedule

MONDAY = datetime(2027, 1, 4, 6)
DAYS = Shift("Mon-Fri", "06:00", "14:00")


def check(shop, *rows, **options):
    return check_schedule(shop, [ScheduledOperation(*row) for row in rows], **options)


@pytest.mark.parametrize("seed", range(25))
def test_exactly_the_simulated_times_pass(seed):
    rng = random.Random(seed)
    start = MONDAY + timedelta(hours=rng.randrange(168))
    weekly = [(rng.sample(range(7), 4), *rng.sample(range(24), 2)) for _ in range(seed % 4)]
    stops = [(a, a + rng.randint(1, 20)) for a in rng.sample(range(-10, 90), 3)]
    work, pausable = rng.randint(0, 9), seed % 3 > 0

    def is_open(hour):
        at = start + timedelta(hours=hour)
        on_shift = (
            (at - timedelta(hours=ago)).weekday() in days
            for days, opens, closes in weekly
            if (ago := (at.hour - opens) % 24) < (closes - opens) % 24
        )
        return (any(on_shift) or not weekly) and not any(a <= hour < b for a, b in stops)

    hours = [hour for hour in range(500) if is_open(hour)]
    runs = [(a, b + 1) for a, b in zip(hours, hours[work - 1 :], strict=False)] if work else []
    expected = {(a, b) for a, b in runs if pausable or b - a == work}
    shop = Instance(
        [Job("A", [Operation({"M": work, "Spare": 0}, name=1, pausable=pausable)])],
        shifts=[Shift(days, f"{a}:00", f"{b}:00") for days, a, b in weekly],
        downtime=[Downtime(*stop) for stop in stops],
        start=start,
        unit="hours",
    )
    for a, b in rng.sample(runs, min(20, len(runs))) or [(50, 50)]:
        for span in [(a, b), (a - 1, b), (a, b + 1), (a, b - 1), (a, a + work)]:
            if 0 <= span[0] < 200:
                right = span in expected if work else span[0] == span[1]
                assert check(shop, ("A", 1, "M", *span)).feasible == right, span


def test_a_setup_needs_open_time_and_a_wait_does_not():
    shop = Instance(
        [Job("A", [Operation({"M": 7}, name=1, wait=17), {"N": 1}]), Job("B", [{"M": 1}])],
        setups=[Setups({("A", "B"): 2}, by="job")],
        shifts=[DAYS],
        start=MONDAY,
        unit="hours",
    )
    first = ("A", 1, "M", 0, 7), ("A", 2, "N", 24, 25)
    assert check(shop, *first, ("B", 1, "M", 25, 26))
    (violation,) = check(shop, *first, ("B", 1, "M", 24, 25)).violations
    assert "24 (2027-01-05 06:00)" in violation
    assert "the setup takes 2 of open time" in violation


def test_thirds_of_an_hour_add_up():
    third, two = Decimal("0.333333"), Decimal("0.666667")
    shop = Instance([Job("A", [{"M": third}] * 3, due=0, weight=3)], unit="hours")
    rows = ("A", 1, "M", 0, third), ("A", 2, "M", third, two), ("A", 3, "M", two, 1)
    verdict = check(shop, *rows)
    assert (verdict.feasible, verdict.objectives["workload"]) == (True, 1)
    assert verdict.value("tardiness") == 3


ASSEMBLY = Instance(
    [
        Job(
            "Part", [{"Saw": 2}, Operation({"Mill": 1}, name=2, after=[], wait=2)], due=1, weight=2
        ),
        Job(
            "Box",
            [
                Operation({"Bench": 1}, name="a"),
                Operation({"Mill": 1}, name="b", after=[]),
                Operation({"Bench": 2}, name="c", after=["a", "b"]),
            ],
            after=["Part"],
            release=1,
            due=4,
            weight=0.5,
        ),
    ],
    transport={("Saw", "Bench"): 3, ("Mill", "Bench"): 1},
    setups=[Setups({("Part", "Box"): 1}, by="job")],
)
ROWS = {
    1: ("Part", 1, "Saw", 0, 2),
    2: ("Part", 2, "Mill", 0, 1),
    "a": ("Box", "a", "Bench", 5, 6),
    "b": ("Box", "b", "Mill", 3, 4),
    "c": ("Box", "c", "Bench", 6, 8),
}


@pytest.mark.parametrize(
    ("row", "message"),
    [
        (("Box", "a", "Bench", 4, 5), "job Part, operation 1 ends at 2 and transport from Saw"),
        (("Box", "b", "Mill", 2, 3), "job Part, operation 2 ends at 1 and is followed by a wait"),
        (("Box", "b", "Mill", 5, 6), "operation b ends at 6 and transport from Mill takes 1"),
    ],
)
def test_each_kind_of_precedence(row, message):
    (violation,) = check(ASSEMBLY, *(ROWS | {row[1]: row}).values()).violations
    assert message in violation


def test_the_objectives():
    verdict = pickle.loads(pickle.dumps(check(ASSEMBLY, *ROWS.values())))
    assert verdict
    # Part is done at 2, late by 1, and Box at 8, late by 4.
    assert verdict.objectives == {
        "makespan": 8,
        "max_workload": 3,
        "tardiness": 2 * 1 + 0.5 * 4,
        "tardy_jobs": 2.5,
        "max_tardiness": 4,
        "flow_time": 2 * 2 + 0.5 * 7,
        "setup_time": 1,
        "workload": 7,
    }
    assert verdict.value("2*tardiness + makespan") == 16
    assert verdict.value("1e-06*tardy_jobs + 1e+02*setup_time") == Decimal("100.000002")
    assert verdict.value("energy") is verdict.value("makespan + energy") is None
    assert Verdict(5, ()).objectives == {"makespan": 5}
    assert flexshop.check(ASSEMBLY, []).objectives["tardiness"] == 0
