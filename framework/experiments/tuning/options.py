"""The components that a `tune:` section lets a study choose from."""

import json
from collections.abc import Iterator
from typing import Any

from ...components.kinds import KINDS
from ...composition.registry import Registry

# In a list of choices, this stands for every component of that kind that a plugin offers.
PLUGINS = "*"


def labelled_options(
    listed: list[Any], kind: str, present: Any, registry: Registry
) -> dict[str, Any]:
    """`present` is what the starting config has in that place."""
    options: list[Any] = []
    for option in listed:
        options += _of_plugins(kind, present, registry) if option == PLUGINS else [option]
    labels = [label(option) for option in options]
    return {
        text if labels.count(text) == 1 or isinstance(option, str) else _in_full(option): option
        for text, option in zip(labels, options, strict=True)
    }


def _of_plugins(kind: str, present: Any, registry: Registry) -> Iterator[Any]:
    for entry in (entry for entry in registry.entries(kind) if entry.package != "flexshop"):
        yield (name := entry.cls.name)
        # One neighborhood often has only some of the moves that a shop needs.
        if KINDS[kind].comes_in_lists and name not in (names := [s["name"] for s in present]):
            yield [*names, name]


def label(option: Any) -> str:
    if isinstance(option, list):
        return "+".join(map(label, option))
    if isinstance(option, dict) and "name" not in option:
        return _outline(option)
    return option if isinstance(option, str) else _in_full(option)


def _outline(option: Any) -> str:
    """Return the names in a search that is written for short: sequence(memetic, config:alns)."""
    if not isinstance(option, dict):
        return str(option)
    if "name" in option or "search" in option:
        return _outline(option.get("name", option.get("search")))
    named = (item for item in option.items() if item[0] not in ("when", "share"))
    name, value = next(named, ("", None))
    if name == "config":
        return f"config:{value}"
    return f"{name}({', '.join(map(_outline, value))})" if isinstance(value, list) else str(name)


def _in_full(option: Any) -> str:
    return json.dumps(option, default=str)
