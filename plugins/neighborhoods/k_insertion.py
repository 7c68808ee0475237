"""The k-insertion neighborhood of Mastrolilli and Gambardella."""

from typing import Literal

import numpy as np

from flexshop import CONSTRAINT_FEATURES, NEVER, Graph, Moves, Neighborhood, compiled, param, vector

from .placing import Placing, Transferring

# A machine with fewer places than this can be scanned. Vector instructions look at 16 places at
# once, as long as times × places fit 32 bits with room to add.
_SHORT, _LANES = 128, 16
_LONGEST = 2**29 // _SHORT
# Laying the machines out for a scan pays if there is an offer for every so many operations.
_OPERATIONS_PER_OFFER = 30
_LISTED_AT_ONCE = 8


class KInsertion(Neighborhood):
    """Move a critical operation to another machine, at the places that heads and tails allow.

    There it stays after the operations that both end before its job is ready and have a longer
    tail, and before those that do neither. The shortest path through it is at one of the rest.
    With resources, it may also get another one of those, and stay on its machine.
    """

    name = "k_insertion"
    features = CONSTRAINT_FEATURES

    places: Literal["best", "all"] = param("best", "On each machine, one place or all of them.")
    machines: int = param(
        6, "Try this many of the fastest, and one more at random.", minimum=1, tune=(2, 12)
    )
    operations: int = param(100, "Sample a critical path that is longer than this.", minimum=1)

    def specialise(self, graph: Graph) -> Neighborhood:
        if "resources" not in graph.features:
            return self
        if self.places == "all":
            return Transferring(every_operation=True, every_position=True)
        return Placing(self.operations, self.machines)

    def prepare(self, graph: Graph) -> None:
        self._best_only = self.places == "best"
        # Only with zeros can equal heads or tails hide a path.
        self._has_zeros = not graph.option_duration[:-1].all()
        has_gaps = bool(graph.features - {"assembly", "calendars"})
        self._scans = self._best_only and not self._has_zeros and not has_gaps
        # The options on offer, each with the first and the last slot that is worth a look.
        size = graph.option_count + _LISTED_AT_ONCE + 1
        self._offers, self._first, self._last = vector(np.zeros((3, size), np.int32))
        # By place: the head before it and the tail after it, each machine padded to whole vectors.
        size = len(graph.sequence) + _LANES * graph.machine_count
        self._head, self._tail = vector(np.zeros((2, size), np.int32))

    @compiled
    def generate(self, graph: Graph, moves: Moves) -> None:
        """Each step has a loop of its own, so that the processor overlaps the offers."""
        count = min(self._list_offers(graph), moves.capacity - moves.count)
        if count == 0:
            return
        longest = 0
        for machine in range(graph.machine_count):
            longest = max(longest, graph.sequence_end[machine] - graph.sequence_start[machine])
        fits = self._scans and longest < _SHORT and graph.makespan < _LONGEST
        if fits and count * _OPERATIONS_PER_OFFER > graph.operation_count:
            self._lay_out(graph)
            for i in range(count):
                self._first[i] = self._scan(graph, self._offers[i])
            for i in range(count):
                moves.add(self._offers[i], graph.sequence[self._first[i] - 1])
            return
        for i in range(count):
            self._first[i], self._last[i] = _places(graph, self._offers[i], longest)
        for i in range(count):
            self._add(graph, moves, self._offers[i], self._first[i], self._last[i])

    @compiled(inline=True)
    def _list_offers(self, graph: Graph) -> int:
        offers, count, stride = self._offers, 0, 1 + (graph.path_length - 1) // self.operations
        if graph.option_count == graph.operation_count:
            return 0
        for i in range(graph.random.below(stride), graph.path_length, stride):
            v = graph.path[i]
            first, end, own = graph.option_start[v], graph.option_start[v + 1], graph.option[v]
            fast = min(end, first + self.machines)
            for k in range(_LISTED_AT_ONCE):  # too many is faster than a loop of varying length
                offers[count + k] = first + k
            for k in range(_LISTED_AT_ONCE, fast - first):
                offers[count + k] = first + k
            offers[count + min(own, fast) - first] = fast - 1
            count += fast - first - (own < fast)
            if fast < end:
                offers[count] = drawn = fast + graph.random.below(end - fast)
                count += drawn != own
        return count

    @compiled(inline=True)
    def _add(self, graph: Graph, moves: Moves, option: int, first: int, last: int) -> None:
        ready, rest = graph.job_head(option), graph.job_tail(option)
        best, shortest = -1, NEVER
        for slot in range(first, last + 1):
            pred, succ = graph.sequence[slot - 1], graph.sequence[slot]
            if self._has_zeros and not graph.can_insert(graph.option_operation[option], pred, succ):
                continue
            if self._best_only:
                through = graph.finish(option, max(ready, graph.machine_head(pred, option)))
                through += max(rest, graph.machine_tail(option, succ))
                best, shortest = (pred, through) if through < shortest else (best, shortest)
            elif moves.count < moves.capacity:
                moves.add(option, pred)
        if best >= 0:
            moves.add(option, best)

    @compiled(inline=True)
    def _lay_out(self, graph: Graph) -> None:
        for v in range(graph.operation_count):
            place = graph.slot[v] + _LANES * graph.machine[v]
            self._tail[place] = graph.tail[v] * _SHORT
            self._head[place + 1] = graph.head[v] * _SHORT
        for machine in range(graph.machine_count):
            last = graph.sequence_end[machine] + _LANES * machine
            self._tail[last] = 0
            for lane in range(1, _LANES):  # no place in the padding can win
                self._head[last + lane] = 2 * _LONGEST * _SHORT

    @compiled(inline=True)
    def _scan(self, graph: Graph, option: int) -> int:
        """Return the slot that gives the shortest path, as `_add` would find it.

        Each place scores its path × `_SHORT` + its number, so the least score tells the place too.
        Those outside `_places` need no test, since their paths are longer.
        """
        machine = graph.option_machine[option]
        ready, rest = _job_ends(graph, graph.option_operation[option])
        by_job, on_job = np.int32(ready * _SHORT), np.int32(rest * _SHORT)
        first, least = graph.sequence_start[machine], np.int32(2**31 - 1)
        base = first + _LANES * machine
        whole_vectors = (graph.sequence_end[machine] - first + _LANES) & (2 * _SHORT - _LANES)
        for place in range(whole_vectors):
            path = max(by_job, self._head[base + place]) + max(on_job, self._tail[base + place])
            least = min(least, np.int32(path + place))
        return int(first + (least & (_SHORT - 1)))


@compiled(inline=True)
def _job_ends(graph: Graph, v: int) -> tuple[int, int]:
    """Return the longest head before v and tail after it, apart from its machine and from gaps."""
    ready = rest = 0
    for before in graph.predecessors(v):
        ready = max(ready, graph.head[before])
    for after in graph.successors(v):
        rest = max(rest, graph.tail[after])
    return ready, rest


@compiled(inline=True)
def _places(graph: Graph, option: int, longest: int) -> tuple[int, int]:
    """Return the first and last slot to insert at. Along a machine, heads rise and tails fall."""
    ready, rest = _job_ends(graph, graph.option_operation[option])
    sequence, machine = graph.sequence, graph.option_machine[option]
    # Two binary searches without branches, and with as many steps on every machine. Both start on
    # the `none` before the first.
    early = long = graph.sequence_start[machine] - 1
    size = graph.sequence_end[machine] - early
    while longest:
        half, longest = size >> 1, longest >> 1
        early += half * (graph.head[sequence[early + half]] <= ready)
        long += half * (graph.tail[sequence[long + half]] > rest)
        size -= half
    return min(early, long) + 1, max(early, long) + 1
