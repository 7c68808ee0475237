"""A mapping states what a table is, and `flexshop map` drafts one."""

import ast
import random
import re
import shlex
import warnings
from fractions import Fraction
from math import ceil
from pathlib import Path

import pytest
from small_tables import AB, SHOP, brief
from support import cli

import flexshop
from flexshop import InputError
from flexshop.formats.tables import instance as builder
from flexshop.formats.tables import reader
from flexshop.formats.tables.mapping.formulas import Formula

CELLS = {"a": Fraction(7), "b": Fraction(2), "t": "Saw-12", "e": "", "d": "2027-01-04 06:00"}


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("[a] / [b] + 1", Fraction(9, 2)),
        ("ceil([a] / 3 * 3)", 7),
        ("-floor([a] / [b]) * max([a], 9)", -27),
        ("[a] + [e]", ""),
        ("first([e], [b])", 2),
        ("[t] & '/' & [a] + 1", "Saw-12/8"),
        ("after([t], '-') * 2", 24),
        ("when([e] = '', 1, [a] / 0)", 1),
        ("[t] in ('x', 'saw-12') and not [a] < [b]", True),
        ("[d] >= '2027-01-05' or [e] > 1", False),
        ("minutes([d], '2027-01-05')", 1080),
        ("'[a]'", "[a]"),
    ],
)
def test_a_formula(text, value):
    formula = Formula(text)
    assert formula.of([CELLS[name] for name in formula.names]) == value


@pytest.mark.parametrize(
    "text",
    ["__import__('os')", "[a].real", "9 ** 9", "a", "(lambda: 1)()", "_5", "1 < 2 < 3", "(" * 400],
)
def test_a_formula_runs_no_code(text):
    with pytest.raises(InputError, match="formula"):
        Formula(text)


def test_joins_formulas_filters_and_words(read):
    sheets = {
        "Tilaukset": "Nro,Tuote,Kpl,Tila / A,P,10,auki / B,P,5,valmis / C,P,3,peruttu",
        "Reitit": "Tuote,Vaihe,Kone / P,2,Uuni / P,1,S1; S2",
        "Koneet": "Nimi,Nopeus / S1,5 / S2,2 / Uuni,10",
    }
    tables = {
        "Tilaukset": {
            "purpose": "operations",
            "join": [
                {"sheet": "Reitit", "by": "Tuote"},
                {"sheet": "Koneet", "by": {"Kone": "Nimi"}},
            ],
            "leave_out": "[Tila] == 'peruttu'",
            "columns": {
                "Nro": "job",
                "Tila": {"role": "status", "words": {"auki": "open", "valmis": "done"}},
                "aika": {"role": "duration", "unit": "h", "formula": "[Kpl] / [Nopeus]"},
            },
        },
        "Reitit": {"columns": {"Vaihe": "operation", "Kone": "machine"}},
    }
    shop = read(sheets, tables=tables)
    assert brief(shop) == "A: S1 2|S2 5, Uuni 1; B: S1 1|S2 2.5, Uuni 0.5"
    assert [job.operations[0].status for job in shop.jobs] == ["open", "done"]


@pytest.mark.parametrize(
    ("table", "said", "shop"),
    [
        (
            "x,y,p,q / A,1,3, / A,2,1,4",
            {"y": "operation", "p": {"machine": "Saw"}, "q": {"machine": "Mill"}},
            "A: Saw 3, Saw 1|Mill 4",
        ),
        (
            "x,p,q / A,4,3 / B,5,",
            {"p": {"machine": "Mill", "step": 2}, "q": {"machine": "Saw", "step": 1}},
            SHOP,
        ),
        (
            "x,m,p,n,q / A,Saw,3,Mill,4 / B,Mill,5,,",
            {
                "m": {"role": "machine", "step": 1},
                "p": {"step": 1},
                "n": {"role": "machine", "step": 2},
                "q": {"step": 2},
            },
            SHOP,
        ),
        (
            "x,m,p,n / A,Saw,3,Mill",
            {
                "m": {"role": "machine", "option": 1},
                "p": {"option": 1},
                "n": {"role": "machine", "option": 2},
            },
            "A: Saw 3|Mill 3",
        ),
        (
            "x,t,p,q / A,3,1,0",
            {
                "t": "duration",
                "p": {"role": "marks", "machine": "Saw"},
                "q": {"role": "marks", "machine": "Mill"},
            },
            "A: Saw 3",
        ),
    ],
)
def test_columns_side_by_side(read, table, said, shop):
    own = {k: {"role": "duration"} | v if isinstance(v, dict) else v for k, v in said.items()}
    assert brief(read(table, tables={"any": {"columns": {"x": "job", **own}}})) == shop


