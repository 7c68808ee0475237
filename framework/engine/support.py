"""Refuses a component that does not handle the instance's features or the objective."""

from collections.abc import Collection
from typing import Any

from ..composition.config import Config, components
from ..composition.levels import objective_labels
from ..composition.registry import Registry
from ..errors import InputError


def require_support(config: Config, registry: Registry, needed: frozenset[str]) -> None:
    labels = objective_labels(config)
    for _, kind, spec in components(config, registry):
        entry = registry.find(kind, spec["name"])
        if missing := sorted(needed.difference(entry.cls.features)):
            raise InputError(
                f"this run needs {' and '.join(missing)}, which {entry} "
                "does not declare among its features"
            )
        if labels != ["makespan"] and not entry.cls.any_objective:
            raise InputError(
                f"this run minimises {', then '.join(labels)}, but {entry} is only about the "
                "makespan: it does not declare `any_objective`"
            )


def require_part(
    kind: str, spec: Any, config: Config, registry: Registry, needed: Collection[str]
) -> None:
    require_support({kind: spec, "objective": config["objective"]}, registry, frozenset(needed))
