"""The part of the graph that no move changes: jobs, options and the gaps between operations."""

from collections.abc import Iterable
from typing import Any

from ..jit.kernels import compiled
from ..jit.struct import Struct
from .problem import Problem


class Shop(Struct):
    """A missing operation is `none` and a missing option `no_option`.

    Both are valid indices that take no time, so that loops need no test for them.
    """

    _has_vectors = True

    def __init__(self, problem: Problem) -> None:
        count = problem.operation_count
        self._problem = problem
        self.features = problem.features
        self.operation_count = self.none = count
        self.option_count = self.no_option = len(problem.option_machine)
        self.job_count = len(problem.job_start) - 1
        self.machine_count = problem.machine_count
        self.has_gaps = bool(problem.features)
        self._has_job_gaps = bool(problem.features & {"release_times", "transport", "waits"})
        self._has_machine_gaps = bool(problem.features & {"setups", "machine_availability"})

        self.job_names, self.machine_names = problem.job_names, problem.machine_names
        self.scale, self.weight_scale = problem.scale, problem.weight_scale
        self.release, self.due, self.weight = problem.release, problem.due, problem.weight
        self.deadline, self.max_wait = problem.deadline, problem.max_wait
        self.blocking, self.pin = problem.blocking, problem.pin

        self.resources = problem.resources
        self.job_start = problem.job_start
        self.precedence_order, self.option_start = problem.precedence_order, problem.option_start
        padded = problem.padded
        self.job, self.job_pred, self.job_succ = padded.job, padded.job_pred, padded.job_succ
        self.option_operation, self.option_machine = padded.operation, padded.machine
        self.option_duration, self.option_pausable = padded.duration, padded.pausable
        self._job_lead, self._machine_lead = padded.job_lead, padded.machine_lead
        self._exits = padded.exits
        self._job_trail = problem.job_trail
        self._machine_trail = problem.machine_trail
        self._wait, self._lead_setup = problem.option_wait, problem.lead_setup
        self._setup_row, self._setup_column = problem.setup_row, problem.setup_column
        self._setups, self._transport = problem.setups, problem.transport

    def attribute(self, kind: str, name: str, default: Any = None) -> Any:
        """Return the user's values on each "machine", "resource", "job" or "operation".

        It is an array, but for the "instance", whose value may be a single one. A missing value
        raises `InputError`, unless there is a default. For plain Python only, as in `prepare`.
        """
        return self._problem.attributes.values(kind, name, default)

    @compiled(inline=True)
    def predecessors(self, operation: int) -> Iterable[int]:
        """Return what an operation follows, apart from its machine. `none` stands for a release."""
        return (self.job_pred[operation],)

    @compiled(inline=True)
    def successors(self, operation: int) -> Iterable[int]:
        """Return what follows an operation, apart from its machine. `none` stands for the end."""
        return (self.job_succ[operation],)

    @compiled(inline=True)
    def options(self, operation: int) -> range:
        """Return an operation's options, fastest first."""
        return range(self.option_start[operation], self.option_start[operation + 1])

    @compiled(inline=True)
    def job_gap(self, before: int, after: int) -> int:
        """Return the transport or wait between two options, or the release if none is before."""
        return self._job_gap(before, after) if self.has_gaps and self._has_job_gaps else 0

    @compiled(inline=True)
    def machine_gap(self, before: int, after: int) -> int:
        """Return the setup time between two options, or the available time if none is before."""
        return self._machine_gap(before, after) if self.has_gaps and self._has_machine_gaps else 0

    @compiled(inline=True)
    def setup_time(self, before: int, after: int) -> int:
        """Return the setup between two options as an objective counts it: no available time."""
        if after == self.no_option:
            return 0
        if before == self.no_option:
            return int(self._lead_setup[after])
        return self.machine_gap(before, after)

    @compiled
    def _job_gap(self, before: int, after: int) -> int:
        if before == self.no_option:
            return int(self._job_lead[after])
        if after == self.no_option:
            return int(self._job_trail[before])
        transport = self._transport.get(self.option_machine[before], self.option_machine[after])
        return max(transport, int(self._wait[before]))

    @compiled
    def _machine_gap(self, before: int, after: int) -> int:
        if before == self.no_option:
            return int(self._machine_lead[after])
        if after == self.no_option:
            return int(self._machine_trail[before])
        return self._setups.get(self._setup_row[before], self._setup_column[after])
