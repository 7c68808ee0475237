"""Refuses a component that does not handle the instance's features or the objective."""

from collections.abc import Mapping
from typing import Any

from ..errors import InputError
from .config import components
from .levels import objective_labels
from .registry import Registry


def require_support(config: Mapping[str, Any], registry: Registry, needed: frozenset[str]) -> None:
    """`config` is arranged, or else has only the objective and the parts that are to be checked."""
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
