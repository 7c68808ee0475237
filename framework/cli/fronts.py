"""`flexshop front` and `flexshop point`."""

from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Exit, Option

from ..api import schedules
from ..api.fronts import read_front
from ..api.reading import read
from ..composition.registry import Registry
from ..composition.sources import load_config, setting_changes
from ..composition.unused import choices_made
from ..errors import InputError
from ..formats.detection import read_file
from ..formats.schedules.writer import WRITERS
from ..model.failures import Interrupted, RunError
from ..model.front import USUAL_POINTS, Front
from ..model.result import Progress
from . import options
from .console import note, say
from .running import progress_display, require_outputs, uninterrupted, write_each

_SHOWN = 40


@options.reads_files
def front(
    file: options.File,
    objective: Annotated[
        list[str] | None, Option(metavar="NAME", help="Give two to four, each with its own flag.")
    ] = None,
    config: options.Config = "front",
    changes: options.Changes = None,
    constraint: options.Constraints = None,
    time_limit: options.TimeLimit = None,
    iterations: options.Iterations = None,
    seed: Annotated[int | None, Option(metavar="N", help="Default: 0.")] = None,
    threads: Annotated[int | None, Option(metavar="N", help="Default: the cores, up to 8.")] = None,
    points: Annotated[int, Option(metavar="N", help="The most schedules to keep.")] = USUAL_POINTS,
    output: Annotated[
        list[Path] | None, Option(metavar="FILE", help="Write .json, or a page as .html.")
    ] = None,
    plugin: options.Plugins = None,
    quiet: options.Quiet = False,
    *,
    reading: dict[str, Any],
) -> None:
    """Search for schedules that trade objectives off. With no limit given, that takes 10 s."""
    from ..engine.fronts import run_front  # only now, since --help needs no compiler
    from ..jit import clock

    began, outputs, registry = clock.now(), output or [], Registry(plugin or ())
    require_outputs(file, outputs, dict.fromkeys((".json", ".html")))
    overrides = options.parse_constraints(constraint) | options.parse_changes(changes)
    settings = setting_changes({"time_limit": time_limit, "iterations": iterations}, seed, threads)
    levels = options.parse_levels(objective) if objective else None
    resolved = load_config(config, registry, overrides | settings | {"front": True}, levels)
    found = read_file(file, registry, **reading)
    for line in () if quiet else found.notes:
        note(line)
    try:
        with progress_display(quiet, _line) as show:
            choices = choices_made(config, overrides, resolved, registry)
            result = run_front(
                found.instance,
                resolved,
                registry,
                points=points,
                on_progress=show,
                began=began,
                choices=choices,
            )
    except (RunError, Interrupted) as failure:
        for problem in _deliver(failure.front, outputs) if failure.front else ():
            note(f"error: {problem}")
        raise
    if problems := _deliver(result, outputs):
        raise InputError("\nerror: ".join(problems))
    if not (outputs or quiet):
        note("Add --output FILE.json to keep the schedules, or --output FILE.html to see them.")
    if result[0].violations:
        raise Exit(1)


def _line(progress: Progress) -> str:
    return f"{progress.seconds:.1f} s, {progress.iterations:,} iterations"


def _deliver(found: Front, outputs: list[Path]) -> list[str]:
    """Return what could not be written, and why."""
    with uninterrupted():
        problems = write_each(outputs, lambda path: schedules.write(found, path))
    rows = [["point", *found.objectives]]
    shown = sorted({round(k * (len(found) - 1) / (_SHOWN - 1)) for k in range(_SHOWN)})
    rows += [[str(k + 1), *map(str, found[k].objectives.values())] for k in shown]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        say("  ".join(cell.rjust(width) for cell, width in zip(row, widths, strict=True)))
    say(
        f"{len(found)} point(s) from {found.iterations:,} iterations in {found.seconds:.1f} s, "
        f"seed {found.seed}, stopped by: {found.stopped_by}"
    )
    if broken := found[0].violations:
        say(f"No schedule was found that keeps every rule. In the first, {broken[0]}")
    for path in outputs:
        if path not in problems:
            say(f"wrote {path}")
    return list(problems.values())


@options.reads_files
def point(
    file: options.File,
    stored: Annotated[Path, Argument(metavar="FRONT.json", help="What `front` wrote.")],
    number: Annotated[int, Argument(metavar="N", help="The point, counted from 1.")],
    output: Annotated[list[Path], Option(metavar="FILE", help="Write .json, .csv or .xlsx.")],
    bom: Annotated[bool, Option("--bom", help="Mark a CSV file as UTF-8, for Excel.")] = False,
    plugin: options.Plugins = None,
    *,
    reading: dict[str, Any],
) -> None:
    """Write one point of a front as an ordinary plan."""
    for given in (file, stored):
        require_outputs(given, output, WRITERS)
    found = read_front(read(file, plugins=plugin or (), **reading), stored)
    if not 1 <= number <= len(found):
        raise InputError(f"{stored} has the points 1 to {len(found)}, and no point {number}")
    for path in output:
        schedules.write(found[number - 1], path, bom=bom)
        say(f"wrote {path}")
