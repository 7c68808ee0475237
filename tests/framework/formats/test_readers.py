import csv
import json
import zipfile
from decimal import Decimal

import openpyxl
import pytest
from support import SHARED, needs_shared

import flexshop
from flexshop import FlexshopWarning, InputError, Instance
from flexshop.formats.equivalence import differences
from flexshop.formats.tables import cells

LONG = "job,operation,machine,duration\nGéar,10,Mill,1.5\nGéar,5,Saw,4\nGéar,5,Mill,6\n007,1,NA,2\n"
SHOP = Instance(
    {
        "Géar": [
            flexshop.Operation({"Saw": 4, "Mill": 6}, name=5),
            flexshop.Operation({"Mill": 1.5}, name=10),
        ],
        "007": [{"NA": 2}],
    }
)
WIDE = "Job;Step;Saw;Mill;NA\nGéar;5;4;6;-\nGéar;10;0;1,5;\n007;1;;n/a;2\n"
TWO_BY_TWO = [[{0: 3}, {1: 2}], [{1: 4}, {0: 5}]]


@pytest.fixture
def read(tmp_path):
    def read(content, **options):
        (tmp_path / "shop").write_bytes(content.encode() if isinstance(content, str) else content)
        return flexshop.read(tmp_path / "shop", **options)

    return read


def workbook(folder, **pages):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in pages.items():
        page = book.create_sheet(title)
        for row in rows:
            page.append(row)
    book.save(folder / "shop.xlsx")
    return folder / "shop.xlsx"


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "content",
    [
        LONG,
        WIDE,
        LONG.encode("utf-8-sig"),
        LONG.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
        LONG.encode("utf-16-be"),
        LONG.replace("\n", "\r"),
        "sep=|\n" + LONG.replace(",", "|"),
        "Job plan, week 12\n,,,\n" + LONG.replace(",", " ,\u00a0") + ",,,\n",
        LONG.replace("job,operation,machine,duration", "ORDER NO.,Seq,Work Center,Time (min)"),
        LONG.replace("job,operation,machine,duration", "job_id,opId,MachineName,duration_h"),
        LONG.replace("1.5", '"1,5"'),
    ],
)
def test_a_table_as_people_save_it(read, content):
    assert not differences(read(content), SHOP)


@pytest.mark.parametrize(
    ("content", "warning"),
    [
        (LONG.encode("cp1252"), "read as cp1252"),
        (LONG.replace("duration", "duration,colour"), "column 'colour' is not used"),
        (
            WIDE.replace("NA\n", "NA;Batch size\n").replace(";-", ";-;50"),
            "'Batch size' is not used",
        ),
        (LONG.replace("Géar,5,Saw", ",5,Saw").replace("Géar,5,", ",,"), "the one above"),
        (LONG + "007,1,NA,2\n", "listed twice"),
    ],
)
def test_what_is_assumed_or_left_out_gets_a_warning(read, content, warning):
    with pytest.warns(FlexshopWarning, match=warning):
        assert not differences(read(content), SHOP)


def test_named_steps_keep_the_file_order_and_code_pages_can_be_named(read):
    text = "job,operation,machine,duration\nŁoś,weld,M,1\nŁoś,cut,M,1\n"
    (job,) = read(text.encode("cp1250"), encoding="cp1250").jobs
    assert [job.name, *(step.name for step in job.operations)] == ["Łoś", "weld", "cut"]


@pytest.mark.parametrize(
    ("cells", "expected"),
    [(["1.234", "2,5"], 1234), (["1,234", "2"], Decimal("1.234")), (["1\u00a0234,5"], 1234.5)],
)
def test_the_other_numbers_tell_thousands_from_decimals(read, cells, expected):
    rows = "".join(f"A;{step};M;{cell}\n" for step, cell in enumerate(cells))
    assert read(f"job;step;machine;time\n{rows}").jobs[0].operations[0].durations["M"] == expected


