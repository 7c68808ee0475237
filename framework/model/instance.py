"""The immutable description of a shop."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from ..errors import InputError, did_you_mean
from .parts import Job, Machine, Number, Operation, Setups, assign, pair_times, require_distinct
from .values import MAX_TICKS, Name, Time, decimal_places

MAX_OPERATIONS = 1_000_000
MAX_OPTIONS = 10_000_000
MAX_MACHINES = 100_000


@dataclass(frozen=True, init=False, repr=False)
class Instance:
    """Jobs, machines and constraints, in the user's own names and units.

    `jobs` maps names to lists of `{machine: duration}`, or lists such lists (the jobs then count
    from 1) or `Job` objects. `machines` defaults to those that the operations name. `transport`
    maps (from machine, to machine) to the time that a job needs between them.
    """

    jobs: tuple[Job, ...]
    machines: tuple[Machine, ...]
    setups: tuple[Setups, ...]
    transport: Mapping[tuple[Name, Name], Time]
    name: str = field(compare=False)
    scale: int = field(compare=False)
    """The power of ten that makes every time a whole number."""

    def __init__(
        self,
        jobs: Mapping[Any, Any] | Iterable[Any],
        *,
        machines: Iterable[Machine | Name] | None = None,
        setups: Iterable[Setups] = (),
        transport: Mapping[Any, Number] | None = None,
        name: str = "",
    ) -> None:
        named = jobs.items() if isinstance(jobs, Mapping) else enumerate(jobs, 1)
        assign(self, "jobs", tuple(j if isinstance(j, Job) else Job(key, j) for key, j in named))
        if machines is None:
            machines = dict.fromkeys(m for _, step in self.operations() for m in step.durations)
        parts = tuple(m if isinstance(m, Machine) else Machine(m) for m in machines)
        assign(self, "machines", parts)
        assign(self, "setups", tuple(setups))
        assign(self, "transport", pair_times(transport or {}, "transport"))
        assign(self, "name", name)
        self._check_size()
        self._check_names()
        assign(self, "scale", self._find_scale())

    def __repr__(self) -> str:
        size = f"{len(self.jobs)} jobs, {self.operation_count} operations"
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
        }
        return frozenset(feature for feature, found in present.items() if found)

    def setup_time(
        self, machine: Name, before: tuple[Job, Operation], after: tuple[Job, Operation]
    ) -> Time:
        """Return the changeover between two operations that follow each other on a machine."""
        table = self._setups_on.get(machine)
        if table is None:
            return 0
        pair: Any = table.key(*before), table.key(*after)
        return table.times.get(pair, 0)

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

    def _check_size(self) -> None:
        if not self.jobs:
            raise InputError("the instance has no jobs")
        options = sum(len(step.durations) for _, step in self.operations())
        for count, limit, what in (
            (self.operation_count, MAX_OPERATIONS, "operations"),
            (options, MAX_OPTIONS, "(operation, machine) pairs"),
            (len(self.machines), MAX_MACHINES, "machines"),
        ):
            if count > limit:
                raise InputError(f"the instance has {count:,} {what}; the limit is {limit:,}")

    def _check_names(self) -> None:
        require_distinct((job.name for job in self.jobs), "jobs")
        require_distinct((machine.name for machine in self.machines), "machines")
        machines = {machine.name: None for machine in self.machines}
        for job, step in self.operations():
            if not step.durations.keys() <= machines.keys():
                user = f"job {job.name}, operation {step.name}"
                _require_known(step.durations, machines, user, "machine")
        ends = (machine for pair in self.transport for machine in pair)
        _require_known(ends, machines, "a transport time", "machine")
        _require_known(self._setups_on, machines, "a setup table", "machine")
        keys: dict[str, dict[Any, None]] = {}
        for table in self.setups:
            # A changeover table may cover families that are not on order today.
            if table.by != "family":
                if table.by not in keys:
                    keys[table.by] = {table.key(*pair): None for pair in self.operations()}
                named = (key for pair in table.times for key in pair)
                _require_known(named, keys[table.by], "a setup time", table.by)

    def _find_scale(self) -> int:
        durations = [step.durations.values() for _, step in self.operations()]
        waits = [job.release for job in self.jobs] + [m.available for m in self.machines]
        lags = [*self.transport.values(), *(t for s in self.setups for t in s.times.values())]
        times = {*waits, *lags}.union(*durations)
        scale: int = 10 ** max(map(decimal_places, times))
        horizon = max(waits) + sum(map(max, durations)) + len(durations) * max(lags, default=0)
        if horizon * scale >= MAX_TICKS:
            raise InputError(
                f"the times add up to {horizon}, which needs more than 15 digits: "
                "use a larger unit or fewer decimal places"
            )
        return scale


def _require_known(names: Iterable[Any], known: Collection[Any], user: str, what: str) -> None:
    for name in names:
        if name not in known:
            raise InputError(
                f"{user} names the unknown {what} {name!r}; {did_you_mean(name, known)}"
            )
