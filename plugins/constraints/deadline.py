"""Jobs that must be done in time."""

from flexshop import NEVER, Constraint, Shop, Times, compiled


class Deadline(Constraint):
    """A job must be done by its deadline."""

    name = "deadline"
    _gives_way = True

    @compiled
    def violation(self, shop: Shop, times: Times) -> int:
        total = 0
        for job in range(shop.job_count):
            if shop.deadline[job] < NEVER:
                done = 0
                for v in range(shop.job_start[job], shop.job_start[job + 1]):
                    done = max(done, times.end[v])
                total += max(0, done - shop.deadline[job])
        return total
