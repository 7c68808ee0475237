"""People and tools in documents, worker files, workbooks and results."""

import json
from dataclasses import replace

import openpyxl
import pytest
from support import SHARED, cli, needs_shared, saved, staffed_shops

import flexshop
from flexshop import InputError, Instance, Job, Need, Operation, Resource
from flexshop.experiments.instance_digest import digest
from flexshop.formats.equivalence import differences

YAML = """
start: 2027-01-04 06:00
unit: minutes
resources: [{name: Anna}, Ben, {name: Fixture 7, count: 2}]
shifts: [{resources: [Anna], days: Mon-Fri, from: "06:00", to: "14:00"}]
downtime: [{resources: [Ben], from: 2027-01-07, to: 2027-01-08}]
machines: [{name: Mill, needs: [{any: [Anna, Ben], for: 30}]}, Bay]
jobs:
  - operations:
      - {name: mill, durations: {Mill: 200}, needs: [Fixture 7]}
      - {name: lift, durations: {Bay: 20}, needs: [[Anna, Ben], [Anna, Ben]]}
      - name: weld
        modes:
          - {machine: Bay, with: [Anna], duration: 40}
          - {machine: Bay, with: [Ben], duration: 55}
"""
WORKERS = "2 2 3\n1 1 1 2 1 4 3 5\n2 2 1 1 2 6 2 1 3 7 1 2 1 1 8\n"


def read(folder, text, name="shop.yaml"):
    (folder / name).write_text(text)
    return flexshop.read(folder / name)


def test_a_document_states_every_form_of_need(tmp_path):
    shop = read(tmp_path, YAML)
    mill, lift, weld = shop.jobs[0].operations
    assert shop.resources == (Resource("Anna"), Resource("Ben"), Resource("Fixture 7", 2))
    assert shop.machines[0].needs == (Need(["Anna", "Ben"], 30),)
    assert (mill.needs, len(lift.needs)) == ((Need("Fixture 7"),), 2)
    assert (weld.modes, weld.durations) == ({"Bay": {("Anna",): 40, ("Ben",): 55}}, {"Bay": 40})
    assert flexshop.solve(shop, iterations=500).makespan == 260


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (
            "needs: [Fixture 7]",
            "needs: [Fixture 8]",
            r"jobs\[0\].operations\[0\].*unknown resource",
        ),
        ("count: 2", "count: 0", r"resources\[2\].*at least 1"),
        ("any: [Anna, Ben]", "any: [Ann]", r"machines\[0\].*did you mean 'Anna'"),
        ("for: 30", "during: 30", "unknown key 'during'"),
        ("resources: [Ben]", "resources: [Benn]", r"downtime\[0\].*unknown resource"),
        ("resources: [Ben]", "resources: []", "lists no resources"),
        ("with: [Ben]", "with: [Anna]", r"modes\[1\].*not the same time"),
        ("[[Anna, Ben], [Anna, Ben]]", "[Anna, Anna]", r"operations\[1\].*not that many"),
    ],
)
def test_a_document_s_error_names_its_place(tmp_path, old, new, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, YAML.replace(old, new))


@pytest.mark.parametrize("name", ["shop.json", "shop.yaml", "shop.xlsx"])
def test_the_full_formats_keep_resources(tmp_path, name):
    for shop in [*staffed_shops(40), read(tmp_path, YAML, "given.yaml")]:
        again = flexshop.read(saved(tmp_path, shop, name))
        assert differences(shop, again) == []
        assert name == "shop.xlsx" or digest(again) == digest(shop)


