"""Checks that the parts of an instance fit together."""

from collections.abc import Collection, Iterable, Iterator
from itertools import product
from typing import TYPE_CHECKING, Any

from ..errors import InputError, PartError, did_you_mean
from .calendar import shift_text
from .clock import date_text
from .parts import require_distinct
from .resources import Need
from .values import Name

if TYPE_CHECKING:
    from .instance import Instance

MAX_OPERATIONS = 1_000_000
MAX_OPTIONS = 10_000_000
MAX_MACHINES = 100_000
MAX_NEEDS = 100


def check_size(instance: "Instance") -> None:
    if not instance.jobs:
        raise InputError("the instance has no jobs")
    check_counts(instance, sum([len(s.durations) for j in instance.jobs for s in j.operations]))


def check_counts(instance: "Instance", options: int) -> None:
    for count, limit, what in (
        (instance.operation_count, MAX_OPERATIONS, "operations"),
        (options, MAX_OPTIONS, "(operation, machine) pairs"),
        (len(instance.machines), MAX_MACHINES, "machines"),
        (len(instance.resources), MAX_MACHINES, "resources"),
    ):
        if count > limit:
            raise InputError(f"the instance has {count:,} {what}; the limit is {limit:,}")


def check_names(instance: "Instance", machines_are_declared: bool) -> None:
    require_distinct([job.name for job in instance.jobs], "jobs")
    require_distinct([machine.name for machine in instance.machines], "machines")
    machines = {machine.name: None for machine in instance.machines}
    jobs = instance.jobs if machines_are_declared else ()
    used = {m for job in jobs for step in job.operations for m in step.durations}
    for job, step in () if used <= machines.keys() else instance.operations():
        user = f"job {job.name}, operation {step.name}"
        _require_known(step.durations, machines, user, job=job.name, operation=step.name)
    ends = (machine for pair in instance.transport for machine in pair)
    _require_known(ends, machines, "a transport time")
    _require_known(instance._setups_on, machines, "a setup table")
    for place, shift in enumerate(instance.shifts):
        _require_known(shift.machines or (), machines, "a shift", shift=place)
    for place, stop in enumerate(instance.downtime):
        _require_known(stop.machines or (), machines, "a downtime", downtime=place)
    for place, row in enumerate(instance.overtime):
        _require_known(row.machines or (), machines, "overtime", overtime=place)
    keys: dict[str, dict[Any, None]] = {}
    for table in instance.setups:
        # A changeover table may cover families that are not on order today.
        if table.by != "family":
            if table.by not in keys:
                keys[table.by] = {table.key(*pair): None for pair in instance.operations()}
            named = (key for pair in table.times for key in pair)
            _require_known(named, keys[table.by], "a setup time", table.by)


def check_resources(instance: "Instance") -> None:
    """A table's calendar has machines and resources in one column, so their names must differ."""
    known = {resource.name: None for resource in instance.resources}
    require_distinct([resource.name for resource in instance.resources], "resources")
    if known:
        both = [*known, *(machine.name for machine in instance.machines)]
        require_distinct(both, "machines or resources")
    for place, shift in enumerate(instance.shifts):
        _require_known(shift.resources, known, "a shift", "resource", shift=place)
    for place, stop in enumerate(instance.downtime):
        _require_known(stop.resources, known, "a downtime", "resource", downtime=place)
    for place, row in enumerate(instance.overtime):
        _require_known(row.resources, known, "overtime", "resource", overtime=place)
    if not instance._needed:
        return
    for machine in instance.machines:
        user, names = f"machine {machine.name}", _named_in(machine.needs)
        _require_known(names, known, user, "resource", machine=machine.name)
        if any(need.machine not in (None, machine.name) for need in machine.needs):
            raise PartError(f"{user} has a need that is for another machine", machine=machine.name)
    are_known, modes = instance._needed <= known.keys(), 0
    most = max(map(len, instance._crews), default=0)
    for job, step in instance.operations():
        user = f"job {job.name}, operation {step.name}"
        where: dict[str, Any] = {"job": job.name, "operation": step.name}
        if not are_known:
            named = [name for times in step.modes.values() for crew in times for name in crew]
            _require_known([*named, *_named_in(step.needs)], known, user, "resource", **where)
        only_on = (need.machine for need in step.needs if need.machine is not None)
        _require_known(only_on, step.durations, f"a need of {user}", **where)
        for name in step.durations:
            own = sum(need.machine in (None, name) for need in step.needs)
            if most + own + len(instance._machine_needs.get(name, ())) > MAX_NEEDS:
                raise PartError(f"{user} has more needs than the limit of {MAX_NEEDS}", **where)
        modes += sum(map(len, step.modes.values()))
    if modes > MAX_OPTIONS:
        raise InputError(f"the instance has {modes:,} modes; the limit is {MAX_OPTIONS:,}")


