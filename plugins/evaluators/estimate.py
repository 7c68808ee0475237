"""The head-and-tail estimate of Balas and Vazacopoulos, and of Mastrolilli and Gambardella."""

from typing import TypeAlias

from flexshop import CONSTRAINT_FEATURES, NEVER, Evaluator, Graph, Moves, compiled

from .by_trial import ByTrial
from .job_tails import MAX_TABLE, JobTails
from .latest_starts import LatestStarts
from .through import Through

# The longest paths in a stretch of one machine's operations, by how they enter and leave:
# by the machine at both ends, in by the machine and out by a job, the reverse, and by jobs alone.
Stretch: TypeAlias = tuple[int, int, int, int]


class Estimate(Evaluator):
    """The longest path through the operations that move, from the old heads and tails.

    It is no bound: other paths are ignored, and an old head may not survive the move. Calendars,
    resources and other objectives have versions of their own.
    """

    name = "estimate"
    features = CONSTRAINT_FEATURES
    any_objective = True
    accuracy = "estimate"

    def specialise(self, graph: Graph) -> Evaluator:
        has_calendars = "calendars" in graph.features
        if graph.features & {"constraints", "times"}:
            return ByTrial()
        if "resources" in graph.features:
            return Through(True) if graph.minimises_makespan and not has_calendars else ByTrial()
        if not graph.minimises_makespan:
            fits = graph.operation_count * graph.job_count <= MAX_TABLE
            return JobTails(trials=NEVER * has_calendars) if fits else ByTrial()
        return LatestStarts(trials=2) if has_calendars else self

    @compiled
    def evaluate(self, graph: Graph, moves: Moves) -> None:
        # The slots of the stretch that the last reordering jumped. The next one is often one
        # longer, and then costs one step.
        low, high, stretch = 0, -1, (0, 0, 0, 0)
        for k in range(moves.count):
            v, option = moves.operation[k], moves.option[k]
            pred, succ = moves.pred[k], moves.succ[k]
            if option != graph.option[v] or pred == graph.machine_pred[v]:
                head = max(graph.job_head(option), graph.machine_head(pred, option))
                tail = max(graph.job_tail(option), graph.machine_tail(option, succ))
                moves.value[k] = head + graph.option_duration[option] + tail
                continue

            slot = graph.slot[v]
            forward = pred != graph.none and graph.slot[pred] > slot
            first, last = (slot + 1, graph.slot[pred]) if forward else (graph.slot[succ], slot - 1)
            if not first <= low <= high <= last:
                low, high, stretch = first, first, _single(graph, graph.sequence[first])
            while high < last:
                high += 1
                x = graph.sequence[high]
                stretch = _joined(stretch, _setup_before(graph, x), _single(graph, x))
            while low > first:
                gap = _setup_before(graph, graph.sequence[low])
                low -= 1
                stretch = _joined(_single(graph, graph.sequence[low]), gap, stretch)

            front, back = graph.option[graph.sequence[first]], graph.option[graph.sequence[last]]
            if forward:
                whole = _joined(stretch, graph.machine_gap(back, option), _single(graph, v))
                enter = graph.machine_head(graph.machine_pred[v], front)
                leave = graph.machine_tail(option, succ)
            else:
                whole = _joined(_single(graph, v), graph.machine_gap(option, front), stretch)
                enter = graph.machine_head(pred, option)
                leave = graph.machine_tail(back, graph.machine_succ[v])
            across, outward, inward, within = whole
            moves.value[k] = max(enter + across + leave, enter + outward, inward + leave, within)


@compiled(inline=True)
def _single(graph: Graph, v: int) -> Stretch:
    option, duration = graph.option[v], graph.duration[v]
    head = tail = 0
    for x in graph.predecessors(v):
        head = max(head, graph.head[x] + graph.job_gap(graph.option[x], option))
    for x in graph.successors(v):
        tail = max(tail, graph.tail[x] + graph.job_gap(option, graph.option[x]))
    return duration, duration + tail, head + duration, head + duration + tail


@compiled(inline=True)
def _joined(left: Stretch, gap: int, right: Stretch) -> Stretch:
    return (
        left[0] + gap + right[0],
        max(left[1], left[0] + gap + right[1]),
        max(right[2], left[2] + gap + right[0]),
        max(left[3], right[3], left[2] + gap + right[1]),
    )


@compiled(inline=True)
def _setup_before(graph: Graph, v: int) -> int:
    return graph.machine_gap(graph.option[graph.machine_pred[v]], graph.option[v])
