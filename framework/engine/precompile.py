"""Compiles every shipped component on the first run, so that no later mix of them has to wait."""

import hashlib
from contextlib import suppress

from ..components.worker import Crew
from ..composition.config import Config
from ..composition.registry import Registry
from ..composition.sources import load_config
from ..graph.budget import Budget
from ..graph.graph import Graph
from ..graph.problem import encode
from ..graph.random import Random
from ..jit.cache import cache_folder
from ..jit.fingerprint import fingerprint
from ..model.generator import generate
from .bound import lower_bound
from .composer import Composer

# Enough for a population to close and breed, so that its kernels are called too.
_ITERATIONS = 5000
_done = False


def precompile() -> None:
    global _done
    if not _done:
        # Without a cache, compiling more than the run needs would only be thrown away.
        with suppress(OSError):
            _fill_cache()
        _done = True


def _fill_cache() -> None:
    registry = Registry(shipped_only=True)
    shipped = [entry.cls for entry in registry.entries() if entry.cls.kind != "reader"]
    prints = " ".join(str(fingerprint(cls.__module__)) for cls in shipped)
    marker = cache_folder() / f"ready-{hashlib.sha256(prints.encode()).hexdigest()[:20]}"
    if marker.exists():
        return
    marker.parent.mkdir(parents=True, exist_ok=True)
    marker.with_suffix(".begun").touch()
    for cls in shipped:
        _exercise(load_config({cls.kind: cls.name}, registry), registry)
    marker.with_suffix(".begun").replace(marker)


def _exercise(config: Config, registry: Registry) -> None:
    graph = Graph(encode(generate(jobs=4, machines=2, operations=3, families=2)), Random(0))
    lower_bound(graph)
    worker = Crew(1, Budget(_ITERATIONS), graph.operation_count).workers[0]
    composer = Composer(registry, worker)
    composer.start(config["start"], graph)()
    worker.offer(graph)
    composer.compose(config, graph).improve(0, 0)
