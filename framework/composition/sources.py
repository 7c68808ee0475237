"""Where a config comes from: a shipped name, a file, or a mapping."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any, TypeAlias

from ..errors import InputError, did_you_mean
from ..files import StrPath
from ..model.source import Source
from ..yaml_text import load_yaml
from .config import Config, resolve
from .overrides import override
from .registry import Registry
from .shipped import read_shipped, shipped_names

ConfigSource: TypeAlias = StrPath | Mapping[str, Any]

_MAX_BYTES = 2**20
_EARLIER = "v0_2"


def load_config(
    source: ConfigSource,
    registry: Registry,
    changes: Mapping[str, Any] | None = None,
    objective: object = None,
) -> Config:
    """Return the resolved config. The components that it leaves out are those of `tabu`."""
    basis = read_config("tabu")
    given = read_config(source)
    try:
        config = resolve({**basis, **given}, registry, shipped=is_shipped_config(source))
    except InputError as error:
        raise (error if isinstance(source, Mapping) else InputError(f"{source}: {error}")) from None
    # The objective goes first, so that a change can reach its parameters, and wins over another.
    goal = {} if objective is None else {"objective": objective}
    return override(config, {**goal, **(changes or {}), **goal}, registry)


def setting_changes(
    stop: Mapping[str, float | None],
    seed: int | None,
    threads: int | None,
    objective: Any = None,
    constraints: Any = None,
) -> dict[str, Any]:
    """Return the arguments that were given as changes to a config."""
    given = {f"stop.{key}": limit for key, limit in stop.items()} | {
        "seed": seed,
        "threads": threads,
        "objective": objective,
        "constraints": constraints or None,
    }
    return {path: value for path, value in given.items() if value is not None}


def read_config(source: ConfigSource) -> Config:
    """Return the config as it is written."""
    if isinstance(source, Mapping):
        return dict(source)
    if isinstance(source, EarlierEdition):
        return read_shipped(source, _EARLIER)
    if is_shipped_config(source):
        return read_shipped(str(source))
    if not Path(source).exists():
        hint = did_you_mean(source, shipped_names())
        raise InputError(f"{source} is neither a file nor a shipped config; {hint}")
    config = load_yaml(Source.from_file(source, _MAX_BYTES).text, str(source))
    if not isinstance(config, dict):
        raise InputError(f"{source}: a config holds keys such as 'search:' and 'evaluator:'")
    return config


def is_shipped_config(source: ConfigSource) -> bool:
    return isinstance(source, str) and source in shipped_names()


class EarlierEdition(str):
    """The name of a shipped config as release 0.2 had it, for an experiment that was begun then."""


def earlier_edition(source: ConfigSource) -> ConfigSource:
    has_changed = isinstance(source, str) and source in shipped_names(_EARLIER)
    return EarlierEdition(source) if has_changed else source
