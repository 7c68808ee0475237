"""The queues of a partial schedule's machines and resources, as linked lists."""

import numpy as np

from ...jit.kernels import compiled
from ...jit.struct import Struct
from ..arrays import Ticks
from ..resources.graph import save_resources
from ..resources.roster import Roster
from ..sequences import require_size
from ..solution import Solution
from .graph import TimedGraph
from .rules import Rules


class Queues(Struct):
    """An operation that is in none has `no_option`. Each unit of a pool has a queue of its own."""

    _has_vectors = True

    def __init__(self, shop: TimedGraph, rules: Rules) -> None:
        size = shop.operation_count + 1
        self._shop, self._rules = shop, rules
        self.roster = Roster(shop, shop._calendars, shop.random)
        self.option = np.full(size, shop.no_option, np.int32)
        self.pred, self.succ = np.full((2, size), shop.none, np.int32)
        self.first, self.last = np.full((2, shop.machine_count), shop.none, np.int32)
        self.gap, self.usual, self._adopted_work = np.zeros((3, size), np.int64)
        """By operation: the setup before it, and its duration before any rule."""
        self.workload, self.setup_time = np.zeros(shop.machine_count, np.int64), 0
        self._adopted_resource, self._adopted_unit = np.zeros((2, self.roster.ends), np.int32)
        self._adopted_held = np.zeros(size, np.int32)

    @compiled
    def adopt(self) -> None:
        """Note the resources of the shop's solution, for `append`."""
        own = self._shop._roster
        for v in range(self._shop.operation_count):
            self._adopted_work[v], self._adopted_held[v] = own.duration[v], own.held[v]
        for hold in range(own.ends):
            self._adopted_resource[hold], self._adopted_unit[hold] = (
                own.resource[hold],
                own.unit[hold],
            )

    @compiled
    def clear(self) -> None:
        shop, self.setup_time = self._shop, 0
        for v in range(shop.operation_count):
            self._forget(v)
        for machine in range(shop.machine_count):
            self._join(machine, shop.none, shop.none)
            self.workload[machine] = 0
        self.roster.clear()

    @compiled(inline=True)
    def append(self, v: int, option: int) -> None:
        """Put an operation last, with the resources that it had."""
        roster = self.roster
        for hold in range(v * roster.width, (v + 1) * roster.width):
            roster.resource[hold] = self._adopted_resource[hold]
        self.insert(v, option, self.last[self._shop.option_machine[option]])
        self._set_work(v, self._adopted_work[v])
        roster.held[v] = self._adopted_held[v]
        for hold in self.holds(v):
            self._link(hold, roster.pred[roster.ends + self._adopted_unit[hold]])

    @compiled(inline=True)
    def insert(self, v: int, option: int, pred: int) -> None:
        shop, machine = self._shop, self._shop.option_machine[option]
        succ = self.first[machine] if pred == shop.none else self.succ[pred]
        self.option[v], self.usual[v] = option, 0
        self._set_work(v, shop.option_duration[option])
        self._rules.set_option(self.roster, v, option)
        self._count_setups(pred, v, succ, 1)
        self._join(machine, pred, v)
        self._join(machine, v, succ)

    @compiled
    def staff(self, v: int, ready: int, start: Ticks) -> None:
        """Give v the resources that are free first, behind those that start before it can."""
        roster, table, option = self.roster, self.roster.table, self.option[v]
        for need in table.needs(option):
            for candidate in table.candidates(need):
                self._look_at(table.candidate_resource[candidate], ready, start)
        roster.choose(v, option, ready, False)
        self._set_work(v, roster.duration[v])
        self._rules.set_option(roster, v, option)
        roster.held[v] = len(table.needs(option)) if roster.duration[v] else 0
        for hold in self.holds(v):
            place = table._unit_start[roster.resource[hold]]
            for other in range(v * roster.width, hold):
                place += roster.resource[other] == roster.resource[hold]
            self._link(hold, roster.last[place])

    @compiled(inline=True)
    def remove(self, v: int) -> None:
        roster, machine = self.roster, self._shop.option_machine[self.option[v]]
        self._count_setups(self.pred[v], v, self.succ[v], -1)
        self._set_work(v, 0)
        self._join(machine, self.pred[v], self.succ[v])
        for hold in self.holds(v):
            before, after = roster.pred[hold], roster.succ[hold]
            roster.succ[before], roster.pred[after] = after, before
        self._forget(v)

    @compiled(inline=True)
    def holds(self, v: int) -> range:
        first = v * self.roster.width
        return range(first, first + self.roster.held[v])

    @compiled(inline=True)
    def staffed_from(self, v: int) -> int:
        """Return when those before it let go of an operation's resources."""
        free = 0
        for hold in self.holds(v):
            free = max(free, self.roster.release[self.roster.pred[hold]])
        return free

    @compiled
    def save(self, solution: Solution) -> None:
        require_size(self._shop, solution)
        for v in range(self._shop.operation_count):
            solution.option[v] = self.option[v]
        save_resources(self.roster, solution)

    @compiled(inline=True)
    def _look_at(self, resource: int, time: int, start: Ticks) -> None:
        """Set the roster's `last` and `free` for a resource, as they stand at this time."""
        roster, first = self.roster, self.roster.table._unit_start[resource]
        for unit in range(first, roster.table._unit_start[resource + 1]):
            hold, place = roster.pred[roster.ends + unit], unit
            while hold < roster.ends and start[roster.operation[hold]] > time:
                hold = roster.pred[hold]
            while place > first and roster.free[place - 1] > roster.release[hold]:
                roster.free[place], roster.last[place] = (
                    roster.free[place - 1],
                    roster.last[place - 1],
                )
                place -= 1
            roster.free[place], roster.last[place] = roster.release[hold], hold

    @compiled(inline=True)
    def _link(self, hold: int, before: int) -> None:
        roster = self.roster
        after = roster.succ[hold] = roster.succ[before]
        roster.pred[hold] = before
        roster.succ[before] = roster.pred[after] = hold

    @compiled(inline=True)
    def _join(self, machine: int, pred: int, succ: int) -> None:
        shop = self._shop
        if pred == shop.none:
            self.first[machine] = succ
        else:
            self.succ[pred] = succ
        if succ == shop.none:
            self.last[machine] = pred
        else:
            self.pred[succ] = pred
            self.gap[succ] = shop.machine_gap(self.option[pred], self.option[succ])
        self._rules.join(machine, pred, succ)

    @compiled(inline=True)
    def _set_work(self, v: int, work: int) -> None:
        self.workload[self._shop.option_machine[self.option[v]]] += work - self.usual[v]
        self.usual[v] = work

    @compiled(inline=True)
    def _count_setups(self, pred: int, v: int, succ: int, sign: int) -> None:
        shop, a, b, c = self._shop, self.option[pred], self.option[v], self.option[succ]
        if shop._has_setups:
            detour = shop.setup_time(a, b) + shop.setup_time(b, c) - shop.setup_time(a, c)
            self.setup_time += sign * detour

    @compiled(inline=True)
    def _forget(self, v: int) -> None:
        shop, times, own = self._shop, self._rules.times, self._rules.number[v]
        self.option[v], self.roster.held[v] = shop.no_option, 0
        self.pred[v] = self.succ[v] = shop.none
        times.machine_pred[own] = times.machine_succ[own] = self._rules.shop.none
