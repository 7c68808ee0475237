"""A user's own constraints, and objectives that see the times."""

import json
from dataclasses import replace
from itertools import permutations

import pytest
from support import ROOT, cli, saved

import flexshop
from flexshop import Constraint, InputError, Instance, Job, Machine, Operation, RunError
from flexshop.composition.registry import Registry
from flexshop.testing import ContractError, check_component

RULES = [ROOT / "examples" / "rules.py"]
WORK = {"A": 30, "B": 10, "C": 20}
LINE = Instance([Job(name, [{"M": time}], attributes={"life": 25}) for name, time in WORK.items()])


def solved(shop=LINE, **arguments):
    return flexshop.solve(shop, plugins=RULES, iterations=300, threads=1, **arguments)


def test_energy_under_a_tariff_is_the_least_of_any_order_also_in_a_replan():
    tariff, work = [5, 1, 1, 9, 2, 2], {"A": ("Big", 2), "B": ("Small", 1), "C": ("Small", 3)}
    power = {"Big": 7, "Small": 2}
    shop = Instance(
        [Job(j, [Operation({m: t}, name=1, needs=["Ann"])]) for j, (m, t) in work.items()],
        machines=[Machine(name, attributes={"power": p}) for name, p in power.items()],
        resources=["Ann"],
        attributes={"tariff": tariff},
    )

    def energy(order):
        hours = [power[work[job][0]] for job in order for _ in range(work[job][1])]
        return sum(p * price for p, price in zip(hours, tariff, strict=True))

    result = solved(shop, objective="energy")
    assert (result.objectives["energy"], result.status) == (
        min(map(energy, permutations(work))),
        "feasible",
    )
    old = [flexshop.ScheduledOperation("C", 1, "Small", 0, 3, ["Ann"])]
    with pytest.warns(flexshop.FlexshopWarning):
        again = solved(shop, objective="energy", start_from=old, now=1)
    assert again.objectives["energy"] == min(energy("CAB"), energy("CBA"))


def test_learning_shortens_the_work_and_no_bound_is_trusted(tmp_path):
    result = solved(constraints=[{"name": "learning", "rate": 0.5}])
    assert [row.end - row.start for row in result.schedule] == [10, 10, 10]
    assert (result.lower_bound, result.status) == (0, "feasible")
    flexshop.write(result, plan := tmp_path / "plan.json")
    words = "check", saved(tmp_path, LINE), plan, "--plugin", RULES[0]
    assert cli(*words, "--constraint", "{name: learning, rate: 0.5}").exit_code == 0
    assert cli(*words, "--constraint", "learning").exit_code == 1
    assert "learning is not checked" in cli(*words).stderr


@pytest.mark.parametrize("config", ["default", "tabu", "genetic", "alns"])
def test_a_rule_delays_operations_under_any_search(config):
    result = solved(config=config, constraints="cooling")
    assert (result.makespan, result.schedule[-1].job) == (60 + 5 + 10, "A")


def test_check_holds_rows_to_a_rule():
    rows = flexshop.solve(LINE, iterations=1)
    found = flexshop.check(LINE, rows, constraints="cooling", plugins=RULES).violations
    assert sorted(v.amount for v in found) == sorted(WORK[r.job] // 2 for r in rows.schedule[:2])


def test_a_plain_rule_names_its_culprits_and_the_config_repeats_the_run(tmp_path):
    plan = tmp_path / "plan.json"
    flags = "--plugin", RULES[0], "--constraint", "fresh", "--iterations", 20, "--output", plan
    assert cli("solve", saved(tmp_path, LINE), *flags).exit_code == 1
    stored = json.loads(plan.read_text())
    assert stored["violations"] == ["fresh: job A, operation 1 breaks it by 5"]
    assert solved(constraints=stored["config"]["constraints"]).status == "violated"


class Restless(Constraint):
    name = "restless"

    def earliest(self, shop, times, v):
        return times.start[v] + 1


class Backward(Constraint):
    name = "backward"

    def earliest(self, shop, times, v):
        return max(0, 40 - times.start[times.machine_pred[v]])


def test_a_rule_that_never_settles_ends_as_violated_and_fails_conformance():
    result = flexshop.solve(LINE, constraints=Restless, iterations=3)
    assert (result.status, len(result.violations)) == ("violated", 3)
    with pytest.raises(ContractError, match="falls from"):
        check_component(Backward, instances=4)


@pytest.mark.slow
def test_conformance_passes_the_examples_and_not_what_never_settles():
    found = {item.cls.name: item.cls for item in Registry(RULES).entries()}

    def powered(shop):
        machines = [replace(machine, attributes={"power": 3}) for machine in shop.machines]
        return shop._rebuilt(machines=machines, attributes={"tariff": [1, 9, 2]})

    for name in ("learning", "cooling", "energy"):
        check_component(found[name], instances=10, prepare=powered)
    with pytest.raises(ContractError, match="regular = False"):
        check_component(type("E", (found["energy"],), {"regular": True}), prepare=powered)
    with pytest.raises(ContractError, match="never settle"):
        check_component(Restless, instances=2)


def test_mistakes_name_the_plugin():
    class Negative(Constraint):
        name = "negative"

        def violation(self, shop, times):
            return -1

    class Forgetful(flexshop.Objective):
        name = "forgetful"

        def value(self, shop, outcome):
            return outcome.times.end[0]

    with pytest.raises(RunError, match=r"constraint 'negative'.* below 0"):
        flexshop.solve(LINE, constraints=Negative, iterations=1)
    with pytest.raises(RunError, match=r"'forgetful'.*needs_times = True"):
        flexshop.solve(LINE, objective=Forgetful, iterations=1)


def test_what_a_rule_would_make_untrue_is_refused_by_name():
    for config, words in (
        ({"evaluator": "delta_bound"}, "evaluator 'delta_bound'"),
        ({"search": "windows"}, "search 'windows'"),
    ):
        with pytest.raises(InputError, match=f"needs constraints and delays, which the {words}"):
            solved(config=config, constraints="cooling")
