import pytest
from support import HARD

import flexshop
from flexshop.composition.registry import Registry
from flexshop.testing import check_component

SHIPPED = [
    e.cls for e in Registry().entries() if e.package == "flexshop" and e.cls.kind != "reader"
]


@pytest.mark.parametrize("component", SHIPPED)
@pytest.mark.slow
def test_shipped_components_conform(component):
    only_makespan = "delta_bound", "screened", "soft_annealing", "short_annealing"
    lacks = {"calendars", "pools"} if component.name in only_makespan else set()
    lacks |= {"resources"} if component.name in only_makespan[2:] else set()
    assert component.any_objective == (not lacks)
    if component.name in (*only_makespan, "windows", "bounding", "propagation", "job_annealing"):
        lacks |= {"constraints", "delays", "times"}
    assert component.features == flexshop.CONSTRAINT_FEATURES - lacks
    check_component(component, instances=20)


@pytest.mark.parametrize("component", SHIPPED)
def test_the_ends_of_every_declared_range_run(component):
    for key, parameter in component.parameters.items():
        for value in parameter.tune or ():
            config = {component.kind: {"name": component.name, key: value}}
            if component.kind in ("crossover", "perturbation", "acceptance"):
                config = {"search": {"name": "genetic", "population": 5, "mutation": 1, **config}}
            assert flexshop.check(HARD, flexshop.solve(HARD, config, iterations=50, threads=1))
