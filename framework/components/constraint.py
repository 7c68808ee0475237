"""The component that says what a schedule must keep."""

from collections.abc import Iterable

from ..graph.shop import Shop
from ..graph.timed.times import Times
from .base import CONSTRAINT_FEATURES, Component


class Constraint(Component):
    """A rule that delays operations, changes their durations, or counts violations.

    It overrides at least one of those three methods. `shop` and `times` are always of the whole
    instance, and all times are ticks. `prepare` gets the shop too.
    """

    kind = "constraint"
    features = CONSTRAINT_FEATURES

    def earliest(self, shop: Shop, times: Times, v: int) -> int:
        """Return the least start for v, given `times.start[v]` and the others as they stand.

        It may read later operations, since it is asked again until nothing moves. It must not fall
        when other times rise.
        """
        raise NotImplementedError

    def duration(self, shop: Shop, times: Times, v: int) -> int:
        """Return the work that v takes there and then. `times.work[v]` is what it usually takes."""
        raise NotImplementedError

    def violation(self, shop: Shop, times: Times) -> int:
        """Return by how much a whole schedule breaks the rule. 0 is kept."""
        raise NotImplementedError

    def culprits(self, shop: Shop, times: Times) -> Iterable[tuple[int, int]]:
        """Optional, in plain Python: yield each operation at fault, and by how much."""
        return ()
