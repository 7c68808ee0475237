"""Collects the improvements that the threads log, in bounded memory."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from ..components.worker import LOG_LENGTH, Worker

MAX_KEPT = 10_000


class Entry(NamedTuple):
    seconds: float
    iteration: int
    makespan: int
    violation: int
    values: tuple[int, ...]


def thin(entries: list[Any]) -> None:
    """Keep a list short, with its first and its last."""
    while len(entries) > MAX_KEPT:
        del entries[1:-1:2]


class History:
    """Kernels read no clock, so an entry's seconds are interpolated between two looks."""

    def __init__(self, workers: Sequence[Worker], seconds: float) -> None:
        self._workers = workers
        self._entries: list[list[Entry]] = [[] for _ in workers]
        self._read = [0] * len(workers)
        self._counts, self._seconds = [0] * len(workers), seconds

    def look(self, seconds: float) -> None:
        for index, worker in enumerate(self._workers):
            logged, count = worker.logged, worker.iteration
            unread = np.arange(max(self._read[index], logged - LOG_LENGTH // 2), logged)
            entries, earlier = self._entries[index], self._counts[index]
            for iteration, makespan, violation, *values in worker.log[unread % LOG_LENGTH].tolist():
                share = (iteration - earlier) / (count - earlier) if count > earlier else 1
                found = self._seconds + (seconds - self._seconds) * min(max(share, 0), 1)
                entries.append(Entry(found, iteration, makespan, violation, tuple(values)))
            thin(entries)
            self._read[index], self._counts[index] = logged, count
        self._seconds = seconds

    def latest(self, worker: Worker) -> Entry | None:
        entries = self._entries[worker.index]
        return entries[-1] if entries else None

    def merged(self, final: Entry, *, repeatable: bool) -> list[Entry]:
        """Return the entries that beat all before them, in any thread, up to the final one.

        One that breaks the rules by more than that does not count, however good it looks.
        """
        found = sorted(
            (e for entries in self._entries for e in entries if e.violation == final.violation),
            key=lambda e: (e.iteration, e.values) if repeatable else (e.seconds, e.iteration),
        )
        kept: list[Entry] = []
        for entry in (*found, final):
            if (not kept or entry.values < kept[-1].values) and entry.values >= final.values:
                entry = (
                    entry._replace(makespan=final.makespan)
                    if entry.values == final.values
                    else entry
                )
                kept.append(
                    entry._replace(seconds=max(entry.seconds, kept[-1].seconds if kept else 0))
                )
        return kept
