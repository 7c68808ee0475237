"""Which rows of an earlier plan are which of today's operations, and which of them have moved."""

import re
from bisect import bisect_left
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple, TypeVar

from ...errors import InputError
from ..instance import Instance
from ..parts import Job
from ..result import ScheduledOperation
from ..values import Time

K = TypeVar("K", bound=Hashable)
_VISIT = re.compile(r" \(\d+\)$")


class Matching(NamedTuple):
    rows: dict[int, ScheduledOperation]
    """By operation, in order of time and in the instance's names."""
    number: dict[ScheduledOperation, int | None]
    """Every row as it was given, in order of time. None for one that has dropped out."""


def match_rows(instance: Instance, rows: Iterable[ScheduledOperation], now: Time = 0) -> Matching:
    in_time = sorted(rows, key=lambda row: (row.start, row.end))
    by_job: dict[str, dict[str, ScheduledOperation]] = {}
    for row in in_time:
        if str(row.operation) in (own := by_job.setdefault(str(row.job), {})):
            label = f"job {row.job}, operation {row.operation}"
            raise InputError(f"the earlier schedule lists {label} twice")
        own[str(row.operation)] = row
    number: dict[ScheduledOperation, int | None] = dict.fromkeys(in_time)
    first = 0
    for job in instance.jobs:
        own = by_job.get(str(job.name), {})
        found = _renumbered(job, own, now) or [own.get(str(s.name)) for s in job.operations]
        number |= {row: v for v, row in enumerate(found, first) if row}
        first += len(found)
    steps = list(instance.operations())
    machines = {str(machine.name): machine.name for machine in instance.machines}
    matched = {
        v: replace(
            row,
            job=steps[v][0].name,
            operation=steps[v][1].name,
            machine=machines.get(str(row.machine), row.machine),
        )
        for row, v in number.items()
        if v is not None
    }
    return Matching(matched, number)


def _renumbered(
    job: Job, own: Mapping[str, ScheduledOperation], now: Time
) -> Sequence[ScheduledOperation | None]:
    """A table counts visits, or steps without names. So they move up when it drops the first."""
    names, rows = [str(step.name) for step in job.operations], list(own.values())
    gone = len(rows) - len(names)
    if gone <= 0 or rows[gone - 1].start >= now:
        return ()
    by_place = list(own) == [str(k + 1) for k in range(len(rows))] and names == list(own)[:-gone]
    for step, row in zip(job.operations, rows[gone:], strict=True):
        is_alike = by_place or _VISIT.sub("", str(step.name)) == _VISIT.sub("", str(row.operation))
        if not is_alike or str(row.machine) not in map(str, step.durations):
            return ()
    return rows[gone:]


def moved(old: Mapping[K, ScheduledOperation], new: Mapping[K, ScheduledOperation]) -> set[K]:
    """Return what has another machine, or is outside its queue's longest common subsequence."""

    def queue(rows: Mapping[K, ScheduledOperation]) -> list[K]:
        common = (key for key in rows if key in old and key in new)
        return sorted(common, key=lambda key: (rows[key].start, rows[key].end))

    place = {key: place for place, key in enumerate(queue(old))}
    # By machine and length: the last of the rising subsequence that ends lowest.
    ends: dict[str, list[K]] = {}
    before: dict[K, K | None] = {}
    for key in queue(new):
        if (machine := str(new[key].machine)) == str(old[key].machine):
            own = ends.setdefault(machine, [])
            length = bisect_left(own, place[key], key=place.__getitem__)
            before[key], own[length : length + 1] = own[length - 1] if length else None, [key]
    found = set(place)
    for own in ends.values():
        last: K | None = own[-1]
        while last is not None:
            found.remove(last)
            last = before[last]
    return found
