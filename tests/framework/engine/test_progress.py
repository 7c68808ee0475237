"""The past is a fact: statuses, what has dropped out, pins, and plans that hold still."""

import random
from dataclasses import replace
from decimal import Decimal
from itertools import combinations

import openpyxl
import pytest
import yaml
from support import HARD, SHARED, cli, needs_shared, saved

import flexshop
from flexshop import Actual, InputError, Instance, Job, Operation, Pin, ScheduledOperation, Setups
from flexshop.model.progress.matching import moved

pytestmark = pytest.mark.filterwarnings("ignore::flexshop.FlexshopWarning")
CASES = yaml.safe_load((SHARED / "inputs/replanning.yaml").read_text()) if SHARED.is_dir() else {}


def written(folder, name, shop):
    path = folder / f"{name}.{'csv' if isinstance(shop, str) else 'yaml'}"
    path.write_text(shop if isinstance(shop, str) else yaml.safe_dump(shop))
    return path


def rows(*listed):
    return [ScheduledOperation(*row) for row in listed]


def step(name, durations, **more):
    return Operation(durations, name=name, **more)


@needs_shared
@pytest.mark.parametrize("name", CASES)
@pytest.mark.parametrize("kind", ["json", "xlsx"])
def test_the_public_cases(name, kind, tmp_path):
    case, old = CASES[name], None
    if "plan" in case:
        old = rows(*case["plan"])
    elif "before" in case:
        before = flexshop.solve(written(tmp_path, "before", case["before"]), iterations=100)
        flexshop.write(before, old := tmp_path / f"old.{kind}")
    shop, now = written(tmp_path, "shop", case["shop"]), case.get("now")
    result = flexshop.solve(shop, start_from=old, now=now, iterations=300)
    assert result.makespan == case["makespan"]
    starts = {f"{row.job}/{row.operation}": row.start for row in result.schedule}
    assert case.get("starts", {}).items() <= starts.items()
    flexshop.write(result, new := tmp_path / f"new.{kind}")
    assert flexshop.check(shop, new, now=now).violations == ()


@pytest.mark.parametrize("kind", ["json", "xlsx", "csv"])
def test_a_wait_outlives_its_step_through_two_replans(kind, tmp_path):
    ship, inspect = step(1, {"Dock": 1}, wait=72), step(2, {"Bench": 1})
    plan = flexshop.solve(Instance([Job("A", [ship, inspect])]), iterations=1)
    for now in (24, 48):
        flexshop.write(plan, file := tmp_path / f"plan.{kind}")
        plan = flexshop.solve(
            Instance([Job("A", [inspect])]), start_from=file, now=now, iterations=1
        )
        assert plan.makespan == 74 or (kind, now) == ("csv", 48)


def test_a_file_that_records_nothing_gets_the_longest_setup_and_a_warning():
    setups = [Setups({("red", "white"): 8, ("blue", "white"): 20})]
    shop = Instance([Job("Rush", [step(1, {"M": 1}, family="white")])], setups=setups)
    with pytest.warns(flexshop.FlexshopWarning, match="does not record"):
        assert flexshop.solve(shop, start_from=rows(("A", 1, "M", 0, 2)), now=5).makespan == 26


def test_the_start_may_move_forward():
    job = Job("A", [step(1, {"M": 2}, wait=30), step(2, {"M": 1})])
    long = Job("B", [step(1, {"N": 40})])
    old = flexshop.solve(Instance([job, long], start="2027-01-04", unit="hours"), iterations=1)
    shop = Instance([job, long], start="2027-01-05", unit="hours")
    new = flexshop.solve(shop, start_from=old, now="2027-01-05", iterations=1)
    assert [(r.job, r.start, r.end) for r in new.schedule] == [("B", -24, 16), ("A", 8, 9)]


def test_all_that_does_not_fit_is_reported_at_once_in_dates():
    steps = [
        step(1, {"M": 1}, status="done", actual=Actual(end="2027-01-06 08:00")),
        step(2, {"M": 1, "N": 1}, status="running"),
        step(3, {"M": 1}, pin=Pin(start="2027-01-04 09:00")),
    ]
    shop = Instance([Job("A", steps)], start="2027-01-04", unit="hours")
    with pytest.raises(InputError, match=r"(?s)3 things.*2027-01-06 08:00.*which machine.*09:00"):
        flexshop.solve(shop, now="2027-01-05")


