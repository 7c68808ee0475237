"""Fits an earlier schedule to an instance that may have changed since."""

import warnings
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from ..errors import FlexshopWarning, InputError
from ..graph.problem import Problem
from ..graph.solution import Solution
from ..model.checker import check_schedule
from ..model.instance import Instance
from ..model.parts import Job
from ..model.result import ScheduledOperation
from ..model.values import Time

Rows = Sequence[ScheduledOperation]


def frozen_rows(instance: Instance, rows: Rows, now: Time) -> dict[int, ScheduledOperation]:
    """Return the rows that started before `now`, by operation number and in order of time."""
    started = {v: row for v, row in _matched(instance, rows).items() if row.start < now}
    if not started:
        return {}
    # The started part must be a feasible schedule by itself.
    jobs, first = [], 0
    for job in instance.jobs:
        count = max((i + 1 for i in range(len(job.operations)) if first + i in started), default=0)
        if count:
            jobs.append(Job(job.name, job.operations[:count], release=job.release))
        first += len(job.operations)
    violations = check_schedule(instance, started.values(), jobs).violations
    if violations:
        raise InputError(
            f"what started before {now} must stay, but does not fit the instance: {violations[0]}"
        )
    return started


def adapt(
    instance: Instance, problem: Problem, rows: Rows, frozen: Mapping[int, ScheduledOperation]
) -> Solution:
    """Keep the rows' machines and order as far as they fit, with the frozen ones first."""
    matched = _matched(instance, rows)
    if not matched:
        raise InputError("the schedule to start from has no operation of this instance")
    count = problem.operation_count
    if len(matched) < max(count, len(rows)):
        added, dropped = count - len(matched), len(rows) - len(matched)
        message = f"since the earlier schedule, {added} operations are new and {dropped} are gone"
        warnings.warn(message, FlexshopWarning, stacklevel=2)

    solution = Solution(count)
    solution.option[:] = problem.option_start[:-1]  # the fastest, for those that are new
    number = {machine.name: k for k, machine in enumerate(instance.machines)}
    machines = problem.option_machine.tolist()
    for v, row in matched.items():
        first, end = problem.option_start[v : v + 2]
        if number.get(row.machine) in machines[first:end]:
            solution.option[v] = machines.index(number[row.machine], first, end)
    solution.order[:] = _order(problem, solution, matched, frozen, instance.scale)
    return solution


def _order(
    problem: Problem,
    solution: Solution,
    matched: Mapping[int, ScheduledOperation],
    frozen: Mapping[int, ScheduledOperation],
    scale: int,
) -> list[int]:
    """Order by the old times. A new operation comes as soon as its job lets it."""
    first_of_job = np.diff(problem.job, prepend=-1).tolist()
    duration = (problem.option_duration[solution.option] / scale).tolist()
    places = {v: place for place, v in enumerate(matched)}
    keys: list[tuple[bool, float, float, int]] = []
    for v in range(problem.operation_count):
        if row := matched.get(v):
            key = v not in frozen, float(row.start), float(row.end), places[v]
        else:
            start = 0.0 if first_of_job[v] else keys[-1][2]
            key = True, start, start + duration[v], 0
        keys.append(key if first_of_job[v] else max(key, keys[-1]))
    return sorted(range(len(keys)), key=keys.__getitem__)


def _matched(instance: Instance, rows: Rows) -> dict[int, ScheduledOperation]:
    """Return the rows that the instance still has, in its names and in order of time."""
    steps = {
        (str(job.name), str(step.name)): (v, job.name, step.name)
        for v, (job, step) in enumerate(instance.operations())
    }
    machines = {str(machine.name): machine.name for machine in instance.machines}
    matched: dict[int, ScheduledOperation] = {}
    for row in sorted(rows, key=lambda row: (row.start, row.end)):
        if found := steps.get((str(row.job), str(row.operation))):
            v, job, step = found
            if v in matched:
                raise InputError(f"the earlier schedule lists job {job}, operation {step} twice")
            machine = machines.get(str(row.machine), row.machine)
            matched[v] = replace(row, job=job, operation=step, machine=machine)
    return matched
