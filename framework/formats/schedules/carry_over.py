"""What a result file records for the next plan, in case that no longer lists an operation."""

import json
from typing import Any

from ...model.progress.traces import Trace, traces_of
from ...model.result import Result
from ...model.values import Time, as_time
from ..documents.trees import Node
from ..scalars import parse_number
from ..tables.cells.sheet import Sheet
from ..tables.sheets import Rows

SHEET = "Carry-over"
_HEADER = ["carried over", *Trace._fields[1:]]


def carried_over(result: Result) -> list[Trace]:
    return [*traces_of(result._as_run), *result._gone]


def entry(trace: Trace) -> dict[str, Any]:
    given = trace._replace(wait=trace.wait or None)._asdict()  # type: ignore[arg-type]
    return {key: value for key, value in given.items() if value is not None}


def sheet_rows(traces: list[Trace]) -> Rows:
    def listed(trace: Trace) -> Any:
        return None if trace.feeds is None else json.dumps(trace.feeds, ensure_ascii=False)

    return [_HEADER, *(trace._replace(feeds=listed(trace)) for trace in traces)]


def is_sheet(sheet: Sheet) -> bool:
    return bool(sheet.rows) and sheet.rows[0][1][0] == _HEADER[0]


def from_sheet(sheet: Sheet) -> tuple[Trace, ...]:
    found = []
    for number, cells in sheet.rows[1:]:
        given: dict[str, Any] = {
            k: c for k, c in zip(Trace._fields, cells, strict=False) if c != ""
        }
        try:
            given |= {"feeds": json.loads(given["feeds"])} if "feeds" in given else {}
        except (ValueError, TypeError, RecursionError):
            raise sheet.error("what it feeds is damaged", number) from None
        found.append(from_node(Node(sheet.source, given, f"sheet {sheet.title}, row {number}")))
    return tuple(found)


def from_node(node: Node) -> Trace:
    def time(node: Node) -> Time:
        number = node.build(parse_number, node.value, "the time")
        return node.build(as_time, number, "the time", signed=True)

    def key(pair: Node) -> tuple[str, str]:
        if len(names := [str(name.name()) for name in pair]) != 2:
            raise pair.error("expected [job, operation]")
        return names[0], names[1]

    return Trace(
        node["job"].name(),
        node["operation"].name(),
        node["family"].optional(Node.name),
        node["wait"].optional(time) or 0,
        node["feeds"].optional(lambda pairs: tuple(map(key, pairs))),
        node["machine"].optional(Node.name),
        node["start"].optional(time),
        node["end"].optional(time),
    )
