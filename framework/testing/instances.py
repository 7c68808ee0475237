"""Small instances with the cases that break components."""

import random
from collections.abc import Collection
from itertools import product
from typing import Any

from ..model.instance import Instance
from ..model.parts import Job, Machine, Operation, SetupBasis, Setups


def small_instance(seed: int, features: Collection[str] = (), *, size: int = 4) -> Instance:
    """Return an instance of up to `size` jobs, operations in a job, and machines.

    Across seeds there are zero durations, repeated and idle machines, single jobs, and each of
    `features`, with setups and transport times that break the triangle inequality.
    """
    rng = random.Random(seed)
    chosen = {feature for feature in sorted(features) if rng.random() < 0.6}
    machines = range(1, rng.randint(1, size) + 1)
    durations = rng.choice([[0, 0, 1], [0, 1, 2, 5], [1], range(1, 10), range(1, 10)])

    def wait(feature: str) -> int:
        return rng.choice([0, 0, 1, 3, 12]) if feature in chosen else 0

    def operation(name: int) -> Operation:
        eligible = rng.sample(machines, rng.randint(1, len(machines)))
        times = {machine: rng.choice(durations) for machine in eligible}
        return Operation(times, name=name, family=rng.choice("abc"))

    jobs = [
        Job(
            j,
            [operation(i + 1) for i in range(rng.randint(1, size))],
            release=wait("release_times"),
        )
        for j in range(1, rng.randint(1, size) + 1)
    ]
    keys: dict[SetupBasis, list[Any]] = {
        "family": list("abc"),
        "job": [job.name for job in jobs],
        "operation": [(job.name, step.name) for job in jobs for step in job.operations],
    }
    setups = []
    for machine in machines if "setups" in chosen else ():
        by = rng.choice(list(keys))
        times = {pair: time for pair in product(keys[by], repeat=2) if (time := wait("setups"))}
        setups.append(Setups(times, by=by, machines=[machine]))
    routes = product(machines, repeat=2)
    return Instance(
        jobs,
        machines=[Machine(name, available=wait("machine_availability")) for name in machines],
        setups=setups,
        transport={pair: time for pair in routes if (time := wait("transport"))},
        name=f"small-{seed}",
    )
