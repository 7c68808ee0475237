"""One small shop of each kind that has kernels of its own."""

from collections.abc import Sequence
from dataclasses import replace

from ...composition.levels import Level
from ...graph.problem import Problem
from ...model.calendar import Shift
from ...model.generator import generate
from ...model.instance import Instance
from ..stage import is_makespan
from ..working_time import WorkingTime

# All but the last are solved for the makespan.
SHOP_KINDS = ("plain", "assembly", "one calendar", "calendars", "other objectives")


def shop_kind(problem: Problem, levels: Sequence[Level]) -> str:
    if not is_makespan(levels):
        return "other objectives"
    if "calendars" in problem.features and not WorkingTime.suits(problem):
        return "calendars"
    if "assembly" in problem.features:
        return "assembly"
    return "one calendar" if "calendars" in problem.features else "plain"


def example(kind: str) -> Instance:
    plain = generate(jobs=5, machines=3, operations=4, families=2)
    jobs = [replace(job, due=100) for job in plain.jobs]
    if kind == "assembly":
        jobs[1] = replace(jobs[1], after=(jobs[0].name,))
    if kind in ("plain", "assembly"):
        return Instance(jobs, setups=plain.setups)
    shifts = [Shift("Mon-Fri", "06:00", "08:00", machines=None if kind == "one calendar" else [1])]
    return Instance(jobs, setups=plain.setups, shifts=shifts, start="2027-01-04", unit="minutes")
