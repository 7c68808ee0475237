"""Finds plugins: installed ones through entry points, others by what the caller names."""

import hashlib
import os
import sys
import traceback
import warnings
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from importlib import metadata, util
from pathlib import Path
from types import ModuleType

from ..errors import FlexshopWarning, InputError

NO_AUTOLOAD = "FLEXSHOP_NO_AUTOLOAD"
_SHIPPED_SEARCH = "flexshop", "flexshop-search"


@dataclass(frozen=True)
class Plugin:
    """An object with hook implementations or component classes, and where it is from."""

    content: object
    package: str
    version: str


def installed_plugins(shipped_only: bool, for_reading: bool) -> list[Plugin]:
    autoload = not shipped_only and os.getenv(NO_AUTOLOAD, "") in ("", "0")
    plugins = (
        _loaded(entry, package, version)
        for entry, package, version in _installed(autoload=autoload)
        if not (for_reading and (package, entry.name) == _SHIPPED_SEARCH)
    )
    return [plugin for plugin in plugins if plugin]


@cache
def _loaded(entry: metadata.EntryPoint, package: str, version: str) -> Plugin | None:
    try:
        return Plugin(entry.load(), package, version)
    except (Exception, SystemExit) as error:
        warn_skipped(package, error)
        return None


@cache
def _installed(*, autoload: bool) -> list[tuple[metadata.EntryPoint, str, str]]:
    # pluggy's own loader gives up at the first entry point that fails to import.
    found = {}
    for dist in reversed(list(metadata.distributions())):
        for entry in _entry_points(dist, warn=autoload):
            package, version = _identity(dist)
            found[package != "flexshop", package, entry.value] = entry, version
    return [
        (entry, package, version)
        for (outside, package, _), (entry, version) in sorted(found.items())
        if autoload or not outside
    ]


def _entry_points(dist: metadata.Distribution, *, warn: bool) -> list[metadata.EntryPoint]:
    """Return a package's plugins. Damage is worth a warning only if it claims to have some."""
    try:
        text = dist.read_text("entry_points.txt") or ""
    except UnicodeDecodeError as error:
        text = error.object.decode(errors="replace")
    except OSError:
        return []
    if "[flexshop]" not in text:
        return []
    try:
        return list(dist.entry_points.select(group="flexshop"))
    except Exception:
        if warn:
            warn_skipped(_identity(dist)[0], ValueError("its entry_points.txt is malformed"))
        return []


def _identity(dist: metadata.Distribution) -> tuple[str, str]:
    """Return the name and the version, which a half-removed package may have lost."""
    fields: dict[str, str] = {}
    with suppress(Exception):
        stated = dist.metadata
        fields = {key: stated[key] for key in ("Name", "Version") if key in stated}
    return fields.get("Name", f"in {dist.locate_file('')}"), fields.get("Version", "")


def warn_skipped(package: str, error: BaseException) -> None:
    message = f"the plugin {package} is skipped: {_described(error)}"
    warnings.warn(message, FlexshopWarning, stacklevel=2)


def _described(error: BaseException) -> str:
    """Say what went wrong, and at which line of the innermost module that was being imported."""
    place, problem = "", str(error)
    for frame, line in traceback.walk_tb(error.__traceback__):
        file = frame.f_code.co_filename
        if frame.f_code.co_name == "<module>" or place.startswith(f" ({file},"):
            place = f" ({file}, line {line})"
    if isinstance(error, SyntaxError) and error.filename and error.lineno:
        place, problem = f" ({error.filename}, line {error.lineno})", error.msg
    return f"{type(error).__name__}: {problem}{place}"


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
        raise InputError(f"cannot load the plugin {path}: {_described(error)}") from error
    finally:
        sys.path.remove(folder)
    return module