def test_what_followed_a_cancelled_job_follows_its_parts():
    jobs = [
        Job("Part", [step(1, {"M": 5})]),
        Job("Coat", [step(1, {"N": 9})], after=["Part"], status="cancelled"),
        Job("Whole", [step(1, {"O": 1})], after=["Coat"]),
    ]
    assert flexshop.solve(Instance(jobs), iterations=1).makespan == 6


@pytest.mark.parametrize(
    ("table", "makespan"),
    [
        ("op,machine,time,State\nA,1,M,9,finished\nA,2,M,4,waiting\nB,1,M,7,Canceled", 4),
        ("op,machine,time,done\nA,1,M,9,yes\nA,2,M,4,no", 4),
        ("op,machine,time,qty,qty done\nA,1,M,10,50,50\nA,2,M,10,50,20", 6),
        ("op,machine,setup,time per piece,qty,qty left\nA,1,M,3,2,10,4", 11),
        ("op,machine,time,percent complete\nA,1,M,10,100\nA,2,M,10,30", 7),
        ("op,machine,time,status,remaining\nA,1,M,9,running,2\nA,1,N,5,,\nA,2,N,1,,", 3),
    ],
)
def test_progress_comes_from_a_table(table, makespan, tmp_path):
    assert (
        flexshop.solve(written(tmp_path, "shop", f"job,{table}\n"), iterations=9).makespan
        == makespan
    )


def test_an_unknown_status_is_asked_about(tmp_path):
    file = written(
        tmp_path, "shop", "job,op,machine,time,status\nA,1,M,9,done\nB,1,M,4,TECO\nC,1,M,1,\n"
    )
    with pytest.raises(InputError, match="--word TECO=MEANING"):
        flexshop.read(file)
    assert "makespan     1 " in cli("solve", file, "--word", "TECO=done").stdout


@pytest.mark.parametrize("name", ["shop.json", "shop.yaml", "shop.xlsx"])
def test_the_full_formats_keep_progress_pins_and_dated_hours(name, tmp_path):
    actual = Actual(machine="M", start="2027-01-03 22:00", remaining=2)
    steps = [
        step(1, {"M": 5}, status="running", actual=actual),
        step(2, {"M": 1}, status="open", pin=Pin(machine="M", start=9)),
    ]
    shifts = [
        flexshop.Shift("daily", "06:00", "14:00", valid_from="2027-01-02", valid_to="2027-03-01")
    ]
    shop = Instance(
        [Job("A", steps)],
        shifts=shifts,
        overtime=[flexshop.Overtime(0, 3)],
        start="2027-01-04",
        unit="hours",
    )
    assert flexshop.read(saved(tmp_path, shop, name)) == shop


def test_a_pin_that_cannot_be_kept_names_what_is_in_its_way():
    a, b = (Job(name, [step(1, {"M": 5}, pin=Pin(start=t))]) for name, t in (("A", 0), ("B", 3)))
    with pytest.raises(InputError, match=r"job B, operation 1 .* pinned to 3: M is taken by job A"):
        flexshop.solve(Instance([a, b]), iterations=50)
    late = Job("C", [step(1, {"N": 4}), step(2, {"M": 1}, pin=Pin(start=2))])
    with pytest.raises(InputError, match="follows job C, operation 1, which ends at 4"):
        flexshop.solve(Instance([late]), iterations=50)


def test_many_pins_from_a_plan_are_all_kept():
    plan, rng = flexshop.solve(HARD, iterations=300, threads=1), random.Random(0)
    pins = {
        (r.job, r.operation): Pin(machine=r.machine, start=r.start + 60)
        for r in rng.sample(plan.schedule, 10)
    }
    jobs = [
        replace(j, operations=[replace(s, pin=pins.get((j.name, s.name))) for s in j.operations])
        for j in HARD.jobs
    ]
    result = flexshop.solve(Instance(jobs), iterations=20_000, threads=1)
    assert {
        (r.job, r.operation): Pin(machine=r.machine, start=r.start) for r in result.schedule
    }.items() >= pins.items()


def test_freeze_keeps_what_was_about_to_start():
    old = flexshop.solve(HARD, "tabu", iterations=0, threads=1)
    new = flexshop.solve(HARD, start_from=old, now=100, freeze=200, iterations=2000, threads=1)
    assert {row for row in old.schedule if row.start < 300} <= set(new.schedule)
    assert new.makespan < old.makespan and new.replan.changed > 0


