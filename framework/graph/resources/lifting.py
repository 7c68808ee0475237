"""The longest path through an operation at each place that it can take, with each resource."""

import numpy as np

from ...errors import InputError
from ...jit.kernels import compiled
from ...jit.struct import Struct
from ..arrays import NEVER
from ..graph import Graph
from ..sequences import slot_at
from .graph import ResourceGraph


class Lifting(Struct):
    """Call `lift` for an operation, `aim` for one of its options, and then ask for places.

    Only the heads and tails between the operation's predecessors and successors in the order can
    change when it is lifted, and so only those are worked out. The lengths are exact without
    calendars and pools. It needs a graph with resources.

    A profile lists the runs of places that have the same neighbours on one machine or unit: for
    each its last place, the head before it and the tail after it.
    """

    _has_vectors = True

    def __init__(self, graph: Graph) -> None:
        if not isinstance(graph, ResourceGraph):
            raise InputError("a Lifting needs a shop with resources")
        roster, size = graph._roster, graph.operation_count + 1
        self._graph, self._revision = graph, -1
        self._lifted = self._first = self._last = self._lifts = self._option = 0
        self._first_changed = self._end_changed = 0
        # By operation: how much earlier it is, and how much shorter its tail.
        self._gain, self._saving = np.zeros((2, size), np.int64)
        self._until, self._head, self._tail = np.zeros((3, size + 1), np.int64)
        self._least = 0
        # Each unit's holds in order, and after them the one for its ends. Its profile lies alike.
        self._queue, self._rank = np.zeros((2, len(roster.operation)), np.int32)
        self._queue_start, self._queue_end = np.zeros((2, roster.unit_count + 1), np.int32)
        self._unit_until, self._unit_head, self._unit_tail = np.zeros(
            (3, len(self._queue)), np.int64
        )
        self._profiled_at, self._unit_least = np.zeros((2, roster.unit_count), np.int64)
        self._ready = self._rest = 0

    @compiled
    def lift(self, v: int) -> None:
        """Take an operation out."""
        graph = self._graph
        if not 0 <= v < graph.none:
            raise IndexError("there is no operation with this number")
        if self._revision != graph.revision:
            self._list_queues()
        elif v == self._lifted:
            return
        for i in range(self._first_changed, self._end_changed):
            self._gain[graph.order[i]] = self._saving[graph.order[i]] = 0
        self._first, self._last = graph.places(v)
        self._first_changed, self._end_changed = self._first, self._last
        self._lifted, self._lifts = v, self._lifts + 1
        for i in range(graph.rank[v] + 1, self._last):
            self._gain[graph.order[i]] = self._gain_of(graph.order[i], v)
        for i in range(graph.rank[v] - 1, self._first - 1, -1):
            self._saving[graph.order[i]] = self._saving_of(graph.order[i], v)
        self._ready = self._rest = 0
        for x in graph.predecessors(v):
            self._ready = max(self._ready, graph.head[x])
        for x in graph.successors(v):
            self._rest = max(self._rest, graph.tail[x])

    @compiled
    def aim(self, option: int) -> int:
        """Turn to an option, and return the least head + tail that its machine and job leave."""
        graph, v = self._graph, self._lifted
        if not graph.option_start[v] <= option < graph.option_start[v + 1]:
            raise IndexError("this is no option of the lifted operation")
        ready, rest = graph.job_head(option), graph.job_tail(option)
        slot = slot_at(graph, graph.option_machine[option], self._first)
        pred, count, least = graph.sequence[slot - 1], 0, NEVER
        while True:
            slot += graph.sequence[slot] == v
            succ = graph.sequence[slot]
            head = self._head[count] = max(
                ready, graph.machine_head(pred, option) - self._gain[pred]
            )
            tail = (
                graph.tail[succ]
                - self._saving[succ]
                + graph.machine_gap(option, graph.option[succ])
            )
            tail = self._tail[count] = max(rest, tail)
            least = min(least, head + tail)
            if succ == graph.none or graph.rank[succ] >= self._last:
                self._until[count], self._option, self._least = self._last, option, least
                return least
            self._until[count] = graph.rank[succ]
            pred, slot, count = succ, slot + 1, count + 1

    @compiled(inline=True)
    def best_place(self, need: int, candidate: int, limit: int) -> tuple[int, int]:
        """Return the shortest path through the operation with a candidate, and a place for it.

        Where it is now does not count. Its other needs are left out, and -1 leaves out all.
        The path is `NEVER` unless it is below the limit.
        """
        graph, table, v = self._graph, self._graph.resources, self._lifted
        is_own = self._option == graph.option[v]
        duration = graph.duration[v] if is_own else graph.option_duration[self._option]
        if candidate >= 0:
            duration = table.duration(candidate, duration)
            resource = table.candidate_resource[candidate]
            is_own = (
                is_own and resource == graph.resource[v, need - table._first_need[self._option]]
            )
        if candidate < 0 or duration == 0:
            return self._best_alone(duration, graph.rank[v] if is_own else -1, limit)
        held, best = min(table.need_length[need], duration), (NEVER, 0)
        for unit in range(table._unit_start[resource], table._unit_start[resource + 1]):
            if self._profiled_at[unit] != self._lifts:
                self._profile(unit)
            if self._unit_least[unit] + held < limit:
                found = self._best_with(unit, duration, held, graph.rank[v] if is_own else -1)
                best, limit = (found, found[0]) if found[0] < limit else (best, limit)
        return best

    @compiled
    def through(self, place: int, need: int, candidate: int) -> int:
        """Return the longest path through the operation that `move_to` is sure to give."""
        graph, table, option = self._graph, self._graph.resources, self._option
        v, first, count = self._lifted, table._first_need[option], len(table.needs(option))
        run = 0
        while self._until[run] < min(place, self._last):
            run += 1
        # The graph chooses again what a move leaves open, or what clashes.
        is_sure = option == graph.option[v] or (count == 1 and candidate >= 0)
        for k in range(count if candidate >= 0 else 0):
            clashes = graph.resource[v, k] == table.candidate_resource[candidate]
            is_sure &= not clashes or first + k == need
        duration = graph.duration[v] if option == graph.option[v] else graph.option_duration[option]
        duration = duration if candidate < 0 else table.duration(candidate, duration)
        if not is_sure or (count > 1 and graph.duration[v] == 0):
            return int(self._head[run] + graph.option_duration[option] + self._tail[run])
        head, tail = self._head[run], duration + self._tail[run]
        for k in range(count if duration else 0):
            is_new = candidate >= 0 and first + k == need
            resource = table.candidate_resource[candidate] if is_new else graph.resource[v, k]
            unit = table._unit_start[resource]
            if self._profiled_at[unit] != self._lifts:
                self._profile(unit)
            at = self._queue_start[unit]
            while self._unit_until[at] < min(place, self._last):
                at += 1
            head = max(head, self._unit_head[at])
            tail = max(tail, min(table.need_length[first + k], duration) + self._unit_tail[at])
        return int(head + tail)

    @compiled
    def _best_alone(self, duration: int, now: int, limit: int) -> tuple[int, int]:
        best, since, run = (NEVER, 0), -1, 0
        while since < self._last:
            length = self._head[run] + duration + self._tail[run]
            if length < min(limit, best[0]) and not since < now <= self._until[run]:
                best = length, self._until[run]
            since, run = self._until[run], run + 1
        return best

    @compiled(inline=True)
    def _best_with(self, unit: int, duration: int, held: int, now: int) -> tuple[int, int]:
        """Merge the machine's profile with the unit's."""
        least, best, since, run, at = NEVER, 0, -1, 0, self._queue_start[unit]
        while since < self._last:
            place = min(self._until[run], self._unit_until[at])
            length = max(self._head[run], self._unit_head[at])
            length += max(duration + self._tail[run], held + self._unit_tail[at])
            is_better = (length < least) & ((now <= since) | (now > place))
            least, best = (length, place) if is_better else (least, best)
            run += self._until[run] == place
            at += self._unit_until[at] == place
            since = place
        return least, best

    @compiled
    def _profile(self, unit: int) -> None:
        graph, roster, v = self._graph, self._graph._roster, self._lifted
        at = low = self._queue_start[unit]
        high = self._queue_end[unit]
        while low < high:
            middle = (low + high) >> 1
            low, high = (middle + 1, high) if self._rank[middle] < self._first else (low, middle)
        before, least = roster.pred[self._queue[low]], NEVER
        while True:
            low += roster.operation[self._queue[low]] == v
            after = self._queue[low]
            head = roster.release[before] - self._gain[roster.operation[before]]
            tail = graph._rest[after] - self._saving[roster.operation[after]]
            self._unit_head[at], self._unit_tail[at] = head, tail
            rest = self._rest if graph._holds_throughout else 0
            least = min(least, max(head, self._ready) + max(tail, rest))
            self._unit_until[at] = min(self._rank[low], self._last)
            if self._rank[low] >= self._last:
                self._profiled_at[unit], self._unit_least[unit] = self._lifts, least
                return
            before, low, at = after, low + 1, at + 1

    @compiled(inline=True)
    def _gain_of(self, x: int, v: int) -> int:
        graph, roster, option = self._graph, self._graph._roster, self._graph.option[x]
        pred = graph.machine_pred[x]
        ready = graph.head[pred] - self._gain[pred] + graph._machine_in[x]
        if pred == v:
            ready = graph.machine_head(graph.machine_pred[v], option)
        if graph._joins[x]:
            for before in graph.predecessors(x):
                gap = graph.job_gap(graph.option[before], option)
                ready = max(ready, graph.head[before] - self._gain[before] + gap)
        else:
            before = graph.job_pred[x]
            ready = max(ready, graph.head[before] - self._gain[before] + graph._job_in[x])
        for hold in range(x * roster.width, x * roster.width + roster.held[x]):
            other = roster.pred[hold]
            other = roster.pred[other] if roster.operation[other] == v else other
            ready = max(ready, roster.release[other] - self._gain[roster.operation[other]])
        return int(roster.ready[x] - ready)

    @compiled(inline=True)
    def _saving_of(self, x: int, v: int) -> int:
        graph, roster, option = self._graph, self._graph._roster, self._graph.option[x]
        succ = graph.machine_succ[x]
        rest = graph.tail[succ] - self._saving[succ] + graph._machine_out[x]
        if succ == v:
            rest = graph.machine_tail(option, graph.machine_succ[v])
        if graph._forks[x]:
            for after in graph.successors(x):
                gap = graph.job_gap(option, graph.option[after])
                rest = max(rest, graph.tail[after] - self._saving[after] + gap)
        else:
            after = graph.job_succ[x]
            rest = max(rest, graph.tail[after] - self._saving[after] + graph._job_out[x])
        reach = graph.head[x] + rest
        for hold in range(x * roster.width, x * roster.width + roster.held[x]):
            other = roster.succ[hold]
            other = roster.succ[other] if roster.operation[other] == v else other
            rest = graph._rest[other] - self._saving[roster.operation[other]]
            reach = max(reach, roster.release[hold] + rest)
        return int(graph.tail[x] - reach + roster.ready[x])

    @compiled(inline=True)
    def _list_queues(self) -> None:
        graph, roster, at = self._graph, self._graph._roster, 0
        self._revision, self._end_changed = graph.revision, 0
        for x in range(graph.operation_count):
            self._gain[x] = self._saving[x] = 0
        for unit in range(roster.unit_count):
            self._queue_start[unit], hold = at, roster.succ[roster.ends + unit]
            while hold < roster.ends:
                self._queue[at], self._rank[at] = hold, graph.rank[roster.operation[hold]]
                at, hold = at + 1, roster.succ[hold]
            self._queue[at], self._rank[at], self._queue_end[unit] = hold, graph.operation_count, at
            at += 1
