"""Random machine shops with setups, shifts, an oven, assembly and due dates, for tuning."""

import random
from dataclasses import replace
from itertools import permutations

from flexshop import Instance, Job, Machine, Need, Operation, Resource, Setups, Shift

# By group of machines: how many there are for 50 jobs, and the range of a duration in minutes.
_GROUPS = {
    "Saw": (1, (20, 90)),
    "Lathe": (3, (80, 330)),
    "Mill": (3, (100, 450)),
    "Oven": (1, (90, 240)),
    "Grinder": (1, (40, 180)),
    "Bench": (2, (30, 130)),
}
_DAY = 24 * 60
# The minutes for which a machine needs a person, if not for all of the work.
_LOADING = {"Lathe": 30, "Mill": 30, "Oven": 10}


def machine_shop(seed: int, job_counts: tuple[int, int] = (50, 110)) -> Instance:
    """Two in three have setups."""
    rng = random.Random(seed)
    count, families = rng.randint(*job_counts), [f"F{i}" for i in range(rng.randint(4, 9))]
    size = rng.uniform(min(1, count / 36), max(count / 50, min(1, count / 36)))
    machines = {
        group: [f"{group} {i + 1}" for i in range(max(1, round(number * size)))]
        for group, (number, _) in _GROUPS.items()
    }

    def operation(place: int, group: str, family: str) -> Operation:
        usual, own = rng.randint(*_GROUPS[group][1]), machines[group]
        able = rng.sample(own, rng.randint((len(own) + 1) // 2, len(own)))
        times = {machine: 5 * round(usual * rng.uniform(0.85, 1.15) / 5) for machine in able}
        is_oven = group == "Oven"
        return Operation(times, name=place, family=family, pausable=not is_oven, wait=120 * is_oven)

    jobs, days = list[Job](), count / size / 12
    for name in range(1, count + 1):
        cutting = [rng.choice(["Lathe", "Mill"]) for _ in range(rng.randint(1, 3))]
        finishing = [group for group in ("Oven", "Grinder") if rng.random() < 0.4]
        route, family = ["Saw", *cutting, *finishing, "Bench"], rng.choice(families)
        steps = [operation(place, group, family) for place, group in enumerate(route, 1)]
        due, weight = _DAY * rng.randint(1, round(days)), rng.choice([1, 1, 2, 2, 5])
        after = [rng.choice(jobs).name] if jobs and rng.random() < 0.1 else []
        jobs.append(Job(name, steps, due=due, weight=weight, after=after))

    cutters = machines["Lathe"] + machines["Mill"]
    changes = {pair: 5 * rng.randint(4, 18) for pair in permutations(families, 2)}
    return Instance(
        jobs,
        setups=[Setups(changes, machines=cutters)] if seed % 3 else [],
        shifts=[
            Shift("Mon-Fri", "06:00", "22:00"),
            Shift("Mon-Fri", "00:00", "24:00", machines=cutters + machines["Oven"]),
        ],
        start="2027-01-04 06:00",
        unit="minutes",
        name=f"machine-shop-{seed}",
    )


def staffed_shop(seed: int) -> Instance:
    """The same, with people on an early and a late shift, and fixtures for some of the milling."""
    rng, shop = random.Random(seed), machine_shop(seed)
    names = [str(machine.name) for machine in shop.machines]
    count = max(3, round(len(names) * rng.uniform(0.27, 0.36)))
    early, late = ([f"{shift} {i + 1}" for i in range(count)] for shift in ("Early", "Late"))
    fixtures = [Resource(f"Fixture {i + 1}", rng.randint(1, 2)) for i in range(count)]

    def machine(name: str) -> Machine:
        able = [person for shift in (early, late) for person in rng.sample(shift, count * 2 // 3)]
        return Machine(name, needs=[Need(able, _LOADING.get(name.split()[0]))])

    def with_fixture(step: Operation) -> Operation:
        is_held = str(next(iter(step.durations))).startswith("Mill") and rng.random() < 0.4
        return replace(step, needs=[rng.choice(fixtures).name]) if is_held else step

    hours = [
        Shift("Mon-Fri", "06:00", "14:00", resources=early),
        Shift("Mon-Fri", "14:00", "22:00", resources=late),
    ]
    return Instance(
        [replace(job, operations=[*map(with_fixture, job.operations)]) for job in shop.jobs],
        machines=[*map(machine, names)],
        resources=[*early, *late, *fixtures],
        setups=shop.setups,
        shifts=[*shop.shifts, *hours],
        start=shop.start,
        unit=shop.unit,
        name=f"staffed-shop-{seed}",
    )


def toolroom(seed: int) -> Instance:
    """A few long jobs with routes of their own, on machines that work one, two or three shifts."""
    rng = random.Random(seed)
    count, length = rng.randint(14, 30), rng.randint(6, 8)
    machines = [f"M{i + 1}" for i in range(count // 3 + 1)]

    def operation(place: int) -> Operation:
        usual, able = rng.randint(40, 240), rng.sample(machines, rng.randint(1, 3))
        times = {machine: 5 * round(usual * rng.uniform(0.8, 1.2) / 5) for machine in able}
        wait = rng.choice([30, 60, 180]) * (rng.random() < 0.15)
        return Operation(times, name=place, pausable=rng.random() > 0.2, wait=wait)

    jobs = [
        Job(
            name,
            [*map(operation, range(1, length + 1))],
            due=rng.randint(_DAY, 4 * _DAY),
            weight=rng.choice([1, 2, 4]),
            after=[name - 1] * (name > 1 and rng.random() < 0.25),
        )
        for name in range(1, count + 1)
    ]
    hours = [("06:00", "14:00"), ("06:00", "22:00"), ("14:00", "06:00")]
    return Instance(
        jobs,
        shifts=[Shift("Mon-Fri", *own, machines=machines[i::3]) for i, own in enumerate(hours)],
        start="2027-01-05 06:00",
        unit="minutes",
        name=f"toolroom-{seed}",
    )
