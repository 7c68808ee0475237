"""Searches one after another."""

from collections.abc import Iterator
from typing import Any

from flexshop import NEVER, Graph, Improver, Moves, Run, nested_steps, param

from ..board import take_best
from .base import Arranger
from .conditions import WHEN

_SHARE = param(
    None,
    "Its share of what is left of the budget. Unset: as much as each later step.",
    minimum=1e-6,
    maximum=1,
)


class Sequence(Arranger):
    """Run searches one after another, each from the best solution so far.

    What a step does not use goes to the later ones. As an improver, it gives each step that share
    of its patience too.
    """

    name = "sequence"
    _gives_way = True

    steps: list[Improver] = nested_steps(
        "The searches.", "descent", "tabu", when=WHEN, share=(float | None, _SHARE)
    )

    def rounds(self, graph: Graph, moves: Moves, run: Run) -> Iterator[int]:
        patience, run.patience = run.patience, NEVER  # each step has its own
        for place, step in enumerate(self.steps):
            share = step.settings["share"]
            if patience < NEVER:
                yield from run.rounds(step, share or 1, max(1, int((share or 1) * patience)))
            else:
                yield from run.rounds(step, share or 1 / (len(self.steps) - place))
            if run.threads > 1:
                take_best(graph, run)

    def learn(self, graph: Graph, shared: dict[str, Any], merit: float | None, anew: bool) -> None:
        for step in self.steps:
            step.learn(shared, merit, anew)
