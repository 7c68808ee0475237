"""Turns an instance into the arrays of a `Problem`."""

from collections.abc import Callable, Collection, Iterable, Sequence
from graphlib import TopologicalSorter
from math import floor
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ...model.calendar import DAY_SECONDS, WEEK_SECONDS, Span, merged, owners
from ...model.horizon import WEEKS_AHEAD
from ...model.instance import Instance
from ...model.routes import Routes
from ...model.values import Name, Time, decimal_places
from ..arrays import NEVER, Indices, Ticks, group_of, indices, offsets, ticks
from ..general.calendars import Calendar, Calendars
from ..resources.encoding import Encoder
from ..resources.table import NO_RESOURCES
from . import Problem
from .attributes import AttributeSource
from .sparse import SparseMatrix

Scaling: TypeAlias = Callable[[Iterable[Time]], Ticks]


class _Jobs(NamedTuple):
    """By option, then by operation, then by job."""

    job_start: Indices
    option_start: Indices
    machine: Indices
    duration: Ticks
    wait: Ticks
    pausable: NDArray[np.bool_]
    names: tuple[Name, ...]
    release: Ticks
    due: Ticks
    weight: Ticks
    weight_scale: int


def encode(instance: Instance, scale: int | None = None) -> Problem:
    """Return the arrays, with `scale` ticks to a unit of time if the instance's own is too few."""
    scale = scale or instance.scale

    def scaled(times: Iterable[Time]) -> Ticks:
        whole = times if scale == 1 else (int(instance._exact(t) * scale) for t in times)
        return np.fromiter(whole, np.int64)

    number = {machine.name: k for k, machine in enumerate(instance.machines)}
    routes = instance._routes
    staff = Encoder(instance, instance._staffing, number, scaled) if instance._staffing else None
    jobs = (
        _from_routes(routes, scale)
        if routes
        else _from_jobs(instance, staff, number, scale, scaled)
    )
    job_start, option_start, machine, duration = jobs[:4]
    operation = group_of(option_start)
    if len(machine) >= len(option_start) and not staff:
        fastest_first = np.lexsort((machine, duration, operation))
        machine, duration = machine[fastest_first], duration[fastest_first]

    features, nothing = instance.features, np.zeros_like(duration)
    row, column, setups = _setups(instance, number, operation, machine, scaled)
    ways = [(number[origin], number[target]) for origin, target in instance.transport]
    assembly, precedence_order = _precedence(instance, group_of(job_start))
    return Problem(
        machine_names=tuple(number),
        job_names=jobs.names,
        features=features,
        scale=scale,
        job_start=job_start,
        option_start=option_start,
        option_machine=machine,
        option_duration=duration,
        option_wait=jobs.wait[operation] if "waits" in features else nothing,
        option_pausable=jobs.pausable[operation],
        job_lead=jobs.release[group_of(job_start)[operation]],
        machine_lead=scaled(machine.available for machine in instance.machines)[machine],
        job_trail=nothing,
        machine_trail=nothing,
        lead_setup=nothing,
        setup_row=row,
        setup_column=column,
        setups=setups,
        transport=_matrix(len(number), ways, scaled(instance.transport.values())),
        release=jobs.release,
        due=jobs.due,
        weight=jobs.weight,
        weight_scale=jobs.weight_scale,
        **_limits(instance, len(jobs.names), scaled),
        calendars=_calendars(instance, scale, scaled) if "calendars" in features else None,
        resources=staff.resources() if staff else NO_RESOURCES,
        attributes=AttributeSource(instance),
        assembly=assembly,
        precedence_order=precedence_order,
    )


def _from_jobs(
    instance: Instance, staff: Encoder | None, number: dict[Name, int], scale: int, scaled: Scaling
) -> _Jobs:
    steps = [step for _, step in instance.operations()]
    durations: Sequence[Collection[tuple[Name, Time]]] = [step.durations.items() for step in steps]
    if staff:
        durations = staff.options
    elif instance.shifts:
        durations = [
            [p for p in s.durations.items() if instance._fits(s, p[0])] or s.durations.items()
            for s in steps
        ]
    due = (NEVER if j.due is None else floor(instance._exact(j.due) * scale) for j in instance.jobs)
    weight_scale = 10 ** max(decimal_places(job.weight) for job in instance.jobs)
    return _Jobs(
        job_start=offsets([len(job.operations) for job in instance.jobs]),
        option_start=offsets([len(options) for options in durations]),
        machine=indices([number[name] for options in durations for name, _ in options]),
        duration=scaled(time for options in durations for _, time in options),
        wait=scaled(step.wait for step in steps),
        pausable=np.fromiter((step.pausable for step in steps), np.bool_),
        names=tuple(job.name for job in instance.jobs),
        release=scaled(job.release for job in instance.jobs),
        # An objective that reads a value this large is refused, and no other run needs it.
        due=ticks([min(max(date, -NEVER), NEVER) for date in due]),
        weight=ticks([min(int(job.weight * weight_scale), NEVER) for job in instance.jobs]),
        weight_scale=weight_scale,
    )


def _from_routes(routes: Routes, scale: int) -> _Jobs:
    count, zeros = routes.job_start[-1], np.zeros(len(routes.job_start) - 1, np.int64)
    return _Jobs(
        job_start=indices(routes.job_start),
        option_start=indices(routes.option_start),
        machine=indices(routes.machine),
        duration=routes.duration * scale,
        wait=np.zeros(count, np.int64),
        pausable=np.ones(count, np.bool_),
        names=tuple(routes.job_names),
        release=zeros,
        due=zeros + NEVER,
        weight=zeros + 1,
        weight_scale=1,
    )


