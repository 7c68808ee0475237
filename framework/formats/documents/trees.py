"""JSON and YAML as nested data, with errors that name the path."""

import json
import re
from collections.abc import Callable, Collection, Iterator
from decimal import Decimal
from typing import Any, TypeVar

from ...errors import InputError, did_you_mean
from ...model.attributes import Attributes, as_attributes
from ...model.source import Source
from ...model.values import Name, Time
from ...yaml_text import MAX_DEPTH, load_yaml
from ..scalars import parse_name, parse_time, parse_value

T = TypeVar("T")


def looks_like_json(source: Source) -> bool:
    return bool(re.match(r'\s*(\{\s*["}]|\[)', source.text))


class _Unquoted(str):
    """A YAML scalar that may stand for a number or a truth value."""

    __slots__ = ()


def _text(scalar: str) -> str | None:
    return None if scalar in ("", "~", "null") else scalar


def _unquoted(scalar: str) -> str | None:
    return _text(scalar) and _Unquoted(scalar)


def _typed(value: Any) -> Any:
    if isinstance(value, list):
        return list(map(_typed, value))
    return parse_value(value) if isinstance(value, _Unquoted) else value


def load_tree(source: Source) -> "Node":
    """Parse JSON or YAML. YAML's scalars stay text, so that 007 and NO can be names."""
    if not looks_like_json(source):
        plain = _unquoted if "attributes" in source.text else _text
        return Node(source, load_yaml(source.text, source.name, plain), "")

    def unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        mapping = dict(pairs)
        if len(mapping) < len(pairs):
            keys = [key for key, _ in pairs]
            raise source.error(f"duplicate key '{next(k for k in mapping if keys.count(k) > 1)}'")
        return mapping

    try:
        data = json.loads(source.text, parse_float=Decimal, object_pairs_hook=unique)
    except json.JSONDecodeError as error:
        raise source.error(f"this is not valid JSON: {error.msg}", error.lineno) from None
    except RecursionError:
        raise source.error(f"it is nested more than {MAX_DEPTH} deep") from None
    except InputError:
        raise
    except (ValueError, ArithmeticError):
        raise source.error("it holds a number that is too long to read") from None
    return Node(source, data, "")


class Node:
    """A value, and the path that leads to it."""

    __slots__ = ("_path", "_source", "value")

    def __init__(self, source: Source, value: Any, path: str) -> None:
        self._source, self.value, self._path = source, value, path

    def error(self, problem: object) -> InputError:
        return self._source.error(problem, self._path.lstrip("."))

    def __iter__(self) -> Iterator["Node"]:
        """Yield a list's items. A missing list is empty."""
        if not isinstance(self.value, list | None):
            raise self.error("expected a list")
        for place, item in enumerate(self.value or ()):
            yield Node(self._source, item, f"{self._path}[{place}]")

    def __getitem__(self, key: str) -> "Node":
        return Node(self._source, self.mapping().get(key), f"{self._path}.{key}")

    def items(self) -> list["Node"]:
        """Return a list's items. A single value is a list of one."""
        return list(self) if isinstance(self.value, list | None) else [self]

    def mapping(self) -> dict[Any, Any]:
        if not isinstance(self.value, dict):
            raise self.error("expected keys and values")
        return self.value

    def only(self, *keys: str) -> "Node":
        for key in self.extra_keys(keys):
            raise self.error(f"unknown key '{key}'; {did_you_mean(key, keys)}")
        return self

    def extra_keys(self, known: Collection[str]) -> list[str]:
        return [key for key in self.mapping() if key not in known]

    def name(self) -> Name:
        return self.build(parse_name, self.present(), "a name")

    def time(self) -> Time:
        return self.build(parse_time, self.present(), "the value")

    def attributes(self) -> Attributes:
        given = {} if self.value is None else self.mapping()
        return self.build(as_attributes, {str(key): _typed(value) for key, value in given.items()})

    def optional(self, read: Callable[["Node"], T]) -> T | None:
        return None if self.value is None else read(self)

    def build(self, make: Callable[..., T], *args: Any, **kwargs: Any) -> T:
        """Call a function, and place its error here."""
        try:
            return make(*args, **kwargs)
        except InputError as error:
            raise self.error(error) from None

    def require_version(self, supported: int) -> None:
        version = self["format_version"]
        if str(version.value) not in ("None", str(supported), f"{supported}.0"):
            raise version.error(f"this flexshop reads version {supported}, not {version.value}")

    def present(self) -> Any:
        if self.value is None:
            raise self.error("a value is missing")
        return self.value
