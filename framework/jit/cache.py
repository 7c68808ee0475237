"""Compiled kernels on disk, in the user's cache folder so that the install may be read-only."""

import os
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import Any

from numba import types
from numba.core import caching, sigutils
from numba.core.compiler_lock import global_compiler_lock
from numba.core.runtime import rtsys
from platformdirs import user_cache_path

from . import freshness
from .backend.machine_code import KernelLibrary
from .backend.pipeline import put_together, taken_apart
from .clock import is_compiling
from .fingerprint import PLATFORM, Fingerprint, is_library, is_shipped
from .lowering import StructType, class_of
from .struct import version_of

# These stand for an object of one process, which another could not recognise.
_TRANSIENT = (types.Dispatcher, types.Function, types.Module, types.ClassInstanceType)
_PATIENCE_SECONDS = 60


def cache_folder() -> Path:
    return Path(os.getenv("FLEXSHOP_CACHE_DIR") or user_cache_path("flexshop"))


class KernelCache(caching.NullCache):  # type: ignore[misc]
    """Keeps kernels in a folder named by their fingerprint. Without one, they compile each run."""

    def __init__(self, dispatcher: Any, label: str) -> None:
        self._dispatcher, self._label = dispatcher, label
        # For the signatures that are being compiled: where each will go.
        self._pending: dict[Any, Any] = {}
        self._turns: list[ExitStack] = []

    def load_overload(self, signature: Any, target_context: Any) -> Any:
        found = _fingerprint(self._dispatcher, sigutils.normalize_signature(signature)[0])
        store = self._store(found)
        result = store and store.load_overload(signature, target_context)
        if store and result is None and self._turns and signature not in self._pending:
            self._turns[-1].enter_context(store.turn(signature))
            result = store.load_overload(signature, target_context)
        if result is None:
            self._pending[signature] = store if _make_fresh(found.dispatchers) else None
        else:
            freshness.stamp(self._dispatcher)
        return result

    @contextmanager
    def compiling_once(self) -> Iterator[None]:
        """Within the block, a miss waits for a process that is compiling the same kernel."""
        self._turns.append(ExitStack())
        try:
            yield
        finally:
            self._turns.pop().close()

    def save_overload(self, signature: Any, result: Any) -> None:
        from filelock import FileLock

        store = self._pending.pop(signature, None)
        if store is None:
            return
        with suppress(OSError):
            Path(store.cache_path).mkdir(parents=True, exist_ok=True)
            # Unlocked, two processes can give different signatures the same file.
            with FileLock(Path(store.cache_path, "lock")):
                try:
                    store.save_overload(signature, result)
                except Exception:  # a damaged index
                    store.flush()

    def _store(self, found: Fingerprint) -> Any:
        function = self._dispatcher.py_func
        if not found.is_sure:
            return None
        return _Store(function, self._label, cache_folder() / PLATFORM / str(found))


def drop_stale_kernels() -> None:
    """Have the user's kernels compile again if a helper or a constant of theirs has changed.

    A component's compiled methods see to that themselves. Those that plain Python calls cannot.
    """
    own = [d for d in freshness.stamped() if not is_shipped(d.py_func.__module__)]
    if kernels := [d for d in own if isinstance(d._cache, KernelCache)]:
        with global_compiler_lock:
            _make_fresh(Fingerprint(*kernels).dispatchers)


def _fingerprint(dispatcher: Any, arguments: Any) -> Fingerprint:
    """Hash a kernel, and the code and classes that come with its arguments."""
    found = Fingerprint(dispatcher)
    for part in _parts(arguments):
        if isinstance(part, StructType):
            if not is_library((cls := class_of(part)).__module__):
                found.add_methods(cls)
                found.is_sure &= part.version == version_of(cls)
        elif isinstance(part, types.BaseNamedTuple | types.EnumMember | types.EnumClass):
            found.add(part.instance_class)
        elif isinstance(part, _TRANSIENT):
            found.is_sure = False
            if isinstance(part, types.Dispatcher):
                found.add(part.dispatcher)
    return found


def _parts(items: Any) -> Iterator[Any]:
    """Yield the types among these, and the types that they are made of."""
    for item in items:
        if isinstance(item, StructType):
            yield item
            yield from _parts(kind for _, kind in item.fields if isinstance(kind, StructType))
        elif isinstance(item, types.Type):
            yield item
            yield from _parts([item.key])
        elif isinstance(item, tuple):
            yield from _parts(item)


def _make_fresh(dispatchers: list[Any]) -> bool:
    """Drop the old code of the functions that a kernel is about to link to. Say if that worked."""
    for dispatcher in dispatchers:
        if isinstance(dispatcher._cache, caching.FunctionCache):  # `cache=True` watches one file
            dispatcher._cache = KernelCache(dispatcher, "njit")
            freshness.distrust(dispatcher)
    if stale := freshness.stale(dict.fromkeys(dispatchers)):
        if is_compiling():
            return False
        freshness.renew(stale)
    return True


class _Store(caching.FunctionCache):  # type: ignore[misc]
    """Numba's cache, in a given folder. Its own locators go by the source file, so none is used."""

    def __init__(self, function: Any, label: str, folder: Path) -> None:
        self._py_func, self._label, self._cache_path = function, label, str(folder)
        self._impl = _Serializer()
        name = function.__name__.strip("<>")
        self._cache_file = caching.IndexDataCacheFile(self._cache_path, name, PLATFORM)
        self.enable()

    def load_overload(self, signature: Any, target_context: Any) -> Any:
        with suppress(Exception):  # a damaged entry is a miss
            if not is_shipped(self._py_func.__module__):
                return super().load_overload(signature, target_context)
            # Before it loads a kernel, Numba imports all that it could ever compile, which takes
            # half a second. The shipped kernels need only its memory runtime.
            rtsys.initialize(target_context)
            return self._load_overload(signature, target_context)
        return None

    @contextmanager
    def turn(self, signature: Any) -> Iterator[None]:
        """Without a lock, or after a long wait for it, the kernel is merely compiled twice."""
        from filelock import FileLock

        key = zlib.crc32(repr((self._label, signature)).encode())
        with ExitStack() as stack:
            with suppress(OSError, NotImplementedError):
                Path(self._cache_path).mkdir(parents=True, exist_ok=True)
                lock = FileLock(Path(self._cache_path, f"{key:x}.lock"))
                stack.enter_context(lock.acquire(_PATIENCE_SECONDS, poll_interval=0.01))
            yield

    def _save_overload(self, signature: Any, result: Any) -> None:
        if self._impl.check_cachable(result):
            key = self._index_key(signature, result.codegen)
            self._cache_file.save(key, self._impl.reduce(result))

    def _index_key(self, signature: Any, codegen: Any) -> tuple[Any, ...]:
        return self._label, signature, codegen.magic_tuple()


class _Serializer(caching.CompileResultCacheImpl):  # type: ignore[misc]
    def __init__(self) -> None:
        pass

    def reduce(self, result: Any) -> tuple[bool, Any]:
        is_ours = isinstance(result.library, KernelLibrary)
        return is_ours, taken_apart(result) if is_ours else super().reduce(result)

    def rebuild(self, context: Any, stored: tuple[bool, Any]) -> Any:
        is_ours, parts = stored
        return (put_together if is_ours else super().rebuild)(context, parts)

    def check_cachable(self, result: Any) -> bool:
        # Code that holds an address, such as a kernel's that it passes on, suits no other process.
        return not result.library.has_dynamic_globals and all(c.can_cache for c in result.lifted)
