"""A hash of everything that Numba would compile into a kernel.

Numba's own cache watches one file, so it keeps running old code after an edit to a callee. Files
are no guide anyway: one may be edited after its import, and a constant may be set from outside.
So this follows the live objects: a function's bytecode, the values that it names, and so on.
"""

import hashlib
import os
import sys
from enum import Enum
from functools import cache
from pathlib import Path
from types import FunctionType, ModuleType
from typing import Any

import numba
import numpy as np
from numba import types
from numba.core.dispatcher import Dispatcher
from numba.core.extending import _Intrinsic
from numba.core.typing.templates import builtin_registry

from .bytecode import read_code

# These count as a whole, by their files, which spares every start a walk through them.
_CORE = ("jit", "graph", "components")
_SHIPPED = ("flexshop", "flexshop_plugins")
_CORE_PREFIXES = tuple(f"flexshop.{package}." for package in _CORE)
_LIBRARIES = ("numba", "numpy", "llvmlite", "scipy")
# Numba copies an array up to this size into the code, and points to a larger one.
_LARGEST_FROZEN = 10**6
_PLAIN = (type(None), type(...), bool, int, float, complex, str, bytes, range, slice)


def _platform() -> str:
    digest = hashlib.sha256(repr((sys.version, numba.__version__, np.__version__)).encode())
    for package in _CORE:
        for file in sorted((Path(__file__).parent.parent / package).rglob("*.py")):
            digest.update(file.read_bytes())
    return digest.hexdigest()[:20]


# Taken at import: a later upgrade is not what this process runs.
PLATFORM = _platform()
JIT_DISABLED = bool(numba.config.DISABLE_JIT)


