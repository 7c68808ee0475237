"""The component that says what a good schedule is."""

from ..graph.general.outcome import Outcome
from ..graph.shop import Shop
from .base import RESOURCE_FEATURES, Component


class Objective(Component):
    """A value to minimise, from when the jobs are done and what the machines have worked.

    Searches start every operation as early as its order allows, so ending earlier must not cost
    more. `shop` is always the whole instance, also in a window or a replan. `prepare` gets it too,
    and may raise `InputError` if the instance lacks what the objective needs.
    """

    kind = "objective"
    features = RESOURCE_FEATURES

    def value(self, shop: Shop, outcome: Outcome) -> int:
        """Return a whole number from 0 on. It is reported divided by `scale`."""
        raise NotImplementedError

    def scale(self, shop: Shop) -> int:
        """Optional: return the value that stands for 1 in the user's units, if it is no time."""
        return shop.scale

    def bound(self, shop: Shop, ideal: Outcome) -> int:
        """Optional: return a value that no schedule beats. None beats any part of `ideal`."""
        return 0
