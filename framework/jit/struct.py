"""Python objects that kernels receive as one pointer.

A tuple of thirty arrays costs some 200 words and 60 reference counts a call. A struct keeps its
numbers and its arrays' addresses in one table, so the same `graph.head[v]` works in both worlds
and passing it is free.
"""

from functools import cache
from typing import TYPE_CHECKING, Any, ClassVar
from weakref import WeakValueDictionary

import numba
import numpy as np
from numba import types

from .fingerprint import Fingerprint, is_shipped
from .lowering import StructType, register_class
from .vector import Vector, VectorView
from .whole.compiled import WholeArrayType, field_message
from .whole.plain import WholeArray

_by_address: WeakValueDictionary[int, "Struct"] = WeakValueDictionary()
_types: dict[tuple[Any, ...], StructType] = {}
# A struct shares its attributes' names with its author. Nobody can spell these two keys.
_TABLE, _VIEWS = "the table", "the views of the numbers"
_RESERVED = frozenset({"_address", "_numba_type_"})


class Struct:
    """An object whose numbers, arrays and structs are visible to compiled code.

    The fields are the attributes that it has when a kernel first sees it, and keep their types.
    """

    # Whether kernels see its one-dimensional arrays as `Vector`s, and refuse to store a fraction
    # in any of its integer arrays.
    _has_vectors: ClassVar[bool] = False
    # The integer arrays that plugins write. These refuse fractions in plain Python as well, which
    # adds up to three microseconds to a NumPy operation on them.
    _outputs: ClassVar[tuple[str, ...]] = ()

    def __init_subclass__(cls) -> None:
        for name in _RESERVED.intersection(vars(cls)):
            raise _reserved(cls, name)

    if TYPE_CHECKING:
        _address: int
        _numba_type_: StructType
    else:

        def __getattr__(self, name):
            state = self.__dict__
            if name in state.get(_VIEWS, ()):
                view, slot, kind = state[_VIEWS][name]
                return kind(view[slot])
            if name in _RESERVED:
                self.__share()
                return state[name]
            raise AttributeError(f"'{type(self).__name__}' object has no attribute '{name}'")

        def __setattr__(self, name, value):
            state = self.__dict__
            if name in _RESERVED:
                raise _reserved(type(self), name)
            if type(value) is np.ndarray and type(self)._has_vectors and name in self._outputs:
                value = value.view(WholeArray)
            if _VIEWS in state and name in state["_numba_type_"].slots:
                self.__require_same_type(name, value)
                self.__store(name, value)
            else:
                state[name] = value

    def __share(self) -> None:
        state = self.__dict__
        values = {name: state[name] for name in sorted(state)}
        found = ((name, self.__field_type(value)) for name, value in values.items())
        layout = _struct_type(type(self), tuple(field for field in found if field[1] is not None))
        table = np.zeros(layout.words + 1, np.int64)
        words, floats = table.data, table.view(np.float64).data
        state.update({_TABLE: words, _VIEWS: {}}, _numba_type_=layout, _address=table.ctypes.data)
        for name, field_type in layout.fields:
            if kind := _SCALARS.get(field_type.name):
                state[_VIEWS][name] = (
                    floats if kind is float else words,
                    layout.slots[name][0],
                    kind,
                )
                del state[name]
            self.__store(name, values[name])
        _by_address[state["_address"]] = self

    def __require_same_type(self, name: str, value: Any) -> None:
        expected, found = self._numba_type_.slots[name][1], self.__field_type(value)
        if found == expected:
            return
        if (found, expected) == (types.float64, types.int64):
            if not value.is_integer():
                raise TypeError(field_message(name, value))
        elif (found, expected) != (types.int64, types.float64):
            raise TypeError(f"{type(self).__name__}.{name} holds {expected}, not {value!r}")

    def __store(self, name: str, value: Any) -> None:
        state = self.__dict__
        slot = state["_numba_type_"].slots[name][0]
        if name in state[_VIEWS]:
            view, _, kind = state[_VIEWS][name]
            view[slot] = kind(value)
        elif isinstance(value, Struct):
            state[name], state[_TABLE][slot] = value, value._address
        else:
            state[name] = value
            for i, word in enumerate((value.ctypes.data, *value.shape), slot):
                state[_TABLE][i] = word

    def __field_type(self, value: object) -> Any:
        if isinstance(value, np.ndarray):
            if value.dtype.kind not in "biuf" or not value.flags.c_contiguous:
                return None
            as_vector = type(self)._has_vectors or isinstance(value, VectorView)
            return _array_type(value.dtype, value.ndim, as_vector)
        if isinstance(value, bool | np.bool_):
            return types.boolean
        if isinstance(value, int | np.integer):
            return types.int64
        if isinstance(value, float | np.floating):
            return types.float64
        return value._numba_type_ if isinstance(value, Struct) else None


_SCALARS = {types.boolean.name: bool, types.int64.name: int, types.float64.name: float}


def _reserved(cls: type, name: str) -> AttributeError:
    return AttributeError(f"flexshop itself uses {cls.__name__}.{name}: give yours another name")


def copy_fields(source: Struct, target: Struct) -> None:
    """Give a struct the numbers and the arrays' contents of another of the same layout."""
    for name, _ in source._numba_type_.fields:
        value = getattr(source, name)
        if not isinstance(value, np.ndarray | Struct):
            setattr(target, name, value)
        elif isinstance(value, np.ndarray) and value is not getattr(target, name):
            getattr(target, name)[...] = value


def struct_at(address: int) -> Struct:
    return _by_address[address]


# Each window of a large instance builds its own structs, and Numba's types are slow to make.
@cache
def _array_type(dtype: np.dtype[Any], ndim: int, as_vector: bool) -> Any:
    plain = not as_vector or (ndim != 1 and dtype.kind not in "iu")
    kind = types.Array if plain else Vector if ndim == 1 else WholeArrayType
    return kind(numba.from_dtype(dtype), ndim, "C")


def version_of(cls: type) -> str:
    """Return the hash of a class's kernels as they are now."""
    found = Fingerprint()
    found.add_methods(cls)
    return str(found)


_shipped_version = cache(version_of)


def _struct_type(cls: type, fields: tuple[tuple[str, Any], ...]) -> StructType:
    # The version is part of the type, so an inherited kernel never calls an old override, and a
    # run that follows a change to a helper or a constant gets new code.
    version = _shipped_version(cls) if is_shipped(cls.__module__) else version_of(cls)
    key = cls, version, *((name, field_type.name) for name, field_type in fields)
    if key not in _types:
        _types[key] = StructType(cls.__qualname__, version, fields)
    register_class(_types[key], cls)
    return _types[key]
