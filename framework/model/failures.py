"""The two ways in which a run ends early. Each keeps what the run has found."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ..errors import FlexshopError

if TYPE_CHECKING:  # every command imports this module, and these two would bring NumPy
    from .front import Front
    from .result import Result


class RunError(FlexshopError):
    """A run failed. Commands exit with 1."""

    result: Result | None = None
    """The best checked schedule up to the failure, if there was one."""
    front: Front | None = None


class Interrupted(KeyboardInterrupt):
    """Ctrl-C ended a run. Commands exit with 130."""

    result: Result | None = None
    """The best checked schedule so far, if there was one."""
    front: Front | None = None


def stopped_by(failure: BaseException) -> str:
    return "interrupt" if isinstance(failure, Interrupted) else "error"
