"""Turns columns that stand side by side into rows."""

from collections.abc import Sequence
from decimal import Decimal
from typing import TypeAlias

from .....errors import InputError
from ...book import JOB_ROWS, listed
from ...cells.sheet import Cell
from ...grid import Column, Grid, Measure
from ...mapping.choices import LAYOUTS
from ..roles import role
from ..usage import measure_of

# One step or alternative of each row: by role, the column that holds it, or a value for all rows.
Group: TypeAlias = dict[str, Column | Cell]


def stack(grid: Grid, layout: str, groups: Sequence[Group], used: Sequence[Sequence[bool]]) -> None:
    """Make a row of each group in each row where it is `used`. A row with none stays, blank."""
    rows: list[int] = []
    picks: list[int] = []
    for row, flags in enumerate(zip(*used, strict=True)):
        chosen = [place for place, flag in enumerate(flags) if flag] or [-1]
        rows += [row] * len(chosen)
        picks += chosen
    if layout in JOB_ROWS:
        groups = [{**group, "sequence": Decimal(place)} for place, group in enumerate(groups, 1)]
    members = {part for group in groups for part in group.values() if isinstance(part, Column)}
    first = grid.columns[0]
    numbers, size = [first.rows[row] for row in rows], len(first.rows)
    grid.columns = [column for column in grid.columns if column not in members]
    grid.keep(rows)
    for name in dict.fromkeys(name for group in groups for name in group):
        parts = [*(group.get(name, "") for group in groups), ""]
        cells = [part.cells if isinstance(part, Column) else [part] * size for part in parts]
        origins = [part.header if isinstance(part, Column) else "" for part in parts]
        home = next((part for part in parts if isinstance(part, Column)), first)
        stacked = [cells[pick][row] for row, pick in zip(rows, picks, strict=True)]
        places = numbers if home.rows is first.rows else [home.rows[row] for row in rows]
        column = Column(listed(origins), stacked, home.sheet, places, role=name)
        measures = [measure_of(part) if isinstance(part, Column) else Measure() for part in parts]
        column.origins, column.measures = [origins[p] for p in picks], [measures[p] for p in picks]
        grid.columns.append(column)
    for column in members:
        column.sheet.require_computed({column.place})
    _note_members(grid, layout, groups)
    grid.layout, grid.origin_rows = layout, rows


def _note_members(grid: Grid, layout: str, groups: Sequence[Group]) -> None:
    counter = {"flow": "step", "route": "step", "alternatives": "option"}.get(layout)
    machines = [group.get("machine") for group in groups]
    places = [machine.place for machine in machines if isinstance(machine, Column)]
    # Lists within cells, pairs of sheets and squares have no statement for a single column.
    is_plain = layout not in ("paired", "from-to") and len(set(places)) == len(places) != 1
    for number, (group, machine) in enumerate(zip(groups, machines, strict=True), 1):
        for name, part in group.items():
            if isinstance(part, Column):
                said: dict[str, object] = {"role": name} | ({counter: number} if counter else {})
                said |= {"machine": machine} if isinstance(machine, str) else {}
                grid.members.setdefault(
                    (part.sheet.title, part.place), said if is_plain else {"layout": layout}
                )


def has_steps(grid: Grid) -> bool:
    return any(role(column) in ("operation", "sequence") for column in grid.columns)


def undecided(grid: Grid, problem: str, *layouts: str) -> InputError:
    ways = (f"--layout {layout} for {LAYOUTS[layout]}" for layout in layouts)
    return grid.error(f"{problem}. Pass {'; or '.join(ways)}")
