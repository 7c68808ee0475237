"""Turns the ways of an instance's operations into options, needs and candidates."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from operator import itemgetter

import numpy as np

from ...model.instance import Instance
from ...model.parts import Operation
from ...model.resources.staffing import Staffing, Way
from ...model.values import Name, Time
from ..arrays import NEVER, Ticks, indices, offsets, ticks
from .table import Needs, Resources

_Crew = tuple[Name, ...]


class Encoder:
    """The modes of one machine that differ only in their first resource are one option.

    So an option is never a whole combination of machine, worker and tool, which may be millions.
    """

    def __init__(
        self,
        instance: Instance,
        staffing: Staffing,
        machines: Mapping[Name, int],
        scaled: Callable[[Iterable[Time]], Ticks],
    ) -> None:
        self._instance, self._staffing, self._scaled = instance, staffing, scaled
        self._number = {resource.name: r for r, resource in enumerate(instance.resources)}
        self._first_of = {crew: self._number[crew[0]] for crew in instance._crews if crew}
        self._shared: dict[_Crew, tuple[int, int]] = {}
        self._need_counts: list[int] = []
        self._needs: list[tuple[int, int, Time, int]] = []
        self._resources: list[int] = []
        self._sets_duration: list[bool] = []
        self._durations: list[Time] = []
        self.options: list[list[tuple[Name, Time]]] = []
        """By operation: the machine and the shortest duration of each option, fastest first."""
        for (_, step), ways in zip(instance.operations(), staffing.ways, strict=True):
            found = [(way, modes) for way in ways for modes in _by_rest(way.modes)]
            found.sort(key=lambda pair: (pair[1][0][1], machines[pair[0].machine]))
            self.options.append([(way.machine, modes[0][1]) for way, modes in found])
            for way, modes in found:
                self._add(step, way, modes)

    def resources(self) -> Resources:
        instance, starts = self._instance, offsets(self._need_counts)
        first, end, length, fallback = zip(*self._needs, strict=True) if self._needs else [()] * 4
        lengths, durations = self._scaled(length), self._scaled(self._durations)
        needs = Needs(
            indices(first),
            indices(end),
            np.where(lengths, lengths, NEVER),
            indices(fallback),
            indices(self._resources),
            ticks(np.where(self._sets_duration, durations, -1)),
        )
        # Units beyond what all machines can use at once would only slow the search.
        most = max(self._need_counts) * min(len(instance.machines), instance.operation_count)
        units = indices([min(resource.count, max(1, most)) for resource in instance.resources])
        return Resources(list(self._number), units, starts[:-1], starts[1:], needs)

    def _add(self, step: Operation, way: Way, modes: list[tuple[_Crew, Time]]) -> None:
        named = modes[0][0]
        crew = named if not way.needs else self._staffing.crew(step, way, named) or ()
        spans = [self._any_of((name,)) for name in named[1:]]
        spans += [self._any_of(need.resources) for need in way.needs]
        if named:
            crews, durations = zip(*modes, strict=True)
            spans.insert(0, self._append(map(self._first_of.__getitem__, crews), durations))
        lengths = [0] * len(named) + [need.length or 0 for need in way.needs]
        for span, length, name in zip(spans, lengths, crew, strict=True):
            self._needs.append((*span, length, self._number[name]))
        self._need_counts.append(len(spans))

    def _any_of(self, names: _Crew) -> tuple[int, int]:
        if names not in self._shared:
            self._shared[names] = self._append(map(self._number.__getitem__, names), ())
        return self._shared[names]

    def _append(self, resources: Iterable[int], durations: tuple[Time, ...]) -> tuple[int, int]:
        first = len(self._resources)
        self._resources += resources
        count = len(self._resources) - first
        self._durations += durations or [0] * count
        self._sets_duration += [bool(durations)] * count
        return first, first + count


def _by_rest(modes: Mapping[_Crew, Time]) -> Iterator[list[tuple[_Crew, Time]]]:
    """Yield the modes that share all but their first resource, fastest first."""
    ranked = sorted(modes.items(), key=itemgetter(1))
    if set(map(len, modes)) == {1}:
        yield ranked
        return
    groups: dict[tuple[bool, _Crew], list[tuple[_Crew, Time]]] = {}
    for crew, time in ranked:
        groups.setdefault((bool(crew), crew[1:]), []).append((crew, time))
    yield from groups.values()
