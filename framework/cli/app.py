"""The `flexshop` command: its subcommands, its messages and its exit codes."""

import gc
import inspect
import os
import sys
import traceback
import warnings
from collections.abc import Callable, Iterator, Mapping
from functools import wraps
from importlib import import_module
from typing import Annotated, Any, cast

import typer
from typer.core import TyperGroup

from ..errors import FlexshopError, FlexshopWarning, InputError
from ..model.failures import RunError
from ..version import __version__
from .console import note, say

# By command: its module, which has a function of that name.
_MODULES = {
    "solve": "solve",
    **dict.fromkeys(("front", "point"), "fronts"),
    **dict.fromkeys(("check", "gantt"), "schedules"),
    **dict.fromkeys(("explain", "compare"), "reasons"),
    **dict.fromkeys(("info", "convert", "generate", "template", "columns"), "instances"),
    "map": "mapping",
    **dict.fromkeys(("bench", "tune"), "experiments"),
    **dict.fromkeys(("plugins", "config", "schema", "new-plugin"), "plugins"),
    "compile": "compiling",
}


class _Commands(Mapping[str, Any]):
    """A command is imported when it is asked for, so that none waits for the others."""

    def __getitem__(self, name: str) -> Any:
        module = import_module(f".{_MODULES[name]}", __package__)
        alone = typer.Typer(add_completion=False, rich_markup_mode=None)
        alone.command(name)(_reporting(getattr(module, name.replace("-", "_"))))
        return typer.main.get_command(alone)

    def __iter__(self) -> Iterator[str]:
        return iter(_MODULES)

    def __len__(self) -> int:
        return len(_MODULES)


class _Group(TyperGroup):
    def __init__(self, **settings: Any) -> None:
        super().__init__(**settings)
        self.commands = cast(Any, _Commands())


app = typer.Typer(
    cls=_Group,
    help="Solve flexible job shop problems, and compare and tune the searches that do.",
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)


def _show_version(wanted: bool) -> None:
    if wanted:
        say(f"flexshop {__version__}")
        raise typer.Exit


@app.callback()
def _start(
    version: Annotated[
        bool, typer.Option("--version", help="Show it.", callback=_show_version, is_eager=True)
    ] = False,
    no_autoload: Annotated[
        bool, typer.Option("--no-autoload", help="Leave out other packages' plugins.")
    ] = False,
) -> None:
    if no_autoload:
        from ..composition.loading import NO_AUTOLOAD

        os.environ[NO_AUTOLOAD] = "1"  # worker processes inherit it


def _reporting(command: Callable[..., None]) -> Callable[..., None]:
    @wraps(command)
    def run(*, show_traceback: bool = False, **arguments: Any) -> None:
        seen: set[str] = set()

        def show(message: Warning | str, *_: Any, **__: Any) -> None:
            if str(message) not in seen:
                seen.add(str(message))
                note(f"warning: {message}")

        with warnings.catch_warnings():
            warnings.simplefilter("always", FlexshopWarning)
            warnings.showwarning = show
            try:
                command(**arguments)
            except FlexshopError as error:
                if show_traceback:
                    note("".join(traceback.format_exception(error.__cause__ or error)).rstrip())
                note(f"error: {error}")
                if error.__cause__ and isinstance(error, RunError) and not show_traceback:
                    note("--traceback shows the calls that led there.")
                raise typer.Exit(2 if isinstance(error, InputError) else 1) from None
            except KeyboardInterrupt as interrupt:
                note(f"interrupted{': ' if interrupt.args else ''}{interrupt}")
                raise typer.Exit(130) from None

    own = inspect.signature(command).parameters.values()
    flag = Annotated[bool, typer.Option("--traceback", help="Show the calls that led to an error.")]
    last = inspect.Parameter(
        "show_traceback", inspect.Parameter.KEYWORD_ONLY, default=False, annotation=flag
    )
    run.__dict__["__signature__"] = inspect.Signature([*own, last])
    run.__annotations__ = {**command.__annotations__, last.name: flag}
    return run


def main() -> None:
    # A name that the terminal's encoding lacks must not cost the result.
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="backslashreplace")
    # Reading and compiling make millions of lasting objects, which the collector would rescan.
    gc.set_threshold(200_000, 50, 50)
    try:
        app(prog_name="flexshop")
    finally:
        gc.freeze()
