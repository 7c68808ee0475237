"""The components that the plugins offer, by kind and name."""

import inspect
import re
import warnings
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from types import ModuleType
from typing import Any

import pluggy

from ..components.kinds import KINDS
from ..errors import FlexshopWarning, InputError, did_you_mean
from . import hookspecs
from .loading import Plugin, given_plugin, installed_plugins, warn_skipped

_OWN = "flexshop:"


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

    def __init__(
        self,
        plugins: Iterable[object] = (),
        *,
        shipped_only: bool = False,
        for_reading: bool = False,
    ) -> None:
        """`for_reading` leaves out the shipped parts of a search, which would load the compiler."""
        self.manager = pluggy.PluginManager("flexshop")
        self.manager.add_hookspecs(hookspecs)
        self.given: list[object] = []
        self._origins: dict[type, Plugin] = {}
        self._wrappers: dict[str, Plugin] = {}  # by kind: answers for the classes that it adds
        self._unhooked: list[Any] = []
        self._entries: dict[str, list[Entry]] = {}
        self._by_name: dict[tuple[str, str], list[Entry]] = {}
        for plugin in installed_plugins(shipped_only, for_reading):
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
            offers = self._register(plugin)
        except Exception as error:
            raise InputError(f"cannot use the plugin {plugin.package}: {error}") from error
        if not offers:
            message = (
                f"the plugin {plugin.package} offers nothing: it has no hook marked with "
                "@flexshop.hookimpl, and defines no component class that has a `name`"
            )
            warnings.warn(message, FlexshopWarning, stacklevel=2)

    def entries(self, kind: str | None = None) -> Iterator[Entry]:
        for wanted in [kind] if kind else KINDS:
            if wanted not in self._entries:
                self._entries[wanted] = self._collect(wanted)
            yield from self._entries[wanted]

    def find(self, kind: str, name: str) -> Entry:
        entries = self._named(kind, name.removeprefix(_OWN))
        if name.startswith(_OWN):
            entries = [entry for entry in entries if entry.package == "flexshop"]
        if not entries:
            names = (entry.cls.name for entry in self.entries(kind))
            raise InputError(f"there is no {kind} '{name}'; {did_you_mean(name, names)}")
        # A plugin may have had a name before flexshop shipped it. The shipped class says so.
        older = [entry for entry in entries if not vars(entry.cls).get("_gives_way")]
        if len(entries) == 2 and len(older) == 1:
            message = f"{older[0]} is used in place of flexshop's own of that name"
            warnings.warn(message, FlexshopWarning, stacklevel=2)
            return older[0]
        if len(entries) > 1:
            packages = " and ".join(entry.package for entry in entries)
            raise InputError(f"both {packages} offer the {kind} '{name}': rename or remove one")
        return entries[0]

    def own_name(self, kind: str, name: str) -> str:
        """Return what finds flexshop's own component, even if it has given way to a plugin's."""
        entries = self._named(kind, name)
        is_taken = len(entries) > 1 and any(vars(e.cls).get("_gives_way") for e in entries)
        return _OWN * is_taken + name

    def _named(self, kind: str, name: str) -> list[Entry]:
        if (kind, name) not in self._by_name:
            self._by_name[kind, name] = [e for e in self.entries(kind) if e.cls.name == name]
        return self._by_name[kind, name]

    def tell(self, hook: str, **arguments: Any) -> None:
        """Call an observing hook. An observer's mistake must not cost the run."""
        try:
            getattr(self.manager.hook, hook)(**arguments)
        except Exception as error:
            _warn_failed(f"a wrapper of {hook}", error)

    def _collect(self, kind: str) -> list[Entry]:
        """Call the hook as pluggy does, so that its order and its wrappers count."""
        hook = KINDS[kind].hook
        try:
            lists = getattr(self.manager.hook, hook)()
            classes = [_checked(cls, kind) for found in lists or () for cls in found or ()]
        except Exception as error:
            _warn_failed(f"a wrapper of {hook} in {self._wrappers[kind].package}", error)
            classes = [cls for cls in self._origins if getattr(cls, "kind", None) == kind]
        classes += [cls for cls in self._unhooked if cls.kind == kind]
        origins = {cls: self._origins.get(cls) or self._wrappers[kind] for cls in classes}
        return [Entry(cls, plugin.package, plugin.version) for cls, plugin in origins.items()]

    def _register(self, plugin: Plugin) -> bool:
        """Return whether the plugin has any component or hook."""
        content, manager = plugin.content, self.manager
        self._entries.clear()
        self._by_name.clear()
        if _is_component(content):
            unhooked, hooked = [_checked(content)], []
        elif manager.is_registered(content):
            return True
        else:
            name = plugin.package
            while manager.has_plugin(name):
                name += " "
            try:
                manager.register(content, name)
                manager.check_pending()
                hooked = self._take_hooks(plugin)
                own = not hooked and isinstance(content, ModuleType)
                unhooked = [_checked(cls) for cls in _defined_in(content)] if own else []
            except Exception:
                manager.unregister(name=name)
                raise
        self._unhooked += unhooked
        for cls in hooked + unhooked:
            self._origins.setdefault(cls, plugin)
        return bool(unhooked or manager.get_hookcallers(content))

    def _take_hooks(self, plugin: Plugin) -> list[Any]:
        """Keep a plugin's mistakes its own: list its classes now, and guard its observers."""
        kinds = {kind.hook: name for name, kind in KINDS.items()}
        classes = []
        for caller in self.manager.get_hookcallers(plugin.content) or ():
            implementation: Any
            for implementation in caller.get_hookimpls():
                if implementation.plugin is not plugin.content:
                    continue
                kind = kinds.get(caller.name)
                if implementation.wrapper or implementation.hookwrapper:
                    self._wrappers[kind or caller.name] = plugin
                elif kind:
                    found = [_checked(cls, kind) for cls in implementation.function() or ()]
                    implementation.function = found.copy
                    classes += found
                else:
                    culprit = f"{caller.name} of the plugin {plugin.package}"
                    implementation.function = _guarded(implementation.function, culprit)
        return classes


def _guarded(observer: Callable[..., object], culprit: str) -> Callable[..., object]:
    def observe(*arguments: object) -> object:
        try:
            return observer(*arguments)
        except Exception as error:
            _warn_failed(culprit, error)
            return None

    return observe


def _warn_failed(culprit: str, error: Exception) -> None:
    message = f"{culprit} failed: {type(error).__name__}: {error}"
    warnings.warn(message, FlexshopWarning, stacklevel=2)


def _defined_in(module: Any) -> list[Any]:
    """Return a module's own named components: a quick try needs no hook."""
    return [
        value
        for value in vars(module).values()
        if _is_component(value) and value.__module__ == module.__name__ and "name" in vars(value)
    ]


def _is_component(value: object) -> bool:
    if not isinstance(value, type) or not (kind := KINDS.get(str(getattr(value, "kind", "")))):
        return False
    return issubclass(value, kind.base)


def _checked(cls: Any, kind: str | None = None) -> Any:
    own = KINDS[kind or cls.kind]
    base = own.base
    if not (isinstance(cls, type) and issubclass(cls, base)):
        raise TypeError(f"{cls!r} is not a subclass of flexshop.{base.__name__}")
    if not re.fullmatch(r"[A-Za-z][\w-]*", str(getattr(cls, "name", ""))):
        raise TypeError(f"{cls.__name__} needs a `name` of letters, digits, '_' and '-'")
    if not own.methods_of(cls):
        methods = " or ".join(f"`{name}`" for name in (own.method, *own.instead))
        raise TypeError(f"{cls.__name__} needs the method {methods}")
    return cls
