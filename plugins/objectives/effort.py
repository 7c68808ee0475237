"""Objectives about what the machines spend."""

from flexshop import Outcome, Shop, compiled

from .base import Regular


class SetupTime(Regular):
    """The sum of the setups that are made."""

    name = "setup_time"

    @compiled
    def value(self, shop: Shop, outcome: Outcome) -> int:
        return outcome.setup_time


class Workload(Regular):
    """The sum of the chosen durations."""

    name = "workload"

    @compiled
    def value(self, shop: Shop, outcome: Outcome) -> int:
        total = 0
        for machine in range(shop.machine_count):
            total += outcome.workload[machine]
        return total

    def bound(self, shop: Shop, ideal: Outcome) -> int:
        fastest = int(shop.option_duration[shop.option_start[:-1]].sum())
        return max(fastest, self.value(shop, ideal))


class MaxWorkload(Regular):
    """The largest sum of durations on one machine."""

    name = "max_workload"
    _gives_way = True

    @compiled
    def value(self, shop: Shop, outcome: Outcome) -> int:
        most = 0
        for machine in range(shop.machine_count):
            most = max(most, outcome.workload[machine])
        return most

    def bound(self, shop: Shop, ideal: Outcome) -> int:
        fastest = shop.option_duration[shop.option_start[:-1]]
        mean = -(-int(fastest.sum()) // shop.machine_count)
        return max(mean, int(fastest.max()), self.value(shop, ideal))
