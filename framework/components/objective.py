"""The component that says what a good schedule is."""

from typing import ClassVar

from ..graph.general.outcome import Outcome
from ..graph.shop import Shop
from .base import CONSTRAINT_FEATURES, Component


class Objective(Component):
    """A value to minimise, from when the jobs are done and what the machines have worked.

    Searches start every operation as early as its order allows, so ending earlier must not cost
    more, unless it says that it is not `regular`. `shop` is always the whole instance, also in a
    window or a replan. `prepare` gets it too, and may raise `InputError` if it lacks something.
    """

    kind = "objective"
    features = CONSTRAINT_FEATURES
    needs_times: ClassVar[bool] = False
    """True if `value` reads `outcome.times`."""
    regular: ClassVar[bool] = True
    """False if it may reward ending later. No search then adds idle time to earn that reward."""

    def value(self, shop: Shop, outcome: Outcome) -> int:
        """Return a whole number from 0 on. It is reported divided by `scale`."""
        raise NotImplementedError

    def scale(self, shop: Shop) -> int:
        """Optional: return the value that stands for 1 in the user's units, if it is no time."""
        return shop.scale

    def bound(self, shop: Shop, ideal: Outcome) -> int:
        """Optional: return a value that no schedule beats. None beats any part of `ideal`."""
        return 0
