"""Changes to a config by dotted path, as `--set` makes them."""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from ..errors import InputError, did_you_mean
from .config import (
    KEYS,
    SEARCH_KEYS,
    SETTINGS,
    STOP,
    Config,
    resolve,
    resolve_objective,
    resolve_settings,
    steps_in,
)
from .registry import Registry
from .trees import copied


class Target(NamedTuple):
    """A dict or list that a path points into, and the key, which may not be there yet."""

    holder: Any
    key: Any


def override(config: Config, changes: Mapping[str, Any], registry: Registry) -> Config:
    """Return a resolved config with the changes made in order."""
    config = copied(config)
    for path, value in changes.items():
        if path in SETTINGS or (path.startswith("stop.") and path[5:] in STOP):
            holder, key = (config, path) if path in SETTINGS else (config["stop"], path[5:])
            holder[key] = value
            config |= resolve_settings(config)
            continue
        # Another component has other parameters, so a new name replaces the whole of it.
        for holder, key in locate(config, path.removesuffix(".name"), registry):
            holder[key] = value
        config = (
            config | resolve_objective(config, registry)
            if path == "objective"
            else resolve(config, registry)
        )
    return config


def locate(config: Config, path: str, registry: Registry) -> list[Target]:
    """Return every place that a path leads to. Inherited parts on the way are filled in."""
    words = path.split(".")
    # Each holder with its kind, if it is a component, and with what it inherits.
    level: list[tuple[Any, Any, Config]] = [(config, None, {})]
    for depth, word in enumerate(words):
        found: list[tuple[Target, Config]] = []
        errors: list[InputError] = []
        for holder, kind, inherited in level:
            try:
                if not isinstance(holder, dict | list):
                    raise InputError(f"{'.'.join(words[:depth])} is a value, and has no parts")
                found += _step_into(holder, kind, word, inherited, registry)
            except InputError as error:
                errors.append(error)
        if not found:
            raise InputError(f"{path}: {errors[0]}")
        present = [(t, i) for t, i in found if isinstance(t.holder, list) or t.key in t.holder]
        if depth == len(words) - 1:
            break
        if not present:
            known = KEYS if depth == 0 else found[0][0].holder
            raise InputError(f"{path}: unknown key '{word}'; {did_you_mean(word, known)}")
        level = [(t.holder[t.key], t.key, inherited) for t, inherited in present]
    return [target for target, _ in present or found]


def _step_into(
    holder: Any, kind: Any, word: str, inherited: Config, registry: Registry
) -> list[tuple[Target, Config]]:
    if isinstance(holder, list) and len(holder) == 1 and word in holder[0]:
        holder = holder[0]
    if isinstance(holder, list):
        return [(Target(holder, _place(holder, word)), inherited)]
    if kind == "search" and "name" in holder:
        if found := list(_reach(holder, word, inherited, registry)):
            return found
        raise InputError(f"unknown key; {did_you_mean(word, _keys_in(holder, registry))}")
    if "search" in holder and "name" not in holder:
        inherited = _passed_on(inherited, holder)
        if word in inherited:
            holder.setdefault(word, copied(inherited[word]))
    return [(Target(holder, word), inherited)]


def _place(listed: list[Config], word: str) -> int:
    names = [spec.get("name") or spec.get("search", {}).get("name") for spec in listed]
    if word in names:
        return names.index(word)
    if word.isdecimal() and int(word) < len(listed):
        return int(word)
    raise InputError(f"no '{word}' is listed; {did_you_mean(word, filter(None, names))}")


def _reach(
    search: Config, word: str, inherited: Config, registry: Registry
) -> Iterator[tuple[Target, Config]]:
    """Pass a parameter that a search lacks on to all that it runs."""
    parameter = registry.find("search", search["name"]).cls.parameters.get(word)
    below = [
        found
        for step in (_steps(search, registry) if parameter is None or parameter.shorthand else ())
        for found in _reach(step["search"], word, _passed_on(inherited, step), registry)
    ]
    yield from below or [(Target(search, word), inherited)] * (parameter is not None)


def _steps(search: Config, registry: Registry) -> list[Config]:
    parameters = registry.find("search", search["name"]).cls.parameters
    nested = (key for key, parameter in parameters.items() if parameter.nested)
    return [step for key in nested for _, step in steps_in(key, search[key])]


def _keys_in(search: Config, registry: Registry) -> dict[str, None]:
    keys = dict.fromkeys(registry.find("search", search["name"]).cls.parameters)
    for step in _steps(search, registry):
        keys |= _keys_in(step["search"], registry)
    return keys


def _passed_on(inherited: Config, step: Config) -> Config:
    return inherited | {key: step[key] for key in SEARCH_KEYS if key in step}
