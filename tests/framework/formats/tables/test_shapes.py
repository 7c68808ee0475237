"""The shapes that exports have: read unaided, or asked about."""

import random
import warnings
from datetime import date, datetime, timedelta

import openpyxl
import pytest
from openpyxl.utils.datetime import CALENDAR_MAC_1904
from small_tables import AB, DATED, SHOP, H, beside, brief, under

import flexshop
from flexshop import InputError
from flexshop.model.timeline import Calendar

STEPS = "job,step,operation / A,1,cut / A,2,mill / B,1,face"
DAY = "days,from,to / Mon-Fri,6,14"

READ = [
    (
        {"Steps": STEPS, "Who": "operation,machine,time / cut,Saw,3 / mill,Mill,4 / face,Mill,5"},
        SHOP,
    ),
    ({"Steps": STEPS, "Data": "operation,Saw,Mill / cut,3, / mill,,4 / face,,5"}, SHOP),
    ({"Steps": "job,op / A,1 / A,2 / B,1", "Options": AB}, SHOP),
    (
        {
            "Routing": "job,op,machine / A,1,Saw / A,2,Mill / B,1,Mill",
            "Std": "job,op,time / B,1,5 / A,1,3 / A,2,4",
        },
        SHOP,
    ),
    (
        {
            "Routing": "id,job,seq / 7,A,1 / 8,A,2 / 9,B,1",
            "Alt": "operation_id,machine,time / 7,Saw,3 / 8,Mill,4 / 9,Mill,5",
        },
        SHOP,
    ),
    (
        {
            "Plan": "job,op,skill,time / A,1,weld,3 / B,1,cut,2",
            "Machines": "machine,skills / R1,weld; cut / R2,cut",
        },
        "A: R1 3; B: R1 2|R2 2",
    ),
    (
        {"Plan": AB, "Machines": "machine,efficiency / Saw,75% / Mill,100%"},
        "A: Saw 4, Mill 4; B: Mill 5",
    ),
    ({"Plan": AB, "Machines": "machine,speed / Saw,1 / Mill,2"}, "A: Saw 3, Mill 2; B: Mill 2.5"),
    (
        {"Plan": "job,op,machine,qty / A,1,Saw,30", "Machines": "machine,min/pc / Saw,2"},
        "A: Saw 60",
    ),
    ("job,op,machine,qty,load size,minutes per load / A,1,Kiln,50,20,30", "A: Kiln 90"),
    (
        {
            "Plan": "job,op,machine,qty,min per batch / A,1,Kiln,50,30",
            "Machines": "machine,batch capacity / Kiln,25",
        },
        "A: Kiln 60",
    ),
    ("Job,Op,Machine,Qty,Setup,Run / ,,,pcs,h,min/pc / A,1,Saw,4,1,2", "A: Saw 68"),
    ("job,op,machine,time / S,H,M,1 / T,H,M,2", "S: M 1; T: M 2"),
    (f"{H} / A,1,Wash/Dry,3 / B,1,Wash/Dry,4", "A: Wash/Dry 3; B: Wash/Dry 4"),
    (
        {
            "Routing": under("item,op,machine,time"),
            "Orders": "order,item / X,B",
            "Open orders": "order,item / Y,B / Z,A",
        },
        "X: Mill 5; Y: Mill 5; Z: Saw 3, Mill 4",
    ),
    ("job,op,machine,units,batch size,min/pc / A,1,Saw,40,5,2", "A: Saw 80"),
    (
        {
            "Plan": f"{H} / A,1,M1;M2,3".replace("M1;M2", "M1|M2"),
            "Machines": "machine,status,efficiency / M1,down,0 / M2,ok,1",
        },
        "A: M2 3",
    ),
    (beside("Shift", "day", "day", "night"), SHOP),
    ({"Plan": AB, "Machines": "machine,installed,MTTR (h) / Saw,2019-03-01,4"}, SHOP),
    (
        {"Plan": beside("Due date", "46393", "", ""), "Settings": DATED},
        "A due 66: Saw 3, Mill 4; B: Mill 5",
    ),
    (
        '{"d": {"count": 1, "next": null, "results": '
        '[{"job": "A", "op": 1, "machine": "Saw", "time": 3}]}}',
        "A: Saw 3",
    ),
    ({"Plan": AB, "Machines": "machine,available / Saw,yes / Mill,yes"}, SHOP),
]

