"""The questions about columns. A role is offered only if both header and cells speak for it."""

from collections.abc import Sequence

from .....errors import InputError
from ....dates import is_date
from ...book import listed, shorten
from ...grid import Column, Grid
from ...mapping.choices import flag
from ...mapping.roles import ROLES
from ...numbers import starts_with_digit
from ...vocabulary import names

# By kind of suspicion: what it looks like, and the roles that such a column may have.
_KINDS = {
    "alternative": ("another machine", "machine"),
    "after": ("what must be done first", "after after_machine before_job"),
    "before_job": ("what must wait", "before_job after"),
    "wait_before": ("a wait before the step, which belongs under 'wait' on the step before", ""),
    "operation": ("the step", "operation sequence"),
    "sequence": ("an order of steps", "sequence"),
    "count": ("a count of machines", "count load_size rate"),
    "closure": ("a calendar, which belongs on a sheet Shifts or Downtime", ""),
    "pause": ("a break, which needs the columns 'break start' and 'break end'", ""),
    "repeat": ("something that repeats, which belongs on a sheet Shifts or Breaks", ""),
    "job": ("a second part of the job's name", "job"),
    "machine": ("the machine", "machine"),
    "unit": ("the unit of the times", "unit"),
    "basis": ("whether a time is per piece, which needs a formula in a mapping", ""),
    "wait": ("a wait", "wait max_wait duration"),
    "setup": ("a setup", "setup wait"),
    "factor": ("a factor on the times", "efficiency rate"),
    "share": ("a share", "efficiency"),
    "state": ("a state", "status"),
    "date": ("a date", "available date valid_from valid_to"),
    "clock": ("a time of day", "from to break_from break_to"),
    "release": ("an earliest start", "release available pin_start actual_start"),
    "due": ("a due date", "due deadline actual_end"),
    "duration": ("a time", "duration piece_time load_time setup wait max_wait attended"),
    "group": ("the groups that the operations name", "group"),
    "family": ("what the setups are listed by", "family"),
}
# For the other kinds, a header that tells the kind does not yet tell the role.
_CLEAR = ("alternative", "after", "before_job", "sequence", "wait", "setup")
# The user may give these to several columns, which then count together.
JOINED = ("job", "machine", "duration", "piece_time", "setup", "wait", "after")


def stray_column(grid: Grid, column: Column, kind: str, *, cells_agree: bool) -> InputError:
    if kind == "unknown":
        problem = (
            f"column '{column.label}' may change the plan: give it a role in "
            "the mapping, or `unused`"
        )
        return column.sheet.error(problem)
    looks, roles = _KINDS[kind]
    choices = [role for role in roles.split() if role in ROLES[grid.purpose]]
    says, use = column.says, ""
    is_told = says.telltale == kind and kind in _CLEAR and not says.has("hints", "qualified")
    if choices and is_told and cells_agree and says.pieces is None:
        use = f"Pass {_naming(grid, column, choices[0])} if it is that. "
    elif choices:
        naming = _naming(grid, column, choices[0] if len(choices) == 1 else "", "ROLE")
        use = f"Say what it is with {naming}, where ROLE may be {' or '.join(choices)}. "
    return column.sheet.error(
        f"column '{column.label}' looks like {looks}, and would change the plan. "
        f"{use}If it does not count, pass {flag('ignore-column', column.label)}",
        grid.header_row if column.sheet is grid.sheet else None,
    )


def _naming(grid: Grid, column: Column, role: str, shown: str = "") -> str:
    own = grid.roles.get(role) if role in JOINED else None
    header = f"{own.label}+{column.label}" if own and own.place else column.label
    return flag("column", header, shown or role)


def missing_columns(grid: Grid, missing: Sequence[str], free: Sequence[Column]) -> InputError:
    wanted = [role for role in ROLES[grid.purpose] if role in missing]
    if "job" in missing and "operation" not in grid.roles and len(free) > len(missing):
        wanted.insert(1, "operation")
    told = {role: [column for column in free if _speaks_for(column, role)] for role in wanted}
    offered = [column for found in told.values() for column in found]
    flags = [
        flag(
            "column",
            found[0].label if len(found) == 1 == offered.count(found[0]) else "HEADER",
            role,
        )
        for role, found in told.items()
    ]
    among = f"among {', '.join(grid.headers)[:300]}" if grid.header_row else "as it has no header"
    shown = "; ".join(
        f"{c.label} ({listed([shorten(str(v), 20) for v in c.values[:4]], 3)})" for c in free[:20]
    )
    note = " For a time per piece, the role is piece_time." * (
        "duration" in missing and grid.purpose == "operations"
    )
    return grid.error(
        f"no column is named {' or '.join(map(repr, missing))} {among}. Say which is which: "
        f"{' '.join(flags)}.{note} The choices are: {shown or 'none'}"
    )


def _speaks_for(column: Column, role: str) -> bool:
    says = column.says
    if says.has("hints", "qualified") or says.has("harmless", "columns"):
        return False
    if role == "duration":
        is_work = says.telltale == "duration" and says.unit not in ("days", "weeks")
        is_span = all(starts_with_digit(v) and not is_date(v) for v in column.values)
        is_known = all(
            word in names("duration") or word in names("operation") or word in names("machine")
            for word in says.words
        )
        return is_work and is_span and is_known and says.pieces is None
    is_name = not says.unit and not says.telltale and not any(map(is_date, column.values[:20]))
    is_whole = "" not in column.cells and not column.is_numeric
    return (
        is_name
        and is_whole
        and bool(says.words)
        and says.words[0] in names(role)
        and len(says.words) < 3
        and says.words[-1] in ("used", "ref", "reference", "key", "label")
    )