class Fingerprint:
    """The hash of some values, and of all that compiled code can reach from them."""

    def __init__(self, *values: object) -> None:
        self.is_sure = True
        """False if something was met whose effect on the code cannot be told."""
        self.dispatchers: list[Any] = []
        """The compiled functions that were met, apart from the core's."""
        self._hash = hashlib.sha256(f"{PLATFORM} {numba.config.BOUNDSCHECK}".encode())
        self._seen: dict[int, int] = {}
        for value in values:
            self.add(value)

    def __str__(self) -> str:
        return self._hash.hexdigest()[:20]

    def add(self, value: Any) -> None:
        if type(value) in _PLAIN or isinstance(value, np.dtype | np.ufunc | types.Type):
            self._write(value)
        elif isinstance(value, Dispatcher):
            self._add_dispatcher(value)
        elif isinstance(value, Enum):
            self._write(value.name)
            self.add(type(value))
        elif isinstance(value, tuple):
            self._write(len(value))
            for item in value if type(value) is tuple else (type(value), *value):
                self.add(item)
        elif isinstance(value, np.ndarray | np.generic):
            self._add_array(value)
        elif isinstance(value, ModuleType) and is_library(value.__name__):
            self._write(value.__name__)
        elif isinstance(value, type):
            self._add_class(value)
        elif isinstance(value, _Intrinsic) and is_shipped(value._defn.__module__):
            self._add_intrinsic(value._defn)
        elif _is_library_function(value):
            self._write(getattr(value, "__module__", None), value.__name__)
        else:
            # Such as a module that is passed around, or a function with an `@overload` elsewhere.
            self._give_up(value)
            if isinstance(value, FunctionType) and self._is_new(value):
                self._add_function(value)

    def add_methods(self, cls: type) -> None:
        """Add the kernels that compiled code can call on an object of this class."""
        self._write(cls.__module__, cls.__qualname__)
        if is_library(cls.__module__):
            return
        members = {name: item for base in cls.__mro__[-2::-1] for name, item in vars(base).items()}
        for name, member in members.items():
            if isinstance(member, Dispatcher):
                self._write(name)
                self._add_dispatcher(member)
        if JIT_DISABLED and not is_shipped(cls.__module__):
            self.is_sure = False  # any of its plain methods may get compiled

    def _add_dispatcher(self, dispatcher: Any) -> None:
        function, callee = dispatcher.py_func, getattr(dispatcher, "callee", dispatcher)
        self._write(function.__module__, function.__qualname__)
        if is_library(function.__module__) or not self._is_new(callee):
            return
        self.dispatchers += dict.fromkeys(
            (dispatcher, callee, getattr(dispatcher, "addressed", callee))
        )
        self._write(sorted(map(_option, callee.targetoptions.items())), callee.locals)
        if not callee._can_compile:
            self._write(callee.nopython_signatures)
        self._add_function(function)

    def _add_function(self, function: Any) -> None:
        digest, paths, names = read_code(function.__code__)
        self._hash.update(digest)
        # An error names its place. A shipped file is known under any install's path.
        code = function.__code__
        self._write(code.co_firstlineno, is_shipped(function.__module__) or code.co_filename)
        self._hash.update(code.co_linetable)
        self.add(function.__defaults__)
        self.add(tuple((function.__kwdefaults__ or {}).items()))
        for cell in function.__closure__ or ():
            try:
                self.add(cell.cell_contents)
            except ValueError:  # not yet assigned
                self._give_up(cell)
        for first, *attributes in paths:
            value = function.__globals__.get(first)
            for attribute in attributes:
                if not isinstance(value, ModuleType) or is_library(value.__name__):
                    break
                value = getattr(value, attribute, None)
            self.add(value)
            if isinstance(value, ModuleType) and not is_library(value.__name__):
                self.add(tuple(vars(value).get(name) for name in sorted(names)))
        if not is_shipped(function.__module__):
            counts = len(builtin_registry.functions), len(builtin_registry.attributes)
            self.is_sure &= names.isdisjoint(_extended_names(*counts))

    def _add_intrinsic(self, definition: Any) -> None:
        """It writes instructions in plain Python. A shipped one uses only its own module."""
        self._write(definition.__qualname__)
        for name, value in definition.__globals__.items():
            if type(value) in _PLAIN and not name.startswith("__"):
                self._write(name, value)
            for part in vars(value).values() if isinstance(value, type) else [value]:
                function = part._defn if isinstance(part, _Intrinsic) else part
                if isinstance(function, FunctionType) and is_shipped(function.__module__):
                    self._hash.update(read_code(function.__code__)[0])

    def _add_array(self, array: Any) -> None:
        self._write(type(array).__name__, array.dtype, array.shape, array.strides)
        if array.nbytes > _LARGEST_FROZEN or array.dtype.hasobject:
            self._give_up(array)
        else:
            self._hash.update(array.tobytes())

    def _add_class(self, cls: Any) -> None:
        self._write(cls.__module__, cls.__qualname__)
        if cls.__module__ == "__main__" or "<locals>" in cls.__qualname__:
            self._give_up(cls)  # the cache would bring back a copy, which `except` does not know
        if issubclass(cls, Enum):
            self._write(issubclass(cls, int))
            self.add(tuple((name, member.value) for name, member in cls.__members__.items()))
        elif issubclass(cls, tuple) and hasattr(cls, "_fields"):
            self.add((cls._fields, cls.__new__.__defaults__))
        elif not issubclass(cls, BaseException):
            is_jitclass = hasattr(cls, "class_type")
            if is_jitclass or not is_library(cls.__module__):
                self._give_up(cls)

    def _is_new(self, value: object) -> bool:
        count = len(self._seen)
        place = self._seen.setdefault(id(value), count)
        self._write(place)
        return place == count

    def _give_up(self, value: object) -> None:
        self.is_sure = False
        self._write(id(value))  # which still tells two versions apart within a process

    def _write(self, *parts: object) -> None:
        self._hash.update(repr(parts).encode())


def is_shipped(module_name: str | None) -> bool:
    return str(module_name).partition(".")[0] in _SHIPPED


@cache
def is_library(module_name: str | None) -> bool:
    """Say whether `PLATFORM` stands for a module."""
    package = str(module_name).partition(".")[0]
    if package in sys.stdlib_module_names:  # unless it is the user's own statistics.py
        file = getattr(sys.modules.get(package), "__file__", None) or ""
        return not file.endswith(".py") or Path(file).is_relative_to(Path(os.__file__).parent)
    return package in _LIBRARIES or f"{module_name}.".startswith(_CORE_PREFIXES)


def _is_library_function(value: object) -> bool:
    if not callable(value) or not hasattr(value, "__name__") or hasattr(value, "_dispatcher"):
        return False
    return is_library(getattr(value, "__module__", None) or type(value).__module__)


def _option(item: tuple[str, object]) -> str:
    name, value = item
    return f"{name}={sorted(value) if isinstance(value, set) else value}"


@cache
def _extended_names(*_sizes: int) -> frozenset[str]:
    """Return the functions and attributes that other packages have taught Numba."""
    return frozenset(
        getattr(template, "_attr", None) or getattr(template.key, "__name__", "")
        for template in (*builtin_registry.functions, *builtin_registry.attributes)
        if (function := getattr(template, "_overload_func", None))
        and function.__module__  # Numba generates some of its own
        and not is_library(function.__module__)
    )
