"""The errors about input, and the warning. Those of a run are in model/failures.py."""

from collections.abc import Iterable
from difflib import get_close_matches


class FlexshopError(Exception):
    """The base of every error whose message is meant for the user."""


class InputError(FlexshopError, ValueError):
    """A file, config or argument is wrong. Commands exit with 2."""


class PartError(InputError):
    """One part of an instance is wrong. A reader uses its place to name the row.

    `job`, `operation` and `machine` are names. `shift` and `downtime` are places in their lists.
    """

    def __init__(self, message: str, **place: object) -> None:
        super().__init__(message)
        self.place = place


class FlexshopWarning(UserWarning):
    """Something was left out or assumed, and the work went on."""


def did_you_mean(word: object, choices: Iterable[object]) -> str:
    """Return the end of a message about an unknown word: the nearest choice, or else all."""
    names = [str(choice) for choice in choices]
    if close := get_close_matches(str(word), names, n=1):
        return f"did you mean '{close[0]}'?"
    shown = ", ".join(names[:20]) + (", ..." if len(names) > 20 else "")
    return f"the choices are {shown}" if names else "there is none to choose from"
