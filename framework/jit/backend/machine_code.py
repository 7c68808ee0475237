"""A kernel's machine code, made once and shared by all that call it.

Numba copies each callee into every caller, and optimises and translates it again there. Here a
caller sees only what it could inline, and calls the rest by name.
"""

import re
from dataclasses import dataclass, field
from typing import Any

from llvmlite import binding as llvm
from numba.core.codegen import JITCodeLibrary
from numba.core.environment import lookup_environment

# LLVM inlines no function with more instructions than this unless it is told to.
_SMALL = 200
_ENVIRONMENT = "_ZN08NumbaEnv"
# These globals hold an address in this process.
_TRANSIENT = "numba.dynamic.globals", ".numba.unresolved$"

_loaded: dict[tuple[str, ...], "Unit"] = {}


@dataclass(frozen=True, eq=False)
class Unit:
    """All that another process needs to run a kernel, or to compile a caller of it."""

    symbols: tuple[str, ...]
    bitcode: bytes = field(repr=False)
    outline: bytes = field(repr=False)
    """What a caller links to: the bodies that it may inline, and declarations of the others."""
    code: bytes | None = field(repr=False)
    """An inlined kernel has none of its own."""
    needs: tuple["Unit", ...]
    environments: tuple[Any, ...]
    is_portable: bool

    def load(self, codegen: Any) -> None:
        if _loaded.get(self.symbols):
            return
        for unit in self.needs:
            unit.load(codegen)
        if self.code is not None:
            engine = codegen._engine
            engine._ee.add_object_file(llvm.ObjectFileRef.from_data(self.code))
            engine._defined_symbols.update(self.symbols)
            engine.finalize_object()
            for environment in self.environments:
                codegen.set_env(environment.env_name, environment)
        _loaded[self.symbols] = self

    def with_needs(self) -> dict[tuple[str, ...], "Unit"]:
        found = {self.symbols: self}
        for unit in self.needs:
            if unit.symbols not in found:
                found |= unit.with_needs()
        return found


class KernelLibrary(JITCodeLibrary):  # type: ignore[misc]
    """Takes the place of Numba's library of one function."""

    def __init__(self, codegen: Any, name: str, *, inline: bool = False) -> None:
        super().__init__(codegen, name)
        self._inline = inline

    def adopt(self, unit: Unit) -> None:
        unit.load(self._codegen)
        self.unit: Unit = _loaded[unit.symbols]
        self._finalized = True

    @property
    def has_dynamic_globals(self) -> bool:
        return not self.unit.is_portable

    def add_llvm_module(self, module: Any) -> None:
        if module.name == "wrapper":  # the way in from Python is too cold to be worth tuning
            for function in _defined(module):
                function.add_function_attribute("noinline")
                function.add_function_attribute("optnone")
        self._final_module.link_in(module)

    def finalize(self) -> None:
        self._codegen._check_llvm_bugs()
        module = self._final_module
        symbols = tuple(function.name for function in _defined(module))
        offered = self._link()
        self._optimise(symbols)
        present = {function.name for function in module.functions}
        needs = tuple(u for u in offered if u.code is not None and present.intersection(u.symbols))
        names = (variable.name for variable in _environments(module))
        is_transient = any(v.name.startswith(_TRANSIENT) for v in module.global_variables)
        unit = Unit(
            symbols,
            module.as_bitcode(),
            _outline(module, symbols, self._inline),
            None if self._inline else self._emit(),
            needs,
            tuple(filter(None, map(lookup_environment, names))),
            all(u.is_portable for u in needs) and not is_transient,
        )
        self.adopt(unit)

    def _link(self) -> list[Unit]:
        """Link in what is called, and return the units whose symbols that may bring."""
        offered: dict[Unit, None] = {}
        for library in dict.fromkeys(self._linking_libraries):
            self._reload_init.update(library._reload_init)
            if isinstance(library, KernelLibrary):
                self._final_module.link_in(llvm.parse_bitcode(library.unit.outline))
                offered |= dict.fromkeys((library.unit, *library.unit.needs))
            else:
                self._final_module.link_in(library._get_module_for_linking(), preserve=True)
        return list(offered)

    def _optimise(self, symbols: tuple[str, ...]) -> None:
        """The first round drops needless reference counts, which would hinder the second."""
        module = self._final_module
        for variable in _environments(module):  # few are used
            variable.linkage = "linkonce_odr"
        inliner = llvm.ModulePassManager()
        inliner.add_always_inliner_pass()
        inliner.run(module, self._codegen._pass_builder())
        for name in symbols:
            passes, builder = self._codegen._function_pass_manager()
            passes.run(module.get_function(name), builder)
        if self._inline:  # each caller takes it through the second round
            passes, builder = llvm.ModulePassManager(), self._codegen._pass_builder()
            passes.add_global_dead_code_eliminate_pass()
        else:
            passes, builder = self._codegen._module_pass_manager()
        passes.run(module, builder)
        for variable in _environments(module):
            variable.linkage = "common"
        module.verify()

    def _emit(self) -> bytes:
        return bytes(self._codegen._tm.emit_object(self._final_module))

    def _get_module_for_linking(self) -> Any:
        """A caller under `numba.njit` may be cached by Numba, so it gets a copy of everything."""
        if self._shared_module is None:
            first, *others = self.unit.with_needs().values()
            module = llvm.parse_bitcode(first.bitcode)
            for unit in others:
                module.link_in(llvm.parse_bitcode(unit.bitcode))
            for function in _defined(module):
                function.linkage = "linkonce_odr"
            self._shared_module: Any = module
        return self._shared_module


def _defined(module: Any) -> list[Any]:
    external = llvm.Linkage.external
    return [f for f in module.functions if not f.is_declaration and f.linkage == external]


def _environments(module: Any) -> list[Any]:
    return [v for v in module.global_variables if v.name.startswith(_ENVIRONMENT)]


def _outline(module: Any, symbols: tuple[str, ...], inline: bool) -> bytes:
    functions = [module.get_function(name) for name in symbols]
    if inline or all(map(_is_small, functions)):
        outline = module.clone()
        for name in symbols:
            outline.get_function(name).linkage = (
                "linkonce_odr" if inline else "available_externally"
            )
    else:
        outline = _declarations(module, symbols)
    return bytes(outline.as_bitcode())


def _is_small(function: Any) -> bool:
    instructions = (i for block in function.blocks for i in block.instructions)
    return all(count < _SMALL for count, _ in enumerate(instructions))


def _declarations(module: Any, symbols: tuple[str, ...]) -> Any:
    """Keep the attributes that LLVM has inferred, since they let a caller keep its registers."""
    text = str(module)
    headers = re.findall(r"^define (.*\)(?: \w+)*(?: #\d+)?)", text, re.MULTILINE)
    lines = [f"declare {header}" for header in headers if any(s in header for s in symbols)]
    lines += re.findall(r"^(?:attributes|target) .*", text, re.MULTILINE)
    return llvm.parse_assembly("\n".join(sorted(lines, reverse=True)))
