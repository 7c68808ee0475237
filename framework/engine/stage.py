"""One level of priority: the search for its objective, while those before it keep their values."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction
from math import floor, lcm

import numpy as np

from ..components.objective import Objective
from ..composition.config import Config
from ..composition.levels import Level, label, terms
from ..composition.registry import Registry
from ..composition.support import constraints_of, run_features
from ..errors import InputError
from ..graph.arrays import NEVER, Ticks, ticks
from ..graph.building import build_graph
from ..graph.general.goal import MAX_VALUE, Anchor, Goal, Term
from ..graph.general.outcome import Outcome, Surroundings
from ..graph.graph import Graph
from ..graph.problem import TIMED_FEATURES, Problem
from ..graph.random import Random
from ..graph.solution import Solution
from ..graph.timed.goal import TimedGoal
from ..graph.timed.graph import TimedGraph
from ..graph.timed.rules import Rules
from ..model.values import Time, from_ticks
from .bound import ideal_outcome
from .composer import Composer
from .plan import Plan
from .working_time import WorkingTime


def is_makespan(levels: Sequence[Level]) -> bool:
    return [label(level) for level in levels] == ["makespan"]


def problem_for(problem: Problem, config: Config, registry: Registry) -> Problem:
    """Return the problem with the features that a config's constraints and objectives add."""
    features = run_features(config, registry, problem.features)
    return problem if features == problem.features else replace(problem, features=features)


def anchored(problem: Problem) -> Problem:
    return replace(problem, features=problem.features | {"times"})


@dataclass(frozen=True)
class Measure:
    """A level's objectives, and the factors that bring them to one `scale`."""

    label: str
    parts: list[tuple[int, Objective]]
    scale: int


