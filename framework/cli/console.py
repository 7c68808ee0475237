"""Terminal output in which users' text stays text."""

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from rich.console import Console
from rich.live import Live
from rich.text import Text

# Results go to stdout; progress, warnings and errors go to stderr.
stdout = Console(markup=False, emoji=False, highlight=False, soft_wrap=True)
stderr = Console(markup=False, emoji=False, highlight=False, soft_wrap=True, stderr=True)

_CONTROL = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")


def printable(text: object) -> str:
    """Spell out the control characters that a terminal would obey."""
    return _CONTROL.sub(lambda match: ascii(match[0])[1:-1], str(text))


def say(text: object) -> None:
    stdout.print(printable(text))


def note(text: object) -> None:
    stderr.print(printable(text))


@contextmanager
def status_line(quiet: bool) -> Iterator[Callable[[str], None]]:
    """Yield a function that rewrites one line of progress, where stderr is a terminal."""
    if quiet or not stderr.is_terminal:
        yield lambda text: None
        return
    with Live(console=stderr, transient=True, redirect_stdout=False) as live:
        yield lambda text: live.update(Text(printable(text)))
