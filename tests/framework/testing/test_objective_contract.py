import pytest
from support import HARD

import flexshop
from flexshop.testing import ContractError, check_component
from flexshop.testing.instances import with_due_dates


class Weighted(flexshop.Objective):
    name = "weighted"

    def value(self, shop, outcome):
        return int(shop.weight @ (outcome.completion - shop.due).clip(0))


class Earliness(flexshop.Objective):
    name = "earliness"

    def value(self, shop, outcome):
        return int(abs(outcome.completion - shop.due)[shop.due < flexshop.NEVER].sum())


class IdleTime(flexshop.Objective):
    name = "idle_time"

    def value(self, shop, outcome):
        return int(shop.machine_count * outcome.makespan - outcome.workload.sum())


class Negative(IdleTime):
    name = "negative"

    def value(self, shop, outcome):
        return -1


@pytest.mark.parametrize(
    ("objective", "message"), [(Weighted, "weight_scale"), (Earliness, "reward ending later")]
)
def test_a_misleading_objective_is_caught(objective, message):
    with pytest.raises(ContractError, match=message):
        check_component(objective, instances=20)


def test_idle_time_conforms():
    check_component(IdleTime, instances=20)


@pytest.mark.parametrize("search", ["tabu", "memetic", "windows", "rule_tuning"])
def test_idle_time_is_minimised(search):
    shop = with_due_dates(HARD, 0)
    result = flexshop.solve(shop, {"search": search}, objective=IdleTime, iterations=30)
    busy = sum(row.end - row.start for row in result.schedule)
    assert result.objectives == {"idle_time": 10 * result.makespan - busy}


def test_a_real_schedule_may_not_have_a_negative_value():
    with pytest.raises(flexshop.RunError, match=r"'negative'.*negative or too large"):
        flexshop.solve(HARD, objective=Negative, iterations=1)
