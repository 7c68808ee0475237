"""An instance as tables, in the form that the reader reads back without doubt."""

import json
import re
from collections.abc import Sequence
from decimal import Decimal
from typing import Any

from ...model.calendar import Downtime, Overtime, Shift, shift_text
from ...model.instance import Instance
from ...model.parts import Job, Operation, SetupBasis
from ...model.progress import Actual
from ...model.progress.record import status_of
from ...model.resources import Need
from ...model.resources.staffing import ways_of
from ...model.values import Name, Time
from ..documents.document import need_entry
from ..scalars import names_text
from .grid import BLANKS
from .guessing.layout.purposes import ATTRIBUTE_HEADER
from .guessing.settings import FORMAT_VERSION
from .instance.precedence import PREVIOUS
from .sheets import Rows
from .vocabulary import key_of, words

_ROUTING = [
    *("job", "operation", "machine", "duration", "release", "due", "family", "weight"),
    *("after job", "wait", "pausable", "after", "max wait", "blocking"),
    *("hard deadline", "status", "actual machine", "actual operator", "actual start", "actual end"),
    *("remaining", "pin machine", "pin start", "operator"),
]
_PLAIN_NAME = re.compile(r"[A-Za-z]\w*( [A-Z0-9]\w*)*", re.ASCII)
_SETUPS = [f"{side} {part}" for side in ("from", "to") for part in ("family", "job", "operation")]


def routing_rows(instance: Instance, *, alone: bool = True) -> Rows:
    """Return the long table. If it stands `alone`, as in a CSV, it also has the unit and start."""
    jobs, rows = {str(job.name) for job in instance.jobs}, []
    clock = [instance.unit, instance.start] if alone else [None, None]
    for job in instance.jobs:
        release = _moment(instance, job.release) if job.release else None
        due = None if job.due is None else _moment(instance, job.due, is_end=True)
        deadline = None if job.deadline is None else _moment(instance, job.deadline, is_end=True)
        weight, after = None if job.weight == 1 else job.weight, _list(job.after or None, ())
        for step in job.operations:
            facts = [release, due, step.family, weight, after, step.wait or None]
            facts += [None if step.pausable else "no", _after(job, step, jobs)]
            facts += [step.max_wait, "yes" if step.blocking else None, deadline]
            facts += _progress(instance, job, step)
            for way in ways_of(instance, step):
                own = () if alone else instance._machine_needs.get(way.machine, ())
                further = way.needs[: len(way.needs) - len(own)]
                for crew, time in way.modes.items():
                    needs = _needs([*map(Need, crew), *further])
                    rows.append([job.name, step.name, way.machine, time, *facts, needs, *clock])
    return _without_empty_columns([*_ROUTING, "time unit", "plan start"], rows)


def workbook_sheets(instance: Instance) -> dict[str, Rows]:
    machines = [
        [m.name, m.available and _moment(instance, m.available), _needs(m.needs)]
        for m in instance.machines
    ]
    sheets: dict[str, Rows] = {
        "Operations": routing_rows(instance, alone=False),
        "Machines": _without_empty_columns(["machine", "available", "operator"], machines),
    }
    if instance._needed:
        sheets["Operators"] = [["name", "count"], *([r.name, r.count] for r in instance.resources)]
    setups = [
        [machine, *_setup_cells(table.by, before), *_setup_cells(table.by, after), time]
        for table in instance.setups
        for machine in ([None] if table.machines is None else table.machines)
        for (before, after), time in table.times.items()
    ]
    if setups:
        sheets["Setups"] = _without_empty_columns(["machine", *_SETUPS, "time"], setups)
    if instance.transport:
        routes = ([*pair, time] for pair, time in instance.transport.items())
        sheets["Transport"] = [["from", "to", "time"], *routes]
    if instance.shifts:
        is_dated = any(s.valid_from or s.valid_to for s in instance.shifts)
        shifts = (
            [m, *shift_text(s), *[s.valid_from, s.valid_to] * is_dated]
            for s in instance.shifts
            for m in _owners(instance, s)
        )
        sheets["Shifts"] = [
            ["machine", "days", "from", "to", *["valid from", "valid to"] * is_dated],
            *shifts,
        ]
    # With dates, the sheet is there even if empty, so that a breakdown is one row to add.
    for title, spans in (("Downtime", instance.downtime), ("Overtime", instance.overtime)):
        if spans or (instance.start and title == "Downtime"):
            stops = (
                [machine, _moment(instance, row.start), _moment(instance, row.end, is_end=True)]
                for row in spans
                for machine in _owners(instance, row)
            )
            sheets[title] = [["machine", "from", "to"], *stops]
    if attributes := [
        [kind, *[*names, None, None][:2], key, json.dumps(value, ensure_ascii=False)]
        for kind, names, own in instance._attributes_by_part()
        for key, value in own.items()
    ]:
        sheets["Attributes"] = [ATTRIBUTE_HEADER, *attributes]
    if instance.unit:
        settings: list[list[Any]] = [["start", instance.start], ["unit", instance.unit]]
        sheets["Settings"] = [["setting", "value"], *(row for row in settings if row[1])]
    return sheets | {"About": [["format_version", FORMAT_VERSION], ["name", instance.name]]}


