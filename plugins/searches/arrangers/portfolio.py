"""Shares the work between strategies by what each has lately gained for it."""

import numpy as np

# A strategy that gains nothing still gets this weight against the best one's 1, to be seen again.
_LEAST_WEIGHT = 0.08
# A strategy's record fades by the factor e while it adds this share to its work.
_MEMORY = 0.15


class Portfolio:
    """Work is counted and not timed, so the choices repeat."""

    def __init__(self, count: int) -> None:
        self._total, self._gain, self._work, self._charge = np.zeros((4, count))

    def choose(self) -> int:
        return int(self._charge.argmin())

    def report(self, strategy: int, gain: float, work: int) -> None:
        self._total[strategy] += work
        fade = np.exp(-work / (_MEMORY * self._total[strategy]))
        self._gain[strategy] = fade * self._gain[strategy] + gain
        self._work[strategy] = fade * self._work[strategy] + work
        rates = self._gain / np.maximum(self._work, 1)
        weight = rates[strategy] / rates.max() if rates.any() else 1
        self._charge[strategy] += work / max(weight**2, _LEAST_WEIGHT)
