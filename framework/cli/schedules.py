"""`flexshop check` and `flexshop gantt`."""

from functools import partial
from pathlib import Path
from typing import Annotated, Any

from typer import Exit, Option

from ..api import schedules
from ..api.reading import read
from ..api.schedules import check_stored, on_one_clock
from ..errors import InputError, did_you_mean
from ..formats.schedules.stored import StoredSchedule
from ..model.instance import Instance
from . import options
from .console import note, say

ChartRows = Annotated[
    str, Option("--by", metavar="machine|job|resource", help="What a chart's rows are.")
]


@options.reads_files
def check(
    file: options.File,
    schedule: options.ScheduleFile,
    objective: Annotated[
        list[str] | None, Option(metavar="NAME", help="Print this objective's value too.")
    ] = None,
    now: Annotated[
        str | None,
        Option(metavar="TIME", help="What started before then is a fact, and is not checked."),
    ] = None,
    constraint: options.Constraints = None,
    plugin: options.Plugins = None,
    *,
    reading: dict[str, Any],
) -> None:
    """Check a schedule, and list each rule that it breaks."""
    instance, stored = read_both(file, schedule, plugin, reading)
    verdict = check_stored(
        instance,
        stored,
        options.parse_levels(constraint or []),
        plugin or (),
        options.parse_now(now, reading),
    )
    for label in objective or ():
        if verdict.value(label) is None:
            hint = did_you_mean(label, verdict.objectives)
            raise InputError(f"check cannot work out the objective '{label}'; {hint}")
    if verdict:
        say(f"feasible, makespan {verdict.makespan}")
        for label in _worth_showing(instance, [*(objective or ()), *stored.objectives]):
            if (value := verdict.value(label)) is not None:
                say(f"{label:<13}  {value}")
        return
    say(f"infeasible: {len(verdict.violations)} violation(s)")
    say("\n".join(f"  {violation}" for violation in verdict.violations))
    if stored.now and now is None:
        note(f"This is a replan. To take its past as a fact, pass --now {stored.now}")
    raise Exit(1)


@options.reads_files
def gantt(
    file: options.File,
    schedule: options.ScheduleFile,
    output: Annotated[
        Path | None,
        Option(metavar="FILE", help=".html, .png, .svg or .pdf. Default: SCHEDULE.html."),
    ] = None,
    by: ChartRows = "machine",
    plugin: options.Plugins = None,
    *,
    reading: dict[str, Any],
) -> None:
    """Draw a schedule as a Gantt chart."""
    instance, stored = read_both(file, schedule, plugin, reading)
    output = output or schedule.with_suffix(".html")
    schedules.gantt(instance, stored, output, by=by)
    if not (verdict := schedules.check(instance, stored.rows, now=stored.now)):
        note(f"warning: the schedule is infeasible: {verdict.violations[0]}")
    say(f"wrote {output}")


def read_both(
    file: Path, schedule: Path, plugins: list[Path] | None, reading: dict[str, Any]
) -> tuple[Instance, StoredSchedule]:
    instance = partial(read, file, plugins=plugins or (), **reading)
    return on_one_clock(instance, schedule, dates=reading.get("dates"))


def _worth_showing(instance: Instance, labels: list[str]) -> list[str]:
    """Add the objectives about due dates, if there are any."""
    if any(job.due is not None for job in instance.jobs):
        labels += "tardiness", "tardy_jobs", "max_tardiness"
    return [label for label in dict.fromkeys(labels) if label != "makespan"]
