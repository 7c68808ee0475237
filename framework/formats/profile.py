"""The keywords that say how to read a file, and the mapping, a YAML file that keeps them."""

from collections.abc import Mapping
from typing import Any

from ..errors import InputError, did_you_mean
from ..files import StrPath, write_text
from ..model.source import Source
from ..yaml_text import dump_yaml, load_yaml
from .tables.mapping.choices import KEYWORDS, Choices

FORMAT_VERSION = 1
_OF_ANY_FILE = ("format", "encoding", "select", "start", "unit", "dates")
_MAX_BYTES = 2**20


def settled(given: Mapping[str, Any]) -> dict[str, Any]:
    """Return the keywords that are used, laid over those of their `mapping`."""
    used = {key: value for key, value in given.items() if value not in (None, (), [], {})}
    if "profile" in used and "mapping" in used:
        raise InputError("a profile is a mapping by its older name: give one of the two")
    mapping = used.pop("mapping", None) or used.pop("profile", None) or {}
    saved = _checked(dict(mapping)) if isinstance(mapping, Mapping) else _load(mapping)
    _check(used)
    for key in used.keys() & saved.keys():
        if isinstance(saved[key], Mapping):
            used[key] = {**saved[key], **used[key]}
        elif key.startswith(("ignore", "attributes")):
            both = (getattr(Choices.of(part), key) for part in (saved, used))
            used[key] = [name for names in both for name in names]
    return saved | used


def save_profile(keywords: Mapping[str, Any], path: StrPath) -> None:
    """The start is left out, since next week's file has another."""
    kept = {key: value for key, value in keywords.items() if key != "start"}
    write_text(path, dump_yaml({"format_version": FORMAT_VERSION, **kept}))


def _load(path: StrPath) -> dict[str, Any]:
    source = Source.from_file(path, _MAX_BYTES)
    saved = load_yaml(source.text, source.name, lambda text: text or None)
    if not isinstance(saved, dict):
        raise source.error("expected keys and values, such as `columns: {job: Order}`")
    try:
        return _checked(saved)
    except InputError as error:
        raise source.error(error) from None


def _checked(saved: dict[str, Any]) -> dict[str, Any]:
    if str(version := saved.pop("format_version", FORMAT_VERSION)) != str(FORMAT_VERSION):
        raise InputError(f"this flexshop reads version {FORMAT_VERSION}, not {version}")
    _check(saved)
    return {key: value for key, value in saved.items() if value is not None}


def _check(keywords: Mapping[str, Any]) -> None:
    for key, value in keywords.items():
        if key not in (known := (*_OF_ANY_FILE, *KEYWORDS)):
            raise InputError(
                f"there is no way of reading called '{key}'; {did_you_mean(key, known)}"
            )
        if key in _OF_ANY_FILE and isinstance(value, list | dict):
            raise InputError(f"`{key}` takes one value, not {value!r}")
    Choices.of(keywords)