def _progress(instance: Instance, job: Job, step: Operation) -> list[Any]:
    def moment(time: Time | None) -> Any:
        return None if time is None else _moment(instance, time)

    actual, pin = step.actual or Actual(), step.pin
    return [
        status_of(job, step) if instance._states_progress else None,
        *(actual.machine, names_text(actual.resources) or None),
        *(moment(actual.start), moment(actual.end), actual.remaining),
        *((pin.machine, moment(pin.start)) if pin else (None, None)),
    ]


def _moment(instance: Instance, number: Time, *, is_end: bool = False) -> Any:
    """Return a date, where one says exactly the same."""
    return (instance.start and instance._clock.spelt(number, day_end=is_end)) or number


def _owners(instance: Instance, row: Shift | Downtime | Overtime) -> list[Name | None]:
    named = row.resources if instance._needed else ()
    return [None] if row.machines is None else [*row.machines, *named]


def _needs(needs: Sequence[Need]) -> str | None:
    """Return needs in words, or as JSON where a name might be taken for something else."""
    names = [str(name) for need in needs for name in need.resources]
    taken = words("anyone") | words("nobody") | BLANKS
    if not all(_PLAIN_NAME.fullmatch(name) and key_of(name) not in taken for name in names):
        return json.dumps(
            [need_entry(Need(n.resources, n.length)) for n in needs], ensure_ascii=False
        )
    texts = (
        " or ".join(map(str, n.resources)) + (f" for {Decimal(n.length):f}" if n.length else "")
        for n in needs
    )
    return " + ".join(texts) or None


def _after(job: Job, step: Operation, jobs: set[str]) -> str | None:
    if step.after is not None:
        return _list(step.after, jobs)
    is_mixed = step is not job.operations[0] and any(s.after is not None for s in job.operations)
    return PREVIOUS if is_mixed else None


def _list(names: Sequence[Name | tuple[Name, Name]] | None, others: Any) -> str | None:
    """Return names with commas, or as JSON where one might be taken for something else."""
    if names is None:
        return None
    parts = [str(part) for name in names for part in (name if isinstance(name, tuple) else [name])]
    is_plain = all(
        re.fullmatch(r"\w+", part) and part.lower() not in (*BLANKS, PREVIOUS) for part in parts
    )
    if names and is_plain and not any(str(name) in others for name in names):
        return ", ".join("/".join(map(str, n)) if isinstance(n, tuple) else str(n) for n in names)
    return json.dumps(list(names), ensure_ascii=False)


def _setup_cells(by: SetupBasis, key: Any) -> list[Any]:
    if by == "operation":
        return [None, *key]
    return [None, key, None] if by == "job" else [key, None, None]


def _without_empty_columns(header: list[str], rows: list[list[Any]]) -> Rows:
    kept = [c for c in range(len(header)) if any(row[c] is not None for row in rows)]
    return [[row[c] for c in kept] for row in [header, *rows]]
