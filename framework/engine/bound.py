"""A cheap lower bound on the makespan: job lengths, and the loads of machine groups."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from ..graph.arrays import NEVER, Indices, Ticks, indices, offsets
from ..graph.shop import Shop
from ..jit.kernels import compiled

# Groups are tried, the most loaded first, until this many options have been looked at.
_EFFORT = 3_000_000
_MAX_GROUPS = 100


def lower_bound(shop: Shop) -> int:
    """Return a number of ticks that no schedule beats."""
    starts, machine = shop.option_start[:-1], shop.option_machine[:-1]
    duration = shop.option_duration[:-1]
    # A lead binds only a machine's first operation, so just the least of them binds all.
    available = np.full(shop.machine_count, NEVER)
    np.minimum.at(available, machine, shop._machine_lead[:-1])
    before, after = np.zeros((2, shop.option_count), np.int64)
    _job_chains(shop, available, "transport" in shop.features, before, after)
    bound = int(np.minimum.reduceat(before + duration + after, starts).max())

    head, tail = np.minimum.reduceat(before, starts), np.minimum.reduceat(after, starts)
    work = duration[starts]
    setup = np.zeros_like(work)
    if "setups" in shop.features:
        setup = np.minimum.reduceat(duration + _least_setups(shop), starts) - work
    for size, members in _groups(shop, work):
        load = head[members], work[members], tail[members]
        bound = max(bound, _load_bound(size, *load, setup[members]))
    return bound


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
def _job_chains(shop: Shop, available: Ticks, transport: bool, before: Ticks, after: Ticks) -> None:
    """Find the least time that each option's job needs before it, and after it."""
    duration = shop.option_duration
    for v in range(shop.operation_count):
        pred = shop.job_pred[v]
        for option in shop.options(v):
            if pred == shop.none:
                ready = shop.job_gap(shop.no_option, option)
            elif transport or option == shop.option_start[v]:
                ready = NEVER
                for other in shop.options(pred):
                    ready = min(
                        ready, before[other] + duration[other] + shop.job_gap(other, option)
                    )
            before[option] = max(ready, available[shop.option_machine[option]])
    for v in range(shop.operation_count - 1, -1, -1):
        succ = shop.job_succ[v]
        for option in shop.options(v):
            if succ == shop.none:
                rest = 0
            elif transport or option == shop.option_start[v]:
                rest = NEVER
                for other in shop.options(succ):
                    rest = min(rest, shop.job_gap(option, other) + duration[other] + after[other])
            after[option] = rest


def _least_setups(shop: Shop) -> Ticks:
    """Return, for each option, the shortest setup from any other option of its machine."""
    machine = shop.option_machine[:-1]
    by_machine = indices(np.lexsort((shop._setup_row, machine)))
    least = np.zeros(shop.option_count, np.int64)
    _scan_setups(shop, by_machine, offsets(np.bincount(machine)), least)
    return least


@compiled
def _scan_setups(shop: Shop, by_machine: Indices, starts: Indices, least: Ticks) -> None:
    row = shop._setup_row
    for machine in range(len(starts) - 1):
        options = by_machine[starts[machine] : starts[machine + 1]]
        # Options of one row have the same setups, so the first of each stands for all.
        firsts = [
            i for i in range(len(options)) if i == 0 or row[options[i - 1]] != row[options[i]]
        ]
        firsts.append(len(options))
        for kind in range(len(firsts) - 1):
            members = options[firsts[kind] : firsts[kind + 1]]
            shortest = NEVER if len(options) > 1 else 0
            for other in range(len(firsts) - 1):
                if shortest == 0:
                    break
                if other != kind or len(members) > 1:
                    shortest = min(shortest, shop.machine_gap(options[firsts[other]], members[0]))
            for option in members:
                least[option] = shortest
