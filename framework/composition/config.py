"""Checks a config, and resolves it to plain data with every default filled in."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, TypeAlias

from ..components.kinds import KINDS
from ..components.parameters import Parameter
from ..errors import InputError, did_you_mean
from .levels import resolve_levels, terms
from .registry import Registry
from .shipped import read_shipped, shipped_names

Config: TypeAlias = dict[str, Any]

FORMAT_VERSION = 1
MAX_THREADS = 256
MAX_NESTING = 16
SEARCH_KEYS = ("search", "neighborhood", "evaluator")
KEYS = (
    *("format_version", "objective", "front", "constraints", *SEARCH_KEYS, "start"),
    *("stop", "seed", "threads", "tune"),
)
# While a config is arranged, this key holds each component's path in the config that was given.
PLACE = "@"
# {config: NAME} stands for the search of a shipped config.
_CONFIG = "config"
STOP = {
    "time_limit": Parameter(None, "Seconds.", 0, annotation=float),
    "iterations": Parameter(None, "Iterations of all threads together.", 0, annotation=int),
    "target": Parameter(None, "A good enough value of the first objective.", 0, annotation=float),
    "no_improvement": Parameter(None, "A thread's iterations with no new best.", 1, annotation=int),
}
FRONT = Parameter(False, "Trade the objectives off, and do not rank them.", annotation=bool)
SETTINGS = {
    "seed": Parameter(0, "The source of every random choice.", 0, annotation=int),
    "threads": Parameter(
        None, "Workers. Unset: the cores, up to 8.", 1, MAX_THREADS, annotation=int
    ),
}


def resolve(config: Mapping[str, Any], registry: Registry, *, shipped: bool = False) -> Config:
    """Return a new config that names every parameter. `tune` is left to the tuner."""
    require_keys(config, KEYS, "")
    if (version := config.get("format_version", FORMAT_VERSION)) != FORMAT_VERSION:
        raise InputError(f"format_version: this flexshop reads {FORMAT_VERSION}, not {version!r}")
    resolver = Resolver(registry, shipped)
    # Left out where there are none, so that stored experiments still match their configs.
    given = config.get("constraints")
    rules = {"constraints": resolver.part("constraint", given, "constraints")} if given else {}
    return {
        "format_version": FORMAT_VERSION,
        **resolve_objective(config, registry, shipped=shipped),
        **({"front": True} if _settings(config, {"front": FRONT}, "")["front"] else {}),
        **rules,
        **{kind: resolver.part(kind, config.get(kind), kind) for kind in (*SEARCH_KEYS, "start")},
        **resolve_settings(config),
    }


def resolve_objective(
    config: Mapping[str, Any], registry: Registry, *, shipped: bool = False
) -> Config:
    given = "makespan" if config.get("objective") is None else config["objective"]
    return {
        "objective": resolve_levels(
            given, partial(Resolver(registry, shipped).component, "objective")
        )
    }


def resolve_settings(config: Mapping[str, Any]) -> Config:
    require_keys(stop := config.get("stop") or {}, STOP, "stop.")
    return {"stop": _settings(stop, STOP, "stop."), **_settings(config, SETTINGS, "")}


def components(
    config: Mapping[str, Any], registry: Registry, prefix: str = ""
) -> Iterator[tuple[str, str, Config]]:
    """Yield the dotted path, the kind and the settings of each component, nested ones too."""
    for kind in (*SEARCH_KEYS, "start"):
        yield from with_parts(kind, config.get(kind) or [], prefix + kind, registry)
    yield from with_parts("constraint", config.get("constraints", []), "constraints", registry)
    for place, level in enumerate(config.get("objective", [])):
        for term, (_, spec) in enumerate(terms(level)):
            within = "" if spec is level else f".sum.{term}.objective"
            yield from with_parts("objective", spec, f"objective.{place}{within}", registry)


def with_parts(
    kind: str, given: Any, path: str, registry: Registry
) -> Iterator[tuple[str, str, Config]]:
    if isinstance(given, list):
        names = [spec["name"] for spec in given]
        for place, spec in enumerate(given):
            label = spec["name"] if names.count(spec["name"]) == 1 else place
            yield from with_parts(kind, spec, f"{path}.{label}", registry)
        return
    yield path, kind, given
    for key, parameter in registry.find(kind, given["name"]).cls.parameters.items():
        if parameter.inner:
            yield from with_parts(parameter.inner, given[key], f"{path}.{key}", registry)
        for within, step in steps_in(key, given[key]) if parameter.nested else ():
            yield from components(step, registry, f"{path}.{within}.")


def steps_in(key: str, value: Any) -> list[tuple[str, Config]]:
    """Return the path and the settings of each search that a nested parameter holds."""
    if isinstance(value, list):
        return [(f"{key}.{place}", step) for place, step in enumerate(value)]
    return [(key, value)]


def require_keys(mapping: object, known: Iterable[str], prefix: str) -> None:
    if not isinstance(mapping, Mapping):
        raise InputError(f"{prefix[:-1] or 'a config'}: expected keys and values, not {mapping!r}")
    for key in mapping:
        if key not in known:
            raise InputError(f"{prefix}{key}: unknown key; {did_you_mean(key, known)}")


@dataclass(frozen=True)
class Resolver:
    """In what is `shipped`, a name means flexshop's own component, even if a plugin has it too."""

    registry: Registry
    shipped: bool = False
    depth: int = 0

    def part(self, kind: str, given: object, path: str) -> Any:
        """Return a component's settings, or a list of them for a kind that comes in lists."""
        if not KINDS[kind].comes_in_lists:
            return self.component(kind, given, path)
        if not isinstance(given, list | tuple):
            return [self.component(kind, given, path)]
        if not given:
            raise InputError(f"{path}: name at least one {kind}")
        return [self.component(kind, item, f"{path}.{i}") for i, item in enumerate(given)]

    def component(self, kind: str, given: object, path: str) -> Config:
        if self.depth > MAX_NESTING:
            raise InputError(f"{path}: components may be nested {MAX_NESTING} deep at most")
        if kind == "search" and isinstance(given, Mapping) and list(given) == [_CONFIG]:
            if (name := given[_CONFIG]) not in shipped_names():
                hint = did_you_mean(name, shipped_names())
                raise InputError(f"{path}.config: there is no shipped config {name!r}; {hint}")
            return replace(self, shipped=True).component(kind, read_shipped(name)["search"], path)
        name, spec = self._named(kind, given, path)
        try:
            name = (
                self.registry.own_name(kind, name) if self.shipped and PLACE not in spec else name
            )
            entry = self.registry.find(kind, name)
        except InputError as error:
            raise InputError(f"{path}: {error}") from None
        parameters = entry.cls.parameters
        if isinstance(spec, list | tuple):
            lists = [key for key, parameter in parameters.items() if parameter.each is not None]
            if not lists:
                raise InputError(f"{path}: {name} takes parameters, and no list")
            spec = {lists[0]: spec}
        resolved: Config = {"name": name} | ({PLACE: spec.pop(PLACE)} if PLACE in spec else {})
        require_keys(spec, parameters, f"{path}.")
        stated = replace(self, depth=self.depth + 1)
        unstated = replace(stated, shipped=entry.package == "flexshop")
        for key, parameter in parameters.items():
            resolver, value = (stated, spec[key]) if key in spec else (unstated, parameter.default)
            resolved[key] = resolver._value(value, parameter, f"{path}.{key}")
        return resolved

    def step(self, given: Any, path: str, parameter: Parameter | None = None) -> Config:
        """Return a nested search. What it leaves out, it inherits from the one that drives it."""
        own = (parameter and parameter.each) or {}
        is_bare = not isinstance(given, Mapping) or "name" in given
        step = {"search": given} if is_bare else dict(given)
        others = [key for key in step if key not in (*SEARCH_KEYS, *own)]
        if len(others) == 1 and "search" not in step and self._is_search(others[0]):
            step["search"] = {others[0]: step.pop(others[0])}
        require_keys(step, (*SEARCH_KEYS, *own), f"{path}.")
        if parameter and parameter.each is None:
            step = {**parameter.default, **step}
        if step.get("search") is None:
            raise InputError(f"{path}.search: name a search")
        stated = (kind for kind in SEARCH_KEYS if step.get(kind) is not None)
        parts = {kind: self.part(kind, step[kind], f"{path}.{kind}") for kind in stated}
        return _settings(step, own, f"{path}.") | parts

    def _value(self, value: Any, parameter: Parameter, path: str) -> Any:
        if parameter.inner:
            return self.part(parameter.inner, value, path)
        if not parameter.nested:
            return _valid(value, parameter, path)
        if parameter.each is None:
            return self.step(value, path, parameter)
        if not isinstance(value, list | tuple) or not value:
            raise InputError(f"{path}: expected a list of searches, not {value!r}")
        return [self.step(item, f"{path}.{i}", parameter) for i, item in enumerate(value)]

    def _named(self, kind: str, given: object, path: str) -> tuple[str, Any]:
        """Take apart NAME, {name: NAME, KEY: ...}, {NAME: {KEY: ...}} or {NAME: [STEP, ...]}."""
        spec: Any = dict(given) if isinstance(given, Mapping) else {"name": given}
        name = spec.pop("name", None)
        if name is None and len(spec) == 1:
            ((key, value),) = spec.items()
            if isinstance(value, Mapping | list | tuple | None):
                name, spec = key, value if isinstance(value, list | tuple) else dict(value or {})
        if isinstance(name, type):
            self.registry.add(name)
            name = getattr(name, "name", None)
        if not isinstance(name, str):
            raise InputError(
                f"{path}: expected a name, or {{name: ..., PARAMETER: ...}}, not {given!r}"
            )
        return name, spec

    def _is_search(self, key: object) -> bool:
        names = [_CONFIG, *(entry.cls.name for entry in self.registry.entries("search"))]
        return isinstance(key, type) or key in names


def _settings(given: Mapping[str, Any], known: Mapping[str, Parameter], prefix: str) -> Config:
    return {
        key: setting.default
        if given.get(key) is None
        else _valid(given[key], setting, prefix + key)
        for key, setting in known.items()
    }


def _valid(value: object, parameter: Parameter, path: str) -> Any:
    try:
        return parameter.validate(value)
    except ValueError as error:
        raise InputError(f"{path}: {error}") from None
