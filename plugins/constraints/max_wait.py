"""Maximum time lags, and no-wait."""

from flexshop import Constraint, Shop, Times, compiled


class MaxWait(Constraint):
    """An operation ends so late that what follows it does not wait too long."""

    name = "max_wait"
    _gives_way = True

    @compiled
    def earliest(self, shop: Shop, times: Times, v: int) -> int:
        latest = 0
        for x in shop.successors(v):
            latest = max(latest, times.start[x])
        return times.start_for(v, latest - shop.max_wait[v])
