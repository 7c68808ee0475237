"""Compiling ahead of any run."""

from collections.abc import Callable

from ..composition.registry import Registry
from ..engine.compiling.examples import GENERAL_KINDS, RULED_KINDS, SHOP_KINDS
from ..engine.compiling.rehearsal import Part
from ..engine.compiling.warm_up import warm_up
from ..engine.solver import default_threads
from ..errors import InputError
from ..files import require_writable
from ..jit.cache import cache_folder


def compile_kernels(
    *, jobs: int | None = None, on_progress: Callable[[float], None] | None = None
) -> str:
    """Compile every shipped component for every kind of shop, and return the cache's folder.

    `jobs` is the number of processes. `on_progress` gets the share that is done.
    """
    if jobs is not None and jobs < 1:
        raise InputError(f"--jobs must be at least 1, not {jobs}")
    folder = cache_folder()
    try:
        folder.mkdir(parents=True, exist_ok=True)
        require_writable(folder / "kernel")
    except (OSError, InputError):
        raise InputError(f"cannot write to {folder}: set FLEXSHOP_CACHE_DIR to another") from None
    classes = [e.cls for e in Registry(shipped_only=True).entries() if e.cls.kind != "reader"]
    parts = [
        Part(cls.kind, cls.name, shop)
        for shop in SHOP_KINDS
        for cls in classes
        if cls.kind != "objective" or cls.name == "makespan" or shop in GENERAL_KINDS
        if cls.kind != "constraint" or shop in RULED_KINDS
    ]
    warm_up(parts, jobs or default_threads(), on_progress or (lambda share: None))
    return str(folder)
