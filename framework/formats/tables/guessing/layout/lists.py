"""Layouts that list machines and their times within cells."""

import re
from dataclasses import replace
from itertools import zip_longest

from ...cells.sheet import Cell
from ...grid import BLANKS, Column, Grid
from ...numbers import rough_number
from ..roles import role
from .machine_columns import stage_of
from .stacking import Group, has_steps, stack, undecided

_ARROW = re.compile(r"\s*(?:-+>|=>|[→➔>])\s*")
# Saw (3), Saw: 3 or Saw=3 min
_TIMED = re.compile(r"""["']?(.+?)["']?\s*[(\[:=]\s*(\d[\d.,:]*(?: ?[^\W\d]+)?)\s*[)\]]?""")


def unfold_lists(grid: Grid, layout: str | None) -> bool:
    """Read `Saw (3) > Mill (4)`, or a list of machines beside a list of times."""
    _join_stages(grid)
    roles = {role(column): column for column in reversed(grid.columns)}
    listing = (
        roles.get("machine") or roles.get("route") or next(filter(_is_route, grid.columns), None)
    )
    time = roles.get("duration") or roles.get("piece_time")
    if not listing or (listing.is_numeric and not time):
        return False
    is_route = listing is not roles.get("machine")
    if any(_ARROW.search(str(value)) for value in listing.values):  # or else it is in a name
        is_route |= not time or any(len(_times(value)) > 1 for value in time.values)
    if not is_route and not any(len(_items(v, False)) > 1 or not time for v in listing.values):
        return False
    items = listing.read(lambda cell: _items(cell, is_route))
    if time:
        times = time.read(_times)
        if not _pairs_up(grid, items, times, time, is_route or bool(layout)):
            return False
        times = [t if len(m) > 1 else [c] for m, t, c in zip(items, times, time.cells, strict=True)]
        times = [
            t * len(m) if len(t) == 1 and not is_route else t
            for m, t in zip(items, times, strict=True)
        ]
    else:
        matches = [[_TIMED.fullmatch(str(item)) for item in row] for row in items]
        if not any(map(any, matches)):
            return False
        items = [
            [m[1] if m else i for m, i in zip(ms, row, strict=True)]
            for ms, row in zip(matches, items, strict=True)
        ]
        times = [[match[2] if match else "" for match in row] for row in matches]
    for row, (machines, spans) in enumerate(zip(items, times, strict=True)):
        if machines and len(machines) != len(spans):
            raise listing.error(f"it has {len(machines)} machines but {len(spans)} time(s)", row)
    layout = layout or ("route" if is_route else "alternatives" if has_steps(grid) else None)
    if not layout:
        problem = f"the machines in '{listing.header}' may be steps or alternatives"
        raise undecided(grid, problem, "route", "alternatives")
    kind = (time and role(time)) or ("piece_time" if listing.says.pieces else "duration")
    groups: list[Group] = [
        {"machine": replace(listing, cells=list(m)), kind: replace(time or listing, cells=list(t))}
        for m, t in zip(
            zip_longest(*items, fillvalue=""), zip_longest(*times, fillvalue=""), strict=False
        )
    ]
    for column in filter(None, (listing, time)):
        column.sheet.require_computed({column.place})
    grid.columns = [column for column in grid.columns if column not in (listing, time)] or [listing]
    stack(
        grid, layout, groups, [[place < len(row) for row in items] for place in range(len(groups))]
    )
    return True


def _join_stages(grid: Grid) -> None:
    """Make one route of columns `Step 1`, `Step 2` whose cells each have a machine and a time."""
    stages = {column: stage for column in grid.columns if (stage := stage_of(column.header))}
    cells = (str(value) for column in stages for value in column.values)
    if len(stages) > 1 and any(c.values for c in stages) and all(map(_TIMED.fullmatch, cells)):
        columns = sorted(stages, key=stages.__getitem__)
        rows = zip(*(column.cells for column in columns), strict=True)
        routes = [" > ".join(c for c in map(str, row) if c.lower() not in BLANKS) for row in rows]
        grid.columns = [column for column in grid.columns if column not in stages]
        grid.columns.append(replace(columns[0], cells=list(routes), role="route"))


def _is_route(column: Column) -> bool:
    """Whatever its header, arrows between machines with times are a route."""
    routes = (_ARROW.split(value) for value in column.values[:50] if isinstance(value, str))
    return any(len(steps) > 1 and all(map(_TIMED.fullmatch, steps)) for steps in routes)


def _items(cell: Cell, is_route: bool) -> list[Cell]:
    text = str(cell)
    text = text[1:-1] if text[:1] + text[-1:] in ("[]", "{}") else text
    marks = [_ARROW.pattern, r"[;|\n]", r",(?![^()]*\))", *([r" - |-"] if is_route else ["/"])]
    for mark in marks:
        if len(items := re.split(mark, text)) > 1:
            return [
                item.strip(" \"'") if ":" not in item else item.strip()
                for item in items
                if item.strip()
            ]
    return [text.strip("\"'")] if text else []


def _times(cell: Cell) -> list[Cell]:
    return _items(cell, True) if "/" not in str(cell) else _items(cell, False)


def _pairs_up(
    grid: Grid, items: list[list[Cell]], times: list[list[Cell]], time: Column, sure: bool
) -> bool:
    """Say whether the times are lists too. Beside two machines, `3,5` may be one time or two."""
    rows = list(zip(items, times, time.cells, strict=True))
    lists = [cell for machines, spans, cell in rows if len(machines) == len(spans) > 1]
    if sure or any(rough_number(cell) is None for cell in lists):
        return True
    if lists and not any(len(spans) == 2 != len(machines) for machines, spans, _ in rows):
        problem = f"'{lists[0]}' may be a time for each of two machines, or one decimal"
        raise undecided(grid, problem, "alternatives", "long")
    return False
