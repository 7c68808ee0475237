"""Run after `pip install ./examples/plugin`: the components must be found by name."""

import csv

import pytest
from flexshop_extras import Annealing, LoadAware, Relocate

import flexshop
from flexshop.testing import check_component

COMPONENTS = pytest.mark.parametrize("component", [Annealing, LoadAware, Relocate])
SHOP = flexshop.generate(jobs=10, machines=8, operations=8, flexibility=2)


@COMPONENTS
def test_conformance(component):
    check_component(component)


@COMPONENTS
def test_it_improves_a_random_start(component):
    changes = {component.kind: component.name, "start": "random"}
    before, after = (
        flexshop.solve(SHOP, "tabu", overrides=changes, iterations=n, threads=1) for n in (0, 3000)
    )
    assert after.makespan < 0.8 * before.makespan


def test_bench_and_tune_take_all_three(tmp_path):
    config = {"search": "annealing", "neighborhood": "relocate", "evaluator": "load_aware"}
    benchmark = flexshop.bench(SHOP, config, output=tmp_path / "bench", iterations=100)
    assert [run.status for run in benchmark.runs] == ["feasible"]
    flexshop.tune(SHOP, config, output=tmp_path / "tune", iterations=100, trials=3)
    with (tmp_path / "tune" / "trials.csv").open() as file:
        header = next(csv.reader(file))
    assert {"search.hot", "neighborhood.relocate.reach", "evaluator.price"} <= set(header)
