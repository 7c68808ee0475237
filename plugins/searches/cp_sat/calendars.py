"""Open stretches, in the terms that a constraint model needs."""

from collections.abc import Sequence
from typing import Any


def starts_by_span(
    stretches: Sequence[tuple[int, int]], work: int, pausable: bool
) -> dict[int, list[list[int]]]:
    """Return the ranges of starts, by how long the work then takes with its pauses."""
    found: dict[int, list[list[int]]] = {}
    for first, (opens, closes) in enumerate(stretches):
        # Counted from `opens`: the open time before a stretch, and the closed time.
        before = paused = 0
        for last in range(first, len(stretches) if pausable else first + 1):
            begins, ends = stretches[last]
            paused = begins - opens - before
            # It ends in this stretch if before < start - opens + work <= before + its length.
            low = opens + max(0, before + 1 - work)
            high = min(closes - 1, opens + before + ends - begins - work)
            if low >= closes:
                break
            if low <= high:
                found.setdefault(work + paused, []).append([low, high])
            before += ends - begins
    return found


def working_time(cp: Any, time: Any, stretches: Sequence[tuple[int, int]], horizon: int) -> Any:
    """Return an expression for the open time from 0 until a variable time."""
    parts = []
    for opens, closes in stretches:
        reached, part = cp.new_int_var(opens, horizon, ""), cp.new_int_var(opens, closes, "")
        cp.add_max_equality(reached, [time, opens])
        cp.add_min_equality(part, [reached, closes])
        parts.append(part - opens)
    worked = cp.new_int_var(0, horizon, "")
    cp.add(worked == sum(parts))
    return worked
