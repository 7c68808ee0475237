"""The shipped objectives, as expressions of a CP-SAT model."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import cached_property
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np

from flexshop import NEVER, Criteria, Graph, InputError, Outcome

from ...objectives.delivery import MaxTardiness, Tardiness, TardyJobs
from ...objectives.effort import MaxWorkload, SetupTime, Workload
from ...objectives.throughput import FlowTime, Makespan

if TYPE_CHECKING:
    from .model import ShopModel

Expression: TypeAlias = Any


class Expressions:
    """Each is at least the objective's value for the whole shop, and can be equal to it."""

    def __init__(self, model: ShopModel, graph: Graph, criteria: Criteria) -> None:
        self._model, self._graph, self._criteria = model, graph, criteria
        self._shop, self._rest = criteria.shop, criteria.rest
        self._horizon = max(model.horizon, self._rest.makespan)

    def levels(self) -> list[Expression]:
        return [
            sum(factor * _KNOWN[type(objective)](self) for factor, objective in level)
            for level in self._criteria.levels
        ]

    def makespan(self) -> Expression:
        return self._at_least([self._model.makespan, self._rest.makespan], self._horizon)

    def tardiness(self) -> Expression:
        return sum(w * self._at_least([late], most) for w, late, most in self._lateness())

    def tardy_jobs(self) -> Expression:
        total, cp = 0, self._model.cp
        for weight, late, most in self._lateness():
            is_late = cp.new_bool_var("")
            cp.add(self._at_least([late], most) == 0).only_enforce_if(~is_late)
            total += weight * is_late
        return total

    def max_tardiness(self) -> Expression:
        jobs = list(self._lateness())
        return self._at_least([late for _, late, _ in jobs], max(most for *_, most in jobs))

    def flow_time(self) -> Expression:
        jobs = zip(self._shop.weight.tolist(), self._done, self._shop.release.tolist(), strict=True)
        return sum(w * self._at_least([done - release], self._horizon) for w, done, release in jobs)

    def setup_time(self) -> Expression:
        return self._rest.setup_time + sum(time * arc for time, arc in self._model.setups)

    def workload(self) -> Expression:
        return int(self._rest.workload.sum()) + sum(
            time * used for _, time, used in self._model.work
        )

    def max_workload(self) -> Expression:
        loads = self._rest.workload.tolist()
        most = max(loads) + self._horizon
        for machine, time, used in self._model.work:
            loads[machine] += time * used
        return self._at_least(loads, most)

    @cached_property
    def _done(self) -> list[Expression]:
        done, starts = self._rest.completion.tolist(), self._graph.job_start
        for place, job in enumerate(self._criteria.jobs.tolist()):
            ends = self._model.end[starts[place] : starts[place + 1]]
            done[job] = self._at_least([*ends, done[job]], self._horizon)
        return list(done)

    def _lateness(self) -> Iterator[tuple[int, Expression, int]]:
        """Yield the weight, the lateness and the most that it can be, of each job with a date."""
        jobs = zip(self._shop.weight.tolist(), self._done, self._shop.due.tolist(), strict=True)
        for weight, done, due in jobs:
            if due < NEVER:
                yield weight, done - min(due, self._horizon), max(0, self._horizon - due)

    def _at_least(self, values: list[Expression], most: int) -> Expression:
        variable = self._model.cp.new_int_var(0, most, "")
        for value in values:
            self._model.cp.add(variable >= value)
        return variable


# By exact class, since a subclass may value a schedule in another way.
_KNOWN: dict[type, Callable[[Expressions], Expression]] = {
    Makespan: Expressions.makespan,
    Tardiness: Expressions.tardiness,
    TardyJobs: Expressions.tardy_jobs,
    MaxTardiness: Expressions.max_tardiness,
    FlowTime: Expressions.flow_time,
    SetupTime: Expressions.setup_time,
    Workload: Expressions.workload,
    MaxWorkload: Expressions.max_workload,
}


def require_known(criteria: Criteria | None) -> None:
    for level in criteria.levels if criteria else ():
        for _, objective in level:
            if type(objective) not in _KNOWN:
                raise InputError(f"it models only the shipped objectives, not '{objective.name}'")


def values_of(graph: Graph, criteria: Criteria) -> list[int]:
    """Return each level's value for the graph's solution, with what lies outside it."""
    part, rest = graph.outcome, criteria.rest
    whole = Outcome(criteria.shop.job_count, criteria.shop.machine_count)
    whole.completion[:], whole.workload[:] = rest.completion, rest.workload + part.workload
    np.maximum.at(whole.completion, criteria.jobs, part.completion)
    whole.makespan = max(rest.makespan, part.makespan)
    whole.setup_time = rest.setup_time + part.setup_time
    return [
        sum(factor * int(objective.value(criteria.shop, whole)) for factor, objective in level)
        for level in criteria.levels
    ]
