"""Finds the sheet that has the machines or the times which the operations lack."""

from ....scalars import NUMBER
from ...grid import Column, Grid
from ...mapping.shaping import join_key, matches
from ...mapping.statements import Join
from ..roles import role

_TIMES = {"duration", "piece_time", "rate", "total", "load_time"}
_KEYS = (None, "job", "product", "operation", "sequence", "machine", "group", "family")


def lacks(grid: Grid) -> set[str]:
    """Return which of the machine and the time no column gives."""
    roles = {role(column) for column in grid.columns if column.values}
    return {
        *["machine"] * roles.isdisjoint({"machine", "route"}),
        *["time"] * roles.isdisjoint({*_TIMES, "route"}),
    }


def find_join(grid: Grid, other: Grid) -> Join | None:
    """Return the join, if the other sheet brings what is lacking and every row finds a partner."""
    wanted, offered = lacks(grid), {"machine", "time"} - lacks(other)
    numbers = [c for c in other.columns if c.is_numeric and not role(c)]
    is_wide = len(wanted) == 2 and not offered and len(numbers) > 1
    if not (wanted & offered or is_wide) or not len(grid):
        return None
    pairs = _by_header(grid, other)
    if not any(role(own) in (None, "operation", "sequence", "group") for own, _ in pairs):
        more = _by_cells(grid, other, {column for pair in pairs for column in pair})
        pairs += more if len(more) == 1 else []
    if not pairs:
        return None
    found = matches(*zip(*pairs, strict=True))
    # A sheet that names jobs lists work, so none of its rows may be left over.
    has_jobs = any(role(column) == "job" for column in other.columns)
    is_spent = len({row for rows in found for row, _ in rows}) == len(other)
    if not all(found) or (has_jobs and not is_spent):
        return None
    return Join(other.sheet.title, {own.label: theirs.label for own, theirs in pairs})


def _may_be_key(column: Column) -> bool:
    is_note = column.says.has("harmless", "columns")
    return bool(column.values) and role(column) in _KEYS and not is_note


def _is_bare(column: Column) -> bool:
    """Two sheets may each count their own rows under such a header."""
    return column.says.text in ("", "id", "no", "nr", "name", "index", "row", "code", "key")


def _by_header(grid: Grid, other: Grid) -> list[tuple[Column, Column]]:
    theirs = [c for c in other.columns if _may_be_key(c) and not _is_bare(c)]
    pairs = []
    for own in (c for c in grid.columns if _may_be_key(c) and not _is_bare(c)):
        same = [c for c in theirs if c.says.words == own.says.words]
        if not same and role(own) in ("job", "product", "machine"):
            same = [c for c in theirs if role(c) == role(own) and _shares_names(own, c)]
        pairs += [(own, column) for column in same[:1]]
    return pairs


def _shares_names(own: Column, theirs: Column) -> bool:
    return not set(map(join_key, own.values)).isdisjoint(map(join_key, theirs.values))


def _by_cells(grid: Grid, other: Grid, taken: set[Column]) -> list[tuple[Column, Column]]:
    """Numbers match by chance, so they count only under a header for steps, and if all do."""
    pairs = []
    for theirs in (c for c in other.columns if _may_be_key(c) and c not in taken):
        listed = set(map(join_key, theirs.values))
        for own in (c for c in grid.columns if _may_be_key(c) and c not in taken):
            names = set(map(join_key, own.values))
            if not all(map(NUMBER.fullmatch, names)):
                fits = names <= listed
            else:
                is_step = role(own) in ("operation", "sequence") or _is_bare(own)
                fits = names == listed and is_step and role(theirs) == "operation"
            pairs += [(own, theirs)] * fits
    return pairs
