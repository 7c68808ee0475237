"""Importing this registers two Gymnasium environments. It needs the extra `learn`."""

try:
    import gymnasium
except ImportError as error:
    raise ImportError(
        "flexshop.learn needs the learn extra: run pip install '.[learn]' in the clone"
    ) from error

from .dispatch import DispatchEnv
from .improve import ImproveEnv

__all__ = ["DispatchEnv", "ImproveEnv"]

gymnasium.register("flexshop/Dispatch-v0", f"{__name__}:DispatchEnv")
gymnasium.register("flexshop/Improve-v0", f"{__name__}:ImproveEnv")
