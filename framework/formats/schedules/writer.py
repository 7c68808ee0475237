"""Writes a result: JSON with all of it, CSV with its rows, or a workbook of work lists."""

import json
from collections.abc import Callable
from dataclasses import replace
from datetime import datetime
from functools import cache
from itertools import chain
from typing import Any

from ...files import StrPath, by_suffix, replacing, write_text
from ...model.instance import Instance
from ...model.result import Result, ScheduledOperation, by_operation
from ...model.timeline import Bar, ResourceLane, resource_lanes, timeline
from ...model.values import encodable
from ..scalars import names_text, plain
from ..tables.sheets import Rows, csv_text, write_workbook
from . import carry_over
from .floor import Floor

FORMAT_VERSION = 1
COLUMNS = ["job", "operation", "machine", "start", "end"]
SUMMARY_SHEET, LATENESS_SHEET = "Summary", "Lateness"
LOADS_SHEET = "Resources"
# The first column of a person's sheet. It repeats rows of the machines, and is not read back.
WORK_LIST_OF = "work list of"
# Likewise that of the sheet of violations.
BROKEN_RULE = "broken rule"
SETUP = "setup before"
OBJECTIVE_NOTE = "The search minimises the makespan. Due dates are only reported."
# Beyond this, all machines share one sheet.
_MAX_MACHINE_SHEETS = 100


def write_result(result: Result, path: StrPath, *, bom: bool = False) -> None:
    write = by_suffix(path, WRITERS)
    if write is _write_csv:
        _write_csv(result, path, bom=bom)
    else:
        write(result, path)


def is_for_makespan(result: Result) -> bool:
    return list(result.objectives) == ["makespan"]


def _summary(result: Result) -> dict[str, Any]:
    clock = {"start": result.instance.start, "unit": result.instance.unit}
    news = {"now": plain(r.now), "changed": r.changed} if (r := result.replan) else {}
    return {
        "format_version": FORMAT_VERSION,
        "instance": result.instance.name,
        "makespan": plain(result.makespan),
        "lower_bound": plain(result.lower_bound),
        "status": result.status,
        "stopped_by": result.stopped_by,
        "iterations": result.iterations,
        "seconds": round(result.seconds, 3),
        "seed": result.seed,
    } | {key: value for key, value in (clock | news).items() if value is not None}


def _header(instance: Instance) -> list[str]:
    return (
        COLUMNS
        + ["start_at", "end_at"] * bool(instance.start)
        + ["resources"] * bool(instance.resources)
    )


def _cells(
    instance: Instance, row: ScheduledOperation, listed: Callable[[Any], object] = names_text
) -> list[Any]:
    cells: list[Any] = [row.job, row.operation, row.machine, row.start, row.end]
    if instance.start:
        cells += instance._date_if_any(row.start), instance._date_if_any(row.end)
    return [*cells, listed(row.resources)] if instance.resources else cells


def row_records(result: Result) -> list[dict[str, Any]]:
    instance, header, table = result.instance, _header(result.instance), result._timetable
    cells = table.rows() if table else (_cells(instance, row, list) for row in result.schedule)
    return [dict(zip(header, row, strict=True)) for row in cells]


def clock_of(instance: Instance) -> dict[str, Any]:
    clock = {"start": instance.start, "unit": instance.unit}
    return {key: value for key, value in clock.items() if value is not None}


def _loads(result: Result) -> list[dict[str, Any]]:
    pairs = zip(result.instance.resources, result._resource_work.values(), strict=True)
    return [
        {"name": resource.name, "count": resource.count, "work": work, "load": round(load, 4)}
        for resource, (work, load) in pairs
    ]


def _work_list(instance: Instance, lane: ResourceLane, floor: Floor) -> Rows:
    """Each row lasts for as long as the resource is needed."""
    rows = []
    for bar, hold in sorted(chain(*lane.tracks), key=lambda pair: pair[0].row.start):
        others = list(bar.row.resources)
        others.remove(next(name for name in others if str(name) == str(hold.resource)))
        own = replace(bar.row, end=hold.until, resources=tuple(others))
        if not floor.is_over(own):
            rows.append([lane.resource.name, *_cells(instance, own), *floor.cells(bar)])
    return rows


def _lateness(result: Result) -> list[dict[str, Any]]:
    instance, lateness = result._as_run, result.lateness
    rows: list[dict[str, Any]] = [
        {"job": job.name, "due": job.due, "end": job.due + late, "lateness": late}
        for job in (instance.jobs if lateness else ())
        if job.due is not None and (late := lateness[job.name]) is not None
    ]
    for row in rows if instance.start else ():
        row |= {f"{key}_at": instance._date_if_any(row[key]) for key in ("due", "end")}
    return rows


def _simple(value: Any) -> object:
    return value.isoformat() if isinstance(value, datetime) else plain(value)


encode = json.JSONEncoder(ensure_ascii=False, default=_simple).encode


def write_listing(path: StrPath, fields: dict[str, Any], key: str, entries: str) -> None:
    """Write JSON with a line for each field, and then a list whose entries are encoded."""
    lines = [f"  {encode(name)}: {encode(value)}," for name, value in fields.items()]
    text = "\n".join(["{", *lines, f'  "{key}": [', f"    {entries}", "  ]", "}\n"])
    write_text(path, encodable(text))


