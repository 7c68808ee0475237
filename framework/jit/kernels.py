"""The `compiled` decorator."""

from collections.abc import Callable
from typing import Any, TypeVar, cast, overload

from numba import types
from numba.core.registry import CPUDispatcher

from .cache import KernelCache
from .fingerprint import note_source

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
        return cast(F, Kernel(function, inline))

    return decorate if function is None else decorate(function)


class _Callee(CPUDispatcher):  # type: ignore[misc]
    """A kernel as other kernels call it."""

    def __init__(self, function: Callable[..., Any], label: str, **options: bool) -> None:
        super().__init__(function, {}, {"nopython": True, "no_cfunc_wrapper": True, **options})
        self._cache = KernelCache(function, label)

    def get_call_template(self, args: Any, kws: Any) -> Any:
        # Or else it would compile again for an int32, and for each constant.
        widened = [types.int64 if _is_signed(a) else types.unliteral(a) for a in args]
        return super().get_call_template(widened, kws)


class Kernel(_Callee):
    """A kernel as Python calls it. Most never are, and their wrappers would slow the first run."""

    def __init__(self, function: Callable[..., Any], inline: bool) -> None:
        super().__init__(function, "entry", nogil=not inline)
        self.callee = _Callee(function, "callee", no_cpython_wrapper=True, forceinline=inline)

    def __reduce__(self) -> tuple[Any, ...]:
        """Let a notebook's component travel to a worker process."""
        return Kernel, (self.py_func, self.callee.targetoptions["forceinline"])

    @property
    def _numba_type_(self) -> Any:
        return types.Dispatcher(self.callee)


def _is_signed(numba_type: Any) -> bool:
    return isinstance(numba_type, types.Integer) and bool(numba_type.signed)


def is_compiled(function: object) -> bool:
    return isinstance(function, CPUDispatcher)
