"""Two weeks in a staffed shop, simulated hour by hour with none of the product's code."""

import random

import pytest

import flexshop
from flexshop import Actual, Downtime, Instance, Job, Operation, Setups, Shift

MACHINES, PEOPLE, SETUP = ("Saw", "Mill", "Lathe", "Bench"), ("Ann", "Bo", "Cy"), 2


class Floor:
    """It starts each operation as planned, and holds the plan to that until the first news."""

    def __init__(self, seed):
        self.rng, self.jobs, self.stops = random.Random(seed), {}, []
        self.family = dict.fromkeys(MACHINES)
        self.idle = dict.fromkeys(MACHINES, 0)  # open hours since its last work
        self.kept = 0
        for _ in range(8):
            self.order(0)

    def order(self, now):
        rng = self.rng
        steps = [
            {
                "name": 10 * k,
                "times": {m: rng.randint(2, 7) for m in rng.sample(MACHINES, 2)},
                "family": rng.choice("ab"),
                "wait": rng.choice([0, 0, 0, 30]),
                "people": rng.sample(PEOPLE, 2),
                "status": "open",
            }
            for k in range(1, rng.randint(2, 4) + 1)
        ]
        self.jobs[f"J{len(self.jobs)}"] = steps, now + rng.randint(30, 150)

    def is_open(self, name, hour):
        on_shift = hour // 24 % 7 < 5 and (8 if name == "Cy" else 6) <= hour % 24 < 18
        return on_shift and not any(a <= hour < b for own, a, b in self.stops if own == name)

    def export(self):
        """Work that is done is listed once, and then dropped."""
        jobs = []
        for name, (steps, due) in self.jobs.items():
            listed = [s for s in steps if not s.get("reported")]
            for step in listed:
                step["reported"] = step["status"] == "done"
            jobs += [Job(name, map(self.operation, listed), due=due)] if listed else []
        return Instance(
            jobs,
            machines=MACHINES,
            resources=PEOPLE,
            setups=[Setups({("a", "b"): SETUP, ("b", "a"): SETUP})],
            shifts=[
                Shift("Mon-Fri", "06:00", "18:00"),
                Shift("Mon-Fri", "06:00", "18:00", resources=["Ann", "Bo"]),
                Shift("Mon-Fri", "08:00", "18:00", resources=["Cy"]),
            ],
            downtime=[Downtime(a, b, machines=[name]) for name, a, b in self.stops],
            start="2027-01-04",
            unit="hours",
        )

    def operation(self, step):
        facts = {key: step[key] for key in ("name", "family", "wait", "status")}
        if step["status"] != "open":
            known = (
                {"end": step["end"]} if step["status"] == "done" else {"remaining": step["left"]}
            )
            facts["actual"] = Actual(
                machine=step["on"], resources=[step["by"]], start=step["start"], **known
            )
        return Operation(step["times"], needs=[step["people"]], **facts)

    def work(self, plan, since, until):
        planned = {(row.job, row.operation): row for row in plan.schedule}
        has_news = False
        for hour in range(since, until):
            for job, (steps, _) in self.jobs.items():
                for before, step in zip([None, *steps], steps, strict=False):
                    row = planned.get((job, step["name"]))
                    if step["status"] == "open" and row.start == hour:
                        can = self.can_start(before, step, row, hour)
                        assert can or has_news, (row, hour)
                        self.kept += can
                        if can:
                            self.begin(step, row, hour)
                            has_news |= step["left"] != step["times"][row.machine]
            self.pass_hour(hour)
        assert has_news or all(
            s["status"] != "open" or planned[j, s["name"]].start >= until
            for j, (own, _) in self.jobs.items()
            for s in own
        )

    def running(self):
        return [s for steps, _ in self.jobs.values() for s in steps if s["status"] == "running"]

    def can_start(self, before, step, row, hour):
        (person,), machine = row.resources, row.machine
        return (
            (not before or (before["status"] == "done" and before["end"] + before["wait"] <= hour))
            and all(machine != other["on"] and person != other["by"] for other in self.running())
            and (self.family[machine] in (None, step["family"]) or self.idle[machine] >= SETUP)
            and self.is_open(machine, hour)
            and self.is_open(person, hour)
            and person in step["people"]
        )

    def begin(self, step, row, hour):
        overrun = self.rng.choice([0] * 8 + [1, 3])
        step |= {"status": "running", "on": row.machine, "by": row.resources[0], "start": hour}
        step["left"], self.family[row.machine] = (
            step["times"][row.machine] + overrun,
            step["family"],
        )

    def pass_hour(self, hour):
        for machine in MACHINES:
            self.idle[machine] += self.is_open(machine, hour)
        for step in self.running():
            self.idle[step["on"]] = 0
            step["left"] -= self.is_open(step["on"], hour) and self.is_open(step["by"], hour)
            if not step["left"]:
                step |= {"status": "done", "end": hour + 1}


@pytest.mark.filterwarnings("ignore::flexshop.FlexshopWarning")
@pytest.mark.parametrize("seed", range(4))
def test_every_daily_replan_can_be_carried_out(seed, tmp_path):
    floor, old = Floor(seed), None
    for day in range(14):
        now = 24 * day + 11 * bool(day)
        for _ in range(2):
            floor.order(now)
        if day % 3 == 1:
            floor.stops.append((floor.rng.choice(MACHINES), now, now + floor.rng.randint(2, 30)))
        shop = floor.export()
        plan = flexshop.solve(
            shop, objective="tardiness", start_from=old, now=now, iterations=150, threads=1
        )
        flexshop.write(plan, old := tmp_path / f"plan.{('json', 'xlsx')[day % 2]}")
        assert flexshop.check(shop, old, now=now).violations == ()
        floor.work(plan, now, 24 * day + 35)
    assert floor.kept > 50
