"""The columns that the user keeps as attributes, and the sheet of them that `convert` writes."""

import json
from collections.abc import Iterable, Sequence
from datetime import date
from decimal import Decimal
from typing import Any, TypeAlias

from ....errors import InputError, did_you_mean
from ....model.attributes import Attributes, as_attributes
from ....model.clock import date_text
from ....model.values import Name
from ...scalars import parse_value
from ..book import Book, columns_of
from ..cells.sheet import Cell, Sheet
from ..grid import BLANKS, Column, Grid
from ..numbers import Numbers, rough_number
from .jobs import JobRows
from .machines import Park
from .names import Names
from .steps import Step

# A kind of part, and then its names.
Part: TypeAlias = tuple[Any, ...]


class KeptAttributes:
    """A column of the operations is about each step, job and machine for which it has one value."""

    def __init__(
        self, book: Book, rows: JobRows, step_of: list[Step], park: Park, names: Names
    ) -> None:
        self._found: dict[Part, dict[str, Any]] = {}
        self._listed: dict[Part, tuple[Sheet, int]] = {}
        for column in columns_of(rows.routing, "attribute"):
            steps = [
                [("operation", job, s.name)] for job, s in zip(rows.jobs, step_of, strict=True)
            ]
            machines = [[("machine", name) for name in own] for own in park.of_rows]
            self._take(column, steps, [[("job", job)] for job in rows.jobs], machines)
        for grid, jobs in rows.lists:
            for column in columns_of(grid, "attribute"):
                self._take(column, [[("job", job) for job in own] for own in jobs])
        for grid in (grid for grid in book.others if grid.purpose != "jobs"):
            for column in columns_of(grid, "attribute"):
                self._take(column, _parts(grid, column, park, names))
        for sheet in book.attributes:
            self._read_sheet(sheet, names)

    def __bool__(self) -> bool:
        return bool(self._found)

    def of(self, *part: Name) -> Attributes | None:
        self._listed.pop(part, None)
        return self._found.get(part)

    def require_all_taken(self) -> None:
        for part, (sheet, row) in self._listed.items():
            raise sheet.error(f"there is no {' '.join(map(str, part))}", row)

    def _take(self, column: Column, *readings: Sequence[Sequence[Part]]) -> None:
        """Each reading says what the rows are about. One at least must not contradict itself."""
        numbers = Numbers(lambda: column.values, column.sheet.delimiter)
        values = column.read(lambda cell: _value(cell, column.label, numbers))
        errors = []
        for parts in readings:
            own: dict[Part, Any] = {}
            for row, value in enumerate(values):
                if value is not None and (
                    clash := [part for part in parts[row] if own.setdefault(part, value) != value]
                ):
                    label = " ".join(map(str, clash[0]))
                    problem = (
                        f"{label} has two values for '{column.label}': {own[clash[0]]} and {value}"
                    )
                    errors.append(column.error(problem, row))
                    break
            else:
                for part, value in own.items():
                    self._found.setdefault(part, {})[column.label] = value
        if len(errors) == len(readings):
            raise errors[0]

    def _read_sheet(self, sheet: Sheet, names: Names) -> None:
        kinds = {"instance": 0, "machine": 1, "resource": 1, "job": 1, "operation": 2}
        for row, cells in sheet.rows[1:]:
            kind, *named, key, text = map(str, [*cells, *[""] * 5][:5])
            try:
                if kind not in kinds:
                    raise InputError(f"a '{kind}' has no attributes; {did_you_mean(kind, kinds)}")
                part = kind, *(names.of(name, "a name") for name in named[: kinds[kind]])
                try:
                    value = json.loads(text)
                except (ValueError, RecursionError):
                    value = text
                self._found.setdefault(part, {}).update(as_attributes({key: value}))
            except InputError as error:
                raise sheet.error(error, row) from None
            self._listed[part] = sheet, row


def _parts(grid: Grid, column: Column, park: Park, names: Names) -> list[list[Part]]:
    if grid.purpose == "resources":
        return [[("resource", name)] for name in names.required(grid.roles["resource"], "the name")]
    if grid.purpose != "machines":
        raise grid.error(
            f"'{column.label}' cannot be kept, since {grid.purpose} have no attributes"
        )
    named: Iterable[Cell] = (grid.roles.get("machine") or grid.columns[0]).cells
    return [[("machine", name) for name in park.named(cell) or ()] for cell in named]


def _value(cell: Cell, name: str, numbers: Numbers) -> Any:
    if isinstance(cell, date):
        return date_text(cell)
    if str(cell).lower() in BLANKS - {"na", "none"}:
        return None
    text = str(cell)
    if text.startswith("#") and text.endswith(("!", "?", "N/A")):
        raise InputError(f"the {name} is {text}, which is a spreadsheet's error")
    value = cell if isinstance(cell, Decimal) else parse_value(text)
    if isinstance(cell, str) and not text.isdecimal() and rough_number(cell) is not None:
        value = numbers.read(cell, f"the {name}")
    return as_attributes({name: value})[name]
