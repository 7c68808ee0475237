"""What an objective sees of a schedule."""

from typing import TYPE_CHECKING

import numpy as np

from ...jit.kernels import compiled
from ...jit.struct import Struct
from ..arrays import Indices, indices
from ..shop import Shop

if TYPE_CHECKING:
    from ..timed.times import Times


class Outcome(Struct):
    """In ticks: each job's `completion`, each machine's `workload`, `setup_time` and `makespan`."""

    times: "Times"
    """Only for an objective that says `needs_times = True`."""

    _has_vectors = True

    def __init__(self, job_count: int, machine_count: int) -> None:
        self.completion = np.zeros(job_count, np.int64)
        self.workload = np.zeros(machine_count, np.int64)
        self.makespan = self.setup_time = 0

    @compiled(inline=True)
    def assign(self, other: "Outcome") -> None:
        """Become equal to another outcome of the same shop."""
        for job in range(len(self.completion)):
            self.completion[job] = other.completion[job]
        for machine in range(len(self.workload)):
            self.workload[machine] = other.workload[machine]
        self.makespan, self.setup_time = other.makespan, other.setup_time


class Surroundings(Struct):
    """The schedule around a part of it, so that an objective always judges the whole.

    `base` is what the rest adds, and `jobs` has the shop's number for each job of the part. A job
    that is `later` goes on after the part, and is taken to move as far as the part's makespan does
    from `pivot`. Without such jobs, as in a replan, the whole outcome is exact.
    """

    _has_vectors = True

    def __init__(self, shop: Shop, jobs: Indices | None = None) -> None:
        self._shop = shop
        self.is_cut = jobs is not None
        self.jobs = indices(np.arange(shop.job_count)) if jobs is None else jobs
        self.base = Outcome(shop.job_count, shop.machine_count)
        self.later = np.zeros(shop.job_count, np.int64)
        self.pivot, self.is_exact = 0, True
        self.whole = Outcome(shop.job_count, shop.machine_count)

    def copy(self) -> "Surroundings":
        """Return the same for another thread, which needs a `whole` of its own."""
        twin = Surroundings(self._shop, self.jobs if self.is_cut else None)
        twin.base, twin.later = self.base, self.later
        twin.pivot, twin.is_exact = self.pivot, self.is_exact
        return twin

    @compiled(inline=True)
    def lift(self, part: Outcome) -> Outcome:
        if not self.is_cut:
            return part
        self.combine(part)
        return self.whole

    @compiled
    def combine(self, part: Outcome) -> None:
        base, whole, delay = self.base, self.whole, part.makespan - self.pivot
        for job in range(len(whole.completion)):
            whole.completion[job] = max(0, base.completion[job] + self.later[job] * delay)
        for place in range(len(self.jobs)):
            job = self.jobs[place]
            if not self.later[job]:
                whole.completion[job] = max(whole.completion[job], part.completion[place])
        for machine in range(len(whole.workload)):
            whole.workload[machine] = base.workload[machine] + part.workload[machine]
        whole.makespan = max(base.makespan, part.makespan)
        whole.setup_time = base.setup_time + part.setup_time
