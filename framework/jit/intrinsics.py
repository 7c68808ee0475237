"""Three operations that compiled Python has no words for."""

from typing import Any

from numba import types
from numba.extending import intrinsic


@intrinsic  # type: ignore[untyped-decorator]
def call_address(_typing: Any, address: Any, receiver: Any, arguments: Any) -> Any:
    """Call the kernel at an address, and pass on its exception if it raises one."""
    # Every integer travels as an int64, as the callee was compiled.
    expected = [types.int64 if isinstance(t, types.Integer) else t for t in arguments]

    def generate(context: Any, builder: Any, _signature: Any, args: Any) -> Any:
        convention, parameters = context.call_conv, [types.voidptr, *expected]
        function_type = convention.get_function_type(types.int64, parameters)
        function = builder.inttoptr(args[0], function_type.as_pointer())
        values = [builder.inttoptr(args[1], context.get_value_type(types.voidptr))]
        for i, (given, wanted) in enumerate(zip(arguments, expected, strict=True)):
            values.append(context.cast(builder, builder.extract_value(args[2], i), given, wanted))
        status, result = convention.call_function(
            builder, function, types.int64, parameters, values
        )
        with builder.if_then(status.is_error, likely=False):
            convention.return_status_propagate(builder, status)
        return result

    return types.int64(types.int64, types.int64, arguments), generate


@intrinsic  # type: ignore[untyped-decorator]
def read_afresh(_typing: Any) -> Any:
    """Keep the compiler from lifting later reads out of a loop: another thread writes them."""

    def generate(context: Any, builder: Any, _signature: Any, _args: Any) -> Any:
        builder.fence("acquire")
        return context.get_dummy_value()

    return types.none(), generate


@intrinsic  # type: ignore[untyped-decorator]
def struct_like(_typing: Any, example: Any, address: Any) -> Any:
    """Return the struct at an address, which must be of the example's type."""

    def generate(context: Any, builder: Any, _signature: Any, args: Any) -> Any:
        return builder.inttoptr(args[1], context.get_value_type(example))

    return example(example, types.int64), generate
