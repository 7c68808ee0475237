"""A bound on the makespan from the work that only some resources can do."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from ..graph.arrays import NEVER, Ticks
from ..graph.graph import Graph

# Groups are tried, the most loaded first, until this many candidates have been looked at.
_EFFORT = 2_000_000
_MAX_GROUPS = 100


def resource_bound(graph: Graph, head: Ticks, tail: Ticks) -> int:
    """`head` and `tail` are the least times before and after each operation."""
    table, bound = graph.resources, 0
    if not table.width:
        return 0
    counts = (table._end_need - table._first_need)[:-1]
    option = np.repeat(np.arange(graph.option_count), counts)
    needs = table._first_need[option] + np.arange(len(option)) - (counts.cumsum() - counts)[option]
    first, end = table._first_candidate[needs], table._end_candidate[needs]
    length = np.minimum(table.need_length[needs], graph.option_duration[option])
    for inside in _groups(graph, first, end, length):
        strangers = np.append(0, np.cumsum(~inside[table.candidate_resource]))
        by_option = np.zeros(graph.option_count, np.int64)
        np.add.at(by_option, option, length * (strangers[first] == strangers[end]))
        work = np.minimum.reduceat(by_option, graph.option_start[:-1])
        if (busy := work > 0).any():
            bound = max(bound, _load_bound(graph, inside, head[busy], work[busy], tail[busy]))
    return bound


def _groups(graph: Graph, first: Ticks, end: Ticks, length: Ticks) -> Iterator[NDArray[np.bool_]]:
    """Yield all resources, then all that share needs with each other, and each need's own."""
    table, members = graph.resources, graph.resources.candidate_resource
    salt = np.random.default_rng(0).integers(2**36, size=table.count)
    sums, sizes = (np.append(0, np.cumsum(each[members])) for each in (salt, table.units))
    _, example, group = np.unique(sums[end] - sums[first], return_index=True, return_inverse=True)
    load = np.bincount(group, length) / (sizes[end] - sizes[first])[example]
    most = min(_MAX_GROUPS, _EFFORT // (len(members) + len(first)))
    chosen = example[np.argsort(-load, kind="stable")][:most]
    own = [np.isin(np.arange(table.count), members[first[need] : end[need]]) for need in chosen]
    joined: list[NDArray[np.bool_]] = []
    for inside in own:
        near = [other for other in joined if (other & inside).any()]
        joined = [other for other in joined if not (other & inside).any()]
        joined.append(np.logical_or.reduce([inside, *near]))
    yield from (np.isin(np.arange(table.count), members), *joined, *own)


def _load_bound(
    graph: Graph, inside: NDArray[np.bool_], head: Ticks, work: Ticks, tail: Ticks
) -> int:
    units, bound = graph.resources.units[inside], 0
    # The operations that cannot start early, or cannot end late, may bound it higher alone.
    for near, far in ((head, tail), (tail, head)):
        late = np.argsort(near)[::-1]
        shared = -(-work[late].cumsum() // int(units.sum()))
        bound = max(bound, int((near[late] + shared + np.minimum.accumulate(far[late])).max()))
    if not (calendars := graph._problem.calendars):
        return bound
    by_calendar = Counter[int]()
    for calendar, count in zip(calendars.of[graph.machine_count : -1][inside], units, strict=True):
        by_calendar[int(calendar)] += int(count)

    def capacity(time: int) -> int:
        return sum(count * calendars.open_time(own, time) for own, count in by_calendar.items())

    needed, high = capacity(int(head.min())) + int(work.sum()), 1
    while high < NEVER // 2 and capacity(high) < needed:
        high *= 2
    return max(bound, bisect_left(range(high), needed, key=capacity) + int(tail.min()))
