"""The acceptance of simulated annealing (Kirkpatrick, Gelatt and Vecchi)."""

import math

import numpy as np

from flexshop import Acceptance, Graph, Run, compiled, param

# The usual rise is a mean over about this many.
_MEMORY = 2000


class Annealing(Acceptance):
    """Accept a rise in cost with the chance exp(-rise / temperature), and cool over the budget.

    Temperatures are shares of the usual rise, which is the geometric mean of the latest ones. So
    the same numbers suit any objective and any unit of time. Once it keeps all constraints, it
    accepts nothing that breaks one.
    """

    name = "annealing"

    hot: float = param(
        0.3, "The first temperature.", minimum=1e-6, maximum=1000, tune=(0.03, 2.0), log=True
    )
    cold: float = param(
        0.03, "The last temperature.", minimum=1e-6, maximum=1000, tune=(0.003, 0.3), log=True
    )

    def prepare(self, graph: Graph) -> None:
        # Of the objective, and of the violation.
        self._rises, self._mean_log = np.zeros((2, 2))

    @compiled
    def accept(self, graph: Graph, run: Run, current: int, candidate: int) -> bool:
        if candidate <= current:
            return True
        breach = graph.violation_in(candidate) - graph.violation_in(current)
        if breach and not graph.violation_in(current):
            return False
        kind, rise = (1, breach) if breach else (0, candidate - current)
        self._rises[kind] = min(self._rises[kind] + 1, _MEMORY)
        self._mean_log[kind] += (math.log(rise) - self._mean_log[kind]) / self._rises[kind]
        share = self.hot * math.pow(self.cold / self.hot, run.progress())
        return rise < -share * math.exp(self._mean_log[kind]) * math.log(graph.random.uniform())
