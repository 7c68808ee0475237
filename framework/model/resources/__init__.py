"""People and tools, and what an operation or a machine needs of them."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, TypeAlias

from ...errors import InputError
from ..attributes import Attributes, as_attributes
from ..values import MAX_TICKS, FrozenDict, Name, Time, as_name, as_time, assign

# By machine, and then by those who do the work: the duration.
Modes: TypeAlias = Mapping[Name, Mapping[tuple[Name, ...], Time]]


@dataclass(frozen=True, slots=True, init=False)
class Resource:
    """A person or a tool, or `count` that are alike."""

    name: Name
    count: int
    attributes: Attributes

    def __init__(
        self, name: Name, count: int = 1, *, attributes: Mapping[str, Any] | None = None
    ) -> None:
        assign(self, "attributes", as_attributes(attributes))
        assign(self, "name", as_name(name, "a resource's name"))
        number = as_time(count, f"the count of {name}", signed=True)
        if not isinstance(number, int) or number < 1:
            raise InputError(
                f"the count of {name} must be a whole number of at least 1, not {count}"
            )
        assign(self, "count", number)


@dataclass(frozen=True, slots=True, init=False)
class Need:
    """One unit of any of these resources: throughout, or for the first `length` of the work.

    With `machine`, an operation has the need only there.
    """

    resources: tuple[Name, ...]
    length: Time | None
    machine: Name | None

    def __init__(
        self,
        resources: Name | Iterable[Name],
        length: Time | float | None = None,
        *,
        machine: Name | None = None,
    ) -> None:
        assign(self, "resources", tuple(dict.fromkeys(resource_names(resources))))
        if not self.resources:
            raise InputError("a need lists no resources, so nobody can meet it")
        assign(self, "length", None if length is None else as_time(length, "a need's length"))
        if self.length == 0:
            raise InputError("a need for no time holds nothing: leave it out")
        assign(self, "machine", None if machine is None else as_name(machine, "a machine's name"))


def resource_names(names: Any) -> tuple[Name, ...]:
    is_list = isinstance(names, Iterable) and not isinstance(names, str | Mapping)
    return tuple(as_name(name, "a resource's name") for name in (names if is_list else [names]))


def as_needs(needs: Any) -> tuple[Need, ...]:
    """Each is a `Need`, a name, or a list of names of which any will do."""
    is_list = isinstance(needs, Iterable) and not isinstance(needs, str | Mapping)
    listed = needs if is_list else [needs]
    return tuple(need if isinstance(need, Need) else Need(need) for need in listed)


def as_modes(modes: Any) -> Modes:
    if not isinstance(modes, Mapping) or not all(
        isinstance(times, Mapping) and times for times in modes.values()
    ):
        raise InputError("modes give durations by machine and resource: {'Bay': {'Anna': 40}}")
    return FrozenDict({as_name(m, "a machine's name"): _by_crew(m, modes[m]) for m in modes})


def _by_crew(machine: Name, times: Mapping[Any, Any]) -> FrozenDict[tuple[Name, ...], Time]:
    # Asked first, since a benchmark file has 400,000 of these.
    is_plain = set(map(type, times)) == {tuple} and set(map(type, times.values())) == {int}
    if is_plain and min(times.values()) >= 0 and max(times.values()) < MAX_TICKS:
        return FrozenDict(times)
    what = f"a duration on {machine}"
    checked = FrozenDict({resource_names(crew): as_time(t, what) for crew, t in times.items()})
    if len(checked) < len(times):
        raise InputError(f"two modes on {machine} name the same resources")
    return checked
