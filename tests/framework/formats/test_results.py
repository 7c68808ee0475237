"""Results with objectives and dates, written, edited and read back."""

import json
import re
from dataclasses import replace
from datetime import datetime
from decimal import Decimal

import openpyxl
import pytest
from support import cli, saved

import flexshop
from flexshop import FlexshopWarning, InputError, Instance, Job, Result, ScheduledOperation, Shift
from flexshop.api.schedules import on_one_clock

SUFFIXES = [".json", ".csv", ".xlsx"]


def shop(start="2027-03-01 06:00", unit="minutes", scale=1):
    jobs = [Job("A", [{"Saw": 420 // scale}, {"Mill": 120 // scale}], due="2027-03-01")]
    return Instance(jobs, shifts=[Shift("Mon-Fri", "06:00", "14:00")], start=start, unit=unit)


def result_of(instance, rows, **objectives):
    schedule = tuple(ScheduledOperation(*row) for row in rows)
    return Result(
        instance=instance,
        schedule=schedule,
        makespan=max(row.end for row in schedule),
        lower_bound=0,
        iterations=1,
        seconds=1,
        seed=0,
        config={},
        stopped_by="iterations",
        improvements=(flexshop.Improvement(0.5, 1, 1500, objectives),),
        objectives=objectives,
        bounds=dict.fromkeys(objectives, 0),
    )


# The mill pauses overnight, and is done at 07:00 on Tuesday, 7 hours late.
RESULT = result_of(shop(), [("A", 1, "Saw", 0, 420), ("A", 2, "Mill", 420, 1500)], tardiness=420)


def edited(tmp_path, suffix, *changes):
    path = saved(tmp_path, RESULT, f"plan{suffix}")
    text = path.read_text()
    for old, new in changes:
        text, count = re.subn(old, new, text)
        assert count
    path.write_text(text)
    return path


def test_what_the_files_hold(tmp_path):
    data = json.loads(saved(tmp_path, RESULT, "plan.json").read_text())
    assert (data["start"], data["unit"]) == ("2027-03-01T06:00:00", "minutes")
    assert (data["objectives"], data["bounds"]) == ({"tardiness": 420}, {"tardiness": 0})
    assert data["improvements"][0]["objectives"] == {"tardiness": 420}
    assert data["schedule"][1]["end_at"] == data["lateness"][0]["end_at"] == "2027-03-02T07:00:00"
    assert "note" not in data
    lines = saved(tmp_path, RESULT, "plan.csv").read_text().splitlines()
    assert lines[2] == "A,2,Mill,420,1500,2027-03-01 13:00:00,2027-03-02 07:00:00"
    book = openpyxl.load_workbook(saved(tmp_path, RESULT, "plan.xlsx"))
    assert book["Mill"]["G2"].value == book["Lateness"]["F2"].value == datetime(2027, 3, 2, 7)
    assert ("objective: tardiness", 420) in book["Summary"].values


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_a_plan_that_began_now_is_read_with_its_start(suffix, tmp_path):
    plan = saved(tmp_path, RESULT, f"plan{suffix}")
    file = saved(tmp_path, shop())
    file.write_text(re.sub('"start": .*', "", file.read_text()))
    done = cli("check", file, plan)
    assert (done.exit_code, done.stderr) == (0, "")
    assert "tardiness      420\n" in done.stdout
    with pytest.warns(FlexshopWarning, match="begins now"):
        today = shop(start=None)
    assert on_one_clock(today, plan)[0] == shop()
    assert flexshop.read_schedule(plan) == RESULT.schedule


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_a_plan_on_another_clock_is_placed_by_its_dates(suffix, tmp_path):
    plan = saved(tmp_path, RESULT, f"plan{suffix}")
    with pytest.warns(FlexshopWarning, match="placed by their dates"):
        verdict = flexshop.check(shop("2027-03-01 05:40", "hours", 60), plan)
        assert (verdict.feasible, verdict.makespan) == (True, Decimal("25.333333"))
    _, moved = on_one_clock(shop("2027-03-02 06:00"), plan, replanning=True)
    assert [row.start for row in moved.rows] == [row.start - 1440 for row in RESULT.schedule]


@pytest.mark.parametrize("suffix", [".json", ".csv"])
def test_a_number_and_a_date_that_disagree_are_refused(suffix, tmp_path):
    plan = edited(tmp_path, suffix, ("07:00:00", "08:00:00"))
    message = r"(line 3|schedule\[1\]): the end is 1500, which is 2027-03-02 07:00, but end_at is"
    with pytest.raises(InputError, match=message):
        flexshop.check(shop(), plan)


def test_edited_dates_count_where_the_numbers_are_emptied(tmp_path):
    book = openpyxl.load_workbook(path := saved(tmp_path, RESULT, "plan.xlsx"))
    for cell, value in zip(
        "DEFG", [None, None, datetime(2027, 3, 2, 6), "2.3.2027 8:00"], strict=True
    ):
        book["Mill"][f"{cell}2"] = value
    book.save(path)
    with pytest.warns(FlexshopWarning, match="day first"):
        assert flexshop.check(shop(), path).makespan == 1560
    path = edited(tmp_path, ".csv", (",start,end,", ","), (r",\d+,\d+,2027", ",2027"))
    assert flexshop.check(shop("2027-02-28 06:00"), path).makespan == 2940
    with pytest.raises(InputError, match="only dates"):
        flexshop.read_schedule(path)


def test_a_csv_file_saved_by_a_spreadsheet(tmp_path):
    plan = edited(tmp_path, ".csv", (r"2027-03-(\d\d) (\d\d:\d\d):00", r"\1/03/2027 \2"))
    assert flexshop.check(shop(), plan)  # only day first agrees with the numbers
    rows = [(1, 1, "M", 0, 75), (1, 2, "M", 75, 135), (1, 3, "M", 135, 150)]
    quick = Instance([[{"M": 75}, {"M": 60}, {"M": 15}]], start="2027-03-01", unit="seconds")
    plan = saved(tmp_path, result_of(quick, rows), "quick.csv")
    plan.write_text(re.sub(r"( \d\d:\d\d):\d\d", r"\1", plan.read_text()))
    assert flexshop.check(quick, plan)


@pytest.mark.filterwarnings("error")
def test_one_instant_tells_no_clock(tmp_path):
    instant = Instance([[{"M": 0}]], start="2027-03-01", unit="hours")
    plan = saved(tmp_path, result_of(instant, [(1, 1, "M", 12, 12)]), "plan.csv")
    assert flexshop.check(instant, plan).makespan == 12


def test_check_holds_a_result_to_its_objectives(tmp_path):
    claims = {"2*tardiness + makespan": 2340, "tardy_jobs": 0, "energy": 7}
    plan = saved(tmp_path, replace(RESULT, objectives=claims), "plan.json")
    with pytest.warns(FlexshopWarning, match="energy is not checked"):
        (violation,) = flexshop.check(shop(), plan).violations
    assert "tardy_jobs as 0, but its schedule has 1" in violation


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_any_name_survives(suffix, tmp_path):
    names = ["a\uffffb", "a\rb", "😀" * 20, "😀" * 21, "Summary", "lateness", " Łoś"]
    instance = Instance([Job(name, [{name: 1}], due=0) for name in names], name="\udcff")
    result = result_of(instance, [(name, 1, name, 0, 1) for name in names])
    assert flexshop.check(instance, saved(tmp_path, result, f"plan{suffix}")).violations == ()


def test_a_byte_order_mark_only_on_request(tmp_path):
    for item in (RESULT, Instance([[{"é": 1}]])):
        flexshop.write(item, tmp_path / "marked.csv", bom=True)
        plain = saved(tmp_path, item, "plain.csv").read_bytes()
        assert (tmp_path / "marked.csv").read_bytes() == b"\xef\xbb\xbf" + plain
