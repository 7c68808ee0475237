"""Showing a config in full."""

from collections.abc import Iterable, Mapping
from typing import Any

from ..composition.annotated import annotated
from ..composition.registry import Registry
from ..composition.sources import ConfigSource, load_config, read_config


def describe_config(
    config: ConfigSource = "default",
    *,
    overrides: Mapping[str, Any] | None = None,
    plugins: Iterable[object] = (),
) -> str:
    """Return a config as YAML that names every parameter, with its help as a comment."""
    registry = Registry(plugins)
    resolved = load_config(config, registry, overrides)
    return annotated(resolved, read_config(config).get("tune"), registry)
