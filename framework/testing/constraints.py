"""Holds a constraint to what the passes over a schedule assume of it."""

from ..composition.config import Config
from ..composition.registry import Registry
from ..engine.audit import ContractError
from ..engine.composer import Composer
from ..engine.plan import Plan
from ..engine.stage import Stage
from ..graph.random import Random
from ..graph.timed.graph import TimedGraph
from ..model.instance import Instance

_SOLUTIONS = 3
_DELAYS = (1, 3, 10, 100)


def check_constraint(instance: Instance, config: Config, registry: Registry) -> bool:
    """Return whether the times settled in a random solution, or with the jobs one after another."""
    composer = Composer(registry)
    graph = Stage(Plan(instance), config, composer).graph(composer, Random(0))
    assert isinstance(graph, TimedGraph)
    serial = graph.solution()
    serial.option[:], serial.order[:] = graph.option_start[:-1], graph.precedence_order
    composer.guarded(graph.load, serial)
    settles, restart = graph._settled, composer.start(config["start"], graph)
    for _ in range(_SOLUTIONS):
        composer.guarded(restart)
        composer.guarded(_check_monotone, graph)
        settles |= graph._settled
        graph._exempt[:] = True  # a rule may have nothing more to ask at its own times
        composer.guarded(graph._settle)
        composer.guarded(_check_monotone, graph)
    return settles


def _check_monotone(graph: TimedGraph) -> None:
    times, rules, count = graph.times, graph._rules, graph.operation_count

    def answers() -> list[int]:
        kept = times.start.tobytes(), times.end.tobytes()
        found = [rules.earliest(v) for v in range(count)]
        if kept != (times.start.tobytes(), times.end.tobytes()):
            raise ContractError("it wrote to `times`: return the start, and the engine moves it")
        return found

    before = answers()
    if answers() != before:
        raise ContractError("it gives two answers for the same times")
    for x in range(count if rules.delays else 0):
        start, end = int(times.start[x]), int(times.end[x])
        for delay in _DELAYS:
            times.start[x], times.end[x] = start + delay, times.end_for(x, start + delay)
            for v, (old, new) in enumerate(zip(before, answers(), strict=True)):
                if new < old and v != x:
                    raise ContractError(
                        f"`earliest` of operation {v} falls from {old} to {new} when operation {x} "
                        f"starts at {start + delay} and not at {start}. It must be monotone: "
                        "count what it cannot keep in `violation`"
                    )
        times.start[x], times.end[x] = start, end
