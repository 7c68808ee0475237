"""What the searches that take turns have in common."""

from collections.abc import Iterator
from typing import Any

from flexshop import CONSTRAINT_FEATURES, Graph, Improver, Run, Situation, Strategy

from .conditions import fitting

# A search without rounds gets up to this many iterations times operations at first, and this
# factor more after each failure.
_FIRST_LENGTH, _LONGER = 2e7, 1.5
# Taking a solution over costs about this many iterations.
_LOADING = 20


class Arranger(Strategy):
    """Has `steps`, and leaves out those whose `when` does not hold."""

    features = CONSTRAINT_FEATURES
    any_objective = True

    @classmethod
    def arrange(cls, settings: dict[str, Any], situation: Situation) -> dict[str, Any]:
        steps = fitting(settings["steps"], situation)
        is_alone = len(steps) == 1 and steps[0].get("share") is None
        return dict(steps[0]) if is_alone else settings | {"steps": steps}


def in_rounds(graph: Graph, run: Run, improver: Improver) -> Iterator[int]:
    """Yield a search's rounds. One that has none is called again and again, from its best."""
    if improver.has_rounds:
        yield from run.rounds(improver)
        return
    length = _FIRST_LENGTH / max(graph.operation_count, 10_000)
    while run.next_iteration():
        cost, began = graph.cost, run.iteration
        improver.improve(1 + int(length), 0)
        run.next_iteration()
        if graph.cost >= cost and run.iteration - began > length:
            length *= _LONGER
        yield (_LOADING + run.iteration - began) * graph.operation_count // 2
