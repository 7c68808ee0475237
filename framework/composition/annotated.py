"""A resolved config as a file to edit, with each parameter's help beside it."""

import json
import re
from collections.abc import Iterator, Mapping
from typing import Any

from ..components.parameters import Parameter
from ..yaml_text import dump_yaml, load_yaml
from .config import SEARCH_KEYS, SETTINGS, STOP, Config
from .registry import Registry

_COMMENT_COLUMN = 44


def annotated(config: Config, tune: object, registry: Registry) -> str:
    lines = [
        _line("format_version", config["format_version"], ""),
        _line(
            "objective",
            config["objective"],
            "To trade off." if config.get("front") else "By priority.",
        ),
    ]
    if config.get("front"):
        lines.append(_line("front", True, "For `flexshop front`."))
    for kind in (*SEARCH_KEYS, "start"):
        lines += _part(kind, kind, config[kind], "", registry)
    lines += [("stop:", ""), *_indented(_settings(config["stop"], STOP))]
    lines += _settings(config, SETTINGS)
    text = "".join(
        f"{code:<{_COMMENT_COLUMN}}  # {' '.join(help.split())}\n" if help else f"{code}\n"
        for code, help in lines
    )
    return text + (dump_yaml({"tune": tune}) if tune else "")


Line = tuple[str, str]


def _part(key: str, kind: str, given: Any, help: str, registry: Registry) -> list[Line]:
    if isinstance(given, list):
        body = [line for spec in given for line in _item(_component(kind, spec, registry))]
    else:
        body = _component(kind, given, registry)
    return [(f"{key}:", help), *_indented(body)]


def _component(kind: str, spec: Config, registry: Registry) -> list[Line]:
    entry = registry.find(kind, spec["name"])
    lines = [_line("name", spec["name"], entry.description)]
    for key, parameter in entry.cls.parameters.items():
        value, help = spec[key], parameter.description
        if parameter.inner:
            lines += _part(key, parameter.inner, value, help, registry)
        elif not parameter.nested:
            lines.append(_line(key, value, help))
        elif parameter.each is None:
            lines += [(f"{key}:", help), *_indented(_step(value, {}, registry))]
        else:
            steps = (_item(_step(step, parameter.each, registry)) for step in value)
            lines += [(f"{key}:", help), *_indented([line for step in steps for line in step])]
    return lines


def _step(step: Config, own: Mapping[str, Parameter], registry: Registry) -> list[Line]:
    lines = _settings(step, own)
    for kind in (kind for kind in SEARCH_KEYS if kind in step):
        lines += _part(kind, kind, step[kind], "", registry)
    return lines


def _settings(given: Config, known: Mapping[str, Parameter]) -> list[Line]:
    return [_line(key, given[key], parameter.description) for key, parameter in known.items()]


def _line(key: str, value: Any, help: str) -> Line:
    """JSON is YAML too, and needs no thought about quotes."""
    is_word = isinstance(value, str) and re.fullmatch(r"[A-Za-z][\w-]*", value)
    plain = is_word and load_yaml(value, key) == value
    return f"{key}: {value if plain else json.dumps(value, default=list)}", help


def _indented(lines: list[Line]) -> Iterator[Line]:
    return ((f"  {code}", help) for code, help in lines)


def _item(lines: list[Line]) -> list[Line]:
    return [(f"- {lines[0][0]}", lines[0][1]), *_indented(lines[1:])]
