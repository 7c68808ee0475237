"""One small shop of each kind that has kernels of its own."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from ...composition.levels import Level
from ...graph.problem import TIMED_FEATURES, Problem
from ...model.calendar import Shift
from ...model.generator import generate
from ...model.instance import Instance
from ...model.parts import Job
from ..stage import is_makespan
from ..working_time import WorkingTime

# These are solved for other objectives than the makespan.
RULED_KINDS = ("constraints", "staffed constraints")
GENERAL_KINDS = ("other objectives", "staffed", *RULED_KINDS)
SHOP_KINDS = ("plain", "assembly", "one calendar", "calendars", "workers", *GENERAL_KINDS)


def shop_kind(problem: Problem, levels: Sequence[Level]) -> str:
    if problem.features & TIMED_FEATURES:
        return RULED_KINDS["resources" in problem.features]
    if "resources" in problem.features:
        is_simple = is_makespan(levels) and "calendars" not in problem.features
        return "workers" if is_simple else "staffed"
    if not is_makespan(levels):
        return "other objectives"
    if "calendars" in problem.features and not WorkingTime.suits(problem):
        return "calendars"
    if "assembly" in problem.features:
        return "assembly"
    return "one calendar" if "calendars" in problem.features else "plain"


def example(kind: str, job_count: int) -> Instance:
    workers = 2 * (kind == "workers" or "staffed" in kind)
    plain = generate(jobs=job_count, machines=3, operations=4, families=2, workers=workers)
    jobs = [replace(job, due=100) for job in plain.jobs]
    # Drawn families may all be alike, and then nothing is ever set up.
    jobs[:2] = _with_steps(jobs[0], family="F1"), _with_steps(jobs[1], family="F2")
    if kind == "assembly":
        jobs[1] = replace(jobs[1], after=(jobs[0].name,))
    if kind in RULED_KINDS:
        jobs = [_with_steps(job, max_wait=0) for job in jobs]
    if kind in ("plain", "assembly", "workers", "constraints"):
        return plain._rebuilt(jobs=jobs)
    shifts = [Shift("Mon-Fri", "06:00", "08:00", machines=None if kind == "one calendar" else [1])]
    return plain._rebuilt(jobs=jobs, shifts=shifts, start="2027-01-04", unit="minutes")


def _with_steps(job: Job, **changes: Any) -> Job:
    return replace(job, operations=tuple(replace(step, **changes) for step in job.operations))
