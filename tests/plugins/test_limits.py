"""Deadlines, longest waits and blocking."""

import json
import runpy
from functools import cache
from importlib.util import find_spec

import openpyxl
import pytest
from limited_reference import LimitedReference
from reference import OBJECTIVES
from support import SHARED, cli, needs_shared, saved

import flexshop
from flexshop import InputError, Instance, Job, Operation, ScheduledOperation, Setups, Shift
from flexshop.testing import small_instance

LIMITS = {"deadline", "max_wait", "blocking"}
needs_ortools = pytest.mark.skipif(not find_spec("ortools"), reason="OR-Tools is absent")


@cache
def tiny_shops(seeds):
    """Each with the optimum for every objective, or None if it has no schedule."""
    made = (small_instance(seed, flexshop.CONSTRAINT_FEATURES, size=3) for seed in range(seeds))
    found = []
    for shop in (s for s in made if s.features & LIMITS and 3 <= s.operation_count <= 4):
        if (reference := LimitedReference(shop)).choices() <= 24:
            values = reference.all_values()
            found.append((shop, {o: min((v[o] for v in values), default=None) for o in OBJECTIVES}))
    return found


def outcome(shop, objective, **arguments):
    result = flexshop.solve(shop, objective=objective, threads=1, **arguments)
    assert flexshop.check(shop, result).violations == result.violations
    return None if result.violations else result.objectives[objective], result.status


@pytest.mark.parametrize("seeds", [150, pytest.param(700, marks=pytest.mark.slow)])
def test_the_default_reaches_the_optimum_of_tiny_shops_or_says_that_it_breaks_a_rule(seeds):
    assert {best["makespan"] is None for _, best in tiny_shops(seeds)} == {True, False}
    for number, (shop, optima) in enumerate(tiny_shops(seeds)):
        for objective, best in list(optima.items())[number % 3 :: 3]:
            iterations = 100 if best is None else 20_000
            value, _ = outcome(shop, objective, iterations=iterations, target=best)
            assert (shop.name, objective, value) == (shop.name, objective, best)


@needs_ortools
@pytest.mark.parametrize("seeds", [150, pytest.param(700, marks=pytest.mark.slow)])
def test_cp_sat_alone_proves_the_optimum_or_that_there_is_no_schedule(seeds):
    config = {"search": {"name": "cp_sat", "share": 0}, "start": "random"}
    for number, (shop, optima) in enumerate(tiny_shops(seeds)):
        objective = OBJECTIVES[number % 7]
        best = optima[objective]
        found = outcome(shop, objective, config=config, time_limit=30)
        assert (shop.name, *found) == (shop.name, best, "infeasible" if best is None else "optimal")


def step(name, machine, time, **more):
    return Operation({machine: time}, name=name, **more)


def test_jobs_may_swap_machines_at_one_instant():
    a = Job("A", [step(1, "M", 2, blocking=True), step(2, "N", 3)])
    b = Job("B", [step(1, "N", 3, blocking=True), step(2, "M", 3)])
    assert flexshop.solve(Instance([a, b]), iterations=200).makespan == 6


def test_an_operation_starts_just_late_enough_to_pause_overnight():
    job = Job("A", [step(1, "M", 4, max_wait=0), step(2, "N", 1)])
    shifts = [Shift("Mon-Fri", "06:00", "14:00"), Shift("Tue", "07:00", "09:00", machines=["N"])]
    shop = Instance([job], shifts=shifts, start="2027-01-04 06:00", unit="hours")
    # Three hours on Monday, and one on Tuesday until N opens.
    assert [(r.start, r.end) for r in flexshop.solve(shop, iterations=9).schedule] == [
        (5, 25),
        (25, 26),
    ]


def test_the_checker_names_the_rule_the_job_and_the_amount():
    a = Job("A", [step(1, "M", 2, blocking=True, max_wait=1), step(2, "N", 3)], deadline=7)
    shop = Instance([a, Job("B", [step(1, "M", 1)])], setups=[Setups({("A", "B"): 1}, by="job")])
    times = ("A", 1, "M", 0, 2), ("A", 2, "N", 5, 8), ("B", 1, "M", 3, 4)
    found = flexshop.check(shop, [ScheduledOperation(*row) for row in times]).violations
    assert [(v.rule, v.job, v.amount) for v in found] == [
        ("deadline", "A", 1),
        ("max_wait", "A", 2),
        ("blocking", "B", 3),
    ]


TIGHT = Instance([Job(name, [{"M": 3}], deadline=4) for name in "AB"])


