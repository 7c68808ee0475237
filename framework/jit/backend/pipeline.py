"""Numba's compiler, with a `KernelLibrary` at its end."""

from typing import Any

from numba import _dynfunc
from numba.core import compiler

from .machine_code import KernelLibrary


class KernelCompiler(compiler.Compiler):  # type: ignore[misc]
    def compile_extra(self, function: Any) -> Any:
        state = self.state
        state.flags.no_compile = True  # or else Numba would ask an inlined kernel for its code
        codegen, inline = state.targetctx.codegen(), state.flags.forceinline
        state.library = KernelLibrary(codegen, function.__qualname__, inline=inline)
        result = super().compile_extra(function)
        result.library._ensure_finalized()
        result = _with_entry_point(result)
        state.targetctx.insert_user_function(result.entry_point, result.fndesc, [result.library])
        state.reload_init.extend(result.library._reload_init)
        return result


def taken_apart(result: Any) -> tuple[Any, ...]:
    """Return what can be pickled of a compiled kernel."""
    description = result.fndesc
    description.typemap = description.calltypes = None
    parts = description, result.environment, result.signature, result.reload_init
    return result.library.unit, *parts


def put_together(context: Any, parts: tuple[Any, ...]) -> Any:
    unit, description, environment, signature, reload_init = parts
    for initialise in reload_init:
        initialise()
    library = KernelLibrary(context.codegen(), description.qualname)
    library._reload_init.update(reload_init)
    library.adopt(unit)
    result = compiler.compile_result(
        target_context=context,
        typing_context=context.typing_context,
        library=library,
        environment=environment,
        fndesc=description,
        signature=signature,
        objectmode=False,
        lifted=(),
        type_annotation="",
        reload_init=reload_init,
    )
    return _with_entry_point(result)


def _with_entry_point(result: Any) -> Any:
    """Numba knows a kernel by its Python function, even if only other kernels call it."""
    description, library = result.fndesc, result.library
    address = library.get_pointer_to_function(description.llvm_cpython_wrapper_name)
    name = description.qualname.rpartition(".")[2]
    function = _dynfunc.make_function(
        description.lookup_module(), name, name, address, result.environment, (library,)
    )
    return result._replace(entry_point=function)
