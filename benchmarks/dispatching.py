"""Steps a second of whole episodes on a 15 x 15 job shop, beside job_shop_lib's environment."""

import time

import gymnasium
import numpy as np
from common import print_table
from job_shop_lib import JobShopInstance
from job_shop_lib.dispatching import DispatcherObserverConfig
from job_shop_lib.graphs import build_disjunctive_graph
from job_shop_lib.reinforcement_learning import SingleJobShopGraphEnv

import flexshop
import flexshop.learn

THEIRS = ("is_ready", "earliest_start_time", "duration", "remaining_operations")
rng = np.random.default_rng(0)
MACHINES, TIMES = [rng.permutation(15).tolist() for _ in range(15)], rng.integers(1, 100, (15, 15))
ORDER = rng.permutation(np.repeat(np.arange(15), 15)).tolist()


def pace(env, actions, seconds=3):
    steps, began = 0, time.perf_counter()
    while time.perf_counter() - began < seconds:
        env.reset()
        for action in actions:
            env.step(action)
        steps += len(actions)
    return steps / (time.perf_counter() - began)


def theirs(features):
    instance = JobShopInstance.from_matrices(TIMES.tolist(), MACHINES)
    configs = [DispatcherObserverConfig(name) for name in features]
    return SingleJobShopGraphEnv(
        build_disjunctive_graph(instance), configs, ready_operations_filter=None
    )


if __name__ == "__main__":
    routes = zip(MACHINES, TIMES.tolist(), strict=True)
    shop = flexshop.Instance([[{m: t} for m, t in zip(*route, strict=True)] for route in routes])
    pairs = [(job, -1) for job in ORDER]
    cases = {
        "flexshop: 13 features, and a checked result": (
            gymnasium.make("flexshop/Dispatch-v0", instance=shop),
            ORDER,
        ),
        f"job_shop_lib: its graph, {', '.join(THEIRS)}": (theirs(THEIRS), pairs),
        f"job_shop_lib: its graph, {THEIRS[0]}": (theirs(THEIRS[:1]), pairs),
    }
    rounds = [[pace(*case) for case in cases.values()] for _ in range(4)]
    medians = np.median(rounds[1:], axis=0)
    print_table(
        ["environment", "steps a second"],
        ([name, f"{n:,.0f}"] for name, n in zip(cases, medians, strict=True)),
    )
