"""Holds a schedule's rows to the constraints of plugins, with none of the graph's timing."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from math import ceil, lcm
from typing import Any, NamedTuple

from ..composition.config import Config
from ..composition.registry import Registry
from ..graph.general.branching import BranchingShop
from ..graph.problem.encoding import encode
from ..graph.shop import Shop
from ..graph.timed.graph import with_needs
from ..graph.timed.rules import Rule
from ..graph.timed.times import Frame, Times
from ..jit.kernels import compiled
from ..jit.link import Link
from ..model.instance import Instance
from ..model.limits import Violation
from ..model.parts import Operation
from ..model.progress.matching import match_rows
from ..model.result import Schedule, ScheduledOperation
from ..model.values import Time, from_ticks
from .composer import Composer
from .replanning.facts import enter_rows
from .replanning.warm_start import adapt


class Ruling(NamedTuple):
    instance: Instance
    """With the durations that the rules give these rows."""
    violations: list[Violation]


def rule_on(
    instance: Instance,
    rows: Schedule,
    specs: Sequence[Config],
    registry: Registry,
    scale: int = 1,
    past: Collection[int] = (),
) -> Ruling:
    """The shipped limits are left to the checker, and so are rows that are missing or unknown."""
    specs = [s for s in specs if registry.find("constraint", s["name"]).package != "flexshop"]
    keys = {(str(row.job), str(row.operation)) for row in rows} if specs else ()
    if not len(keys) == len(rows) == instance.operation_count:
        return Ruling(instance, [])
    matched = match_rows(instance, rows).rows
    if len(matched) < len(rows):
        return Ruling(instance, [])
    composer = Composer(registry)
    judge = _Judge(instance, matched, scale, past)
    rules = composer.rules(specs, judge.frame).listed
    as_run = composer.guarded(judge.with_durations, rules)
    return Ruling(as_run, composer.guarded(lambda: [v for r in rules for v in judge.violations(r)]))


class _Judge:
    def __init__(
        self,
        instance: Instance,
        rows: dict[int, ScheduledOperation],
        scale: int,
        past: Collection[int],
    ) -> None:
        """`rows` are in order of time."""
        moments = {
            instance._on_grid(time) for row in rows.values() for time in (row.start, row.end)
        }
        self._scale = lcm(scale, instance.scale, instance._scale_for(moments))
        self._instance, self._rows, self._past = instance, rows, past
        problem = with_needs(encode(instance, self._scale))
        self.frame = Frame.of(shop := BranchingShop(problem))
        times, table = self.frame.past, shop.resources
        enter_rows(self.frame, adapt(instance, problem, rows), rows, self._ticks)
        times.work[:] = shop.option_duration[times.option]
        for v in rows:
            for need in table.needs(times.option[v])[:1]:
                if (candidate := table.candidate_for(need, times.resource[v, 0])) >= 0:
                    times.work[v] = table.duration(candidate, times.work[v])

    def with_durations(self, rules: Sequence[Rule]) -> Instance:
        times, links = self.frame.past, [rule.duration for rule in rules if rule.duration]
        if not links:
            return self._instance
        for v in (v for v in self._rows if v not in self._past):
            for link in links:
                times.work[v] = max(0, _ask_about(link, self.frame.shop, times, v))
        places = iter(range(len(self._rows)))
        jobs = [
            replace(
                job, operations=tuple(self._lasting(step, next(places)) for step in job.operations)
            )
            for job in self._instance.jobs
        ]
        return self._instance._rebuilt(jobs=jobs)

    def _lasting(self, step: Operation, v: int) -> Operation:
        machine, work = self._rows[v].machine, self._time(self.frame.past.work[v])
        if machine not in step.durations:
            return step
        if not step.modes:
            return replace(step, durations={**step.durations, machine: work})
        modes: Any = {**step.modes, machine: dict.fromkeys(step.modes[machine], work)}
        return replace(step, durations={}, modes=modes)

    def violations(self, rule: Rule) -> Iterator[Violation]:
        shop, times, name = self.frame.shop, self.frame.past, rule.constraint.name
        if link := rule.earliest:
            for v in self._rows:
                early = _ask_about(link, shop, times, v) - times.start[v]
                if early > 0 and not (v in self._past and self._is_forgiven(link, v)):
                    yield self._blame(name, v, early, "starts {} too early")
        if rule.violation and (total := rule.violation.invoke(shop, times)) > 0:
            culprits = [pair for pair in rule.constraint.culprits(shop, times) if pair[1] > 0]
            yield from (self._blame(name, int(v), by, "breaks it by {}") for v, by in culprits)
            if not culprits:
                amount = self._time(total)
                yield Violation(name, None, None, amount, f"the plan breaks it by {amount}")

    def _is_forgiven(self, earliest: Link, v: int) -> bool:
        """Say whether the past alone has broken the rule by as much."""
        shop, times = self.frame.shop, self.frame.past
        alone, future = times.copy(), [x for x in self._rows if x not in self._past]
        alone.start[future] = alone.end[future] = 0
        return _ask_about(earliest, shop, times, v) <= _ask_about(earliest, shop, alone, v)

    def _blame(self, rule: str, v: int, ticks: int, words: str) -> Violation:
        row, amount = self._rows[v], self._time(ticks)
        label = f"job {row.job}, operation {row.operation}"
        return Violation(rule, row.job, row.operation, amount, f"{label} {words.format(amount)}")

    def _ticks(self, time: Time) -> int:
        return ceil(self._instance._exact(self._instance._on_grid(time)) * self._scale)

    def _time(self, ticks: int) -> Time:
        return from_ticks(int(ticks), self._scale)


@compiled
def _ask_about(link: Link, shop: Shop, times: Times, v: int) -> int:
    return link.call((shop, times, v))
