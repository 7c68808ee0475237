"""A row's duration: its own setup time + quantity * time per piece, or a time for the lot."""

from decimal import Decimal

from ....errors import InputError
from ....model.values import Name, Time
from ..grid import Column, Grid
from ..mapping.choices import flag
from .amounts import SECONDS
from .jobs import JobRows
from .times import Times

# Two columns that give one time agree if they differ by no more than a spreadsheet's rounding.
_CLOSE = Decimal("0.006")
_LARGEST = 10**12


def row_durations(rows: JobRows, times: Times) -> list[Time | None]:
    grid = rows.routing
    lots, setups, totals = (spans(grid, r, times) for r in ("duration", "setup", "total"))
    pieces = runs(rows, times)
    if lots and not (setups or totals or pieces):
        parts = lots
    else:
        nothing: list[Time | None] = [None] * len(grid)
        columns = (column or nothing for column in (lots, pieces, setups, totals))
        parts = [_duration(grid, row, *four) for row, four in enumerate(zip(*columns, strict=True))]
    try:
        known = {time: time and times.rounded(time) for time in dict.fromkeys(parts)}
    except InputError as error:
        raise rows.error(error, parts.index(max(filter(None, parts)))) from None
    return [known[time] if time else time and 0 for time in parts]


def spans(grid: Grid, role: str, times: Times) -> list[Time | None]:
    """Return the times of a role. Columns that the user joined are added, and others must agree."""
    if not (best := grid.roles.get(role)):
        return []
    values = times.spans(best)
    for rival in grid.rivals[role]:
        for row, (own, other) in enumerate(zip(values, times.spans(rival), strict=True)):
            if own is None or other is None or rival.role:
                values[row] = own if other is None else (own or 0) + other
            elif not _is_close(own, other):
                both = flag("column", f"{best.label}+{rival.label}", role)
                raise best.error(f"{_differ(best, rival)}, or {both} for their sum", row)
    return values


def _differ(a: Column, b: Column) -> str:
    return (
        f"'{a.header}' and '{b.header}' give different times. Pass "
        f"{flag('ignore-column', a.label)} or {flag('ignore-column', b.label)}"
    )


def _is_close(a: Time, b: Time) -> bool:
    return abs(Decimal(a) - b) <= _CLOSE * max(a, b)


def _duration(
    grid: Grid, row: int, lot: Time | None, run: Time | None, setup: Time | None, total: Time | None
) -> Time | None:
    roles = grid.roles
    each = roles.get("piece_time") or roles.get("rate")
    if each and lot and run and not (_is_close(lot, run) or _is_close(lot, run + (setup or 0))):
        both = f"{flag('column', roles['duration'].label, 'setup')} to add them"
        raise each.error(f"{_differ(roles['duration'], each)}, or {both}", row)
    if (work := run or lot if lot is not None else run) is None:
        return total if total is not None or not setup else None
    work += setup or 0
    if total is not None and not _is_close(total, work):
        raise roles["total"].error(_differ(roles["total"], each or roles["duration"]), row)
    return work


def per_piece(grid: Grid, times: Times) -> list[Time | None]:
    """Return each row's time for one piece."""
    if not (column := grid.roles.get("piece_time") or grid.roles.get("rate")):
        return []
    each: list[Time | None]
    if "rate" in grid.roles:
        if column is not grid.roles["rate"]:
            raise grid.error(_differ(column, grid.roles["rate"]))
        if not (unit := column.measure.unit or times.unit):
            raise grid.error(f"'{column.label}' must name its unit, as in pcs/h")
        one = Decimal(SECONDS[unit]) / SECONDS[times.unit or unit]
        each = [one / rate if rate else None for rate in times.counts(column, "the rate")]
    else:
        each = spans(grid, "piece_time", times)
    bases: list[Time | None] = [m.pieces for m in column.measures or [column.measure] * len(grid)]
    if base := grid.roles.get("base_quantity"):
        bases = times.counts(base, "the base quantity")
    return [time and Decimal(time) / (base or 1) for time, base in zip(each, bases, strict=True)]


def runs(rows: JobRows, times: Times) -> list[Time | None]:
    """Return quantity * time per piece."""
    if not (each := per_piece(rows.routing, times)):
        return []
    found: list[Time | None] = []
    for row, (time, quantity) in enumerate(zip(each, quantities(rows, times), strict=True)):
        if time is not None and quantity is None:
            raise rows.error(f"job {rows.jobs[row]} has a time per piece, but no quantity", row)
        found.append(None if time is None else whole_lot(time, quantity or 0))
    return found


def whole_lot(each: Time, quantity: Time) -> Time:
    """Three times a third is 1, and needs no word about rounding."""
    time = Decimal(each) * quantity
    return round(time, 15) if time < _LARGEST else time


def quantities(rows: JobRows, times: Times) -> list[Time | None]:
    """A row has its own quantity, or else the one that its job has elsewhere."""
    if not (said := list(rows.said("quantity"))):
        return [1] * len(rows.jobs)
    own = rows.routing.roles.get("quantity")
    of_job: dict[Name, set[Time]] = {}
    listed: dict[Name, Column] = {}
    for column, jobs in said:
        for quantity, owners in zip(times.counts(column, "the quantity"), jobs, strict=True):
            for job in owners if quantity is not None else ():
                of_job.setdefault(job, set()).add(quantity or 0)
                listed |= {} if column is own else {job: column}
    for job, column in listed.items():
        if len(of_job[job]) > 1:
            other = own or column
            raise column.sheet.error(
                f"job {job} has the quantities {' and '.join(map(str, sorted(of_job[job])))}. Keep "
                f"one, as with {flag('ignore-column', f'{other.sheet.title}!{other.label}')}"
            )
    usual = {job: min(found) for job, found in of_job.items() if len(found) == 1}
    given = times.counts(own, "the quantity") if own else [None] * len(rows.jobs)
    return [usual.get(j) if q is None else q for q, j in zip(given, rows.jobs, strict=True)]
