"""Runs a config for a front: one session, whose threads' archives become checked results."""

from collections.abc import Callable
from dataclasses import replace

from ..composition.config import Config
from ..composition.levels import objective_labels
from ..composition.overrides import override
from ..composition.registry import Registry
from ..composition.unused import Choices, warn_of_unused
from ..errors import InputError
from ..graph.general.archive import Archive
from ..graph.graph import Graph
from ..graph.random import Random
from ..jit import clock
from ..jit.cache import drop_stale_kernels
from ..model.failures import Interrupted, RunError, stopped_by
from ..model.front import MAX_POINTS, USUAL_POINTS, Front
from ..model.instance import Instance
from ..model.result import Progress
from .arrangements import arrangements
from .compiling.warm_up import parts_of, warm_up
from .composer import Composer
from .outcomes import result_of
from .plan import Plan
from .searches import WRAP_UP_SECONDS_PER_ROW
from .session import Session, Share
from .solver import available_cores, settled_config
from .stage import Stage, require_fit

_FEWEST_POINTS = 5
# All points together hold at most this many operations, since each is checked and written.
_ROOM = 400_000
_MOST_KEPT_BACK = 0.25
_RANDOM_SCHEDULES = 5


def run_front(
    instance: Instance,
    config: Config,
    registry: Registry,
    *,
    points: int = USUAL_POINTS,
    on_progress: Callable[[Progress], None] | None = None,
    began: float | None = None,
    choices: Choices | None = None,
) -> Front:
    """After Ctrl-C or a component's failure, the error holds the `front` so far."""
    began = clock.now() if began is None else began
    if not _FEWEST_POINTS <= points <= MAX_POINTS:
        raise InputError(f"--points takes {_FEWEST_POINTS} to {MAX_POINTS:,}, not {points}")
    if config["stop"]["target"] is not None:
        raise InputError("a front has no target, since no objective comes first")
    observe, composer = on_progress or (lambda progress: None), Composer(registry)
    plan = _plan(instance, config, composer)
    assert plan.problem
    arranged = arrangements(config, registry, plan.problem)[-1]
    warn_of_unused(choices or {}, arranged.used, "on this shop")
    config = settled_config(config, [arranged.config], registry)
    running = arranged.config | {key: config[key] for key in ("stop", "threads", "front")}
    paused, idle = clock.now(), Progress(makespan=None, lower_bound=0, iterations=0, seconds=0)
    warm_up(
        parts_of([running], registry, plan.problem),
        min(config["threads"], available_cores()),
        lambda share: observe(replace(idle, compiling=True, compiled=share)),
    )
    began += clock.now() - paused

    points = min(points, max(_FEWEST_POINTS, _ROOM // instance.operation_count))
    if (seconds := config["stop"]["time_limit"]) is not None:
        rows = points * instance.operation_count
        seconds -= min(_MOST_KEPT_BACK * seconds, WRAP_UP_SECONDS_PER_ROW * rows)
    stage = Stage(plan, running, composer)
    share = Share(seconds, config["stop"]["iterations"], 0, True, None, points)
    session = Session(stage, share, running, registry, verify=False)
    failure = session.run(began, observe)

    graph = stage.graph(composer, Random(0))
    merged = _merged(session.fronts(), graph, points, composer)
    if not merged.count:
        raise failure or RunError("the run found no schedule")
    iterations, bounds = session.progress(began).iterations, stage.bounds(graph)
    reason = stopped_by(failure) if failure else session.stopped_by()
    run = {"iterations": iterations, "seconds": clock.now() - began, "stopped_by": reason}
    results = []
    for point in sorted(range(merged.count), key=lambda point: merged.values[point].tolist()):
        composer.guarded(graph.load, merged.solution(point))
        results.append(result_of(stage, graph, bounds, config, registry, **run))
    labels, seconds = tuple(objective_labels(config)), clock.now() - began
    front = Front(
        instance, labels, (*results,), iterations, seconds, config["seed"], config, reason
    )
    if isinstance(failure, RunError | Interrupted):
        failure.front = front
    if failure:
        raise failure
    return front


def hypervolume_box(
    instance: Instance, config: Config, registry: Registry
) -> tuple[list[float], list[float]]:
    """Return the corners between which fronts are compared. No search has a say in them.

    One is the lower bounds. The other is just past the worst of a few seeded random schedules.
    """
    composer = Composer(registry)
    config = override(config, {"start": registry.own_name("start", "random")}, registry)
    stage = Stage(_plan(instance, config, composer), config, composer)
    graph = stage.graph(composer, Random(0))
    least = stage.bounds(graph)[1].tolist()
    start, most = composer.start(config["start"], graph), least
    for _ in range(_RANDOM_SCHEDULES):
        composer.guarded(start)
        most = [max(value, graph._value(level) + 1) for level, value in enumerate(most)]
    ideal, reference = ([*map(float, stage.values(own).values())] for own in (least, most))
    return ideal, reference


def _plan(instance: Instance, config: Config, composer: Composer) -> Plan:
    if not 2 <= (count := len(config["objective"])) <= 4:
        raise InputError(f"a front takes two to four objectives, not {count}: repeat --objective")
    drop_stale_kernels()
    plan = Plan(instance, exact_due_dates=True)
    if plan.problem is None:
        raise InputError("every operation has started, so there is nothing to trade off")
    require_fit(plan, config["objective"], composer)
    return plan


def _merged(archives: list[Archive], graph: Graph, points: int, composer: Composer) -> Archive:
    """Each point is valued anew, so one that a stuck thread was writing cannot mislead."""
    merged = Archive(points, archives[0].size, (graph.operation_count, graph.resources.width))
    for archive in archives:
        for point in range(archive.count):
            composer.guarded(graph.load, archive.solution(point))
            merged._offer(graph)
    return merged
