"""Says in what two instances differ, whatever the order of their machines and tables."""

from collections import Counter
from collections.abc import Callable
from typing import Any

from ..model.calendar import merged, owners
from ..model.instance import Instance
from ..model.parts import Operation
from ..model.progress.record import status_of
from ..model.resources.staffing import ways_of


def differences(a: Instance, b: Instance) -> list[str]:
    if a.operation_count != b.operation_count:
        return ["operations"]
    found = [aspect for aspect, view in _ASPECTS.items() if view(a) != view(b)]
    # Durations are listed by machine, so they differ whenever those names do.
    return [aspect for aspect in found if aspect != "durations" or "machine names" not in found]


def _text(key: Any) -> Any:
    return tuple(map(_text, key)) if isinstance(key, tuple) else str(key)


def _times(times: Any) -> dict[Any, Any]:
    return {_text(key): time for key, time in times.items() if time}


def _used_machines(instance: Instance) -> set[str]:
    return {str(machine) for _, step in instance.operations() for machine in step.durations}


def _setups(instance: Instance) -> dict[str, Any]:
    everywhere, used = [machine.name for machine in instance.machines], _used_machines(instance)
    return {
        str(machine): (table.by, times)
        for table in instance.setups
        if (times := _times(table.times))
        for machine in (everywhere if table.machines is None else table.machines)
        if str(machine) in used
    }


def _used_resources(instance: Instance) -> dict[str, int]:
    return {str(r.name): r.count for r in instance.resources if r.name in instance._needed}


def _needs(instance: Instance, step: Operation) -> set[Any]:
    """It is the same whether a mode, an operation or its machine names a resource."""
    return {
        (str(way.machine), time, frozenset(Counter([*named, *further]).items()))
        for way in ways_of(instance, step)
        for further in [[(frozenset(map(str, n.resources)), n.length) for n in way.needs]]
        for crew, time in way.modes.items()
        for named in [[(frozenset([str(name)]), None) for name in crew]]
    }


def _shifts(instance: Instance) -> dict[str, Any]:
    used = {*_used_machines(instance), *_used_resources(instance)} if instance.shifts else ()
    return {str(m): week for m, week in instance._weeks.items() if week and str(m) in used}


def _downtime(instance: Instance) -> dict[str, Any]:
    everywhere = _used_machines(instance) if instance.downtime else set()
    stops: dict[str, list[Any]] = {}
    used = {*everywhere, *_used_resources(instance)} if instance.downtime else set()
    for stop in instance.downtime:
        for machine in used.intersection(map(str, owners(stop, everywhere))):
            stops.setdefault(machine, []).append((stop.start, stop.end))
    return {machine: merged(spans) for machine, spans in stops.items()}


_ASPECTS: dict[str, Callable[[Instance], Any]] = {
    "job names": lambda i: [str(job.name) for job in i.jobs],
    "operation names or order": lambda i: [str(step.name) for _, step in i.operations()],
    "machine names": _used_machines,
    "durations": lambda i: [
        {str(machine): time for machine, time in step.durations.items()}
        for _, step in i.operations()
    ],
    "families": lambda i: [
        step.family is not None and str(step.family) for _, step in i.operations()
    ],
    "release times": lambda i: [job.release for job in i.jobs],
    "due dates": lambda i: [job.due for job in i.jobs],
    "machine availability": lambda i: _times({m.name: m.available for m in i.machines}),
    "setups": _setups,
    "transport times": lambda i: _times(i.transport),
    "weights": lambda i: [job.weight for job in i.jobs],
    "precedence": lambda i: i._predecessors,
    "waits": lambda i: [step.wait for _, step in i.operations()],
    "deadlines": lambda i: [job.deadline for job in i.jobs],
    "longest waits": lambda i: [step.max_wait for _, step in i.operations()],
    "blocking": lambda i: [step.blocking for _, step in i.operations()],
    "operations that may not pause": lambda i: [step.pausable for _, step in i.operations()],
    "resources": lambda i: _used_resources(i),
    "needs": lambda i: (
        [_needs(i, s) for _, s in i.operations()] if i.resources and i._needed else None
    ),
    "attributes": lambda i: {
        (kind, _text(names)): own for kind, names, own in i._attributes_by_part()
    },
    "shifts": _shifts,
    "downtime": _downtime,
    "overtime or dated shifts": lambda i: {
        str(name): hours.spans
        for name, hours in i._dated.items()
        if str(name) in {*_used_machines(i), *_used_resources(i)}
    },
    "progress": lambda i: (
        i._states_progress
        and [(status_of(j, s), repr(s.actual).replace("'", "")) for j, s in i.operations()]
    ),
    "pins": lambda i: [
        step.pin and (str(step.pin.machine), step.pin.start) for _, step in i.operations()
    ],
    # Without a start, the unit changes nothing about a plan.
    "start and unit": lambda i: i.start and (i.start, i.unit),
}
