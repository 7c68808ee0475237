"""Compiled kernels on disk, in the user's cache folder so that the install may be read-only."""

import os
import pickle
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

from numba.core import caching
from numba.core.runtime import rtsys
from platformdirs import user_cache_path

from .fingerprint import fingerprint

# Before it loads a kernel, Numba imports all that it could ever compile, which takes half a second.
# These packages' kernels need only its memory runtime.
_SELF_CONTAINED = ("flexshop", "flexshop_plugins")


def cache_folder() -> Path:
    return Path(os.getenv("FLEXSHOP_CACHE_DIR") or user_cache_path("flexshop"))


class KernelCache(caching.NullCache):  # type: ignore[misc]
    """Keeps kernels in a folder named by their fingerprint. Without one, they compile each run."""

    def __init__(self, function: Callable[..., Any], label: str) -> None:
        self._function, self._label = function, label

    def load_overload(self, signature: Any, target_context: Any) -> Any:
        # A damaged entry is a miss.
        with suppress(OSError, EOFError, pickle.UnpicklingError):
            if store := self._store():
                return store.load_overload(signature, target_context)
        return None

    def save_overload(self, signature: Any, result: Any) -> None:
        from filelock import FileLock

        with suppress(OSError):
            if store := self._store():
                Path(store.cache_path).mkdir(parents=True, exist_ok=True)
                # Unlocked, two processes can give different signatures the same file.
                with FileLock(Path(store.cache_path, "lock")):
                    try:
                        store.save_overload(signature, result)
                    except (EOFError, pickle.UnpicklingError):
                        store.flush()

    def _store(self) -> Any:
        if fingerprint(self._function.__module__) is None:
            return None
        try:
            return _Store(self._function, self._label)
        except RuntimeError:  # a notebook's cell has no file
            return None


class _Locator(caching._CacheLocator):  # type: ignore[misc]
    def __init__(self, function: Callable[..., Any], file: str) -> None:
        self._py_file = file
        self._stamp = str(fingerprint(function.__module__))
        self._line = function.__code__.co_firstlineno

    @classmethod
    def from_function(cls, function: Callable[..., Any], file: str) -> "_Locator | None":
        return cls(function, file) if Path(file).exists() else None

    def get_cache_path(self) -> str:
        return str(cache_folder() / self._stamp)

    def get_source_stamp(self) -> str:
        return self._stamp

    def get_disambiguator(self) -> str:
        return str(self._line)


class _StoreImpl(caching.CompileResultCacheImpl):  # type: ignore[misc]
    _locator_classes = (_Locator,)


class _Store(caching.FunctionCache):  # type: ignore[misc]
    _impl_class = _StoreImpl

    def __init__(self, function: Callable[..., Any], label: str) -> None:
        super().__init__(function)
        self._label = label

    def load_overload(self, signature: Any, target_context: Any) -> Any:
        if self._py_func.__module__.partition(".")[0] not in _SELF_CONTAINED:
            return super().load_overload(signature, target_context)
        rtsys.initialize(target_context)
        return self._load_overload(signature, target_context)

    def _index_key(self, signature: Any, codegen: Any) -> tuple[Any, ...]:
        return self._label, *super()._index_key(signature, codegen)
