import pickle
import random
import warnings
from dataclasses import replace

import pytest
from support import saved

import flexshop
from flexshop import InputError, Instance
from flexshop.formats.benchmarks import bulk
from flexshop.formats.tables import instance as table_instance
from flexshop.model.checker.timetables import is_feasible
from flexshop.model.result import as_rows

SHOPS = {
    "shop.fjs": flexshop.generate(jobs=4, machines=3, operations=3, flexibility=2),
    "shop.jsp": Instance([[{0: 3}, {2: 0}, {1: 4}], [{1: 2}, {0: 1}, {2: 5}], [{2: 2}, {0: 7}]]),
}
TABLE = """job,operation,machine,duration
=A1,20,Fräse,4
=A1,10,Saw 12",3
=A1,10,7,5
007,10,Fräse,2
007,30,7,0
3,1,Saw 12",6
"""


def reading(path):
    try:
        return flexshop.read(path)
    except InputError as error:
        return str(error)


@pytest.mark.parametrize("name", SHOPS)
def test_arrays_and_the_parser_agree_on_any_file(name, tmp_path, monkeypatch):
    path, rng, in_arrays = saved(tmp_path, SHOPS[name], name), random.Random(0), 0
    lines = [line.split() for line in path.read_text().splitlines()]
    for _ in range(300):
        changed = [list(words) for words in lines]
        words = rng.choice(changed)
        words[rng.randrange(len(words))] = rng.choice([*"001234", "", "2 2", "1.5", "-1", "9" * 25])
        path.write_text("\n".join(map(" ".join, changed)))
        found = reading(path)
        in_arrays += bool(getattr(found, "_routes", None))
        with monkeypatch.context() as patch:
            patch.setattr(bulk, "_whole_numbers", lambda text: bulk.np.zeros(0, int))
            assert found == reading(path)
    assert in_arrays > 50


def test_a_table_reads_the_same_into_arrays_as_into_objects(tmp_path, monkeypatch):
    path, rng, in_arrays = tmp_path / "shop.csv", random.Random(0), 0
    rows = [line.split(",") for line in TABLE.replace(' 12"', "").splitlines()]
    for _ in range(200):
        changed = [list(cells) for cells in rows]
        odd = rng.choice([*"012", "", "01", "1.5", "-1", "9" * 15, "9" * 25, "Saw", "saw", "A/B"])
        rng.choice(changed[1:])[rng.randrange(4)] = odd
        path.write_text("\n".join(map(",".join, changed)))
        with warnings.catch_warnings(record=True, action="always") as said:
            found = reading(path)
        in_arrays += bool(getattr(found, "_routes", None))
        with monkeypatch.context() as patch:
            patch.setattr(table_instance, "plain_routes", lambda *_: None)
            with warnings.catch_warnings(record=True, action="always") as expected:
                assert found == reading(path)
        assert [str(w.message) for w in said] == [str(w.message) for w in expected]
    assert 80 < in_arrays < 200


@pytest.mark.parametrize("name", [*SHOPS, "shop.csv"])
def test_a_run_builds_no_objects_and_gives_the_same_result(name, tmp_path):
    (tmp_path / "shop.csv").write_text(TABLE, encoding="utf-8")
    shop = flexshop.read(saved(tmp_path, SHOPS[name], name) if name in SHOPS else tmp_path / name)
    result = flexshop.solve(shop, iterations=50, threads=1)
    for suffix in ("csv", "json"):
        flexshop.write(result, tmp_path / f"arrays.{suffix}")
    copy = pickle.loads(pickle.dumps(result))
    assert not {"jobs", "schedule"} & {*vars(shop), *vars(result)}

    plain = Instance(shop.jobs, machines=shop.machines, name=shop.name)
    assert copy.schedule == flexshop.solve(plain, iterations=50, threads=1).schedule
    for suffix in ("csv", "json"):
        flexshop.write(replace(result, instance=plain), rows := tmp_path / f"rows.{suffix}")
        assert rows.read_bytes() == (tmp_path / f"arrays.{suffix}").read_bytes()


def test_the_check_on_arrays_passes_nothing_that_the_rules_refuse(tmp_path):
    shop, rng = flexshop.read(saved(tmp_path, SHOPS["shop.fjs"], "a.fjs")), random.Random(0)
    table, passed = flexshop.solve(shop, {"start": "random"}, iterations=0)._timetable, 0
    for _ in range(500):
        keys = rng.choice([["operation"], ["machine"], ["end"], ["start", "end"]])
        columns = {key: getattr(table, key).copy() for key in keys}
        row, shift = rng.randrange(len(table.end)), rng.randint(-30, 30)
        for key, column in columns.items():
            column[row] += shift
            if key in ("operation", "machine"):
                column %= len(column) if key == "operation" else 3
        if is_feasible(changed := replace(table, **columns)):
            assert flexshop.check(shop, as_rows(changed))
            passed += 1
    assert 20 < passed < 400
