"""An instance as the nested data of flexshop's own JSON and YAML."""

from collections.abc import Iterable, Mapping
from datetime import date
from typing import Any

from ...model.calendar import Downtime, Overtime, Shift, shift_text
from ...model.clock import date_text
from ...model.instance import Instance
from ...model.parts import Job, Machine, Operation
from ...model.resources import Need
from ...model.values import Time
from ..scalars import plain

FORMAT_VERSION = 1


def to_document(instance: Instance) -> dict[str, Any]:
    """Leave out what has its default, so that a plain shop needs no key that it does not use."""
    machines = [_machine_entry(instance, machine) for machine in instance.machines]
    resources = [
        _given(name=r.name, count=r.count if r.count > 1 else None, attributes=_attributes(r))
        for r in instance.resources
    ]
    setups = [
        _given(by=table.by, machines=_listed(table.machines), times=_pair_rows(table.times))
        for table in instance.setups
    ]
    shifts = [
        _owners(shift)
        | dict(zip(("days", "from", "to"), shift_text(shift), strict=True))
        | _given(valid_from=_day(shift.valid_from), valid_to=_day(shift.valid_to))
        for shift in instance.shifts
    ]
    downtime, overtime = (
        [
            _owners(row)
            | {"from": _moment(instance, row.start), "to": _moment(instance, row.end, day_end=True)}
            for row in rows
        ]
        for rows in (instance.downtime, instance.overtime)
    )
    return _given(
        format_version=FORMAT_VERSION,
        name=instance.name or None,
        start=instance.start and date_text(instance.start),
        unit=instance.unit,
        attributes=_attributes(instance),
        machines=machines,
        resources=resources or None,
        shifts=shifts or None,
        downtime=downtime or None,
        overtime=overtime or None,
        jobs=[_job_entry(instance, job) for job in instance.jobs],
        setups=setups or None,
        transport=_pair_rows(instance.transport) or None,
    )


def need_entry(need: Need) -> Any:
    names = list(need.resources)
    if need.length is None and need.machine is None:
        return names if len(names) > 1 else names[0]
    return _given(any=names, **{"for": need.length and plain(need.length)}, machine=need.machine)


def _machine_entry(instance: Instance, machine: Machine) -> Any:
    more = _given(
        available=_moment(instance, machine.available) if machine.available else None,
        needs=list(map(need_entry, machine.needs)) or None,
        attributes=_attributes(machine),
    )
    return {"name": machine.name, **more} if more else machine.name


def _attributes(part: Any) -> dict[str, Any] | None:
    return dict(part.attributes) or None


def _owners(row: Shift | Downtime | Overtime) -> dict[str, Any]:
    return _given(machines=_listed(row.machines) or None, resources=list(row.resources) or None)


def _job_entry(instance: Instance, job: Job) -> dict[str, Any]:
    return _given(
        name=job.name,
        after=list(job.after) or None,
        release=_moment(instance, job.release) if job.release else None,
        due=None if job.due is None else _moment(instance, job.due, day_end=True),
        deadline=None if job.deadline is None else _moment(instance, job.deadline, day_end=True),
        status=job.status,
        weight=None if job.weight == 1 else plain(job.weight),
        attributes=_attributes(job),
        operations=[_operation_entry(instance, step) for step in job.operations],
    )


def _operation_entry(instance: Instance, step: Operation) -> dict[str, Any]:
    def moment(time: Time | None) -> str | float | None:
        return None if time is None else _moment(instance, time)

    actual, pin = step.actual, step.pin
    modes = [
        {"machine": machine, "with": list(crew), "duration": plain(time)}
        for machine, times in step.modes.items()
        for crew, time in times.items()
    ]
    return _given(
        name=step.name,
        family=step.family,
        durations=None if modes else {m: plain(time) for m, time in step.durations.items()},
        modes=modes or None,
        needs=list(map(need_entry, step.needs)) or None,
        after=_listed(step.after),
        wait=plain(step.wait) or None,
        max_wait=None if step.max_wait is None else plain(step.max_wait),
        blocking=step.blocking or None,
        status=step.status,
        actual=actual
        and _given(
            machine=actual.machine,
            resources=list(actual.resources) or None,
            start=moment(actual.start),
            end=moment(actual.end),
            remaining=None if actual.remaining is None else plain(actual.remaining),
        ),
        pin=pin and _given(machine=pin.machine, start=moment(pin.start)),
        pausable=None if step.pausable else False,
        attributes=_attributes(step),
    )


def _moment(instance: Instance, time: Time, *, day_end: bool = False) -> str | float:
    moment = instance._clock.spelt(time, day_end=day_end) if instance.start else None
    return plain(time) if moment is None else date_text(moment)


def _day(day: date | None) -> str | None:
    return date_text(day) if day else None


def _listed(items: Iterable[Any] | None) -> list[Any] | None:
    return None if items is None else list(items)


def _pair_rows(times: Mapping[Any, Time]) -> list[dict[str, Any]]:
    return [{"from": a, "to": b, "time": plain(time)} for (a, b), time in times.items()]


def _given(**values: Any) -> dict[str, Any]:
    return {key: value for key, value in values.items() if value is not None}