ASKED = [
    (beside("Longest cooling", "9", "", ""), "ROLE='Longest cooling'"),
    ("job,op,machine,days to delivery / A,1,Saw,9", "duration=HEADER"),
    (
        {
            "Routing": under("item,op,machine,time"),
            "Orders": "order,item / X,B / Y,A",
            "Open orders": "order,item / Y,A / Z,A",
        },
        "order Z is not on sheet Orders",
    ),
    ("job,op,machine,qty,batch size,min/pc,setup per batch / A,1,Saw,40,5,2,9", "size of a load"),
    ("job,op,Alloy,Score / A,1,3,4 / A,2,1,2", "nothing shows"),
    ("job,op,Saw,Mill,Zork / A,1,3,,9 / A,2,,4,8 / B,1,1,2,7", "'Zork' may be a machine"),
    ("job,Vaihe,machine,time / A,1,Saw,3 / A,1,Jet,4 / A,2,Mill,4", "looks like the step"),
    ({"Plan": AB, "Machines": "machine,Huolto / Saw,2027-01-05"}, "looks like a date"),
    ({"Plan": AB, "Machines": "machine,Aste / Saw,0.8"}, "looks like a share"),
    ({"Plan": AB, "Machines": "machine,Tila / Saw,ok / Mill,broken"}, "looks like a state"),
    ({"Plan": AB, "Machines": "machine,status / Saw,ehjä / Mill,rikki"}, "--word"),
    ({"Plan": AB, "Machines": "machine,pcs/h / Saw,9"}, "a time of its own"),
    (
        {"Plan": AB, "Settings": DATED, "Shifts": DAY, "Vuoro": "days,from,to / Fri,12,16"},
        "KIND=Vuoro",
    ),
    (
        {"Plan": AB, "Settings": DATED, "Shifts": "days,from,to,Voimassa / Mon,6,14,2027-06-01"},
        "a date",
    ),
    (
        {
            "Plan": AB,
            "Settings": DATED,
            "Shifts": "days,from,to,type / Mon,6,14,A / Mon,9,10,break",
        },
        "--word",
    ),
    ({"Plan": AB, "Settings": DATED, "Downtime": "from,to,type / 2,4,overtime"}, "--word"),
    (
        {"Plan": beside("due", "46393", "", ""), "Settings": DATED.replace("hours", "minutes")},
        "serials=",
    ),
    ({"Steps": STEPS, "Who": "operation,machine,time / cut,Saw,3"}, "sheet 'Who' looks"),
    ('{"total": 9, "items": [{"job": "A", "op": 1, "machine": "Saw", "time": 3}]}', "one page of"),
]


def name(value):
    return str(value)[-60:]


@pytest.mark.parametrize(("table", "shop"), READ, ids=name)
def test_it_is_read_unaided(read, table, shop):
    assert brief(read(table)) == shop


@pytest.mark.parametrize(("table", "cause"), ASKED, ids=name)
def test_it_is_asked_about(read, table, cause):
    with pytest.raises(InputError, match=cause):
        read(table)


def open_hours(shop, machine, days=8):
    calendar = Calendar(shop, machine)
    return [hour for hour in range(24 * days) if calendar.open_time(hour, hour + 1)]


@pytest.mark.parametrize(
    ("sheets", "hours"),
    [
        ({"Shifts": "days,start (min),end (min) / Mon,420,540"}, [1, 2]),
        ({"Shifts": DAY, "Shift breaks": "from,to / 9,10"}, [0, 1, 2, 4, 5, 6, 7]),
        ({"Shifts": "days,from,to,break start,break end / Mon,6,10,7,9"}, [0, 3]),
        ({"Shifts": "days,from,to,active / Mon,6,8,yes / Mon,7,12,no"}, [0, 1]),
        ({"Shifts": DAY, "Cleaning stops": "days,from,to / Mon,8,14"}, None),
        ({"Shifts": DAY, "Maintenance": "machine,days,from,to / Saw,Mon,8,14"}, [0, 1]),
        ({"Shifts": DAY, "Downtime": "from,to,status / 0,3,cancelled / 4,8,planned"}, [0, 1, 2, 3]),
        (
            {"Opening hours": "from,to / 2027-01-04 22:00,2027-01-05 01:00"},
            [16, 17, 18],
        ),
    ],
)
def test_what_a_calendar_leaves_open(read, sheets, hours):
    sheets = {"Plan": AB, "Settings": DATED, **sheets}
    if hours is None:
        with pytest.raises(InputError, match="KIND="):
            read(sheets)
    else:
        assert open_hours(read(sheets), "Saw", days=1) == hours


