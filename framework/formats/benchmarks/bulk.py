"""Reads regular benchmark files straight into arrays. Anything else is left to the parsers."""

import re
from collections.abc import Sequence

import numpy as np

from ...model.instance import MAX_OPERATIONS
from ...model.routes import Numbers, Routes
from ...model.values import MAX_TICKS
from .number_text import Line

_NOT_WHOLE = re.compile(r"[^0-9 \t]")


def job_shop(rows: Sequence[Line], machine_count: int) -> tuple[Routes, range] | None:
    """Read a line of (machine, duration) pairs for each job."""
    jobs = [_whole_numbers(row.text) for row in rows]
    if not all(len(job) and len(job) % 2 == 0 for job in jobs):
        return None
    pairs = np.concatenate(jobs).reshape(-1, 2)
    job_start = np.cumsum([0, *(len(job) // 2 for job in jobs)])
    return _routes(job_start, np.arange(len(pairs) + 1), pairs, machine_count, 0)


def flexible(
    rows: Sequence[Line], job_count: int, machine_count: int
) -> tuple[Routes, range] | None:
    """Read each job's count of operations, and each operation's count of pairs and its pairs."""
    numbers = _whole_numbers(" ".join(row.text for row in rows))
    words, place, jobs, steps = numbers.data, 0, list[int](), list[int]()
    try:
        for _ in range(job_count):
            jobs.append(place)
            place += 1
            for _ in range(words[place - 1]):
                steps.append(place)
                place += 1 + 2 * words[place]
    except IndexError:
        return None
    if place != len(numbers) or not (numbers[jobs].all() and numbers[steps].all()):
        return None
    starts = (np.append(0, numbers[counts].cumsum()) for counts in (jobs, steps))
    pairs = np.delete(numbers, jobs + steps).reshape(-1, 2)
    return _routes(next(starts), next(starts), pairs, machine_count, 1)


def _whole_numbers(text: str) -> Numbers:
    """Return none if anything else is among them."""
    numbers = np.fromstring("" if _NOT_WHOLE.search(text) else text, np.int64, sep=" ")
    return numbers if (numbers < MAX_TICKS).all() else numbers[:0]


def _routes(
    job_start: Numbers, option_start: Numbers, pairs: Numbers, count: int, usual_first: int
) -> tuple[Routes, range] | None:
    machine, duration = pairs.T
    low, high = int(machine.min()), int(machine.max())
    first = 0 if low == 0 else 1 if high == count else usual_first
    if high >= first + count or job_start[-1] > MAX_OPERATIONS:
        return None
    if len(pairs) > job_start[-1]:  # an operation may name a machine twice
        keys = np.arange(job_start[-1]).repeat(np.diff(option_start)) * (count + 1) + machine
        if not np.diff(np.sort(keys)).all():
            return None
    names = range(1, len(job_start))
    routes = Routes(job_start, option_start, machine - first, duration.copy(), names)
    return routes, range(first, first + count)
