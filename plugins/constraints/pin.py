"""Operations that must start at a given time."""

from flexshop import NEVER, Constraint, Shop, Times, compiled


class PinnedStart(Constraint):
    """An operation starts when it is pinned to. The graph keeps it from starting earlier."""

    name = "pin"
    _gives_way = True

    @compiled
    def violation(self, shop: Shop, times: Times) -> int:
        total = 0
        for v in range(shop.operation_count):
            if shop.pin[v] < NEVER:
                total += max(0, times.start[v] - shop.pin[v])
        return total
