"""Deadlines, longest waits, blocking and pinned starts."""

from collections.abc import Callable, Container, Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import pairwise

from ..instance import Instance
from ..limits import Violation
from ..result import ScheduledOperation
from ..values import Name, Time, rounded
from .verdict import Placed

# An operation, and the row of one that directly follows it.
Arc = tuple[Placed, ScheduledOperation]


def broken_limits(
    instance: Instance,
    sequences: Mapping[Name, Sequence[Placed]],
    arcs: Sequence[Arc],
    open_time: Callable[[Name, Time, Time], Time],
    past: Container[ScheduledOperation],
) -> Iterator[Violation]:
    """Each machine's sequence is in order of time."""
    yield from _deadlines(instance, (each for placed in sequences.values() for each in placed))
    for row, job, step in (each for placed in sequences.values() for each in placed):
        start = step.pin.start if step.pin else None
        if start is not None and (off := _between(instance, *sorted((start, row.start)))):
            at = instance._describe
            words = (
                f"job {job.name}, operation {step.name} starts at {at(row.start)}, but "
                f"is pinned to {at(start)}"
            )
            yield Violation("pin", job.name, step.name, off, words)
    leaves: dict[ScheduledOperation, Time] = {}
    for (row, job, step), after in arcs:
        if step.blocking:
            leaves[row] = max(leaves.get(row, row.end), after.start)
        waited = _between(instance, row.end, after.start)
        if step.max_wait is not None and (excess := _between(instance, step.max_wait, waited)) > 0:
            words = (
                f"job {job.name} waits {waited} after operation {step.name}, "
                f"which is {excess} more than the limit of {step.max_wait}"
            )
            yield Violation("max_wait", job.name, step.name, excess, words)
    for machine, placed in sequences.items() if leaves else ():
        last = max((place for place, each in enumerate(placed) if each[0] in past), default=0)
        yield from _blocked(instance, machine, placed[last:], leaves, open_time)


def _deadlines(instance: Instance, placed: Iterable[Placed]) -> Iterator[Violation]:
    last = {job.name: (row, job) for row, job, _ in sorted(placed, key=lambda each: each[0].end)}
    at = instance._describe
    for row, job in last.values():
        if job.deadline is not None and (late := _between(instance, job.deadline, row.end)) > 0:
            words = (
                f"job {job.name} is done at {at(row.end)}, "
                f"which is {late} after its deadline of {at(job.deadline)}"
            )
            yield Violation("deadline", job.name, row.operation, late, words)


def _blocked(
    instance: Instance,
    machine: Name,
    placed: Sequence[Placed],
    leaves: Mapping[ScheduledOperation, Time],
    open_time: Callable[[Name, Time, Time], Time],
) -> Iterator[Violation]:
    holder, until, at = None, None, instance._describe
    for before, (row, job, step) in pairwise(placed):
        leaves_at = leaves.get(before[0], before[0].end)
        if until is None or leaves_at >= until:
            holder, until = before, leaves_at
        if not holder or until <= holder[0].end:
            continue
        setup = instance.setup_time(machine, before[1:], (job, step)) if holder is before else 0
        short = _between(instance, open_time(machine, until, max(until, row.start)), setup)
        if (early := max(0, _between(instance, row.start, until)) + max(0, short)) > 0:
            words = (
                f"job {job.name}, operation {step.name} starts {early} too early on {machine}, "
                f"which job {holder[1].name} keeps until {at(until)}"
                + f" before a setup of {setup}"
                * bool(setup)
            )
            yield Violation("blocking", job.name, step.name, early, words)


def _between(instance: Instance, earlier: Time, later: Time) -> Time:
    return rounded(Fraction(instance._exact(later) - instance._exact(earlier)))
