"""Unfolds the columns that a mapping gives a machine, a step or an option."""

from typing import Any

from ...grid import Column, Grid
from ...vocabulary import key_of, words
from .machine_columns import can_run
from .series import filled_in, is_there
from .stacking import Group, stack


def unfold_stated(grid: Grid) -> bool:
    members = [column for column in grid.columns if column.stated.is_member]
    if not members:
        return False
    said = [column.stated for column in members]
    if len({(own.step is None, own.option is None) for own in said}) > 1:
        raise grid.error("give `step`, or `option`, to all columns that stand side by side")
    found: dict[Any, dict[str, Column]] = {}
    for column, own in zip(members, said, strict=True):
        place = next(key for key in (own.step, own.option, own.machine) if key is not None)
        if found.setdefault(place, {}).setdefault(own.role[0], column) is not column:
            raise grid.error(f"two columns give the {own.role[0]} of {place}")
    has_steps, has_options = said[0].step is not None, said[0].option is not None
    places = sorted(found) if has_steps or has_options else list(found)
    groups: list[Group] = []
    used, machines = [], []
    for place in places:
        parts = found[place]
        if own_column := next((c for c in parts.values() if c.stated.machine is not None), None):
            machines.append(str(own_column.stated.machine))
            used.append(own_column.read(_is_marked if "marks" in parts else can_run))
            groups.append(
                {"machine": machines[-1], **{r: c for r, c in parts.items() if r != "marks"}}
            )
        elif "machine" in parts:
            used.append(is_there(parts))
            groups.append(filled_in(parts, dict(found[places[0]]) if has_options else {}))
        else:
            raise grid.error(
                f"no column gives the machine of {'step' if has_steps else 'option'} {place}"
            )
    if has_steps:
        layout = "flow" if len(machines) == len(groups) else "route"
    else:
        layout = "alternatives" if has_options else "marks" if "marks" in parts else "wide"
    grid.columns = [column for column in grid.columns if column not in members] or members[:1]
    stack(grid, layout, groups, used)
    grid.machines = machines if len(machines) == len(groups) else []
    return True


def _is_marked(cell: object) -> bool:
    return (can_run(cell) and key_of(str(cell)) not in words("no")) or key_of(str(cell)) == "x"