def _write_json(result: Result, path: StrPath) -> None:
    improvements = [
        {
            "seconds": round(found.seconds, 3),
            "iteration": found.iteration,
            "makespan": found.makespan,
            "objectives": dict(found.objectives),
        }
        for found in result.improvements
    ]
    fields = _summary(result) | {
        "objectives": dict(result.objectives),
        "bounds": dict(result.bounds),
        "config": result.config,
        "history": [[round(seconds, 3), value] for seconds, value in result.history],
        "improvements": improvements,
    }
    if result.violations:
        fields["violations"] = result.violations
    if lateness := _lateness(result):
        fields["lateness"] = lateness
        if is_for_makespan(result):
            fields["note"] = OBJECTIVE_NOTE
    if result.instance.resources:
        fields["resources"] = _loads(result)
    fields["carry_over"] = list(map(carry_over.entry, carry_over.carried_over(result)))
    # A row to a line, for those who edit it.
    rows = encode(row_records(result))
    rows = rows[1:-1].replace('}, {"job": ', '},\n    {"job": ')
    write_listing(path, fields, "schedule", rows)


def _write_csv(result: Result, path: StrPath, *, bom: bool = False) -> None:
    if (table := result._timetable) and not result.violations:  # each name is quoted only once
        quoted = cache(lambda name: encodable(csv_text([[name]]))[:-1])
        lines = map("%s,%s,%s,%d,%d\n".__mod__, table.rows(quoted))
        with replacing(path) as scratch, scratch.open("w", encoding="utf-8", newline="") as file:
            file.write("\ufeff" * bom + csv_text([COLUMNS]))
            file.writelines(lines)
        return
    rows = [_cells(result.instance, row) for row in result.schedule]
    for cells in rows if result.instance.start else ():
        # Always with seconds, since programs take a column's format from its first row.
        cells[5:7] = (moment and str(moment) for moment in cells[5:7])
    header = _header(result.instance)
    if result.violations:
        header.append("violations")
        broken = by_operation(result.violations, result.schedule)
        for cells, row in zip(rows, result.schedule, strict=True):
            cells.append(broken.get(row))
    write_text(path, "\ufeff" * bom + encodable(csv_text([header, *rows])))


def _write_workbook(result: Result, path: StrPath) -> None:
    instance, summary = result._as_run, [list(pair) for pair in _summary(result).items()]
    for label in () if is_for_makespan(result) else result.objectives:
        summary.append([f"objective: {label}", result.objectives[label]])
        summary.append([f"bound: {label}", result.bounds.get(label)])
    floor, traces = Floor(result), carry_over.carried_over(result)
    summary.append(["carry_over", len(traces)])
    sheets: dict[str, Rows] = {SUMMARY_SHEET: summary}
    if result.violations:
        broken = ([v.rule, v.job, v.operation, v.amount, str(v)] for v in result.violations)
        sheets["Violations"] = [[BROKEN_RULE, "job", "operation", "by", "what happens"], *broken]
    lanes = timeline(instance, result.schedule)
    staff = resource_lanes(instance, lanes)
    kept = [LATENESS_SHEET.casefold(), *[LOADS_SHEET.casefold()] * bool(staff)]

    def add(header: list[str], lists: dict[str, Rows], together: str) -> None:
        if len(lists) > _MAX_MACHINE_SHEETS:
            lists = {together: [row for rows in lists.values() for row in rows]}
        for title, rows in lists.items():
            # The real name is in its rows.
            while title in sheets or title.casefold() in kept:
                title += " (2)"
            sheets[title] = [header, *rows]

    def line(bar: Bar) -> list[Any]:
        return [*_cells(instance, bar.row), bar.setup, *floor.cells(bar)]

    header = [*_header(instance), SETUP, *floor.header]
    by_machine: dict[str, Rows] = {
        str(lane.machine): [line(bar) for bar in lane.bars if not floor.is_over(bar.row)]
        for lane in lanes
    }
    add(header, by_machine, "Work lists")
    if staff:
        loads = _loads(result)
        sheets[LOADS_SHEET] = [list(loads[0]), *(list(row.values()) for row in loads)]
        by_resource = {str(lane.resource.name): _work_list(instance, lane, floor) for lane in staff}
        add(
            [WORK_LIST_OF, *_header(instance)[:-1], "with", *floor.header],
            by_resource,
            "Work lists by resource",
        )
    if lateness := sorted(_lateness(result), key=lambda row: -row["lateness"]):
        for row in lateness if instance.unit else ():
            row |= {"due_at": floor.due(row["due"])} if instance.start else {}
            row["late by"] = instance._how_long(row["lateness"]) if row["lateness"] > 0 else None
        note = [[], [OBJECTIVE_NOTE]] if is_for_makespan(result) else []
        late = [list(row.values()) for row in lateness]
        sheets[LATENESS_SHEET] = [list(lateness[0]), *late, *note]
    if done := [line(bar) for lane in lanes for bar in lane.bars if floor.is_over(bar.row)]:
        add(header, {"Done": done}, "")
    if traces:
        first, *rows = carry_over.sheet_rows(traces)
        add(list(first), {carry_over.SHEET: rows}, "")
    write_workbook(path, sheets)


WRITERS: dict[str, Callable[[Result, StrPath], None]] = {
    ".json": _write_json,
    ".csv": _write_csv,
    ".xlsx": _write_workbook,
}
