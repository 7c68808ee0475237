"""Finds a place in a timetable for an operation that has been lifted."""

import numpy as np

from flexshop import Graph, Struct, compiled, vector

from .appraiser import Appraiser
from .timetable import Timetable

# An operation tries so many of its options, and so many places on each.
OPTIONS, PLACES = 6, 8
# For the choice among those, in weights: the most that a job's haste, and that work, count.
_HASTE, _THRIFT = 0.75, 1.8


class Placer(Struct):
    """`not_before[v]` is the time from which it looks. `tact` and `noise` are the search's."""

    def __init__(
        self, graph: Graph, table: Timetable, appraiser: Appraiser, tact: float, noise: float
    ) -> None:
        self._table, self._appraiser, self._tact, self._noise = table, appraiser, tact, noise
        self.not_before = vector(np.zeros(graph.operation_count, np.int64))
        # By machine and slot of open time: an operation that was near there at the last `index`.
        self._slots = 2 + graph.operation_count // graph.machine_count
        self._index = vector(np.zeros(graph.machine_count * self._slots, np.int32))
        self._slot_length = vector(np.ones(graph.machine_count))
        self._has_transport = "transport" in graph.features
        self._option = self._pred = 0
        self._haste = self._thrift = self._push = self._jitter = 0.0

    @compiled
    def index(self, graph: Graph) -> None:
        table = self._table
        for machine in range(graph.machine_count):
            v, tail = table.first_head + machine, table.first_tail + machine
            length = self._slot_length[machine] = (1 + table.done[table.pred[tail]]) / self._slots
            for slot in range(self._slots):
                while table.done[table.succ[v]] < slot * length:
                    v = table.succ[v]
                self._index[machine * self._slots + slot] = v

    @compiled(inline=True)
    def last_before(self, machine: int, time: int) -> int:
        """Return the last operation on a machine that starts before this time, or its head."""
        table, first = self._table, machine * self._slots
        opened = table.hours.open_time(table.hours.calendar[machine], time)
        slot = first + int(min(opened / self._slot_length[machine], self._slots - 1))
        while table.machine[self._index[slot]] != machine:  # the first slot has the head
            slot -= 1
        v = self._index[slot]
        while table.begun(v) > opened:
            v = table.pred[v]
        while table.begun(table.succ[v]) < opened:
            v = table.succ[v]
        return int(v)

    @compiled(inline=True)
    def draw_prices(self, graph: Graph) -> None:
        random, weight = graph.random, self._appraiser.mean_weight
        self._haste = _HASTE * random.uniform()
        self._thrift = _THRIFT * weight * random.uniform()
        self._push = self._tact * weight * random.uniform()
        self._jitter = self._noise * weight * self._table.unit * random.uniform()

    @compiled
    def put_back(self, graph: Graph, first: int, end: int) -> bool:
        """Place the lifted operations of this range in turn. Return False if one finds no place."""
        table = self._table
        for v in range(first, end):
            if table.machine[v] != table.nowhere:
                table.retime(graph, v)
            elif not self._insert(graph, v):
                return False
        return True

    @compiled
    def _insert(self, graph: Graph, v: int) -> bool:
        """Choose a place by its end, by the work and setups, and by what it does to the next."""
        table, hours = self._table, self._table.hours
        low, high = table.keys_for(graph, v)
        options, haste = graph.options(v), self._haste * self._appraiser.weight[graph.job[v]]
        least, self._option = np.inf, graph.no_option
        turn, ready = graph.random.below(len(options)), table.ready_for(graph, table.option[v])
        for k in range(turn, turn + min(len(options), OPTIONS)):
            option = options.start + (k if k < len(options) else k - len(options))
            machine, duration = graph.option_machine[option], graph.option_duration[option]
            if self._has_transport:
                ready = table.ready_for(graph, option)
            calendar, unbroken = hours.calendar[machine], duration * ~graph.option_pausable[option]
            opened = hours.open_time(calendar, ready)
            pred = self.last_before(machine, max(ready, self.not_before[v]))
            while table.key[pred] >= high:
                pred = table.pred[pred]
            while table.key[table.succ[pred]] <= low:
                pred = table.succ[pred]
            for _ in range(PLACES):
                gap = table.gap_before(graph, pred, option)
                done = max(opened, table.done[pred] + gap) + duration
                done, end = hours.finish(calendar, done, unbroken)
                score = haste * end + self._thrift * duration
                if score >= least or table.key[pred] >= high:
                    break
                score += self._harm(graph, option, table.succ[pred], done)
                more = self._thrift * gap * (pred < graph.none)
                more += self._jitter * graph.random.uniform()
                if score + more < least:
                    least = self._offer(option, pred, done - duration, score, more)
                pred = table.succ[pred]
                if pred > graph.none:
                    break
        return self._link_best(graph, low, high, haste)

    @compiled(inline=True)
    def link(self, graph: Graph, option: int, pred: int, key: float) -> bool:
        """Put a lifted operation at a given place."""
        return self._table.link(graph, option, pred, key)

    @compiled(inline=True)
    def _offer(self, option: int, pred: int, begun: int, score: float, more: float) -> float:
        """Note a place, and return the price that another has to beat.

        The `score` is what depends on the operation's end, and `more` is the rest.
        """
        self._option, self._pred = option, pred
        return score + more

    @compiled(inline=True)
    def _link_best(self, graph: Graph, low: float, high: float, haste: float) -> bool:
        return self._option != graph.no_option and self.link(graph, self._option, self._pred, low)

    @compiled(inline=True)
    def _harm(self, graph: Graph, option: int, succ: int, done: int) -> float:
        """Return the price on what an option that is `done` then does to the next operation."""
        if succ > graph.none:
            return 0.0
        table, price = self._table, self._appraiser.price[succ]
        setup = graph.machine_gap(option, table.option[succ])
        ready = table.hours.open_time(table.calendar[succ], table.job_ready(graph, succ))
        start = max(ready, done + setup)
        delay = start - max(ready, table.done[table.pred[succ]] + table.gap[succ])
        overrun = self._appraiser.overrun(succ, start + table.duration[succ])
        harm = self._thrift * (setup - table.setup[succ]) + price * delay
        return float(harm + (self._push + 2 * price) * overrun)