def _limits(instance: Instance, job_count: int, scaled: Scaling) -> dict[str, Any]:
    def limits(times: list[Time | None]) -> Ticks:
        return ticks(np.where([t is None for t in times], NEVER, scaled(t or 0 for t in times)))

    features, count = instance.features, instance.operation_count
    deadline, max_wait = np.full(job_count, NEVER), np.full(count + 1, NEVER)
    blocking = np.zeros(count + 1, np.bool_)
    if "deadline" in features:
        deadline[:] = limits([job.deadline for job in instance.jobs])
    if features & {"max_wait", "blocking"}:
        max_wait[:-1] = limits([step.max_wait for _, step in instance.operations()])
        blocking[:-1] = [step.blocking for _, step in instance.operations()]
    pin = np.full(count + 1, NEVER)
    if "pin" in features:
        pin[:-1] = limits(
            [step.pin.start if step.pin else None for _, step in instance.operations()]
        )
    return {"pin": pin, "deadline": deadline, "max_wait": max_wait, "blocking": blocking}


def _setups(
    instance: Instance,
    number: dict[Name, int],
    operation: Indices,
    machine: Indices,
    scaled: Scaling,
) -> tuple[Indices, Indices, SparseMatrix]:
    """Each table takes one row for every key that it names. Row and column 0 stand for the rest."""
    row, column = np.zeros((2, len(machine)), np.int32)
    height, pairs = 1, []
    times: list[Time] = []
    steps = list(instance.operations()) if instance.setups else []
    for table in instance.setups:
        named = dict.fromkeys(key for pair in table.times for key in pair)
        keys: dict[Any, int] = {key: place for place, key in enumerate(named, 1)}
        covered = number if table.machines is None else table.machines
        options = np.flatnonzero(np.isin(machine, [number[name] for name in covered]))
        column[options] = [keys.get(table.key(*steps[v]), 0) for v in operation[options]]
        row[options] = height + column[options]
        pairs += [(height + keys[before], keys[after]) for before, after in table.times]
        times += table.times.values()
        height += len(keys) + 1
    return row, column, _matrix(height, pairs, scaled(times))


def _matrix(height: int, cells: list[tuple[int, int]], values: Ticks) -> SparseMatrix:
    rows, columns = ticks(cells).reshape(-1, 2).T
    return SparseMatrix(height, rows, columns, values)


def _precedence(instance: Instance, job: Indices) -> tuple[Indices | None, Indices]:
    before, none = instance._predecessors, len(job)
    if before is None:
        return None, indices(np.arange(none))
    arcs = [(u, v) for v, earlier in enumerate(before) for u in earlier]
    arcs += [(v, none) for v in sorted(set(range(none)).difference(*before))]
    # A job's release holds for each operation that no other of the job precedes.
    arcs += [(none, v) for v in range(none) if all(job[u] != job[v] for u in before[v])]
    return indices(arcs), indices(list(TopologicalSorter(dict(enumerate(before))).static_order()))


def _calendars(instance: Instance, scale: int, scaled: Scaling) -> Calendars:
    def since_start(seconds: int) -> int:
        days = instance._clock.start.weekday()
        return int((instance._edge(seconds) - instance._from_seconds(days * DAY_SECONDS)) * scale)

    period = int(instance._from_seconds(WEEK_SECONDS) * scale) if instance.shifts else 1
    machines = [machine.name for machine in instance.machines]
    stops: dict[Name, list[Span]] = {name: [] for name in machines}
    stops |= {resource.name: [] for resource in instance.resources}
    for stop in instance.downtime:
        span = tuple(scaled((stop.start, stop.end)).tolist())
        for name in owners(stop, machines):
            stops[name].append(span)

    def calendar(name: Name) -> Calendar:
        week = tuple((since_start(a), since_start(b)) for a, b in instance._weeks.get(name) or ())
        if not (hours := instance._dated.get(name)):
            return Calendar(week, tuple(merged(stops[name])))
        spans = [(int(a * scale), int(b * scale)) for a, b in hours.spans]
        return _dated(
            week, stops[name], spans, int(hours.until * scale), hours.ends is not None, period
        )

    return Calendars(list(map(calendar, stops)), period)


def _dated(
    week: tuple[Span, ...],
    stops: list[Span],
    spans: list[Span],
    until: int,
    ends: bool,
    period: int,
) -> Calendar:
    """What `ends` for good opens again far ahead, so that every schedule has times."""
    edge = week[0][0] if week else 0
    first, last = (edge + ((time - edge) // period + 1) * period for time in (-2 * period, until))
    spans = [(max(a, first + 1), min(b, last)) for a, b in spans if b > first + 1 and a < last]
    stops = [*stops, *[(last, last + WEEKS_AHEAD * period)] * ends]
    if week:
        return Calendar(week, tuple(merged(stops)), (first, last), tuple(spans))
    edges = [first, *(edge for span in spans for edge in span), last]
    closed = ((a, b) for a, b in zip(edges[::2], edges[1::2], strict=True) if a < b)
    return Calendar((), tuple(merged([*stops, *closed])))
