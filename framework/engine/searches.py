"""The sessions of one run, one after another, and their shares of its budget."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace

from ..composition.config import Config
from ..composition.registry import Registry
from ..graph.graph import Graph
from ..graph.random import Random
from ..graph.solution import Solution
from ..jit.whole import cuts
from ..model.failures import RunError, stopped_by
from ..model.result import Improvement, Progress
from .composer import Composer
from .mistakes import cut_fractions
from .plan import Plan
from .replanning.stability import hold_still
from .session import Session, Share
from .stage import Stage

# Of what is left of the budget, a level of priority gets this share if another follows.
_LEVEL_SHARE = 2 / 3
# Kept back from the time limit for building, checking and writing the schedule.
WRAP_UP_SECONDS_PER_ROW, _WRAP_UP_SECONDS_IN_ARRAYS = 1.7e-5, 3e-6
_WRAP_UP_SECONDS_FOR_RESOURCES = 6e-5


@dataclass
class Record:
    """What a run has reached."""

    progress: Progress
    graph: Graph | None = None
    improvements: list[Improvement] = field(default_factory=list)
    stopped_by: str = "optimal"
    failure: BaseException | None = None


@dataclass
class Searches:
    record: Record
    plan: Plan
    registry: Registry
    verify: bool
    began: float
    patience: int | None
    observe: Callable[[Progress], None]

    def by_levels(self, by_level: Sequence[Config], part: float) -> Solution:
        """Take the levels of priority in turn, within a part of the budget."""
        record, solution, proved = self.record, None, list[int]()
        cuts.take()
        for config in by_level:
            is_last = config is by_level[-1]
            stage = Stage(self.plan, config, Composer(self.registry), solution)
            share = self._share(config["stop"], 1 if is_last else _LEVEL_SHARE, part, is_last)
            session = Session(stage, share, config, self.registry, self.verify, proved)
            progress = self._run(session, self.observe)
            record.failure, proved = session.false_proof() or record.failure, session.proved()
            if found := session.best_solution():
                if progress.violation < record.progress.violation:
                    record.improvements.clear()
                solution, record.progress, record.stopped_by = found, progress, session.stopped_by()
                record.improvements += session.improvements()
            if record.failure or record.stopped_by == "infeasible":
                break
        if solution is None:
            raise record.failure or RunError("the run found no schedule")
        record.graph = stage.schedule_graph(solution)
        record.failure = record.failure or cut_fractions(
            config, self.registry, record.graph.makespan
        )
        if len(record.progress.objectives) < len(by_level):  # those that were not reached
            self._measure(by_level[-1], solution, proved)
        self._note_failure()
        return solution

    def steadily(self, config: Config, steady: Config, best: Solution, within: float) -> None:
        """Trade up to `within` percent of the first objective for fewer changes."""
        record = self.record

        def spent(progress: Progress) -> Progress:
            return replace(
                record.progress, seconds=progress.seconds, iterations=progress.iterations
            )

        def search(stage: Stage, part: float) -> Solution | None:
            share = self._share(steady["stop"], part, 1, True)
            session = Session(stage, share, steady, self.registry, self.verify)
            record.progress = spent(
                self._run(session, lambda progress: self.observe(spent(progress)))
            )
            return None if record.failure else session.best_solution()

        self._measure(
            config,
            hold_still(self.plan, steady, self.registry, best, within, search),
            [],
            keep=True,
        )
        final = record.progress
        last = Improvement(final.seconds, final.iterations, final.makespan or 0, final.objectives)
        first = next(iter(final.objectives))
        worse = [
            each for each in record.improvements if each.objectives[first] > last.objectives[first]
        ]
        record.improvements = [*worse, last]
        if record.stopped_by == "optimal" and final.objectives != final.bounds:
            record.stopped_by = "search_ended"
        self._note_failure()

    def _run(self, session: Session, observe: Callable[[Progress], None]) -> Progress:
        self.record.failure = session.run(self.began, observe)
        return session.progress(self.began)

    def _note_failure(self) -> None:
        if failure := self.record.failure:
            self.record.stopped_by = stopped_by(failure)

    def _measure(
        self, config: Config, solution: Solution, proved: list[int], *, keep: bool = False
    ) -> None:
        """Make a solution the run's own. With `keep`, the first level's bound stays as it is."""
        record, composer = self.record, Composer(self.registry)
        stage = Stage(self.plan, config, composer, solution, real_time=True)
        graph = stage.graph(composer, Random(0))
        composer.guarded(graph.load, solution)
        bounds = stage.bounds(graph)[1]
        bounds[: len(proved)] = proved
        record.graph, found = graph, stage.values(bounds.tolist())
        found |= dict(list(record.progress.bounds.items())[:keep])
        values = stage.values([graph._value(level) for level in range(len(stage.levels))])
        makespan = stage.makespan(graph.makespan)
        record.progress = replace(
            record.progress, makespan=makespan, objectives=values, bounds=found
        )

    def _share(self, stop: Config, share: float, part: float, is_last: bool) -> Share:
        """Return a share of what is left of a part of the budget."""
        plan, spent = self.plan, self.record.progress
        seconds, iterations = stop["time_limit"], stop["iterations"]
        if seconds is not None:
            in_arrays = plan.instance._routes and not plan.fixed
            each = _WRAP_UP_SECONDS_IN_ARRAYS if in_arrays else WRAP_UP_SECONDS_PER_ROW
            each += _WRAP_UP_SECONDS_FOR_RESOURCES * bool(plan.instance.resources)
            seconds -= each * plan.instance.operation_count
            seconds = spent.seconds + share * (part * seconds - spent.seconds)
        if iterations is not None:
            iterations = int(share * max(0, part * iterations - spent.iterations))
        return Share(seconds, iterations, spent.iterations, is_last, self.patience)
