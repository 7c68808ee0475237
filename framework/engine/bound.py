"""What no schedule beats, found cheaply: job lengths, and the loads of machines and resources."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from ..graph.arrays import NEVER, Ticks
from ..graph.general.outcome import Outcome
from ..graph.graph import Graph
from ..graph.shop import Shop
from ..jit.kernels import compiled
from ..propagation.least_gaps import least_by_machine, least_setups
from ..propagation.resource_loads import resource_bound

# Groups are tried, the most loaded first, until this many options have been looked at.
_EFFORT = 3_000_000
_MAX_GROUPS = 100


def ideal_outcome(shop: Graph) -> Outcome:
    """Return a lower bound on each part of an outcome."""
    starts, machine = shop.option_start[:-1], shop.option_machine[:-1]
    duration = shop.option_duration[:-1]
    available = least_by_machine(shop, shop._machine_lead)
    before, end, after = np.zeros((3, shop.option_count + 1), np.int64)
    _job_chains(shop, available, "transport" in shop.features, before, end, after)
    before, end, after = before[:-1], end[:-1], after[:-1]
    ideal = Outcome(shop.job_count, shop.machine_count)
    np.maximum.at(ideal.completion, shop.job[:-1], np.minimum.reduceat(end, starts))
    fixed = starts[np.diff(shop.option_start) == 1]
    np.add.at(ideal.workload, machine[fixed], duration[fixed])
    bound = int(np.minimum.reduceat(end + after, starts).max())

    head, tail = np.minimum.reduceat(before, starts), np.minimum.reduceat(after, starts)
    work = duration[starts]
    setup = np.minimum.reduceat(duration + least_setups(shop), starts) - work
    for size, members in _groups(shop, work):
        load = head[members], work[members], tail[members]
        bound = max(bound, _load_bound(size, *load, setup[members]))
    ideal.makespan = max(bound, resource_bound(shop, head, tail))
    return ideal


def _load_bound(size: int, head: Ticks, work: Ticks, tail: Ticks, setup: Ticks) -> int:
    """Bound the makespan by operations that only `size` machines can run."""
    # Each machine in use waits for its first operation, which needs no setup, and for its last.
    used = np.arange(1, min(size, len(work)) + 1)
    ends = (np.sort(head) + np.sort(tail) - np.sort(setup)[::-1])[: len(used)].cumsum()
    bound = (-(-(work.sum() + setup.sum() + ends) // used)).min()
    # The operations that cannot start early, or cannot end late, may bound it higher alone.
    for near, far in ((head, tail), (tail, head)):
        late = np.argsort(near)[::-1]
        shared = -(-work[late].cumsum() // size)
        bound = max(bound, (near[late] + shared + np.minimum.accumulate(far[late])).max())
    return int(bound)


def _groups(shop: Shop, work: Ticks) -> Iterator[tuple[int, NDArray[np.intp]]]:
    """Yield the size of a set of machines, and the operations that cannot leave it."""
    starts, machine = shop.option_start[:-1], shop.option_machine[:-1]
    sizes = np.diff(shop.option_start)
    yield len(np.unique(machine)), np.arange(shop.operation_count)

    fixed = np.flatnonzero(sizes == 1)
    fixed = fixed[np.argsort(machine[starts[fixed]], kind="stable")]
    singles = np.split(fixed, np.flatnonzero(np.diff(machine[starts[fixed]])) + 1)
    singles.sort(key=lambda members: -work[members].sum())
    yield from ((1, members) for members in singles[: 10 * _MAX_GROUPS] if len(members))

    salt = np.random.default_rng(0).integers(2**40, size=shop.machine_count)
    _, example, group = np.unique(
        np.add.reduceat(salt[machine], starts), return_index=True, return_inverse=True
    )
    load = np.bincount(group, work) / sizes[example]
    example = example[np.argsort(-load, kind="stable")]
    for v in example[sizes[example] > 1][: min(_MAX_GROUPS, 1 + _EFFORT // len(machine))]:
        inside = np.zeros(shop.machine_count, np.bool_)
        inside[machine[starts[v] : starts[v] + sizes[v]]] = True
        yield sizes[v], np.flatnonzero(np.logical_and.reduceat(inside[machine], starts))


@compiled
def _job_chains(
    shop: Graph, available: Ticks, transport: bool, before: Ticks, end: Ticks, after: Ticks
) -> None:
    """Find the least time that each option needs before it, its end, and the least after it."""
    for v in shop.precedence_order:
        for option in shop.options(v):
            if transport or option == shop.option_start[v]:
                ready = 0
                for pred in shop.predecessors(v):
                    least = NEVER
                    for other in _options_or_none(shop, pred):
                        least = min(least, end[other] + shop.job_gap(other, option))
                    ready = max(ready, least)
            before[option] = max(ready, available[shop.option_machine[option]])
            end[option] = shop.finish(option, before[option])
    for i in range(shop.operation_count - 1, -1, -1):
        v = shop.precedence_order[i]
        for option in shop.options(v):
            if transport or option == shop.option_start[v]:
                rest = 0
                for succ in shop.successors(v):
                    least = NEVER
                    for other in _options_or_none(shop, succ):
                        length = shop.option_duration[other] + after[other]
                        least = min(least, shop.job_gap(option, other) + length)
                    rest = max(rest, least)
            after[option] = rest


@compiled(inline=True)
def _options_or_none(shop: Graph, v: int) -> range:
    first = shop.option_start[v]
    return range(first, first + 1 if v == shop.none else shop.option_start[v + 1])
