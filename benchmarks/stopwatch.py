"""A clock that compiled code can read, for steps that take nanoseconds."""

import time
from functools import cache
from typing import Any

from llvmlite import ir
from numba import njit, types
from numba.core import cgutils
from numba.extending import intrinsic


@intrinsic
def cycles(_typing: Any) -> Any:
    def generate(_context: Any, builder: Any, _signature: Any, _args: Any) -> Any:
        kind = ir.FunctionType(ir.IntType(64), [])
        counter = cgutils.get_or_insert_function(builder.module, kind, "llvm.readcyclecounter")
        return builder.call(counter, [])

    return types.int64(), generate


@cache
def cycles_per_nanosecond() -> float:
    read = njit(lambda: cycles())
    read()
    began, first = time.perf_counter_ns(), read()
    time.sleep(0.1)
    return (read() - first) / (time.perf_counter_ns() - began)
