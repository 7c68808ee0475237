"""Loads and stores that tell the compiler what kind of memory they touch.

A store of one kind cannot change another kind, so `graph.none` or `moves.count` may stay in a
register while a loop fills arrays. Memory with no kind, such as a plain array's, may be any.
"""

from typing import Any

from llvmlite import ir


def load(context: Any, builder: Any, value_type: Any, pointer: Any, kind: str) -> Any:
    data = builder.load(pointer)
    data.set_metadata("tbaa", _tag(builder.module, kind))
    return context.data_model_manager[value_type].from_data(builder, data)


def store(context: Any, builder: Any, value_type: Any, pointer: Any, kind: str, value: Any) -> None:
    data = context.data_model_manager[value_type].as_data(builder, value)
    builder.store(data, pointer).set_metadata("tbaa", _tag(builder.module, kind))


def _tag(module: Any, kind: str) -> Any:
    """Return an access tag of LLVM's type-based alias analysis."""
    offset = ir.IntType(64)(0)
    node = module.add_metadata([kind, module.add_metadata(["flexshop"]), offset])
    return module.add_metadata([node, node, offset])
