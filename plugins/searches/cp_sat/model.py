"""The graph's problem as a CP-SAT model, and that model's solutions as the graph's."""

from collections.abc import Callable, Iterator
from itertools import product
from typing import Any

import numpy as np
from ortools.sat.python.cp_model import CpModel, Domain

from flexshop import Graph, Solution

from .calendars import starts_by_span, working_time
from .crews import Pattern
from .criteria import Expression
from .extent import Extent
from .limits import add_limits, followers
from .staff import Staff


class ShopModel:
    """`start` and `end` go by operation, and `used` by option. The graph's solution is the hint."""

    def __init__(self, graph: Graph, extent: Extent) -> None:
        self._graph, self._extent = graph, extent
        self.cp: Any = CpModel()
        self.horizon = extent.horizon(graph)
        self.makespan = self._time(graph.makespan)
        self.start, self.end, self.used = (list[Any]() for _ in range(3))
        self.leaves: list[Any] = []
        """By operation: when it frees its machine."""
        self.setups: list[tuple[int, Expression]] = []
        """Each possible setup's time, and whether it is made."""
        self.work: list[tuple[int, int, Expression]] = []  # machine, duration, and if used
        """Each possible duration, and whether it is taken."""
        self._staff = extent.crews and Staff(self, graph, extent.crews)
        machines = range(graph.machine_count) if "calendars" in graph.features else ()
        stretches = {m: extent.stretches(graph, m) for m in machines}
        self._stretches = {m: s for m, s in stretches.items() if s != [(0, self.horizon)]}
        self._intervals: list[list[Any]] = [[] for _ in range(graph.machine_count)]
        # Operations of no length could follow each other in a circle at one instant.
        self._rank: list[Any] = []
        if extent.setups and not graph.option_duration[:-1].all():
            ranks = graph.rank[:-1].tolist()
            self._rank = [self._number(0, graph.operation_count, rank) for rank in ranks]

    def build(self) -> Iterator[None]:
        """Add the constraints, in steps between which the caller may give up."""
        graph = self._graph
        for add in (self._add_operation, self._add_precedence):
            for v in range(graph.operation_count):
                add(v)
                yield
        if self._staff:
            self._staff.finish()
        for machine, options in enumerate(self._extent.options):
            self.cp.add_no_overlap(self._intervals[machine])
            # Implied, but it is what bounds a shop whose machines are full.
            work = graph.option_duration[options].tolist()
            self.cp.add(
                sum(w * self.used[o] for w, o in zip(work, options, strict=True)) <= self.makespan
            )
            if machine in self._extent.setups:
                yield from self._add_circuit(machine, options.tolist())
            else:
                for option in options.tolist():
                    self._add_ends(option, self.used[option], self.used[option])

    def solution(self, value: Callable[[Any], int]) -> Solution:
        graph = self._graph
        solution = Solution(graph.operation_count, graph.resources.width)
        if self._staff:
            self._staff.read(value, solution)
        solution.option[:] = np.flatnonzero([value(used) for used in self.used])
        ranks = [value(rank) for rank in self._rank] or graph.precedence_order.argsort()
        times = ([value(time) for time in times] for times in (self.end, self.start))
        solution.order[:] = np.lexsort(np.array([ranks, *times]))
        return solution

    def _add_operation(self, v: int) -> None:
        graph, cp = self._graph, self.cp
        began, ended = graph.start(v), int(graph.head[v])
        start, end = self._time(began), self._time(ended)
        modes = [(o, pattern) for o in graph.options(v) for pattern in self._patterns(o)]
        leaves, stay = end, None
        if graph.blocking[v]:
            left = max([ended, *map(graph.start, followers(graph, v))])
            leaves, stay = self._time(left), self._time(left - began)
            cp.add(leaves >= end)
        spans = Domain.from_values(sorted({pattern.spans[0] for _, pattern in modes}))
        size = cp.new_int_var_from_domain(spans, "")
        cp.add_hint(size, ended - began)
        cp.add(start + size == end)

        chosen: dict[int, list[Any]] = {option: [] for option in graph.options(v)}
        for option, pattern in modes:
            is_current = option == graph.option[v] and pattern.spans[0] == ended - began
            is_current = is_current and (not self._staff or self._staff.is_current(option, pattern))
            literal = self.literal(is_current)
            cp.add(size == pattern.spans[0]).only_enforce_if(literal)
            if pattern.starts is not None:
                starts = Domain.from_intervals(pattern.starts)
                cp.add_linear_expression_in_domain(start, starts).only_enforce_if(literal)
            chosen[option].append((pattern, literal))
            self.work.append((int(graph.option_machine[option]), pattern.duration, literal))
        cp.add_exactly_one(literal for own in chosen.values() for _, literal in own)
        for option, own in chosen.items():
            intervals = self._intervals[graph.option_machine[option]]
            if len(own) == 1 and stay is None:
                ((pattern, used),) = own
                span = pattern.spans[0]
                intervals.append(cp.new_optional_fixed_size_interval_var(start, span, used, ""))
            else:
                used = self.literal(option == graph.option[v])
                cp.add(used == sum(literal for _, literal in own))
                length = size if stay is None else stay
                intervals.append(cp.new_optional_interval_var(start, length, leaves, used, ""))
            self.used.append(used)
            if self._staff:
                self._staff.add(option, start, own)
        self.start.append(start)
        self.end.append(end)
        self.leaves.append(leaves)

    def _patterns(self, option: int) -> list[Pattern]:
        """Return each time that an option can take, with the starts at which it does."""
        graph = self._graph
        if self._extent.crews:
            return self._extent.crews.patterns[option]
        work = int(graph.option_duration[option])
        stretches = self._stretches.get(graph.option_machine[option])
        if stretches is None or work == 0:
            return [Pattern(work, (), (work,), None)]
        spans = starts_by_span(stretches, work, bool(graph.option_pausable[option]))
        return [Pattern(work, (), (span,), starts) for span, starts in spans.items()]

    def _add_precedence(self, v: int) -> None:
        graph = self._graph
        for u in graph.predecessors(v):
            self._add_arc(int(u), v)
        if graph.none in graph.successors(v):
            self._add_arc(v, graph.none)
        add_limits(self, graph, v)

    def _add_arc(self, u: int, v: int) -> None:
        """`none` stands for time 0 before an operation, and for the makespan after one."""
        graph, cp, none = self._graph, self.cp, self._graph.none
        room = (self.makespan if v == none else self.start[v]) - (0 if u == none else self.end[u])
        sides = ([graph.no_option] if x == none else graph.options(x) for x in (u, v))
        pairs = list(product(*sides))
        gaps = [graph.job_gap(a, b) for a, b in pairs] if graph.has_gaps else [0] * len(pairs)
        least = min(gaps)
        cp.add(room >= least)
        for pair, gap in zip(pairs, gaps, strict=True):
            if gap > least:
                both = [self.used[option] for option in pair if option != graph.no_option]
                cp.add(room >= gap).only_enforce_if(both)
        if self._rank and none not in (u, v):
            cp.add(self._rank[u] < self._rank[v])

    def _add_ends(self, option: int, is_first: Any, is_last: Any) -> None:
        graph, v = self._graph, self._graph.option_operation[option]
        if lead := graph.machine_gap(graph.no_option, option):
            self.cp.add(self.start[v] >= lead).only_enforce_if(is_first)
        if trail := graph.machine_gap(option, graph.no_option):
            self.cp.add(self.makespan >= self.end[v] + trail).only_enforce_if(is_last)

    def _add_circuit(self, machine: int, options: list[int]) -> Iterator[None]:
        """Only neighbours have a setup, so the sequence is a tour. Node 0 is its two ends."""
        graph, cp, none = self._graph, self.cp, self._graph.none
        operations = graph.option_operation[options].tolist()
        starts = [self.start[v] for v in operations]
        if (stretches := self._stretches.get(machine)) is not None:
            starts = [working_time(cp, start, stretches, self.horizon) for start in starts]
        ends = [s + w for s, w in zip(starts, graph.option_duration[options].tolist(), strict=True)]
        if self._staff or graph.blocking.any():  # it may stay for longer than its work takes
            ends = [self.leaves[v] for v in operations]
            ends = [
                working_time(cp, end, stretches, self.horizon) if stretches is not None else end
                for end in ends
            ]
        is_idle = graph.sequence_start[machine] == graph.sequence_end[machine]
        arcs = [(0, 0, self.literal(is_idle))]
        for i, (option, u) in enumerate(zip(options, operations, strict=True)):
            is_here = graph.option[u] == option
            is_first = self.literal(is_here and graph.machine_pred[u] == none)
            is_last = self.literal(is_here and graph.machine_succ[u] == none)
            arcs += (0, i + 1, is_first), (i + 1, 0, is_last), (i + 1, i + 1, ~self.used[option])
            cp.add_implication(self.used[option], ~arcs[0][2])
            self._add_ends(option, is_first, is_last)
            self.setups.append((graph.setup_time(graph.no_option, option), is_first))
            for j, setup in enumerate(self._extent.setups[machine][i].tolist()):
                if (v := operations[j]) == u:
                    continue
                is_next = graph.machine_succ[u] == v and graph.option[v] == options[j]
                follows = self.literal(is_here and is_next)
                arcs.append((i + 1, j + 1, follows))
                cp.add(starts[j] >= ends[i] + setup).only_enforce_if(follows)
                if stretches is not None:
                    cp.add(self.start[v] >= self.leaves[u]).only_enforce_if(follows)
                if self._rank:
                    cp.add(self._rank[u] < self._rank[v]).only_enforce_if(follows)
                self.setups.append((setup, follows))
            yield
        cp.add_circuit(arcs)

    def _time(self, hint: int) -> Any:
        return self._number(0, self.horizon, hint)

    def _number(self, low: int, high: int, hint: int) -> Any:
        variable = self.cp.new_int_var(low, high, "")
        self.cp.add_hint(variable, hint)
        return variable

    def literal(self, hint: object) -> Any:
        literal = self.cp.new_bool_var("")
        self.cp.add_hint(literal, bool(hint))
        return literal
