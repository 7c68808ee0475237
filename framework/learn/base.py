"""What the environments share: where shops come from, and what an agent sees."""

import os
from collections.abc import Callable, Iterator, Sequence
from typing import Any, TypeAlias

import gymnasium
import numpy as np
from gymnasium import spaces
from numpy.typing import NDArray

from ..api.reading import InstanceSource, as_instance
from ..composition.registry import Registry
from ..errors import InputError
from ..graph.dispatcher import FEATURE_LIMIT
from ..model.instance import Instance

# One shop, a list to draw from, an iterator, or a function from a seed to a shop.
Shops: TypeAlias = (
    InstanceSource
    | Sequence[InstanceSource]
    | Iterator[InstanceSource]
    | Callable[[int], InstanceSource]
)
Observation: TypeAlias = dict[str, NDArray[Any]]
Step: TypeAlias = tuple[Observation, float, bool, bool, dict[str, Any]]

# An episode is truncated after this many actions in a row that the mask forbids.
_MOST_REFUSALS = 1000


class ShopEnv(gymnasium.Env[Observation, np.int64]):
    """An action is a slot. One that the mask forbids changes nothing, and `info` says so."""

    def __init__(self, instance: Shops, plugins: Sequence[object]) -> None:
        self._registry = Registry(plugins, for_reading=True)
        if isinstance(instance, str | os.PathLike | Instance):
            instance = [instance]
        if isinstance(instance, Sequence):
            instance = [as_instance(each, self._registry) for each in instance]
            if not instance:
                raise InputError("the list of instances is empty")
        elif not (callable(instance) or isinstance(instance, Iterator)):
            raise InputError(
                f"expected a shop or a source of shops, not a {type(instance).__name__}"
            )
        self._shops: Any = instance
        self._waiting: Instance | None = None
        self._refusals = 0

    def action_masks(self) -> NDArray[np.bool_]:
        """Return which actions are allowed."""
        return self._mask.astype(np.bool_)

    def _first_shops(self) -> Sequence[Instance]:
        """Return shops that show how large the spaces must be."""
        if isinstance(self._shops, list):
            return self._shops
        if callable(self._shops):
            return [as_instance(self._shops(0), self._registry)]
        self._waiting = self._next_shop()
        return [self._waiting]

    def _next_shop(self) -> Instance:
        shops, waiting, self._waiting = self._shops, self._waiting, None
        if isinstance(shops, list):
            return as_instance(shops[self.np_random.integers(len(shops))])
        if callable(shops):
            return as_instance(shops(int(self.np_random.integers(2**31))), self._registry)
        if (shop := waiting or next(shops, None)) is None:
            raise InputError("the iterator has no more shops")
        return as_instance(shop, self._registry)

    def _set_spaces(self, slots: int, features: int) -> None:
        self._mask, self._features = (
            np.zeros(slots, np.int8),
            np.zeros((slots, features), np.float32),
        )
        box = spaces.Box(-FEATURE_LIMIT, FEATURE_LIMIT, self._features.shape, np.float32)
        both: Any = spaces.Dict(features=box, action_mask=spaces.MultiBinary(slots))
        self.observation_space = both
        self.action_space = spaces.Discrete(slots)

    def _observation(self) -> Observation:
        return {"features": self._features.copy(), "action_mask": self._mask.copy()}

    def _refusal(self, action: np.int64) -> Step | None:
        if 0 <= action < len(self._mask) and self._mask[action]:
            self._refusals = 0
            return None
        self._refusals += 1
        is_stuck = self._refusals >= _MOST_REFUSALS
        return self._observation(), 0.0, False, is_stuck, {"invalid_action": True}
