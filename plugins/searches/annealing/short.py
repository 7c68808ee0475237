"""One short cooling, as a step of an improver."""

from collections import deque
from collections.abc import Iterator
from typing import Any

from flexshop import NEVER, Graph, InputError, Moves, Run, Situation, Strategy, param

from .annealer import FEATURES, OPERATIONS_PER_ITERATION, Annealer, Cooling

# A new cooling is drawn afresh this often, and else is a near copy of a recent success.
_FRESH, _REMEMBERED, _JITTER = 0.25, 8, 0.4
# A fresh draw is within these factors of `heat` and `blur`.
_HEAT_RANGE, _BLUR_RANGE = 2.0, 2.24
USUAL_PATIENCE = 5000


class ShortAnnealing(Strategy):
    """Cool once as `soft_annealing` does, at temperatures that it learns from its results."""

    name = "short_annealing"
    _gives_way = True
    features = FEATURES

    sweeps: int = param(
        3000,
        "The sweeps of a cooling under a patience of 5000, and in proportion. 0: no annealing.",
        minimum=0,
        maximum=10**9,
    )
    heat: float = param(
        0.08,
        "The usual first temperature, in mean durations.",
        minimum=1e-6,
        maximum=1000,
        tune=(0.03, 0.25),
        log=True,
    )
    fresh_heat: float = param(
        0.3, "The same for a solution that was built from scratch.", minimum=1e-6, maximum=1000
    )
    fall: float = param(
        3.0, "The factor by which the temperature falls.", minimum=1, maximum=1e6, tune=(1.5, 8.0)
    )
    blur: float = param(
        1.8, "The usual `softness`.", minimum=1e-6, maximum=1000, tune=(0.8, 5.0), log=True
    )
    frugality: float = param(0.6, "The highest `thrift`.", minimum=0, maximum=1000, tune=(0.0, 1.5))

    @classmethod
    def arrange(cls, settings: dict[str, Any], situation: Situation) -> dict[str, Any]:
        return require_sweeps(settings)

    def prepare(self, graph: Graph) -> None:
        self._annealer, self._successes = Annealer(graph), deque[Cooling](maxlen=_REMEMBERED)
        self._is_anew, self._last = True, list[Cooling]()
        self._models: list[Cooling] = []

    def rounds(self, graph: Graph, moves: Moves, run: Run) -> Iterator[int]:
        length = self.sweeps * (run.patience / USUAL_PATIENCE if run.patience < NEVER else 1)
        run.patience, count = NEVER, graph.operation_count
        # A cooling that is cut short is lost, so it takes only part of what is left.
        sweeps = 1 + min(int(length), run.remaining() * OPERATIONS_PER_ITERATION // (4 * count))
        self._last = [self._draw(graph)]
        self._annealer.cool(graph, run, 0, count, sweeps, self._last[0])
        graph.load(self._annealer.best)
        run.record()
        yield sweeps * count

    def learn(self, graph: Graph, shared: dict[str, Any], merit: float | None, anew: bool) -> None:
        successes = shared.setdefault("successes", self._successes)
        if merit and graph.random.uniform() < merit:
            successes += self._last
        self._models, self._is_anew = list(successes), anew

    def _draw(self, graph: Graph) -> Cooling:
        draw = graph.random.uniform
        if self._models and draw() > _FRESH:
            model = self._models[graph.random.below(len(self._models))]
            cold, softness, thrift = (x * (1 + _JITTER) ** (draw() - 0.5) for x in model[1:])
        else:
            cold = self.heat * _HEAT_RANGE ** (2 * draw() - 1) / self.fall
            softness = self.blur * _BLUR_RANGE ** (2 * draw() - 1)
            thrift = self.frugality * draw() ** 2
        return Cooling(
            self.fresh_heat if self._is_anew else cold * self.fall, cold, softness, thrift
        )


def require_sweeps(settings: dict[str, Any]) -> dict[str, Any]:
    if not settings["sweeps"]:
        raise InputError("with `sweeps` 0 it has nothing to do")
    return settings