def test_tables_are_cut_from_one_sheet_or_turned(read):
    sheet = {"Data": f"{AB} / job,due / B,9"}
    tables = {"Steps": {"sheet": "Data", "last_row": 4}, "Jobs": {"sheet": "Data", "header": 5}}
    assert brief(read(sheet, tables=tables)) == "A: Saw 3, Mill 4; B due 9: Mill 5"
    turned = "job,A,A,B / op,1,2,1 / machine,Saw,Mill,Mill / time,3,4,5"
    assert brief(read(turned, tables={"t": {"transposed": True}})) == SHOP


@pytest.mark.parametrize(
    ("said", "message"),
    [
        ({"colums": {}}, "no key 'colums'; did you mean 'columns'"),
        ({"columns": {"time": "duraton"}}, "column 'time': there is no role 'duraton'"),
        ({"columns": {"tim": "duration"}}, "names the column 'tim', .* did you mean 'time'"),
        ({"columns": {"time": "?"}}, "leaves column 'time' open"),
        ({"columns": {"time": "days"}}, "on a sheet of operations, 'time' cannot be days"),
        ({"columns": {"t": {"formula": "1 / ([op] - 2)"}}}, "line 3: .* divides by zero"),
        ({"columns": {"t": {"formula": "[machine] + 1"}}}, "line 2: .* 'Saw' is no number"),
        ({"keep": "[op]"}, "not a comparison"),
        ({"join": {"sheet": "Other", "by": "job"}}, "no other sheet 'Other'"),
    ],
)
def test_a_slip_in_a_mapping_is_refused(read, said, message):
    with pytest.raises(InputError, match=message):
        read(AB, tables={"table": said})


def test_all_questions_come_at_once_and_stand_in_the_draft(tmp_path):
    (folder := tmp_path / "export").mkdir()
    files = {
        "Operations": "job,op,machine,hours,Cooling,due\nA,1,Saw,3,2,03/04/2027\nA,2,Mill,4,,",
        "Machines": "machine,uptime\nSaw,0.9",
        "Service": "machine,from,to\nSaw,2,5",
    }
    for name, text in files.items():
        (folder / f"{name}.csv").write_text(text)
    error = cli("info", folder).stderr
    assert "4 things are open" in error
    assert all(word in error for word in ("Cooling", "uptime", "Service", "--dates"))
    done = cli("map", folder, "--output", path := tmp_path / "map.yaml")
    assert "4 question(s)" in done.stderr
    assert "exists" in cli("map", folder, "--output", path).stderr
    draft = path.read_text()
    assert re.search(r"hours: auto +# guessed: duration; 3, 4", draft)
    assert "leaves column 'Cooling' open" in cli("info", folder, "--mapping", path).stderr
    for key, answer in {"Cooling": "wait", "uptime": "efficiency", "purpose": "unused"}.items():
        draft = draft.replace(f'{key}: "?"', f"{key}: {answer}")
    path.write_text(f"{draft}dates: day-first\nstart: 2027-04-01\n")
    with warnings.catch_warnings(action="ignore"):
        shop = flexshop.read(folder, mapping=path)
    assert brief(shop) == "A due 72: Saw 3.33333 wait 2, Mill 4"


def test_a_draft_states_what_was_guessed_but_not_what_is_empty_today(read):
    read('Order,Op,Work center,Run (min),Note,Wait\nA,10,Saw,3,"a: #b\nc",')
    said = dict(re.findall(r"(?m)^      (.+?): (\w+)", read.draft))
    assert said == {"Order": "job", "Op": "operation", "Work center": "machine"} | {
        "Run (min)": "duration",
        "Note": "unused",
        "Wait": "auto",
    }


def test_the_builder_knows_no_header(read, monkeypatch):
    for file in Path(builder.__file__).parent.glob("*.py"):
        for node in ast.walk(ast.parse(file.read_text())):
            assert not (isinstance(node, ast.Attribute) and node.attr == "says"), file
            module = (isinstance(node, ast.ImportFrom) and node.module) or ""
            assert not {"guessing", "headers"} & set(module.split(".")), file

    def blind(book, choices):
        for column in (c for grid in (book.routing, *book.others) for c in grid.columns):
            column.header = "?"
        return builder.build_instance(book, choices)

    monkeypatch.setattr(reader, "build_instance", blind)
    sheets = {
        "Routing": "Item,Op,Machine,Setup (h),Min per 10 pcs / P,1,Saw,1,5",
        "Orders": "Order,Item,Qty / A,P,20",
    }
    assert brief(read(sheets)) == "A: Saw 70"


def gibberish(rng):
    return "".join(rng.choice("zqxjvk") + rng.choice("uy") for _ in range(4)).title()


