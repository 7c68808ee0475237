"""Seeded random instances."""

import random
from itertools import permutations

from ..errors import InputError
from .instance import MAX_MACHINES, MAX_OPERATIONS, MAX_OPTIONS, Instance
from .parts import Job, Operation, Setups
from .resources import Resource

_MAX_FAMILIES = 1000


def generate(
    *,
    jobs: int = 10,
    machines: int = 5,
    operations: int = 5,
    flexibility: int = 3,
    max_duration: int = 99,
    families: int = 0,
    max_release: int = 0,
    max_transport: int = 0,
    workers: int = 0,
    operators: int = 0,
    seed: int = 0,
) -> Instance:
    """Return a random instance, the same for the same arguments.

    Each job has `operations` operations, and each of those 1 to `flexibility` machines. With
    `families`, each job gets one, and a change of family takes up to half of `max_duration`.
    With `workers`, each operation needs one of those who can do it there, and who differ in speed.
    With `operators`, each needs one of so many that are alike.
    """
    flexibility = min(flexibility, machines)
    for name, value, least, most in (
        ("jobs", jobs, 1, MAX_OPERATIONS),
        ("machines", machines, 1, 1000 if max_transport else MAX_MACHINES),
        ("operations", operations, 1, MAX_OPERATIONS // max(jobs, 1)),
        ("flexibility", flexibility, 1, MAX_OPTIONS // max(jobs * operations, 1)),
        ("max_duration", max_duration, 1, 10**8),
        ("families", families, 0, _MAX_FAMILIES),
        ("max_release", max_release, 0, 10**8),
        ("max_transport", max_transport, 0, 10**8),
        ("workers", workers, 0, min(1000, MAX_OPTIONS // max(jobs * operations * flexibility, 1))),
        ("operators", operators, 0, MAX_MACHINES),
    ):
        if not least <= value <= most:
            raise InputError(f"{name} must be from {least} to {most:,} here, not {value}")
    rng = random.Random(seed)
    names = range(1, machines + 1)

    people, pool = [f"W{k}" for k in range(1, workers + 1)], ["Operator"] * bool(operators)

    def by_worker(usual: int) -> dict[str, int]:
        able = sorted(rng.sample(range(workers), rng.randint(1, workers)))
        return {people[k]: rng.randint(usual, usual + usual // 4) for k in able}

    def job(name: int) -> Job:
        family = f"F{rng.randint(1, families)}" if families else None
        chain = []
        for step in range(1, operations + 1):
            usual = rng.randint(1, max_duration)
            eligible = sorted(rng.sample(names, rng.randint(1, flexibility)))
            durations = {k: rng.randint(usual - usual // 3, usual) for k in eligible}
            modes = {k: by_worker(time) for k, time in durations.items() if workers}
            times = None if workers else durations
            chain.append(Operation(times, name=step, family=family, needs=pool, modes=modes))
        return Job(name, chain, release=rng.randint(0, max_release))

    chains = [job(name) for name in range(1, jobs + 1)]
    changes = permutations([f"F{number}" for number in range(1, families + 1)], 2)
    setups = {pair: rng.randint(1, max(1, max_duration // 2)) for pair in changes}
    routes = permutations(names, 2) if max_transport else ()
    return Instance(
        chains,
        machines=names,
        setups=[Setups(setups)] if setups else [],
        transport={pair: rng.randint(1, max_transport) for pair in routes},
        resources=[*people, *(Resource(name, operators) for name in pool)],
        name=f"generated-{seed}",
    )
