"""What an operation leaves behind, so that a later plan can do without it."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple, TypeAlias

from ..values import Name, Time

if TYPE_CHECKING:
    from ..instance import Instance
    from ..result import Schedule

# The names of a job and an operation as text, as files hold them.
Key: TypeAlias = tuple[str, str]


class Trace(NamedTuple):
    job: Name
    operation: Name
    family: Name | None = None
    wait: Time = 0
    feeds: tuple[Key, ...] | None = None
    """What directly follows it. None stands for the next in its job."""
    machine: Name | None = None
    start: Time | None = None
    end: Time | None = None
    """Only one that is no row of the plan has these. Without a start, its turn is not known."""


@dataclass(frozen=True)
class OldPlan:
    rows: "Schedule"
    traces: tuple[Trace, ...] | None = None
    """None if its file does not record them."""
    objectives: tuple[str, ...] = ()


@dataclass(frozen=True, kw_only=True)
class Replan:
    """How a result stands to the plan before it."""

    now: Time
    followed: bool
    """Whether the old plan was taken to have been followed, since the shop states no status."""
    changed: int
    """The operations that have another machine, or another turn on theirs."""
    compared: int
    """The operations of the old plan that had not started."""


def traces_of(instance: "Instance") -> list[Trace]:
    """Return those of the operations that leave anything behind."""
    if not instance.features & {"setups", "waits", "assembly"}:
        return []
    is_chains, feeds = instance._predecessors is None, successor_keys(instance)
    found = (
        Trace(job.name, step.name, step.family, step.wait, None if is_chains else feeds[v])
        for v, (job, step) in enumerate(instance.operations())
    )
    return [trace for trace in found if trace != Trace(*trace[:2])]


def successor_keys(instance: "Instance") -> list[tuple[Key, ...]]:
    found: list[tuple[Key, ...]] = [()] * instance.operation_count
    for (job, step), before in zip(instance.operations(), instance._before, strict=True):
        for u in before:
            found[u] += ((str(job.name), str(step.name)),)
    return found
