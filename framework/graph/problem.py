"""An instance as arrays: numbers for names, and whole ticks for times."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..model.instance import Instance
from ..model.values import Time
from .arrays import Indices, Ticks, indices, offsets, ticks
from .sparse import SparseMatrix


@dataclass(frozen=True, eq=False)
class Problem:
    """Operations count from 0, job by job. An option is one (operation, machine) pair.

    Each operation's options lie together, fastest first.
    """

    machine_count: int
    features: frozenset[str]
    job_start: Indices
    option_start: Indices
    option_machine: Indices
    option_duration: Ticks
    # By option: the wait before it if nothing precedes it in its job or on its machine, and the
    # time that must follow it if nothing does. The latter are 0 except in a part of a schedule.
    job_lead: Ticks
    machine_lead: Ticks
    job_trail: Ticks
    machine_trail: Ticks
    setup_row: Indices
    setup_column: Indices
    setups: SparseMatrix
    transport: SparseMatrix

    @property
    def operation_count(self) -> int:
        return len(self.option_start) - 1

    @property
    def option_operation(self) -> Indices:
        return _group_of(self.option_start)

    @property
    def job(self) -> Indices:
        return _group_of(self.job_start)


def encode(instance: Instance, scale: int | None = None) -> Problem:
    """Return the arrays, with `scale` ticks to a unit of time if the instance's own is too few."""
    scale = scale or instance.scale

    def scaled(times: Iterable[Time]) -> Ticks:
        return np.fromiter(times if scale == 1 else (int(t * scale) for t in times), np.int64)

    number = {machine.name: k for k, machine in enumerate(instance.machines)}
    durations = [operation.durations for _, operation in instance.operations()]
    job_start = offsets([len(job.operations) for job in instance.jobs])
    option_start = offsets([len(options) for options in durations])
    operation = _group_of(option_start)
    machine = indices([number[name] for options in durations for name in options])
    duration = scaled(time for options in durations for time in options.values())
    fastest_first = np.lexsort((machine, duration, operation))
    machine, duration = machine[fastest_first], duration[fastest_first]

    # Each table takes one row for every key that it names. Row and column 0 stand for the rest.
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

    def matrix(height: int, cells: list[tuple[int, int]], values: Iterable[Time]) -> SparseMatrix:
        rows, columns = ticks(cells).reshape(-1, 2).T
        return SparseMatrix(height, rows, columns, scaled(values))

    routes = [(number[origin], number[target]) for origin, target in instance.transport]
    return Problem(
        machine_count=len(number),
        features=instance.features,
        job_start=job_start,
        option_start=option_start,
        option_machine=machine,
        option_duration=duration,
        job_lead=scaled(job.release for job in instance.jobs)[_group_of(job_start)[operation]],
        machine_lead=scaled(machine.available for machine in instance.machines)[machine],
        job_trail=np.zeros_like(duration),
        machine_trail=np.zeros_like(duration),
        setup_row=row,
        setup_column=column,
        setups=matrix(height, pairs, times),
        transport=matrix(len(number), routes, instance.transport.values()),
    )


def _group_of(starts: Indices) -> Indices:
    return indices(np.repeat(np.arange(len(starts) - 1), np.diff(starts)))
