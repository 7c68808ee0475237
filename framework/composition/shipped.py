"""The configs that come with flexshop."""

from functools import cache
from importlib import resources
from typing import Any

from ..yaml_text import load_yaml
from .trees import copied


@cache
def shipped_names(edition: str = "") -> tuple[str, ...]:
    """An `edition` is the folder of the configs that a release had, where they have changed."""
    files = resources.files("flexshop.configs").joinpath(edition).iterdir()
    return tuple(sorted(f.name.removesuffix(".yaml") for f in files if f.name.endswith(".yaml")))


def read_shipped(name: str, edition: str = "") -> dict[str, Any]:
    return copied(_loaded(name, edition))  # type: ignore[no-any-return]


@cache
def _loaded(name: str, edition: str) -> Any:
    file = resources.files("flexshop.configs").joinpath(edition).joinpath(f"{name}.yaml")
    return load_yaml(file.read_text("utf-8"), name)
