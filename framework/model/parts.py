"""The parts that an instance is built from. Each checks and freezes what it is given."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, fields
from typing import Any, Literal, TypeAlias, get_args

from ..errors import InputError, did_you_mean
from .attributes import NO_ATTRIBUTES, Attributes, as_attributes
from .clock import Moment, as_moment
from .progress import Actual, Pin, Status, as_status
from .resources import Modes, Need, as_modes, as_needs
from .values import MAX_TICKS, FrozenDict, Name, Time, as_name, as_time, assign

Number: TypeAlias = Time | float
SetupBasis: TypeAlias = Literal["family", "job", "operation"]
# A family's name, a job's name, or a (job, operation) pair of names.
SetupKey: TypeAlias = Name | tuple[Name, Name]
# An operation of the same job by its name, or of any job by a (job, operation) pair.
Predecessor: TypeAlias = Name | tuple[Name, Name]

Needs: TypeAlias = Iterable[Need | Name | Iterable[Name]]

_NO_WAIT = 0
_NO_MODES: Modes = FrozenDict()


@dataclass(frozen=True, slots=True, init=False)
class Operation:
    """One step of a job, with its duration on each machine that can run it.

    `after` replaces "the one listed before it". `wait` is the least time from its end to the start
    of any that follows it, and `max_wait` the most. One that is `blocking` keeps its machine until
    all those have started. One that is not `pausable` needs a single open stretch.

    Where the time depends on who does the work, `modes` maps each machine to the durations by
    resource, or by a tuple of them. `durations` then holds the shortest on each machine.
    """

    durations: Mapping[Name, Time]
    name: Name
    family: Name | None
    after: tuple[Predecessor, ...] | None
    wait: Time
    pausable: bool
    needs: tuple[Need, ...]
    modes: Modes
    attributes: Attributes
    max_wait: Time | None
    blocking: bool
    status: Status | None
    actual: Actual | None
    pin: Pin | None

    def __init__(
        self,
        durations: Mapping[Any, Number] | None = None,
        *,
        name: Name,
        family: Name | None = None,
        after: Iterable[Predecessor] | None = None,
        wait: Number = _NO_WAIT,
        pausable: bool = True,
        needs: Needs = (),
        modes: Mapping[Any, Mapping[Any, Number]] | None = None,
        attributes: Mapping[str, Any] | None = None,
        max_wait: Number | None = None,
        blocking: bool = False,
        status: Status | None = None,
        actual: Actual | None = None,
        pin: Pin | None = None,
    ) -> None:
        _set_attributes(self, NO_ATTRIBUTES if attributes is None else as_attributes(attributes))
        _set_modes(self, as_modes(modes) if modes else _NO_MODES)
        if modes:
            shortest = {machine: min(times.values()) for machine, times in self.modes.items()}
            if durations and durations != shortest:
                raise InputError(f"operation {name} has both durations and modes: give one")
            durations = shortest
        if not (type(durations) is dict or isinstance(durations, Mapping)) or not durations:
            raise InputError(f"operation {name} needs a duration on at least one machine")
        checked: Any = durations
        # Asked first, because wording an error for every value doubles the time to read a file.
        for key, value in durations.items():
            if not (type(key) is type(value) is int and 0 <= value < MAX_TICKS):
                checked = {
                    as_name(k, "a machine's name"): as_time(time, f"the duration on {k}")
                    for k, time in durations.items()
                }
                break
        if pausable not in (True, False) or blocking not in (True, False):
            key, value = ("blocking", blocking) if pausable in (0, 1) else ("pausable", pausable)
            raise InputError(f"{key} must be true or false, not {value!r}")
        _set_durations(self, FrozenDict(checked))
        _set_name(self, name if type(name) is int else as_name(name, "an operation's name"))
        _set_family(self, None if family is None else as_name(family, "a family"))
        _set_after(self, None if after is None else tuple(map(_predecessor, _listed(after))))
        _set_wait(self, 0 if wait is _NO_WAIT else as_time(wait, "a wait"))
        _set_pausable(self, bool(pausable))
        _set_needs(self, () if needs in ((), None) else as_needs(needs))
        _set_blocking(self, bool(blocking))
        _set_status(self, status and as_status(status))
        _set_actual(self, actual and (Actual(**actual) if isinstance(actual, Mapping) else actual))
        _set_pin(self, pin and _as_pin(pin, self))
        _set_max_wait(self, None if max_wait is None else as_time(max_wait, "max_wait"))
        if self.max_wait is not None and self.max_wait < self.wait:
            raise InputError(
                f"operation {name} has a max_wait of {max_wait}, below its wait of {wait}"
            )


# A slot's own setter is twice as fast as `assign`, and a shop may have a million operations.
_setters = [vars(Operation)[field.name].__set__ for field in fields(Operation)]
_set_durations, _set_name, _set_family, _set_after, _set_wait, _set_pausable = _setters[:6]
_set_needs, _set_modes, _set_attributes, _set_max_wait, _set_blocking = _setters[6:11]
_set_status, _set_actual, _set_pin = _setters[11:]


@dataclass(frozen=True, slots=True, init=False)
class Job:
    """Operations, in a chain unless they say otherwise. A plain mapping is named by its place.

    It starts when the jobs in `after` are done. It should be done when it is `due`, and must be by
    its `deadline`. Those and `release` may be dates, which an `Instance` turns into numbers.
    """

    name: Name
    operations: tuple[Operation, ...]
    release: Time
    due: Time | None
    weight: Time
    after: tuple[Name, ...]
    attributes: Attributes
    deadline: Time | None
    status: Status | None

    def __init__(
        self,
        name: Name,
        operations: Iterable[Operation | Mapping[Any, Number]],
        *,
        release: Moment = 0,
        due: Moment | None = None,
        weight: Number = 1,
        after: Iterable[Name] = (),
        attributes: Mapping[str, Any] | None = None,
        deadline: Moment | None = None,
        status: Status | None = None,
    ) -> None:
        assign(self, "name", as_name(name, "a job's name"))
        try:
            if not isinstance(operations, Iterable):
                raise InputError(f"its operations must be a list, not {operations!r}")
            chain = tuple(
                step if isinstance(step, Operation) else Operation(step, name=place)
                for place, step in enumerate(operations, 1)
            )
            if not chain:
                raise InputError("it has no operations")
            require_distinct([step.name for step in chain], "operations")
            assign(self, "operations", chain)
            assign(self, "attributes", as_attributes(attributes))
            assign(self, "release", as_moment(release, "the release time"))
            assign(
                self, "due", None if due is None else as_moment(due, "the due date", signed=True)
            )
            limit = None if deadline is None else as_moment(deadline, "the deadline", signed=True)
            assign(self, "deadline", limit)
            assign(self, "status", status and as_status(status))
            assign(self, "weight", as_time(weight, "the weight", signed=True))
            if self.weight < 0:
                raise InputError(f"the weight is {weight}, but weights cannot be negative")
            assign(
                self, "after", () if after in ((), None) else tuple(map(_job_name, _listed(after)))
            )
        except InputError as error:
            raise InputError(f"job {name}: {error}") from None


@dataclass(frozen=True, slots=True, init=False)
class Machine:
    """A machine, the time from which it can work, and what all that runs on it needs."""

    name: Name
    available: Time
    needs: tuple[Need, ...]
    attributes: Attributes

    def __init__(
        self,
        name: Name,
        *,
        available: Moment = 0,
        needs: Needs = (),
        attributes: Mapping[str, Any] | None = None,
    ) -> None:
        assign(self, "attributes", as_attributes(attributes))
        assign(self, "needs", () if needs in ((), None) else as_needs(needs))
        assign(self, "name", as_name(name, "a machine's name"))
        assign(self, "available", as_moment(available, f"the available time of machine {name}"))


@dataclass(frozen=True, slots=True, init=False)
class Setups:
    """Changeover times by (what ran before, what runs next), on some machines or on all.

    A pair that is not listed takes no time, and neither does a machine's first operation.
    """

    times: Mapping[tuple[SetupKey, SetupKey], Time]
    by: SetupBasis
    machines: tuple[Name, ...] | None

    def __init__(
        self,
        times: Mapping[Any, Number],
        *,
        by: SetupBasis = "family",
        machines: Iterable[Name] | None = None,
    ) -> None:
        if by not in get_args(SetupBasis):
            raise InputError(f"setups by '{by}': {did_you_mean(by, get_args(SetupBasis))}")
        assign(self, "times", pair_times(times, "setup"))
        assign(self, "by", by)
        assign(self, "machines", None if machines is None else tuple(machines))

    def key(self, job: Job, operation: Operation) -> SetupKey | None:
        """Return what this table calls an operation."""
        if self.by == "family":
            return operation.family
        return job.name if self.by == "job" else (job.name, operation.name)


def pair_times(times: Mapping[Any, Number], what: str) -> FrozenDict[Any, Time]:
    """Check times that are keyed by (from, to)."""
    if not isinstance(times, Mapping) or any(
        not isinstance(pair, tuple) or len(pair) != 2 for pair in times
    ):
        raise InputError(f"{what} times must map (from, to) pairs to numbers")
    return FrozenDict(
        {pair: as_time(time, f"the {what} time of {pair}") for pair, time in times.items()}
    )


def _as_pin(given: Pin | Mapping[str, Any], step: Operation) -> Pin:
    pin = Pin(**given) if isinstance(given, Mapping) else given
    if pin.machine is not None and pin.machine not in step.durations:
        eligible = ", ".join(map(str, step.durations))
        raise InputError(
            f"operation {step.name} is pinned to {pin.machine}, but runs only on {eligible}"
        )
    return pin


def _listed(names: Any) -> Iterable[Any]:
    return names if isinstance(names, Iterable) and not isinstance(names, str) else [names]


def _job_name(name: object) -> Name:
    return as_name(name, "a job in `after`")


def _predecessor(named: object) -> Predecessor:
    if isinstance(named, tuple | list) and len(named) == 2:
        return _job_name(named[0]), as_name(named[1], "an operation in `after`")
    return as_name(named, "an operation in `after`")


def are_distinct(names: Collection[Name]) -> bool:
    # Compared as text, because a CSV schedule cannot tell 1 from "1".
    return len(set(map(str, names))) == len(names)


def require_distinct(names: Collection[Name], what: str) -> None:
    if are_distinct(names):
        return
    seen: set[str] = set()
    for name in map(str, names):
        if name in seen:
            raise InputError(f"two {what} are named {name}")
        seen.add(name)
