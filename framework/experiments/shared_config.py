"""The config that an experiment's runs share."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from ..composition.config import Config
from ..composition.levels import objective_labels
from ..composition.registry import Registry
from ..composition.sources import ConfigSource, earlier_edition, load_config, setting_changes
from ..engine.solver import with_limit
from ..errors import InputError
from .output_folder import require_same


def run_settings(
    source: ConfigSource,
    registry: Registry,
    overrides: Mapping[str, Any] | None,
    objective: Any,
    stop: Mapping[str, float | None],
    threads: int | None,
    default_seconds: float,
) -> Config:
    """Resolve a config. Runs get one thread unless told otherwise, since many go at once."""
    changes = {**(overrides or {}), **setting_changes(stop, None, threads)}
    config = with_limit(load_config(source, registry, changes, objective), default_seconds)
    return config | {"threads": config["threads"] or 1}


def require_same_objective(folder: Path, stored: Config, given: Config, registry: Registry) -> None:
    """The stored config is not resolved, since it may need plugins that are not loaded."""
    old = stored if "objective" in stored else load_config({}, registry)
    texts = [{"objective": objective_text(config)} for config in (old, given)]
    require_same(folder, *texts)
    old = load_config({"objective": old["objective"]}, registry)
    require_same(folder, {"objective": old["objective"]}, {"objective": given["objective"]})


def objective_text(config: Config) -> str:
    labels = objective_labels(config)
    return f"the front of {', '.join(labels)}" if config.get("front") else ", then ".join(labels)


def require_positive(**counts: int) -> None:
    for name, count in counts.items():
        if count < 1:
            raise InputError(f"--{name} must be at least 1, not {count}")


def edition_of(source: ConfigSource, first_version: str | None) -> ConfigSource:
    """What an earlier release has begun goes on with that release's edition of a shipped config."""
    return earlier_edition(source) if first_version in ("0.1.0", "0.2.0") else source
