"""The `compiled` decorator, and the cache on disk behind it."""

import os
import pickle
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar, cast, overload

import numba
from numba.core import caching
from platformdirs import user_cache_path

from .fingerprint import fingerprint, note_source

F = TypeVar("F", bound=Callable[..., Any])


@overload
def compiled(function: F, /) -> F: ...
@overload
def compiled(*, inline: bool = False) -> Callable[[F], F]: ...
def compiled(function: F | None = None, /, *, inline: bool = False) -> F | Callable[[F], F]:
    """Compile a function or a component's method with Numba, and cache it on disk.

    It runs without the GIL, and types are inferred. `inline` suits a small helper of a hot loop.
    """

    def decorate(function: F) -> F:
        note_source(function.__module__)
        options = {"nogil": not inline, "forceinline": inline, "no_cfunc_wrapper": True}
        kernel = numba.njit(**options)(function)
        kernel._cache = _KernelCache(function)
        return cast(F, kernel)

    return decorate if function is None else decorate(function)


def is_compiled(function: object) -> bool:
    return isinstance(function, numba.core.dispatcher.Dispatcher)


def cache_folder() -> Path:
    return Path(os.getenv("FLEXSHOP_CACHE_DIR") or user_cache_path("flexshop"))


class _KernelCache(caching.NullCache):  # type: ignore[misc]
    """Keeps kernels in a folder named by their fingerprint. Without one, they compile each run."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self._function = function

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
            return _Store(self._function)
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
