"""The moves of `job_annealing`: jobs go to other times, or two operations change places."""

from flexshop import Graph, Struct, compiled

from .placer import Placer
from .timetable import MOST_MOVED, Timetable

# The mean number of ranks from one move to the next.
STRIDE = 2
# A move takes at most so many operations of a job on either side of the chosen one.
_AROUND = MOST_MOVED // 4 - 1
# The share of swaps that move nothing else unless they have to.
_BARE = 0.6


class Mover(Struct):
    """A move returns False if it does not fit. The timetable then needs an `undo` all the same."""

    def __init__(self, table: Timetable, placer: Placer, reach: float, near: float) -> None:
        self._table, self._placer, self._reach, self._near = table, placer, reach, near
        self._cursor = 0

    @compiled
    def reinsert(self, graph: Graph) -> bool:
        """Put a job back from a random time on. It may also be its head, its tail, or one step."""
        table, v = self._table, self._pick(graph)
        first, end = self._around(graph, v)
        cut = graph.random.below(5)
        first, end = v if cut in (0, 1) else first, v + 1 if cut in (1, 2) else end
        shift = self._shift(graph, self._reach if end - first > 1 else self._near)
        self._lift(graph, first, end, table.start[first] + shift)
        self._placer.draw_prices(graph)
        return self._placer.put_back(graph, first, end)

    @compiled
    def reinsert_two(self, graph: Graph) -> bool:
        """Two jobs trade their times, or move together if one goes into the other."""
        table, a = self._table, self._pick(graph)
        shift, b = self._shift(graph, self._reach), self._kin(graph, a)
        are_kin = b != graph.none and graph.random.below(2) == 0
        b = b if are_kin else self._rival(graph, a, shift)
        if b > graph.none or graph.job[a] == graph.job[b]:
            return False
        if (table.key[a] < table.key[b]) != are_kin:  # a is put back first
            a, b = b, a
        (a_first, a_end), (b_first, b_end) = self._around(graph, a), self._around(graph, b)
        shift = shift if are_kin else table.start[b] - table.start[a]
        is_eager = are_kin or graph.random.below(2) == 0
        self._lift(graph, a_first, a_end, table.start[a_first] + shift)
        self._lift(graph, b_first, b_end, 0 if is_eager else table.start[b_first] - shift)
        self._placer.draw_prices(graph)
        return self._placer.put_back(graph, a_first, a_end) and self._placer.put_back(
            graph, b_first, b_end
        )

    @compiled
    def _rival(self, graph: Graph, v: int, shift: int) -> int:
        """Return what runs about this much later on one of v's machines. It may be a sentinel."""
        options = graph.options(v)
        machine = graph.option_machine[options.start + graph.random.below(len(options))]
        found = self._placer.last_before(machine, max(0, self._table.start[v] + shift))
        return self._table.succ[found] if found > graph.none or graph.random.below(2) else found

    @compiled
    def _kin(self, graph: Graph, v: int) -> int:
        """Return an operation of a job that goes into v's, or that v's goes into, or `none`."""
        first, end = self._around(graph, v)
        found, is_forward = graph.none, graph.random.below(2)
        for x in graph.predecessors(first):
            found = x if graph.job[x] != graph.job[v] and x != graph.none else found
        for x in graph.successors(end - 1):
            if graph.job[x] != graph.job[v] and x != graph.none:
                found = x if is_forward or found == graph.none else found
        return found

    @compiled
    def _lift(self, graph: Graph, first: int, end: int, since: int) -> None:
        for v in range(first, end):
            self._table.lift(graph, v)
            self._placer.not_before[v] = since

    @compiled
    def swap(self, graph: Graph) -> bool:
        """Two operations change places. Each takes along what of its job is in the way."""
        table, a = self._table, self._pick(graph)
        is_bare = graph.random.uniform() < _BARE
        b = self._rival(graph, a, self._shift(graph, self._near / 2 if is_bare else self._near))
        if b > graph.none or graph.job[a] == graph.job[b]:
            return False
        a, b = (a, b) if table.key[a] < table.key[b] else (b, a)
        a_there = _option_on(graph, a, table.machine[b])
        b_here = _option_on(graph, b, table.machine[a])
        a_pred, b_pred, a_key, b_key = table.pred[a], table.pred[b], table.key[a], table.key[b]
        b_first, b_end = self._lift_for(graph, b, table.start[a], is_bare)
        a_first, a_end = self._lift_for(graph, a, table.start[b], is_bare)
        self._placer.draw_prices(graph)
        return (
            self._link(graph, b_here, a_pred, a_key)
            and self._link(graph, a_there, b if b_pred == a else b_pred, b_key)
            and self._placer.put_back(graph, b_first, b_end)
            and self._placer.put_back(graph, a_first, a_end)
        )

    @compiled
    def _lift_for(self, graph: Graph, v: int, time: int, is_bare: bool) -> tuple[int, int]:
        """Lift an operation that is to start at this time, with a range of others. Return that."""
        table, hours = self._table, self._table.hours
        least, most = self._around(graph, v)
        first, end, ends, begins = v, v + 1, time + table.duration[v], time
        self._placer.not_before[v] = time - int(self._table.unit)
        while first > least and time < table.start[v] and table.end[first - 1] > begins:
            first -= 1
            wait = graph.job_gap(table.option[first], table.option[first + 1])
            table.end[first], calendar = max(0, begins - wait), table.calendar[first]
            lead = table.duration[first] + int(self._table.unit * graph.random.uniform())
            start = max(0, hours.open_time(calendar, table.end[first]) - lead)
            begins = self._placer.not_before[first] = hours.wall_time(calendar, start)
        follows = time < table.start[v] and not is_bare
        while end < most and (follows or table.start[end] < ends):
            ends, self._placer.not_before[end], end = ends + table.duration[end], 0, end + 1
        for x in range(first, end):
            table.lift(graph, x)
        return first, end

    @compiled(inline=True)
    def _link(self, graph: Graph, option: int, pred: int, key: float) -> bool:
        """An operation that cannot run on the other's machine is left to the placer."""
        if option == graph.no_option:
            return True
        is_there = self._table.machine[pred] == graph.option_machine[option]
        return is_there and self._placer.link(graph, option, pred, key)

    @compiled(inline=True)
    def _pick(self, graph: Graph) -> int:
        """Go through the plan from the front, so that a move finds its data in the cache."""
        self._cursor += graph.random.below(2 * STRIDE + 1)
        if self._cursor >= graph.operation_count:
            self._cursor %= graph.operation_count
        return int(self._table.order[self._cursor])

    @compiled(inline=True)
    def _around(self, graph: Graph, v: int) -> tuple[int, int]:
        """Return the range of v's job that may move with it."""
        job = graph.job[v]
        return max(graph.job_start[job], v - _AROUND), min(graph.job_start[job + 1], v + _AROUND)

    @compiled(inline=True)
    def _shift(self, graph: Graph, reach: float) -> int:
        """Return a time within so many mean durations of 0, and mostly a short one."""
        share = 2 * graph.random.uniform() - 1
        return int(share * abs(share) * min(reach * self._table.unit, self._table.hours.horizon))


@compiled(inline=True)
def _option_on(graph: Graph, v: int, machine: int) -> int:
    for option in graph.options(v):
        if graph.option_machine[option] == machine:
            return option
    return graph.no_option
