"""A clock that stands still while Numba compiles or loads a kernel."""

import time
from collections.abc import Callable
from contextlib import AbstractContextManager
from typing import Any

from numba.core import event


class _CompilerTime(event.Listener):  # type: ignore[misc]
    def __init__(self) -> None:
        self.depth = 0
        # Seconds so far, and when the compiler began if it is at work. One tuple, so that another
        # thread never reads half an update.
        self.state: tuple[float, float | None] = 0.0, None

    def on_start(self, _event: Any) -> None:
        self.depth += 1
        if self.depth == 1:
            self.state = self.state[0], time.perf_counter()

    def on_end(self, _event: Any) -> None:
        self.depth -= 1
        seconds, began = self.state
        if self.depth == 0 and began is not None:
            self.state = seconds + time.perf_counter() - began, None


_loading, _compiling = _CompilerTime(), _CompilerTime()
event.register("numba:compiler_lock", _loading)
event.register("numba:compile", _compiling)


def now() -> float:
    """Return seconds from an arbitrary origin, less the time spent in the compiler."""
    seconds, began = _loading.state
    return (time.perf_counter() if began is None else began) - seconds


def is_compiling() -> bool:
    """Say whether a kernel is being compiled, as opposed to loaded from the cache."""
    return _compiling.depth > 0


class _Notifier(event.Listener):  # type: ignore[misc]
    def __init__(self, notify: Callable[[], None]) -> None:
        self._notify = notify

    def on_start(self, _event: Any) -> None:
        self._notify()

    def on_end(self, _event: Any) -> None:
        pass


def on_compile(notify: Callable[[], None]) -> AbstractContextManager[Any]:
    """Within the block, call a function whenever a kernel is about to be compiled."""
    return event.install_listener("numba:compile", _Notifier(notify))  # type: ignore[no-any-return]
