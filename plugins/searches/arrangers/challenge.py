"""A trial for a search that cannot race, because it pays only at its end."""

from collections.abc import Iterator
from typing import Any

from flexshop import Graph, Improver, InputError, Moves, Run, Situation, nested_steps, param

from ..board import take_best
from .base import Arranger, in_rounds
from .conditions import WHEN


class Challenge(Arranger):
    """Run the first search, and then try the second for as long. The winner gets the rest."""

    name = "challenge"
    _gives_way = True

    steps: list[Improver] = nested_steps(
        "The search that holds the run, and its challenger.", "tabu", "walk", when=WHEN
    )
    trial: float = param(
        0.07, "The budget's share for the trial of each.", minimum=0.001, maximum=0.4
    )
    polish: float = param(
        0.03, "The share that the first search gets back at the end.", minimum=0, maximum=0.2
    )

    @classmethod
    def arrange(cls, settings: dict[str, Any], situation: Situation) -> dict[str, Any]:
        if len(settings["steps"]) != 2:
            raise InputError("it takes two steps: the search that holds the run, and a challenger")
        return super().arrange(settings, situation)

    def rounds(self, graph: Graph, moves: Moves, run: Run) -> Iterator[int]:
        holder, challenger = in_rounds(graph, run, self.steps[0]), self.steps[1]
        costs = []
        for until in (self.trial / 2, self.trial):
            for work in holder:
                yield work
                if run.progress() >= until:
                    break
            costs.append(take_best(graph, run))
        yield from run.rounds(challenger, self.trial / _left(run, self.trial))
        costs.append(take_best(graph, run))
        with run.turn() as shared:
            # A search gains about as much each time that its time doubles.
            wins = shared.setdefault("wins", costs[1] - costs[2] > costs[0] - costs[1])
        if wins:
            yield from run.rounds(challenger, 1 - self.polish / _left(run, self.polish))
            take_best(graph, run)
        yield from holder


def _left(run: Run, at_least: float) -> float:
    return max(1 - run.progress(), at_least, 1e-9)
