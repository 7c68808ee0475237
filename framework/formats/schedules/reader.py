"""Reads any schedule that `solve` writes, also after a person has edited it."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from datetime import datetime
from decimal import Decimal
from functools import partial
from typing import Any, NamedTuple

from ...errors import InputError
from ...model.clock import Clock, as_datetime, as_unit
from ...model.progress.traces import Trace
from ...model.result import ScheduledOperation
from ...model.source import DATE_ORDERS, Source
from ...model.values import Name, as_time
from ..dates import Dates, is_date
from ..detection import require_content
from ..documents.trees import Node, load_tree, looks_like_json
from ..scalars import parse_names, parse_number
from ..tables import headers
from ..tables.cells import read_sheets
from ..tables.cells.sheet import Sheet
from ..tables.table import Table, header_score, require_version
from . import carry_over
from .stored import Stamp, StoredSchedule, implied_clock
from .writer import (
    BROKEN_RULE,
    COLUMNS,
    FORMAT_VERSION,
    LATENESS_SHEET,
    LOADS_SHEET,
    SETUP,
    SUMMARY_SHEET,
    WORK_LIST_OF,
)

_ENDS = "start", "end"
_VOCABULARY = {
    "job": headers.JOB,
    "operation": ["operation", *headers.OPERATION],
    "resources": ["resources"],
    "machine": headers.MACHINE,
    "start_at": ["startat"],
    "end_at": ["endat"],
    "start": headers.START,
    "end": headers.END,
    "setup": ["setupbefore"],  # written for the operator, and worked out anew
    "violations": ["violations"],
}


class _Row(NamedTuple):
    names: tuple[Name, Name, Name]
    times: list[tuple[Any, Any]]
    """The number and the date of its start and of its end, with None for what is not given."""
    error: Callable[[str], InputError]
    resources: tuple[Name, ...]


def read_schedule_source(source: Source) -> StoredSchedule:
    require_content(source)
    if not looks_like_json(source):
        rows, summary, traces = _from_tables(source)
        labels = [k[11:] for k in map(str, summary) if k.startswith("objective: ")]
        return replace(
            _settled(source, rows, summary),
            traces=traces if "carry_over" in summary else None,
            labels=tuple(labels or ["makespan"] * bool(summary)),
            now=Node(source, summary.get("now"), "now").optional(Node.time),
        )
    root = load_tree(source)
    if isinstance(root.value, list):
        return _settled(source, _from_nodes(root), {})
    root.require_version(FORMAT_VERSION)
    if root["schedule"].value is None:
        raise root.error("it has no 'schedule'")
    stated, config = root["objectives"], root["config"].value
    rules = root["config"]["constraints"] if isinstance(config, dict) else ()
    return replace(
        _settled(source, _from_nodes(root["schedule"]), root.mapping()),
        constraints=tuple(
            str(rule["name"].value) for rule in rules if isinstance(rule.value, dict)
        ),
        traces=root["carry_over"].optional(lambda nodes: tuple(map(carry_over.from_node, nodes))),
        labels=tuple(stated.optional(Node.mapping) or ()),
        now=root["now"].optional(Node.time),
        makespan=root["makespan"].optional(Node.time),
        objectives={label: _value(stated[label]) for label in stated.optional(Node.mapping) or ()},
    )


def _value(node: Node) -> int | Decimal:
    if isinstance(node.value, bool) or not isinstance(node.value, int | Decimal):
        raise node.error("the value must be a number")
    return node.value


def _from_nodes(nodes: Node) -> list[_Row]:
    def times(node: Node) -> list[tuple[Any, Any]]:
        given = node.value.get
        return [node[end].build(_split, given(end), given(f"{end}_at"), end) for end in _ENDS]

    return [
        _Row(
            (n["job"].name(), n["operation"].name(), n["machine"].name()),
            times(n),
            n.error,
            n.build(parse_names, n.value["resources"], "a resource")
            if "resources" in n.value
            else (),
        )
        for n in nodes
    ]


def _from_tables(source: Source) -> tuple[list[_Row], dict[Any, Any], tuple[Trace, ...]]:
    sheets = read_sheets(source, lambda cells: header_score(cells, _VOCABULARY))
    rows: list[_Row] = []
    summary: dict[Any, Any] = {}
    traces: tuple[Trace, ...] = ()
    for sheet in sheets:
        if len(sheets) > 1 and carry_over.is_sheet(sheet):
            traces = carry_over.from_sheet(sheet)
            continue
        if len(sheets) > 1 and _is_summary(sheet):
            require_version(sheet, FORMAT_VERSION)
            summary = {cells[0]: cells[1] or None for _, cells in sheet.rows if len(cells) > 1}
            continue
        if len(sheets) > 1 and sheet.rows and sheet.rows[0][1][0] in (WORK_LIST_OF, BROKEN_RULE):
            continue
        table = Table(_without_remarks(sheet), _VOCABULARY)
        if "resources" in table and "machine" not in table:  # as some call their machines
            table.columns["machine"] = table.columns.pop("resources")
        if len(sheets) > 1 and not any(role in table for role in ("start", "operation")):
            if sheet.rows and sheet.title not in (SUMMARY_SHEET, LATENESS_SHEET, LOADS_SHEET):
                source.warn(f"sheet '{sheet.title}' is not used")
            continue
        table.require(*COLUMNS[:3], *(e for e in _ENDS if f"{e}_at" not in table), numbers=_ENDS)
        for number, cells in table.records():
            with table.at(number):
                job, step, machine = (table.name(cells, role) for role in COLUMNS[:3])
                times = [
                    _split(
                        table.cell(cells, end), table.cell(cells, f"{end}_at"), end, table.number
                    )
                    for end in _ENDS
                ]
                crew = parse_names(table.cell(cells, "resources"), "a resource")
            rows.append(_Row((job, step, machine), times, partial(sheet.error, row=number), crew))
        table.warn_unused()
    return rows, summary, traces


def _is_summary(sheet: Sheet) -> bool:
    """A job may have that name too, but its row is longer."""
    rows = (cells for _, cells in sheet.rows if cells[0] == "format_version")
    return any(sum(cell != "" for cell in cells) <= 2 for cells in rows)


def _without_remarks(sheet: Sheet) -> Sheet:
    """What a work list has after its setups is for the floor, and may have any header."""
    if not sheet.rows or SETUP not in (header := sheet.rows[0][1]):
        return sheet
    width = header.index(SETUP) + 1
    return replace(sheet, rows=[(number, cells[:width]) for number, cells in sheet.rows])


def _split(
    value: Any, at: Any, role: str, parse: Callable[[Any, str], object] = parse_number
) -> tuple[Any, Any]:
    """Return a number and a date. A negative time is for the checker to report."""
    at = None if at == "" else at
    if value in (None, ""):
        return None, at
    if at is None and not isinstance(value, int | Decimal) and is_date(value):
        return None, value
    return as_time(parse(value, f"the {role}"), f"the {role}", signed=True), at


def _settled(source: Source, rows: list[_Row], summary: dict[Any, Any]) -> StoredSchedule:
    dated = [at for row in rows for _, at in row.times if at is not None]
    try:
        return _on_clock(source, rows, summary, Dates(dated, source.dates, source.warn))
    except InputError:
        # A spreadsheet saves 03/04/2027, and then the numbers may tell which date that is.
        readings = []
        for order in DATE_ORDERS if dated and not source.dates else ():
            with suppress(InputError):
                readings.append(_on_clock(source, rows, summary, Dates((), order)))
        if len(readings) != 1:
            raise
        return readings[0]


def _on_clock(
    source: Source, rows: list[_Row], summary: dict[Any, Any], dates: Dates
) -> StoredSchedule:
    def moment(value: object, what: str, error: Callable[[str], InputError]) -> datetime | None:
        try:
            return None if value is None else as_datetime(dates.read(value, what))
        except InputError as problem:
            raise error(str(problem)) from None

    start, unit = moment(summary.get("start"), "the start", source.error), summary.get("unit")
    if unit is not None:
        unit = Node(source, unit, "unit").build(as_unit, unit)
    stamps = [
        Stamp(number, moment(at, f"{role}_at", row.error), role, row.error)
        for row in rows
        for role, (number, at) in zip(_ENDS, row.times, strict=True)
    ]
    clock = Clock(start, unit) if start and unit else implied_clock(stamps)
    needed = (stamp.at for stamp in stamps if stamp.at and stamp.number is None)
    first = None if clock else min(needed, default=None)
    if first:
        if bare := next((stamp for stamp in stamps if stamp.number is not None), None):
            raise bare.error("the file mixes numbers and dates, and does not say when time 0 is")
        clock = Clock(first, "seconds")
    times = [stamp.time(clock) for stamp in stamps]
    spans = zip(rows, times[::2], times[1::2], strict=True)
    schedule = tuple(
        ScheduledOperation(*row.names, begin, end, row.resources) for row, begin, end in spans
    )
    if clock is None:
        return StoredSchedule(schedule, unit=unit)
    return StoredSchedule(schedule, clock.start, clock.unit, dates_only=first is not None)
