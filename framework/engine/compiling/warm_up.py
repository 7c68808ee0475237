"""Shares out the parts that are not compiled yet. Numba uses one core, so helpers are processes.

A file in the cache marks each part as done, and its lock as being done. So processes that start
together, as in `bench`, share the work too.
"""

import gc
import hashlib
import json
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from contextlib import ExitStack, suppress
from functools import cache
from importlib import resources
from pathlib import Path

from ...composition.config import Config, components
from ...composition.registry import Registry
from ...errors import InputError
from ...graph.problem import Problem
from ...jit import clock
from ...jit.cache import cache_folder
from ...jit.fingerprint import PLATFORM, Fingerprint
from ..stage import problem_for
from .examples import shop_kind
from .rehearsal import UNLOADED_KINDS, Part, rehearse

# Python's default of 700 has the collector take a tenth of the compiler's time.
_GARBAGE = 100_000
_POLL_SECONDS = 0.05
# A part that another process has held for this long is left to compile when it is needed.
_PATIENCE_SECONDS = 120


def parts_of(by_level: Sequence[Config], registry: Registry, problem: Problem) -> list[Part]:
    """Return the shipped parts. A plugin's code is not run on a shop that nobody gave it."""
    parts = (
        Part(kind, entry.cls.name, shop)
        for config in by_level
        for shop in [shop_kind(problem_for(problem, config, registry), config["objective"])]
        for _, kind, spec in components(config, registry)
        if (entry := registry.find(kind, spec["name"])).package == "flexshop"
    )
    return list(dict.fromkeys(parts))


def warm_up(parts: Sequence[Part], cores: int, report: Callable[[float], None]) -> None:
    """Compile these parts. While that lasts, `report` gets the share that is done."""
    if not (missing := [part for part in parts if not _marker(part).exists()]):
        return
    # The general shop needs some objective. The run's own is compiled anyway.
    named = (p.name for p in parts if p.kind == "objective" and p.name != "makespan")
    objective = next(named, "flow_time")
    helpers: list[subprocess.Popen[bytes]] = []
    count = min(cores, len(missing)) - 1

    def tell() -> None:
        report(sum(_marker(part).exists() for part in missing) / len(missing))

    def begin() -> None:
        """Most often, another part has compiled all that a new one needs, and no help is called."""
        with suppress(OSError):  # where no process can be started, this one does it all
            while len(helpers) < count and sys.executable:
                helpers.append(stack.enter_context(_helper(missing, objective)))
                stack.callback(helpers[-1].kill)
        tell()

    # Without a cache, or without locks in it, kernels are left to compile when they are called.
    with suppress(OSError, NotImplementedError), ExitStack() as stack, clock.on_compile(begin):
        _marker(missing[0]).parent.mkdir(parents=True, exist_ok=True)
        stack.callback(gc.set_threshold, *gc.get_threshold())
        gc.set_threshold(max(_GARBAGE, gc.get_threshold()[0]))
        left, since = missing, time.monotonic()
        while busy := [part for part in left if not _take(part, objective)]:
            since = since if busy == left else time.monotonic()
            if time.monotonic() - since > _PATIENCE_SECONDS:
                return
            left = busy
            tell()
            time.sleep(_POLL_SECONDS)


def _take(part: Part, objective: str) -> bool:
    """Compile a part and return True, unless another process is at it."""
    from filelock import FileLock, Timeout

    marker = _marker(part)
    try:
        with FileLock(marker.with_suffix(".lock"), timeout=0):
            if not marker.exists():
                with suppress(InputError):  # it does not suit this kind of shop
                    rehearse(part, objective)
                marker.touch()
    except Timeout:
        return False
    return True


def _helper(parts: Sequence[Part], objective: str) -> "subprocess.Popen[bytes]":
    script = f"import sys, {__name__} as w; w.help_with(*sys.argv[1:])"
    command = [sys.executable, "-P", "-c", script, json.dumps(parts), objective]
    return subprocess.Popen(command, stdin=subprocess.DEVNULL, stderr=subprocess.DEVNULL)


def help_with(parts: str, objective: str) -> None:
    """It begins with the parts that need not wait for the graph's kernels.

    It goes from the other end, since neighbours in the list share the most kernels.
    """
    gc.set_threshold(_GARBAGE)
    listed = [Part(*part) for part in reversed(json.loads(parts))]
    for part in sorted(listed, key=lambda part: part.kind not in UNLOADED_KINDS):
        _take(part, objective)


def _marker(part: Part) -> Path:
    return cache_folder() / PLATFORM / f"ready-{_edition()}" / "-".join(part)


@cache
def _edition() -> str:
    """Return a hash of the shipped plugins. Their kernels' own fingerprints take far longer."""
    digest = hashlib.sha256(str(Fingerprint()).encode())
    for file in sorted(Path(str(resources.files("flexshop_plugins"))).rglob("*.py")):
        digest.update(file.read_bytes())
    return digest.hexdigest()[:20]
