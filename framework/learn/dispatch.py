"""The environment in which an agent builds a schedule."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ..api.solving import dispatcher
from ..engine.dispatching import Dispatching
from ..errors import InputError
from ..model.instance import Instance
from .base import Observation, ShopEnv, Shops, Step


class DispatchEnv(ShopEnv):
    """The rewards of an episode sum to minus its objective. At its end, `info` has the `result`.

    `slots` is the number of actions. It is that of the first shop, or of a list's largest.
    """

    FEATURES = Dispatching.FEATURES

    def __init__(
        self,
        instance: Shops,
        objective: object = None,
        slots: int | None = None,
        plugins: Sequence[object] = (),
    ) -> None:
        super().__init__(instance, plugins)
        self._keywords: dict[str, Any] = {"objective": objective, "plugins": plugins}
        self._kept = {
            id(shop): (shop, dispatcher(shop, **self._keywords)) for shop in self._first_shops()
        }
        self.dispatcher = max(
            (own for _, own in self._kept.values()), key=lambda own: len(own.mask)
        )
        self._set_spaces(slots or len(self.dispatcher.mask), len(self.FEATURES))
        self._value = 0.0

    def reset(
        self, *, seed: int | None = None, options: dict[str, Any] | None = None
    ) -> tuple[Observation, dict[str, Any]]:
        super().reset(seed=seed)
        self.dispatcher = self._opened(self._next_shop())
        self.dispatcher.reset()
        if (size := len(self.dispatcher.mask)) > len(self._mask):
            raise InputError(
                f"this shop has {size} slots, not {len(self._mask)}: pass a larger `slots`"
            )
        self._value = self._mask[size:] = self._features[size:] = self._refusals = 0
        return self._look(), {}

    def step(self, action: np.int64) -> Step:
        if refusal := self._refusal(action):
            return refusal
        own = self.dispatcher
        own.step(int(action))
        before, self._value, done = self._value, own.value, own.done
        return (
            self._look(),
            before - self._value,
            done,
            False,
            {"result": own.result()} if done else {},
        )

    def _opened(self, shop: Instance) -> Dispatching:
        kept = self._kept.get(id(shop))
        return kept[1] if kept else dispatcher(shop, **self._keywords)

    def _look(self) -> Observation:
        own = self.dispatcher
        self._mask[: len(own.mask)], self._features[: len(own.mask)] = own.mask, own.features
        return self._observation()
