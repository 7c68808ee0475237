"""One run, as it travels to a worker and back."""

import pickle
import sys
import tempfile
import warnings
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cache, lru_cache
from importlib import import_module
from importlib.metadata import version
from os import PathLike
from pathlib import Path
from types import ModuleType

from ...composition.config import Config, components
from ...composition.registry import Registry
from ...engine.fronts import run_front
from ...engine.solver import run_config
from ...errors import FlexshopError, FlexshopWarning, InputError
from ...model.instance import Instance
from ...model.result import Result
from ..hypervolume import scored
from ..provenance import Fingerprints, plugin_files
from ..source_hash import file_hash, imported_file, locate

# The time and size of each module's file when this process was first seen to have imported it.
_imported: dict[str, tuple[int, int] | None] = {}


@dataclass(frozen=True)
class Toolkit:
    """What a worker needs in order to run the coordinator's code, and no other."""

    flexshop_version: str
    versions: tuple[tuple[str, str, str, str], ...]  # kind, name, package and version
    files: tuple[tuple[str, bytes], ...]
    modules: tuple[str, ...]
    objects: bytes
    sources: tuple[tuple[str, str, str], ...]  # a component, a module that it needs, and its hash

    @classmethod
    def pack(cls, registry: Registry, configs: Iterable[Config], code: Fingerprints) -> "Toolkit":
        import cloudpickle

        given = registry.given
        paths = [path.resolve() for path in plugin_files(registry)]
        named = {(k, spec["name"]) for c in configs for _, k, spec in components(c, registry)}
        entries = [(*pair, registry.find(*pair)) for pair in sorted(named)]
        return cls(
            version("flexshop"),
            tuple((kind, name, entry.package, entry.version) for kind, name, entry in entries),
            tuple((str(path), path.read_bytes()) for path in paths),
            tuple(p.__name__ for p in given if isinstance(p, ModuleType)),
            cloudpickle.dumps([p for p in given if not isinstance(p, str | PathLike | ModuleType)]),
            tuple((name, m, h) for name in code for m, h in code[name]["modules"].items()),
        )


@dataclass(frozen=True)
class Outcome:
    """A result without its instance, which the coordinator has. Or else, why there is none."""

    result: Result | None = None
    error: str = ""
    unfit_worker: bool = False
    points: list[list[float]] | None = None
    """The values of a front."""


def run_on_worker(
    toolkit: Toolkit, instance: bytes, config: Config, keep_schedule: bool
) -> Outcome:
    if problem := shortcoming(toolkit):
        return Outcome(error=problem, unfit_worker=True)
    try:
        shop, registry = _unpickled(instance), _registry(toolkit)
        front = run_front(shop, config, registry) if config.get("front") else None
        result = scored(front, registry) if front else run_config(shop, config, registry)
    except FlexshopError as error:
        return Outcome(error=str(error))
    finally:
        _note_imports()  # a component may import a helper only when it runs
    # Its objective may look better than any true one. A run with no search only gives a scale.
    if result.violations and config["stop"]["iterations"] != 0:
        return Outcome(error=f"the best schedule is {result.status}: {result.violations[0]}")
    if not keep_schedule:
        result = replace(result, schedule=(), history=(), improvements=())
    points = front.values.tolist() if front else None
    return Outcome(replace(result, instance=None), points=points)  # type: ignore[arg-type]


@cache
def shortcoming(toolkit: Toolkit) -> str:
    """Say how this worker differs from the coordinator, if it does."""
    if (own := version("flexshop")) != toolkit.flexshop_version:
        return f"has flexshop {own}, not {toolkit.flexshop_version}"
    try:
        registry = _registry(toolkit)
    except (InputError, ImportError) as error:
        return f"cannot load a plugin: {error}"
    finally:
        _note_imports()
    for kind, name, package, wanted in toolkit.versions:
        try:
            found = registry.find(kind, name)
        except InputError:
            return f"lacks the {kind} '{name}' of {package} {wanted}"
        if found.version != wanted:
            return f"has {found.package} {found.version}, not {wanted}, for the {kind} '{name}'"
    folders = [path.parent for path in plugin_files(registry)]
    for component, module, wanted in toolkit.sources:
        file = imported_file(module) or locate(module, folders)
        if file is None:
            return f"lacks the module {module}, which the {component} imports"
        if file_hash(file) != wanted:
            return f"has other code in {file} than the coordinator, for the {component}"
        if _imported.get(module) not in (None, _stamp(file)):
            return f"imported {file} before its last edit, for the {component}: restart it"
    return ""


def _note_imports() -> None:
    for module in sys.modules.copy().keys() - _imported.keys():
        _imported[module] = _stamp(imported_file(module))


def _stamp(file: Path | None) -> tuple[int, int] | None:
    with suppress(OSError):
        if file:
            return file.stat().st_mtime_ns, file.stat().st_size
    return None


@cache
def _registry(toolkit: Toolkit) -> Registry:
    files = [_local_copy(Path(path), content) for path, content in toolkit.files]
    modules: Sequence[object] = [import_module(name) for name in toolkit.modules]
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", FlexshopWarning)  # the coordinator has shown its own
        return Registry([*files, *modules, *pickle.loads(toolkit.objects)])


def _local_copy(path: Path, content: bytes) -> Path:
    if path.is_file() and path.read_bytes() == content:
        return path
    copy = Path(_scratch().name, f"{hash(content):x}", path.name)
    copy.parent.mkdir(exist_ok=True)
    copy.write_bytes(content)
    return copy


@cache
def _scratch() -> tempfile.TemporaryDirectory[str]:
    return tempfile.TemporaryDirectory(prefix="flexshop-")


@lru_cache(maxsize=4)
def _unpickled(instance: bytes) -> Instance:
    return pickle.loads(instance)  # type: ignore[no-any-return]
