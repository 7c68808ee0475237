from dataclasses import replace
from decimal import Decimal

import pytest
from reference import OBJECTIVES
from support import HARD, TINY, reference

import flexshop
from flexshop import InputError, Instance, Job
from flexshop.testing.instances import with_due_dates

DUE = with_due_dates(HARD, 0)


@pytest.mark.parametrize("objective", [*OBJECTIVES, "tardiness,makespan", "makespan,setup_time"])
def test_the_default_reaches_the_brute_force_optimum(objective):
    assert set().union(*(instance.features for instance in TINY)) == flexshop.SHOP_FEATURES
    levels = objective.split(",")
    for instance in TINY:
        best = min([values[name] for name in levels] for values in reference(instance).all_values())
        limits = (
            {"iterations": 100_000, "target": float(best[0])}
            if len(levels) == 1
            else {"iterations": 3000}
        )
        result = flexshop.solve(instance, objective=levels, threads=1, **limits)
        assert list(result.objectives.items()) == list(zip(levels, best, strict=True)), instance
        assert all(result.bounds[name] <= result.objectives[name] for name in levels)


@pytest.mark.parametrize("search", ["tabu", "vns", "two_level", "descent", "memetic", "windows"])
def test_every_search_and_neighborhood_lowers_another_objective(search):
    common = {"objective": "tardiness", "start": "random", "threads": 1}
    start = flexshop.solve(DUE, common, iterations=0).objectives["tardiness"]
    for neighborhood in ("n5", "n7", "k_insertion", "t_move"):
        config = common | {"search": search, "neighborhood": neighborhood}
        assert flexshop.solve(DUE, config, iterations=200).objectives["tardiness"] < start


@pytest.mark.parametrize("evaluator", ["delta_bound", "screened"])
def test_an_evaluator_of_the_makespan_is_refused_by_name(evaluator):
    with pytest.raises(InputError, match=f"'{evaluator}' .* is only about the makespan"):
        flexshop.solve(DUE, {"evaluator": evaluator}, objective="tardiness")


def test_decimal_times_weights_and_factors_are_exact():
    jobs = [Job("a", [{1: 1.5}], due=0.25, weight=0.1), Job("b", [{1: 2}], due=1, weight=2.5)]
    result = flexshop.solve(Instance(jobs), objective="0.5*tardiness + tardy_jobs", iterations=99)
    # b first: 0.5 × (2.5 × 1 + 0.1 × 3.25) + 2.6
    assert result.objectives == {"0.5*tardiness + tardy_jobs": Decimal("4.0125")}


def test_zero_is_optimal_and_ends_its_level():
    easy = Instance([replace(job, due=900) for job in HARD.jobs])
    result = flexshop.solve(easy, objective="tardiness", time_limit=60)
    assert (result.objectives, result.status, result.stopped_by) == (
        {"tardiness": 0},
        "optimal",
        "optimal",
    )
    both = flexshop.solve(easy, objective=["tardiness", "makespan"], iterations=30_000, threads=1)
    assert (both.objectives["tardiness"], both.status, both.iterations) == (0, "feasible", 30_000)
    second_level = next(i for i in both.improvements if len(i.objectives) == 2)
    assert second_level.iteration < 1000
    assert both.makespan < second_level.makespan


def test_the_target_and_the_history_are_the_first_objectives():
    good = flexshop.solve(DUE, objective="flow_time", iterations=500, threads=1)
    value = good.objectives["flow_time"]
    assert good.history[-1][1] == value != good.makespan
    result = flexshop.solve(DUE, objective="flow_time", target=value, iterations=10**9, threads=1)
    assert result.stopped_by == "target"
    assert result.objectives["flow_time"] <= value


@pytest.mark.parametrize(
    ("jobs", "objective", "message"),
    [
        (HARD.jobs, "tardiness", "needs due dates, but no job has one"),
        (HARD.jobs, ["makespan", "tardy_jobs"], "needs due dates"),
        ([Job(1, [{1: 10**9}], due=0, weight=10**14)], "tardiness", "could overflow"),
        ([Job(1, [{1: 2**32}], weight=2**32)], "flow_time", "could overflow"),
        (HARD.jobs, "-1*makespan", "weights above 0"),
        (HARD.jobs, "makespan,workload", "repeat --objective"),
        (HARD.jobs, ["workload", "workload"], "listed twice"),
        (HARD.jobs, "tardyness", "did you mean 'tardiness'"),
    ],
)
def test_a_wrong_objective_is_a_clear_error(jobs, objective, message):
    with pytest.raises(InputError, match=message):
        flexshop.solve(Instance(jobs), objective=objective)


class Energy(flexshop.Objective):
    name = "energy"

    def prepare(self, shop):
        self.price = [3 if name == "old" else 1 for name in shop.machine_names]

    def value(self, shop, outcome):
        return outcome.workload @ self.price


def test_an_own_objective_in_plain_python_steers_the_search():
    shop = Instance([[{"old": 2, "new": 5}, {"old": 1, "new": 4.5}]] * 6)
    config = {"search": {"name": "tabu", "workload": 0}}  # here the longer option is the cheaper
    result = flexshop.solve(shop, config, objective=Energy, iterations=300)
    assert result.objectives == {"energy": 6 * (5 + 3)}
