"""The environment in which an agent improves a schedule, one move at a time."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ..api.solving import stepper
from ..composition.sources import ConfigSource
from ..engine.stepper import Stepper
from ..errors import InputError
from ..graph.dispatcher import FEATURE_LIMIT
from ..model.instance import Instance
from .base import Observation, ShopEnv, Shops, Step


class ImproveEnv(ShopEnv):
    """The slots hold the moves that the config's evaluator values best, in that order.

    A reward is the fall of the best objective so far, so the rewards sum to the start's objective
    less that of the `result`, which `info` has at the end. An episode lasts `steps` moves.
    """

    FEATURES = (
        "change",
        "above_best",
        "added_work",
        "new_machine",
        "unmoved_for",
        "start",
        "time_left",
    )

    def __init__(
        self,
        instance: Shops,
        objective: object = None,
        config: ConfigSource = "tabu",
        slots: int = 64,
        steps: int = 500,
        plugins: Sequence[object] = (),
    ) -> None:
        super().__init__(instance, plugins)
        if min(slots, steps) < 1:
            raise InputError("`slots` and `steps` must be at least 1")
        self._keywords: dict[str, Any] = {
            "config": config,
            "objective": objective,
            "plugins": plugins,
        }
        self._shop: Instance | None = None
        self._steps = steps
        self.stepper: Stepper
        self._set_spaces(slots, len(self.FEATURES))

    def reset(
        self, *, seed: int | None = None, options: dict[str, Any] | None = None
    ) -> tuple[Observation, dict[str, Any]]:
        super().reset(seed=seed)
        if (shop := self._next_shop()) is not self._shop:
            self._shop, self.stepper = shop, stepper(shop, **self._keywords)
        if len(self.stepper._stage.levels) > 1:
            raise InputError("an environment has one objective. Write several as a weighted sum")
        self.stepper.reset(int(self.np_random.integers(2**31)))
        graph = self.stepper.graph
        self._unit = max(1.0, float(graph.duration[:-1].mean()))
        self._moved_at = np.full(graph.operation_count, -self._steps)
        self._step = self._refusals = 0
        self._best_cost = graph.cost
        return self._look(), {"objective": self._best()}

    def step(self, action: np.int64) -> Step:
        before, can_move = self._best(), len(self._moves) > 0
        if can_move and (refusal := self._refusal(action)):
            return refusal
        if can_move:
            self._moved_at[self.stepper.moves.operation[self._moves[action]]] = self._step
            self.stepper.apply(int(self._moves[action]))
        self._step += 1
        self._best_cost = min(self._best_cost, self.stepper.graph.cost)
        observation, is_over = self._look(), self._step >= self._steps
        is_stuck = not len(self._moves)
        info = {"result": self.stepper.result()} if is_stuck or is_over else {}
        return observation, before - self._best(), is_stuck, is_over and not is_stuck, info

    def _best(self) -> float:
        return float(*self.stepper._walk.improvements[-1].objectives.values())

    def _look(self) -> Observation:
        graph, moves = self.stepper.graph, self.stepper.generate()
        values = self.stepper.evaluate()
        self._moves = chosen = np.argsort(values, kind="stable")[: len(self._mask)]
        v, option, count = moves.operation[chosen], moves.option[chosen], len(chosen)
        columns = (
            (values[chosen] - graph.cost) / self._unit,
            (values[chosen] - self._best_cost) / self._unit,
            (graph.option_duration[option] - graph.option_duration[graph.option[v]]) / self._unit,
            option != graph.option[v],
            np.minimum(self._step - self._moved_at[v], self._steps),
            (graph.head[v] - graph.duration[v]) / max(1, graph.makespan),
            np.full(count, 1 - self._step / self._steps),
        )
        self._features[:count] = np.stack(columns, axis=1).clip(-FEATURE_LIMIT, FEATURE_LIMIT)
        self._features[count:], self._mask[count:] = 0, 0
        self._mask[: max(1, count)] = 1  # with no move, this action ends the episode
        return self._observation()
