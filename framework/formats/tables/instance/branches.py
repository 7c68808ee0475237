"""A column that names a step's predecessors by their machines."""

import json
from dataclasses import replace
from decimal import Decimal

from ..book import columns_of, filled_down
from ..cells.lists import OR, split
from ..cells.sheet import Cell
from ..grid import BLANKS, Grid
from ..numbers import rough_number


def name_by_machine(grid: Grid) -> None:
    """Rows of one step that a later step names are all done, side by side, and are no choice."""
    if not (column := grid.roles.pop("after_machine", None)):
        return
    step = grid.roles.get("sequence") or grid.roles.get("operation")
    machines = list(map(str, grid.roles["machine"].cells))
    jobs = list(zip(*map(filled_down, columns_of(grid, "job")), strict=True))
    labels = filled_down(step, within=jobs) if step else [*map(Decimal, range(1, len(jobs) + 1))]
    routes: dict[object, dict[Cell, list[int]]] = {}
    for row, (job, label) in enumerate(zip(jobs, labels, strict=True)):
        routes.setdefault(job, {}).setdefault(label, []).append(row)
    names, after = list[Cell](map(str, labels)), list[Cell]([""] * len(jobs))
    places: list[Cell] = [""] * len(jobs)
    for route in routes.values():
        is_numbered = None not in map(rough_number, route)
        stages = [
            route[label]
            for label in sorted(route, key=lambda c: is_numbered and (rough_number(c) or 0))
        ]
        done: dict[str, int] = {}
        named: set[int] = set()
        for before, rows in zip([[], *stages], stages, strict=False):
            for row in rows:
                text = str(column.cells[row])
                wanted = (
                    []
                    if text.lower() in BLANKS
                    else [text]
                    if text in done
                    else split(text, rf"{OR}|[+&]") or [text]
                )
                if unknown := [name for name in wanted if name not in done]:
                    raise column.error(f"no earlier step of the job is on '{unknown[0]}'", row)
                named.update(done[name] for name in wanted)
                names[row] = f"{labels[row]} {machines[row]}" if len(rows) > 1 else names[row]
                after[row] = json.dumps([names[r] for r in [done[n] for n in wanted] or before])
            done |= {machines[row]: row for row in rows}
        for place, row in enumerate((row for rows in stages for row in rows), 1):
            places[row] = Decimal(place)
        for row in (row for rows in stages if len(rows) > 1 for row in rows if row not in named):
            problem = f"no later step names {machines[row]}, so it may be a step or an alternative"
            raise column.error(f"{problem}. Give each step a number of its own", row)
    for role, cells in (("operation", names), ("sequence", places), ("after_operation", after)):
        grid.roles[role], grid.rivals[role] = replace(column, cells=cells, role=role), []
        grid.columns.append(grid.roles[role])
