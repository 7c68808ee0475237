"""`flexshop check` and `flexshop gantt`."""

from pathlib import Path
from typing import Annotated

from typer import Exit, Option

from .. import api
from . import options
from .console import note, say


def check(
    file: options.File,
    schedule: options.ScheduleFile,
    format: options.Format = None,
    encoding: options.Encoding = None,
    select: options.Select = None,
    plugin: options.Plugins = None,
) -> None:
    """Check a schedule, and list each rule that it breaks."""
    instance = api.read(file, format=format, encoding=encoding, select=select, plugins=plugin or ())
    verdict = api.check(instance, schedule)
    if verdict:
        say(f"feasible, makespan {verdict.makespan}")
        return
    say(f"infeasible: {len(verdict.violations)} violation(s)")
    say("\n".join(f"  {violation}" for violation in verdict.violations))
    raise Exit(1)


def gantt(
    file: options.File,
    schedule: options.ScheduleFile,
    output: Annotated[
        Path | None,
        Option(metavar="FILE", help=".html, .png, .svg or .pdf. Default: SCHEDULE.html."),
    ] = None,
    format: options.Format = None,
    encoding: options.Encoding = None,
    select: options.Select = None,
    plugin: options.Plugins = None,
) -> None:
    """Draw a schedule as a Gantt chart."""
    instance = api.read(file, format=format, encoding=encoding, select=select, plugins=plugin or ())
    rows = api.read_schedule(schedule)
    output = output or schedule.with_suffix(".html")
    api.gantt(instance, rows, output)
    if not (verdict := api.check(instance, rows)):
        note(f"warning: the schedule is infeasible: {verdict.violations[0]}")
    say(f"wrote {output}")
