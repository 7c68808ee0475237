"""Words for what keeps a plan from being one at all: a pin, or the end of all shifts."""

from collections.abc import Iterator, Sequence
from fractions import Fraction

from ...errors import InputError
from ...model.instance import Instance
from ...model.limits import Violation
from ...model.reasons.explanation import Reasons
from ...model.result import Schedule
from ...model.values import Time, rounded


def require_pins_kept(instance: Instance, rows: Schedule, violations: Sequence[Violation]) -> None:
    if broken := [violation for violation in violations if violation.rule == "pin"]:
        reasons = Reasons(instance, rows)
        found = (f"{v[5:]}: {reasons.in_the_way(v.job, v.operation)}" for v in broken)
        raise InputError("\n  ".join(["no plan was found that keeps every pin:", *found]))


def require_open_hours(instance: Instance, rows: Schedule, now: Time) -> None:
    """Work that has missed its dated hours lies years ahead."""
    for words in _missed(instance, rows, now) if instance._dated else ():
        raise InputError(f"{words}. Add shifts or overtime")


def _missed(instance: Instance, rows: Schedule, now: Time) -> Iterator[str]:
    steps = {(job.name, step.name): step for job, step in instance.operations()}
    for row in (row for row in rows if row.start >= now and row.end > row.start):
        label, step = f"job {row.job}, operation {row.operation}", steps[row.job, row.operation]
        for name in (row.machine, *row.resources):
            hours = instance._dated.get(name)
            needed = row.end if name == row.machine else row.start
            if hours and hours.ends is not None and needed > hours.ends:
                last = instance._when(rounded(Fraction(hours.ends)))
                yield f"{label} does not fit into the shifts of {name}, which end on {last}"
        if (
            not step.pausable
            and (hours := instance._dated.get(row.machine))
            and row.start > hours.until
        ):
            week = instance._weeks[row.machine] or ()
            if week and all(
                instance._edge(b) - instance._edge(a) < row.end - row.start for a, b in week
            ):
                yield (
                    f"{label} may not pause, and misses the dated hours of "
                    f"{row.machine} that it fits"
                )
