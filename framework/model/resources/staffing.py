"""The ways in which each operation can be staffed, and the error if it has none."""

from collections.abc import Iterator, Mapping
from fractions import Fraction
from typing import TYPE_CHECKING, Any, NamedTuple

from ...errors import PartError
from ..calendar import WEEK_SECONDS
from ..parts import Job, Operation
from ..values import Name, Time
from . import Need
from .matching import match

if TYPE_CHECKING:
    from ..instance import Instance


class Way(NamedTuple):
    """An operation on a machine: the modes that can be staffed there, and its further needs."""

    machine: Name
    modes: Mapping[tuple[Name, ...], Time]
    needs: tuple[Need, ...]


def ways_of(instance: "Instance", step: Operation) -> Iterator[Way]:
    """Yield every way that the instance states, whether or not anybody is there for it."""
    for machine, duration in step.durations.items():
        own = tuple(need for need in step.needs if need.machine in (None, machine))
        modes: Mapping[tuple[Name, ...], Time] = step.modes.get(machine) or {(): duration}
        yield Way(machine, modes, own + instance._machine_needs.get(machine, ()))


class Staffing:
    """Downtime ends, so only the weekly shifts can keep a crew from ever meeting."""

    def __init__(self, instance: "Instance") -> None:
        self._instance = instance
        self._counts = {resource.name: resource.count for resource in instance.resources}
        self._gone = instance._gone
        self._weeks = {
            name: [(_quick(instance._edge(a)), _quick(instance._edge(b))) for a, b in week]
            for name, week in instance._weeks.items()
            if week
        }
        self._period = _quick(instance._from_seconds(WEEK_SECONDS)) if self._weeks else 0
        is_single = all(len(set(crew)) == len(crew) for crew in instance._crews)
        self._all_modes_work = is_single and not self._weeks and not self._gone
        self._found: dict[object, list[Name] | None] = {}
        self.ways = [self._ways(job, step) for job, step in instance.operations()]
        """By operation."""

    def crew(self, step: Operation, way: Way, named: tuple[Name, ...]) -> list[Name] | None:
        """Return resources with which a mode can run: its own, and then one for each need."""
        return self._crew(way.machine, named, way.needs, _stretch(step, way.modes[named]))

    def _crew(self, *case: Any) -> list[Name] | None:
        if case not in self._found:
            self._found[case] = self._find_crew(*case)
        return self._found[case]

    def _ways(self, job: Job, step: Operation) -> list[Way]:
        found = []
        for way in ways_of(self._instance, step):
            if way.needs or not self._all_modes_work:
                staffed = (named for named in way.modes if self.crew(step, way, named) is not None)
                way = way._replace(modes={named: way.modes[named] for named in staffed})
            found += [way] * bool(way.modes)
        if not found:
            message = f"job {job.name}, operation {step.name} {self._reason(step)}"
            raise PartError(message, job=job.name, operation=step.name)
        return found

    def _find_crew(
        self, machine: Name, named: tuple[Name, ...], needs: tuple[Need, ...], stretch: Time | None
    ) -> list[Name] | None:
        """Return who can begin together, and stay for their part of `stretch`. None: no matter."""
        needs = (*map(Need, named), *needs)
        if stretch is None:
            return match([need.resources for need in needs], self._counts)
        if machine in self._gone:
            return None
        involved = [machine, *(name for need in needs for name in need.resources)]
        # A crew can always begin at the moment at which the last of them arrives.
        arrivals = {opens for name in involved for opens, _ in self._weeks.get(name, ())}
        for time in sorted(arrivals) or [0]:
            if self._is_there(machine, time, stretch):
                choices = [
                    [n for n in need.resources if self._is_there(n, time, _part(need, stretch))]
                    for need in needs
                ]
                if (crew := match(choices, self._counts)) is not None:
                    return crew
        return None

    def _is_there(self, name: Name, time: Fraction | int, stretch: Time) -> bool:
        length = self._instance._exact(stretch)
        return name not in self._gone and (
            name not in self._weeks
            or any(
                (since := (time - opens) % self._period) < closes - opens
                and since + length <= closes - opens
                for opens, closes in self._weeks[name]
            )
        )

    def _reason(self, step: Operation) -> str:
        cases = [
            (way.machine, crew, way.needs)
            for way in ways_of(self._instance, step)
            for crew in way.modes
        ]
        reasons: dict[Time | None, str] = {
            0: "and may not pause, but they are never there for long enough while {} is open",
            None: "but they are never there together while {} is open",
        }
        case, reason = cases[0], "but there are not that many"
        for stretch, text in reasons.items():
            if met := [each for each in cases if self._crew(*each, stretch) is not None]:
                case, reason = met[0], text
                break
        machine, crew, needs = case
        wanted = [*map(str, crew), *(" or ".join(map(str, need.resources)) for need in needs)]
        if len(wanted) == 1:
            reason = reason.replace(" together", "")
        return f"needs {', and '.join(wanted)}, {reason.format(machine)}"


def _quick(time: Fraction) -> Fraction | int:
    return time.numerator if time.denominator == 1 else time


def _stretch(step: Operation, duration: Time) -> Time | None:
    """Return for how long work must go on at a stretch, or None if it holds nothing."""
    return None if duration == 0 else 0 if step.pausable else duration


def _part(need: Need, stretch: Time) -> Time:
    return stretch if need.length is None else min(need.length, stretch)
