"""Rebuilds a schedule in one pass, in which some operations float and the rest keep their order.

A front moves through the operations by their old start times. A fixed one is added when the front
passes it. A floating one is dropped in when the front reaches its turn, on the option that ends
first. All times come from a `Draft`, so this needs no tails and can close no cycle.

Where people work in shifts, a delay of minutes costs a night, and all that queues behind it too. So
a floating operation may instead let its turn pass until it fits into a gap.
"""

import numpy as np

from flexshop import NEVER, Draft, Graph, Solution, Struct, compiled, sort_by, vector

# The share of shifts that may span the whole schedule, so that no solution is out of reach.
_FAR = 0.05
# In a search for gaps, fixed operations may be up to this many mean durations late.
_SLACK = 0.5
# A gap is taken unless one may come on another option this many of its durations sooner.
_LOOKAHEAD = 15


class Reinserter(Struct):
    """Call `begin`, then `lift` for each operation that is to float, and then `rebuild`.

    `by_start` lists the operations by their `start`, and `place` says where each is in that list.
    `unit` is the mean duration.
    """

    def __init__(self, graph: Graph) -> None:
        count = graph.operation_count
        self.unit = max(1.0, float(graph.option_duration[graph.option_start[:-1]].mean()))
        self.by_start, self.place, self._spare = vector(np.zeros((3, count), np.int32))
        self.start, self._not_before, self._handicap, self._turn = vector(
            np.zeros((4, count), np.int64)
        )
        # For a floating operation, 1 + its predecessors that are not added yet. Else 0.
        self._waits = vector(np.zeros(count + 1, np.int32))
        self._floating, self._ready = vector(np.zeros((2, count), np.int32))
        self._floating_count = self._ready_count = self._next_turn = 0
        self._work_price = self._setup_price = self._push_price = self._noise = 0.0
        # By machine: a slot of the graph's up to which no fixed operation is still to come.
        self._passed = vector(np.zeros(graph.machine_count, np.int32))
        self._slack = NEVER
        self._draft, self._revision = Draft(graph), -1

    @compiled
    def begin(self, graph: Graph) -> None:
        self._floating_count = 0
        if graph.revision != self._revision:
            self._revision = graph.revision
            for i in range(graph.operation_count):
                self.start[i], self.by_start[i] = graph.start(i), graph.order[i]
            sort_by(self.by_start, self.start, self._spare)
            for i in range(graph.operation_count):
                self.place[self.by_start[i]] = i

    @compiled(inline=True)
    def pick(self, graph: Graph, focus: float) -> int:
        """Return a random operation. With the chance `focus`, it is on the path to what costs."""
        if graph.random.uniform() < focus:
            return int(graph.path[graph.random.below(graph.path_length)])
        return graph.random.below(graph.operation_count)

    @compiled(inline=True)
    def near(self, graph: Graph, v: int, places: int) -> int:
        """Return a random operation that starts within so many places of v."""
        low, high = max(0, self.place[v] - places), min(graph.none, self.place[v] + places + 1)
        return int(self.by_start[low + graph.random.below(high - low)])

    @compiled(inline=True)
    def shift(self, graph: Graph, reach: float) -> float:
        """Return a random time within so many mean durations of 0, or now and then any."""
        most = graph.makespan + 1 if graph.random.uniform() < _FAR else reach * self.unit
        return most * (2 * graph.random.uniform() - 1)

    @compiled
    def lift(self, v: int, not_before: float, handicap: float) -> None:
        """Its turn comes `handicap` after its job lets it start, and not before that time."""
        if not self._waits[v]:
            self._waits[v], self._floating[self._floating_count] = 1, v
            self._floating_count += 1
        self._not_before[v], self._handicap[v] = int(not_before), int(handicap)

    @compiled
    def rebuild(
        self, graph: Graph, solution: Solution, thrift: float, tact: float, gaps: float
    ) -> int:
        """Do as `Perturbation.propose`. The prices are drawn up to `thrift` and `tact`.

        With the chance `gaps`, floating operations wait until they fit between the fixed ones.
        """
        draft, first = self._draft, self._first_change(graph)
        self._work_price = thrift * graph.random.uniform()
        self._setup_price = thrift * graph.random.uniform()
        self._push_price = tact * graph.random.uniform()
        self._noise = max(self.unit, abs(self.shift(graph, 1.0)))
        for machine in range(graph.machine_count):
            self._passed[machine] = graph.sequence_start[machine]
        self._slack = NEVER
        if graph.random.uniform() < gaps:
            self._slack = int(self.unit * _SLACK * graph.random.uniform() ** 4)
        adapts = self._slack == NEVER and graph.random.below(4) > 0
        draft.prefer(self._work_price, self._noise, adapts)
        draft.clear()
        for i in range(first):
            draft.keep(self.by_start[i])
        self._ready_count, self._next_turn = 0, NEVER
        for i in range(self._floating_count):
            v = self._floating[i]
            draft.lift(v)
            for x in graph.predecessors(v):
                self._waits[v] += draft.end[x] < 0
            if self._waits[v] == 1:
                self._queue(graph, v)

        for i in range(first, graph.operation_count):
            v = self.by_start[i]
            while self._next_turn <= self.start[v]:
                self._drop(graph, graph.none)
            if draft.end[v] < 0 and not self._waits[v]:
                is_held = False
                for x in graph.predecessors(v):
                    while draft.end[x] < 0 and self._slack == NEVER:
                        self._drop(graph, x)
                    is_held |= draft.end[x] < 0
                if is_held:
                    self._let_float(graph, v)
                else:
                    self._add(graph, v, graph.option[v])
        while self._ready_count:
            self._drop(graph, graph.none)
        if not draft.differs:
            return NEVER
        draft.save(solution)
        return draft.cost()

    @compiled
    def _let_float(self, graph: Graph, v: int) -> None:
        """What follows an operation that is waiting for a gap has to find one too."""
        self._waits[v], self._not_before[v], self._handicap[v] = 1, self.start[v], 0
        self._draft.lift(v)
        for x in graph.predecessors(v):
            self._waits[v] += self._draft.end[x] < 0

    @compiled(inline=True)
    def _first_change(self, graph: Graph) -> int:
        """Return a place before which no floating operation stands or can be dropped."""
        first, soonest = graph.operation_count, NEVER
        for i in range(self._floating_count):
            v = self._floating[i]
            first, turn = min(first, self.place[v]), self._not_before[v]
            for x in graph.predecessors(v):
                if x == graph.none:
                    turn = max(turn, graph.job_gap(graph.no_option, graph.option[v]))
                else:
                    turn = NEVER if self._waits[x] else max(turn, self.start[x])
            soonest = min(soonest, turn)
        while first and self.start[self.by_start[first - 1]] >= soonest:
            first -= 1
        return first

    @compiled
    def _queue(self, graph: Graph, v: int) -> None:
        ready = self._draft.job_ready(graph.option[v])
        self._turn[v] = max(self._not_before[v], ready + self._handicap[v])
        self._ready[self._ready_count] = v
        self._ready_count += 1
        self._next_turn = min(self._next_turn, self._turn[v])

    @compiled
    def _drop(self, graph: Graph, needed: int) -> None:
        """Drop in the operation whose turn it is, or else a needed one or what that waits for."""
        while self._waits[needed] > 1:
            for x in graph.predecessors(needed):
                needed = x if self._draft.end[x] < 0 else needed
        ready, chosen, due = self._ready, 0, self._next_turn
        for i in range(self._ready_count):
            if ready[i] == needed or (needed == graph.none and self._turn[ready[i]] == due):
                chosen = i
        v = ready[chosen]
        option, self._turn[v] = self._best_option(graph, v)
        if option >= 0:
            self._ready_count -= 1
            ready[chosen], self._waits[v] = ready[self._ready_count], 0
        self._next_turn = NEVER
        for i in range(self._ready_count):
            self._next_turn = min(self._next_turn, self._turn[ready[i]])
        if option >= 0:
            self._add(graph, v, option)

    @compiled(inline=True)
    def _best_option(self, graph: Graph, v: int) -> tuple[int, int]:
        """Return an option, or else -1 and a turn at which to look for a gap again."""
        draft, best, least, best_end, retry = self._draft, -1, np.inf, NEVER, NEVER
        for option in graph.options(v):
            duration = graph.option_duration[option]
            follower, latest = self._room(graph, option)
            end, blocked = draft.machine_ready(option) + duration, NEVER
            if self._slack == NEVER:
                end = draft.end_of(option)
            elif end - self._slack <= latest:
                end, blocked = draft.fit(option, self._slack)
            if end < NEVER and end - self._slack > latest:
                end, blocked = NEVER, min(blocked, self.start[follower])
            retry = min(retry, blocked)
            setup = graph.setup_time(draft.last[graph.option_machine[option]], option)
            price = self._work_price * duration + self._setup_price * setup
            price += self._push_price * max(0, end - latest)
            score = end + price + self._noise * graph.random.uniform() ** 4
            if end < NEVER and score < least:
                best, least, best_end = option, score, end
        if best < 0 or retry + _LOOKAHEAD * graph.option_duration[graph.option_start[v]] < best_end:
            return -1, retry + 1
        return best, 0

    @compiled(inline=True)
    def _room(self, graph: Graph, option: int) -> tuple[int, int]:
        """Return the next fixed operation on a machine, and the option's last end before it."""
        machine = graph.option_machine[option]
        for slot in range(self._passed[machine], graph.sequence_end[machine]):
            x, self._passed[machine] = graph.sequence[slot], slot
            if self._draft.end[x] < 0 and not self._waits[x]:
                return x, int(self.start[x]) - graph.machine_gap(option, graph.option[x])
        return graph.none, NEVER

    @compiled(inline=True)
    def _add(self, graph: Graph, v: int, option: int) -> None:
        self._draft.add(option)
        for x in graph.successors(v):
            if self._waits[x] > 1:
                self._waits[x] -= 1
                if self._waits[x] == 1:
                    self._queue(graph, x)
