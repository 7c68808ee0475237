"""The one seam between an experiment and the machines that run it."""

import pickle
import queue
from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from ...composition.config import Config
from ...errors import InputError
from ...model.instance import Instance
from .remote_run import Outcome, Toolkit, run_on_worker


class Pool(ABC):
    """Submit runs while there is room, and collect each of them once."""

    def __init__(self, toolkit: Toolkit) -> None:
        self._toolkit = toolkit
        self._running: dict[Any, tuple[Any, Instance]] = {}
        self._done: queue.SimpleQueue[Any] = queue.SimpleQueue()
        self._shared: dict[int, tuple[Instance, Any]] = {}

    @property
    def has_room(self) -> bool:
        return len(self._running) < self.slots

    @property
    def is_busy(self) -> bool:
        return bool(self._running)

    def submit(self, tag: Any, instance: Instance, config: Config, keep_schedule: bool) -> None:
        if id(instance) not in self._shared:
            self._shared[id(instance)] = instance, self._share(pickle.dumps(instance))
        shared = self._shared[id(instance)][1]
        future = self._start(run_on_worker, self._toolkit, shared, config, keep_schedule)
        self._running[future] = tag, instance
        future.add_done_callback(self._done.put)

    def collect(self) -> tuple[Any, Outcome]:
        """Wait for any run to end, and return its tag and its outcome."""
        future = self._wait()
        tag, instance = self._running.pop(future)
        outcome = self._finish(future)
        if outcome.unfit_worker:
            raise InputError(f"the worker {self._worker_of(future)} {outcome.error}")
        result = outcome.result and replace(outcome.result, instance=instance)
        return tag, replace(outcome, result=result)

    def run_all(
        self, runs: Iterator[tuple[Any, Instance, Config]], keep_schedule: bool = False
    ) -> Iterator[tuple[Any, Outcome]]:
        for run in runs:
            self.submit(*run, keep_schedule)
            while not self.has_room:
                yield self.collect()
        while self.is_busy:
            yield self.collect()

    @property
    @abstractmethod
    def slots(self) -> int:
        """How many runs fit at once."""

    @abstractmethod
    def close(self) -> None:
        """Drop whatever is still running."""

    @abstractmethod
    def _start(self, *call: Any) -> Any:
        """Return a future for a function and its arguments."""

    @abstractmethod
    def _finish(self, future: Any) -> Outcome:
        """Return a finished future's outcome, also if its worker died."""

    def _wait(self) -> Any:
        """Return the next future that ends."""
        return self._done.get()

    def _share(self, instance: bytes) -> Any:
        return instance

    def _worker_of(self, future: Any) -> str:
        return "process"
