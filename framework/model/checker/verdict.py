"""What the checker found, and the schedule's value under each shipped objective."""

import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, partial
from itertools import pairwise
from typing import TypeAlias

from ..instance import Instance
from ..parts import Job, Operation
from ..result import ScheduledOperation
from ..values import Name, Time, assign, rounded

Placed: TypeAlias = tuple[ScheduledOperation, Job, Operation]
# Of the rows whose duration depends on their resources.
Durations: TypeAlias = Mapping[ScheduledOperation, Time]
Values: TypeAlias = Mapping[str, int | Fraction]

_TERM = re.compile(r"(?:([0-9]*\.?[0-9]+(?:e[-+]?[0-9]{1,2})?)\*)?([a-z_]+)")


@dataclass(frozen=True)
class Verdict:
    """What `check` found. It is true when the schedule is feasible."""

    makespan: Time
    violations: tuple[str, ...]

    @property
    def feasible(self) -> bool:
        return not self.violations

    def __bool__(self) -> bool:
        return self.feasible

    @property
    def objectives(self) -> Mapping[str, Time]:
        """The schedule's value for each shipped objective, by name."""
        return {name: rounded(value) for name, value in self._values.items()}

    def value(self, label: str) -> Time | None:
        """Return the value of a name or of a sum, `2*tardiness + makespan`, or None if unknown."""
        if label == "makespan":
            return self.makespan
        total = Fraction()
        for text in re.split(r"(?<![0-9]e)\+", "".join(label.lower().split())):
            if not (term := _TERM.fullmatch(text)) or term[2] not in self._values:
                return None
            total += Fraction(term[1] or 1) * self._values[term[2]]
        return rounded(total)

    def _adding(self, violations: Iterable[str]) -> "Verdict":
        verdict = Verdict(self.makespan, (*self.violations, *violations))
        assign(verdict, "_measure", vars(self).get("_measure"))
        return verdict

    @cached_property
    def _values(self) -> Values:
        measure: Callable[[], Values] | None = vars(self).get("_measure")
        return measure() if measure else {"makespan": Fraction(self.makespan)}


def verdict_on(
    instance: Instance,
    sequences: Mapping[Name, list[Placed]],
    violations: Iterable[str],
    durations: Durations,
) -> Verdict:
    ends = (row.end for placed in sequences.values() for row, _, _ in placed)
    verdict = Verdict(max(ends, default=0), tuple(violations))
    # Put off, since most callers want only the makespan.
    assign(verdict, "_measure", partial(_measure, instance, sequences, durations))
    return verdict


def _measure(
    instance: Instance, sequences: Mapping[Name, list[Placed]], durations: Durations
) -> Values:
    exact = instance._exact
    ends: dict[Name, Time] = {}
    loads: dict[Name, int | Fraction] = dict.fromkeys(sequences, 0)
    setup_time: int | Fraction = 0
    for machine, placed in sequences.items():
        for row, job, step in placed:
            ends[job.name] = max(ends.get(job.name, row.end), row.end)
            usual = step.durations.get(machine, 0)
            loads[machine] += exact(durations.get(row, usual) if durations else usual)
        for before, after in pairwise(placed if instance.setups else ()):
            setup_time += exact(instance.setup_time(machine, before[1:], after[1:]))
    # A weight is no time, so 0.333333 is just that.
    done = [
        (
            job,
            exact(ends[job.name]),
            job.weight if type(job.weight) is int else Fraction(job.weight),
        )
        for job in instance.jobs
        if job.name in ends
    ]
    late = [(max(0, end - exact(j.due)), weight) for j, end, weight in done if j.due is not None]
    return {
        "makespan": max((end for _, end, _ in done), default=0),
        "tardiness": sum(weight * by for by, weight in late),
        "tardy_jobs": sum(weight for by, weight in late if by),
        "max_tardiness": max((by for by, _ in late), default=0),
        "flow_time": sum(weight * (end - exact(job.release)) for job, end, weight in done),
        "setup_time": setup_time,
        "workload": sum(loads.values()),
        "max_workload": max(loads.values(), default=0),
    }
