"""Keeps the machine sequences and the topological order in step with a move."""

from ..jit.kernels import compiled
from .arrays import Indices
from .solution import Solution
from .state import State

CYCLE = "a move closes a cycle"


@compiled
def remove(graph: State, v: int) -> None:
    """Take v off its machine and close the gap."""
    machine, sequence = graph.machine[v], graph.sequence
    for slot in range(graph.slot[v], graph.sequence_end[machine]):
        sequence[slot] = sequence[slot + 1]
        graph.slot[sequence[slot]] = slot
    graph.sequence_end[machine] -= 1
    graph.workload[machine] -= graph.duration[v]
    _join(graph, graph.machine_pred[v], graph.machine_succ[v])


@compiled
def insert(graph: State, option: int, pred: int) -> None:
    """Put an operation that is on no machine right after `pred`."""
    v, machine = graph.option_operation[option], graph.option_machine[option]
    sequence = graph.sequence
    target = graph.sequence_start[machine] if pred == graph.none else graph.slot[pred] + 1
    for slot in range(graph.sequence_end[machine], target, -1):
        sequence[slot] = sequence[slot - 1]
        graph.slot[sequence[slot]] = slot
    sequence[target], graph.slot[v] = v, target
    graph.sequence_end[machine] += 1

    graph.option[v], graph.machine[v] = option, machine
    graph.duration[v] = graph.option_duration[option]
    graph.workload[machine] += graph.duration[v]
    _join(graph, pred, v)
    _join(graph, v, sequence[target + 1])
    if graph.has_gaps:
        for before in graph.predecessors(v):
            graph._job_in[v] = graph._job_out[before] = graph.job_gap(graph.option[before], option)
        for after in graph.successors(v):
            graph._job_out[v] = graph._job_in[after] = graph.job_gap(option, graph.option[after])


@compiled(inline=True)
def _join(graph: State, pred: int, succ: int) -> None:
    none = graph.none
    graph.machine_succ[pred], graph.machine_pred[succ] = succ, pred
    graph.machine_succ[none] = graph.machine_pred[none] = none
    if graph.has_gaps:
        gap = graph.machine_gap(graph.option[pred], graph.option[succ])
        graph._machine_out[pred] = graph._machine_in[succ] = gap


@compiled
def reorder(graph: State, v: int, pred: int, succ: int) -> tuple[int, int]:
    """Make the order fit v between pred and succ, and return the ranks that this disturbs.

    If that would close a cycle, nothing changes and the first is -1.
    """
    rank = graph.rank
    first = last = rank[v]
    if pred != graph.none and rank[pred] > rank[v]:
        last = rank[pred]
        return first if _carry(graph, v, pred, graph.machine_pred, 1) else -1, last
    if succ != graph.none and rank[succ] < rank[v]:
        first = rank[succ]
        return first if _carry(graph, v, succ, graph.machine_succ, -1) else -1, last
    return first, last


@compiled(inline=True)
def _carry(graph: State, v: int, past: int, by_machine: Indices, step: int) -> bool:
    """Carry v beyond `past` in the order, with its job neighbours and all that follows them."""
    order, marked, deferred = graph.order, graph._marked, graph._deferred
    start, end = graph.rank[v], graph.rank[past] + step
    for i in range(start + step, end, step):
        x = order[i]
        follows = marked[by_machine[x]]
        for by_job in graph.predecessors(x) if step > 0 else graph.successors(x):
            follows |= (by_job == v) | marked[by_job]
        marked[x] = follows
    if marked[past]:
        marked[:] = False
        return False

    deferred[0], count, free = v, 1, start
    for i in range(start + step, end, step):
        x = order[i]
        # Written both ways and counted one way, since a branch here cannot be predicted.
        order[free], graph.rank[x], deferred[count] = x, free, x
        count += marked[x]
        free += step * (1 - marked[x])
    for i in range(count):
        x = deferred[i]
        order[free], graph.rank[x], marked[x] = x, free, False
        free += step
    return True


@compiled(inline=True)
def shift(graph: State, v: int, place: int) -> None:
    """Put v right before the operation of this rank in the order, or last."""
    order, at = graph.order, graph.rank[v]
    step, target = (1, place - 1) if place > at else (-1, place)
    while at != target:
        order[at] = order[at + step]
        graph.rank[order[at]] = at
        at += step
    order[at], graph.rank[v] = v, at


@compiled(inline=True)
def slot_at(graph: State, machine: int, place: int) -> int:
    """Return a machine's first slot whose operation has at least this rank, or its end."""
    low, high = graph.sequence_start[machine], graph.sequence_end[machine]
    while low < high:
        middle = (low + high) >> 1
        low, high = (
            (middle + 1, high) if graph.rank[graph.sequence[middle]] < place else (low, middle)
        )
    return int(low)


@compiled(inline=True)
def last_before(graph: State, option: int, place: int) -> int:
    """Return what an option would follow on its machine at a place in the order."""
    slot = slot_at(graph, graph.option_machine[option], place) - 1
    return int(graph.sequence[slot - (graph.sequence[slot] == graph.option_operation[option])])


@compiled
def rebuild(graph: State, solution: Solution) -> None:
    """Lay out a whole solution. A malformed one raises ValueError and changes nothing."""
    _require_valid(graph, solution)
    graph.sequence[:] = graph.none
    for machine in range(graph.machine_count):
        graph.sequence_end[machine] = graph.sequence_start[machine]
        graph.workload[machine] = 0
    for i in range(graph.operation_count):
        v = solution.order[i]
        option = solution.option[v]
        graph.order[i], graph.rank[v] = v, i
        insert(graph, option, graph.sequence[graph.sequence_end[graph.option_machine[option]] - 1])


@compiled(inline=True)
def require_size(graph: State, solution: Solution) -> None:
    if not len(solution.order) == len(solution.option) == graph.operation_count:
        raise ValueError("the solution is for another instance")


@compiled
def _require_valid(graph: State, solution: Solution) -> None:
    require_size(graph, solution)
    seen, valid = graph._marked, True
    seen[graph.none] = True
    for v in solution.order:
        valid = bool(
            valid
            and 0 <= v < graph.none
            and not seen[v]
            and graph.option_start[v] <= solution.option[v] < graph.option_start[v + 1]
        )
        if valid:
            for before in graph.predecessors(int(v)):
                valid &= seen[before]
            seen[v] = True
    seen[:] = False
    if not valid:
        raise ValueError(
            "a solution must list each operation once, after its job predecessors, "
            "and give it one of its own options"
        )
