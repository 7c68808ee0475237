"""What has happened in a shop, and what is promised."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal, TypeAlias, get_args

from ...errors import InputError, did_you_mean
from ..clock import Moment, as_moment
from ..resources import resource_names
from ..values import Name, Time, as_name, as_time, assign

Status: TypeAlias = Literal["open", "running", "interrupted", "done", "cancelled"]
STATUSES: tuple[Status, ...] = get_args(Status)


def as_status(status: object) -> Status | None:
    word = str(status).strip().lower().replace("canceled", "cancelled")
    if status is not None and word not in STATUSES:
        raise InputError(f"there is no status '{status}'; {did_you_mean(status, STATUSES)}")
    return None if status is None else STATUSES[STATUSES.index(word)]


@dataclass(frozen=True, slots=True, init=False)
class Actual:
    """What is known of how an operation ran. `remaining` is the work left on that machine now."""

    machine: Name | None
    resources: tuple[Name, ...]
    start: Time | None
    end: Time | None
    remaining: Time | None

    def __init__(
        self,
        *,
        machine: Name | None = None,
        resources: Iterable[Name] = (),
        start: Moment | None = None,
        end: Moment | None = None,
        remaining: Time | float | None = None,
    ) -> None:
        assign(self, "machine", None if machine is None else as_name(machine, "the machine"))
        assign(self, "resources", resource_names(resources))
        for key, moment in (("start", start), ("end", end)):
            what = f"the actual {key}"
            assign(self, key, None if moment is None else as_moment(moment, what, signed=True))
        assign(self, "remaining", None if remaining is None else as_time(remaining, "remaining"))


@dataclass(frozen=True, slots=True, init=False)
class Pin:
    """A machine, a start, or both, which every plan keeps."""

    machine: Name | None
    start: Time | None

    def __init__(self, *, machine: Name | None = None, start: Moment | None = None) -> None:
        if machine is None and start is None:
            raise InputError("a pin needs a machine, a start, or both")
        assign(self, "machine", None if machine is None else as_name(machine, "the pin's machine"))
        moment = None if start is None else as_moment(start, "the pin's start", signed=True)
        assign(self, "start", moment)
