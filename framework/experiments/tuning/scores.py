"""Makes the values of unlike instances comparable, so that they can be averaged."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from ...composition.config import Config
from ...errors import InputError
from ...model.instance import Instance
from ...model.result import Result
from ..best_known import BestKnown
from ..pools.pool import Pool
from ..reports.statistics import Levels

if TYPE_CHECKING:
    from optuna import Study

# A sampler takes one number. In it, an objective weighs this much of the one before.
_TIE_BREAK = 1e-6


@dataclass(frozen=True)
class Scorer:
    """Each objective's value over a reference that is fixed for the study's life."""

    instances: Mapping[str, Instance]
    objectives: Sequence[str]
    references: Mapping[str, Levels]
    best_known: BestKnown

    def score(self, name: str, result: Result) -> Levels:
        values = [float(result.objectives[objective]) for objective in self.objectives]
        self.best_known.check(name, result.objectives, result.bounds)
        pairs = zip(values, self.references[name], strict=True)
        return tuple(1 + (value - reference) / (abs(reference) or 1) for value, reference in pairs)


def fixed_references(
    study: "Study",
    pool: Pool,
    instances: Mapping[str, Instance],
    default: Config,
    listed: Mapping[str, float],
) -> dict[str, Levels]:
    """Return the study's references, which it works out when it begins.

    A best known value of 0 is no scale, and nor are the weak bounds of most objectives. The
    first schedule of the `default` config, which is that of `tabu`, always has one.
    """
    if "references" not in study.user_attrs:
        references = {}
        for name, outcome in pool.run_all((n, i, default) for n, i in instances.items()):
            if (first := outcome.result) is None:
                raise InputError(f"{name}: {outcome.error}")
            values = {**first.objectives, "makespan": first.lower_bound}
            levels = [float(values[objective]) for objective in first.objectives]
            references[name] = to_stored((listed.get(name) or levels[0], *levels[1:]))
        study.set_user_attr("references", references)
    return {name: from_stored(value) for name, value in study.user_attrs["references"].items()}


def as_number(score: Levels) -> float:
    return score[0] + sum((value - 1) * _TIE_BREAK**i for i, value in enumerate(score) if i)


def to_stored(levels: Levels) -> float | list[float]:
    return levels[0] if len(levels) == 1 else list(levels)


def from_stored(value: float | Sequence[float]) -> Levels:
    return tuple(value) if isinstance(value, Sequence) else (value,)
