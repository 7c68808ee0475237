"""The textbook's dispatching rules."""

from typing import Literal

import numpy as np

from flexshop import CONSTRAINT_FEATURES, Dispatcher, Graph, Solution, Start, compiled, param

# Each takes the least of a feature, or with -1 the most.
_RULES = {
    "spt": ("duration", 1),
    "mwkr": ("work_left", -1),
    "mopnr": ("steps_left", -1),
    "fifo": ("waited", -1),
    "edd": ("due", 1),
    "slack": ("slack", 1),
}
_START, _END, _EXTRA = map(Dispatcher.FEATURES.index, ("start", "end", "extra"))


class Dispatch(Start):
    """Of the decisions that can start first, take the one that a rule prefers.

    The further time that a slow machine needs counts as a later start.
    """

    name = "dispatch"
    _gives_way = True
    features = CONSTRAINT_FEATURES

    rule: Literal["spt", "mwkr", "mopnr", "fifo", "edd", "slack"] = param(
        "mwkr",
        "Shortest time, most work or operations left, longest wait, earliest due, or least slack.",
    )

    def prepare(self, graph: Graph) -> None:
        feature, self._sign = _RULES[self.rule]
        self._feature, self._dispatcher = Dispatcher.FEATURES.index(feature), Dispatcher(graph)

    @compiled
    def build(self, graph: Graph, solution: Solution) -> None:
        dispatcher = self._dispatcher
        features = dispatcher.features
        dispatcher.reset()
        while not dispatcher.done:
            best, least = 0, (np.inf, np.inf, np.inf)
            for slot in range(len(dispatcher.mask)):
                key = (
                    np.float64(features[slot, _START] + features[slot, _EXTRA]),
                    np.float64(self._sign * features[slot, self._feature]),
                    np.float64(features[slot, _END]),
                )
                if dispatcher.mask[slot] and key < least:
                    best, least = slot, key
            dispatcher.step(best)
        dispatcher.save(solution)
