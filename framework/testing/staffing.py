"""Gives a small instance people and tools, with every form of need."""

import random
from contextlib import suppress
from dataclasses import replace
from typing import Any

from ..errors import InputError
from ..model.calendar import Downtime, Shift
from ..model.instance import Instance
from ..model.parts import Operation
from ..model.resources import Need, Resource


def with_resources(shop: Instance, rng: random.Random, *, pools: bool) -> Instance:
    """Draw until every operation can be staffed. Only a shop with calendars gets more of them."""
    while True:
        with suppress(InputError):
            return _staffed(shop, rng, pools and rng.random() < 0.5)


def _staffed(shop: Instance, rng: random.Random, pools: bool) -> Instance:
    names = list("ABC"[: rng.randint(1, 3)])
    counts = [rng.choice([1, 2, 2, 3]) if pools else 1 for _ in names]

    def some(most: int) -> list[str]:
        return rng.sample(names, rng.randint(1, min(most, len(names))))

    def needs(*odds: int) -> list[Need]:
        return [Need(some(3), rng.choice([None, None, 1, 3])) for _ in range(rng.choice(odds))]

    def staffed(step: Operation) -> Operation:
        if rng.random() < 0.6:
            own = needs(0, 1, 1, 1, 2)
            only_on = rng.choice([None, None, None, *step.durations])
            return replace(step, needs=(*own[:1], *(replace(n, machine=only_on) for n in own[1:])))
        crews = [(), *(tuple(some(size)) for size in (1, 1, 1, 2))]
        modes: Any = {
            machine: {crew: time + rng.choice([0, 0, 1, 4]) for crew in rng.sample(crews, 2)}
            for machine, time in step.durations.items()
        }
        return replace(step, durations={}, modes=modes, needs=tuple(needs(0, 0, 1)))

    shifts, downtime = list(shop.shifts), list(shop.downtime)
    for name in names if "calendars" in shop.features else ():
        if rng.random() < 0.5:
            opens, days = rng.choice([0, 4, 12, 22]), rng.choice(["Mon-Sun", "Mon-Fri", "Sun,Tue"])
            shifts.append(Shift(days, f"{opens}:00", f"{(opens + 9) % 24}:00", resources=[name]))
        if rng.random() < 0.4:
            start = rng.randrange(30)
            downtime.append(Downtime(start, start + rng.choice([1, 3, 30]), resources=[name]))
    return shop._rebuilt(
        jobs=[replace(job, operations=tuple(map(staffed, job.operations))) for job in shop.jobs],
        machines=[replace(machine, needs=tuple(needs(0, 0, 0, 1))) for machine in shop.machines],
        resources=map(Resource, names, counts),
        shifts=shifts,
        downtime=downtime,
    )
