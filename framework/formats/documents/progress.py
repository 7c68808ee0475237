"""The keys for what has happened and what is promised."""

from collections.abc import Callable
from datetime import date

from ...model.progress import Actual, Pin, Status, as_status
from ...model.values import Time
from .trees import Node

MomentReader = Callable[[Node], Time | date]


def read_status(node: Node) -> Status | None:
    return node.build(as_status, node.value)


def read_actual(node: Node, moment: MomentReader) -> Actual:
    node.only("machine", "resources", "start", "end", "remaining")
    return node.build(
        Actual,
        machine=node["machine"].optional(Node.name),
        resources=[item.name() for item in node["resources"].items()],
        start=node["start"].optional(moment),
        end=node["end"].optional(moment),
        remaining=node["remaining"].optional(Node.time),
    )


def read_pin(node: Node, moment: MomentReader) -> Pin:
    node.only("machine", "start")
    machine, start = node["machine"].optional(Node.name), node["start"].optional(moment)
    return node.build(Pin, machine=machine, start=start)
