"""The resources of a CP-SAT model."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from flexshop import Graph, Solution

from .crews import Crews, Pattern

if TYPE_CHECKING:
    from collections.abc import Callable

    from .model import ShopModel


class Staff:
    """Each need has a literal for each candidate, and each resource a cumulative constraint."""

    def __init__(self, model: ShopModel, graph: Graph, crews: Crews) -> None:
        self._model, self._graph, self._crews = model, graph, crews
        self._intervals: list[list[Any]] = [[] for _ in range(graph.resources.count)]
        self._choices: list[tuple[int, int, int, Any]] = []

    def is_current(self, option: int, pattern: Pattern) -> bool:
        """Say whether the graph's solution has this pattern."""
        graph, v = self._graph, self._graph.option_operation[option]
        if option != graph.option[v]:
            return False
        needs = enumerate(graph.resources.needs(option))
        own = [graph.resources.candidate_for(need, graph.resource[v, k]) for k, need in needs]
        start, *times = graph.times_with(option, own, graph.start(v))
        kinds = zip(own, self._crews.kinds[option], pattern.kinds, strict=True)
        fits = all(candidate in each[kind] for candidate, each, kind in kinds)
        return fits and tuple(time - start for time in times) == pattern.spans

    def add(self, option: int, start: Any, patterns: list[tuple[Pattern, Any]]) -> None:
        """`patterns` has the literal of each."""
        graph, model, cp = self._graph, self._model, self._model.cp
        v = graph.option_operation[option]
        for k, kinds in enumerate(self._crews.kinds[option]):
            for kind, candidates in enumerate(kinds):
                own = [(p, literal) for p, literal in patterns if p.kinds[k] == kind]
                spans = {p.spans[k + 1] for p, _ in own}
                size, end = max(spans, default=0), None
                if len(spans) > 1:
                    size = cp.new_int_var(min(spans), max(spans), "")
                    end = cp.new_int_var(0, model.horizon + max(spans), "")
                    cp.add(start + size == end)
                    for pattern, literal in own:
                        cp.add(size == pattern.spans[k + 1]).only_enforce_if(literal)
                literals = []
                for resource in graph.resources.candidate_resource[candidates].tolist():
                    is_used = model.literal(
                        option == graph.option[v] and graph.resource[v, k] == resource
                    )
                    literals.append(is_used)
                    self._choices.append((v, k, resource, is_used))
                    self._intervals[resource].append(
                        cp.new_optional_fixed_size_interval_var(start, size, is_used, "")
                        if end is None
                        else cp.new_optional_interval_var(start, size, end, is_used, "")
                    )
                cp.add(sum(literals) == sum(literal for _, literal in own))

    def finish(self) -> None:
        table, cp = self._graph.resources, self._model.cp
        for resource, intervals in enumerate(self._intervals):
            busy = [
                cp.new_fixed_size_interval_var(0, t, "") for t in table.free_from(resource) if t
            ]
            every = [*intervals, *busy]
            # In a disjunctive, which propagates far better, work of no length would need room too.
            if table.units[resource] == 1 and self._graph.option_duration[:-1].all():
                cp.add_no_overlap(every)
            else:
                cp.add_cumulative(every, [1] * len(every), int(table.units[resource]))

    def read(self, value: Callable[[Any], int], solution: Solution) -> None:
        for v, k, resource, is_used in self._choices:
            if value(is_used):
                solution.resource[v, k] = resource
