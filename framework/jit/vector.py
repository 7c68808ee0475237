"""Arrays whose computed indices do not wrap around, and whose int32 values are never negative.

The test for a negative index would be nearly half the instructions of a pass over the graph.
"""

import operator
from typing import Any, TypeVar

import numpy as np
from numba import types
from numba.core import cgutils
from numba.extending import lower_builtin, models, register_model

from . import aliasing
from .whole.compiled import WholeArrayType, require_whole

A = TypeVar("A", bound=np.ndarray[Any, Any])


class VectorView(np.ndarray[Any, Any]):
    """Marks an array that kernels are to see as a `Vector`."""


def vector(array: A) -> A:
    """Return a view that is faster as a component's field, because it is like the graph's arrays.

    In compiled code, no computed index may then be negative, and no value either if it is int32.
    """
    return array.view(VectorView)  # type: ignore[return-value]


class Vector(WholeArrayType):
    """Slices, and constants such as `[-1]`, work as in any array."""


register_model(Vector)(models.ArrayModel)


@lower_builtin(operator.getitem, Vector, types.Integer)  # type: ignore[untyped-decorator]
@lower_builtin("static_getitem", Vector, types.Integer)  # type: ignore[untyped-decorator]
def _get_item(context: Any, builder: Any, signature: Any, args: Any) -> Any:
    item_type = signature.args[0].dtype
    pointer = _item(context, builder, signature, args)
    value = aliasing.load(context, builder, item_type, pointer, item_type.name)
    if item_type == types.int32:  # so that other arrays indexed by it skip the test too
        limits = [cgutils.int32_t(0), cgutils.int32_t(-(2**31))]
        value.set_metadata("range", builder.module.add_metadata(limits))
    return value


@lower_builtin(operator.setitem, Vector, types.Integer, types.Any)  # type: ignore[untyped-decorator]
@lower_builtin("static_setitem", Vector, types.Integer, types.Any)  # type: ignore[untyped-decorator]
def _set_item(context: Any, builder: Any, signature: Any, args: Any) -> Any:
    item_type = signature.args[0].dtype
    require_whole(context, builder, args[2], signature.args[2], item_type)
    value = context.cast(builder, args[2], signature.args[2], item_type)
    pointer = _item(context, builder, signature, args)
    aliasing.store(context, builder, item_type, pointer, item_type.name, value)
    return context.get_dummy_value()


def _item(context: Any, builder: Any, signature: Any, args: Any) -> Any:
    vector_type, index_type = signature.args[:2]
    if isinstance(args[1], int):
        index, wraps = cgutils.intp_t(args[1]), args[1] < 0
    else:
        index, wraps = context.cast(builder, args[1], index_type, types.intp), False
    if not (wraps or context.enable_boundscheck):  # as below, in far less code
        data = context.data_model_manager[vector_type].get(builder, args[0], "data")
        return builder.gep(data, [index])
    vector = context.make_array(vector_type)(context, builder, args[0])
    return cgutils.get_item_pointer(
        context, builder, vector_type, vector, [index], wraps, context.enable_boundscheck
    )
