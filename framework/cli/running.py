"""What the commands that search do around a run: check its files, show it, and keep its result."""

import signal
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

from ..errors import InputError
from ..files import by_suffix, require_writable
from ..model.result import Progress
from .compiling import compiling_display
from .console import status_line


def require_outputs(file: Path, outputs: list[Path], suffixes: Mapping[str, object]) -> None:
    for path in outputs:
        by_suffix(path, suffixes)
        require_writable(path)
        if path.exists() and file.exists() and path.samefile(file):
            raise InputError(f"--output {path} would overwrite the instance")


@contextmanager
def progress_display(
    quiet: bool, line: Callable[[Progress], str | None]
) -> Iterator[Callable[[Progress], None]]:
    """Show the compiling, and then each `line` that is not None."""
    with status_line(quiet) as update:
        show_compiling = compiling_display(update, quiet)

        def show(progress: Progress) -> None:
            if progress.compiling:
                show_compiling(progress.compiled)
            elif (text := line(progress)) is not None:
                update(text)

        yield show


@contextmanager
def uninterrupted() -> Iterator[None]:
    """A second Ctrl-C must not cost what the first one was meant to keep."""
    handler = signal.signal(signal.SIGINT, signal.SIG_IGN)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, handler)


def write_each(paths: list[Path], write: Callable[[Path], None]) -> dict[Path, str]:
    """Write all that can be written, and return what went wrong with the rest."""
    problems = {}
    for path in paths:
        try:
            write(path)
        except InputError as error:
            problems[path] = str(error)
    return problems
