"""Learns whether children are better annealed before their search, and how."""

from collections import deque
from typing import Any

from flexshop import Graph, Run

from ..annealing.annealer import OPERATIONS_PER_ITERATION, Annealer, Cooling, can_anneal
from ..portfolio import Portfolio
from .population import Population

# A new cooling is drawn afresh this often, and else is a near copy of a recent success.
_FRESH, _REMEMBERED, _JITTER = 0.25, 8, 0.4
# Ranges that held the best values on flexible shops of many kinds. Only a founder starts hotter.
_HOT, _SOFTNESS, _MOST_THRIFT = (0.04, 0.16), (0.8, 4.0), 0.6
_FALL, _FOUNDING_HEAT = 3, 0.3


class Treatment:
    """What one thread does to its next child before the improver gets it."""

    def __init__(self, graph: Graph, sweeps: int) -> None:
        self._sweeps, self._annealer = sweeps if can_anneal(graph) else 0, Annealer()
        self._cooling: Cooling | None = None
        if self._sweeps:
            self._annealer.prepare(graph)

    def apply(self, graph: Graph, run: Run, effort: float) -> bool:
        """Anneal the graph's solution if that was chosen for it, and say whether it was."""
        if self._cooling is None:
            return False
        # A cooling that is cut short is lost, so it takes only part of what is left.
        room = run.remaining() * OPERATIONS_PER_ITERATION // (4 * graph.operation_count)
        sweeps = 1 + min(int(self._sweeps * effort), room)
        self._annealer.cool(graph, run, 0, graph.operation_count, sweeps, self._cooling)
        graph.load(self._annealer.best)
        return True

    def review(
        self, graph: Graph, shared: dict[str, Any], members: Population, work: int, founding: bool
    ) -> None:
        """Within a turn, tell all threads how the newest member did, and choose for the next."""
        if self._sweeps:
            lessons = shared["lessons"] = shared.get("lessons") or _Lessons()
            lessons.report(graph, self._cooling, members.standing(), work)
            self._cooling = lessons.choose(graph, founding=founding)


class _Lessons:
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
