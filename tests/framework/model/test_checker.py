import pytest

import flexshop
from flexshop import Instance, Job, Machine, ScheduledOperation, Setups

SHOP = Instance(
    [Job("A", [{"Saw": 2}, {"Mill": 3}], release=1), Job("B", [{"Mill": 2}])],
    machines=["Saw", Machine("Mill", available=1)],
    setups=[Setups({("B", "A"): 2}, by="job")],
    transport={("Saw", "Mill"): 1},
)
A1, A2, B1 = ("A", 1, "Saw", 1, 3), ("A", 2, "Mill", 5, 8), ("B", 1, "Mill", 1, 3)


def check(*rows):
    return flexshop.check(SHOP, [ScheduledOperation(*row) for row in rows])


def test_a_tight_schedule_passes_in_any_order():
    verdict = check(A2, B1, A1)
    assert verdict
    assert verdict.makespan == 8


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ([A1, A2], "job B, operation 1 is missing"),
        ([A1, A2, B1, B1], "more than once"),
        ([A1, A2, B1, ("C", 1, "Saw", 9, 10)], "not in the instance"),
        ([A1, A2, ("B", 1, "Saw", 3, 5)], "cannot run on Saw, only on Mill"),
        ([A1, A2, ("B", 1, "Mill", 1, 2)], "takes 2 on Mill"),
        ([("A", 1, "Saw", 0, 2), A2, B1], "release at 1"),
        ([("A", 1, "Saw", 3, 5), A2, B1], "transport from Saw takes 1"),
        ([A1, A2, ("B", 1, "Mill", 0, 2)], "Mill is available from 1"),
        ([A1, A2, ("B", 1, "Mill", 6, 8)], "runs job A, operation 2 until 8"),
        ([A1, A2, ("B", 1, "Mill", 2, 4)], "the setup takes 2"),
    ],
)
def test_each_rule(rows, message):
    (violation,) = check(*rows).violations
    assert message in violation


def test_zero_durations_take_their_turn():
    shop = Instance([[{1: 4}], [{1: 0}], [{1: 0}]])
    rows = [
        ScheduledOperation(job, 1, 1, *span) for job, span in enumerate([(0, 4), (1, 1), (2, 2)], 1)
    ]
    assert len(flexshop.check(shop, rows).violations) == 2
