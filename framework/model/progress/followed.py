"""What has happened if the old plan was followed, as far as downtime has let it."""

import warnings
from collections.abc import Mapping
from dataclasses import replace

from ...errors import FlexshopWarning
from ..checker.holds import Holds
from ..instance import Instance
from ..parts import Operation
from ..result import ScheduledOperation
from ..values import Time

_SHOWN = 5


def as_followed(
    instance: Instance, old: Mapping[int, ScheduledOperation], now: Time
) -> dict[int, ScheduledOperation]:
    """Return the rows that started before `now`. Those that downtime has held up end later."""
    steps, holds = [step for _, step in instance.operations()], Holds(instance)
    kept, undone, sooner, upset = {}, [], [], set[int]()
    busy_until: dict[str, Time] = {}  # by machine or resource, where it is now let go later
    for v, row in ((v, row) for v, row in old.items() if row.start < now):
        step, involved = steps[v], [row.machine, *row.resources]
        stopped = holds.first_stop(row, step) if instance.downtime else None
        if (
            upset.intersection(instance._before[v])
            or any(row.start < busy_until.get(str(name), row.start) for name in involved)
            or (stopped is not None and (stopped <= row.start or not step.pausable))
        ):
            upset.add(v)
            undone.append(row)
            continue
        kept[v] = row
        if stopped is not None or row.end > now:
            kept[v] = replace(row, end=_end(holds, row, step, now))
            if kept[v].end < row.end:
                sooner.append(row)
            elif kept[v].end > row.end and stopped is not None:
                upset.add(v)
                busy_until[str(row.machine)] = kept[v].end
                busy_until |= {str(h.resource): h.until for h in holds.as_fact(kept[v], step).holds}
    _warn(
        undone,
        "because of downtime, {} cannot have run as planned, and are planned "
        "again from their beginning",
    )
    _warn(sooner, "by today's calendar, {} that are running end sooner than was planned")
    return kept


def _end(holds: Holds, row: ScheduledOperation, step: Operation, now: Time) -> Time:
    """A row that ends later than its work needs is late, unless dated changes may explain that."""
    end = holds.go_on(row, step, row.start)
    if end is None or end == row.end or holds.is_rounding(end, row.end):
        return row.end
    is_explained = row.end > now and holds.has_dated_hours(row)
    return max(end, now) if is_explained else max(end, row.end)


def _warn(rows: list[ScheduledOperation], words: str) -> None:
    if rows:
        listed = ", ".join(f"{row.job} {row.operation}" for row in rows[:_SHOWN])
        message = (
            f"{words.format(f'{len(rows)} operation(s)')}: {listed}{', ...' * (len(rows) > _SHOWN)}"
        )
        warnings.warn(message, FlexshopWarning, stacklevel=2)
