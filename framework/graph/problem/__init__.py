"""An instance as arrays: numbers for names, and whole ticks for times."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...model.values import Name
from ..arrays import Indices, Ticks, group_of, indices, ticks
from ..general.calendars import Calendars
from ..resources.table import Resources
from .attributes import AttributeSource
from .sparse import SparseMatrix


class Padded(NamedTuple):
    """The arrays with an entry for `none` or `no_option`. All graphs of a problem share them."""

    job: Indices
    job_pred: Indices
    job_succ: Indices
    operation: Indices
    machine: Indices
    duration: Ticks
    pausable: NDArray[np.bool_]
    job_lead: Ticks
    machine_lead: Ticks
    exits: Indices


# With one of these, a graph keeps the times of all operations for rules and objectives to read.
TIMED_FEATURES = frozenset({"constraints", "times"})


@dataclass(frozen=True, eq=False)
class Problem:
    """Operations count from 0, job by job. An option is an operation on one machine.

    Each operation's options lie together, fastest first.
    """

    machine_names: tuple[Name, ...]
    job_names: tuple[Name, ...]
    features: frozenset[str]
    scale: int
    job_start: Indices
    option_start: Indices
    option_machine: Indices
    option_duration: Ticks
    option_wait: Ticks
    option_pausable: NDArray[np.bool_]
    # By option: the wait before it if nothing precedes it in its job or on its machine, and the
    # time that must follow it if nothing does. The latter are 0 except in a part of a schedule.
    job_lead: Ticks
    machine_lead: Ticks
    job_trail: Ticks
    machine_trail: Ticks
    # By option: the part of its machine lead that is a setup after an operation that was cut away.
    lead_setup: Ticks
    setup_row: Indices
    setup_column: Indices
    setups: SparseMatrix
    transport: SparseMatrix
    release: Ticks
    due: Ticks
    weight: Ticks
    weight_scale: int
    # By job, and then by operation. `NEVER` stands for no limit.
    deadline: Ticks
    pin: Ticks
    max_wait: Ticks
    blocking: NDArray[np.bool_]
    # Those of the machines, and then those of the resources.
    calendars: Calendars | None
    resources: Resources
    attributes: AttributeSource
    # Rows of (before, after), or None for chains. The number of operations stands for a lead or a
    # trail, and every operation has at least one arc each way.
    assembly: Indices | None
    # An order of the operations that keeps all precedence.
    precedence_order: Indices

    @property
    def operation_count(self) -> int:
        return len(self.option_start) - 1

    @property
    def machine_count(self) -> int:
        return len(self.machine_names)

    @property
    def option_operation(self) -> Indices:
        return group_of(self.option_start)

    @property
    def job(self) -> Indices:
        return group_of(self.job_start)

    @cached_property
    def padded(self) -> Padded:
        none, (before, after) = self.operation_count, self.arcs.T
        job_pred, job_succ = np.zeros((2, none + 1), np.int32)
        job_pred[after], job_succ[before] = before, after
        job_pred[none] = job_succ[none] = none
        return Padded(
            job=indices(np.append(self.job, len(self.job_start) - 1)),
            job_pred=job_pred,
            job_succ=job_succ,
            operation=indices(np.append(self.option_operation, none)),
            machine=indices(np.append(self.option_machine, self.machine_count)),
            duration=ticks(np.append(self.option_duration, 0)),
            pausable=np.append(self.option_pausable, True),
            job_lead=ticks(np.append(self.job_lead, 0)),
            machine_lead=ticks(np.append(self.machine_lead, 0)),
            exits=indices(before[after == none]),
        )

    @property
    def arcs(self) -> Indices:
        """The precedence in the form of `assembly`, for chains too."""
        if self.assembly is not None:
            return self.assembly
        count, lasts = self.operation_count, self.job_start[1:] - 1
        before = np.arange(-1, count - 1)
        before[self.job_start[:-1]] = count
        after = np.append(np.arange(count), np.full(len(lasts), count))
        return indices(np.column_stack((np.append(before, lasts), after)))
