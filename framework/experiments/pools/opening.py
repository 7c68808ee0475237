"""Chooses the pool that the flags ask for."""

from collections.abc import Iterator
from contextlib import closing, contextmanager

from ...errors import InputError
from .cluster import ClusterPool
from .local import LocalPool
from .pool import Pool
from .remote_run import Toolkit


@contextmanager
def open_pool(
    toolkit: Toolkit, threads: int, jobs: int | None, scheduler: str | None
) -> Iterator[Pool]:
    if jobs is not None and jobs < 1:
        raise InputError(f"--jobs must be at least 1, not {jobs}")
    pool = (
        ClusterPool(toolkit, threads, jobs, scheduler)
        if scheduler
        else LocalPool(toolkit, threads, jobs)
    )
    with closing(pool):
        yield pool
