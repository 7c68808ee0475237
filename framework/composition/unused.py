"""Warns of a choice that has no effect, since an experiment on it would look like any other."""

import warnings
from collections.abc import Collection, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeAlias

from ..errors import FlexshopWarning, InputError
from .config import SEARCH_KEYS, Config, components
from .overrides import locate
from .registry import Registry
from .sources import ConfigSource, is_shipped_config, read_config
from .trees import copied

# What the user chose, in words, and the paths of the components that it went to.
Choices: TypeAlias = dict[str, set[str]]


def choices_made(
    source: ConfigSource, changes: Mapping[str, Any], config: Config, registry: Registry
) -> Choices:
    """Return the changes, the plugins, and the neighborhoods and evaluators that a user stated."""
    listed = list(components(config, registry))
    # A pipe cannot be read a second time.
    is_kept = isinstance(source, Mapping) or Path(str(source)).is_file()
    written = read_config(source) if is_kept and not is_shipped_config(source) else {}
    found: Choices = {}
    for path, kind, spec in listed:
        stated = kind in SEARCH_KEYS[1:] and path.partition(".")[0] in written.keys() - {"search"}
        if stated or registry.find(kind, spec["name"]).package != "flexshop":
            where = f" at {path}" * stated
            found.setdefault(f"the {kind} '{spec['name']}'{where}", set()).add(path)
    for change in changes:
        with suppress(InputError):  # a later change has replaced its component
            if paths := paths_at(config, change, registry):
                found = {text: own for text, own in found.items() if own != paths}
                found[f"the change to {change}"] = paths
    return found


def paths_at(config: Config, path: str, registry: Registry) -> set[str]:
    """Return the components that a dotted path names, or whose parameter it names."""
    config = copied(config)
    targets = locate(config, path.removesuffix(".name"), registry)
    paths = {id(spec): place for place, _, spec in components(config, registry)}
    found = set[str]()
    for holder, key in targets:
        value = holder[key] if isinstance(holder, list) else holder.get(key)
        specs = value if isinstance(value, list) else [value]
        specs = [spec.get("search", spec) for spec in specs if isinstance(spec, dict)]
        found |= {paths[id(spec)] for spec in specs or [holder] if id(spec) in paths}
    return found


def warn_of_unused(choices: Choices, used: Collection[str], where: str) -> list[str]:
    """Return the warnings too, for a report."""
    messages = [
        f"{text} has no effect: no search that runs {where} uses it"
        for text, paths in choices.items()
        if paths.isdisjoint(used)
    ]
    for message in messages:
        warnings.warn(message, FlexshopWarning, stacklevel=2)
    return messages
