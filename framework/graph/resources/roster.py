"""Gives operations their resources, one operation after another."""

import numpy as np

from ...jit.kernels import compiled
from ...jit.struct import Struct
from ..arrays import NEVER, group_of, indices
from ..general.calendars import Calendars
from ..random import Random
from ..shop import Shop
from .meetings import Meetings


class Roster(Struct):
    """The k-th need of operation v is the hold `v * width + k`.

    Each unit's holds form a ring, by `pred` and `succ`, with one more that stands for both ends of
    time. `last` lists the latest hold of each unit, and within a pool they are sorted by `free`.
    """

    _has_vectors = True

    def __init__(self, shop: Shop, calendars: Calendars, random: Random) -> None:
        table, size = shop.resources, shop.operation_count + 1
        self.table, self.width, self.random = table, table.width, random
        self.unit_count, self.ends = len(table._lead), size * table.width
        self.option = np.full(size, shop.no_option, np.int32)
        """By operation: the option that its resources are known to suit."""
        self.duration, self.ready, self.start = np.zeros((3, size), np.int64)
        self.held = np.zeros(size, np.int32)
        """By operation: how many holds it has. Work of no length has none."""
        self.resource = np.full(self.ends, table.none, np.int32)
        self.operation = indices(np.arange(self.ends + self.unit_count) // max(1, table.width))
        self.operation[self.ends :] = shop.none
        self.unit, self.pred, self.succ = np.zeros((3, len(self.operation)), np.int32)
        self.unit[self.ends :] = np.arange(self.unit_count)
        self.release = np.append(np.zeros(self.ends, np.int64), table._lead)
        self._unused = indices(np.lexsort((table._lead, group_of(table._unit_start))) + self.ends)
        self.last, self.free = self._unused.copy(), self.release[self._unused]
        self.thrift, self.noise = 1.0, 0.0
        self.wanted_at = np.zeros(self.unit_count, np.int64)
        """By unit: when it must be free again, if `spares` is set. A pool's may change places."""
        self.spares, self.retry = False, NEVER

        self._has_calendars = "calendars" in shop.features
        self._machine, self._fastest = shop.option_machine, shop.option_duration
        self._pausable, self._calendar = shop.option_pausable, calendars.of
        self._first_calendar = shop.machine_count
        usual = int(shop.option_duration[shop.option_start[:-1]].mean())
        self._meetings = Meetings(calendars, table.width + 1, usual)

    @compiled(inline=True)
    def clear(self) -> None:
        for place in range(self.unit_count):
            hold = self.last[place] = self._unused[place]
            self.free[place], self.pred[hold], self.succ[hold] = self.release[hold], hold, hold

    # Most operations have one need, which is why the first is never part of a loop.

    @compiled(inline=True)
    def run(self, v: int, option: int, count: int, ready: int) -> int:
        """Return when v ends with its first `count` resources, or `NEVER`. It takes none yet."""
        return self.run_from(v, option, count, max(ready, self.free_for(v, count)))

    @compiled(inline=True)
    def free_for(self, v: int, count: int) -> int:
        """Return when v's first `count` needs all have a unit, or `NEVER` if there are too few."""
        if count == 0 or self.duration[v] == 0:
            return 0
        free = self.free[self.table._unit_start[self.resource[v * self.width]]]
        return int(free if count == 1 else max(free, self._free_for_others(v, count)))

    @compiled
    def _free_for_others(self, v: int, count: int) -> int:
        table, base, free = self.table, v * self.width, 0
        for k in range(1, count):
            resource = self.resource[base + k]
            place, other = table._unit_start[resource], 0
            while other < k:
                place += self.resource[base + other] == resource
                other += 1
            if place >= table._unit_start[resource + 1]:
                return NEVER
            free = max(free, self.free[place])
        return free

    @compiled(inline=True)
    def run_from(self, v: int, option: int, count: int, ready: int) -> int:
        """Like `run`, from a time at which the units are free."""
        duration, base, first = self.duration[v], v * self.width, self.table._first_need[option]
        self.ready[v] = self.start[v] = ready
        if ready == NEVER:
            return NEVER
        if self._has_calendars and duration:
            return self._run_in_shifts(v, option, count, ready)
        if count:
            self.release[base] = ready + min(self.table.need_length[first], duration)
        if count > 1:
            for k in range(1, count):
                self.release[base + k] = ready + min(self.table.need_length[first + k], duration)
        return int(ready + duration)

    @compiled
    def _run_in_shifts(self, v: int, option: int, count: int, ready: int) -> int:
        """Most work fits into the stretch that each of them is in, or comes to next."""
        meetings, base, duration = self._meetings, v * self.width, self.duration[v]
        opens, closes = meetings.stretch(self._calendar[self._machine[option]], ready)
        start, latest, first, k = (
            max(ready, opens),
            closes - duration,
            self.table._first_need[option],
            0,
        )
        while k < count and start <= latest:
            calendar = self._calendar[self._first_calendar + self.resource[base + k]]
            opens, closes = meetings.stretch(calendar, start)
            work = self.release[base + k] = min(self.table.need_length[first + k], duration)
            start, latest, k = max(start, opens), min(latest, closes - work), k + 1
        if start > latest:
            return self._run_with_pauses(v, option, count, start)
        while k:
            k -= 1
            self.release[base + k] += start
        self.start[v] = start
        return int(start + duration)

    @compiled
    def _run_with_pauses(self, v: int, option: int, count: int, ready: int) -> int:
        meetings, base, duration = self._meetings, v * self.width, self.duration[v]
        meetings.calendar[0], meetings.work[0] = self._calendar[self._machine[option]], duration
        for k in range(count):
            meetings.calendar[k + 1] = self._calendar[
                self._first_calendar + self.resource[base + k]
            ]
            length = self.table.need_length[self.table._first_need[option] + k]
            meetings.work[k + 1] = min(length, duration)
        start = self.start[v] = meetings.start(count + 1, ready, self._pausable[option])
        if start == NEVER:
            return NEVER
        end = meetings.finish(count + 1, start)
        for k in range(count):
            self.release[base + k] = meetings.done_at[k + 1]
        return end

    @compiled(inline=True)
    def take(self, v: int, count: int) -> None:
        """Take the units for the latest `run`: of a pool, the one that has been idle for least."""
        held = self.held[v] = count if self.duration[v] else 0
        if held:
            self._take_unit(v * self.width, self.start[v])
        if held > 1:
            self._take_others(v, held)

    @compiled
    def _take_others(self, v: int, held: int) -> None:
        for hold in range(v * self.width + 1, v * self.width + held):
            self._take_unit(hold, self.start[v])

    @compiled(inline=True)
    def _take_unit(self, hold: int, start: int) -> None:
        free, last, release = self.free, self.last, self.release[hold]
        place = self.table._unit_start[self.resource[hold]]
        end = self.table._unit_start[self.resource[hold] + 1] - 1
        while place < end and free[place + 1] <= start:
            place += 1
        before = last[place]
        ends = self.succ[hold] = self.succ[before]
        self.unit[hold], self.pred[hold] = self.unit[before], before
        self.succ[before] = self.pred[ends] = hold
        while place < end and free[place + 1] < release:
            free[place], last[place] = free[place + 1], last[place + 1]
            place += 1
        free[place], last[place] = release, hold

    @compiled(inline=True)
    def copy_from(self, other: "Roster", v: int) -> None:
        """Give v the resources and the times that it has in another roster."""
        self.duration[v], self.start[v] = other.duration[v], other.start[v]
        hold = v * self.width
        if self.width:
            self.resource[hold], self.release[hold] = other.resource[hold], other.release[hold]
        for k in range(1, self.width):
            if other.resource[hold + k] != self.resource[hold + k] or k < other.held[v]:
                self.resource[hold + k] = other.resource[hold + k]
                self.release[hold + k] = other.release[hold + k]

    @compiled
    def choose(self, v: int, option: int, ready: int, keeps: bool) -> int:
        """Staff v need by need, and return its end. With `keeps`, those that it has come first."""
        table, base, end = self.table, v * self.width, 0
        needs = table.needs(option)
        self.option[v], self.duration[v] = option, self._fastest[option]
        for k in range(len(needs), self.width):
            self.resource[base + k] = table.none
        for k in range(len(needs)):
            need = table._first_need[option] + k
            own = table.candidate_for(need, self.resource[base + k]) if keeps else -1
            end = NEVER if own < 0 else self._try(v, option, k, own, ready)
            if end == NEVER:
                end = self._pick(v, option, k, ready)
            if end == NEVER and self.spares and self.retry < NEVER:
                return NEVER
            if end == NEVER:
                self.duration[v] = self._fastest[option]
                for other in range(len(needs)):
                    self.resource[base + other] = table._fallback[need - k + other]
                break
        return end if 0 < end < NEVER else self._run(v, option, len(needs), ready)

    @compiled(inline=True)
    def _pick(self, v: int, option: int, k: int, ready: int) -> int:
        """Take the candidate with the least end + thrift × duration, and then the least idle."""
        table, best, least, latest = self.table, -1, np.inf, -1
        end, length = NEVER, table.need_length[table._first_need[option] + k]
        for candidate in table.candidates(table._first_need[option] + k):
            duration = table.duration(candidate, self.duration[v])
            if ready + (1 + self.thrift) * duration >= least:
                break
            free = self.free[table._unit_start[table.candidate_resource[candidate]]]
            if duration and max(free, ready) + (1 + self.thrift) * duration >= least:
                continue
            if self.spares and duration and table.units[table.candidate_resource[candidate]] == 1:
                wanted = self.wanted_at[table._unit_start[table.candidate_resource[candidate]]]
                if max(free, ready) + min(length, duration) > wanted:  # spares the calendars
                    self.retry = min(self.retry, wanted)
                    continue
            end, latest = self._try(v, option, k, candidate, ready), candidate
            score = end + self.thrift * duration + 1 - 1 / (2 + max(0, self.start[v] - free))
            if self.noise:
                score += self.noise * self.random.uniform() ** 4
            if end < NEVER and score < least and not (self.spares and self.is_in_the_way(v, k)):
                best, least = candidate, score
        if best < 0:
            return NEVER
        return end if best == latest else self._try(v, option, k, best, ready)

    @compiled
    def is_in_the_way(self, v: int, k: int) -> bool:
        """Say whether a hold leaves too few units for when they are wanted, and note that time."""
        hold, starts = v * self.width + k, self.table._unit_start
        units = range(starts[self.resource[hold]], starts[self.resource[hold] + 1])
        for unit in units if self.duration[v] else range(0):
            time, spare = self.wanted_at[unit], -1
            if time < self.release[hold]:
                for other in units:
                    spare += int(self.free[other] <= time) - int(self.wanted_at[other] <= time)
                if spare < 0:
                    self.retry = min(self.retry, time)
                    return True
        return False

    @compiled(inline=True)
    def _try(self, v: int, option: int, k: int, candidate: int, ready: int) -> int:
        self.resource[v * self.width + k] = self.table.candidate_resource[candidate]
        self.duration[v] = self.table.duration(candidate, self.duration[v])
        return self._run(v, option, k + 1, ready)

    @compiled
    def _run(self, v: int, option: int, count: int, ready: int) -> int:
        """`run`, as one copy for all that are not in a hurry."""
        return self.run(v, option, count, ready)

    @compiled
    def _run_from(self, v: int, option: int, ready: int) -> int:
        """`run_from` likewise, with all of the option's needs."""
        return self.run_from(v, option, len(self.table.needs(option)), ready)

    @compiled(inline=True)
    def longest_trail(self) -> int:
        """In a part of a schedule, return the longest path that leaves it by a resource."""
        longest = 0
        for unit in range(self.unit_count):
            hold = self.pred[self.ends + unit]
            if hold < self.ends:
                longest = max(longest, self.release[hold] + self.table._trail[unit])
        return longest
