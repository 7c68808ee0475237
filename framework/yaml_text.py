"""Reads YAML without its traps: lost duplicate keys, `no` as False, `010` as 8, alias bombs."""

import re
from collections.abc import Callable
from typing import Any

import yaml

from .errors import InputError

MAX_DEPTH = 32
MAX_ALIASED_VALUES = 1_000_000

_WORDS = {"": None, "~": None, "null": None, "true": True, "false": False}
_WHOLE = re.compile(r"[-+]?[0-9]{1,30}")
YAML_NUMBER = re.compile(r"[-+]?([0-9]+(?:\.[0-9]*)?|\.[0-9]+)([eE][-+]?[0-9]{1,3})?")
_Loader = getattr(yaml, "CBaseLoader", yaml.BaseLoader)


def config_value(text: str) -> Any:
    """Read an unquoted scalar as YAML 1.2 does."""
    if text.lower() in _WORDS:
        return _WORDS[text.lower()]
    if _WHOLE.fullmatch(text):
        return int(text)
    return float(text) if YAML_NUMBER.fullmatch(text) else text


def load_yaml(text: str, name: str, plain: Callable[[str], Any] = config_value) -> Any:
    """Return the one document in the text. `plain` gives unquoted scalars their meaning."""
    builder = _Builder(name, plain)
    try:
        for event in yaml.parse(text, Loader=_Loader):
            builder.take(event)
    except yaml.MarkedYAMLError as error:
        line = error.problem_mark.line + 1 if error.problem_mark else 1
        raise InputError(f"{name}, line {line}: this is not valid YAML: {error.problem}") from None
    except yaml.YAMLError as error:
        reason = str(error).partition("\n")[0]
        raise InputError(f"{name}: this is not valid YAML: {reason}") from None
    if len(builder.documents) > 1:
        raise InputError(f"{name} holds {len(builder.documents)} YAML documents, not one")
    return builder.documents[0] if builder.documents else None


def dump_yaml(data: Any) -> str:
    return yaml.dump(data, Dumper=_Dumper, sort_keys=False, allow_unicode=True, width=100)


class _Dumper(yaml.SafeDumper):
    def ignore_aliases(self, data: Any) -> bool:
        return True


# Text that `load_yaml` would take for a number, such as 1e3, must be quoted.
_Dumper.add_implicit_resolver(
    "tag:yaml.org,2002:float", re.compile(YAML_NUMBER.pattern + "$"), list("-+.0123456789")
)


class _Builder:
    """Builds plain data from parser events, so that limits apply before anything grows."""

    def __init__(self, name: str, plain: Callable[[str], Any]) -> None:
        self.documents: list[Any] = []
        self._name, self._plain = name, plain
        # For each open collection: its opening event, its (item, line) pairs, the count so far.
        self._open: list[tuple[Any, list[tuple[Any, int]], int]] = []
        self._anchors: dict[str, tuple[Any, int]] = {}
        self._values = self._aliased = 0

    def take(self, event: Any) -> None:
        line = event.start_mark.line + 1
        if isinstance(event, yaml.CollectionStartEvent):
            if len(self._open) == MAX_DEPTH:
                raise self._error(line, f"it is nested more than {MAX_DEPTH} deep")
            self._open.append((event, [], self._values))
        elif isinstance(event, yaml.CollectionEndEvent):
            opening, items, before = self._open.pop()
            is_list = isinstance(event, yaml.SequenceEndEvent)
            value = [item for item, _ in items] if is_list else self._mapping(items)
            self._add(value, line, opening.anchor, self._values - before)
        elif isinstance(event, yaml.ScalarEvent):
            is_plain = not event.style and not event.tag
            self._add(self._plain(event.value) if is_plain else event.value, line, event.anchor, 0)
        elif isinstance(event, yaml.AliasEvent):
            if event.anchor not in self._anchors:
                raise self._error(line, f"the alias *{event.anchor} is unknown or within itself")
            value, size = self._anchors[event.anchor]
            self._aliased += size + 1
            self._values += size
            if self._aliased > MAX_ALIASED_VALUES:
                raise self._error(line, f"its aliases expand past {MAX_ALIASED_VALUES:,} values")
            self._add(value, line, None, 0)

    def _add(self, value: Any, line: int, anchor: str | None, size: int) -> None:
        self._values += 1
        if anchor:
            self._anchors[anchor] = value, size
        if self._open:
            self._open[-1][1].append((value, line))
        else:
            self.documents.append(value)

    def _mapping(self, items: list[tuple[Any, int]]) -> dict[Any, Any]:
        own: dict[Any, Any] = {}
        merged: dict[Any, Any] = {}
        for (key, line), (value, _) in zip(items[::2], items[1::2], strict=True):
            if isinstance(key, list | dict):
                raise self._error(line, "a key must be a plain name")
            if key in own:
                raise self._error(line, f"duplicate key '{key}'")
            if key == "<<" and isinstance(value, dict):
                merged |= value
            else:
                own[key] = value
        return merged | own

    def _error(self, line: int, problem: str) -> InputError:
        return InputError(f"{self._name}, line {line}: {problem}")
