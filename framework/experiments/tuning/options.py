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
    return {label(option): option for option in options}


def _of_plugins(kind: str, present: Any, registry: Registry) -> Iterator[Any]:
    for entry in (entry for entry in registry.entries(kind) if entry.package != "flexshop"):
        yield (name := entry.cls.name)
        # One neighborhood often has only some of the moves that a shop needs.
        if KINDS[kind].comes_in_lists and name not in (names := [s["name"] for s in present]):
            yield [*names, name]


def label(option: Any) -> str:
    if isinstance(option, list):
        return "+".join(map(label, option))
    if isinstance(option, dict) and list(option) == ["config"]:
        return f"config:{option['config']}"
    return option if isinstance(option, str) else json.dumps(option, default=str)
