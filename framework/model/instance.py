"""The immutable description of a shop."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, fields
from datetime import date, datetime
from fractions import Fraction
from functools import cached_property
from math import ceil, lcm
from typing import TYPE_CHECKING, Any, ClassVar

from ..errors import InputError
from .attributes import NO_ATTRIBUTES, Attributes, as_attributes
from .calendar import (
    Downtime,
    Overtime,
    Shift,
    Span,
    owners,
    seconds_of,
    shifts_of,
    weekly_stretches,
)
from .clock import (
    CLOCK_GRID,
    DECIMAL_GRID,
    UNIT_SECONDS,
    Clock,
    as_unit,
    date_text,
    day_text,
    length_text,
    on_grid,
)
from .dating import Dated, as_start, begin_now
from .horizon import horizon_of
from .hours import DatedHours, dated_hours, lasting
from .parts import Job, Machine, Number, Operation, Setups, pair_times
from .precedence import predecessors
from .resources import Need, Resource
from .resources.staffing import Staffing
from .routes import Routes
from .validation import MAX_MACHINES as MAX_MACHINES
from .validation import MAX_OPERATIONS as MAX_OPERATIONS
from .validation import MAX_OPTIONS as MAX_OPTIONS
from .validation import (
    check_calendars,
    check_counts,
    check_names,
    check_resources,
    check_size,
    check_trips,
)
from .values import MAX_TICKS, FrozenDict, Name, Time, assign, decimal_places, from_ticks


@dataclass(frozen=True, init=False, repr=False)
class Instance:
    """Jobs, machines and constraints, in the user's own names and units.

    `jobs` maps names to lists of `{machine: duration}`, or lists such lists (the jobs then count
    from 1) or `Job` objects. `machines` defaults to those that the operations name. `transport`
    maps (from machine, to machine) to the time that a job needs between them. `resources` are the
    people and tools that operations and machines need.

    Dates and shifts need `unit`, that of every number, and `start`, the date of time 0. The
    instance holds each date as a number.
    """

    jobs: tuple[Job, ...]
    machines: tuple[Machine, ...]
    setups: tuple[Setups, ...]
    transport: Mapping[tuple[Name, Name], Time]
    shifts: tuple[Shift, ...]
    downtime: tuple[Downtime, ...]
    start: datetime | None
    unit: str | None
    resources: tuple[Resource, ...]
    attributes: Attributes
    overtime: tuple[Overtime, ...]
    name: str = field(compare=False)
    scale: int = field(compare=False)
    """The factor that makes every time but the due dates whole: without a unit, a power of ten."""
    # Where there are these, `jobs` is built when it is first asked for.
    _routes: ClassVar[Routes | None] = None

    def __init__(
        self,
        jobs: Mapping[Any, Any] | Iterable[Any] | Routes,
        *,
        machines: Iterable[Machine | Name] | None = None,
        setups: Iterable[Setups] = (),
        transport: Mapping[Any, Number] | None = None,
        name: str = "",
        shifts: Iterable[Shift] = (),
        downtime: Iterable[Downtime] = (),
        start: date | str | None = None,
        unit: str | None = None,
        resources: Iterable[Resource | Name] = (),
        attributes: Mapping[str, Any] | None = None,
        overtime: Iterable[Overtime] = (),
    ) -> None:
        if isinstance(jobs, Routes):  # from a reader, with no constraint
            self._hold(jobs, _as_machines(machines or ()), name)
            return
        named = jobs.items() if isinstance(jobs, Mapping) else enumerate(jobs, 1)
        are_declared = machines is not None
        assign(self, "jobs", tuple(j if isinstance(j, Job) else Job(key, j) for key, j in named))
        if machines is None:
            machines = {m: None for j in self.jobs for step in j.operations for m in step.durations}
        assign(self, "machines", _as_machines(machines))
        assign(self, "setups", tuple(setups))
        assign(self, "transport", pair_times(transport or {}, "transport"))
        assign(self, "name", name)
        assign(self, "shifts", tuple(shifts))
        assign(self, "downtime", tuple(downtime))
        assign(self, "overtime", tuple(overtime))
        assign(self, "unit", None if unit is None else as_unit(unit))
        listed = (r if isinstance(r, Resource) else Resource(r) for r in resources)
        assign(self, "resources", tuple(listed))
        assign(self, "attributes", as_attributes(attributes))
        check_size(self)
        self._settle_dates(start)
        check_names(self, are_declared)
        check_resources(self)
        check_calendars(self)
        assign(self, "scale", self._find_scale())
        _ = self._predecessors  # finds cycles and unknown names
        _ = self._staffing  # finds needs that nobody can meet
        check_trips(self)

    def _hold(self, routes: Routes, machines: tuple[Machine, ...], name: str) -> None:
        """Keep the arrays, and all that would else be worked out from the jobs."""
        vars(self).update(
            dict.fromkeys(("setups", "shifts", "downtime", "overtime", "resources"), ()),
            **dict.fromkeys(("start", "unit", "_predecessors", "_staffing")),
            **dict.fromkeys(("_states_progress", "_has_pins"), False),
            _routes=routes,
            machines=machines,
            transport=FrozenDict(),
            attributes=NO_ATTRIBUTES,
            name=name,
            features=frozenset(),
            operation_count=int(routes.job_start[-1]),
            _horizon=routes.longest_total(),
            _times=set(),
        )
        check_counts(self, len(routes.machine))
        assign(self, "scale", self._find_scale())

    if not TYPE_CHECKING:

        def __getattr__(self, name):
            if name != "jobs" or self._routes is None:
                raise AttributeError(f"'Instance' object has no attribute '{name}'")
            assign(self, "jobs", self._routes.jobs([machine.name for machine in self.machines]))
            return self.jobs

    def __repr__(self) -> str:
        jobs = len(self._routes.job_names if self._routes else self.jobs)
        size = f"{jobs} jobs, {self.operation_count} operations"
        return f"<Instance {self.name!r}: {size}, {len(self.machines)} machines>"

    def operations(self) -> Iterator[tuple[Job, Operation]]:
        """Yield every operation with its job, job by job."""
        return ((job, operation) for job in self.jobs for operation in job.operations)

    @cached_property
    def operation_count(self) -> int:
        return sum(len(job.operations) for job in self.jobs)

    @cached_property
    def features(self) -> frozenset[str]:
        """The constraints that this instance adds to the plain flexible job shop."""
        present = {
            "setups": any(any(table.times.values()) for table in self.setups),
            "release_times": any(job.release for job in self.jobs),
            "machine_availability": any(machine.available for machine in self.machines),
            "transport": any(self.transport.values()),
            "waits": any(step.wait for _, step in self.operations()),
            "assembly": self._predecessors is not None,
            "calendars": any(self._weeks.values())
            or bool(self._dated)
            or any(stop.end > 0 for stop in self.downtime),
            "resources": bool(self._needed),
            "pools": any(r.count > 1 and r.name in self._needed for r in self.resources),
            "deadline": any(job.deadline is not None for job in self.jobs),
            "max_wait": any(step.max_wait is not None for _, step in self.operations()),
            "pin": any(step.pin and step.pin.start is not None for _, step in self.operations()),
            "blocking": any(step.blocking for _, step in self.operations()),
        }
        return frozenset(feature for feature, found in present.items() if found)

    def _job_and_step_names(self) -> Iterator[tuple[Name, Sequence[Name]]]:
        """It builds no objects where there are arrays."""
        if routes := self._routes:
            return ((name, routes.names_in(job)) for job, name in enumerate(routes.job_names))
        return ((job.name, [step.name for step in job.operations]) for job in self.jobs)

    def _attributes_by_part(self) -> Iterator[tuple[str, tuple[Name, ...], Attributes]]:
        """Yield the kind, the names and the attributes of each part that has any."""
        parts: list[tuple[str, tuple[Name, ...], Any]] = [("instance", (), self)]
        parts += [("machine", (machine.name,), machine) for machine in self.machines]
        parts += [("resource", (resource.name,), resource) for resource in self.resources]
        for job in () if self._routes else self.jobs:
            parts.append(("job", (job.name,), job))
            parts += [("operation", (job.name, s.name), s) for s in job.operations if s.attributes]
        return ((kind, names, part.attributes) for kind, names, part in parts if part.attributes)

    def setup_time(
        self, machine: Name, before: tuple[Job, Operation], after: tuple[Job, Operation]
    ) -> Time:
        """Return the changeover between two operations that follow each other on a machine."""
        table = self._setups_on.get(machine)
        if table is None:
            return 0
        pair: Any = table.key(*before), table.key(*after)
        return table.times.get(pair, 0)

    def date_of(self, time: Time) -> datetime:
        """Return the date and time of day, to the second, that a number stands for."""
        return self._clock.moment(time)

    def time_of(self, moment: date) -> Time:
        """Return the number for a date. It is negative before the start."""
        return self._clock.time(moment)

    @property
    def _clock(self) -> Clock:
        if self.start is None or self.unit is None:
            raise InputError("a date needs an instance with a start and a unit: --start and --unit")
        return Clock(self.start, self.unit)

    @property
    def _starts_now(self) -> bool:
        return "_given" in vars(self)

    def _begun_at(self, start: datetime) -> "Instance":
        """Return an instance that begins now as it was when an earlier plan began."""
        return self._rebuilt(**vars(self)["_given"]._asdict(), start=start)

    def _rebuilt(self, **changes: Any) -> "Instance":
        given = {f.name: getattr(self, f.name) for f in fields(self) if f.name != "scale"}
        again = Instance(**given | changes)
        for key in ("_weights_in_doubt", "_labels"):  # what a table says beside the shop
            assign(again, key, vars(self).get(key))
        return again

    def _date_if_any(self, time: Time) -> datetime | None:
        """Return None without a start, and past the year 9999."""
        try:
            return self.date_of(time)
        except InputError:
            return None

    def _describe(self, time: Time) -> str:
        """Return a time for a message, with its date if it has one."""
        moment = self._date_if_any(time)
        return f"{time} ({date_text(moment)})" if moment else str(time)

    def _when(self, time: Time, *, day_end: bool = False) -> str:
        """Return a time as a planner says it. With `day_end`, midnight is the day that it ends."""
        spelt = self._clock.spelt(time, day_end=True) if day_end and self.start else None
        moment = spelt or self._date_if_any(time)
        return day_text(moment) if moment else str(time)

    def _how_long(self, time: Time) -> str:
        return length_text(float(time) * UNIT_SECONDS[self.unit]) if self.unit else str(time)

    def _exact(self, time: Time) -> int | Fraction:
        """Return what a time stands for: in hours, 0.333333 is a third."""
        if isinstance(time, int):
            return time
        return on_grid(time, self._grid) or Fraction(str(time))  # a caller's rows may hold floats

    def _on_grid(self, time: Time) -> Time:
        """Round up to a whole second what would spoil a grid of thirds."""
        if isinstance(time, int) or self._grid == DECIMAL_GRID or on_grid(time, self._grid):
            return time
        seconds = UNIT_SECONDS[self.unit or ""]
        return from_ticks(ceil(time * seconds), seconds)

    def _from_seconds(self, seconds: float) -> Fraction:
        return Fraction(round(seconds * self._grid / UNIT_SECONDS[self._clock.unit]), self._grid)

    def _scale_for(self, times: Iterable[Time]) -> int:
        """Return the least scale at which these times are whole."""
        if self._grid == DECIMAL_GRID:
            return int(10 ** max(map(decimal_places, times), default=0))
        return lcm(*(self._exact(time).denominator for time in times))

    @cached_property
    def _grid(self) -> int:
        if self.unit is None:
            return DECIMAL_GRID
        grid, due = CLOCK_GRID[self.unit], {job.due or 0 for job in self.jobs}
        fits = all(type(t) is int or on_grid(t, grid) for t in due | self._times)
        return grid if fits else DECIMAL_GRID

    @cached_property
    def _weeks(self) -> dict[Name, list[Span] | None]:
        """The open stretches of each one's week in the long run, where there are shifts."""
        own = {m.name: shifts_of(m.name, self.shifts) for m in self.machines if self.shifts}
        for name in {name: None for shift in self.shifts for name in shift.resources}:
            own[name] = tuple(shift for shift in self.shifts if name in shift.resources)
        weeks = {s: weekly_stretches(lasting(self, s) or s) for s in set(own.values())}
        return {name: weeks[shifts] for name, shifts in own.items()}

    @cached_property
    def _dated(self) -> dict[Name, DatedHours]:
        return dated_hours(self)

    @cached_property
    def _states_progress(self) -> bool:
        steps = (step for _, step in self.operations())
        return any(job.status for job in self.jobs) or any(s.status or s.actual for s in steps)

    @cached_property
    def _has_pins(self) -> bool:
        return any(step.pin for _, step in self.operations())

    @cached_property
    def _before(self) -> list[tuple[int, ...]]:
        """Each operation's direct predecessors, for chains too."""
        steps = enumerate(self.operations())
        return self._predecessors or [(v - 1,) * (s is not j.operations[0]) for v, (j, s) in steps]

    @cached_property
    def _gone(self) -> dict[Name, int]:
        """What is down for good, which planning systems write as 9999-12-31, and by which row."""
        return {
            name: place
            for place, stop in enumerate(self.downtime)
            if self.start and stop.start <= 0 and stop.end >= self.time_of(date.max)
            for name in owners(stop, (machine.name for machine in self.machines))
        }

    @cached_property
    def _machine_needs(self) -> dict[Name, tuple[Need, ...]]:
        return {machine.name: machine.needs for machine in self.machines if machine.needs}

    @cached_property
    def _crews(self) -> set[tuple[Name, ...]]:
        """Those whom the modes name."""
        steps = (step for job in self.jobs for step in job.operations if step.modes)
        return set().union(*(times for step in steps for times in step.modes.values()))

    @cached_property
    def _needs(self) -> set[Need]:
        own = (step.needs for job in self.jobs for step in job.operations if step.needs)
        return set().union(*own, *self._machine_needs.values())

    @cached_property
    def _needed(self) -> set[Name]:
        return set().union(*self._crews, *(need.resources for need in self._needs))

    @cached_property
    def _staffing(self) -> Staffing | None:
        return Staffing(self) if self._needed else None

    @cached_property
    def _predecessors(self) -> list[tuple[int, ...]] | None:
        return predecessors(self.jobs)

    def _fits(self, step: Operation, machine: Name) -> bool:
        """Say whether the machine is ever open for long enough."""
        longest = None if step.pausable else self._longest_stretch.get(machine)
        return longest is None or self._exact(step.durations[machine]) <= longest

    @cached_property
    def _longest_stretch(self) -> dict[Name, Fraction]:
        dated = {name: [b - a for a, b in own.spans if b > 0] for name, own in self._dated.items()}
        return {
            name: max([*(self._edge(b) - self._edge(a) for a, b in week), *dated.get(name, ())])
            for name, week in self._weeks.items()
            if week
        }

    def _edge(self, seconds: int) -> Fraction:
        """Return the time at which a shift opens or closes, give or take whole days."""
        return self._from_seconds(seconds - seconds_of(self._clock.start.time()))

    @cached_property
    def _setups_on(self) -> dict[Name, Setups]:
        everywhere = [machine.name for machine in self.machines]
        tables: dict[Name, Setups] = {}
        for table in self.setups:
            for machine in everywhere if table.machines is None else table.machines:
                if machine in tables:
                    raise InputError(f"machine {machine} has two tables of setup times")
                tables[machine] = table
        return tables

    def _settle_dates(self, start: date | str | None) -> None:
        parts = Dated(self.jobs, self.machines, self.downtime, self.overtime)
        has_dates = parts.has_dates
        if start is None and not (has_dates or self.shifts):
            assign(self, "start", None)
            return
        if self.unit is None:
            raise InputError(
                "dates and shifts need the unit of the durations: "
                f"state `unit` in the file or pass --unit ({', '.join(UNIT_SECONDS)})"
            )
        if start is None:
            assign(self, "_given", parts)
        assign(self, "start", begin_now() if start is None else as_start(start))
        if has_dates:
            for name, numbered in parts.numbered(self._clock)._asdict().items():
                assign(self, name, numbered)

    @cached_property
    def _times(self) -> set[Time]:
        """Every time but the due dates."""
        steps = [step for job in self.jobs for step in job.operations]
        times = {time for step in steps for time in step.durations.values()}
        times |= {step.wait for step in steps} | {job.release for job in self.jobs}
        if self._needed:
            times.update(*(own.values() for step in steps for own in step.modes.values()))
            times.update(need.length for need in self._needs if need.length)
        times.update(step.max_wait for step in steps if step.max_wait)
        times.update(job.deadline for job in self.jobs if job.deadline)
        times.update(machine.available for machine in self.machines)
        for rows in (self.downtime, self.overtime):
            times.update(t for row in rows for t in (row.start, row.end))
        times.update(step.pin.start for step in steps if step.pin and step.pin.start)
        return times.union(self.transport.values(), *(s.times.values() for s in self.setups))

    def _find_scale(self) -> int:
        edges = {edge for week in self._weeks.values() for span in week or () for edge in span}
        edges.update(seconds_of(t) for s in self.shifts if self._dated for t in (s.opens, s.closes))
        scale = lcm(self._scale_for(self._times), *(self._edge(e).denominator for e in edges))
        if self._horizon * scale >= MAX_TICKS:
            raise InputError(
                f"the times add up to {self._horizon}, which needs more than 15 digits: "
                "use a larger unit or fewer decimal places"
            )
        return scale

    @cached_property
    def _horizon(self) -> Time:
        """No schedule that starts each operation as early as its order allows ends later."""
        return horizon_of(self)


def _as_machines(machines: Iterable[Machine | Name]) -> tuple[Machine, ...]:
    return tuple(m if isinstance(m, Machine) else Machine(m) for m in machines)
