"""What tells one instance from another in a stored experiment.

Stored digests must stay valid, so this spells an instance out on its own, and not through a file
format that may grow. A field that the model gains is left out wherever it has its default.
"""

import hashlib
import json
from collections.abc import Mapping
from dataclasses import astuple
from typing import Any

from ..formats.scalars import plain
from ..model.instance import Instance
from ..model.parts import Job, Machine, Operation
from ..model.values import Time


def digest(instance: Instance, *, weights: bool = True) -> str:
    """Hash the content, so that a file may be moved or saved with other line ends."""
    machines = [
        {"name": m.name, "available": plain(m.available)} if m.available else m.name
        for m in instance.machines
    ]
    setups = [_given(by=s.by, machines=s.machines, times=_pairs(s.times)) for s in instance.setups]
    shifts = [[s.days, str(s.opens), str(s.closes), s.machines] for s in instance.shifts]
    content = _given(
        machines=machines,
        jobs=[_job(job, weights) for job in instance.jobs],
        setups=setups or None,
        transport=_pairs(instance.transport) or None,
        # Every other date is a number by now, so only shifts depend on the clock.
        shifts=[str(instance.start), instance.unit, shifts] if shifts else None,
        downtime=[[plain(d.start), plain(d.end), d.machines] for d in instance.downtime] or None,
        overtime=[
            [plain(o.start), plain(o.end), o.machines, o.resources] for o in instance.overtime
        ]
        or None,
        valid=[[str(s.valid_from), str(s.valid_to)] for s in instance.shifts]
        if any(s.valid_from or s.valid_to for s in instance.shifts)
        else None,
        resources=_resources(instance) if instance.resources else None,
        attributes=[
            [kind, names, sorted(own.items())]
            for kind, names, own in instance._attributes_by_part()
        ]
        or None,
    )
    blank = {"format_version": None, "name": None}
    # Release 0.1.0 put the empty name last for an instance that had none.
    whole = blank | content if instance.name else {"format_version": None} | content | blank
    return hashlib.sha256(json.dumps(whole).encode()).hexdigest()[:16]


def _resources(instance: Instance) -> list[Any]:
    def needs(owner: Machine | Operation) -> list[Any]:
        return [[n.resources, n.length and plain(n.length), n.machine] for n in owner.needs]

    def modes(step: Operation) -> list[Any]:
        return [
            [m, list(times), list(map(plain, times.values()))] for m, times in step.modes.items()
        ]

    return [
        [[resource.name, resource.count] for resource in instance.resources],
        [row.resources for rows in (instance.shifts, instance.downtime) for row in rows],
        [needs(machine) for machine in instance.machines],
        [[needs(step), modes(step)] for _, step in instance.operations()],
    ]


def _job(job: Job, weights: bool) -> dict[str, Any]:
    return _given(
        name=job.name,
        release=plain(job.release) or None,
        due=None if job.due is None else plain(job.due),
        operations=[_operation(step) for step in job.operations],
        weight=plain(job.weight) if weights and job.weight != 1 else None,
        after=job.after or None,
        status=job.status,
        deadline=None if job.deadline is None else plain(job.deadline),
    )


def _operation(step: Operation) -> dict[str, Any]:
    return _given(
        name=step.name,
        family=step.family,
        durations={machine: plain(time) for machine, time in step.durations.items()},
        after=step.after,
        wait=plain(step.wait) or None,
        pausable=None if step.pausable else False,
        max_wait=None if step.max_wait is None else plain(step.max_wait),
        blocking=step.blocking or None,
        status=step.status,
        actual=step.actual and list(map(str, astuple(step.actual))),
        pin=step.pin and list(map(str, astuple(step.pin))),
    )


def _pairs(times: Mapping[Any, Time]) -> list[dict[str, Any]]:
    return [{"from": a, "to": b, "time": plain(time)} for (a, b), time in times.items()]


def _given(**values: Any) -> dict[str, Any]:
    return {key: value for key, value in values.items() if value is not None}
