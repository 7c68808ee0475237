"""`flexshop compile`, and what any command shows while it compiles."""

import time
from collections.abc import Callable
from typing import Annotated

from typer import Option

from . import options
from .console import note, say, status_line, stderr

# Without a terminal, progress is a line this often.
_LOG_SECONDS = 5


def compile(
    jobs: Annotated[
        int | None, Option(metavar="N", help="Processes. Default: the cores, up to 8.")
    ] = None,
    quiet: options.Quiet = False,
) -> None:
    """Compile all shipped components now, as for an image, so that no run has to."""
    from ..api.compiling import compile_kernels  # --help needs no compiler

    with status_line(quiet) as update:
        folder = compile_kernels(jobs=jobs, on_progress=compiling_display(update, quiet))
    say(f"the kernels are in {folder}")


def compiling_display(update: Callable[[str], None], quiet: bool) -> Callable[[float], None]:
    """Return a function that shows the share that is compiled."""
    began = logged = 0.0

    def show(share: float) -> None:
        nonlocal began, logged
        now = time.monotonic()
        if not began and not quiet:
            note("Compiling kernels. Later runs reuse them, and no time limit is charged for it.")
        began, logged = began or now, logged or now
        done = f"{share:.0%} done, " if share < 1 else ""
        update(text := f"compiling: {done}{now - began:.0f} s")
        if not quiet and not stderr.is_terminal and now - logged > _LOG_SECONDS:
            logged = now
            note(text)

    return show
