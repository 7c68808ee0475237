"""A schedule, and the record of the run that found it."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from itertools import starmap
from typing import TYPE_CHECKING, Any, ClassVar, Literal, TypeAlias

from .frames import schedule_frame
from .instance import Instance
from .limits import Violation
from .progress.traces import Replan, Trace
from .resources import resource_names
from .routes import Timetable
from .values import MAX_DECIMALS, Name, Time, as_time, assign, from_ticks


@dataclass(frozen=True, slots=True)
class ScheduledOperation:
    """Where and when one operation runs, and with which people and tools."""

    job: Name
    operation: Name
    machine: Name
    start: Time
    end: Time
    resources: tuple[Name, ...] = ()

    def __post_init__(self) -> None:
        if type(self.resources) is not tuple:
            assign(self, "resources", resource_names(self.resources))
        if isinstance(self.start, float) or isinstance(self.end, float):
            for key in ("start", "end"):  # 0.1 + 0.2 is 0.3
                time = round(getattr(self, key), MAX_DECIMALS)
                assign(self, key, as_time(time, f"the {key}", signed=True))


# Rows may come in any order. Only zero-length operations at one instant on one machine depend
# on it: they run in the order listed.
Schedule: TypeAlias = tuple[ScheduledOperation, ...]


def as_rows(schedule: Schedule | Timetable) -> Schedule:
    if isinstance(schedule, Timetable):
        return tuple(starmap(ScheduledOperation, schedule.rows()))
    return schedule


def by_operation(violations: Iterable[Violation], rows: Schedule) -> dict[ScheduledOperation, str]:
    """Return the violations by the row that they are about. Those about none go to the first."""
    named = {(str(row.job), str(row.operation)): row for row in rows}
    found: dict[ScheduledOperation, list[str]] = {}
    for each in violations:
        found.setdefault(named.get((str(each.job), str(each.operation)), rows[0]), []).append(each)
    return {row: "; ".join(words) for row, words in found.items()}


@dataclass(frozen=True, kw_only=True)
class Progress:
    """How a run stands. The makespan is None until there is a first schedule."""

    makespan: Time | None
    lower_bound: Time
    iterations: int
    seconds: float
    compiling: bool = False
    compiled: float = 1.0
    """The share that is done of what is compiled before the search."""
    objectives: Mapping[str, Time] = field(default_factory=dict)
    """The best schedule's value for each objective that the run has come to."""
    bounds: Mapping[str, Time] = field(default_factory=dict)
    violation: Time = 0
    """By how much the best schedule breaks the rules, in all."""


@dataclass(frozen=True, slots=True)
class Improvement:
    """A run's first schedule, or one that beats all before it."""

    seconds: float
    iteration: int
    """The finding thread's count, times the number of threads."""
    makespan: Time
    objectives: Mapping[str, Time]
    """Those that the run had come to, since it takes levels of priority in turn."""


@dataclass(frozen=True, kw_only=True)
class Result:
    """A checked schedule, with what is needed to judge and to repeat the run."""

    instance: Instance
    schedule: Schedule = field(repr=False)
    makespan: Time
    lower_bound: Time
    iterations: int
    seconds: float
    seed: int
    config: Mapping[str, Any] = field(repr=False)
    stopped_by: str
    """time_limit, iterations, target, no_improvement, stagnation, optimal, infeasible,
    search_ended, interrupt or error."""
    history: tuple[tuple[float, Time], ...] = field(default=(), repr=False)
    """(seconds, value of the first objective) for each of the `improvements` that lowered it."""
    improvements: tuple[Improvement, ...] = field(default=(), repr=False)
    objectives: Mapping[str, Time] = field(default_factory=dict)
    """The value of each objective that was asked for, in order of priority."""
    bounds: Mapping[str, Time] = field(default_factory=dict)
    """For each objective, a value that no schedule beats without worsening an earlier one."""
    violations: tuple[Violation, ...] = ()
    """Each limit or rule that the schedule breaks, since no schedule was found that keeps all."""
    replan: Replan | None = None
    """How it stands to the earlier plan and to the past, if there are any."""

    # Where there is this, `schedule` is built when it is first asked for.
    _timetable: ClassVar[Timetable | None] = None

    if not TYPE_CHECKING:

        def __getattr__(self, name):
            if name != "schedule" or self._timetable is None:
                raise AttributeError(f"'Result' object has no attribute '{name}'")
            assign(self, "schedule", as_rows(self._timetable))
            return self.schedule

    def __post_init__(self) -> None:
        if isinstance(given := vars(self)["schedule"], Timetable):
            assign(self, "_timetable", given)
            del vars(self)["schedule"]
        if self.objectives.keys() <= {"makespan"}:
            assign(self, "objectives", {"makespan": self.makespan})
            assign(self, "bounds", {"makespan": self.lower_bound})

    @property
    def status(self) -> Literal["optimal", "feasible", "violated", "infeasible"]:
        if self.violations:
            return "infeasible" if self.stopped_by == "infeasible" else "violated"
        return "optimal" if self.objectives == self.bounds else "feasible"

    @property
    def gap(self) -> float:
        """How far the makespan may be above the optimum, as a share of the lower bound."""
        return relative_gap(self.makespan, self.lower_bound)

    @property
    def lateness(self) -> dict[Name, Time]:
        """Completion minus due date, for each job that has one. Negative means early."""
        if self.instance._routes:
            return {}
        due = {job.name: job.due for job in self._as_run.jobs if job.due is not None}
        ends: dict[Name, Time] = dict.fromkeys(due, 0)
        for row in self.schedule:
            if row.job in ends:
                ends[row.job] = max(ends[row.job], row.end)
        exact = self.instance._exact
        late = {job: Fraction(exact(ends[job]) - exact(due[job])) for job in due}
        return {job: from_ticks(time.numerator, time.denominator) for job, time in late.items()}

    def to_frame(self, library: str = "pandas") -> Any:
        """Return the schedule as a data frame of `pandas` or `polars`, which must be installed."""
        return schedule_frame(self.instance, self.schedule, library)

    @property
    def resource_loads(self) -> dict[Name, float]:
        """For each resource, the share of its time up to the makespan in which it works."""
        return {name: load for name, (_, load) in self._resource_work.items()}

    @cached_property
    def _gone(self) -> tuple[Trace, ...]:
        """The engine replaces this by what has no row any more, but may still hold something up."""
        return ()

    @cached_property
    def _as_run(self) -> Instance:
        """The engine replaces this by the instance that the rows are for, if that is another."""
        return self.instance

    @cached_property
    def _resource_work(self) -> dict[Name, tuple[Time, float]]:
        from .timeline import resource_lanes, timeline

        if not self.instance.resources:
            return {}
        lanes = resource_lanes(self._as_run, timeline(self._as_run, self.schedule))
        return {lane.resource.name: (lane.work, lane.load(self.makespan)) for lane in lanes}


def relative_gap(makespan: Time | float, reference: Time | float) -> float:
    """Return the excess over a reference as a share of it, or of the makespan if it is zero."""
    return (float(makespan) - float(reference)) / (float(reference) or float(makespan) or 1.0)
