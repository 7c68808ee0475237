"""A column that is not used gets a warning, or stops the run if it would change the plan."""

from ...book import Book, columns_of
from ...grid import Column, Grid
from ...mapping.choices import Choices, flag
from ...mapping.roles import TIMES
from ..roles import ranked_role
from .advice import JOINED, stray_column
from .suspicion import cells_agree, names_jobs, orders_steps, suspicion
from .work import require_clear_time

# Further columns with these roles are only other names.
_NAMES = ("job", "product", "operation", "machine", "unit", "priority", "group", "resource")
# Each column with these roles counts by itself.
_SEVERAL = ("operator", "skill", "tool", "marks", "attribute", "status")


def check_leftovers(book: Book, whole: list[Grid], choices: Choices) -> None:
    """`whole` are the grids that have the columns which they need."""
    routing, lists = book.routing, book.grids("jobs")
    has_quantity = any("quantity" in grid.roles for grid in (routing, *lists))
    lots = [c for c in routing.columns if c.says.keys[:1] in (["lot"], ["batch"]) and not c.role]
    numbers = [
        c for c in (*lots, *routing.spare, *(c for g in lists for c in g.spare)) if c.is_numeric
    ]
    if routing in whole:
        with choices.asking(*columns_of(routing, "duration", "piece_time", "rate")[:1]):
            require_clear_time(routing, has_quantity, numbers)
        _check_known(routing, choices)
    _check_paces(book, choices)
    by_piece = {"piece_time", "rate", "load_time", "quantity_done", "quantity_left"}
    counts_pieces = any(grid.roles.keys() & by_piece for grid in (routing, *book.others))
    for grid in whole:
        if not counts_pieces and "quantity" in grid.roles:
            reason = "no time says that it is per piece, as --column piece_time=HEADER would"
            grid.labels["quantity"] = grid.roles.pop("quantity")
            grid.labels["quantity"].warn_unused(reason)
            grid.unused += grid.rivals.pop("quantity")
        if (weight := grid.roles.get("weight")) and not weight.role and _is_mass(weight):
            grid.unused += [grid.roles.pop("weight"), *grid.rivals.pop("weight")]
        for role, rivals in grid.rivals.items():
            if role not in (*_NAMES, *_SEVERAL) and role in grid.roles:
                with choices.asking(grid.roles[role], *rivals):
                    _require_agreement(grid, role, rivals)
        # Where the headers needed a mapping, an unknown one does not make a column harmless.
        is_mapped = bool(choices.tables) and any(
            c.role and c.stated.role and not ranked_role(c.header, grid.purpose)
            for c in grid.columns
            if c.place
        )
        for column in grid.spare:
            if kind := suspicion(
                column, grid, book if routing in whole else None, is_mapped=is_mapped
            ):
                agree = routing in whole and cells_agree(column, grid, kind)
                choices.ask(stray_column(grid, column, kind, cells_agree=agree), column)
        for column in sorted([*grid.spare, *grid.unused], key=lambda column: column.place):
            column.warn_unused()


def _is_mass(column: Column) -> bool:
    return bool({"kg", "g", "t", "lb", "lbs"} & set(column.says.text.split()))


def _check_paces(book: Book, choices: Choices) -> None:
    """A machine's speed is for the steps that have no time, so with none such it is in doubt."""
    times = [column.cells for column in columns_of(book.routing, *TIMES)]
    if times and not any(all(cell == "" for cell in row) for row in zip(*times, strict=True)):
        for grid in book.grids("machines"):
            for column in columns_of(grid, "rate", "piece_time", "load_time"):
                problem = (
                    f"'{column.label}' gives the machines' speed, but every step has a time of its "
                    f"own. Leave one of the two out, as with {flag('ignore-column', column.label)}"
                )
                choices.ask(column.sheet.error(problem), column)
    if not any("load_time" in grid.roles for grid in book.grids("operations", "machines")):
        for column in (c for g in (book.routing, *book.others) for c in columns_of(g, "load_size")):
            problem = (
                f"'{column.label}' is the size of a load, but no time says that "
                "it is for one. Name "
                f"it with --column load_time=HEADER, or pass {flag('ignore-column', column.label)}"
            )
            choices.ask(column.sheet.error(problem), column)


def _check_known(grid: Grid, choices: Choices) -> None:
    """A header that is known may still be meant otherwise."""
    doubts = []
    if (column := grid.roles.get("priority")) and orders_steps(column, grid):
        doubts.append((column, "sequence"))
    count, machine = grid.roles.get("quantity"), grid.roles["machine"]
    if count and count.says.text == "count" and not count.role and set(count.values) - {"1", 1}:
        pairs = set(zip(machine.cells, count.cells, strict=True))
        doubts += [(count, "count")] * (len(pairs) == len(set(machine.cells)))
    key = columns_of(grid, "job")
    for column in filter(None, [grid.roles.get("product"), *grid.unused]):
        if column not in key and "" in column.cells and names_jobs(column, grid):
            doubts.append((column, "after"))
    for column, kind in doubts:
        choices.ask(stray_column(grid, column, kind, cells_agree=False), column)


def _require_agreement(grid: Grid, role: str, rivals: list[Column]) -> None:
    """Durations are compared later, in one unit, and those that the user joined are added."""
    best = grid.roles[role]
    for rival in rivals if role not in JOINED else ():
        if rival.values and rival.cells != best.cells:
            raise grid.error(
                f"'{best.header}' and '{rival.header}' both give the {role}, and differ. "
                f"Pass {flag('column', best.label, role)} or {flag('column', rival.label, role)}"
            )
