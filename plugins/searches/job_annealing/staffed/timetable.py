"""A timetable whose operations also queue for people and tools."""

import numpy as np

from flexshop import NEVER, Crew, Graph, Indices, Solution, compiled, sort_by, vector

from ..hours import LOST, Hours
from ..timetable import Timetable

# The columns of `_times`. The releases of the holds follow.
_BEGIN, _BEGUN, _RELEASES = 0, 1, 2


class StaffedTimetable(Timetable):
    """The k-th need of operation v is the hold `v * width + k`, which one unit meets.

    Each unit is a linked list of holds between two sentinels, whose `owner`s are a machine's. Say
    with `assign` where an operation's holds go, before it is linked.
    """

    # Compiled code has no `super()`.
    _take_machines, _save_machines = Timetable.take, Timetable.save
    _lift_off_machine, _link_on_machine = Timetable.lift, Timetable.link
    _attach_to_machine, _detach_from_machine = Timetable.attach, Timetable.detach
    _times_on_machine, _start_on_machine = Timetable.times, Timetable.start_of
    _differs_on_machines, _undo_on_machines = Timetable.differs, Timetable.undo
    _wake_on_machine = Timetable.wake_followers

    def __init__(self, graph: Graph, hours: Hours) -> None:
        super().__init__(graph, hours)
        resources, count = graph.resources, graph.operation_count
        self.crew, self.width, units = Crew(graph), resources.width, int(resources.units.sum())
        self.first_unit = vector(np.append(0, np.cumsum(resources.units)).astype(np.int32))
        self.resource_of = vector(np.repeat(np.arange(resources.count), resources.units))
        self.first_front, self.first_back = count * self.width, count * self.width + units
        self.no_hold, self._no_unit = self.first_back + units, units
        ends = np.repeat([self.first_head, self.first_tail], [units, units + 1])
        owners = np.append(np.arange(self.first_front) // self.width, ends)
        self.owner = vector(owners.astype(np.int32))
        self.before, self.after, self.unit_of = vector(np.zeros((3, len(owners)), np.int32))
        self.after[self.no_hold], self.unit_of[self.no_hold] = self.no_hold, self._no_unit
        self.held = vector(np.zeros(len(self.key), np.int32))
        """How many holds an operation has. Work of no length has none."""
        self._stride = _RELEASES + self.width
        leads = [time for r in range(resources.count) for time in resources.free_from(r)]
        self._times = vector(np.append(np.zeros(len(self.key) * self._stride, np.int64), leads))
        self._kept_times = vector(self._times.copy())
        slots = np.arange(count)[:, None] * self._stride + _RELEASES + np.arange(self.width)
        self._slot = vector(np.append(slots, len(self.key) * self._stride + np.arange(units)))
        self._times[self.first_tail * self._stride : len(self.key) * self._stride] = NEVER
        # What `assign` said, and what it had said before a lift.
        self._place, self._old_place = vector(np.zeros((2, self.first_front), np.int32))
        self._length, self._old_length = vector(np.zeros((2, count), np.int64))
        self._saved_begin, self._last = vector(np.zeros(count, np.int64)), vector(np.arange(units))

    @compiled(inline=True)
    def begin(self, v: int) -> int:
        """Return when an operation starts, in wall time."""
        return int(self._times[v * self._stride + _BEGIN])

    @compiled(inline=True)
    def begun(self, v: int) -> int:
        return int(self._times[v * self._stride + _BEGUN])

    @compiled(inline=True)
    def release(self, hold: int) -> int:
        return int(self._times[self._slot[hold]])

    @compiled(inline=True)
    def holds(self, v: int) -> range:
        return range(v * self.width, v * self.width + self.held[v])

    @compiled(inline=True)
    def assign(self, v: int, duration: int, places: Indices) -> None:
        """Give a lifted operation its duration, and for each need the hold that it follows."""
        self._length[v] = duration
        for k in range(self.width):
            self._place[v * self.width + k] = places[k]

    @compiled
    def take(self, graph: Graph) -> None:
        for unit in range(len(self._last)):
            front, back = self.first_front + unit, self.first_back + unit
            self.after[front], self.before[back], self._last[unit] = back, front, front
            self.unit_of[front] = self.unit_of[back] = unit
        for v in graph.order:
            self._take_units(graph, int(v))
        self._take_machines(graph)

    @compiled(inline=True)
    def _take_units(self, graph: Graph, v: int) -> None:
        """Of a pool, take the unit that has been idle for least, as the graph does."""
        count = len(graph.resources.needs(graph.option[v])) if graph.duration[v] else 0
        self._length[v], start = graph.duration[v], graph.start(v)
        for k in range(count):
            self.crew.resource[k] = graph.resource[v, k]
        if count:
            self.crew.run(graph.option[v], graph.duration[v], start)
        for k in range(count):
            hold, resource, best, latest = v * self.width + k, graph.resource[v, k], 0, -1
            for unit in range(self.first_unit[resource], self.first_unit[resource + 1]):
                if latest < self.release(self._last[unit]) <= start:
                    best, latest = unit, self.release(self._last[unit])
            self._place[hold], self._last[best] = self._last[best], hold
            self._times[self._slot[hold]] = self.crew.release[k]

    @compiled
    def save(self, solution: Solution) -> None:
        """In the order of their starts, the graph finds a unit for each operation in time."""
        self._save_machines(solution)
        for v in range(len(self.order)):
            self._saved_begin[v] = self.begin(v)
            for k in range(self.width):
                unit = self.unit_of[v * self.width + k]
                solution.resource[v, k] = self.resource_of[unit] if k < self.held[v] else -1
        sort_by(solution.order, self._saved_begin, self._spare)

    @compiled
    def times(self, graph: Graph, v: int) -> tuple[int, int]:
        if not self.held[v]:
            return self._times_on_machine(graph, v)
        ready = self.free_after(graph, self.pred[v], self.option[v], self.gap[v])
        ready = max(ready, self.job_ready(graph, v))
        for hold in self.holds(v):
            self.crew.resource[hold - v * self.width] = self.resource_of[self.unit_of[hold]]
            ready = max(ready, self.release(self.before[hold]))
        end = self.crew.run(self.option[v], self.duration[v], ready) if ready < LOST else LOST
        return self.hours.open_time(self.calendar[v], min(end, LOST)), min(end, LOST)

    @compiled(inline=True)
    def _set_times(self, v: int, done: int, end: int) -> None:
        self.done[v], self.end[v], at = done, end, v * self._stride
        begin, begun = min(self.crew.start, end), done - self.duration[v]
        if self.held[v]:
            begun = self.hours.open_time(self.calendar[v], begin)
        else:
            begin = self._start_on_machine(v)
        self._times[at + _BEGIN], self._times[at + _BEGUN] = begin, begun
        for k in range(self.held[v]):
            self._times[at + _RELEASES + k] = self.crew.release[k]

    @compiled(inline=True)
    def start_of(self, v: int) -> int:
        return self.begin(v)

    @compiled(inline=True)
    def _keep_times(self, v: int) -> None:
        self.kept_done[v], self.kept_end[v] = self.done[v], self.end[v]
        for at in range(v * self._stride, (v + 1) * self._stride):
            self._kept_times[at] = self._times[at]

    @compiled(inline=True)
    def _restore_times(self, v: int) -> None:
        self.done[v], self.end[v] = self.kept_done[v], self.kept_end[v]
        for at in range(v * self._stride, (v + 1) * self._stride):
            self._times[at] = self._kept_times[at]

    @compiled
    def lift(self, graph: Graph, v: int) -> None:
        self._old_length[v] = self.duration[v]
        for hold in self.holds(v):
            self._old_place[hold] = self.before[hold]
            self._touch(self.owner[self.after[hold]])
        self._lift_off_machine(graph, v)

    @compiled
    def link(self, graph: Graph, option: int, pred: int, key: float) -> bool:
        v = graph.option_operation[option]
        if not self._link_on_machine(graph, option, pred, key):
            return False
        for hold in self.holds(v):
            self._touch(self.owner[self.after[hold]])
        return bool(self.end[v] < LOST)

    @compiled(inline=True)
    def _keys_at(self, graph: Graph, option: int, pred: int) -> tuple[float, float]:
        v, low, high = graph.option_operation[option], self.key[pred], self.key[self.succ[pred]]
        for k in range(len(graph.resources.needs(option)) if self._length[v] else 0):
            place = self._place[v * self.width + k]
            low = max(low, self.key[self.owner[place]])
            high = min(high, self.key[self.owner[self.after[place]]])
        return low, high

    @compiled(inline=True)
    def differs(self) -> bool:
        found = self._differs_on_machines()
        for k in range(self._lifted_count):
            v = self._lifted[k]
            found |= self.duration[v] != self._old_length[v]
            for hold in self.holds(v):
                found |= self.before[hold] != self._old_place[hold]
        return found

    @compiled(inline=True)
    def wake_followers(self, graph: Graph, v: int) -> None:
        self._wake_on_machine(graph, v)
        for hold in self.holds(v):
            self._wake(self.owner[self.after[hold]])

    @compiled
    def undo(self, graph: Graph) -> None:
        for k in range(self._lifted_count):
            v = self._lifted[k]
            self._length[v] = self._old_length[v]
            for hold in range(v * self.width, (v + 1) * self.width):
                self._place[hold] = self._old_place[hold]
        self._undo_on_machines(graph)

    @compiled(inline=True)
    def _duration_on(self, graph: Graph, option: int) -> int:
        return int(self._length[graph.option_operation[option]])

    @compiled
    def attach(self, graph: Graph, v: int, option: int, pred: int) -> None:
        self._attach_to_machine(graph, v, option, pred)
        self.held[v] = len(graph.resources.needs(option)) if self.duration[v] else 0
        for hold in self.holds(v):
            before = self.before[hold] = self._place[hold]
            after = self.after[hold] = self.after[before]
            self.after[before] = self.before[after] = hold
            self.unit_of[hold] = self.unit_of[before]

    @compiled
    def detach(self, graph: Graph, v: int) -> None:
        self._detach_from_machine(graph, v)
        for hold in self.holds(v):
            before, after = self.before[hold], self.after[hold]
            self.after[before], self.before[after] = after, before
            self.unit_of[hold] = self._no_unit
