"""Learns whether children are better annealed before their search, and how."""

from collections import deque

from flexshop import Graph

from ..annealing.annealer import Cooling
from ..portfolio import Portfolio

# A new cooling is drawn afresh this often, and else is a near copy of a recent success.
_FRESH, _REMEMBERED, _JITTER = 0.25, 8, 0.4
# Ranges that held the best values on flexible shops of many kinds. Only a founder starts hotter.
_HOT, _SOFTNESS, _MOST_THRIFT = (0.04, 0.16), (0.8, 4.0), 0.6
_FALL, _FOUNDING_HEAT = 3, 0.3


class Treatments:
    """Annealing wins where machines are full and makespans tie, and the improver alone elsewhere.

    None stands for the improver alone.
    """

    def __init__(self) -> None:
        self._portfolio = Portfolio(2)
        self._successes: deque[Cooling] = deque(maxlen=_REMEMBERED)

    def choose(self, graph: Graph, *, founding: bool) -> Cooling | None:
        if not self._portfolio.choose():
            return None
        draw = graph.random.uniform
        if self._successes and draw() > _FRESH:
            model = self._successes[graph.random.below(len(self._successes))]
            cold, softness, thrift = (x * (1 + _JITTER) ** (draw() - 0.5) for x in model[1:])
        else:
            hot, softness = (low * (high / low) ** draw() for low, high in (_HOT, _SOFTNESS))
            cold, thrift = hot / _FALL, _MOST_THRIFT * draw() ** 2
        return Cooling(_FOUNDING_HEAT if founding else cold * _FALL, cold, softness, thrift)

    def report(self, graph: Graph, cooling: Cooling | None, standing: float, work: int) -> None:
        """`standing` is the share of the population that the child has beaten."""
        merit = standing**3  # only the best few bring the population forward
        self._portfolio.report(int(cooling is not None), merit, work)
        if cooling and graph.random.uniform() < merit:
            self._successes.append(cooling)