def test_a_frozen_operation_that_is_held_up_keeps_its_turn():
    first = step(1, {"M": 2}, status="running", actual=Actual(remaining=4))
    shop = Instance([Job("A", [first]), Job("B", [step(1, {"M": 3, "N": 1})])])
    old = rows(("A", 1, "M", 0, 2), ("B", 1, "M", 2, 5))
    with pytest.warns(flexshop.FlexshopWarning, match="have to start later"):
        assert flexshop.solve(shop, start_from=old, now=1, freeze=5).makespan == 8


def test_changes_are_those_outside_a_longest_common_subsequence():
    rng = random.Random(0)
    for _ in range(100):
        old, new = (
            {
                k: ScheduledOperation(k, 1, rng.choice("MN"), t, t + 1)
                for t, k in enumerate(rng.sample(range(6), 6))
            }
            for _ in "12"
        )
        kept = max(
            len(some)
            for size in range(7)
            for some in combinations([k for k in old if old[k].machine == new[k].machine], size)
            if all(
                new[a].start < new[b].start
                for a, b in combinations(some, 2)
                if old[a].machine == old[b].machine
            )
        )
        assert len(moved(old, new)) == 6 - kept


def test_a_stable_plan_changes_only_what_pays():
    jobs = [Job(name, [{"M": time}]) for name, time in (("A", 101), ("B", 100), ("C", 102))]
    old = rows(("A", 1, "M", 0, 101), ("B", 1, "M", 101, 201), ("C", 1, "M", 201, 303))

    def replan(**more):
        result = flexshop.solve(
            Instance(jobs),
            objective="flow_time",
            start_from=old,
            iterations=2000,
            threads=1,
            **more,
        )
        return result.objectives["flow_time"], result.replan.changed

    assert (replan(), replan(stable=True), replan(stable_within=0.1)) == (
        (604, 1),
        (605, 0),
        (604, 1),
    )


def test_a_stable_replan_after_a_rush_order_changes_less():
    old = flexshop.solve(HARD, iterations=20_000, threads=1)
    shop = Instance([*HARD.jobs, replace(HARD.jobs[0], name="rush")])
    free, stable = (
        flexshop.solve(shop, start_from=old, now=50, stable=s, iterations=20_000, threads=1)
        for s in (False, True)
    )
    assert stable.replan.changed < free.replan.changed and stable.makespan < 1.1 * free.makespan


def test_a_replan_says_what_changed_and_its_work_lists_begin_now(tmp_path):
    table = "job,product,qty,op,machine,hours,due\nA,Gear,5,1,M,2,2027-05-05\nA,Gear,5,2,M,70,\n"
    words = "solve", written(tmp_path, "shop", table), "--start", "2027-05-03", "--iterations", 9
    old, new = tmp_path / "old.xlsx", tmp_path / "new.xlsx"
    cli(*words, "--objective", "tardiness", "--output", old)
    done = cli(*words, "--start-from", old, "--now", 2, "--output", new)
    assert "made for tardiness, and this one is for makespan" in done.stderr
    assert "changed      0 of 1" in done.stdout and "taken to have been followed" in done.stdout
    book = openpyxl.load_workbook(new)
    header, row = book["M"].values
    shown = dict(zip(header, row, strict=True))
    assert [str(shown[key])[:10] for key in ("operation", "product", "quantity", "due")] == [
        "2",
        "Gear",
        "5",
        "2027-05-05",
    ]
    assert (book["Done"].max_row, book["M"].sheet_properties.pageSetUpPr.fitToPage) == (2, True)


def test_check_is_not_fooled_by_steps_of_no_length_and_takes_floats_and_any_name(tmp_path):
    steps = [step(1, {"M": 0}, family="a"), step(2, {"M": 0}, family="b")]
    shop = Instance([Job("A", steps)], setups=[Setups({("a", "b"): 5})])
    assert not flexshop.check(shop, rows(("A", 2, "M", 0, 0), ("A", 1, "M", 0, 0)))
    odd = Instance([Job("format_version", [{"M": Decimal("0.1")}, {"M": 0.2}])])
    assert flexshop.check(
        odd, rows(("format_version", 1, "M", 0, 0.1), ("format_version", 2, "M", 0.1, 0.1 + 0.2))
    )
    flexshop.write(flexshop.solve(odd), tmp_path / "plan.xlsx")
    assert flexshop.check(odd, tmp_path / "plan.xlsx")
