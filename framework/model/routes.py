"""A plain shop and its schedule as arrays. As objects, a million operations cost a gigabyte."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from .parts import Job, Operation
from .values import Name

Numbers: TypeAlias = NDArray[np.int64]

_CHUNK = 2**16


@dataclass(frozen=True, eq=False)
class Routes:
    """Chains with whole durations and no other constraint.

    Job j has the operations from `job_start[j]` on, and operation v the options from
    `option_start[v]` on. An option's `machine` is a place in the instance's machines.
    """

    job_start: Numbers
    option_start: Numbers
    machine: Numbers
    duration: Numbers
    job_names: Sequence[Name]
    step_names: Sequence[Name] | None = None
    """By operation. Without them, each job's steps count from 1."""

    def names_in(self, job: int) -> Sequence[Name]:
        first, end = self.job_start[job : job + 2].tolist()
        return self.step_names[first:end] if self.step_names else range(1, 1 + end - first)

    def jobs(self, names: Sequence[Name]) -> tuple[Job, ...]:
        pairs = list(
            zip([names[m] for m in self.machine.tolist()], self.duration.tolist(), strict=True)
        )
        steps = (dict(pairs[a:b]) for a, b in pairwise(self.option_start.tolist()))
        return tuple(
            Job(name, [Operation(next(steps), name=step) for step in self.names_in(job)])
            for job, name in enumerate(self.job_names)
        )

    def longest_total(self) -> int:
        """Return the sum of each operation's longest duration, which 64 bits may not hold."""
        high, low = divmod(np.maximum.reduceat(self.duration, self.option_start[:-1]), 2**32)
        return 2**32 * int(high.sum()) + int(low.sum())


@dataclass(frozen=True, eq=False)
class Timetable:
    """A schedule for `Routes`. Row i is about the operation with the number `operation[i]`."""

    routes: Routes
    names: Sequence[Name]
    operation: Numbers
    machine: Numbers
    start: Numbers
    end: Numbers

    def rows(
        self, spell: Callable[[Name], Name] = lambda name: name
    ) -> Iterator[tuple[Name, Name, Name, int, int]]:
        """Yield each row's job, operation, machine, start and end, with each name spelt so."""
        firsts = self.routes.job_start
        named = self.routes.job_names, self.routes.step_names or (), self.names
        jobs, steps, machines = (np.array([*map(spell, names)], object) for names in named)
        for at in range(0, len(self.operation), _CHUNK):
            part = slice(at, at + _CHUNK)
            operation = self.operation[part]
            job = firsts.searchsorted(operation, side="right") - 1
            step = steps[operation] if len(steps) else operation - firsts[job] + 1
            names = jobs[job], step, machines[self.machine[part]]
            columns = (column.tolist() for column in (*names, self.start[part], self.end[part]))
            yield from zip(*columns, strict=True)
