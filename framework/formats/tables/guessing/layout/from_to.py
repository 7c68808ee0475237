"""A square of setup or transport times: a row for what comes first, a column for what follows."""

from dataclasses import replace

from ...cells.sheet import HEADER_SEARCH_ROWS, Sheet
from ...grid import BLANKS, Grid
from ...headers import parse_header
from ...vocabulary import names
from ..roles import role, roles_in
from .stacking import Group, stack


def find_from_to(sheet: Sheet) -> int | None:
    """Return the place of a row whose cells come again down one column."""
    for top, (_, header) in enumerate(sheet.rows[:HEADER_SEARCH_ROWS]):
        if len(roles_in(header, "setups") & {"duration", "to", "to_family", "to_job"}) > 1:
            return None
        below = [cells for _, cells in sheet.rows[top + 1 : top + 1000]]
        for place in range(min(3, len(header))):
            across = {str(cell) for cell in header[place + 1 :] if cell != ""}
            down = {str(cells[place]) for cells in below if len(cells) > place} - {""}
            if len(across) > 1 and 2 * len(across & down) > max(len(across), len(down)):
                return top
    return None


def unfold_from_to(grid: Grid) -> None:
    headers = {column.header for column in grid.columns}
    labels = max(grid.columns[:3], key=lambda c: len(headers.intersection(map(str, c.values))))
    after = grid.columns[grid.columns.index(labels) + 1 :]
    columns = [column for column in after if column.header and role(column, "setups") != "machine"]
    if not columns:
        raise grid.error("it has no columns of times")
    corner = parse_header(labels.header).text.split()
    sides = [side for word in corner for side in ("from", "to") if word in names(side)]
    first, second = ("to", "from") if sides == ["to", "from"] or sides == ["to"] else ("from", "to")
    grid.caption += f" {labels.header}"
    unit = parse_header(grid.caption.strip()).unit or labels.says.unit
    used = [c.read(lambda cell: str(cell).lower() not in BLANKS | {"x"}) for c in columns]
    groups: list[Group] = [
        {
            first: labels,
            second: c.header,
            "duration": replace(c, header=f"time ({unit})" if unit else "time"),
        }
        for c in columns
    ]
    grid.columns = [column for column in grid.columns if column not in columns]
    stack(grid, "from-to", groups, used)
