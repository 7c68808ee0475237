import copy

import pytest
from support import HARD, end_times, random_graph, sequences_of

import flexshop
from flexshop import InputError
from flexshop.testing.instances import with_due_dates


def test_a_loop_of_steps_and_the_way_back():
    search = flexshop.stepper(HARD, {"start": "random"})
    first, costs = sequences_of(search.graph), [search.graph.cost]
    for _ in range(30):
        search.generate()
        values = search.evaluate("exact")
        search.apply(values.argmin())
        assert values.min() == max(end_times(HARD, sequences_of(search.graph)).values())
        costs.append(search.graph.cost)
    search.undo(30)
    assert sequences_of(search.graph) == first
    best = search.result()
    assert flexshop.check(HARD, best).makespan == best.makespan == min(costs) < costs[0]
    assert search.result(best=False).makespan == costs[0]
    assert [i.makespan for i in best.improvements] == [
        costs[i.iteration] for i in best.improvements
    ]
    with pytest.raises(IndexError, match="0 moves can be taken back"):
        search.undo()


def test_moves_of_another_solution_are_refused():
    search = flexshop.stepper(HARD)
    assert search.generate("n5").count < search.generate().count
    search.apply(0)
    with pytest.raises(InputError, match="call generate"):
        search.apply(1)
    search.undo()
    search.apply(1)


def test_it_takes_an_objective_and_a_schedule():
    shop = with_due_dates(HARD, 0)
    plan = flexshop.solve(shop, iterations=100)
    result = flexshop.stepper(shop, objective=["tardiness", "workload"], start_from=plan).result()
    values = flexshop.check(shop, plan).objectives
    assert result.objectives == {name: values[name] for name in ("tardiness", "workload")}


def test_a_load_is_a_step_and_makes_the_moves_stale():
    search = flexshop.stepper(HARD)
    search.generate()
    search.apply(0)
    before, other = sequences_of(search.graph), random_graph(HARD, 5)
    search.generate()
    search.graph.load(other.solution())
    with pytest.raises(InputError, match="call generate"):
        search.apply(0)
    search.generate()
    search.apply(0)
    search.undo()
    assert sequences_of(search.graph) == sequences_of(other)
    search.undo()
    assert sequences_of(search.graph) == before


def walk(search, steps=20):
    for _ in range(steps):
        search.apply(search.graph.random.below(search.generate().count))
    return sequences_of(search.graph), search.graph.cost, search.result().objectives


@pytest.mark.parametrize("objective", ["makespan", ["tardiness", "makespan"]])
def test_a_reset_repeats_the_walk_and_a_copy_walks_by_itself(objective):
    shop = with_due_dates(HARD, 0)
    search = flexshop.stepper(shop, {"start": "random"}, objective=objective)
    first, walked = sequences_of(search.graph), walk(search)
    search.reset()
    assert (sequences_of(search.graph), search.result().iterations) == (first, 0)
    assert walk(search) == walked

    search.generate()
    twins = search.copy(), copy.deepcopy(search)
    for each in (*twins, search):
        each.apply(0)
    further = walk(search)
    for twin in twins:
        assert walk(twin) == further
        twin.undo(41)
        assert (sequences_of(twin.graph), sequences_of(search.graph)) == (first, further[0])

    search.reset(seed=7)
    fresh = flexshop.stepper(shop, {"start": "random"}, objective=objective, seed=7)
    assert sequences_of(search.graph) == sequences_of(fresh.graph) != first
