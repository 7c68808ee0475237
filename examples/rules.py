"""A cost and three rules of a shop's own. Load them with --plugin examples/rules.py."""

import numpy as np

from flexshop import Constraint, Objective, compiled, param


class Energy(Objective):
    """Each machine's `power` times the shop's `tariff`, which has a price for each time of day."""

    name = "energy"
    needs_times = True
    regular = False  # a later hour may be cheaper

    def prepare(self, shop):
        self.power = shop.attribute("machine", "power")
        prices = np.repeat(shop.attribute("instance", "tariff"), shop.scale)
        self.spent = np.append(0, np.cumsum(prices))  # from the start of a day

    @compiled
    def value(self, shop, outcome):
        times, day, total = outcome.times, len(self.spent) - 1, 0
        for v in range(shop.operation_count):
            start, end = times.start[v], times.end[v]
            price = (end // day - start // day) * self.spent[day]
            price += self.spent[end % day] - self.spent[start % day]
            total += price * self.power[shop.option_machine[times.option[v]]]
        return round(total)


class Learning(Constraint):
    """Work gets faster with each operation that its machine has done (Biskup 1999)."""

    name = "learning"
    rate: float = param(0.9, "What is left of a duration when experience doubles.")

    @compiled
    def duration(self, shop, times, v):
        position, before = 1, times.machine_pred[v]
        while before != shop.none:
            position, before = position + 1, times.machine_pred[before]
        return round(times.work[v] * position ** np.log2(self.rate))


class Cooling(Constraint):
    """A machine rests for half as long as its last operation took."""

    name = "cooling"

    @compiled
    def earliest(self, shop, times, v):
        before = times.machine_pred[v]
        return times.end[before] + times.work[before] // 2


class Fresh(Constraint):
    """No job is in the shop for longer than its `life`. It is plain Python."""

    name = "fresh"

    def prepare(self, shop):
        self.life = shop.attribute("job", "life") * shop.scale

    def violation(self, shop, times):
        return sum(by for _, by in self.culprits(shop, times))

    def culprits(self, shop, times):
        first, last = shop.job_start[:-1], shop.job_start[1:] - 1
        return zip(
            last, np.maximum(0, times.end[last] - times.start[first] - self.life), strict=True
        )
