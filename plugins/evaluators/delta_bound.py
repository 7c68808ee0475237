"""The Δ-bound of Bożejko, Uchroński and Wodecki (section 7), in a form that holds.

All of it rests on one fact: a move cannot shorten the head of an operation that does not descend
from the moved one, nor the tail of one that does not precede it. The exception is a shortcut, an
insertion that replaces a setup by something shorter.

That holds for any acyclic precedence. It does not help under calendars, where a path's length
depends on when it begins, so that a head and a tail do not add up. Nor does it with pools,
whose units are given out anew after every move.
"""

from flexshop import RESOURCE_FEATURES, Evaluator, Graph, Moves, compiled

from .through import Through


class DeltaBound(Evaluator):
    """A lower bound on the new makespan, in constant time for a move to another machine."""

    name = "delta_bound"
    features = RESOURCE_FEATURES - {"calendars", "pools"}
    accuracy = "lower_bound"

    def specialise(self, graph: Graph) -> Evaluator:
        return Through(False) if "resources" in graph.features else self

    @compiled
    def evaluate(self, graph: Graph, moves: Moves) -> None:
        write_bounds(graph, moves)


@compiled
def write_bounds(graph: Graph, moves: Moves) -> None:
    current, head_loss, tail_loss, closed = graph.none, 0, 0, 0
    for k in range(moves.count):
        v, option, pred, succ = moves.operation[k], moves.option[k], moves.pred[k], moves.succ[k]
        if option == graph.option[v]:
            moves.value[k] = _reordering(graph, v, pred, succ)
            if moves.abandoned():
                return
            continue
        if v != current:
            current = v
            head_loss, tail_loss, closed = _leaving(graph, v)
        # A path that ran through v's old place loses at most what its neighbour there does.
        head = graph.machine_head(pred, option)
        head -= head_loss * graph.may_precede(graph.machine_succ[v], pred)
        tail = graph.machine_tail(option, succ)
        tail -= tail_loss * graph.may_precede(succ, graph.machine_pred[v])
        through = max(head, graph.job_head(option)) + max(tail, graph.job_tail(option))
        through += graph.option_duration[option]
        moves.value[k] = through if is_shortcut(graph, option, pred, succ) else max(through, closed)


@compiled(inline=True)
def is_shortcut(graph: Graph, option: int, pred: int, succ: int) -> bool:
    """Say whether the option, with its setups, takes less than the setup that it replaces."""
    if not graph.has_gaps:
        return False
    before, after = graph.option[pred], graph.option[succ]
    detour = graph.machine_gap(before, option) + graph.machine_gap(option, after)
    return bool(detour + graph.option_duration[option] < graph.machine_gap(before, after))


@compiled(inline=True)
def _leaving(graph: Graph, v: int) -> tuple[int, int, int]:
    """Return the most that v's leaving takes from a head and a tail, and a path over its gap."""
    y, x = graph.machine_pred[v], graph.machine_succ[v]
    gap = graph.machine_gap(graph.option[y], graph.option[x])
    start = max(graph.head[y] + gap, _lasting_head(graph, x, v))
    rest = max(gap + graph.tail[x], _lasting_tail(graph, y, v))
    head_loss = max(0, graph.head[x] - graph.duration[x] - start)
    tail_loss = max(0, graph.tail[y] - graph.duration[y] - rest)
    return head_loss, tail_loss, max(start + graph.tail[x], graph.head[y] + rest)


@compiled(inline=True)
def _lasting_head(graph: Graph, x: int, moved: int) -> int:
    """Return when x's job lets it start, or 0 if that may depend on the moved operation."""
    depends = False
    for before in graph.predecessors(x):
        depends |= graph.may_precede(moved, before)
    return graph.job_head(graph.option[x]) * (not depends)


@compiled(inline=True)
def _lasting_tail(graph: Graph, x: int, moved: int) -> int:
    if x == graph.none:
        return 0
    depends = False
    for after in graph.successors(x):
        depends |= graph.may_precede(after, moved)
    return graph.job_tail(graph.option[x]) * (not depends)


@compiled
def _reordering(graph: Graph, v: int, pred: int, succ: int) -> int:
    """Walk the stretch that is reordered, and return the longest path that is sure to cross it."""
    if pred == graph.machine_pred[v]:
        return graph.makespan
    slot = graph.slot[v]
    forward = pred != graph.none and graph.slot[pred] > slot
    first, last = (slot, graph.slot[pred]) if forward else (graph.slot[succ], slot)
    # Any arc of the stretch may give way to a shorter setup, so then its ends set the limits.
    after = graph.sequence[first] if graph.has_gaps else v
    before = graph.sequence[last] if graph.has_gaps else v
    previous = graph.sequence[first - 1]
    end, bound = graph.head[previous], 0
    for i in range(first, last + 1):
        x = v if i == (last if forward else first) else graph.sequence[i + (1 if forward else -1)]
        end += graph.machine_gap(graph.option[previous], graph.option[x])
        end = max(end, _lasting_head(graph, x, after)) + graph.duration[x]
        bound = max(bound, end + _lasting_tail(graph, x, before))
        previous = x
    return max(bound, end + graph.machine_tail(graph.option[previous], graph.sequence[last + 1]))
