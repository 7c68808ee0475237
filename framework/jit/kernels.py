"""The `compiled` decorator."""

from collections.abc import Callable
from functools import cache, cached_property
from types import FunctionType
from typing import Any, TypeVar, cast, overload

from numba import config, types
from numba.core.compiler_lock import global_compiler_lock
from numba.core.registry import CPUDispatcher
from numba.extending import typeof_impl

from .backend.pipeline import KernelCompiler
from .cache import KernelCache
from .fingerprint import JIT_DISABLED, is_library, is_shipped
from .import_locks import avoid_deadlock

F = TypeVar("F", bound=Callable[..., Any])

avoid_deadlock()


@overload
def compiled(function: F, /) -> F: ...
@overload
def compiled(*, inline: bool = False) -> Callable[[F], F]: ...
def compiled(function: F | None = None, /, *, inline: bool = False) -> F | Callable[[F], F]:
    """Compile a function or a component's method with Numba, and cache it on disk.

    It runs without the GIL, and types are inferred. `inline` suits a small helper of a hot loop.
    """

    def decorate(function: F) -> F:
        # flexshop's own kernels call by address, which plain Python cannot.
        if JIT_DISABLED and not is_shipped(function.__module__):
            return function
        return cast(F, Kernel(function, inline))

    return decorate if function is None else decorate(function)


class _Callee(CPUDispatcher):  # type: ignore[misc]
    """A kernel as other kernels call it."""

    def __init__(self, function: Callable[..., Any], label: str, **options: bool) -> None:
        options = {"nopython": True, "no_cfunc_wrapper": True, **options}
        super().__init__(function, {}, options, KernelCompiler)
        self._cache = KernelCache(self, label)

    def __reduce__(self) -> tuple[Any, ...]:
        return getattr, (Kernel(self.py_func, self.targetoptions["forceinline"]), "callee")

    def compile(self, signature: Any) -> Any:
        with global_compiler_lock, self._cache.compiling_once():
            # Much of Numba is written with its own `jit`, such as `np.zeros`.
            before, config.DISABLE_JIT = config.DISABLE_JIT, False
            try:
                return super().compile(signature)
            finally:
                config.DISABLE_JIT = before

    def get_call_template(self, args: Any, kws: Any) -> Any:
        # Or else it would compile again for an int32, and for each constant.
        widened = [types.int64 if _is_signed(a) else types.unliteral(a) for a in args]
        return super().get_call_template(widened, kws)


class Kernel(_Callee):
    """A kernel as Python calls it. Most never are, and their wrappers would slow the first run."""

    def __init__(self, function: Callable[..., Any], inline: bool) -> None:
        super().__init__(function, "entry", nogil=not inline)
        self._inline = inline

    @cached_property
    def callee(self) -> _Callee:
        return _Callee(self.py_func, "callee", no_cpython_wrapper=True, forceinline=self._inline)

    @cached_property
    def addressed(self) -> _Callee:
        """The kernel as a link calls it, which takes code of its own."""
        if not self._inline:
            return self.callee
        return _Callee(self.py_func, "addressed", no_cpython_wrapper=True, forceinline=False)

    def __reduce__(self) -> tuple[Any, ...]:
        """Let a notebook's component travel to a worker process."""
        return Kernel, (self.py_func, self._inline)

    @property
    def _numba_type_(self) -> Any:
        return types.Dispatcher(self.callee)


def _is_signed(numba_type: Any) -> bool:
    return isinstance(numba_type, types.Integer) and bool(numba_type.signed)


def is_compiled(function: object) -> bool:
    return isinstance(function, CPUDispatcher)


if JIT_DISABLED:

    @typeof_impl.register(FunctionType)  # type: ignore[untyped-decorator]
    def _typeof_function(function: FunctionType, _context: Any) -> Any:
        """Compile a plugin's function after all if a shipped kernel calls it, as an override."""
        return None if is_library(function.__module__) else _on_demand(function)._numba_type_

    @cache
    def _on_demand(function: FunctionType) -> Kernel:
        return Kernel(function, inline=False)
