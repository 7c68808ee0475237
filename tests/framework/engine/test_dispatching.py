"""The dispatcher, the rules on it, and the environments."""

import copy
import pickle
import runpy
from dataclasses import replace

import numpy as np
import pytest
from reference import Reference
from support import HARD, ROOT, mixed_instances, staffed_shops

import flexshop
from flexshop import InputError, Instance, Job
from flexshop.testing.instances import with_due_dates


def finish(dispatcher, rng):
    while not dispatcher.done:
        dispatcher.step(rng.choice(np.flatnonzero(dispatcher.mask)))
    return dispatcher.result()


def test_its_decisions_and_their_times_are_those_of_the_reference():
    rng, names = np.random.default_rng(0), flexshop.Dispatcher.FEATURES
    for shop in mixed_instances(40):
        own, reference, placed, last = flexshop.dispatcher(shop), Reference(shop), {}, {}
        graph, unit = own.graph, np.mean([min(s.durations.values()) for _, s in shop.operations()])
        while not own.done:
            slots = np.flatnonzero(own.mask)
            offered = [
                (int(graph.option_operation[o]), graph.machine_names[graph.option_machine[o]])
                for o in own.option[slots]
            ]
            assert sorted(offered, key=str) == sorted(
                (
                    (v, machine)
                    for v, (_, step) in enumerate(reference.steps)
                    if v not in placed and placed.keys() >= set(reference.before[v])
                    for machine in step.durations
                ),
                key=str,
            )
            rows = [reference.place(v, m, last.get(m), placed) for v, m in offered]
            ends = own.features[slots, names.index("end")] * max(unit, 1 / shop.scale)
            assert ends - ends[0] == pytest.approx(
                [float(r[2] - rows[0][2]) for r in rows], abs=1e-3
            )
            v, machine = offered[k := rng.integers(len(slots))]
            placed[v], last[machine] = rows[k], v
            own.step(slots[k])
            assert own.value == max(row[2] for row in placed.values())
        assert own.result().makespan == reference.values(placed)["makespan"]


def test_it_is_reset_copied_and_pickled_with_people_too():
    for shop in (HARD, *staffed_shops(12)):
        own = flexshop.dispatcher(shop, objective="flow_time")
        for _ in range(shop.operation_count // 2):
            own.step(np.flatnonzero(own.mask)[-1])
        twins = [own, copy.deepcopy(own), pickle.loads(pickle.dumps(own))]
        results = [finish(twin, np.random.default_rng(1)) for twin in twins]
        assert results[0].schedule == results[1].schedule == results[2].schedule
        assert own.value == flexshop.check(shop, results[0]).value("flow_time")
        own.reset()
        assert (own.mask == flexshop.dispatcher(shop).mask).all()


def test_what_cannot_be_done_is_refused():
    own = flexshop.dispatcher(Instance([Job("A", [{"M": 1}]), Job("B", [{"M": 2}], deadline=2)]))
    own.step(0)
    for slot in (0, -1, 2):
        with pytest.raises(ValueError, match="no decision"):
            own.step(slot)
    with pytest.raises(InputError, match="not complete"):
        own.result()
    own.step(1)
    assert (own.value, own.result().status) == (3, "violated")
    job = HARD.jobs[0]
    waits = replace(job, operations=[replace(s, max_wait=0) for s in job.operations])
    with pytest.raises(InputError, match="max_wait cannot be dispatched"):
        flexshop.dispatcher(Instance([waits]))


def test_a_users_rule_is_a_start_like_the_shipped_ones():
    class Shortest(flexshop.DispatchRule):
        name = "shortest"

        def choose(self, dispatcher):
            start, end, duration, extra = dispatcher.features[:, :4].T
            return np.lexsort((end, duration, start + extra, ~dispatcher.mask))[0]

    for shop in (HARD, *mixed_instances(6), *staffed_shops(4)):
        own, shipped = (
            flexshop.solve(shop, {"start": start, "search": "tabu"}, iterations=0, threads=1)
            for start in (Shortest, {"dispatch": {"rule": "spt"}})
        )
        assert own.schedule == shipped.schedule


@pytest.mark.parametrize("name", ["Dispatch", "Improve"])
def test_the_rewards_of_an_episode_sum_to_the_change(name):
    gymnasium = pytest.importorskip("gymnasium")
    from gymnasium.utils.env_checker import check_env

    import flexshop.learn

    def shops(seed):
        return with_due_dates(flexshop.generate(jobs=5, machines=3, flexibility=2, seed=seed), seed)

    more = {"steps": 30} if name == "Improve" else {"slots": 12}
    for source, objective in ((HARD, "makespan"), (shops, "tardiness")):
        if source is HARD and name == "Dispatch":
            env = gymnasium.make("flexshop/Dispatch-v0", instance=source)
        else:
            env = gymnasium.make(
                f"flexshop/{name}-v0", instance=source, objective=objective, **more
            )
        check_env(env.unwrapped, skip_render_check=True)
        seen, info = env.reset(seed=1)
        value, is_over = info.get("objective", 0), False
        while not is_over:
            if not seen["action_mask"].all():
                assert env.step(seen["action_mask"].argmin())[1:] == (
                    0,
                    False,
                    False,
                    {"invalid_action": True},
                )
            seen, reward, ended, cut, info = env.step(env.action_space.sample(seen["action_mask"]))
            value, is_over = value - reward, ended or cut
        result = info["result"]
        assert value == pytest.approx(flexshop.check(result.instance, result).value(objective))


@pytest.mark.slow
def test_the_example_trains_a_policy_that_beats_every_rule_on_new_shops():
    means = runpy.run_path(str(ROOT / "examples" / "policy.py"))["main"]()
    assert means.pop("policy") < min(means.values())
