"""A hash of everything that a module's kernels can depend on.

Numba's own cache watches one file, so it keeps running old code after an edit to a callee.
"""

import hashlib
import os
import sys
from functools import cache
from pathlib import Path
from types import ModuleType

import numba
import numpy as np

_FRAMEWORK = Path(__file__).parent.parent
# The framework counts as a whole through `_platform`; the others are never compiled in.
_OUTSIDE = sys.stdlib_module_names | {"flexshop", "numba", "numpy", "llvmlite", "scipy"}
# Read when a module first defines a kernel: a later edit is not what this process runs.
_sources: dict[str, bytes | None] = {}


def note_source(module_name: str) -> None:
    """Remember the text of a module that is being imported."""
    file = getattr(sys.modules.get(module_name), "__file__", None)
    try:
        _sources[module_name] = Path(file).read_bytes() if file else None
    except OSError:
        _sources[module_name] = None


def fingerprint(module_name: str) -> str | None:
    """Return the hash, or None for code with no file, such as a notebook's."""
    digest = hashlib.sha256(_platform())
    pending = [] if _is_outside(module_name) else [module_name]
    seen = set(pending)
    while pending:
        name = pending.pop()
        if name not in _sources:
            note_source(name)
        if (source := _sources[name]) is None or name not in sys.modules:
            return None
        digest.update(name.encode() + source)
        for key, value in sorted(vars(sys.modules[name]).items()):
            if key.startswith("__"):
                continue
            digest.update(_constant(value))
            home = value.__name__ if isinstance(value, ModuleType) else _home(value)
            if home not in seen and not _is_outside(home) and _has_file(home):
                seen.add(home)
                pending.append(home)
    return digest.hexdigest()[:20]


@cache
def _platform() -> bytes:
    versions = sys.version, numba.__version__, np.__version__, os.getenv("NUMBA_BOUNDSCHECK")
    digest = hashlib.sha256(repr(versions).encode())
    for package in ("jit", "graph", "components"):
        for file in sorted((_FRAMEWORK / package).glob("*.py")):
            digest.update(file.read_bytes())
    return digest.digest()


def _constant(value: object) -> bytes:
    """Return the part of a global's value that Numba would freeze into the code."""
    if isinstance(value, np.ndarray):
        return value.tobytes() if value.dtype != object else b""
    if isinstance(value, tuple):
        return b",".join(map(_constant, value))
    return repr(value).encode() if isinstance(value, int | float | str | np.number) else b""


def _home(value: object) -> str:
    home = getattr(value, "__module__", None) if callable(value) else None
    return home if isinstance(home, str) else "builtins"


def _has_file(module_name: str) -> bool:
    return module_name == "__main__" or bool(getattr(sys.modules.get(module_name), "__file__", ""))


def _is_outside(module_name: str) -> bool:
    return module_name.partition(".")[0] in _OUTSIDE