@pytest.mark.parametrize(
    "content",
    [
        "2 2\n2 1 0 3 1 1 2\n2 1 1 4 1 0 5",
        "2\t2\t1,0\r\n2 1 0 3\r\n1 1 2 2 1 1 4 1 0 5\r\n",
        "2 2 1 2 1 0 3 1 1 2 2 1 1 4 1 0 5",
        "# comment\n2 2\n0 3 1 2 # first\n1 4 0 5 -1 -1\n",
        " +++\n instance one\n +++\n Some 2x2 instance\n 2 2\n 0 3 1 2\n 1 4 0 5\n +++\n",
        "Nb of jobs, Nb of Machines\n2 2 77 88 9 9\nTimes\n3 2\n4 5\nMachines\n0 1\n1 0\n",
        "2 2\n3 2\n4 5\n0 1\n1 0\n",
        json.dumps(
            {
                "machines": 2,
                "jobs": [
                    [[{"machine": k, "processing": p} for k, p in step.items()] for step in job]
                    for job in TWO_BY_TWO
                ],
            }
        ),
        "jobs:\n- operations: [{durations: {0: 3}}, {durations: {1: 2}}]\n"
        "- operations: [{durations: {1: 4}}, {durations: {0: 5}}]",
    ],
)
def test_each_text_format_is_told_by_its_content(read, content):
    assert read(content) == Instance(TWO_BY_TWO)


