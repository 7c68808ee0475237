"""Finds people and tools for an operation, along with its place."""

import numpy as np

from flexshop import Graph, compiled, vector

from ..appraiser import Appraiser
from ..hours import LOST
from ..placer import OPTIONS, PLACES, Placer
from .timetable import StaffedTimetable

# A need tries so many units, and so many places in the queue of each.
_UNITS, _TURNS = 8, 4
# Once a place has a crew, it staffs no more than so many in all.
_CREWS = 3
_MOST_SLOTS = 2**22


class StaffedPlacer(Placer):
    """It meets one need after another: first those with no choice, since they fix the time."""

    _table: StaffedTimetable
    # Compiled code has no `super()`.
    _index_machines = Placer.index

    def __init__(
        self, graph: Graph, table: StaffedTimetable, appraiser: Appraiser, tact: float, noise: float
    ) -> None:
        super().__init__(graph, table, appraiser, tact, noise)
        units = len(table.resource_of)
        # By unit and slot of wall time: a hold that was near there at the last `index`.
        self._hold_slots = 2 + min(table.first_front, _MOST_SLOTS) // units
        self._hold_index = vector(np.zeros(units * self._hold_slots, np.int32))
        self._hold_slot_length = vector(np.ones(units))
        # The places that are on offer, with their prices if people were always free.
        self._offers = 0
        self._options, self._preds, self._begun = vector(np.zeros((3, OPTIONS * PLACES), np.int64))
        self._scores, self._mores = vector(np.zeros((2, OPTIONS * PLACES)))
        # The crew so far: by need the hold that it follows, and what those leave open.
        self._places = vector(np.zeros(table.width, np.int32))
        self._ready = self._duration = 0
        self._low = self._high = 0.0

    @compiled
    def index(self, graph: Graph) -> None:
        self._index_machines(graph)
        table = self._table
        for unit in range(len(table.resource_of)):
            hold, last = table.first_front + unit, table.before[table.first_back + unit]
            length = self._hold_slot_length[unit] = (1 + table.release(last)) / self._hold_slots
            for slot in range(self._hold_slots):
                while table.begin(table.owner[table.after[hold]]) < slot * length:
                    hold = table.after[hold]
                self._hold_index[unit * self._hold_slots + slot] = hold

    @compiled(inline=True)
    def _offer(self, option: int, pred: int, begun: int, score: float, more: float) -> float:
        i, self._offers = self._offers, self._offers + 1
        self._options[i], self._preds[i], self._begun[i] = option, pred, begun
        self._scores[i], self._mores[i] = score, more
        return np.inf

    @compiled
    def _link_best(self, graph: Graph, low: float, high: float, haste: float) -> bool:
        """People only add to a price, so staff the cheapest places until none can win."""
        count, least, best, self._offers = self._offers, np.inf, -1, 0
        for tried in range(count):
            i, floor = -1, least
            for k in range(count):
                if self._scores[k] + self._mores[k] < floor:
                    i, floor = k, self._scores[k] + self._mores[k]
            if i < 0 or (tried >= _CREWS and best >= 0):
                break
            option, pred, most = self._options[i], self._preds[i], least - self._mores[i]
            terms, score, self._scores[i] = (low, high, haste), self._scores[i], np.inf
            score = self._with_crew(graph, option, pred, self._begun[i], terms, score, most)
            if score < most:
                least, best = score + self._mores[i], i
        return best >= 0 and self._table.link(graph, self._options[best], self._preds[best], low)

    @compiled
    def link(self, graph: Graph, option: int, pred: int, key: float) -> bool:
        table, v = self._table, graph.option_operation[option]
        low, high = table.keys_for(graph, v)
        ready, gap = table.ready_for(graph, option), table.gap_before(graph, pred, option)
        haste = self._haste * self._appraiser.weight[graph.job[v]]
        calendar = table.hours.calendar[table.machine[pred]]
        begun = max(table.hours.open_time(calendar, ready), table.done[pred] + gap)
        duration = graph.option_duration[option]
        done, end = table.hours.finish(calendar, begun + duration, 0)
        alone = haste * end + self._thrift * duration
        alone += self._harm(graph, option, table.succ[pred], done)
        cost = self._with_crew(graph, option, pred, begun, (low, high, haste), alone, np.inf)
        return cost < np.inf and table.link(graph, option, pred, key)

    @compiled
    def _with_crew(
        self,
        graph: Graph,
        option: int,
        pred: int,
        begun: int,
        terms: tuple[float, float, float],
        alone: float,
        most: float,
    ) -> float:
        """Return the price on a place with its people, and assign them if it is below `most`.

        `alone` is the price without them. The `terms` are the job's range of keys and its haste.
        """
        table, resources, v = self._table, graph.resources, graph.option_operation[option]
        needs, calendar = resources.needs(option), table.hours.calendar[table.machine[pred]]
        self._duration, cost = graph.option_duration[option], alone
        self._ready = table.hours.wall_time(calendar, begun + 1) - 1
        self._low = max(terms[0], table.key[pred])
        self._high = min(terms[1], table.key[table.succ[pred]])
        for k in range(len(needs)):
            table.crew.resource[k], self._places[k] = resources.none, table.no_hold
        for has_choice in (False, True):
            for k in range(len(needs) if self._duration else 0):
                if (len(resources.candidates(needs.start + k)) > 1) == has_choice:
                    cost = self._meet(graph, option, table.succ[pred], k, terms[2], cost, most)
                    if cost == np.inf:
                        return cost
        table.assign(v, self._duration, self._places)
        return cost

    @compiled
    def _meet(
        self, graph: Graph, option: int, succ: int, k: int, haste: float, floor: float, most: float
    ) -> float:
        """Add the best unit for the k-th need to the crew. Return the price on the whole so far."""
        table, resources, crew = self._table, graph.resources, self._table.crew
        needs = resources.needs(option)
        candidates = resources.candidates(needs.start + k)
        calendar = table.hours.calendar[table.machine[succ]]
        least, best, best_duration, tried = most, -1, 0, 0
        turn = graph.random.below(len(candidates))
        for i in range(turn, turn + len(candidates)):
            candidate = candidates.start + (i if i < len(candidates) else i - len(candidates))
            resource = crew.resource[k] = resources.candidate_resource[candidate]
            duration = resources.duration(candidate, self._duration)
            first, count = table.first_unit[resource], resources.units[resource]
            first += graph.random.below(count - _UNITS + 1) if count > _UNITS else 0
            for unit in range(first, first + min(count, _UNITS)):
                if tried >= _UNITS or least <= floor or self._has(unit, len(needs)):
                    continue
                hold, tried = self._hold_before(unit), tried + 1
                for _ in range(_TURNS):
                    ready = max(self._ready, table.release(hold))
                    cost = haste * (ready + duration) + self._thrift * duration
                    if cost >= least or table.key[table.owner[hold]] >= self._high:
                        break
                    end = crew.run(option, duration, ready)
                    if end >= LOST:
                        break
                    cost = haste * end + self._thrift * duration
                    cost += self._harm(graph, option, succ, table.hours.open_time(calendar, end))
                    if cost >= least:
                        break
                    self._places[k] = hold
                    cost += self._harm_to_queues(graph, len(needs))
                    self._places[k] = table.no_hold
                    if cost < least:
                        least, best, best_duration = cost, hold, duration
                    hold = table.after[hold]
                    if crew.release[k] <= table.begin(table.owner[hold]):
                        break
        if best < 0:
            return np.inf
        crew.resource[k], self._places[k] = table.resource_of[table.unit_of[best]], best
        self._ready, self._duration = max(self._ready, table.release(best)), best_duration
        self._low = max(self._low, table.key[table.owner[best]])
        self._high = min(self._high, table.key[table.owner[table.after[best]]])
        return least

    @compiled(inline=True)
    def _has(self, unit: int, count: int) -> bool:
        found = False
        for k in range(count):
            found |= self._table.unit_of[self._places[k]] == unit
        return found

    @compiled(inline=True)
    def _hold_before(self, unit: int) -> int:
        """Return the unit's last hold that starts before the crew does, as far as keys allow."""
        table, time = self._table, self._ready
        slot = int(min(time / self._hold_slot_length[unit], self._hold_slots - 1))
        slot += unit * self._hold_slots
        while table.unit_of[self._hold_index[slot]] != unit:  # the first slot has the front
            slot -= 1
        hold = self._hold_index[slot]
        while table.begin(table.owner[hold]) > time or table.key[table.owner[hold]] >= self._high:
            hold = table.before[hold]
        x = table.owner[table.after[hold]]
        while table.key[x] <= self._low or (table.begin(x) < time and table.key[x] < self._high):
            hold = table.after[hold]
            x = table.owner[table.after[hold]]
        return int(hold)

    @compiled(inline=True)
    def _harm_to_queues(self, graph: Graph, count: int) -> float:
        """Return the price on what the crew's latest run does to the next holds."""
        table, harm = self._table, 0.0
        for k in range(count):
            x = table.owner[table.after[self._places[k]]]
            if table.crew.release[k] > table.begin(x):
                harm += self._price_of(x, table.crew.release[k] - table.begin(x))
        return harm

    @compiled(inline=True)
    def _harm(self, graph: Graph, option: int, succ: int, done: int) -> float:
        if succ > graph.none:
            return 0.0
        table = self._table
        setup = graph.machine_gap(option, table.option[succ])
        delay = max(0, done + setup - table.begun(succ))
        return float(self._thrift * (setup - table.setup[succ]) + self._price_of(succ, delay))

    @compiled(inline=True)
    def _price_of(self, v: int, delay: int) -> float:
        price = self._appraiser.price[v]
        overrun = self._appraiser.overrun(v, self._table.done[v] + delay)
        return float(price * delay + (self._push + 2 * price) * overrun)
