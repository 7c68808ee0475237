"""Machines with no buffer after them."""

from flexshop import Constraint, Shop, Times, compiled


class Blocking(Constraint):
    """A blocking operation keeps its machine until all that follow it have started."""

    name = "blocking"
    _gives_way = True

    @compiled
    def earliest(self, shop: Shop, times: Times, v: int) -> int:
        before, leaves = times.machine_pred[v], 0
        if not shop.blocking[before]:
            return 0
        for x in shop.successors(before):
            leaves = max(leaves, times.start[x])
        return times.after_setup(v, leaves)
