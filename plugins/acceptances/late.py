"""Late acceptance (Burke and Bykov)."""

import numpy as np

from flexshop import Acceptance, Graph, Run, compiled, param


class LateAcceptance(Acceptance):
    """Accept what is no worse than the current cost, or than the cost some steps ago."""

    name = "late"

    length: int = param(
        1000, "How many steps ago.", minimum=1, maximum=10**7, tune=(5, 20_000), log=True
    )

    def prepare(self, graph: Graph) -> None:
        self._history, self._step = np.zeros(self.length, np.int64), 0

    @compiled
    def reset(self, graph: Graph) -> None:
        for i in range(self.length):
            self._history[i] = graph.cost

    @compiled
    def accept(self, graph: Graph, run: Run, current: int, candidate: int) -> bool:
        self._step = (self._step + 1) % self.length
        accepted = candidate <= max(current, self._history[self._step])
        self._history[self._step] = candidate if accepted else current
        return bool(accepted)
