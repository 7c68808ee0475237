"""What has started when a shop is replanned, and what new downtime does to it."""

import warnings
from dataclasses import replace
from math import lcm

from ...errors import FlexshopWarning, InputError
from ...graph.problem.encoding import encode
from ...model.calendar import owners
from ...model.checker import check_schedule
from ...model.checker.holds import Holds
from ...model.instance import Instance
from ...model.limits import Violation
from ...model.result import ScheduledOperation
from ...model.values import Time, from_ticks
from .warm_start import Rows, matched_rows

_SHOWN = 5


def frozen_rows(instance: Instance, rows: Rows, now: Time) -> dict[int, ScheduledOperation]:
    """Return the rows that started before `now`, by operation number and in order of time."""
    started = {v: row for v, row in matched_rows(instance, rows).items() if row.start < now}
    if instance.downtime and started:
        started = _despite_downtime(instance, started)
    # The started part must be a feasible schedule by itself.
    found = check_schedule(instance, started.values(), partial=True).violations
    if violations := [words for words in found if not isinstance(words, Violation)]:
        raise InputError(
            f"what started before {now} must stay, but does not fit the instance: {violations[0]}"
        )
    return started


def _despite_downtime(
    instance: Instance, started: dict[int, ScheduledOperation]
) -> dict[int, ScheduledOperation]:
    """Let what was running pause, and leave out what the downtime has kept from happening."""
    scale = lcm(instance.scale, instance._scale_for(row.start for row in started.values()))
    problem, steps = encode(instance, scale), list(instance.operations())
    if not (calendars := problem.calendars):
        return started
    number = {name: k for k, name in enumerate(problem.machine_names)}
    before: dict[int, list[int]] = {}
    for u, v in problem.arcs.tolist():
        before.setdefault(v, []).append(u)

    kept, undone, upset = {}, [], set[int]()
    busy_until: dict[str, Time] = {}  # by machine or resource, where it is now let go later
    holds = Holds(instance)
    for v, row in started.items():
        step = steps[v][1]
        work, involved = (
            step.durations.get(row.machine, 0),
            {*map(str, (row.machine, *row.resources))},
        )
        stops = [
            stop
            for stop in instance.downtime
            if work and stop.start < row.end and row.start < stop.end
            if not involved.isdisjoint(map(str, owners(stop, number)))
        ]
        # A resource may have been let go before it went away, so the checker says how it went on.
        held = holds.retimed(row, step, row.machine) if stops and row.resources else None
        is_prevented = any(stop.start <= row.start or not step.pausable for stop in stops)
        if (
            upset.intersection(before[v])
            or any(row.start < busy_until.get(name, 0) for name in involved)
            or (held is None if stops and row.resources else is_prevented)
        ):
            upset.add(v)
            undone.append(f"{row.job} {row.operation}")
            continue
        kept[v] = row
        if stops:
            start, ticks = (int(instance._exact(time) * scale) for time in (row.start, work))
            end = calendars.advance(calendars.of[number[row.machine]], start, ticks)
            if (later := held.end if held else from_ticks(end, scale)) > row.end:
                kept[v], busy_until[str(row.machine)] = replace(row, end=later), later
                busy_until |= (
                    {str(hold.resource): hold.until for hold in held.holds} if held else {}
                )
                upset.add(v)
    if undone:
        listed = ", ".join(undone[:_SHOWN]) + (", ..." if len(undone) > _SHOWN else "")
        message = (
            f"because of downtime, {len(undone)} operation(s) cannot have run as planned, "
            f"and are planned again from their beginning: {listed}"
        )
        warnings.warn(message, FlexshopWarning, stacklevel=2)
    return kept
