"""Says in what two instances differ, whatever the order of their machines and tables."""

from collections.abc import Callable
from typing import Any

from ..model.instance import Instance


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
}
