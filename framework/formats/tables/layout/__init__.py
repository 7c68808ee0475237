"""Step 2: say which sheet is what, and unfold each layout into one row for each time.

The later steps know only long tables: job, operation, machine and duration, or from, to and time.
"""

from dataclasses import dataclass

from ..cells.sheet import Sheet
from ..choices import Choices
from ..grid import Grid
from ..roles import role
from .from_to import unfold_from_to
from .headings import grid_of
from .lists import unfold_lists
from .machine_columns import unfold_machine_columns, unfold_marks
from .paired import unfold_paired
from .purposes import check_unused, sort_sheets
from .series import unfold_series
from .staff_sheets import has_staff_title, staff_grid


@dataclass
class Book:
    routing: Grid
    others: list[Grid]
    settings: list[Sheet]
    """Those of names and values."""
    attributes: list[Sheet]

    def grids(self, purpose: str) -> list[Grid]:
        return [grid for grid in (self.routing, *self.others) if grid.purpose == purpose]


def arrange(sheets: list[Sheet], choices: Choices) -> Book:
    purposes = sort_sheets(sheets, choices)
    grids = [
        grid_of(sheet, purpose, choices)
        for sheet, purpose in purposes
        if purpose not in ("", "settings", "about", "attributes")
    ]
    staff_lists = (
        grid_of(s, "resources", choices) for s, p in purposes if not p and has_staff_title(s)
    )
    choices.require_found(
        [*grids, *(staff_lists if choices.attributes or choices.columns else ())], sheets
    )
    main = {grid.purpose: grid for grid in grids}
    if "sequences" in main:
        routing = unfold_paired(main["sequences"], main["times"])
    else:
        _unfold(routing := main["operations"], choices)
    others = [grid for grid in grids if grid.purpose not in ("operations", "sequences", "times")]
    for grid in others:
        if grid.layout == "from-to":
            unfold_from_to(grid)
    for sheet, purpose in purposes:
        is_open = purpose in ("", "machines") and not choices.names(sheet)
        if is_open and (staff := staff_grid(sheet, others, routing, choices)):
            others = [*(grid for grid in others if grid.sheet.title != sheet.title), staff]
        elif not purpose:
            check_unused(sheet, routing)
    settings = [sheet for sheet, purpose in purposes if purpose in ("settings", "about")]
    return Book(
        routing, others, settings, [s for s, purpose in purposes if purpose == "attributes"]
    )


def _unfold(grid: Grid, choices: Choices) -> None:
    layout, roles = choices.layout, {role(column) for column in grid.columns}
    if layout in ("wide", "flow"):
        unfold_machine_columns(grid, choices)
        return
    timed = bool(roles & {"duration", "piece_time", "rate"})
    if timed and "machine" not in roles and layout in (None, "marks") and unfold_marks(grid):
        return
    if layout != "long" and (unfold_series(grid, layout) or unfold_lists(grid, layout)):
        return
    if layout not in (None, "long", "alternatives"):
        raise grid.error(f"its columns do not fit --layout {layout}: {', '.join(grid.headers)}")
    if not (layout or timed or "machine" in roles):
        unfold_machine_columns(grid, choices)
