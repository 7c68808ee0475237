"""A draft that gives its operations their resources too."""

import numpy as np

from ...jit.kernels import compiled
from ..arrays import NEVER
from ..draft import Draft
from ..solution import Solution
from .graph import ResourceGraph, save_resources
from .roster import Roster


class ResourceDraft(Draft):
    """`end_of` chooses an option's resources, and `add` then takes those, or else the graph's."""

    _graph: ResourceGraph

    def __init__(self, graph: ResourceGraph) -> None:
        super().__init__(graph)
        self._roster = Roster(graph, graph._calendars, graph.random)
        self._adapts, self._turn, self._clears = False, 0, 0
        # By operation: after which `clear` it was lifted. By unit: the graph's next hold on it.
        self._lifted = np.zeros(graph.operation_count + 1, np.int64)
        self._coming = np.zeros(self._roster.unit_count, np.int32)
        self._has_choice = graph.resources._have_choices()
        # What `end_of` chose: by need the resource, and by option the turn and the duration.
        self._chosen = np.zeros(len(graph.resources.need_length), np.int32)
        self._chosen_at, self._chosen_duration = np.full((2, graph.option_count), -1, np.int64)

    @compiled(inline=True)
    def prefer(self, thrift: float, noise: float, adapts: bool) -> None:
        self._roster.thrift, self._roster.noise, self._adapts = thrift, noise, adapts

    @compiled
    def end_of(self, option: int) -> int:
        self._require(option)
        roster, v = self._roster, self._graph.option_operation[option]
        if self.end[v] >= 0:
            raise ValueError("the draft has this operation already: call clear() first")
        end = roster.choose(
            v, option, max(self.job_ready(option), self.machine_ready(option)), False
        )
        self._chosen_at[option], self._chosen_duration[option] = self._turn, roster.duration[v]
        first = roster.table._first_need[option]
        for need in roster.table.needs(option):
            self._chosen[need] = roster.resource[v * roster.width + need - first]
        return end

    @compiled(inline=True)
    def lift(self, v: int) -> None:
        self._lifted[v] = self._clears

    @compiled
    def fit(self, option: int, slack: int) -> tuple[int, int]:
        self._require(option)
        roster, own, table = self._roster, self._graph._roster, self._roster.table
        v = self._graph.option_operation[option]
        for need in table.needs(option):
            for candidate in table.candidates(need):
                resource = table.candidate_resource[candidate]
                for unit in range(table._unit_start[resource], table._unit_start[resource + 1]):
                    hold, x = self._coming[unit], own.operation[self._coming[unit]]
                    while hold < own.ends and (self.end[x] >= 0 or self._lifted[x] == self._clears):
                        hold, x = own.succ[hold], own.operation[own.succ[hold]]
                    self._coming[unit] = hold
                    roster.wanted_at[unit] = own.start[x] + slack if hold < own.ends else NEVER
        roster.spares, roster.retry = True, NEVER
        end = self.end_of(option)
        roster.spares = False
        for k in range(len(table.needs(option)) - 1 if end < NEVER else 0):  # the last moved them
            end = NEVER if roster.is_in_the_way(v, k) else end
        if end == NEVER:
            self._chosen_at[option] = -1
        return end, NEVER if roster.retry == NEVER else roster.retry - slack

    @compiled(inline=True)
    def staffed_from(self, option: int) -> int:
        self.end_of(option)
        return int(self._roster.start[self._graph.option_operation[option]])

    @compiled(inline=True)
    def add(self, option: int) -> None:
        self._require(option)
        v, is_chosen = self._graph.option_operation[option], self._chosen_at[option] == self._turn
        if option == self._graph.option[v] and not is_chosen:
            self.keep(v)
        else:
            self._add_anew(v, option, is_chosen)

    @compiled
    def _add_anew(self, v: int, option: int, is_chosen: bool) -> None:
        graph, roster = self._graph, self._roster
        if self.end[v] >= 0:
            raise ValueError("the draft has this operation already: call clear() first")
        base, first = v * roster.width, roster.table._first_need[option]
        count = len(roster.table.needs(option))
        ready = max(self.job_ready(option), self.machine_ready(option))
        roster.copy_from(graph._roster, v)
        if is_chosen:
            for k in range(roster.width):
                roster.resource[base + k] = (
                    self._chosen[first + k] if k < count else roster.table.none
                )
            roster.duration[v] = self._chosen_duration[option]
            end = roster._run(v, option, count, ready)
        else:
            end = roster.choose(v, option, ready, True)
        self.differs |= option != graph.option[v] or self._has_other_resources(v)
        self._take(v, option, count, end)

    @compiled
    def keep(self, v: int) -> None:
        """It takes nothing on trust: in another order, a pool may have a unit sooner."""
        graph, roster, own = self._graph, self._roster, self._graph._roster
        if self.end[v] >= 0:
            raise ValueError("the draft has this operation already: call clear() first")
        option, before = graph.option[v], graph.job_pred[v]
        by_job = self.end[before] + graph._job_in[v]
        if graph._joins[v] or self.option[before] != graph.option[before] or self.end[before] < 0:
            by_job = self._job_ready(option)
        before = self.last[graph.machine[v]]
        by_machine = self.end[graph.option_operation[before]]
        if graph._machine_in[v] or before != graph.option[graph.machine_pred[v]]:
            by_machine = self._machine_ready(option)

        roster.copy_from(own, v)
        count = roster.table._end_need[option] - roster.table._first_need[option]
        free, end = roster.free_for(v, count), graph.head[v]
        ready = max(by_job, by_machine, free)
        if not own.ready[v] <= ready <= own.start[v]:
            end = roster.run_from(v, option, count, ready)
            alone = max(by_job, by_machine)
            is_held_up = end > max(graph.head[v], alone + roster.duration[v])
            if self._adapts and is_held_up and self._has_choice[option]:
                end = self._adapt(v, option, alone, end)
        self._take(v, option, count, end)

    @compiled
    def _job_ready(self, option: int) -> int:
        return self.job_ready(option)

    @compiled
    def _machine_ready(self, option: int) -> int:
        return self.machine_ready(option)

    @compiled(inline=True)
    def _take(self, v: int, option: int, count: int, end: int) -> None:
        graph = self._graph
        pred = graph.option_operation[self.last[graph.option_machine[option]]]
        self.differs |= (pred != graph.machine_pred[v]) | (end != graph.head[v])
        self._roster.take(v, count)
        self._put(v, option, end, self._roster.duration[v])
        self._turn += 1

    @compiled(inline=True)
    def _has_other_resources(self, v: int) -> bool:
        roster, differs = self._roster, False
        for hold in range(v * roster.width, (v + 1) * roster.width):
            differs |= roster.resource[hold] != self._graph._roster.resource[hold]
        return differs

    @compiled
    def _adapt(self, v: int, option: int, ready: int, end: int) -> int:
        """Give an operation that has been delayed other resources, if it gains by them."""
        roster = self._roster
        noise, duration, roster.noise = roster.noise, roster.duration[v], 0.0
        other = roster.choose(v, option, ready, False)
        roster.noise = noise
        if other + roster.thrift * roster.duration[v] < end + roster.thrift * duration:
            self.differs = True
            return other
        if self._has_other_resources(v):
            roster.copy_from(self._graph._roster, v)
            roster._run(v, option, len(roster.table.needs(option)), ready)
        return end

    @compiled(inline=True)
    def _clear_resources(self) -> None:
        own = self._graph._roster
        self._roster.clear()
        self._turn, self._clears = self._turn + 1, self._clears + 1
        for unit in range(own.unit_count):
            self._coming[unit] = own.succ[own.ends + unit]

    @compiled(inline=True)
    def _longest_trail(self) -> int:
        return self._roster.longest_trail() if self._graph._has_trails else 0

    @compiled(inline=True)
    def _save_resources(self, solution: Solution) -> None:
        save_resources(self._roster, solution)