def split_shop(rng):
    """Return a shop, sheets that hold it under headers in no language, and their mapping."""
    keys = "job op machine pieces speed tray time due key steps times machines jobs"
    n = {key: gibberish(rng) for key in keys.split()}
    park = {f"M{k}": rng.choice([1, 2, 4, 5]) for k in range(3)}
    form, shop = rng.choice(["one", "apart", "speeds", "loads"]), {}
    steps, times, jobs = [], [], []
    for job in ("Ja", "Jb", "Jc")[: rng.randint(2, 3)]:
        pieces, due, route = rng.randint(1, 30), rng.randint(5, 99), []
        jobs.append({"job": job, "due": due})
        for op in range(1, rng.randint(2, 4)):
            own = {m: rng.randint(1, 9) for m in rng.sample(list(park), rng.randint(1, 2))}
            row = {"job": job, "op": op}
            if form == "apart":
                steps.append(row | {"key": f"{job}-{op}"})
                times += [{"key": f"{job}-{op}", "machine": m, "time": t} for m, t in own.items()]
            elif form == "speeds":
                steps.append(row | {"machine": "|".join(own), "pieces": pieces})
                own = {m: pieces / park[m] for m in own}
            else:
                more = {"pieces": pieces, "tray": 4} if form == "loads" else {}
                steps += [row | {"machine": m, "time": t} | more for m, t in own.items()]
                own = {m: t * (ceil(pieces / 4) if more else 1) for m, t in own.items()}
            route.append(own)
        shop[job] = due, route
    records = {"steps": steps, "times": times, "jobs": jobs}
    records["machines"] = [{"machine": m, "speed": s} for m, s in park.items() if form == "speeds"]
    roles = {
        "job": "job",
        "op": "operation",
        "machine": "machine",
        "time": "duration",
        "due": "due",
    }
    roles |= (
        {"pieces": "quantity", "tray": "load_size", "time": "load_time"} if form == "loads" else {}
    )
    sheets, tables = {}, {}
    for title, rows in ((title, rows) for title, rows in records.items() if rows):
        order = rng.sample(list(rows[0]), len(rows[0]))
        rows = [[row[key] for key in order] for row in rng.sample(rows, len(rows))]
        sheets[n[title]] = [[n[key] for key in order], *rows]
        own = {n[key]: roles[key] for key in order if key in roles and title != "machines"}
        tables[n[title]] = {
            "purpose": {"steps": "operations", "jobs": "jobs"}.get(title),
            "columns": own,
        }
    main = tables[n["steps"]]
    if form == "apart":
        main["join"] = {"sheet": n["times"], "by": n["key"]}
    if form == "speeds":
        main["join"] = {"sheet": n["machines"], "by": n["machine"]}
        main["columns"]["t"] = {"role": "duration", "formula": f"[{n['pieces']}] / [{n['speed']}]"}
    return shop, sheets, tables


def spelt(shop):
    def route(job):
        return [{m: float(t) for m, t in step.durations.items()} for step in job.operations]

    return {job.name: (job.due, route(job)) for job in shop.jobs}


def advice(message):
    """Yield each role or purpose that a refusal picks."""
    for kind, text in re.findall(r"--(column|sheet) ((?:'[^']*'|[^\s,;.'])+)", message):
        key, _, name = shlex.split(text)[0].partition("=")
        if key not in ("ROLE", "KIND") and name not in ("HEADER", "TITLE"):
            yield {f"{kind}s": {key: name}}


@pytest.mark.filterwarnings("ignore::flexshop.FlexshopWarning")
def test_a_shop_in_no_language_reads_back_exactly_or_is_a_question(tmp_path):
    for seed in range(60):
        rng = random.Random(seed)
        shop, sheets, tables = split_shop(rng)
        (folder := tmp_path / str(seed)).mkdir()
        for title, rows in sheets.items():
            (folder / f"{title}.csv").write_text("\n".join(",".join(map(str, r)) for r in rows))
        assert spelt(flexshop.read(folder, tables=tables)) == shop, seed

        # With no mapping, or one that lacks a sheet or a column, and after any advice.
        title = rng.choice(list(tables))
        columns = list(tables[title]["columns"].items())
        short = tables | {
            title: tables[title] | {"columns": dict(rng.sample(columns, max(0, len(columns) - 1)))}
        }
        attempts = [
            {},
            {"tables": short},
            {"tables": {k: v for k, v in tables.items() if k != title}},
        ]
        for keywords in attempts:
            try:
                assert spelt(flexshop.read(folder, **keywords)) == shop, (seed, keywords)
            except InputError as error:
                assert "failed" not in str(error), seed
                attempts += [
                    keywords | more
                    for more in advice(str(error))
                    if not more.keys() <= keywords.keys()
                ]