class Stage:
    """Builds each thread's graph, and turns its values into the user's units."""

    def __init__(
        self,
        plan: Plan,
        config: Config,
        composer: Composer,
        incumbent: Solution | None = None,
        *,
        real_time: bool = False,
        anchor: Anchor | None = None,
    ) -> None:
        """The config's objective ends with this level. `incumbent` is what the others reached.

        `composer` is for the caller's thread.
        """
        assert plan.problem  # something is left to plan
        self.plan, self.incumbent, self._registry = plan, incumbent, composer.registry
        self.levels: Sequence[Level] = config["objective"]
        self.trades = bool(config.get("front"))
        self._is_makespan, self._anchor = is_makespan(self.levels) and not anchor, anchor
        self._real = problem = problem_for(
            anchored(plan.problem) if anchor else plan.problem, config, composer.registry
        )
        self._constraints = constraints_of(config, composer.registry, problem.features)
        self._working = WorkingTime.of(problem) if self._is_makespan and not real_time else None
        self.problem = self._working.problem if self._working else problem
        self.reference = ticks([0] * len(self.levels))
        self.measures = [Measure("makespan", [], plan.scale)]
        if not self._is_makespan:
            self.measures = _compose(plan, self.levels, composer)[0]
            if incumbent:
                graph = self.graph(composer, Random(0))
                composer.guarded(graph.load, incumbent)
                self.reference = ticks([graph._value(level) for level in range(len(self.levels))])

    def graph(self, composer: Composer, random: Random) -> Graph:
        goal, plan = None, self.plan
        if not self._is_makespan:
            found = _compose(plan, self.levels, composer)[1]
            aim = np.array([[1.0], [0], [0]]).repeat(len(self.levels), 1) if self.trades else None
            goal = Goal(
                plan.shop, found, self.reference, plan.surroundings.copy(), self._anchor, aim
            )
        return build_graph(self.problem, random, goal, self._rules(composer))

    def schedule_graph(self, solution: Solution) -> Graph:
        """Return the solution in real time."""
        composer = Composer(self._registry)
        graph = build_graph(self._real, Random(0), None, self._rules(composer))
        composer.guarded(graph.load, solution.copy())
        return graph

    def _rules(self, composer: Composer) -> Rules | None:
        is_timed = self._real.features & TIMED_FEATURES
        return composer.rules(self._constraints, self.plan.frame) if is_timed else None

    def bounds(self, graph: Graph) -> tuple[int, Ticks]:
        """Return lower bounds on the makespan and on each level."""
        # A rule may shorten any duration, and an anchor has a cost of its own.
        if self._anchor or (isinstance(graph, TimedGraph) and graph._rules.stretches):
            return 0, ticks([0] * len(self.levels))
        ideal = ideal_outcome(graph)
        self._require_deadlines_in_reach(graph, ideal)
        if self._is_makespan:
            makespan = max(ideal.makespan, self._worked(self.plan.floor))
            return makespan, ticks([makespan])
        self.plan.surroundings.combine(ideal)
        whole, shop = self.plan.surroundings.whole, self.plan.shop
        sums = (sum(f * int(part.bound(shop, whole)) for f, part in m.parts) for m in self.measures)
        return ideal.makespan, ticks(list(sums))

    def _require_deadlines_in_reach(self, graph: Graph, ideal: Outcome) -> None:
        """A replan makes the best of a deadline that has become impossible."""
        shop, scale = self.plan.instance, self.plan.scale
        for job in () if self.plan.is_replan else (ideal.completion > graph.deadline).nonzero()[0]:
            limit, end = (
                from_ticks(int(t[job]), scale) for t in (graph.deadline, ideal.completion)
            )
            raise InputError(
                f"job {graph.job_names[job]} cannot meet its deadline of {shop._describe(limit)} "
                f"even alone: it is done at {shop._describe(end)} at the earliest"
            )

    def target(self, value: float | None) -> int:
        """Return the largest value of the first level that is no worse than this one."""
        if value is None or self._anchor:
            return -1
        # Results are rounded to six places, and so is what a user reads off one.
        scale = self.measures[0].scale
        limit = min(floor(Decimal(str(value)) * scale), NEVER // 2)
        limit += from_ticks(limit + 1, scale) <= Decimal(str(value))
        return self._worked(limit) if self._is_makespan else limit

    def makespan(self, length: int) -> Time:
        return self.plan.time(self._working.wall(length) if self._working else length)

    def values(self, values: Sequence[int]) -> dict[str, Time]:
        if self._is_makespan:
            return {"makespan": self.makespan(values[0])}
        pairs = zip(self.measures, values, strict=True)
        return {measure.label: from_ticks(value, measure.scale) for measure, value in pairs}

    def in_real_time(self, values: list[int]) -> list[int]:
        return [self._working.wall(values[0])] if self._working else values

    def _worked(self, wall: int) -> int:
        return self._working.worked(wall) if self._working else wall


def past_values(plan: Plan, levels: Sequence[Level], composer: Composer) -> dict[str, Time]:
    """Return the objectives of a plan in which everything has started."""
    measures, found = _compose(plan, levels, composer)
    goal = Goal(plan.shop, found, ticks([0] * len(levels)), Surroundings(plan.shop))
    if any(term.objective.needs_times for term in found):
        goal = TimedGoal(goal, plan.frame.past)
    past = plan.surroundings.base
    return {m.label: from_ticks(goal.value(i, past, True), m.scale) for i, m in enumerate(measures)}


def require_fit(plan: Plan, levels: Sequence[Level], composer: Composer) -> None:
    """Refuse an objective that could overflow, or that reads weights which are in doubt.

    The outcome doubles up to the horizon, so that a value shows as too large before it wraps.
    """
    if is_makespan(levels):
        return

    def untimed() -> list[Term]:
        return [t for t in _compose(plan, levels, composer)[1] if not t.objective.needs_times]

    measures, found = _compose(plan, levels, composer)[0], untimed()
    shop, outcome = plan.shop, Outcome(plan.shop.job_count, plan.shop.machine_count)
    for level, measure in enumerate(measures):
        for shift in range(plan.horizon.bit_length(), -1, -1):
            time = outcome.setup_time = max(1, plan.horizon >> shift)
            outcome.completion[:], outcome.workload[:] = shop.release + time, time
            outcome.makespan = int(outcome.completion.max())
            own = (term for term in found if term.level == level)
            total = sum(
                t.factor * max(1, abs(composer.value_of(t.link, shop, outcome))) for t in own
            )
            if total >= MAX_VALUE:
                raise InputError(
                    f"the objective {measure.label} could overflow 64 bits on this instance: "
                    "use smaller weights, a larger unit or fewer decimal places"
                )
    if doubt := vars(plan.instance).get("_weights_in_doubt"):
        before = [composer.value_of(term.link, shop, outcome) for term in found]
        shop.weight += 1
        after = [composer.value_of(term.link, shop, outcome) for term in untimed()]
        shop.weight -= 1
        if before != after:
            raise InputError(doubt)


def _compose(
    plan: Plan, levels: Sequence[Level], composer: Composer
) -> tuple[list[Measure], list[Term]]:
    measures, found = [], []
    for place, level in enumerate(levels):
        made = [
            (Fraction(weight), *composer.objective(spec, plan.shop, f"objective.{place}.{term}"))
            for term, (weight, spec) in enumerate(terms(level))
        ]
        shares = [weight / int(objective.scale(plan.shop)) for weight, objective, _ in made]
        scale = lcm(*(share.denominator for share in shares))
        factors = [int(share * scale) for share in shares]
        parts = [(factor, made[i][1]) for i, factor in enumerate(factors)]
        measures.append(Measure(label(level), parts, scale))
        found += [Term(*made[i][1:], place, factor) for i, factor in enumerate(factors)]
    return measures, found
