"""Says how a table was read: in a line or two, and in full."""

from typing import NamedTuple

from .book import Book, listed
from .grid import Grid
from .mapping.choices import LAYOUTS

_ALL_COUNT = ("job", "machine", "operator", "skill", "tool", "marks", "attribute")


class Account(NamedTuple):
    notes: tuple[str, ...]
    details: tuple[str, ...]


def account_of(book: Book, unit: str | None) -> Account:
    routing, roles = book.routing, _roles(book.routing)
    plain = [role for role, text in roles.items() if role == text.lower()]
    shown = [f"{role} = {text}" for role, text in roles.items() if role not in plain]
    columns = "; ".join(shown + [f"{', '.join(plain)} as named"] * bool(plain))
    in_unit = f"times in {unit}" if unit else "no unit stated"
    notes = [f"{routing.layout} layout, {in_unit}: {columns}"]
    for join in routing.joins:
        notes.append(f"joined with sheet {join.sheet} by {', '.join(join.by)}")
    if book.others:
        sheets = (f"{grid.purpose} = sheet {grid.sheet.title}" for grid in book.others)
        notes.append("; ".join([*sheets, *["a job for each order"] * routing.is_ordered]))

    details = [f"layout       {routing.layout}: {LAYOUTS[routing.layout]}"]
    details.append(f"unit         {unit or 'not stated'}")
    is_each = bool(roles.keys() & {"piece_time", "rate"})
    if is_each or "setup" in roles:
        work = "quantity x time per piece" if is_each else "duration"
        details.append(f"a row takes  {'setup + ' * ('setup' in roles)}{work}")
    details += [f"joined       sheet {j.sheet} by {', '.join(j.by)}" for j in routing.joins]
    for grid in (routing, *book.others):
        title = grid.sheet.title
        details.append(f"sheet        {title}, as {grid.purpose}" if title else "columns")
        details += [f"  {role:16}{text}" for role, text in _roles(grid).items()]
        if unused := [column.label for column in (*grid.spare, *grid.unused)]:
            details.append(f"  {'not used':16}{', '.join(unused)}")
    return Account(tuple(notes), tuple(details))


def _roles(grid: Grid) -> dict[str, str]:
    """Return the headers of each role, those that name a row first."""
    found = {}
    for role, column in grid.roles.items():
        joined = [c for c in grid.rivals.get(role, ()) if c.role or role in _ALL_COUNT]
        if column.place or column.header:
            found[role] = " + ".join(part.label for part in (column, *joined))
    if grid.machines:
        found["machine"] = f"the columns {listed(grid.machines)}"
        if grid.layout != "marks":
            found |= {role: "their cells" for role in ("duration", "piece_time") if role in found}
    if grid.is_ordered:
        found["product"] = found.pop("job")
    elif found.get("product") in found.get("job", "").split(" + "):
        del found["product"]
    first = ("job", "product", "operation", "sequence", "machine")
    return {role: found[role] for role in (*first, *found) if role in found}
