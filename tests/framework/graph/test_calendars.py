import random
import tracemalloc

from support import reference

import flexshop
from flexshop import Downtime, Instance, Shift
from flexshop.graph.problem.encoding import encode
from flexshop.testing import small_instance

WEEK = {
    "shifts": [Shift("Mon-Fri", "06:00", "14:00")],
    "start": "2027-01-04 06:00",
    "unit": "hours",
}


def test_every_answer_holds_over_its_whole_range_and_backward():
    rng = random.Random(0)
    for seed in range(80):
        instance = small_instance(seed, ["calendars"])
        if (calendars := encode(instance).calendars) is None:
            continue
        shop, own = reference(instance), calendars.of[0]
        for _ in range(12):
            pausable = rng.random() < 0.6
            ready, work = rng.randint(0, 200), rng.choice([1, 4, 9, 130] if pausable else [1, 4, 9])
            low, high, opens, span = calendars.place(own, ready, work, pausable)
            assert low <= ready <= high
            for time in (ready, max(low, 0), min(high, 400)):
                start = max(time, opens)
                assert (start, start + span) == shop.run(1, time, work, pausable)

            end = max(ready, opens) + span + rng.choice([0, 1, 30])
            _, _, opens, span = calendars.place(own + 1, -end, work, pausable)
            latest = -(max(-end, opens) + span)
            assert shop.run(1, latest, work, pausable)[1] <= end
            assert shop.run(1, latest + 1, work, pausable)[1] > end
            assert calendars.open_time(own, ready) == sum(shop.is_open(1, t) for t in range(ready))


def test_a_calendar_has_no_end_and_does_not_grow():
    far = Downtime("2999-01-01", "2999-01-02")
    tracemalloc.start()
    calendars = encode(Instance([[{1: 1}]], downtime=[far], **WEEK)).calendars
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 2**20
    # 40 hours a week, and the last week ends on its Friday at 14:00.
    assert calendars.advance(0, 0, 40 * 10_000) == 168 * 9999 + 4 * 24 + 8


def test_a_shared_calendar_is_solved_as_the_plain_shop_in_working_time():
    plain = flexshop.generate(jobs=8, machines=4, max_duration=9, families=2, seed=3)
    shifts = Instance(plain.jobs, machines=plain.machines, setups=plain.setups, **WEEK)
    worked, wall = (flexshop.solve(s, iterations=3000, threads=1).makespan for s in (plain, shifts))
    assert wall == reference(shifts).run(1, 0, worked)[1]


def test_thirds_of_an_hour_add_up_exactly():
    shifts = [Shift("Mon-Fri", "06:00", "09:20"), Shift("Mon-Fri", "09:40", "14:20")]
    result = flexshop.solve(Instance([[{1: 8}]], **WEEK | {"shifts": shifts}))
    assert str(result.instance.date_of(result.makespan)) == "2027-01-04 14:20:00"
