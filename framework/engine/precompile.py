"""Compiles the shipped components on the first run, so that no later mix of them has to wait.

That is for the makespan on the plain graph. The general one compiles what each run needs.
"""

import gc
import hashlib
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from ..components.worker import Crew
from ..composition.config import components
from ..composition.registry import Registry
from ..composition.sources import load_config
from ..graph.budget import Budget
from ..graph.graph import Graph
from ..graph.moves import Moves
from ..graph.problem.encoding import encode
from ..graph.random import Random
from ..jit.cache import cache_folder
from ..jit.fingerprint import fingerprint
from ..model.generator import generate
from .bound import ideal_outcome
from .composer import Composer

# Enough for a population to close and breed, so that its kernels are called too.
_ITERATIONS = 5000
_KINDS = ("search", "start", "evaluator", "neighborhood")
# Python's default of 700 has the collector take a tenth of the compiler's time.
_GARBAGE = 100_000


@cache
def precompile() -> None:
    registry = Registry(shipped_only=True)
    prints = " ".join(str(fingerprint(cls.__module__)) for cls in _shipped(registry))
    marker = cache_folder() / f"ready-{hashlib.sha256(prints.encode()).hexdigest()[:20]}"
    # Without a cache, compiling more than the run needs would only be thrown away.
    with suppress(OSError):
        if not marker.exists():
            _compile_once(marker)


def _compile_once(marker: Path) -> None:
    """Processes that start together, as in `bench`, wait for the first."""
    from filelock import FileLock

    marker.parent.mkdir(parents=True, exist_ok=True)
    with FileLock(marker.with_suffix(".lock")):
        if not marker.exists():
            with TemporaryDirectory(dir=marker.parent) as claims, _second_process(claims):
                compile_share(claims, 1)
            marker.touch()


def compile_share(claims: str, step: int) -> None:
    """Work through the components from one end, and skip those that the other process has taken."""
    registry, thresholds = Registry(shipped_only=True), gc.get_threshold()
    gc.set_threshold(_GARBAGE)
    try:
        for cls in _in_turn(registry)[::step]:
            try:
                Path(claims, f"{cls.kind}-{cls.name}").touch(exist_ok=False)
            except FileExistsError:
                continue
            _exercise(cls, registry)
    finally:
        gc.set_threshold(*thresholds)


def _shipped(registry: Registry) -> list[Any]:
    return [e.cls for kind in _KINDS for e in registry.entries(kind) if e.cls._precompiled]


def _in_turn(registry: Registry) -> list[Any]:
    """The searches come first, and last what they build on, so that it is ready for them."""
    usual = {(k, s["name"]) for _, k, s in components(load_config("default", registry), registry)}
    return sorted(
        _shipped(registry), key=lambda cls: cls.kind != "search" and (cls.kind, cls.name) in usual
    )


@contextmanager
def _second_process(claims: str) -> Iterator[None]:
    """Numba compiles on one core. A process that fills the same cache nearly halves the wait."""
    script = f"import sys, {__name__} as p; p.compile_share(sys.argv[1], -1)"
    command = [sys.executable, "-P", "-c", script, claims]
    with subprocess.Popen(command, stdin=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as helper:
        try:
            yield
            helper.wait()
        finally:
            helper.kill()


def _exercise(cls: Any, registry: Registry) -> None:
    config = load_config({cls.kind: cls.name}, registry)
    graph = Graph(encode(generate(jobs=5, machines=3, operations=4, families=2)), Random(0))
    worker = Crew(1, Budget(_ITERATIONS), graph.operation_count).workers[0]
    composer, moves = Composer(registry), Moves(graph, worker.budget)
    if cls.kind == "neighborhood":
        composer.neighborhoods(config["neighborhood"], graph, moves)
    elif cls.kind == "evaluator":
        composer.evaluator(config["evaluator"], graph, moves)
    elif cls.kind == "start":
        composer.start(config["start"], graph)()
    else:
        worker.budget.bound = ideal_outcome(graph).makespan
        composer.start(config["start"], graph)()
        worker.offer(graph)
        composer.compose(config, graph, worker).improve(0, 0)
