"""Small instances with the cases that break components."""

import random
from collections.abc import Collection
from dataclasses import replace
from itertools import product
from typing import Any

from ..components.base import GAP_FEATURES, SHOP_FEATURES
from ..engine.bound import ideal_outcome
from ..graph.building import build_graph
from ..graph.problem.encoding import encode
from ..graph.random import Random
from ..model.calendar import Downtime, Shift
from ..model.instance import Instance
from ..model.parts import Job, Machine, Operation, SetupBasis, Setups
from .staffing import with_resources


def small_instance(seed: int, features: Collection[str] = (), *, size: int = 4) -> Instance:
    """Return an instance of up to `size` jobs, operations in a job, and machines.

    Across seeds there are zero durations, repeated and idle machines, single jobs, and each of
    `features`, with setups and transport times that break the triangle inequality. Most jobs have
    a due date, and all a weight.
    """
    rng = random.Random(seed)
    chosen = {name for name in sorted(GAP_FEATURES.intersection(features)) if rng.random() < 0.6}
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
    parts = [Machine(name, available=wait("machine_availability")) for name in machines]
    transport = {pair: time for pair in routes if (time := wait("transport"))}

    chosen = {
        name
        for name in sorted(SHOP_FEATURES.intersection(features) - GAP_FEATURES)
        if rng.random() < 0.5
    }
    jobs = [
        replace(job, operations=tuple(replace(s, wait=wait("waits")) for s in job.operations))
        for job in (_assembled(jobs, rng) if "assembly" in chosen else jobs)
    ]
    calendar: dict[str, Any] = {}
    if "calendars" in chosen:
        calendar = _calendar(machines, rng)
        jobs = [_with_unpausable(job, rng) for job in jobs]
    shop = Instance(
        jobs, machines=parts, setups=setups, transport=transport, name=f"small-{seed}", **calendar
    )
    if "resources" in features and rng.random() < 0.7:
        shop = with_resources(shop, rng, pools="pools" in features)
    if "constraints" in features and rng.random() < 0.6:
        shop = _with_limits(shop, rng, delays="delays" in features)
    return with_due_dates(shop, seed)


def _with_limits(shop: Instance, rng: random.Random, *, delays: bool) -> Instance:
    """Not every shop can keep them, though each job's deadline is in reach if it is alone."""
    waits, blocks = (rng.choice([0, 0.5, 1]) * delays for _ in range(2))
    trip = max(shop.transport.values(), default=0)

    def limited(step: Operation) -> Operation:
        most = max(step.wait, trip) + rng.choice([0, 0, 2]) if rng.random() < waits else None
        return replace(step, max_wait=most, blocking=rng.random() < blocks)

    graph = build_graph(encode(shop), Random(0))
    ends = ideal_outcome(graph).completion.tolist()
    jobs = [
        replace(
            job,
            operations=tuple(map(limited, job.operations)),
            deadline=rng.choice([None, None, end + rng.choice([0, 3, 8, 30])]),
        )
        for job, end in zip(shop.jobs, ends, strict=True)
    ]
    return shop._rebuilt(jobs=jobs)


def with_due_dates(instance: Instance, seed: int) -> Instance:
    """Return the instance with weights, and due dates that are hard to meet."""
    rng, jobs = random.Random(seed), list[Job]()
    for job in instance.jobs:
        length = sum(int(min(step.durations.values())) for step in job.operations)
        due = rng.randint(length - 2, 2 * length + 5) if not jobs or rng.random() < 0.8 else None
        jobs.append(replace(job, due=due, weight=rng.choice([0, 1, 1, 2, 5])))
    return instance._rebuilt(jobs=jobs)


def _assembled(jobs: list[Job], rng: random.Random) -> list[Job]:
    """Let operations follow any that come earlier in a random order, in any job."""
    earlier: list[tuple[Any, Any]] = []
    result: dict[Any, Any] = {}
    for job in rng.sample(jobs, len(jobs)):
        steps, others = {}, list(result)
        for step in rng.sample(job.operations, len(job.operations)):
            near = [key for key in earlier if key[0] == job.name or rng.random() < 0.15]
            steps[step.name] = replace(
                step, after=tuple(rng.sample(near, min(len(near), rng.randint(0, 2))))
            )
            earlier.append((job.name, step.name))
        after = (rng.choice(others),) if others and rng.random() < 0.3 else ()
        result[job.name] = replace(
            job, operations=tuple(steps[s.name] for s in job.operations), after=after
        )
    return [result[job.name] for job in jobs]


def _calendar(machines: range, rng: random.Random) -> dict[str, Any]:
    """Every machine is open for ten hours at a stretch at some time, so all operations fit."""
    shifts = []
    owners: list[list[Any]] = [[None], [None, [1]], [[machine] for machine in machines]]
    for own in rng.choice(owners):
        opens = rng.choice([0, 6, 20])
        days = rng.choice(["Mon-Fri", "Mon-Sun", "Sun", "Tue,Thu"])
        shifts.append(Shift(days, f"{opens}:00", f"{(opens + 10) % 24}:00", machines=own))
        if rng.random() < 0.5:
            opens += rng.choice([10, 11])
            shifts.append(
                Shift("Sat-Mon", f"{opens % 24}:00", f"{(opens + 2) % 24}:00", machines=own)
            )
    downtime = [
        Downtime(
            start,
            start + rng.choice([1, 3, 30]),
            machines=rng.choice([None, [rng.choice(machines)]]),
        )
        for start in rng.sample(range(-2, 40), rng.randint(0, 3))
    ]
    start = rng.choice(["2027-01-04 06:00", "2027-01-08 13:00", "2027-01-10 23:00"])
    shifts = [] if downtime and rng.random() < 0.2 else shifts
    return {"shifts": shifts, "downtime": downtime, "start": start, "unit": "hours"}


def _with_unpausable(job: Job, rng: random.Random) -> Job:
    share = rng.choice([0, 0, 0.5])
    steps = tuple(replace(step, pausable=rng.random() >= share) for step in job.operations)
    return replace(job, operations=steps)
