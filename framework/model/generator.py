"""Seeded random instances."""

import random
from itertools import permutations

from ..errors import InputError
from .instance import MAX_MACHINES, MAX_OPERATIONS, MAX_OPTIONS, Instance
from .parts import Job, Operation, Setups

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
    seed: int = 0,
) -> Instance:
    """Return a random instance, the same for the same arguments.

    Each job has `operations` operations, and each of those 1 to `flexibility` machines. With
    `families`, each job gets one, and a change of family takes up to half of `max_duration`.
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
    ):
        if not least <= value <= most:
            raise InputError(f"{name} must be from {least} to {most:,} here, not {value}")
    rng = random.Random(seed)
    names = range(1, machines + 1)

    def job(name: int) -> Job:
        family = f"F{rng.randint(1, families)}" if families else None
        chain = []
        for step in range(1, operations + 1):
            usual = rng.randint(1, max_duration)
            eligible = sorted(rng.sample(names, rng.randint(1, flexibility)))
            durations = {k: rng.randint(usual - usual // 3, usual) for k in eligible}
            chain.append(Operation(durations, name=step, family=family))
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
        name=f"generated-{seed}",
    )
