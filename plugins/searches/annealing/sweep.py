"""One pass through a schedule that tries a move at every operation, each in constant time.

The operations that it has passed have fresh heads, and those ahead still have valid tails. So the
paths through a move at the front are known exactly, and no such move can close a cycle.

Lengths are soft: where two paths are nearly level, they count as a little longer than either. A
path that is almost critical then matters too, and the makespan's plateaus get a slope.
"""

from copy import copy
from typing import TypeAlias

import numpy as np

from flexshop import Graph, Struct, compiled, vector

# An operation's side of the front: the lowest bit says which, and this one that it may not move.
FIXED = 2
DRAWS = 2**13

# An option with the lengths before and after it along its job.
Placing: TypeAlias = tuple[int, float, float]


class Sweep(Struct):
    """Reads `order` from `first` to `end`, and writes the new one in reverse to `back_order`.

    All is named as if time ran forward. The `mirror` shares the arrays with their roles exchanged.
    """

    def __init__(self, graph: Graph) -> None:
        size = graph.operation_count + 1
        self.backward, self.flexible = False, graph.option_count > graph.operation_count
        self.head, self.tail, self.duration = vector(np.zeros((3, size)))
        self.pred, self.succ, self.option = vector(np.zeros((3, size), np.int32))
        self.order, self.back_order = vector(np.zeros((2, size - 1), np.int32))
        self.side = vector(np.zeros(size, np.int8))
        # On each machine, the operations on either side of the front.
        self.behind, self.ahead = vector(np.zeros((2, graph.machine_count), np.int32))
        self.noise = vector(np.zeros(DRAWS))
        self.first = self.end = self._free = 0
        self.softness = self.temperature = self.thrift = self._curve = 0.0

    def mirror(self) -> "Sweep":
        """Call it before any kernel has seen this one."""
        twin = copy(self)
        twin.backward = True
        twin.head, twin.tail, twin.pred, twin.succ = self.tail, self.head, self.succ, self.pred
        twin.order, twin.back_order = self.back_order, self.order
        twin.behind, twin.ahead = self.ahead, self.behind
        return twin

    @compiled(inline=True)
    def set_heat(self, temperature: float, softness: float, thrift: float) -> None:
        self.thrift = thrift
        self.temperature, self.softness, self._curve = temperature, softness, 0.25 / softness

    @compiled
    def measure(self, graph: Graph, end: int) -> None:
        """Pass the order up to `end` and move nothing."""
        self.behind[:] = graph.none
        for i in range(end):
            v = self.order[i]
            placing = self._placing(graph, v, self.option[v])
            self.head[v] = self._start(graph, self.pred[v], placing) + self.duration[v]
            self.behind[graph.option_machine[placing[0]]] = v

    @compiled
    def run(self, graph: Graph) -> None:
        passed, draw = int(self.backward), graph.random.below(DRAWS)
        self.side[graph.none] = passed + FIXED
        self._free = graph.operation_count - self.first
        for i in range(self.first, self.end):
            v = self.order[i]
            if self.side[v] == passed:
                continue
            if self.flexible and len(graph.options(v)) > 1:
                self._try_machine(graph, v)
            own, pred = self._placing(graph, v, self.option[v]), self.pred[v]
            head = self._start(graph, pred, own) + self.duration[v]
            while True:
                succ = self.succ[v]
                if not self._is_ready(graph, succ):
                    break
                other = self._placing(graph, succ, self.option[succ])
                before = self._start(graph, pred, other) + self.duration[succ]
                old = self._pair(graph, head, own, other, self.duration[succ], self.succ[succ])[0]
                new, later = self._pair(
                    graph, before, other, own, self.duration[v], self.succ[succ]
                )
                draw += 1
                if new - old >= self.temperature * self.noise[draw & (DRAWS - 1)]:
                    break
                self._join(v, self.succ[succ])
                self._join(pred, succ)
                self._join(succ, v)
                self._pass(graph, succ, before)
                pred, head = succ, later
            self._pass(graph, v, head)

    @compiled(inline=True)
    def _try_machine(self, graph: Graph, v: int) -> None:
        """Offer v to the front of another machine, or else in exchange for what stands there."""
        old, first = self.option[v], graph.option_start[v]
        new = first + graph.random.below(graph.option_start[v + 1] - first - 1)
        new += new >= old
        home, away = graph.option_machine[old], graph.option_machine[new]
        pred, succ = self.pred[v], self.succ[v]
        behind, x = self.behind[away], self.ahead[away]
        allowed = self.temperature * self.noise[graph.random.below(DRAWS)]
        allowed -= self.thrift * (graph.option_duration[new] - self.duration[v])
        here = self._through(graph, pred, self._placing(graph, v, old), succ)
        moved = self._placing(graph, v, new)
        before = self._soft(here, self._across(graph, behind, x))
        after = self._soft(self._through(graph, behind, moved, x), self._across(graph, pred, succ))
        if after - before < allowed:
            self._join(pred, succ)
            self.ahead[home] = succ
            self._put(graph, behind, new, x)
        elif self._is_ready(graph, x):
            back = -1
            for option in graph.options(x):
                back = option if graph.option_machine[option] == home else back
            if back < 0:
                return
            beyond, taken = self.succ[x], self._placing(graph, x, back)
            there = self._placing(graph, x, self.option[x])
            before = self._soft(here, self._through(graph, behind, there, beyond))
            after = self._soft(
                self._through(graph, behind, moved, beyond), self._through(graph, pred, taken, succ)
            )
            allowed -= self.thrift * (graph.option_duration[back] - self.duration[x])
            if after - before < allowed:
                self._put(graph, behind, new, beyond)
                self._put(graph, pred, back, succ)
                self._pass(graph, x, self._start(graph, pred, taken) + self.duration[x])

    @compiled(inline=True)
    def _pass(self, graph: Graph, v: int, head: float) -> None:
        self._free -= 1
        self.back_order[self._free] = v
        self.head[v], self.side[v] = head, self.backward
        if self.flexible:
            machine = graph.option_machine[self.option[v]]
            self.behind[machine], self.ahead[machine] = v, self.succ[v]

    @compiled(inline=True)
    def _put(self, graph: Graph, pred: int, option: int, succ: int) -> None:
        v = graph.option_operation[option]
        self.option[v], self.duration[v] = option, graph.option_duration[option]
        self._join(pred, v)
        self._join(v, succ)

    @compiled(inline=True)
    def _join(self, pred: int, succ: int) -> None:
        self.succ[pred], self.pred[succ] = succ, pred

    @compiled(inline=True)
    def _is_ready(self, graph: Graph, v: int) -> bool:
        """Say whether v is free to move, and its job has been passed up to it."""
        ready = self.side[v] == 1 - self.backward
        for x in graph.successors(v) if self.backward else graph.predecessors(v):
            ready &= self.side[x] & 1 == self.backward
        return bool(ready)

    @compiled(inline=True)
    def _placing(self, graph: Graph, v: int, option: int) -> Placing:
        earlier, later = graph.predecessors(v), graph.successors(v)
        if self.backward:
            earlier, later = later, earlier
        ready = rest = -1.0
        for x in earlier:
            length = self._by_job(graph, self.head[x], self.option[x], option)
            ready = length if ready < 0 else self._soft(ready, length)
        for x in later:
            length = self._by_job(graph, self.tail[x], option, self.option[x])
            rest = length if rest < 0 else self._soft(rest, length)
        return option, ready, rest

    @compiled(inline=True)
    def _start(self, graph: Graph, pred: int, placing: Placing) -> float:
        option, ready, _ = placing
        return self._soft(
            self._by_machine(graph, self.head[pred], self.option[pred], option), ready
        )

    @compiled(inline=True)
    def _rest(self, graph: Graph, placing: Placing, succ: int) -> float:
        option, _, rest = placing
        return self._soft(self._by_machine(graph, self.tail[succ], option, self.option[succ]), rest)

    @compiled(inline=True)
    def _through(self, graph: Graph, pred: int, placing: Placing, succ: int) -> float:
        duration = graph.option_duration[placing[0]]
        start = self._start(graph, pred, placing)
        return float(start + duration + self._rest(graph, placing, succ))

    @compiled(inline=True)
    def _across(self, graph: Graph, pred: int, succ: int) -> float:
        length = self.head[pred] + self.tail[succ]
        return self._by_machine(graph, length, self.option[pred], self.option[succ])

    @compiled(inline=True)
    def _pair(
        self, graph: Graph, head: float, first: Placing, second: Placing, duration: float, succ: int
    ) -> tuple[float, float]:
        """Return the length through two neighbours, and the second's head, given the first's."""
        later = self._soft(self._by_machine(graph, head, first[0], second[0]), second[1]) + duration
        return self._soft(head + first[2], later + self._rest(graph, second, succ)), later

    @compiled(inline=True)
    def _by_machine(self, graph: Graph, length: float, before: int, after: int) -> float:
        return length + self._machine_gap(graph, before, after) if graph.has_gaps else length

    @compiled(inline=True)
    def _by_job(self, graph: Graph, length: float, before: int, after: int) -> float:
        return length + self._job_gap(graph, before, after) if graph.has_gaps else length

    @compiled
    def _machine_gap(self, graph: Graph, before: int, after: int) -> int:
        return graph.machine_gap(*((after, before) if self.backward else (before, after)))

    @compiled
    def _job_gap(self, graph: Graph, before: int, after: int) -> int:
        return graph.job_gap(*((after, before) if self.backward else (before, after)))

    @compiled(inline=True)
    def _soft(self, a: float, b: float) -> float:
        """Return the greater, with the corner rounded off where they are within the softness."""
        near = self.softness - abs(a - b)
        near = near if near > 0 else 0.0
        return (a if a > b else b) + self._curve * near * near
