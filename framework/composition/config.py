"""Checks a config, and resolves it to plain data with every default filled in."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any, TypeAlias

from ..components.parameters import Parameter
from ..errors import InputError, did_you_mean
from .registry import Registry

Config: TypeAlias = dict[str, Any]

FORMAT_VERSION = 1
MAX_THREADS = 256
MAX_NESTING = 6
SEARCH_KEYS = ("search", "neighborhood", "evaluator")
KEYS = ("format_version", *SEARCH_KEYS, "start", "stop", "seed", "threads", "tune")
STOP = {
    "time_limit": Parameter(None, "Seconds.", 0, annotation=float),
    "iterations": Parameter(None, "Iterations of all threads together.", 0, annotation=int),
    "target": Parameter(None, "A makespan that is good enough.", 0, annotation=float),
    "no_improvement": Parameter(None, "A thread's iterations with no new best.", 1, annotation=int),
}
SETTINGS = {
    "seed": Parameter(0, "The source of every random choice.", 0, annotation=int),
    "threads": Parameter(
        None, "Workers. Unset: the cores, up to 8.", 1, MAX_THREADS, annotation=int
    ),
}


def resolve(config: Mapping[str, Any], registry: Registry) -> Config:
    """Return a new config that names every parameter. `tune` is left to the tuner."""
    require_keys(config, KEYS, "")
    if (version := config.get("format_version", FORMAT_VERSION)) != FORMAT_VERSION:
        raise InputError(f"format_version: this flexshop reads {FORMAT_VERSION}, not {version!r}")
    stop = config.get("stop") or {}
    require_keys(stop, STOP, "stop.")
    return {
        "format_version": FORMAT_VERSION,
        **_composition(config, "", registry),
        "start": _component("start", config.get("start"), "start", registry),
        "stop": _settings(stop, STOP, "stop."),
        **_settings(config, SETTINGS, ""),
    }


def components(
    config: Mapping[str, Any], registry: Registry, prefix: str = ""
) -> Iterator[tuple[str, str, Config]]:
    """Yield the dotted path, the kind and the settings of each component, nested ones too."""
    for kind in (*SEARCH_KEYS, "start"):
        if kind == "neighborhood":
            listed = config.get(kind, [])
            names = [spec["name"] for spec in listed]
            for place, spec in enumerate(listed):
                label = spec["name"] if names.count(spec["name"]) == 1 else place
                yield f"{prefix}{kind}.{label}", kind, spec
        elif spec := config.get(kind):
            yield prefix + kind, kind, spec
            for key, parameter in registry.find(kind, spec["name"]).cls.parameters.items():
                if parameter.nested:
                    yield from components(spec[key], registry, f"{prefix}{kind}.{key}.")


def require_keys(mapping: object, known: Iterable[str], prefix: str) -> None:
    if not isinstance(mapping, Mapping):
        raise InputError(f"{prefix[:-1] or 'a config'}: expected keys and values, not {mapping!r}")
    for key in mapping:
        if key not in known:
            raise InputError(f"{prefix}{key}: unknown key; {did_you_mean(key, known)}")


def _composition(config: Mapping[str, Any], prefix: str, registry: Registry) -> Config:
    resolved: Config = {}
    for kind in SEARCH_KEYS:
        given, path = config.get(kind), prefix + kind
        if given is None and prefix:
            continue  # inherited from the search that drives this one
        if kind != "neighborhood":
            resolved[kind] = _component(kind, given, path, registry)
        elif not isinstance(given, list | tuple):
            resolved[kind] = [_component(kind, given, path, registry)]
        elif given:
            resolved[kind] = [
                _component(kind, item, f"{path}.{place}", registry)
                for place, item in enumerate(given)
            ]
        else:
            raise InputError(f"{path}: name at least one neighborhood")
    return resolved


def _component(kind: str, given: object, path: str, registry: Registry) -> Config:
    spec = dict(given) if isinstance(given, Mapping) else {"name": given}
    name = spec.pop("name", None)
    if isinstance(name, type):
        registry.add(name)
        name = getattr(name, "name", None)
    if not isinstance(name, str):
        raise InputError(
            f"{path}: expected a name, or {{name: ..., PARAMETER: ...}}, not {given!r}"
        )
    try:
        parameters = registry.find(kind, name).cls.parameters
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    require_keys(spec, parameters, f"{path}.")
    resolved: Config = {"name": name}
    for key, parameter in parameters.items():
        value, place = spec.get(key, parameter.default), f"{path}.{key}"
        if parameter.nested:
            resolved[key] = _nested(value, parameter.default, place, registry)
        else:
            resolved[key] = _valid(value, parameter, place)
    return resolved


def _nested(given: Any, default: Config, path: str, registry: Registry) -> Config:
    if path.count(".") > 2 * MAX_NESTING:
        raise InputError(f"{path}: searches may be nested {MAX_NESTING} deep at most")
    if not isinstance(given, Mapping) or "name" in given:
        given = {"search": given}
    require_keys(given, SEARCH_KEYS, f"{path}.")
    merged = {**default, **given}
    if merged.get("search") is None:
        raise InputError(f"{path}.search: name a search")
    return _composition(merged, f"{path}.", registry)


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
