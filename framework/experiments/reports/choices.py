"""Which choices of components mattered in a study."""

from collections import defaultdict
from collections.abc import Collection
from statistics import median
from typing import TYPE_CHECKING

from .tables import Grid

if TYPE_CHECKING:
    from optuna import Study

# An option's median counts from this many trials on.
_ENOUGH = 2
_NAMED = 3


class ChoiceEffects:
    """A choice matters as much as its best and its worst option differ in their trials' median."""

    def __init__(self, study: "Study", choices: Collection[str]) -> None:
        values: dict[str, dict[str, list[float]]] = defaultdict(lambda: defaultdict(list))
        for trial in study.trials:
            for name in trial.params.keys() & choices if trial.value is not None else ():
                values[name][trial.params[name]].append(trial.values[0])
        self._options = {
            name: sorted(
                (median(found), min(found), len(found), option) for option, found in own.items()
            )
            for name, own in values.items()
        }
        self._ends = {
            name: (known[0], known[-1])
            for name, options in self._options.items()
            if len(known := [option for option in options if option[2] >= _ENOUGH]) > 1
        }

    def grid(self) -> Grid:
        rows = [
            [name, option, str(count), f"{middle:.4f}", f"{best:.4f}"]
            for name in self._by_effect()
            for middle, best, count, option in self._options[name]
        ]
        return Grid(
            "Which choices mattered", ["choice", "option", "trials", "median", "best"], rows, 2
        )

    def lines(self) -> list[str]:
        named = [name for name in self._by_effect() if name in self._ends][:_NAMED]
        return [
            f"The choice of {name} moved the median trial by {self._effect(name):.2%}: "
            f"{self._ends[name][0][3]} did best, and {self._ends[name][1][3]} worst."
            for name in named
        ]

    def _by_effect(self) -> list[str]:
        return sorted(self._options, key=lambda name: (-self._effect(name), name))

    def _effect(self, name: str) -> float:
        return self._ends[name][1][0] - self._ends[name][0][0] if name in self._ends else 0.0
