"""Teaches Numba to read a struct's fields and to call its compiled methods."""

import zlib
from functools import reduce
from types import FunctionType
from typing import Any

from llvmlite import ir
from numba import typeof, types
from numba.core import cgutils
from numba.core.dispatcher import Dispatcher
from numba.core.typing.context import BaseContext
from numba.core.typing.templates import AttributeTemplate
from numba.extending import (
    NativeValue,
    box,
    infer_getattr,
    lower_getattr_generic,
    lower_setattr_generic,
    models,
    register_model,
    unbox,
)

from . import aliasing
from .fingerprint import JIT_DISABLED
from .whole.compiled import field_message, is_float, require_whole

_WORD = ir.IntType(64)
# Kept apart from the types, which are pickled into the cache.
_classes: dict[str, type] = {}


class StructType(types.Type):  # type: ignore[misc]
    """A table of 64-bit words: one for a number or a struct, address and shape for an array."""

    def __init__(self, label: str, version: str, fields: tuple[tuple[str, Any], ...]) -> None:
        self.version, self.fields = version, fields
        self.slots: dict[str, tuple[int, Any]] = {}
        self.words = 0
        for name, field_type in fields:
            self.slots[name] = self.words, field_type
            self.words += 1 + getattr(field_type, "ndim", 0)
        described = repr([(name, field_type.name) for name, field_type in fields])
        super().__init__(f"{label}#{version}.{zlib.crc32(described.encode()):08x}")


class MethodType(types.Callable):  # type: ignore[misc]
    """A kernel bound to a struct."""

    def __init__(self, owner: StructType, kernel: Any) -> None:
        self.owner, self.kernel = owner, kernel
        super().__init__(f"{owner}.{kernel.dispatcher.__name__}")

    @property
    def key(self) -> tuple[Any, ...]:
        return self.owner, self.kernel

    def get_call_type(self, context: Any, args: Any, kws: Any) -> Any:
        return self.kernel.get_call_type(context, (self.owner, *args), kws).as_method()

    def get_call_signatures(self) -> tuple[list[Any], bool]:
        return [], True

    def get_impl_key(self, signature: Any) -> Any:
        return self.kernel.get_impl_key(signature.as_function())


def register_class(layout: StructType, cls: type) -> None:
    _classes[layout.name] = cls


def class_of(layout: StructType) -> type:
    return _classes[layout.name]


@register_model(StructType)
@register_model(MethodType)
class _PointerModel(models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, numba_type: Any) -> None:
        super().__init__(manager, numba_type, _WORD.as_pointer())


@unbox(StructType)  # type: ignore[untyped-decorator]
def _unbox(layout: StructType, struct: Any, c: Any) -> Any:
    address = c.pyapi.object_getattr_string(struct, "_address")
    pointer = c.pyapi.long_as_voidptr(address)
    c.pyapi.decref(address)
    return NativeValue(c.builder.bitcast(pointer, _WORD.as_pointer()))


@box(types.RangeType)  # type: ignore[untyped-decorator]
def _box_range(range_type: Any, value: Any, c: Any) -> Any:
    """Let a helper that returns a range serve plain Python too."""
    state = c.context.make_helper(c.builder, range_type, value)
    parts = [c.box(range_type.dtype, part) for part in (state.start, state.stop, state.step)]
    maker = c.pyapi.unserialize(c.pyapi.serialize_object(range))
    result = c.pyapi.call_function_objargs(maker, parts)
    for temporary in (maker, *parts):
        c.pyapi.decref(temporary)
    return result


def _attribute_type(layout: StructType, name: str) -> Any:
    if name in layout.slots:
        return layout.slots[name][1]
    member = getattr(_classes[layout.name], name, None)
    if isinstance(member, Dispatcher):
        return MethodType(layout, member._numba_type_)
    if JIT_DISABLED and isinstance(member, FunctionType):
        return MethodType(layout, typeof(member))
    return None


@infer_getattr
class _Attributes(AttributeTemplate):  # type: ignore[misc]
    key = StructType

    def generic_resolve(self, layout: StructType, name: str) -> Any:
        return _attribute_type(layout, name)


@lower_getattr_generic(StructType)  # type: ignore[untyped-decorator]
def _get_field(context: Any, builder: Any, layout: StructType, table: Any, name: str) -> Any:
    if name not in layout.slots:
        return table
    slot, field_type = layout.slots[name]
    value_type = context.get_value_type(field_type)
    if isinstance(field_type, StructType):
        return _load_fixed(builder, table, slot, value_type)
    if not isinstance(field_type, types.Array):
        pointer = _word(builder, table, slot, context.get_data_type(field_type))
        return aliasing.load(context, builder, field_type, pointer, f"field {slot}")

    item_type = context.get_data_type(field_type.dtype)
    shape = [_load_fixed(builder, table, slot + 1 + d, _WORD) for d in range(field_type.ndim)]
    strides = [_WORD(context.get_abi_sizeof(item_type))]
    for length in reversed(shape[1:]):
        strides.insert(0, builder.mul(strides[0], length))
    parts = {
        "data": _load_fixed(builder, table, slot, item_type.as_pointer()),
        "shape": cgutils.pack_array(builder, shape, _WORD),
        "strides": cgutils.pack_array(builder, strides, _WORD),
        "itemsize": strides[-1],
        "nitems": reduce(builder.mul, shape) if shape else _WORD(1),
    }
    # With no owner there is no reference count. The Python object keeps the memory alive.
    # It is built in registers: `populate_array` would give the compiler thrice the code to read.
    model, array = context.data_model_manager[field_type], value_type(None)
    for part, value in parts.items():
        array = model.set(builder, array, value, part)
    return array


_resolve_setattr = BaseContext.resolve_setattr


def _resolve_set_field(context: Any, target: Any, name: str, given: Any) -> Any:
    """Let a float reach `_set_field` as it is. Numba would cast it to the field's type first."""
    if is_float(given) and isinstance(target, StructType) and name in target.slots:
        return types.void(target, given)
    return _resolve_setattr(context, target, name, given)


BaseContext.resolve_setattr = _resolve_set_field


@lower_setattr_generic(StructType)  # type: ignore[untyped-decorator]
def _set_field(context: Any, builder: Any, signature: Any, args: Any, name: str) -> None:
    layout, given = signature.args
    slot, field_type = layout.slots[name]
    if isinstance(field_type, types.Array | StructType):
        raise TypeError(f"compiled code can fill '{name}', but not replace it")
    require_whole(context, builder, args[1], given, field_type, (TypeError, field_message(name)))
    value = context.cast(builder, args[1], given, field_type)
    pointer = _word(builder, args[0], slot, context.get_data_type(field_type))
    aliasing.store(context, builder, field_type, pointer, f"field {slot}", value)


def _word(builder: Any, table: Any, slot: int, value_type: Any) -> Any:
    return builder.bitcast(builder.gep(table, [_WORD(slot)], True), value_type.as_pointer())


def _load_fixed(builder: Any, table: Any, slot: int, value_type: Any) -> Any:
    """Load a word that no kernel writes, so that the compiler may keep it in a register."""
    value = builder.load(_word(builder, table, slot, value_type))
    value.set_metadata("invariant.load", builder.module.add_metadata([]))
    return value
