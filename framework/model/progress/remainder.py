"""The instance that is left to plan: without what is gone, and with its pins in force."""

from collections.abc import Collection, Mapping
from dataclasses import replace
from fractions import Fraction
from graphlib import TopologicalSorter
from math import ceil
from typing import Any

from ..clock import UNIT_SECONDS
from ..instance import Instance
from ..parts import Job, Machine, Operation, Setups
from ..result import ScheduledOperation
from ..values import MAX_DECIMALS, Time, rounded


def remainder(
    instance: Instance,
    started: Mapping[int, ScheduledOperation],
    gone: Collection[int],
    shares: Mapping[int, Fraction],
    now: Time,
) -> Instance:
    """What followed an operation that is gone follows its predecessors."""
    steps = list(instance.operations())
    before = None if instance._predecessors is None else bridged(instance, gone)
    jobs, first = [], 0
    for job in instance.jobs:
        own = [v for v in range(first, first + len(job.operations)) if v not in gone]
        first, left = first + len(job.operations), []
        for v in own:
            step = replace(steps[v][1], status=None, actual=None)
            if before is not None and gone:
                step = replace(
                    step, after=tuple((steps[u][0].name, steps[u][1].name) for u in before[v])
                )
            step = replace(step, pin=None) if v in started else _pinned(step)
            left.append(_shortened(instance, step, shares[v]) if v in shares else step)
        is_over = all(v in started and started[v].end <= now for v in own)
        if left:
            changes: dict[str, Any] = {"deadline": None} if is_over else {}
            if job.status == "cancelled":
                changes = {"deadline": None, "due": None}
            jobs.append(
                replace(
                    job,
                    operations=tuple(left),
                    status=None,
                    after=() if gone else job.after,
                    **changes,
                )
            )
    known = {machine.name for machine in instance.machines}
    others = dict.fromkeys(row.machine for row in started.values() if row.machine not in known)
    return instance._rebuilt(
        jobs=jobs,
        machines=[*instance.machines, *map(Machine, others)],
        setups=[_among(table, jobs) for table in instance.setups],
    )


def bridged(instance: Instance, gone: Collection[int]) -> list[list[int]]:
    """Return each operation's predecessors, with those that are gone replaced by their own."""
    found: list[list[int]] = [[] for _ in instance._before]
    for v in TopologicalSorter(dict(enumerate(instance._before))).static_order():
        found[v] = sorted(
            {x for u in instance._before[v] for x in (found[u] if u in gone else [u])}
        )
    return found


def _pinned(step: Operation) -> Operation:
    if not step.pin or (machine := step.pin.machine) is None:
        return step
    return replace(
        step,
        durations={machine: step.durations[machine]},
        modes={machine: step.modes[machine]} if step.modes else {},
        needs=tuple(need for need in step.needs if need.machine in (None, machine)),
    )


def _shortened(instance: Instance, step: Operation, share: Fraction) -> Operation:
    """Work that is no whole number of seconds, or of the last decimal place, is rounded up."""
    is_clocked = instance.unit not in (None, "seconds") and instance._grid != 10**MAX_DECIMALS
    grid = UNIT_SECONDS[instance.unit or ""] if is_clocked else 10**MAX_DECIMALS

    def part(times: Mapping[Any, Time]) -> dict[Any, Time]:
        exact = {key: share * instance._exact(time) for key, time in times.items()}
        return {
            key: rounded(
                t if (t * instance.scale).denominator == 1 else Fraction(ceil(t * grid), grid)
            )
            for key, t in exact.items()
        }

    if step.modes:
        return replace(step, durations={}, modes={m: part(own) for m, own in step.modes.items()})
    return replace(step, durations=part(step.durations))


def _among(table: Setups, jobs: list[Job]) -> Setups:
    if table.by == "family":
        return table
    keys = {table.key(job, step) for job in jobs for step in job.operations}
    return replace(
        table, times={pair: t for pair, t in table.times.items() if keys.issuperset(pair)}
    )