@pytest.mark.parametrize(
    "odd", ["Smith, J", "a + b", "7", "no", "x for 3", "[1]", "Zoë or Al", "=A1"]
)
def test_a_resource_s_name_stays_text_in_shops_and_plans(tmp_path, odd):
    step = Operation({"Mill": 2}, name=1, needs=[odd, Need(["Ann", odd], 1)])
    shop = Instance([Job("A", [step])], resources=[odd, "Ann"])
    assert differences(shop, flexshop.read(saved(tmp_path, shop, "shop.xlsx"))) == []
    result = flexshop.solve(shop, iterations=1)
    for name in ("plan.json", "plan.csv", "plan.xlsx"):
        assert flexshop.check(shop, saved(tmp_path, result, name)).violations == ()


def test_a_format_that_would_lose_resources_refuses_them(tmp_path):
    for name in ("shop.fjs", "shop.csv"):
        with pytest.raises(InputError, match="would not keep the resources"):
            saved(tmp_path, flexshop.generate(operators=2), name)


def test_the_digest_tells_counts_and_needs_apart():
    shop = flexshop.generate(operators=2)
    job = shop.jobs[0]
    steps = (replace(job.operations[0], needs=(Need("Operator", 1),)), *job.operations[1:])
    other = shop._rebuilt(jobs=[replace(job, operations=steps), *shop.jobs[1:]])
    assert (
        len({*map(digest, (shop, other, flexshop.generate(operators=3), flexshop.generate()))}) == 4
    )


def test_a_worker_file_is_told_from_a_plain_one_and_written_again(tmp_path):
    shop = read(tmp_path, WORKERS, "shop.fjs")
    assert [step.modes for _, step in shop.operations()] == [
        {1: {("W1",): 4, ("W3",): 5}},
        {1: {("W2",): 6}, 2: {("W3",): 7}},
        {2: {("W1",): 8}},
    ]
    assert saved(tmp_path, shop, "again.fjs").read_text() == WORKERS
    assert not read(tmp_path, "1 2 2\n1 2 1 1 2 1\n", "plain.fjs").resources


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("1 1 8\n", "1 4 8\n", "line 3.*names worker 4, but the header declares 3"),
        ("1 2 1 1 8", "1 3 1 1 8", "names machine 3"),
        ("1 1 8\n", "1 1\n", "ends where a duration of job 2 should be"),
        ("1 1 8\n", "1 1 8 9\n", "'9' follows the last"),
        ("1 1 8\n", "1 1 -8\n", "negative"),
    ],
)
def test_a_damaged_worker_file_names_its_line(tmp_path, old, new, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, WORKERS.replace(old, new), "shop.fjs")


@needs_shared
def test_the_small_public_worker_files_are_read_as_such():
    files = [
        f for f in (SHARED / "instances" / "workers").glob("*.fjs") if f.stat().st_size < 30_000
    ]
    assert len(files) > 10
    for file in files:
        shop = flexshop.read(file)
        assert [len(shop.jobs), len(shop.machines), len(shop.resources)] == [
            *map(int, file.read_text().split()[:3])
        ]


def test_results_have_a_work_list_for_each_person_and_their_loads(tmp_path):
    (tmp_path / "shop.yaml").write_text(YAML.replace("any: [Anna, Ben]", "any: [Ben]"))
    outputs = [
        word for name in ("plan.xlsx", "plan.json") for word in ("--output", tmp_path / name)
    ]
    done = cli("solve", tmp_path / "shop.yaml", "--iterations", 500, *outputs)
    assert "load         Fixture 7 38%, Anna 23%, Ben 19%" in done.stdout
    book = openpyxl.load_workbook(tmp_path / "plan.xlsx")
    rows = [(row[2], row[4], row[5], row[-1]) for row in book["Ben"].iter_rows(2, values_only=True)]
    assert rows == [("mill", 0, 30, "Fixture 7"), ("lift", 200, 220, "Anna")]
    loads = json.loads((tmp_path / "plan.json").read_text())["resources"]
    assert [(load["name"], load["work"]) for load in loads] == [
        ("Anna", 60),
        ("Ben", 50),
        ("Fixture 7", 200),
    ]
    assert cli("check", tmp_path / "shop.yaml", tmp_path / "plan.xlsx").exit_code == 0
