"""The ways in which an option with resources can run, as a constraint model needs them."""

from bisect import bisect_left
from collections.abc import Callable, Iterator
from itertools import product
from math import prod
from typing import NamedTuple

from flexshop import NEVER, Graph


class Pattern(NamedTuple):
    """From each of `starts`, with a candidate of each kind, the work takes the same course."""

    duration: int
    kinds: tuple[int, ...]
    spans: tuple[int, ...]
    """From the start until the machine is let go, and then until each need is."""
    starts: list[list[int]] | None


class Crews:
    """Candidates with the same duration and the same calendar are of one kind."""

    def __init__(self, graph: Graph, spend: Callable[[int], None]) -> None:
        self._graph, self._table, self._spend = graph, graph.resources, spend
        self._ever_closes = "calendars" in graph.features
        self.kinds = [self._kinds_of(option) for option in range(graph.option_count)]
        """By option and need: the candidates of each kind."""
        self.patterns: list[list[Pattern]] = []

    def latest_end(self, option: int, ready: int) -> int:
        """Return when an option ends at worst, if it can start at this time."""
        ends = (self._run(option, kinds, ready)[1] for kinds in self._combinations(option))
        return max(end for end in ends if end < NEVER)

    def combination_count(self) -> int:
        return sum(prod(map(len, kinds)) for kinds in self.kinds)

    def find_patterns(self, horizon: int) -> None:
        for option in range(self._graph.option_count):
            found = (self._patterns(option, own, horizon) for own in self._combinations(option))
            self.patterns.append([pattern for patterns in found for pattern in patterns])

    def duration(self, option: int, kinds: tuple[int, ...]) -> int:
        fastest = int(self._graph.option_duration[option])
        return (
            self._table.duration(self.kinds[option][0][kinds[0]][0], fastest) if kinds else fastest
        )

    def _kinds_of(self, option: int) -> list[list[list[int]]]:
        table, found = self._table, []
        for need in table.needs(option):
            self._spend(3 * len(table.candidates(need)))
            kinds: dict[tuple[int, int], list[int]] = {}
            for candidate in table.candidates(need):
                calendar = self._graph.resource_calendar(table.candidate_resource[candidate])
                kinds.setdefault((table.duration(candidate, 0), calendar), []).append(candidate)
            found.append(list(kinds.values()))
        return found

    def _combinations(self, option: int) -> Iterator[tuple[int, ...]]:
        return product(*(range(len(kinds)) for kinds in self.kinds[option]))

    def _run(self, option: int, kinds: tuple[int, ...], ready: int) -> list[int]:
        own = zip(self.kinds[option], kinds, strict=True)
        return self._graph.times_with(option, [each[kind][0] for each, kind in own], ready)

    def _patterns(self, option: int, kinds: tuple[int, ...], horizon: int) -> list[Pattern]:
        duration, found = self.duration(option, kinds), dict[tuple[int, ...], list[list[int]]]()
        self._spend(1)

        def course(start: int) -> tuple[int, ...]:
            return tuple(time - start for time in self._run(option, kinds, start))

        if not (self._ever_closes and duration):
            return [Pattern(duration, kinds, course(0)[1:], None)]
        time = 0
        while (start := self._run(option, kinds, time)[0]) + duration <= horizon:
            self._spend(1)
            # While none of them closes, a later start can only add pauses.
            own, later = (
                course(start),
                range(start, self._first_closing(option, kinds, start, horizon)),
            )
            time = start + bisect_left(later, True, key=lambda t: course(t) != own)
            found.setdefault(own[1:], []).append([start, time - 1])
        return [Pattern(duration, kinds, spans, starts) for spans, starts in found.items()]

    def _first_closing(self, option: int, kinds: tuple[int, ...], time: int, horizon: int) -> int:
        graph, own = self._graph, zip(self.kinds[option], kinds, strict=True)
        people = (self._table.candidate_resource[each[kind][0]] for each, kind in own)
        owners = [graph.option_machine[option], *(graph.machine_count + r for r in people)]
        return min(horizon, *(graph.open_stretch(owner, time)[1] for owner in owners))
