"""A machine's or a resource's open time, where it is not the same in every week."""

from collections.abc import Iterator
from datetime import date, timedelta
from fractions import Fraction
from typing import TYPE_CHECKING, Any, NamedTuple

from .calendar import DAY_SECONDS, Shift, merged, owners, seconds_of, shifts_of
from .values import Name

if TYPE_CHECKING:
    from .instance import Instance

# A day that is further ahead than this stands for never, as 9999-12-31 does.
_FAR = timedelta(days=20 * 365)
_WEEK = timedelta(days=7)


class DatedHours(NamedTuple):
    spans: list[Any]
    """The open stretches, from over a week before the start to as long after the last change."""
    until: Fraction
    """From here on, the lasting shifts alone count."""
    ends: Fraction | None
    """When it closes for good, if no shift lasts."""


def own_shifts(instance: "Instance", name: Name) -> tuple[Shift, ...]:
    if any(resource.name == name for resource in instance.resources):
        return tuple(shift for shift in instance.shifts if name in shift.resources)
    return shifts_of(name, instance.shifts)


def lasting(instance: "Instance", shifts: tuple[Shift, ...]) -> tuple[Shift, ...]:
    """Return the shifts that go on for good."""
    far = _far(instance)
    return tuple(s for s in shifts if (s.valid_to or far) >= far > (s.valid_from or date.min))


def dated_hours(instance: "Instance") -> dict[Name, DatedHours]:
    if not instance.shifts:  # what is always open gains nothing by overtime
        return {}
    machines = [machine.name for machine in instance.machines]
    extra: dict[Name, list[Any]] = {}
    for row in instance.overtime:
        for name in owners(row, machines):
            extra.setdefault(name, []).append(
                (instance._exact(row.start), instance._exact(row.end))
            )
    found, known = {}, dict[object, DatedHours]()
    for name in (*machines, *(resource.name for resource in instance.resources)):
        shifts, own = own_shifts(instance, name), tuple(extra.get(name, ()))
        if shifts and (own or any(shift.valid_from or shift.valid_to for shift in shifts)):
            if (shifts, own) not in known:
                known[shifts, own] = _hours(instance, shifts, own)
            found[name] = known[shifts, own]
    return found


def _hours(instance: "Instance", shifts: tuple[Shift, ...], extra: tuple[Any, ...]) -> DatedHours:
    first, far = instance._clock.start.date(), _far(instance)
    reach = instance._exact(instance.time_of(far))
    extra = tuple((a, min(b, reach)) for a, b in extra if a < reach)
    days = [day for s in shifts for day in (s.valid_from, s.valid_to) if day and day < far]
    days += [first, *(instance.date_of(int(max(0, b)) + 1).date() for _, b in extra)]
    last = max(days) + 3 * _WEEK

    def edge(day: date, seconds: int) -> Fraction:
        return instance._edge((day - first).days * DAY_SECONDS + seconds)

    def spans() -> Iterator[tuple[Fraction, Fraction]]:
        for day in (first + timedelta(n) for n in range(-21, (last - first).days)):
            for shift in shifts:
                if day.weekday() in shift.days and (shift.valid_from or day) <= day <= (
                    shift.valid_to or day
                ):
                    opens = seconds_of(shift.opens)
                    yield edge(day, opens), edge(day, opens + shift.seconds)

    found: list[Any] = merged([*spans(), *extra])  # type: ignore[list-item]
    ends: Any = None if lasting(instance, shifts) else max([0, *(b for _, b in found)])
    return DatedHours(found, edge(last - 2 * _WEEK, 0), ends)


def _far(instance: "Instance") -> date:
    return min(instance._clock.start.date(), date.max - 2 * _FAR) + _FAR
