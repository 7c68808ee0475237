"""Step 3: give each column its role, and account for every column that has none."""

from ....errors import InputError
from ..choices import flag
from ..grid import Column, Grid
from ..layout import Book
from ..roles import ROLES, WEAK, ranked_role
from ..vocabulary import names
from .identity import settle_identity
from .leftovers import check_leftovers
from .needs import settle_needs
from .work import attach_units, settle_work

_TIMES = ("duration", "piece_time", "rate", "total")
_STAND_INS = {"job": ("product",), "machine": ("group",), "duration": _TIMES[1:]}
_REQUIRED = {
    "operations": (("job",), ("machine",), _TIMES),
    "jobs": (("job", "product"),),
    "machines": (("machine", "group"),),
    "resources": (("resource",),),
    "setups": (("duration",),),
    "transport": (("from",), ("to",), ("duration",)),
    "shifts": (("days",), ("from",), ("to",)),
    "downtime": (("from", "date", "to"),),
    "overtime": (("from", "date"),),
}


def assign_roles(book: Book) -> None:
    """Fill each grid's `roles`, `rivals` and `spare`, or refuse."""
    for grid in (book.routing, *book.others):
        _sort(grid)
        attach_units(grid)
        if grid.purpose == "operations":
            settle_work(grid)
            _drop_remarks(grid)
            settle_identity(grid)
        else:
            _drop_remarks(grid)
        _require(grid)
        for column in grid.roles.values():
            column.sheet.require_computed({column.place})
    settle_needs(book)
    check_leftovers(book)


def _sort(grid: Grid) -> None:
    """Of the columns with one role, the user's wins, and else the most telling header."""
    found: dict[str, list[tuple[int, Column]]] = {}
    needed = {"operation", *(roles[0] for roles in _REQUIRED[grid.purpose])}
    for column in grid.columns:
        ranked = (column.role, -1) if column.role else ranked_role(column.header, grid.purpose)
        if ranked and (
            column.role or any(cell != "" for cell in column.cells) or ranked[0] in needed
        ):
            found.setdefault(ranked[0], []).append((ranked[1], column))
        elif not ranked:
            grid.spare.append(column)
    for role, candidates in found.items():
        candidates.sort(key=lambda pair: (pair[0] >= 0 and not pair[1].values, pair[0]))
        top, best = candidates[0]
        if top >= WEAK and found.keys() & _STAND_INS.get(role, ()):
            grid.spare += [column for _, column in candidates]
            continue
        grid.roles[role], grid.rivals[role] = best, []
        for rank, column in candidates[1:]:
            if top >= 0 and role != "unit" and column.header.casefold() == best.header.casefold():
                place = f"#{column.place}"
                raise grid.error(
                    f"two columns name the {role}. Pass {flag('ignore-column', place)}"
                )
            if rank >= WEAK:
                grid.spare.append(column)
            elif top < 0 <= rank and role not in ("job", "unit"):
                grid.unused.append(column)
            else:
                grid.rivals[role].append(column)


def _drop_remarks(grid: Grid) -> None:
    """Leave out the rows that have nothing in any column that counts."""
    columns = [column.cells for column in grid.roles.values()]
    if columns and all("" in cells for cells in columns):
        rows = zip(*columns, strict=True)
        grid.keep([index for index, row in enumerate(rows) if any(cell != "" for cell in row)])


def _require(grid: Grid) -> None:
    missing = [roles[0] for roles in _REQUIRED[grid.purpose] if not grid.roles.keys() & set(roles)]
    if not len(grid) and grid.purpose == "operations":
        raise grid.error("there are no rows below the header")
    if missing and len(grid):
        raise _refusal(grid, missing)


def _refusal(grid: Grid, missing: list[str]) -> InputError:
    """List the headers, and the likeliest flags."""
    labels = grid.rivals.get("operation", [])[::-1] if "machine" in missing else []
    free, flags = [column for column in (*grid.spare, *labels) if column.values], []
    wanted = [role for role in ROLES[grid.purpose] if role in missing]
    if "job" in missing and "operation" not in grid.roles and len(free) > len(missing):
        wanted.insert(1, "operation")
    told = {role: c for role in wanted for c in reversed(free) if _hints_at(c, role)}
    free = [column for column in free if column not in told.values()]
    for role in wanted:
        fitting = [c for c in free if c.is_numeric == (role in ("duration", "operation"))] or free
        column = told.get(role) or next(
            iter(fitting[::-1] if role == "duration" else fitting), None
        )
        free = [other for other in free if other is not column]
        flags.append(flag("column", column.label if column else "HEADER", role))
    if "duration" in missing and grid.purpose == "operations":
        flags.append("(for a time per piece, the role is piece_time)")
    among = f"among {', '.join(grid.headers)[:300]}" if grid.header_row else "as it has no header"
    return grid.error(
        f"no column is named '{missing[0]}' {among}. Say which is which, perhaps: {' '.join(flags)}"
    )


def _hints_at(column: Column, role: str) -> bool:
    says = column.says
    if role == "duration":
        return column.is_numeric and (says.telltale == "duration" or bool(says.unit))
    return any(word in names(role) for word in says.words)
