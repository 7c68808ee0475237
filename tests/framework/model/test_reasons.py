"""Explanations, bottlenecks, comparisons, and hours that differ from week to week."""

import random
from datetime import date, timedelta

import pytest
from support import cli, random_graph, saved

import flexshop
from flexshop import (
    Downtime,
    InputError,
    Instance,
    Job,
    Operation,
    Overtime,
    ScheduledOperation,
    Shift,
)
from flexshop.model.timeline import Calendar
from flexshop.testing import small_instance

CLOCK = {"start": "2027-01-04", "unit": "hours"}


def test_the_parts_of_every_explanation_add_up_to_the_time_in_the_shop():
    kinds = set()
    for seed in range(80):
        shop = small_instance(seed, flexshop.RESOURCE_FEATURES)
        plan = flexshop.solve(shop, {"start": "random"}, iterations=0, threads=1)
        for job in shop.jobs:
            parts = flexshop.explain(shop, plan, job.name).parts
            end = max(row.end for row in plan.schedule if row.job == job.name)
            assert sum(part.time for part in parts) == end - job.release
            assert all(part.time > 0 for part in parts)
            kinds.update(part.kind for part in parts)
        assert all(0 < each.load <= 1 for each in flexshop.explain(shop, plan))
    assert kinds >= {"work", "setup", "wait", "machine", "resource", "part", "closed"}


def test_an_explanation_names_what_was_in_the_way():
    jobs = [Job("A", [{"M": 6}]), Job("B", [{"M": 4}])]
    shop = Instance(jobs, shifts=[Shift("daily", "00:00", "08:00")], **CLOCK)
    rows = [ScheduledOperation("A", 1, "M", 0, 6), ScheduledOperation("B", 1, "M", 6, 26)]
    assert flexshop.explain(shop, rows, "B").parts == (
        flexshop.Share("closed", "M", 16),
        flexshop.Share("machine", "M", 6, ("A",)),
        flexshop.Share("work", None, 4),
    )
    with pytest.raises(InputError, match="no job 'b'"):
        flexshop.explain(shop, rows, "b")


def test_compare_puts_two_plans_on_one_clock(tmp_path):
    jobs = [Job("A", [{"M": 6}]), Job("B", [{"N": 4}])]
    old = flexshop.solve(Instance(jobs, **CLOCK), iterations=1)
    new = flexshop.solve(
        Instance([jobs[0], Job("C", [{"N": 1}])], start="2027-01-05", unit="hours"), iterations=1
    )
    assert [(d.job, d.delay) for d in flexshop.compare(old, new)] == [
        ("B", None),
        ("C", None),
        ("A", 24),
    ]
    shown = cli(
        "compare", saved(tmp_path, old, "old.xlsx"), saved(tmp_path, new, "new.json")
    ).stdout
    assert "A  1 d later: Mon 2027-01-04 06:00 -> Tue 2027-01-05 06:00" in shown


def dated_shop(rng):
    def day():
        return rng.choice([None, date(2027, 1, 4) + timedelta(rng.randint(-3, 20))])

    shifts = [Shift("Wed", "08:00", "12:00")]
    for _ in range(rng.randint(0, 3)):
        first, last = day(), day()
        last = max(first, last) if first and last else last
        hours = rng.choice([("06:00", "14:00"), ("22:00", "06:00"), ("00:00", "24:00")])
        shifts.append(
            Shift(rng.choice(["Mon-Fri", "daily", "Sun"]), *hours, valid_from=first, valid_to=last)
        )
    overtime, downtime = (
        [kind(t, t + rng.randint(1, 60)) for t in rng.sample(range(-20, 500), rng.randint(0, 3))]
        for kind in (Overtime, Downtime)
    )
    return Instance([[{"M": 3}]], shifts=shifts, overtime=overtime, downtime=downtime, **CLOCK)


def is_open(shop, hour):
    def covers(shift, ago):
        began = shop.start + timedelta(hours=hour - ago)
        is_valid = (shift.valid_from or date.min) <= began.date() <= (shift.valid_to or date.max)
        return is_valid and began.weekday() in shift.days and began.hour == shift.opens.hour

    on_shift = any(covers(s, ago) for s in shop.shifts for ago in range(s.seconds // 3600))
    extra, down = (
        any(r.start <= hour < r.end for r in own) for own in (shop.overtime, shop.downtime)
    )
    return (on_shift or extra) and not down


def test_the_kernels_and_the_checker_agree_with_a_count_of_dated_hours():
    rng = random.Random(0)
    for _ in range(25):
        shop = dated_shop(rng)
        hours = [hour for hour in range(5200) if is_open(shop, hour)]
        graph, calendar = random_graph(shop), Calendar(shop, "M")
        for time in [*rng.sample(range(700), 20), *rng.sample(range(4000, 4700), 10)]:
            before = sum(hour < time for hour in hours)
            assert graph.working_time(0, time) == calendar.open_time(0, time) == before
            assert graph.finish(0, time) == hours[before + 2] + 1 == graph.wall_time(0, before + 3)
        closed = {hour for a, b in calendar.closed(5, 900) for hour in range(a, b)}
        assert closed == set(range(5, 900)).difference(hours)


def test_work_that_only_overtime_has_room_for_is_planned_there_or_refused():
    long = Operation({"Oven": 12}, name=1, pausable=False)
    hours = {
        "shifts": [Shift("Mon-Fri", "06:00", "14:00")],
        "overtime": [Overtime(120, 134)],
        **CLOCK,
    }
    assert flexshop.solve(Instance([[long]], **hours), iterations=9).makespan == 132
    with pytest.raises(InputError, match="misses the dated hours of Oven"):
        flexshop.solve(Instance([[long], [long]], **hours), iterations=9)
    ending = [Shift("daily", "06:00", "14:00", valid_to="2027-01-05")]
    with pytest.raises(InputError, match="shifts of M, which end on Tue 2027-01-05 14:00"):
        flexshop.solve(Instance([[{"M": 17}]], shifts=ending, **CLOCK), iterations=9)


def test_a_saturday_row_gets_a_warning_and_info_shows_the_hours(tmp_path):
    shifts = [Shift("Mon-Fri", "06:00", "14:00"), Shift("Sat", "06:00", "12:00", machines=["M"])]
    done = cli("info", saved(tmp_path, Instance([[{"M": 1}, {"N": 1}]], shifts=shifts, **CLOCK)))
    assert "M is open only in its own shifts (Sat)" in done.stderr
    assert "M    6.0 h: Sat 06:00-12:00" in done.stdout and "N   40.0 h" in done.stdout