def _named_in(needs: Iterable[Need]) -> list[Name]:
    return [name for need in needs for name in need.resources]


def check_calendars(instance: "Instance") -> None:
    """Every downtime must have a length, and every operation a machine that is open for it."""
    gone = instance._gone
    for kind in ("downtime", "overtime"):
        for place, row in enumerate(getattr(instance, kind)):
            if row.end <= row.start:
                times = row.start, row.end
                start, end = (
                    date_text(instance.date_of(t)) if instance.start else t for t in times
                )
                message = f"the {kind} from {start} to {end} does not end after it starts"
                raise PartError(message, **{kind: place})
    for job, step in instance.operations() if instance.shifts or gone else ():
        if {job.status, step.status} & {"done", "cancelled", "running"}:
            continue
        label, machines = f"job {job.name}, operation {step.name}", step.durations.keys()
        if not (left := [machine for machine in machines if machine not in gone]):
            message = f"{label} needs {' or '.join(map(str, machines))}, which is never open"
            raise PartError(message, downtime=gone[next(iter(machines))])
        if not any(instance._fits(step, machine) for machine in left):
            raise PartError(
                f"{label} may not pause, but takes longer than "
                f"any shift of {' or '.join(map(str, left))}",
                job=job.name,
                operation=step.name,
            )


def surprising_shifts(instance: "Instance") -> Iterator[str]:
    """A machine's own shifts replace the common ones, where they may be meant to add to them."""
    common = {day for shift in instance.shifts if shift.machines is None for day in shift.days}
    for machine in instance.machines if common else ():
        own = [shift for shift in instance.shifts if machine.name in (shift.machines or ())]
        is_dated = all(shift.valid_from or shift.valid_to for shift in own)
        if own and (is_dated or common.isdisjoint(day for shift in own for day in shift.days)):
            days = ", ".join(dict.fromkeys(shift_text(shift)[0] for shift in own))
            yield (
                f"{machine.name} is open only in its own shifts "
                f"({days}{', on some dates' * is_dated}), "
                "and not in the common ones. To add hours, use overtime, or "
                "list its usual shifts too"
            )


def check_trips(instance: "Instance") -> None:
    """Some pair of machines must be near enough for each `max_wait`."""
    if not instance.transport or "max_wait" not in instance.features:
        return
    steps, arcs = list(instance.operations()), instance._before
    for v, (_, step) in enumerate(steps):
        for u in arcs[v]:
            owner, before = steps[u]
            trips = (
                instance.transport.get(p, 0) for p in product(before.durations, step.durations)
            )
            if before.max_wait is not None and (trip := min(trips)) > before.max_wait:
                raise PartError(
                    f"job {owner.name}, operation {before.name} has a max_wait of "
                    f"{before.max_wait}, but the trip to operation {step.name} takes {trip}",
                    job=owner.name,
                    operation=before.name,
                )


def _require_known(
    names: Iterable[Any], known: Collection[Any], user: str, what: str = "machine", **place: object
) -> None:
    for name in names:
        if name not in known:
            hint = did_you_mean(name, known)
            raise PartError(f"{user} names the unknown {what} {name!r}; {hint}", **place)
