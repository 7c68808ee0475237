import csv
import random

import pytest
from support import (
    SHARED,
    TINY,
    needs_shared,
    option_on,
    public_flexible_shops,
    random_graph,
    reference,
)

import flexshop
from flexshop import Downtime, Instance, Job, Setups, TimeWindows
from flexshop.propagation.one_machine import OneMachine
from flexshop_plugins.bounds.shaving import shave

MUCH = 10**7


def test_every_schedule_within_the_horizon_keeps_the_windows_even_when_shaved():
    narrowed = 0
    for instance in TINY:
        graph, schedules = random_graph(instance), reference(instance).all_schedules()
        windows, names = TimeWindows(graph), [machine.name for machine in instance.machines]
        ends = [max(row[2] for row in placed.values()) for placed in schedules]
        for horizon in sorted(set(ends))[:3]:
            windows.reset(horizon)
            for v in range(graph.operation_count):
                assert windows.propagate(MUCH), instance
                narrowed += shave(graph, windows, windows.snapshot(), v)
            for placed in (p for p, end in zip(schedules, ends, strict=True) if end <= horizon):
                for v, (machine, start, end, _) in placed.items():
                    option = option_on(graph, v, names.index(machine))
                    assert windows.earliest[option] <= start <= end <= windows.latest[option]
    assert narrowed > 20


def rules_by_definition(tasks):
    """Return each task's release after both rules, from every subset, or None for an overload."""
    sure = [i for i, task in enumerate(tasks) if task[3]]

    def end(members):
        tails = ([j for j in members if tasks[j][0] >= tasks[i][0]] for i in members)
        sums = (min(tasks[j][0] for j in t) + sum(tasks[j][2] for j in t) for t in tails)
        return max(sums, default=-flexshop.NEVER)

    cuts = [([j for j in sure if tasks[j][1] <= tasks[i][1]], tasks[i][1]) for i in sure]
    if any(end(members) > deadline for members, deadline in cuts):
        return None
    found = []
    for i, (release, _, work, _) in enumerate(tasks):
        sets = [m for m, deadline in cuts if i not in m and end([*m, i]) > deadline]
        sets.append([j for j in sure if j != i and tasks[j][1] - tasks[j][2] < release + work])
        found.append(max(release, *map(end, sets)))
    return found


def test_the_trees_find_what_the_rules_say():
    rng, machine, changed = random.Random(0), OneMachine(40), 0
    for _ in range(150):
        count = machine.count = rng.choice([2, 3, 5, 9, 17, 35])
        spans = [(rng.randrange(6 * count), rng.randint(1, 9)) for _ in range(count)]
        tasks = [(r, r + p + rng.randrange(30), p, rng.random() < 0.8) for r, p in spans]
        arrays = machine.release, machine.deadline, machine.work, machine.sure
        for array, column in zip(arrays, zip(*tasks, strict=True), strict=True):
            array[:count] = column
        releases = rules_by_definition(tasks)
        assert machine.narrow() == (releases is not None)
        if releases:
            deadlines = rules_by_definition([(-d, -r, p, sure) for r, d, p, sure in tasks])
            assert machine.new_release[:count].tolist() == releases
            assert (-machine.new_deadline[:count]).tolist() == deadlines
            changed += releases != [task[0] for task in tasks]
    assert changed > 30


@pytest.mark.parametrize(
    ("instance", "optimum"),
    [
        (Instance([[{1: 3}, {2: 3}]] * 2), 9),
        (Instance([[{1: 5}], [{1: 5, 2: 7}], [{2: 4}]]), 10),
        (Instance([[{1: 2}]] * 2, downtime=[Downtime(3, 10)]), 11),
        (Instance([[{1: 1}]] * 2, setups=[Setups({(1, 2): 3, (2, 1): 3}, by="job")]), 5),
        (Instance([[{1: 2}], [{1: 2}], Job(3, [{2: 1}], after=[1, 2])]), 5),
    ],
)
def test_machines_options_calendars_setups_and_assembly_refute(instance, optimum):
    windows = TimeWindows(random_graph(instance))
    for horizon in (optimum - 1, optimum):
        windows.reset(horizon)
        assert windows.propagate(MUCH) == (horizon == optimum)


def test_an_assumption_can_be_taken_back():
    windows = TimeWindows(random_graph(Instance([[{1: 3}], [{1: 4}]])))
    windows.reset(7)
    windows.save(saved := windows.snapshot())
    windows.narrow(0, 1, 7)
    assert windows.propagate(MUCH)
    assert (windows.earliest.tolist(), windows.latest.tolist()) == ([4, 0], [7, 4])
    windows.exclude(1)
    assert not windows.propagate(MUCH)
    windows.load(saved)
    assert windows.propagate(MUCH)
    assert windows.earliest.tolist() == [0, 0]


@needs_shared
def test_no_best_known_makespan_is_refuted():
    with (SHARED / "instances" / "best_known.csv").open() as file:
        known = {row["instance"]: int(row["best_known"]) for row in csv.DictReader(file)}
    for path in public_flexible_shops()[::3]:
        windows = TimeWindows(random_graph(flexshop.read(path)))
        windows.reset(known.get(path.stem, 10**9))
        assert windows.propagate(MUCH), path
