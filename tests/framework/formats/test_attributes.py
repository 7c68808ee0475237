"""A user's own data: in files, in parts of a schedule, and in experiments."""

import numpy as np
import openpyxl
import pytest
from support import cli, random_graph, saved

import flexshop
from flexshop import InputError, Instance, Job, Machine, Operation, Resource
from flexshop.experiments.instance_digest import digest
from flexshop.graph.window import Window


def make(power=3.5):
    def job(name, size):
        steps = [
            Operation(
                {"Old": 4, "New": 5}, name=k, needs=["Ann"], attributes={"heat": 10 * size + k}
            )
            for k in (1, 2)
        ]
        return Job(name, steps, attributes={"size": size, "code": ["007", "7", "true"][size]})

    return Instance(
        [job(name, size) for size, name in enumerate("ABC")],
        machines=[
            Machine("Old", attributes={"power": power}),
            Machine("New", attributes={"power": 1}),
        ],
        resources=[Resource("Ann", attributes={"is_new": True, "note": "=1+1"})],
        attributes={"tariff": [[0, 1.5], [8, 3]], "site": "York"},
    )


SHOP = make()
CSV = """job,op,machine,time,power,customer,scrap
A,1,Saw,3,2.5,Ltd,0.1
A,2,Mill,4,7,Ltd,
B,1,Mill,5,7,007,0.3
"""


class Energy(flexshop.Objective):
    name = "energy"

    def prepare(self, shop):
        self.power = np.rint(10 * shop.attribute("machine", "power")).astype(np.int64)

    def value(self, shop, outcome):
        return int(self.power @ outcome.workload)

    def scale(self, shop):
        return 10 * shop.scale


@pytest.mark.parametrize("name", ["shop.json", "shop.yaml", "shop.xlsx"])
def test_the_full_formats_keep_them_with_their_types(tmp_path, name):
    again = flexshop.read(saved(tmp_path, SHOP, name))
    assert repr(list(again._attributes_by_part())) == repr(list(SHOP._attributes_by_part()))


def test_a_format_that_would_lose_them_refuses_and_the_digest_counts_them(tmp_path):
    with pytest.raises(InputError, match="attributes"):
        saved(tmp_path, SHOP, "shop.csv")
    assert digest(SHOP) == digest(make()) != digest(make(power=3))


def test_they_come_as_arrays_in_the_order_of_a_graph_or_a_window():
    graph = random_graph(SHOP)
    assert graph.attribute("machine", "power").tolist() == [3.5, 1]
    assert graph.attribute("instance", "tariff").tolist() == [[0, 1.5], [8, 3]]
    assert (graph.attribute("instance", "site"), graph.attribute("job", "rush", 0).tolist()) == (
        "York",
        [0, 0, 0],
    )
    inside, part = np.sort(graph.order[3:5]), Window(graph, 3, 5).graph
    assert (
        part.attribute("operation", "heat").tolist()
        == graph.attribute("operation", "heat")[inside].tolist()
    )
    assert part.attribute("job", "size").tolist() == np.unique(graph.job[inside]).tolist()


@pytest.mark.parametrize(
    ("shop", "asked", "message"),
    [
        (SHOP, ("machine", "powr"), "machine Old has no attribute 'powr'; did you mean 'power'"),
        (SHOP, ("order", "size"), "'order' has no attributes"),
        (make(None), ("machine", "power"), "machine Old has no attribute 'power', though another"),
        (make("high"), ("machine", "power"), "'high' on machine Old, but 1 on machine New"),
        (Instance([[{1: 1}]]), ("job", "size"), "--attribute"),
        (Instance([[{1: 1}]], attributes={"a": [1, [2]]}), ("instance", "a"), "uneven"),
    ],
)
def test_a_missing_or_mixed_value_is_an_error_that_names_where(shop, asked, message):
    with pytest.raises(InputError, match=message):
        random_graph(shop).attribute(*asked)


@pytest.mark.parametrize("bad", [{"a": float("nan")}, {"a": {"b": 1}}, {1: 2}, [1], {"a": 10**30}])
def test_what_no_file_could_hold_is_refused(bad):
    with pytest.raises(InputError, match="attribute"):
        Machine("Saw", attributes=bad)


def test_a_column_is_kept_on_every_part_for_which_it_has_one_value(tmp_path):
    (file := tmp_path / "shop.csv").write_text(CSV)
    shop = flexshop.read(file, attributes=["power", "Customer", "scrap", "time"])
    assert [machine.attributes["power"] for machine in shop.machines] == [2.5, 7]
    assert [job.attributes["customer"] for job in shop.jobs] == ["Ltd", "007"]
    assert [step.attributes.get("scrap") for _, step in shop.operations()] == [0.1, None, 0.3]
    assert "power" not in shop.jobs[1].attributes
    assert shop.jobs[0].operations[0].durations == {"Saw": 3}
    assert (
        "power (machine)"
        in cli("info", file, "--attribute", "power", "--ignore-column", "scrap").stdout
    )
    with pytest.raises(InputError, match="--attribute powr names no column; did you mean 'power'"):
        flexshop.read(file, attributes="powr")


def test_the_other_sheets_keep_their_columns(tmp_path):
    book = openpyxl.Workbook()
    for title, rows in {
        "Plan": [["job", "op", "machine", "time"], ["A", 1, "Saw", 3]],
        "Machines": [["machine", "count", "rate"], ["Saw", 2, 4.5]],
        "Jobs": [["job", "rate"], ["A", 2]],
        "Operators": [["name", "machines", "wage"], ["Ann", "Saw", 30]],
    }.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(file := tmp_path / "shop.xlsx")
    graph = random_graph(flexshop.read(file, attributes=["rate", "wage"]))
    asked = ("machine", "rate"), ("job", "rate"), ("resource", "wage")
    assert [graph.attribute(*each).tolist() for each in asked] == [[4.5, 4.5], [2], [30]]


def test_an_objective_sees_them_in_a_replan_and_in_a_benchmark(tmp_path, runs_made):
    old = flexshop.solve(SHOP, iterations=200)
    new = flexshop.solve(SHOP, objective=Energy, start_from=old, now=1, iterations=300)
    assert new.objectives == {"energy": 4 * 3.5 + 5 * 5}
    config = {"objective": Energy, "stop": {"iterations": 300}}
    (run,) = flexshop.bench(
        [saved(tmp_path, SHOP)], [config], seeds=1, output=tmp_path / "out"
    ).runs
    assert run.objectives == {"energy": 6 * 5}
