"""Schedules that trade objectives off against each other."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..errors import InputError
from .instance import Instance
from .result import Result

USUAL_POINTS, MAX_POINTS = 200, 2000


@dataclass(frozen=True)
class Front:
    """Checked results, of which none is at least as good as another in every objective.

    They are sorted by the first objective. `front[i]` is an ordinary result, to write or draw.
    """

    instance: Instance
    objectives: tuple[str, ...]
    points: tuple[Result, ...] = field(repr=False)
    iterations: int = 0
    seconds: float = 0
    seed: int = 0
    config: Mapping[str, Any] = field(default_factory=dict, repr=False)
    stopped_by: str = "search_ended"

    def __len__(self) -> int:
        return len(self.points)

    def __iter__(self) -> Iterator[Result]:
        return iter(self.points)

    def __getitem__(self, index: int) -> Result:
        return self.points[index]

    @property
    def values(self) -> NDArray[np.float64]:
        """A row for each point, and a column for each objective."""
        rows = [[float(point.objectives[name]) for name in self.objectives] for point in self]
        return np.array(rows).reshape(len(self), len(self.objectives))

    def hypervolume(self, reference: Sequence[float]) -> float:
        """Return the volume that the points dominate, up to a value for each objective."""
        import moocore

        if len(reference) != len(self.objectives):
            raise InputError(
                f"the reference needs a value for each of {', '.join(self.objectives)}"
            )
        return float(moocore.hypervolume(self.values, ref=[float(value) for value in reference]))
