"""A column that is not used gets a warning, or stops the run if it would change the plan."""

from ....errors import InputError
from ..choices import flag
from ..grid import Column, Grid
from ..layout import Book
from ..roles import ROLES
from .suspicion import names_jobs, orders_steps, suspicion
from .work import require_clear_time

_LOOKS_LIKE = {
    "alternative": "another machine",
    "after": "what must be done first",
    "before_job": "what must wait",
    "wait_before": "a wait before the step, which belongs under 'wait' on the step before",
    "sequence": "an order of steps",
    "count": "a count of machines",
    "closure": "a calendar, which belongs on a sheet Shifts or Downtime",
    "pause": "a break, which needs a shift before it and one after",
    "repeat": "something that repeats, which belongs on the sheet Shifts",
    "job": "a second part of the job's name",
    "machine": "the machine",
    "unit": "the unit of the times",
    "basis": "whether a time is per piece, which needs a column 'time per piece'",
    "wait": "a wait",
    "setup": "a setup",
    "factor": "a factor on the times",
    "release": "an earliest start",
    "due": "a due date",
    "duration": "a time",
    "group": "the groups that the operations name",
    "family": "what the setups are listed by",
}
# The user may give these to several columns, which then count together.
_JOINED = ("job", "machine", "duration", "piece_time", "setup", "wait", "after")
# Further columns with these roles are only other names.
_NAMES = ("job", "product", "operation", "machine", "unit", "priority", "group", "resource")
# Each column with these roles counts by itself.
_SEVERAL = ("operator", "skill", "tool", "marks", "attribute", "status")


def check_leftovers(book: Book) -> None:
    routing, lists = book.routing, book.grids("jobs")
    has_quantity = any("quantity" in grid.roles for grid in (routing, *lists))
    lots = [c for c in routing.columns if c.says.keys[:1] in (["lot"], ["batch"]) and not c.role]
    numbers = [
        c for c in (*lots, *routing.spare, *(c for g in lists for c in g.spare)) if c.is_numeric
    ]
    require_clear_time(routing, has_quantity, numbers)
    _check_known(routing)
    per_piece = bool(routing.roles.keys() & {"piece_time", "rate"})
    counts_pieces = any(
        g.roles.keys() & {"quantity_done", "quantity_left"} for g in (routing, *lists)
    )
    for grid in (routing, *book.others):
        if not per_piece and not counts_pieces and "quantity" in grid.roles:
            reason = "no time says that it is per piece, as --column piece_time=HEADER would"
            grid.labels["quantity"] = grid.roles.pop("quantity")
            grid.labels["quantity"].warn_unused(reason)
            grid.unused += grid.rivals.pop("quantity")
        for role, rivals in grid.rivals.items():
            if role not in (*_NAMES, *_SEVERAL) and role in grid.roles:
                _require_agreement(grid, role, rivals)
        for column in grid.spare:
            if kind := suspicion(column, grid, book):
                raise _refusal(grid, column, kind)
        for column in sorted([*grid.spare, *grid.unused], key=lambda column: column.place):
            column.warn_unused()


def _check_known(grid: Grid) -> None:
    """A header that is known may still be meant otherwise."""
    if (column := grid.roles.get("priority")) and orders_steps(column, grid):
        raise _refusal(grid, column, "sequence")
    count, machine = grid.roles.get("quantity"), grid.roles["machine"]
    if count and count.says.text == "count" and not count.role and set(count.values) - {"1", 1}:
        pairs = set(zip(machine.cells, count.cells, strict=True))
        if len(pairs) == len(set(machine.cells)):
            raise _refusal(grid, count, "count")
    key = (grid.roles["job"], *grid.rivals["job"])
    for column in filter(None, [grid.roles.get("product"), *grid.unused]):
        if column not in key and "" in column.cells and names_jobs(column, grid):
            raise _refusal(grid, column, "after")


def _require_agreement(grid: Grid, role: str, rivals: list[Column]) -> None:
    """Durations are compared later, in one unit, and those that the user joined are added."""
    best = grid.roles[role]
    for rival in rivals if role not in _JOINED else ():
        if rival.values and rival.cells != best.cells:
            raise grid.error(
                f"'{best.header}' and '{rival.header}' both give the {role}, and differ. "
                f"Pass {flag('column', best.label, role)} or {flag('column', rival.label, role)}"
            )


def _refusal(grid: Grid, column: Column, kind: str) -> InputError:
    is_start = kind == "release" and grid.purpose == "machines"
    role = "available" if is_start else "machine" if kind == "alternative" else kind
    use = ""
    if role in ROLES[grid.purpose]:
        own = grid.roles.get(role) if role in _JOINED else None
        header = f"{own.label}+{column.label}" if own and own.place else column.label
        use = f"{flag('column', header, role)} if it is that, or "
    return column.sheet.error(
        f"column '{column.label}' looks like {_LOOKS_LIKE[kind]}, and would change the plan. "
        f"Pass {use}{flag('ignore-column', column.label)}",
        grid.header_row,
    )
