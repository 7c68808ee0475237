"""Calls a method by its address, so that a search compiles once for every plugin there will be."""

import ctypes
from collections.abc import Callable, Sequence
from functools import cache
from typing import Any

from numba import types

from .intrinsics import call_address
from .kernels import compiled, is_compiled
from .struct import Struct, struct_at


class CallbackFailed(Exception):
    """Unwinds the compiled callers of a Python method. Its link holds the real error."""


class UnusableReturn(TypeError):
    """A compiled method returns something other than a whole number, a bool or nothing."""


class Link(Struct):
    """A method that compiled code can call, be it compiled itself or plain Python."""

    def __init__(self, method: Callable[..., Any], arguments: Sequence[Struct | int]) -> None:
        """`arguments` are examples that give the types."""
        self.error: BaseException | None = None
        self.failed = False
        self.busy = False  # stays set when the method raises, which tells whose fault it was
        self._method = method
        kernel = getattr(method, "__func__", None)
        if is_compiled(kernel):
            owner: Struct = method.__self__  # type: ignore[attr-defined]
            self.receiver = owner._address
            signature = tuple(getattr(a, "_numba_type_", types.int64) for a in (owner, *arguments))
            self.address = _entry_point(getattr(kernel, "addressed", kernel), signature)
        else:
            self.receiver = 0
            self._callback = self._wrap(method, [isinstance(a, Struct) for a in arguments])
            self.address = ctypes.cast(self._callback, ctypes.c_void_p).value or 0

    @compiled(inline=True)
    def call(self, arguments: tuple[Any, ...]) -> int:
        self.busy = True
        result: int = call_address(self.address, self.receiver, arguments)
        if self.failed:
            raise CallbackFailed
        self.busy = False
        return result

    @compiled
    def invoke(self, first: Struct, second: Struct) -> int:
        """Call it from Python, without the GIL."""
        return self.call((first, second))

    def _wrap(self, method: Callable[..., Any], is_struct: list[bool]) -> Any:
        """Give a Python method Numba's calling convention: status = f(result, error, *args)."""

        def callback(result: Any, _error: int, _receiver: int, *words: int) -> int:
            try:
                pairs = zip(words, is_struct, strict=True)
                returned = method(*[struct_at(w) if s else w for w, s in pairs])
                result[0] = returned if type(returned) is int else bool(returned)
            except BaseException as error:  # ctypes would print it and carry on
                self.error, self.failed = error, True
            return 0

        words = [ctypes.c_int64] * (2 + len(is_struct))
        return ctypes.CFUNCTYPE(ctypes.c_int32, ctypes.POINTER(ctypes.c_int64), *words)(callback)


@cache
def _entry_point(kernel: Any, signature: tuple[Any, ...]) -> int:
    if signature not in kernel.overloads:
        kernel.compile(signature)
    result = kernel.overloads[signature]
    returned = result.signature.return_type
    if not isinstance(returned, types.NoneType | types.Boolean | types.Integer):
        raise UnusableReturn(returned)
    return int(result.library.get_pointer_to_function(result.fndesc.llvm_func_name))
