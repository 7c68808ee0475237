"""What the user can say about a table, what flexshop says back, and the tables that it writes."""

import random
import warnings
from datetime import date, datetime

import pytest
from support import cli

import flexshop
from flexshop import Downtime, InputError, Instance, Job, Machine, Operation, Shift
from flexshop.formats.equivalence import differences
from flexshop.formats.tables import reader
from flexshop.formats.tables.cells import delimited
from flexshop.formats.tables.grid import Column
from flexshop.formats.tables.guessing.roles import need_role, ranked_role, vocabulary
from flexshop.formats.tables.mapping.roles import NEEDS, ROLES
from flexshop.formats.tables.vocabulary import section

EXPORT = "Tilaus;Vaihe;Kone;Kpl;Kesto (min);Labor time\nA;20;Mill;3;4;9\nA;10;Saw;3;2;9\n"
FLAGS = [
    *("--column", "job=Tilaus", "--column", "operation=Vaihe", "--column", "machine=Kone"),
    *("--column", "quantity=#4", "--column", "piece_time=Kesto (min)"),
    *("--ignore-column", "labor time"),
]


def test_flags_are_saved_once_for_next_weeks_export(tmp_path):
    (path := tmp_path / "export.csv").write_text(EXPORT)
    assert cli("info", path).exit_code == 2
    first = cli("info", path, *FLAGS, "--save-profile", tmp_path / "erp.yaml")
    for line in ("unit         minutes", "piece_time      Kesto (min)", "10: 6 on Saw"):
        assert line in first.stdout
    path.write_text(EXPORT.replace(";3;", ";5;"))
    assert "20: 20 on Mill" in cli("info", path, "--profile", tmp_path / "erp.yaml").stdout
    shop = flexshop.read(path, profile=tmp_path / "erp.yaml", unit="seconds")
    assert shop.jobs[0].operations[0].durations == {"Saw": 600}


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"columns": {"jop": "x"}}, "no role 'jop'; did you mean 'job'"),
        ({"columns": {"job": "jobb"}}, "--column job=jobb names no column; did you mean 'job'"),
        ({"columns": ["job=job"]}, "must map each role"),
        ({"layout": "flat"}, "no layout 'flat'"),
        ({"layout": "route"}, "do not fit --layout route"),
        ({"assume": {"hidden": "yes"}}, "no answer to hidden 'yes'"),
        ({"sheets": {"jobs": "Orders"}}, "--sheet names 'Orders'"),
        ({"start": "03/04/2027", "unit": "hours"}, "--dates day-first"),
    ],
)
def test_a_slip_in_a_flag_is_refused(read, keywords, message):
    with pytest.raises(InputError, match=message):
        read("job,op,machine,time / A,1,Saw,3", **keywords)


def test_start_and_unit_reach_a_format_that_has_neither(read):
    shop = read("1 1 1 / 1 1 1 5", start="03/04/2027 06:00", dates="day-first", unit="hours")
    assert shop.date_of(5) == datetime(2027, 4, 3, 11)


def test_a_priority_is_not_guessed(read):
    table = "job,op,machine,time,due,priority / A,1,Saw,3,3,1 / B,1,Saw,3,3,2"
    shop = read(table)
    assert [job.weight for job in shop.jobs] == [1, 1]
    assert "1 may be the first or the least" in str(read.warnings[0].message)
    with pytest.raises(InputError, match="--column weight=priority"):
        flexshop.solve(shop, objective="tardiness")
    shop = read(table, columns={"weight": "priority"})
    assert [job.weight for job in shop.jobs] == [1, 2]
    assert not hasattr(shop, "_weights_in_doubt")


def test_a_huge_table_is_refused_before_its_end(read, monkeypatch):
    for module in (reader, delimited):
        monkeypatch.setattr(module, "MAX_OPERATIONS", 100)
    rows = "".join(f"\nJ{job},1,Saw,3" for job in range(5000))
    with pytest.raises(InputError, match="there are more operations than the limit"):
        read("job,op,machine,time" + rows)
    # As many rows are within the limit if they are alternatives, and all of them are read.
    rows = "".join(f"\nJ{row % 100},1,M{row // 100},3" for row in range(5000))
    assert (
        sum(len(j.operations[0].durations) for j in read("job,op,machine,time" + rows).jobs) == 5000
    )


def test_every_name_in_the_vocabulary_has_its_role():
    for role in ROLES["operations"]:
        for language, text in section("columns")[role].items():
            for name in text.split(", ") if language not in ("help", "weak") else ():
                column = Column(name, [], None, [])
                assert (need_role(column) if role in NEEDS else ranked_role(name)[0]) == role, name
    assert set(vocabulary("shifts")) >= {"machine", "days", "from", "to", "valid_from"}
    assert "de: Rüstzeit" in cli("columns", "setup").stdout


def test_the_template_reads_without_a_warning_and_is_never_overwritten(tmp_path):
    path = tmp_path / "shop.xlsx"
    assert cli("template", path).exit_code == 0
    with warnings.catch_warnings(action="error"):
        shop = flexshop.read(path)
    assert shop.features == flexshop.RESOURCE_FEATURES
    assert shop.jobs[0].operations[0].durations == {"Lathe 1": 135, "Lathe 2": 135}  # 15 + 20 * 6
    assert "exists" in cli("template", path).stderr


def full_shop(rng, *, calendars):
    """Jobs and steps share their names, which is the hard case for `after`."""
    names = rng.choice([[1, 2, 3, 4], ["a", "b", "c", "d"], ["x, y", "-", "previous", "p/q"]])
    jobs = []
    for j, name in enumerate(names):
        steps = []
        for i, own in enumerate(names[: rng.randint(1, 4)]):
            earlier = [*names[:i], *((job.name, s.name) for job in jobs for s in job.operations)]
            after = rng.sample(earlier, min(len(earlier), rng.randint(0, 2)))
            steps.append(
                Operation(
                    {rng.choice(["Saw", "Mill"]): rng.choice([1, 2.5])},
                    name=own,
                    after=after if rng.random() < 0.4 else None,
                    wait=rng.choice([0, 0, 1.5]),
                    pausable=rng.random() < 0.8,
                )
            )
        due = rng.choice([None, -3, 18, 7.25, date(2027, 1, 9)])
        after = rng.sample(names[:j], rng.randint(0, min(j, 2)))
        jobs.append(Job(name, steps, due=due, release=rng.choice([0, 18]), weight=j, after=after))
    more = {
        "machines": [Machine("Saw", available=18), "Mill"],
        "shifts": [
            Shift("Mon-Wed, Sat", "22:00", "06:00"),
            Shift("Sun", "00:00", "24:00", machines=["Saw"]),
        ],
        "downtime": [
            Downtime(date(2027, 1, 6), date(2027, 1, 6)),
            Downtime(0, 0.25, machines=["Mill"]),
        ],
    }
    return Instance(
        jobs, name="Week 1", start="2027-01-04 06:00", unit="hours", **more if calendars else {}
    )


@pytest.mark.parametrize(("suffix", "count"), [(".xlsx", 8), (".csv", 60)])
def test_a_written_table_holds_every_feature(suffix, count, tmp_path):
    for seed in range(count):
        shop = full_shop(random.Random(seed), calendars=suffix == ".xlsx")
        flexshop.write(shop, path := tmp_path / f"shop{suffix}")
        copy = flexshop.read(path)
        assert not differences(shop, copy)
        assert (copy.jobs, copy.shifts, copy.downtime) == (shop.jobs, shop.shifts, shop.downtime)
        assert copy.name == ("Week 1" if suffix == ".xlsx" else "shop")
