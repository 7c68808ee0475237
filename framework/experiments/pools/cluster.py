"""Runs on a Dask cluster, whose workers need no shared file system."""

import queue
import time
from contextlib import suppress
from typing import Any

from ...errors import InputError
from ...model.failures import RunError
from ..output_folder import warn
from .pool import Pool
from .remote_run import Outcome, Toolkit, shortcoming

_CONNECT_SECONDS = 5
_WORKER_SECONDS = 60
_POLL_SECONDS = 1


class ClusterPool(Pool):
    """Dask runs a dead worker's task again elsewhere. Only the coordinator writes results."""

    def __init__(self, toolkit: Toolkit, threads: int, jobs: int | None, address: str) -> None:
        super().__init__(toolkit)
        try:
            import distributed
        except ImportError:
            raise InputError(
                "--scheduler needs the cluster extra: pip install '.[cluster]'"
            ) from None
        connect: Any = distributed.Client
        try:
            self._client = connect(address, timeout=_CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError) as error:
            raise InputError(f"no Dask scheduler answers at {address}: {error}") from None
        self._address, self._threads, self._jobs = address, threads, jobs
        self._counted = 0.0, 1
        try:
            self._inspect_workers()
        except BaseException:
            self.close()
            raise

    @property
    def slots(self) -> int:
        # Workers come and go, as on a batch system.
        if time.monotonic() - self._counted[0] > 1:
            room = sum(max(1, n // self._threads) for n in self._worker_threads())
            self._counted = time.monotonic(), max(1, min(room, self._jobs or room))
        return self._counted[1]

    def close(self) -> None:
        self._client.close()

    def _inspect_workers(self) -> None:
        try:
            self._client.wait_for_workers(1, timeout=_WORKER_SECONDS)
        except TimeoutError:
            raise InputError(f"the scheduler at {self._address} has no workers") from None
        answers = self._client.run(shortcoming, self._toolkit, on_error="return")
        for worker, answer in sorted(answers.items()):
            if isinstance(answer, OSError):
                continue  # it has just left
            if answer:
                problem = answer if isinstance(answer, str) else f"cannot run flexshop: {answer}"
                raise InputError(f"the worker {worker} {problem}")

    def _worker_threads(self) -> list[int]:
        try:
            return list(self._client.nthreads().values())
        except (OSError, RuntimeError, AttributeError) as error:  # a closed client has no scheduler
            raise RunError(f"the scheduler at {self._address} is gone: {error}") from None

    def _wait(self) -> Any:
        # With no worker left, Dask keeps its tasks pending for ever, and says nothing.
        deadline = None
        while True:
            with suppress(queue.Empty):
                return self._done.get(timeout=_POLL_SECONDS)
            lost = f"the scheduler at {self._address} has lost all its workers"
            if self._worker_threads():
                deadline = None
            elif deadline is None:
                deadline = time.monotonic() + _WORKER_SECONDS
                warn(f"{lost}: waiting {_WORKER_SECONDS} s for one to join")
            elif time.monotonic() > deadline:
                raise RunError(f"{lost}. Start some, and the same command resumes")

    def _share(self, instance: bytes) -> Any:
        # A task and not `scatter`: the scheduler keeps it, so it survives any worker.
        return self._client.submit(bytes, instance)

    def _start(self, *call: Any) -> Any:
        return self._client.submit(*call, pure=False)

    def _finish(self, future: Any) -> Outcome:
        try:
            return future.result()  # type: ignore[no-any-return]
        except BaseException as error:
            if isinstance(error, KeyboardInterrupt):
                raise
            if future.cancelled() or self._client.status != "running":
                raise RunError(f"the scheduler at {self._address} is gone: {error}") from None
            return Outcome(error=f"the run crashed: {type(error).__name__}: {error}")

    def _worker_of(self, future: Any) -> str:
        return ", ".join(self._client.who_has([future]).get(future.key, ()))
