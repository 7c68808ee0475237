"""Reads the resources, needs and modes of flexshop's own format."""

from ...model.resources import Modes, Need, Resource
from ...model.values import Name, Time
from ..scalars import parse_number
from .trees import Node


def read_resource(node: Node) -> Resource:
    if not isinstance(node.value, dict):
        return Resource(node.name())
    count = node.only("name", "count", "attributes")["count"]
    number = 1 if count.value is None else count.build(parse_number, count.value, "the count")
    return node.build(
        Resource, node["name"].name(), number, attributes=node["attributes"].attributes()
    )


def read_needs(node: Node) -> list[Need]:
    return [_need(item) for item in node.items()]


def _need(node: Node) -> Need:
    if not isinstance(node.value, dict):
        return node.build(Need, [item.name() for item in node.items()])
    names = [item.name() for item in node.only("any", "for", "machine")["any"].items()]
    machine = node["machine"].optional(Node.name)
    return node.build(Need, names, node["for"].optional(Node.time), machine=machine)


def read_modes(node: Node) -> Modes:
    modes: dict[Name, dict[tuple[Name, ...], Time]] = {}
    for mode in node:
        machine, time = (
            mode.only("machine", "with", "duration")["machine"].name(),
            mode["duration"].time(),
        )
        crew = tuple(item.name() for item in mode["with"].items())
        if modes.setdefault(machine, {}).setdefault(crew, time) != time:
            raise mode.error(
                f"two modes on {machine} have the same resources, but not the same time"
            )
    return modes
