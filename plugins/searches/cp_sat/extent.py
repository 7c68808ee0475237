"""How far in time the model must reach, and whether it is small enough to build."""

from collections import Counter

import numpy as np
from numpy.typing import NDArray

from flexshop import Graph, Ticks

from .calendars import starts_by_span
from .crews import Crews

# CP-SAT reports its bound as a float, which is exact up to here.
_LARGEST_VALUE = 2**52
# An operation has a start, an end and a size, and may have a rank.
_PER_OPERATION = 4
# A setup takes open time, which needs two variables and their constraints for each open stretch.
_PER_STRETCH = 4
_RANGES_PER_CHOICE = 10


class TooLarge(Exception):
    pass


class Extent:
    """`options[m]` are a machine's options, and `setups[m]` their matrix, if it has any."""

    def __init__(self, graph: Graph, largest: int) -> None:
        machine = graph.option_machine[:-1]
        self.options: list[NDArray[np.intp]] = [
            np.flatnonzero(machine == m) for m in range(graph.machine_count)
        ]
        # Only a sequence tells which of two operations of no length blocks the other.
        is_tied = graph.blocking.any() and not graph.option_duration[:-1].all()
        has_setups = "setups" in graph.features or is_tied
        self._largest, self.size = largest, 0
        """About how many variables the model has. A constraint on a pair counts as one too."""
        counts = np.diff(graph.option_start)
        self._spend(graph.option_count + _PER_OPERATION * graph.operation_count)
        if "transport" in graph.features:
            arcs = ((u, v) for v in range(graph.operation_count) for u in graph.predecessors(v))
            self._spend(sum(int(counts[u] * counts[v]) for u, v in arcs if u != graph.none))
        self.setups: dict[int, Ticks] = {}
        for m, own in enumerate(self.options if has_setups else ()):
            self._require_room(len(own) ** 2)
            matrix = graph.batch.machine_gap(own[:, None], own)
            if (is_tied and len(own)) or matrix.any() or _ends_differ(graph, own):
                self.setups[m] = matrix
                self._spend(len(own) * (len(own) + 1) + 1)

        self.crews = Crews(graph, self._spend) if "resources" in graph.features else None
        if self.crews:
            self._require_room(self.crews.combination_count())
        self._latest = graph.makespan if _ends_in_time(graph) else self._serial_end(graph)
        if self.crews:
            self.crews.find_patterns(self._latest)
        for m in range(graph.machine_count) if "calendars" in graph.features else ():
            self._count_calendar(graph, m)
        if criteria := graph.criteria:
            factor = max(sum(factor for factor, _ in level) for level in criteria.levels)
            most = int(criteria.shop.weight.sum()) + criteria.shop.operation_count
            reach = max(self._latest, criteria.rest.makespan) - min(0, int(criteria.shop.due.min()))
            most *= factor * reach
        else:
            most = graph.operation_count * self._latest
        if most >= _LARGEST_VALUE:
            raise TooLarge("its numbers could overflow: use fewer decimal places")

    def horizon(self, graph: Graph) -> int:
        """Return a time by which a schedule ends that is at least as good as the graph's."""
        return graph.makespan if _ends_in_time(graph) else self._latest

    def stretches(self, graph: Graph, machine: int) -> list[tuple[int, int]]:
        """Return when a machine is open, up to the horizon."""
        found, time, horizon = list[tuple[int, int]](), 0, self.horizon(graph)
        while time < horizon:
            if len(found) > self._largest:
                raise TooLarge(f"a machine opens more than {self._largest:,} times")
            opens, time = graph.open_stretch(machine, time)
            if opens < horizon:
                found.append((opens, min(time, horizon)))
        return found

    def _count_calendar(self, graph: Graph, machine: int) -> None:
        own, stretches = self.options[machine], self.stretches(graph, machine)
        if stretches == [(0, self._latest)]:
            return
        if machine in self.setups:
            self._spend(len(own) * (1 + _PER_STRETCH * len(stretches)) * (2 if self.crews else 1))
        if self.crews:
            return
        self._spend(len(own) * len(stretches) // _RANGES_PER_CHOICE)
        kinds = zip(graph.option_duration[own].tolist(), graph.option_pausable[own], strict=True)
        for (work, pausable), count in Counter(kinds).items():
            self._spend(count * len(starts_by_span(stretches, work, bool(pausable))))

    def _spend(self, choices: int) -> None:
        self._require_room(choices)
        self.size += choices

    def _require_room(self, choices: int) -> None:
        if self.size + choices > self._largest:
            raise TooLarge(f"its model would have more than {self._largest:,} choices")

    def _serial_end(self, graph: Graph) -> int:
        """Bound every schedule with no needless wait: a path has each operation once at most.

        Each step takes the worst of all options, since calendars make the order matter.
        """
        options, nothing, batch = np.arange(graph.option_count), graph.no_option, graph.batch
        leads = batch.job_gap(nothing, options), batch.machine_gap(nothing, options)
        trails = batch.job_gap(options, nothing), batch.machine_gap(options, nothing)
        gap = max(
            (
                int(batch.job_gap(np.array(graph.options(u))[:, None], graph.options(v)).max())
                for v in range(graph.operation_count)
                for u in graph.predecessors(v)
                if u != graph.none
            ),
            default=0,
        )
        setups = {m: int(matrix.max()) for m, matrix in self.setups.items()}
        table = graph.resources
        time = max([int(np.max(leads)), *(max(table.free_from(r)) for r in range(table.count))])
        if "calendars" not in graph.features:
            ends = self._latest_ends(graph, np.zeros(graph.machine_count, np.int64))
            longest = np.maximum.reduceat(ends, graph.option_start[:-1])
            time += int(longest.sum()) + len(longest) * max(gap, *setups.values(), 0)
            return time + int(np.max(trails))
        each = self.crews.combination_count() if self.crews else graph.option_count / 100
        self._require_room(int(graph.operation_count * each))
        # To keep a longest wait, work may have to let shifts pass, but never a whole calm week.
        calm, week = graph.calendar_cycle() if "max_wait" in graph.features else (0, 0)
        time = max(time, calm)
        for _ in range(graph.operation_count):
            time += week
            ready = np.full(graph.machine_count, time + gap)
            for m, setup in setups.items():
                ready[m] = max(ready[m], graph.wall_time(m, graph.working_time(m, time) + setup))
            time = int(self._latest_ends(graph, ready).max())
        return time + int(np.max(trails))

    def _latest_ends(self, graph: Graph, ready: Ticks) -> Ticks:
        """Return when each option ends at worst, given when each machine lets it start."""
        times = ready[graph.option_machine[:-1]]
        if self.crews:
            return np.array([self.crews.latest_end(*pair) for pair in enumerate(times.tolist())])
        return graph.batch.finish(np.arange(graph.option_count), times)


def _ends_in_time(graph: Graph) -> bool:
    """Say whether a best schedule ends no later than the graph's."""
    return graph.minimises_makespan and not graph.violation


def _ends_differ(graph: Graph, own: NDArray[np.intp]) -> bool:
    """In a part of a schedule, a machine's first and last setups are with what was cut away."""
    nothing, batch = graph.no_option, graph.batch
    ends = batch.machine_gap(nothing, own), batch.machine_gap(own, nothing)
    differ = len(own) and any(np.ptp(gaps) for gaps in ends)
    return bool(differ) or any(graph.setup_time(nothing, option) for option in own.tolist())
