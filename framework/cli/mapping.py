"""`flexshop map`."""

from pathlib import Path
from typing import Annotated, Any

from typer import Option

from ..composition.registry import Registry
from ..errors import InputError
from ..files import write_text
from ..formats.detection import draft_file
from . import options
from .console import note, say


@options.reads_files
def map(
    file: options.File,
    output: Annotated[
        Path | None, Option(metavar="FILE.yaml", help="A new file. Default: to stdout.")
    ] = None,
    plugin: options.Plugins = None,
    *,
    reading: dict[str, Any],
) -> None:
    """Draft a mapping that says what each sheet and column of a table is, for --mapping."""
    if output and output.exists():
        raise InputError(f"{output} exists, and may be edited already. Choose another name")
    text, questions = draft_file(file, Registry(plugin or (), for_reading=True), **reading)
    if output:
        write_text(output, text)
        say(f"wrote {output}")
    else:
        print(text, end="")
    if questions:
        note(f"{questions} question(s) are marked OPEN")
