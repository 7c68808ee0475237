"""The components that the plugins offer, by kind and name."""

import inspect
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from types import ModuleType
from typing import Any

import pluggy

from ..components.base import Evaluator, Neighborhood, Search, Start
from ..components.reader import Reader
from ..errors import InputError, did_you_mean
from . import hookspecs
from .loading import Plugin, given_plugin, installed_plugins, warn_skipped

# By kind: the base class, the hook that returns such classes, and the method that they must have.
KINDS: dict[str, tuple[Any, str, str]] = {
    "search": (Search, "flexshop_searches", "improve"),
    "neighborhood": (Neighborhood, "flexshop_neighborhoods", "generate"),
    "evaluator": (Evaluator, "flexshop_evaluators", "evaluate"),
    "start": (Start, "flexshop_starts", "build"),
    "reader": (Reader, "flexshop_readers", "read"),
}
_BASES = tuple(base for base, _, _ in KINDS.values())


@dataclass(frozen=True)
class Entry:
    cls: Any
    package: str
    version: str

    @property
    def description(self) -> str:
        return inspect.cleandoc(self.cls.__doc__ or "").partition("\n")[0]

    def __str__(self) -> str:
        return f"the {self.cls.kind} '{self.cls.name}' of {self.package}"


class Registry:
    """The installed plugins, and those that the caller adds."""

    def __init__(self, plugins: Iterable[object] = (), *, shipped_only: bool = False) -> None:
        self.manager = pluggy.PluginManager("flexshop")
        self.manager.add_hookspecs(hookspecs)
        self.given: list[object] = []
        self._entries: dict[tuple[str, str], list[Entry]] = {}
        for plugin in installed_plugins(shipped_only):
            try:
                self._register(plugin)
            except Exception as error:
                warn_skipped(plugin.package, error)
        for given in [plugins] if isinstance(plugins, str) else plugins:
            self.add(given)

    def add(self, given: object) -> None:
        plugin = given_plugin(given)
        if given not in self.given:
            self.given.append(given)
        try:
            self._register(plugin)
        except Exception as error:
            raise InputError(f"cannot use the plugin {plugin.package}: {error}") from error

    def entries(self, kind: str | None = None) -> Iterator[Entry]:
        for wanted in [kind] if kind else KINDS:
            for (found, _), entries in self._entries.items():
                if found == wanted:
                    yield from entries

    def find(self, kind: str, name: str) -> Entry:
        entries = self._entries.get((kind, name))
        if not entries:
            names = (entry.cls.name for entry in self.entries(kind))
            raise InputError(f"there is no {kind} '{name}'; {did_you_mean(name, names)}")
        if len(entries) > 1:
            packages = " and ".join(entry.package for entry in entries)
            raise InputError(f"both {packages} offer the {kind} '{name}': rename or remove one")
        return entries[0]

    def _register(self, plugin: Plugin) -> None:
        for cls in self._classes(plugin):
            entries = self._entries.setdefault((cls.kind, cls.name), [])
            if all(entry.cls is not cls for entry in entries):
                entries.append(Entry(cls, plugin.package, plugin.version))

    def _classes(self, plugin: Plugin) -> list[Any]:
        content, manager = plugin.content, self.manager
        if _is_component(content):
            return [_checked(content)]
        if manager.is_registered(content):
            return []
        name = plugin.package
        while manager.has_plugin(name):
            name += " "
        try:
            manager.register(content, name)
            manager.check_pending()
            classes = [
                _checked(cls, kind)
                for kind, (_, hook, _) in KINDS.items()
                for implementation in getattr(manager.hook, hook).get_hookimpls()
                if implementation.plugin is content
                for cls in implementation.function()
            ]
            if not classes and isinstance(content, ModuleType):
                classes = [_checked(cls) for cls in _defined_in(content)]
        except Exception:
            manager.unregister(name=name)
            raise
        return classes


def _defined_in(module: ModuleType) -> list[Any]:
    """Return a module's own named components: a quick try needs no hook."""
    return [
        value
        for value in vars(module).values()
        if _is_component(value) and value.__module__ == module.__name__ and "name" in vars(value)
    ]


def _is_component(value: object) -> bool:
    return isinstance(value, type) and issubclass(value, _BASES)


def _checked(cls: Any, kind: str | None = None) -> Any:
    base, _, method = KINDS[kind or cls.kind]
    if not (isinstance(cls, type) and issubclass(cls, base)):
        raise TypeError(f"{cls!r} is not a subclass of flexshop.{base.__name__}")
    if not re.fullmatch(r"[A-Za-z][\w-]*", str(getattr(cls, "name", ""))):
        raise TypeError(f"{cls.__name__} needs a `name` of letters, digits, '_' and '-'")
    if getattr(cls, method) is getattr(base, method):
        raise TypeError(f"{cls.__name__} needs the method `{method}`")
    return cls
