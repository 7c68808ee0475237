"""Finds plugins: installed ones through entry points, others by what the caller names."""

import hashlib
import os
import sys
import warnings
from dataclasses import dataclass
from functools import cache
from importlib import metadata, util
from pathlib import Path
from types import ModuleType

from ..errors import FlexshopWarning, InputError

NO_AUTOLOAD = "FLEXSHOP_NO_AUTOLOAD"


@dataclass(frozen=True)
class Plugin:
    """An object with hook implementations or component classes, and where it is from."""

    content: object
    package: str
    version: str


def installed_plugins(shipped_only: bool) -> tuple[Plugin, ...]:
    return _installed(autoload=not shipped_only and os.getenv(NO_AUTOLOAD, "") in ("", "0"))


@cache
def _installed(*, autoload: bool) -> tuple[Plugin, ...]:
    # pluggy's own loader gives up at the first entry point that fails to import.
    found = {
        (dist.name != "flexshop", dist.name, entry.value): (entry, dist)
        for dist in reversed(list(metadata.distributions()))
        for entry in dist.entry_points.select(group="flexshop")
    }
    plugins = []
    for (outside, package, _), (entry, dist) in sorted(found.items()):
        if autoload or not outside:
            try:
                plugins.append(Plugin(entry.load(), package, dist.version))
            except (Exception, SystemExit) as error:
                warn_skipped(package, error)
    return tuple(plugins)


def warn_skipped(package: str, error: BaseException) -> None:
    message = f"the plugin {package} is skipped: {type(error).__name__}: {error}"
    warnings.warn(message, FlexshopWarning, stacklevel=2)


def given_plugin(given: object) -> Plugin:
    """Wrap a path, a module, a component class or an object with hooks."""
    if isinstance(given, str | os.PathLike):
        path = Path(given)
        module = _load_file(path)
        return Plugin(module, path.name, module.__name__.rpartition("_")[2])
    home = given.__name__ if isinstance(given, ModuleType) else given.__module__
    return Plugin(given, home, "")


def _load_file(path: Path) -> ModuleType:
    try:
        source = path.read_bytes()
    except OSError as error:
        raise InputError(f"cannot read the plugin {path}: {error.strerror}") from None
    # Named by content, so an edited file is a new module and never shadows a real one.
    name = f"flexshop_file_{hashlib.sha256(source).hexdigest()[:10]}"
    if name in sys.modules:
        return sys.modules[name]
    spec = util.spec_from_file_location(name, path.resolve())
    if spec is None:
        raise InputError(f"the plugin {path} is not a .py file")
    module = sys.modules[name] = util.module_from_spec(spec)
    sys.path.append(folder := str(path.resolve().parent))
    try:
        # Compiled from the bytes just read: Python's .pyc misses an edit within the same second.
        exec(compile(source, str(spec.origin), "exec", dont_inherit=True), vars(module))
    except (Exception, SystemExit) as error:
        del sys.modules[name]
        raise InputError(
            f"cannot load the plugin {path}: {type(error).__name__}: {error}"
        ) from error
    finally:
        sys.path.remove(folder)
    return module
