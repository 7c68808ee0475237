"""Says which sheet is what, and unfolds each layout into one row for each time.

The later steps know only long tables: job, operation, machine and duration, or from, to and time.
"""

from contextlib import suppress

from .....errors import InputError
from ...book import Book, words_in
from ...cells.sheet import Sheet
from ...grid import Grid
from ...mapping.choices import Choices
from ...mapping.roles import TIMES
from ...mapping.shaping import join_rows
from ...mapping.statements import JOINED, OPEN
from ..roles import role
from ..settings import read_settings
from .from_to import unfold_from_to
from .headings import bare_grid, give_stated_roles, shaped_grid
from .joins import find_join, lacks
from .lists import unfold_lists
from .machine_columns import unfold_machine_columns, unfold_marks
from .paired import unfold_paired
from .purposes import is_aside, sort_sheets
from .series import unfold_series
from .staff_sheets import has_staff_title, staff_grid
from .stated import unfold_stated
from .unused import check_unused

_NO_GRID = ("", "settings", "about", "attributes", JOINED, OPEN)


def arrange(sheets: list[Sheet], choices: Choices) -> Book:
    purposes = sort_sheets(sheets, choices)
    grids = [shaped_grid(s, p, choices, sheets) for s, p in purposes if p not in _NO_GRID]
    main = {grid.purpose: grid for grid in grids}
    free = [s for s, p in purposes if not p and not is_aside(s) and not s.hidden]
    if "operations" in main and not choices.layout:
        _join_what_lacks(main["operations"], free, choices)
    staff_lists = [
        bare_grid(s, "resources", choices) for s, p in purposes if not p and has_staff_title(s)
    ]
    choices.require_found([*grids, *staff_lists], sheets)
    for grid in grids:
        give_stated_roles(grid, choices)
    others = [grid for grid in grids if grid.purpose not in ("operations", "sequences", "times")]
    if "sequences" in main:
        routing = unfold_paired(main["sequences"], main["times"])
    else:
        _unfold(routing := main["operations"], others, choices)
    for grid in others:
        if grid.layout == "from-to":
            unfold_from_to(grid)
    for sheet, purpose in purposes:
        is_open = purpose in ("", "machines") and not choices.purpose_of(sheet)
        if purpose == OPEN:
            choices.ask(sheet.error("the mapping leaves its purpose open"), sheet)
        elif any(join.sheet == sheet.title for join in routing.joins):
            continue
        elif is_open and (staff := staff_grid(sheet, others, routing, choices)):
            others = [*(grid for grid in others if grid.sheet.title != sheet.title), staff]
        elif not purpose:
            check_unused(sheet, routing, choices)
    settings = read_settings(
        [s for s, p in purposes if p in ("settings", "about")], routing, choices
    )
    return Book(routing, others, [s for s, p in purposes if p == "attributes"], settings)


def _join_what_lacks(grid: Grid, free: list[Sheet], choices: Choices) -> None:
    """One sheet may have the machines, and yet another the times. Two that fit are a question."""
    if grid.joins or any(
        c.stated.role or choices.roles_for(c) for c in grid.columns if not role(c)
    ):
        return
    others = []
    for sheet in free if lacks(grid) else ():
        with suppress(InputError):
            others.append(shaped_grid(sheet, JOINED, choices, ()))
    while len(found := [(o, join) for o in others if (join := find_join(grid, o))]) == 1 or (
        len(found) == 2
        and {*map(len, (lacks(o) for o, _ in found))} == {1}
        and lacks(found[0][0]) != lacks(found[1][0])
    ):
        other, join = min(found, key=lambda pair: "machine" in lacks(pair[0]))
        join_rows(grid, other, join)
        others.remove(other)


def _unfold(grid: Grid, others: list[Grid], choices: Choices) -> None:
    if unfold_stated(grid):
        return
    layout, roles = choices.layout, {role(column) for column in grid.columns}
    machines = words_in(c for g in others for c in g.columns if role(c, g.purpose) == "machine")
    if layout in ("wide", "flow"):
        unfold_machine_columns(grid, choices, machines)
        return
    timed = not roles.isdisjoint(TIMES[:3])
    if timed and "machine" not in roles and layout in (None, "marks") and unfold_marks(grid):
        return
    if layout != "long" and (unfold_series(grid, layout) or unfold_lists(grid, layout)):
        return
    if layout not in (None, "long", "alternatives"):
        raise grid.error(f"its columns do not fit --layout {layout}: {', '.join(grid.headers)}")
    if not (layout or timed or "machine" in roles):
        unfold_machine_columns(grid, choices, machines)
