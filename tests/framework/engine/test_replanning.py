import random
from contextlib import nullcontext
from dataclasses import replace
from decimal import Decimal

import pytest
from support import HARD, mixed_instances

import flexshop
from flexshop import (
    Downtime,
    FlexshopWarning,
    InputError,
    Instance,
    Job,
    Operation,
    ScheduledOperation,
    Setups,
)


def test_a_warm_start_is_never_made_worse_and_what_started_stays():
    rng = random.Random(0)
    for instance in mixed_instances(120):
        plan = flexshop.solve(instance, {"start": "random"}, iterations=0, threads=1)
        # A real shop runs later than it has to.
        delay = rng.choice([0, 2]) * ("calendars" not in instance.features)
        rows = [replace(r, start=r.start + delay, end=r.end + delay) for r in plan.schedule]
        now = Decimal(rng.randint(0, 2 * plan.makespan + 6)) / 2
        result = flexshop.solve(instance, start_from=rows, now=now, iterations=rng.choice([0, 200]))
        assert result.lower_bound <= result.makespan <= plan.makespan + delay
        assert {r for r in result.schedule if r.start < now} == {r for r in rows if r.start < now}


def test_new_jobs_are_inserted_and_removed_ones_dropped():
    plan = flexshop.solve(HARD, iterations=500)
    changed = Instance([*HARD.jobs[1:], Job("rush", [{1: 5}, {2: 5}])])
    with pytest.warns(FlexshopWarning, match="2 operations are new and 10 are gone"):
        result = flexshop.solve(changed, start_from=plan, now=200, iterations=500)
    kept = {row for row in plan.schedule if row.start < 200 and row.job != 1}
    assert {row for row in result.schedule if row.start < 200} == kept
    assert flexshop.check(changed, result)


@pytest.mark.filterwarnings("ignore:since the earlier")
def test_the_setup_after_a_started_operation_counts():
    setups = Setups({(1, 2): 10, (1, 3): 1, (3, 2): 1}, by="job")
    shop = Instance([[{"M": 5}], [{"M": 1}], [{"M": 1}]], setups=[setups])
    result = flexshop.solve(
        shop, start_from=[ScheduledOperation(1, 1, "M", 2, 7)], now=3, iterations=99
    )
    assert [(row.job, row.start) for row in result.schedule] == [(1, 2), (3, 8), (2, 10)]


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        (None, "--now needs --start-from"),
        ([(1, 1, "M", 0, 2)] * 2, "twice"),
    ],
)
def test_a_replan_needs_a_past_that_can_be_told(rows, message):
    rows = rows and [ScheduledOperation(*row) for row in rows]
    with pytest.raises(InputError, match=message):
        flexshop.solve(Instance([[{"M": 2}, {"M": 2}]]), start_from=rows, now=1)


@pytest.mark.parametrize("objective", ["tardiness", "flow_time + setup_time + workload"])
def test_a_replan_is_never_worse_by_its_objective(objective):
    rng = random.Random(0)
    for instance in mixed_instances(45):
        plan = flexshop.solve(
            instance, {"start": "random"}, iterations=0, objective=objective, threads=1
        )
        now = rng.randint(0, plan.makespan + 1)
        result = flexshop.solve(
            instance, objective=objective, start_from=plan, now=now, iterations=100, threads=1
        )
        assert flexshop.check(instance, result).value(objective) == result.objectives[objective]
        assert result.objectives[objective] <= plan.objectives[objective]
        assert {r for r in result.schedule if r.start < now} == {
            r for r in plan.schedule if r.start < now
        }


@pytest.mark.parametrize(("pausable", "times"), [(True, (0, 76)), (False, (74, 78))])
def test_a_machine_goes_down_under_a_running_operation(pausable, times):
    jobs = [Job("A", [Operation({"Mill": 4}, name="mill", pausable=pausable)])]
    clock = {"start": "2027-01-04 22:00", "unit": "hours"}
    plan = flexshop.solve(Instance(jobs, **clock))
    down = Instance(jobs, downtime=[Downtime("2027-01-05 00:00", "2027-01-07")], **clock)
    with nullcontext() if pausable else pytest.warns(FlexshopWarning, match="planned again"):
        result = flexshop.solve(down, start_from=plan, now="2027-01-05 00:00")
    assert [(row.start, row.end) for row in result.schedule] == [times]


def test_a_breakdown_before_now_undoes_what_it_has_kept_from_running():
    jobs = [Job("A", [{"Mill": 2}, {"Saw": 1}]), Job("B", [{"Mill": 1}]), Job("C", [{"Saw": 1}])]
    rows = [
        ("A", 1, "Mill", 0, 2),
        ("A", 2, "Saw", 2, 3),
        ("B", 1, "Mill", 2, 3),
        ("C", 1, "Saw", 3, 4),
    ]
    down = Instance(jobs, downtime=[Downtime(1, 10, machines=["Mill"])])
    with pytest.warns(FlexshopWarning, match="2 operation.* again .*: A 2, B 1"):
        result = flexshop.solve(down, start_from=[ScheduledOperation(*row) for row in rows], now=5)
    times = {(row.job, row.operation): (row.start, row.end) for row in result.schedule}
    assert times == {("A", 1): (0, 11), ("C", 1): (3, 4), ("A", 2): (11, 12), ("B", 1): (11, 12)}