def test_two_readings_and_several_instances_need_a_choice(read):
    both = "2 2\n1 1\n2 1\n1 2\n2 1\n"
    with pytest.raises(InputError, match=r"as jsp or as taillard\. Choose with --format"):
        read(both)
    assert read(both, format="jsp") != read(both, format="taillard")
    several = "prose\ninstance a\n1 1\n0 3\n+++\ninstance b\nmore prose\n1 1\n0 7\n"
    with pytest.raises(InputError, match=r"2 instances\. Choose with --select; .* are a, b"):
        read(several)
    assert read(several, select="b") == Instance([[{0: 7}]])


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "empty"),
        (b"\xd0\xcf\x11\xe0\x00\x00\x01\x02", "not a text file"),
        (b"PK\x03\x04junk", "not a readable .xlsx"),
        ("Dear all,\nhello", "the format is not one of"),
        ("2 6 1\n1 1 1 5\n1 1 9 5\n", "line 3: job 2 names machine 9, but the header declares 6"),
        ("2 2 1\n1 1 0 5\n1 1 2 5\n", "both 0 and 2"),
        ("3 2 1\n1 1 1 5\n", "promises 3 jobs, but there are 1"),
        ("1 2 1\n1 1 1 5 7\n", "line 2: '7' follows the last"),
        ("1 2 1\n1 1 1 x\n", "line 2: a duration of job 1 must be a number, not 'x'"),
        ("1 2 1\n1 2 1 5 1 6\n", "two durations on machine 1"),
        ("9999999999 2 1\n1 1 1 5\n", "9999999999, but the limit is 1,000,000"),
        ("1 2 1\n1000001 1 1 5\n", "limit is 1,000,000"),
        (LONG.replace("1.5", "-7"), "line 2: the duration is -7"),
        (LONG.replace("1.5", "1:30"), "plain numbers, beside times in minutes.* --unit"),
        (LONG.replace("1.5", "1,5"), "line 2: there are more cells than headers"),
        (LONG.replace("1.5", '"1,500"'), "decimal or as thousands"),
        (LONG + "007,1,NA,3\n", "line 6: job 007, operation 1 has two durations on NA"),
        (LONG.replace("duration", "span"), "no column is named 'duration'"),
        (LONG.replace("machine,duration", "Aggregat,Bedarf"), "no column is named 'machine'"),
        (WIDE.replace(";6;", ";six;"), "line 2: the duration on Mill must be a number"),
        (WIDE.replace("1,5", ""), "line 3: job Géar, operation 10 has no machine"),
        ('{"jobs": [{"operations": [], "relase": 1}]}', r"jobs\[0\]: .*did you mean 'release'"),
        ('{"jobs": [], "jobs": []}', "duplicate key 'jobs'"),
        ('{"format_version": 2, "jobs": []}', "reads version 1, not 2"),
        ('{"jobs": ' + "[" * 100_000, "nested"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_bad_input_names_the_place_and_the_cause(read, content, message):
    with pytest.raises(InputError, match=message):
        read(content)


def test_a_workbook_with_every_sheet(tmp_path):
    path = workbook(
        tmp_path,
        Notes=[["call the customer"]],
        Plan=[
            ["Week 12"],
            [],
            ["Job", "Op", "Saw", "Mill", "Remarks"],
            ["A", 1, "1\u00a0200", 0.1 + 0.2, "rush"],
            ["B", 1, None, 2],
        ],
        Jobs=[
            ["job", "release", "due date", "family"],
            ["A", 2, 9, "steel"],
            ["B", None, None, "brass"],
        ],
        Machines=[["machine", "available from"], ["Mill", 1]],
        Changeovers=[["machine", "from", "to", "time"], ["Mill", "steel", "brass", 3]],
        Transport=[["from", "to", "minutes"], ["Saw", "Mill", 4]],
    )
    with pytest.warns(FlexshopWarning) as caught:
        instance = flexshop.read(path)
    assert [str(w.message).split(": ")[1] for w in caught] == [
        "sheet 'Notes' is not used",
        "column 'Remarks' of sheet Plan is not used",
    ]
    assert instance.features == flexshop.GAP_FEATURES
    assert instance.jobs[0].operations[0].durations == {"Saw": 1200, "Mill": Decimal("0.3")}
    assert instance.jobs[0].due == 9
    assert instance.setup_time("Mill", *instance.operations()) == 3


def test_a_formula_without_a_result_is_not_taken_for_an_empty_cell(tmp_path):
    path = workbook(tmp_path, Plan=[["job", "step", "Saw", "Mill"], ["A", 1, 5, "=2*2"]])
    with pytest.raises(InputError, match="sheet Plan, row 2: column 4 holds a formula"):
        flexshop.read(path)


def test_size_limits_apply_before_anything_is_unpacked(tmp_path, monkeypatch):
    with zipfile.ZipFile(tmp_path / "bomb.xlsx", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("sheet.xml", bytes(2**21))
    monkeypatch.setattr(cells, "MAX_BYTES", 2**20)
    with pytest.raises(InputError, match="unpacks to more than the limit"):
        flexshop.read(tmp_path / "bomb.xlsx")
    with (tmp_path / "huge.fjs").open("wb") as file:
        file.truncate(2**28 + 1)
    with pytest.raises(InputError, match="larger than the limit of 256 MiB"):
        flexshop.read(tmp_path / "huge.fjs")


@needs_shared
@pytest.mark.filterwarnings("ignore::flexshop.FlexshopWarning")
@pytest.mark.parametrize("folder", ["inputs", "inputs/planners", "inputs/exports"])
def test_the_files_that_users_bring(folder):
    with (SHARED / folder / "expected.csv").open() as file:
        rows = list(csv.DictReader(file))
    assert rows
    for row in rows:
        path = SHARED / folder / row["file"]
        # A row with both an optimum and an error allows either. This one is a question.
        if row["error_names"] and (not row["optimum"] or "share" in row["file"]):
            with pytest.raises(InputError, match=row["error_names"]):
                flexshop.read(path)
            continue
        shop = flexshop.read(path)
        assert shop.operation_count == int(row["operations"] or shop.operation_count)
        if best := row["optimum"].partition("|")[0]:
            result = flexshop.solve(shop, iterations=20_000_000, target=float(best), time_limit=30)
            assert result.makespan == Decimal(best), row["file"]


@pytest.mark.parametrize(
    "text",
    [LONG + "Total,,,13.5\n", LONG + "Total,21,,13.5\n", WIDE + "Summe:;16;4;7,5;2\n"],
)
def test_a_row_of_totals_is_no_job(read, text):
    with pytest.warns(FlexshopWarning, match="holds totals"):
        assert not list(differences(read(text), SHOP))


def test_a_job_may_be_named_total(read):
    with pytest.warns(FlexshopWarning, match="says 'Total', but is read"):
        assert read(LONG + "Total,1,Saw,3\n").jobs[-1].name == "Total"


@pytest.mark.parametrize(
    ("row", "warning"),
    [
        ("GÉAR,1,Saw,1", "the jobs 'Géar' and 'GÉAR' look alike"),
        ("007,2,mill.,1", "the machines 'Mill' and 'mill.' look alike"),
        ("007,test,Saw,1", "runs in file order, since its step 'test'"),
    ],
)
def test_a_likely_slip_is_kept_as_typed_with_a_warning(read, row, warning):
    with pytest.warns(FlexshopWarning, match=warning):
        assert read(f"{LONG}{row}\n").operation_count == SHOP.operation_count + 1


def test_whole_numbers_in_json_may_have_a_point(read):
    nested = '{"machines": 2.0, "jobs": [[[{"machine": 1.0, "processing": 3.0}]]]}'
    assert read(nested) == Instance([[{1: 3}]], machines=[0, 1])
    own = '{"format_version": 1.0, "jobs": [{"operations": [{"durations": {"Saw": 3.0}}]}]}'
    assert read(own) == Instance([[{"Saw": 3}]])


def test_a_row_with_only_a_remark_is_no_operation(read):
    with pytest.warns(FlexshopWarning, match="column 'note' is not used"):
        shop = read("job,step,machine,duration,note\nA,1,Saw,3,\n,,,,ask the buyer\n")
    assert shop == Instance({"A": [{"Saw": 3}]})