def test_breaks_leave_the_hours_that_a_count_leaves(tmp_path):
    days = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"]
    for name, text in {"Plan": AB, "Settings": DATED}.items():
        (tmp_path / f"{name}.csv").write_text(text.replace(" / ", "\n"))
    for seed in range(25):
        rng, found = random.Random(seed), {}
        for title, lengths in (("Shifts", range(8, 20)), ("Breaks", range(1, 4))):
            rows = [
                (
                    rng.choice(["", "", "Saw"]),
                    rng.sample(range(7), 4),
                    rng.randrange(24),
                    rng.choice(lengths),
                )
                for _ in range(2)
            ]
            lines = [
                f"{m},{' '.join(days[d] for d in own)},{a},{(a + n) % 24}" for m, own, a, n in rows
            ]
            (tmp_path / f"{title}.csv").write_text("\n".join(["machine,days,from,to", *lines]))
            found[title] = [
                (m, {(24 * d + a + k) % 168 for d in own for k in range(n)})
                for m, own, a, n in rows
            ]
        with warnings.catch_warnings(action="ignore"):
            shop = flexshop.read(tmp_path)
        for machine in ("Saw", "Mill"):
            own, common = ([h for m, h in found["Shifts"] if m == whose] for whose in (machine, ""))
            closed = set().union(*(h for m, h in found["Breaks"] if m in (machine, "")))
            hours = set().union(*(own or common or [range(168)])) - closed
            assert open_hours(shop, machine) == [h for h in range(192) if (h + 6) % 168 in hours], (
                seed
            )


def test_a_skilled_person_is_one_of_the_number_needed(read):
    sheets = {"Plan": f"{H},skill,operators / A,1,Jig,3,weld,1 / A,2,Jig,3,weld,2"}
    (job,) = read(sheets | {"Operators": "name,skills / Ann,weld / Ben,paint"}).jobs
    needs = [[need.resources for need in step.needs] for step in job.operations]
    assert needs == [[("Ann",)], [("Ann",), ("Ann", "Ben")]]


def test_a_workbook_that_counts_from_1904(read):
    def edit(book):
        book.epoch = CALENDAR_MAC_1904
        book["Plan"]["D2"].number_format = "h:mm"

    serial = (date(2027, 1, 5) - date(1904, 1, 1)).days
    sheets = {
        "Plan": [[*H.split(","), "due date"], ["A", 1, "Saw", 1.25, serial]],
        "Settings": DATED,
    }
    assert brief(read(sheets, edit=edit)) == "A due 42: Saw 30"


def test_a_folder_of_workbooks(read, tmp_path):
    (folder := tmp_path / "export").mkdir()
    for title, text in {"Routing": AB, "Orders": "job,due / B,9"}.items():
        book = openpyxl.Workbook()
        for row in text.split(" / "):
            book.active.append(row.split(","))
        book.save(folder / f"{title}.xlsx")
    assert brief(read(folder)) == "A: Saw 3, Mill 4; B due 9: Mill 5"


@pytest.mark.parametrize("library", ["pandas", "polars"])
def test_frames_in_and_out(library):
    frame = pytest.importorskip(library).DataFrame
    steps = {"Tilaus": ["A", "A", "007"], "op": [1, 2, 1], "machine": ["Saw", "Mill", "Mill"]}
    steps["time"] = [timedelta(minutes=n) for n in (90, 30, 60)]
    orders = frame(
        {"job": ["A", "007"], "due": [datetime(2027, 1, 4), None], "weight": [0.1, None]}
    )
    with pytest.raises(InputError, match="Tilaus"):
        flexshop.read(frame(steps))
    keywords = {"columns": {"job": "Tilaus"}, "start": "2027-01-04 06:00", "unit": "hours"}
    shop = flexshop.read({"Steps": frame(steps), "Orders": orders}, **keywords)
    assert brief(shop) == "A due 18 weight 0.1: Saw 1.5, Mill 0.5; 007: Mill 1"
    assert "Tilaus: job" in flexshop.draft_mapping(frame(steps), **keywords)
    result = flexshop.solve(shop, iterations=50)
    table = result.to_frame(library)
    assert isinstance(table, frame)
    assert list(table["end"]) == [float(row.end) for row in result.schedule]
    assert max(table["end_at"]) == datetime(2027, 1, 4, 8)


def test_only_a_table_has_a_mapping(tmp_path):
    flexshop.write(flexshop.generate(), path := tmp_path / "shop.json")
    with pytest.raises(InputError, match="only a table has a mapping"):
        flexshop.draft_mapping(path)
    with pytest.raises(InputError, match="expected a path, an Instance or a data frame"):
        flexshop.read(7)
