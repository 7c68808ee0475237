"""What a run needs of its components, and the refusal of one that does not declare it."""

from collections.abc import Mapping, Set
from typing import Any

from ..components.kinds import KINDS
from ..errors import InputError
from ..model.limits import LIMITS
from .config import Config, Resolver, components
from .levels import objective_labels, terms
from .registry import Registry


def constraints_of(
    config: Mapping[str, Any], registry: Registry, features: Set[str]
) -> list[Config]:
    """Return the constraints that a shop's limits switch on, and then the config's others."""
    resolver = Resolver(registry, shipped=True)
    limits = [resolver.component("constraint", name, "") for name in LIMITS if name in features]
    names = [spec["name"] for spec in limits]
    return limits + [spec for spec in config.get("constraints", ()) if spec["name"] not in names]


def run_features(
    config: Mapping[str, Any], registry: Registry, features: frozenset[str]
) -> frozenset[str]:
    """Return a shop's features, with those that the constraints and the objectives add."""
    rules = [
        registry.find("constraint", s["name"]).cls
        for s in constraints_of(config, registry, features)
    ]
    goals = (spec["name"] for level in config["objective"] for _, spec in terms(level))
    present = {
        "constraints": bool(rules),
        "delays": any("earliest" in KINDS["constraint"].methods_of(cls) for cls in rules),
        "times": any(registry.find("objective", name).cls.needs_times for name in goals),
    }
    return features.union(feature for feature, found in present.items() if found)


def require_support(config: Mapping[str, Any], registry: Registry, needed: frozenset[str]) -> None:
    """`config` is arranged, or else has only the objective and the parts that are to be checked."""
    labels = objective_labels(config)
    for _, kind, spec in components(config, registry):
        entry = registry.find(kind, spec["name"])
        if missing := sorted(needed.difference(entry.cls.features, LIMITS)):
            raise InputError(
                f"this run needs {' and '.join(missing)}, which {entry} "
                "does not declare among its features"
            )
        if labels != ["makespan"] and not entry.cls.any_objective:
            raise InputError(
                f"this run minimises {', then '.join(labels)}, but {entry} is only about the "
                "makespan: it does not declare `any_objective`"
            )