def test_a_plan_that_breaks_a_rule_says_so_everywhere_and_exits_1(tmp_path):
    files = [tmp_path / f"plan.{kind}" for kind in ("json", "csv", "xlsx")]
    flags = [word for file in files for word in ("--output", file)]
    shop, chart = saved(tmp_path, TIGHT), tmp_path / "plan.html"
    done = cli("solve", shop, "--iterations", 50, *flags, "--gantt", chart)
    words = "is done at 6, which is 2 after its deadline of 4"
    plan = json.loads(files[0].read_text())
    assert (done.exit_code, plan["status"], len(plan["violations"])) == (1, "violated", 1)
    cell = openpyxl.load_workbook(files[2])["Violations"]["E2"].value
    for text in (done.stdout, plan["violations"][0], files[1].read_text(), cell, chart.read_text()):
        assert words in text
    for file in files:
        checked = cli("check", shop, file)
        assert (checked.exit_code, words in checked.stdout, checked.stderr) == (1, True, "")


def test_a_benchmark_does_not_count_a_plan_that_breaks_a_rule(tmp_path, runs_made):
    (run,) = flexshop.bench([saved(tmp_path, TIGHT)], iterations=20, output=tmp_path / "out").runs
    assert (run.objectives, "violated: deadline" in run.error) == ({}, True)


def test_one_impossible_wait_leaves_the_other_limits_kept():
    stuck = Job("Stuck", [step(1, "Day", 1, max_wait=0), step(2, "Night", 1)])
    others = [Job(k, [step(1, "M", 1, max_wait=0), step(2, "N", 3)]) for k in range(4)]
    shifts = [
        Shift("daily", a, b, machines=[m])
        for m, a, b in (("Day", "06:00", "14:00"), ("Night", "18:00", "22:00"))
    ]
    shop = Instance([stuck, *others], shifts=shifts, start="2027-01-04", unit="hours")
    assert [v.job for v in flexshop.solve(shop, iterations=50, threads=1).violations] == ["Stuck"]


def test_limits_reach_from_the_past_into_a_replan():
    a = Job("A", [step(1, "M", 2, blocking=True, max_wait=3), step(2, "N", 1)])
    shop = Instance([a, Job("B", [step(1, "M", 9)]), Job("C", [step(1, "N", 20)], release=2)])
    times = ("A", 1, "M", 0, 2), ("C", 1, "N", 2, 22), ("A", 2, "N", 22, 23), ("B", 1, "M", 22, 31)
    old = [ScheduledOperation(*row) for row in times]
    new = flexshop.solve(shop, start_from=old, now=1, iterations=300)
    assert (new.makespan, new.violations) == (23, ())
    late = flexshop.solve(shop, start_from=old, now=3, iterations=300)
    assert ([(v.rule, v.amount) for v in late.violations], late.makespan) == (
        [("max_wait", 17)],
        31,
    )


def test_limits_that_no_plan_can_keep_are_errors():
    with pytest.raises(InputError, match="max_wait of 1, below its wait of 2"):
        step(1, "M", 1, wait=2, max_wait=1)
    job = Job("A", [step(1, "M", 1, max_wait=1), step(2, "N", 1)], deadline=2)
    with pytest.raises(InputError, match=r"job A, operation 1 has a max_wait of 1, .* takes 3"):
        Instance([job], transport={("M", "N"): 3})
    with pytest.raises(
        InputError, match=r"job A cannot meet its deadline of 2 even alone: .* at 3"
    ):
        flexshop.solve(Instance([job], transport={("M", "N"): 1}), iterations=1)


@pytest.mark.parametrize("name", ["shop.json", "shop.yaml", "shop.xlsx", "shop.csv"])
def test_the_formats_keep_the_limits(tmp_path, name):
    job = Job(
        "A", [step(1, "M", 1, max_wait=0, blocking=True), step(2, "N", 1)], deadline="2027-01-05"
    )
    shop = Instance([job], start="2027-01-04", unit="hours")
    assert flexshop.read(saved(tmp_path, shop, name)).jobs == shop.jobs
    assert shop.jobs[0].deadline == 48


def test_a_column_named_deadline_is_a_due_date_unless_the_user_says_otherwise(tmp_path):
    (file := tmp_path / "shop.csv").write_text("job,op,machine,time,deadline\nA,1,M,2,5\n")
    jobs = (flexshop.read(file, columns=given).jobs[0] for given in ({}, {"deadline": "deadline"}))
    assert [(job.due, job.deadline) for job in jobs] == [(5, None), (None, 5)]


@needs_shared
@pytest.mark.parametrize("name", ["la06_blocking", "ft10_no_wait", "la16_wait25"])
def test_the_outside_checker_accepts_the_public_shops(name, tmp_path):
    tool = runpy.run_path(str(SHARED / "tools" / "verify_shop.py"))
    file = SHARED / "instances" / "limits" / f"{name}.json"
    flexshop.write(
        result := flexshop.solve(file, iterations=200, threads=1), tmp_path / "plan.json"
    )
    values = tool["verify"](tool["read"](file), json.loads((tmp_path / "plan.json").read_text()))
    assert values["makespan"] == result.makespan
