"""What the components state about themselves, as a listing and as a JSON Schema for configs."""

from collections.abc import Mapping
from typing import Any

from ..components.kinds import KINDS
from ..components.parameters import Parameter
from .config import FORMAT_VERSION, FRONT, SEARCH_KEYS, SETTINGS, STOP
from .registry import Entry, Registry
from .shipped import shipped_names


def describe(entry: Entry) -> dict[str, Any]:
    cls = entry.cls
    listing = {
        "kind": cls.kind,
        "name": cls.name,
        "description": entry.description,
        "package": entry.package,
        "version": entry.version,
        "features": sorted(getattr(cls, "features", ())),
        "any_objective": getattr(cls, "any_objective", True),
        "parameters": {key: _parameter(p) for key, p in getattr(cls, "parameters", {}).items()},
    }
    own = {"evaluator": ("accuracy",), "objective": ("needs_times", "regular")}.get(cls.kind, ())
    return listing | {key: getattr(cls, key) for key in own}


def _parameter(parameter: Parameter) -> dict[str, Any]:
    if parameter.nested or parameter.inner:
        return {
            "type": parameter.inner or ("search" if parameter.each is None else "searches"),
            "default": parameter.default,
            "description": parameter.description,
        }
    schema = parameter.json_schema()
    listing = {key: schema.get(key) for key in ("type", "default", "description")}
    limits = {
        "minimum": parameter.minimum,
        "maximum": parameter.maximum,
        "choices": schema.get("enum"),
    }
    given = limits | {"tune": parameter.tuning_range()}
    return listing | {key: value for key, value in given.items() if value is not None}


def config_schema(registry: Registry) -> dict[str, Any]:
    def reference(name: str) -> dict[str, str]:
        return {"$ref": f"#/$defs/{name}"}

    def settings(known: Mapping[str, Parameter]) -> dict[str, Any]:
        return {key: {"anyOf": [p.json_schema(), {"type": "null"}]} for key, p in known.items()}

    def one_or_more(name: str) -> dict[str, Any]:
        several = {"type": "array", "items": reference(name), "minItems": 1}
        return {"anyOf": [reference(name), several]}

    def part(kind: str) -> dict[str, Any]:
        return (
            one_or_more(kind) if kind in KINDS and KINDS[kind].comes_in_lists else reference(kind)
        )

    def values(parameter: Parameter) -> dict[str, Any]:
        if parameter.each is not None:
            return {"type": "array", "items": step(settings(parameter.each)), "minItems": 1}
        if parameter.nested or parameter.inner:
            return part(parameter.inner or "improver")
        return parameter.json_schema()

    def forms(entry: Entry) -> list[dict[str, Any]]:
        name = {"const": entry.cls.name, "description": entry.description}
        parameters = {key: values(parameter) for key, parameter in entry.cls.parameters.items()}
        return [name, _object({"name": name, **parameters}) | {"required": ["name"]}]

    def short(entry: Entry) -> dict[str, Any]:
        """What follows the name in {NAME: ...}."""
        own = entry.cls.parameters
        lists = [values(parameter) for parameter in own.values() if parameter.each is not None]
        return {"anyOf": [_object({key: values(p) for key, p in own.items()}), *lists[:1]]}

    def by_name(kind: str) -> dict[str, Any]:
        found = {e.cls.name: reference(f"{kind}.{e.cls.name}") for e in registry.entries(kind)}
        return found | ({"config": {"enum": list(shipped_names())}} if kind == "search" else {})

    def step(own: dict[str, Any]) -> dict[str, Any]:
        return {"anyOf": [reference("search"), _object(by_name("search") | composition | own)]}

    composition = {kind: part(kind) for kind in SEARCH_KEYS}
    definitions: dict[str, Any] = {}
    for kind in (kind for kind in KINDS if kind != "reader"):
        entries = list(registry.entries(kind))
        named = _object(by_name(kind)) | {"minProperties": 1, "maxProperties": 1}
        definitions[kind] = {"anyOf": [*(form for e in entries for form in forms(e)), named]}
        definitions |= {f"{kind}.{entry.cls.name}": short(entry) for entry in entries}
    weight = {"type": "number", "exclusiveMinimum": 0}
    term = _object({"weight": weight, "objective": reference("objective")})
    sums = [
        {"type": "string", "pattern": "[*+]"},
        _object({"sum": {"type": "array", "items": term}}),
    ]
    definitions["level"] = {"anyOf": [reference("objective"), *sums]}
    definitions["improver"] = step({})
    keys = {
        "format_version": {"const": FORMAT_VERSION},
        "objective": one_or_more("level"),
        **settings({"front": FRONT}),
        "constraints": {"anyOf": [part("constraint"), {"type": "array", "maxItems": 0}]},
        **composition,
        "start": reference("start"),
        "stop": _object(settings(STOP)),
        **settings(SETTINGS),
        "tune": {"type": "object", "description": "Ranges for `flexshop tune`, by dotted path."},
    }
    return {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        "title": "flexshop config",
        **_object(keys),
        "$defs": definitions,
    }


def _object(properties: dict[str, Any]) -> dict[str, Any]:
    return {"type": "object", "properties": properties, "additionalProperties": False}
