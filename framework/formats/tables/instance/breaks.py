"""Takes weekly breaks out of shifts."""

from collections.abc import Iterator, Sequence
from datetime import time, timedelta
from typing import NamedTuple

from ....model.calendar import DAY_SECONDS, WEEK_SECONDS, Shift, Span, seconds_of
from ....model.values import Name
from ..cells.sheet import Sheet


class Placed(NamedTuple):
    shift: Shift
    sheet: Sheet
    row: int


def without_breaks(
    shifts: list[Placed], breaks: list[Placed], machines: Sequence[Name]
) -> list[Placed]:
    """A break that names nobody is for all machines. One with no shifts is cut from every day."""
    if not breaks:
        return shifts
    always = breaks[0]._replace(shift=Shift("Mon-Sun", "00:00", "24:00"))
    people = dict.fromkeys(name for row in (*shifts, *breaks) for name in row.shift.resources)
    common = [row for row in shifts if row.shift.machines is None]
    groups: dict[tuple[str, tuple[int, ...], tuple[int, ...]], list[Name]] = {}
    rows = [*shifts, *breaks, always]
    named = dict.fromkeys([*machines, *(m for row in rows for m in row.shift.machines or ())])
    for kind, names in (("machines", named), ("resources", people)):
        for name in names:
            own = [row for row in shifts if name in (getattr(row.shift, kind) or ())]
            own = own or (common if kind == "machines" else []) or [always]
            cuts = [r for r in breaks if (of := getattr(r.shift, kind)) is None or name in of]
            if cuts or own != [always]:
                key = kind, tuple(map(id, own)), tuple(map(id, cuts))
                groups.setdefault(key, []).append(name)
    by_id, result = {id(row): row for row in rows}, []
    for (kind, own_ids, cut_ids), owners in groups.items():
        whom = {} if owners == list(named) else {kind: owners}
        pauses = [by_id[key].shift for key in cut_ids]
        pieces = [
            by_id[key]._replace(shift=piece)
            for key in own_ids
            for piece in cut(by_id[key].shift, pauses, whom)
        ]
        if not pieces:
            _, sheet, row = by_id[cut_ids[0]]
            raise sheet.error(f"the breaks leave {owners[0]} no open time", row)
        result += pieces
    return result


def cut(shift: Shift, breaks: Sequence[Shift], whom: dict[str, list[Name]]) -> Iterator[Shift]:
    """Yield what is left of a shift. A piece that begins after midnight is of the next day."""
    closed = [
        (start + week, start + week + pause.seconds)
        for pause in breaks
        for start in (day * DAY_SECONDS + seconds_of(pause.opens) for day in pause.days)
        for week in (-WEEK_SECONDS, 0, WEEK_SECONDS)
    ]
    days: dict[Span, list[int]] = {}
    for day in shift.days:
        midnight = day * DAY_SECONDS
        start = midnight + seconds_of(shift.opens)
        end = start + shift.seconds
        for first, last in [*sorted(closed), (end, end)]:
            if start < min(first, end):
                days.setdefault((start - midnight, min(first, end) - midnight), []).append(day)
            start = max(start, last)
    for (start, end), own in days.items():
        later = timedelta(start // DAY_SECONDS)
        yield Shift(
            [(day + later.days) % 7 for day in own],
            _clock(start),
            _clock(end) if end % DAY_SECONDS else "24:00",
            machines=whom.get("machines"),
            resources=whom.get("resources", ()),
            valid_from=shift.valid_from and shift.valid_from + later,
            valid_to=shift.valid_to and shift.valid_to + later,
        )


def _clock(seconds: int) -> time:
    return time(seconds // 3600 % 24, seconds // 60 % 60, seconds % 60)
