"""Runs trials, one run after another, and prunes those that fall behind the best."""

import random
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from ...composition.config import Config
from ...model.failures import RunError
from ..pools.pool import Pool
from ..pools.remote_run import Outcome
from ..reports.statistics import Levels, deciding, mean_levels, minus, rounded, wilcoxon_p
from .scores import Scorer, as_number
from .space import Dimension, Space

if TYPE_CHECKING:
    from optuna import Study, Trial
    from optuna.trial import FrozenTrial

# Failures in a row that end the study, before any trial has succeeded and after.
_FIRST_FAILURES, _LATER_FAILURES = 5, 25
_PRUNING_P = 0.1


@dataclass(eq=False)
class _OpenTrial:
    trial: "Trial"
    config: Config
    is_start: bool
    waiting: list[int]
    scores: dict[int, Levels] = field(default_factory=dict)
    seconds: float = 0
    running: int = 0


class TrialRunner:
    """A step is an (instance, seed) pair. Every trial sees the same ones, in its own order."""

    def __init__(
        self,
        study: "Study",
        space: Space,
        start: Config,
        scorer: Scorer,
        steps: Sequence[tuple[str, int]],
    ) -> None:
        self.solver_seconds = 0.0
        self._study, self._space, self._start = study, space, start
        self._scorer, self._steps = scorer, steps
        finished = [trial for trial in study.trials if trial.state.name in ("COMPLETE", "PRUNED")]
        self._finished = len(finished)
        self._needs_start = not any(trial.user_attrs.get("start") for trial in finished)
        self._active: list[_OpenTrial] = []
        self._failures = 0
        self._best = next(map(_step_scores, ranked(study)), None)

    def run(self, pool: Pool, trials: int, report: Callable[[int], None]) -> None:
        """Go on until `trials` are complete or pruned."""
        report(self._finished)
        while True:
            while pool.has_room and (current := self._next_in_line(trials)):
                step = current.waiting.pop()
                current.running += 1
                name, seed = self._steps[step]
                instance, config = self._scorer.instances[name], current.config | {"seed": seed}
                pool.submit((current, step), instance, config, keep_schedule=False)
            if not pool.is_busy:
                return
            (current, step), outcome = pool.collect()
            current.running -= 1
            self.solver_seconds += outcome.result.seconds if outcome.result else 0
            if current in self._active and not self._goes_on(current, step, outcome):
                self._active.remove(current)
                report(self._finished)

    def _next_in_line(self, trials: int) -> _OpenTrial | None:
        """One run at a time lets a trial be pruned soonest. More go only to idle workers."""
        waiting = (current for current in self._active if current.waiting)
        current = min(waiting, key=lambda current: current.running, default=None)
        if (current is None or current.running) and self._finished + len(self._active) < trials:
            self._active.append(current := self._enter())
        return current

    def _enter(self) -> _OpenTrial:
        is_start, self._needs_start = self._needs_start, False
        trial, config = self._ask_start() if is_start else self._ask()
        trial.set_user_attr("config", config)
        order = random.Random(trial.number).sample(range(len(self._steps)), len(self._steps))
        return _OpenTrial(trial, config, is_start, order)

    def _ask(self) -> tuple["Trial", Config]:
        trial = self._study.ask()
        return trial, self._space.draw(lambda dimension, _: dimension.suggest(trial))

    def _ask_start(self) -> tuple["Trial", Config]:
        """The starting config runs as it is. The sampler learns those of its values that fit."""
        fitting: dict[str, tuple[Dimension, Any]] = {}

        def keep(dimension: Dimension, present: Any) -> Any:
            if dimension.name in self._space.dimensions and dimension.holds(present):
                fitting[dimension.name] = dimension, present
            return present

        self._space.draw(keep)
        values = {name: value for name, (_, value) in fitting.items()}
        if not any(trial.state.name == "WAITING" for trial in self._study.trials):
            self._study.enqueue_trial(values, user_attrs={"start": True})
        trial = self._study.ask()
        for dimension, _ in fitting.values():
            dimension.suggest(trial)
        return trial, self._start

    def _goes_on(self, current: _OpenTrial, step: int, outcome: Outcome) -> bool:
        from optuna.trial import TrialState

        trial = current.trial
        if outcome.result is None:
            self._fail(trial, f"{self._steps[step][0]}: {outcome.error}")
            return False
        current.scores[step] = self._scorer.score(self._steps[step][0], outcome.result)
        current.seconds += outcome.result.seconds
        trial.report(as_number(current.scores[step]), step)
        is_partial = len(current.scores) < len(self._steps)
        likely = None if current.is_start or not is_partial else self._mean_if_behind(current)
        if is_partial and likely is None:
            return True

        trial.set_user_attr("runs", len(current.scores))
        trial.set_user_attr("seconds", current.seconds)
        if likely:
            # The sampler ranks a pruned trial by its last step, so that holds its likely mean.
            trial.report(as_number(likely), len(self._steps))
            self._study.tell(trial, state=TrialState.PRUNED)
        else:
            scores = [current.scores[step] for step in range(len(self._steps))]
            if len(scores[0]) > 1:
                trial.set_user_attr("scores", scores)
            self._study.tell(trial, as_number(mean_levels(scores)))
            self._best = min(self._best or scores, scores, key=_standing)
        self._finished, self._failures = self._finished + 1, 0
        return False

    def _mean_if_behind(self, current: _OpenTrial) -> Levels | None:
        """Return a trial's likely mean, once a Wilcoxon test puts it behind the best one."""
        if self._best is None:
            return None
        differences = [minus(score, self._best[step]) for step, score in current.scores.items()]
        behind = mean_levels(differences)
        if deciding(behind)[1] > 0 and wilcoxon_p(differences, one_sided=True) < _PRUNING_P:
            return tuple(map(sum, zip(mean_levels(self._best), behind, strict=True)))
        return None

    def _fail(self, trial: "Trial", error: str) -> None:
        from optuna.trial import TrialState

        trial.set_user_attr("error", error)
        self._study.tell(trial, state=TrialState.FAIL)
        self._failures += 1
        if self._failures >= (_LATER_FAILURES if self._finished else _FIRST_FAILURES):
            raise RunError(f"{self._failures} trials in a row failed. The last one, on {error}")


def ranked(study: "Study") -> list["FrozenTrial"]:
    """Return the complete trials, best first. A pruned trial's value is only a guess."""
    complete = [trial for trial in study.trials if trial.state.name == "COMPLETE"]
    return sorted(complete, key=lambda trial: _standing(_step_scores(trial)))


def _step_scores(trial: "FrozenTrial") -> list[Levels]:
    values = [[value] for _, value in sorted(trial.intermediate_values.items())]
    return [tuple(score) for score in trial.user_attrs.get("scores", values)]


def _standing(scores: list[Levels]) -> Levels:
    return rounded(mean_levels(scores))
