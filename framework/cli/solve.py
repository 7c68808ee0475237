"""`flexshop solve`."""

from pathlib import Path
from typing import Annotated, Any

from typer import Exit, Option

from ..api import schedules
from ..charts.gantt import require_chart_path, require_view
from ..composition.registry import Registry
from ..composition.sources import load_config, setting_changes
from ..composition.unused import choices_made
from ..errors import InputError
from ..formats.detection import read_file
from ..formats.schedules.writer import WRITERS
from ..model.failures import Interrupted, RunError
from ..model.instance import Instance
from ..model.result import Progress, Result
from . import options
from .console import note, say
from .running import progress_display, require_outputs, uninterrupted, write_each
from .schedules import ChartRows
from .summary import progress_line, summary


@options.reads_files
def solve(
    file: options.File,
    config: options.Config = "default",
    changes: options.Changes = None,
    objective: Annotated[
        list[str] | None,
        Option(metavar="NAME", help="What to minimise, such as tardiness. Repeat it for ties."),
    ] = None,
    constraint: options.Constraints = None,
    time_limit: options.TimeLimit = None,
    iterations: options.Iterations = None,
    target: Annotated[
        float | None, Option(metavar="VALUE", help="Stop at this value of the first objective.")
    ] = None,
    no_improvement: Annotated[
        int | None, Option(metavar="N", help="Stop after N iterations with no new best.")
    ] = None,
    seed: Annotated[int | None, Option(metavar="N", help="Default: 0.")] = None,
    threads: Annotated[int | None, Option(metavar="N", help="Default: the cores, up to 8.")] = None,
    start_from: Annotated[
        Path | None, Option(metavar="SCHEDULE", help="Improve this schedule.")
    ] = None,
    now: Annotated[
        str | None,
        Option(
            metavar="TIME",
            help="Keep what started before this number or date, and replan the rest.",
        ),
    ] = None,
    stable: Annotated[
        bool, Option("--stable", help="Change as little of the old plan as is nearly best.")
    ] = False,
    stable_within: Annotated[
        float | None, Option(metavar="PERCENT", help="How much --stable may give up. Default: 2.")
    ] = None,
    freeze: Annotated[
        str | None,
        Option(metavar="TIME", help="Keep all that was to start within this time, such as 8h."),
    ] = None,
    output: Annotated[
        list[Path] | None, Option(metavar="FILE", help="Write .json, .csv or .xlsx.")
    ] = None,
    gantt: Annotated[
        list[Path] | None, Option(metavar="FILE", help="Draw .html, .png, .svg or .pdf.")
    ] = None,
    by: ChartRows = "machine",
    bom: Annotated[bool, Option("--bom", help="Mark a CSV file as UTF-8, for Excel.")] = False,
    plugin: options.Plugins = None,
    verify: Annotated[
        bool, Option("--verify", help="Check the components' moves and values. Slow.")
    ] = False,
    quiet: options.Quiet = False,
    *,
    reading: dict[str, Any],
) -> None:
    """Search for a good schedule. With no limit given, that takes 10 s at most."""
    from ..engine.solver import run_config, stability  # only now, since --help needs no compiler
    from ..jit import clock

    began = clock.now()  # reading a large file counts toward the time limit
    outputs, charts = output or [], gantt or []
    require_outputs(file, outputs, WRITERS)
    for path in charts:
        require_chart_path(path)
    require_view(by)
    registry = Registry(plugin or ())
    stop = {"time_limit": time_limit, "iterations": iterations, "target": target}
    settings = setting_changes(stop | {"no_improvement": no_improvement}, seed, threads)
    levels = options.parse_levels(objective) if objective else None
    overrides = options.parse_constraints(constraint) | options.parse_changes(changes)
    resolved = load_config(config, registry, overrides | settings, levels)
    moment = options.parse_now(now, reading)

    def read() -> Instance:
        found = read_file(file, registry, **reading)
        for line in () if quiet else found.notes:
            note(line)
        return found.instance

    if start_from is None:
        instance, rows = read(), None
    else:
        instance, earlier = schedules.on_one_clock(
            read, start_from, replanning=now is not None, dates=reading.get("dates")
        )
        rows = earlier.as_old_plan
    try:
        with progress_display(quiet, _line) as show:
            result = run_config(
                instance,
                resolved,
                registry,
                start_from=rows,
                now=moment,
                freeze=options.parse_freeze(freeze, instance, moment),
                stable_within=stability(stable, stable_within),
                verify=verify,
                on_progress=show,
                began=began,
                choices=choices_made(config, overrides, resolved, registry),
            )
    except (RunError, Interrupted) as failure:
        for problem in _deliver(failure.result, outputs, charts, by, bom) if failure.result else ():
            note(f"error: {problem}")
        raise
    if problems := _deliver(result, outputs, charts, by, bom):
        raise InputError("\nerror: ".join(problems))
    if not (outputs or charts or quiet):
        note("Add --output FILE.xlsx (or .csv, .json) to keep the schedule, or --gantt FILE.html.")
    if result.violations:
        raise Exit(1)


def _line(progress: Progress) -> str | None:
    return None if progress.makespan is None else progress_line(progress)


def _deliver(
    result: Result, outputs: list[Path], charts: list[Path], view: str, bom: bool
) -> list[str]:
    """Return what could not be written, and why."""
    with uninterrupted():
        problems = write_each(outputs, lambda path: schedules.write(result, path, bom=bom))
    say("\n".join(summary(result)))
    problems |= write_each(
        charts, lambda path: schedules.gantt(result.instance, result, path, by=view)
    )
    for path in outputs + charts:
        if path not in problems:
            say(f"wrote        {path}")
    tables = [path for path in outputs if path.suffix.lower() == ".csv" and path not in problems]
    if not bom and tables and _has_accents(result):
        note("For Excel to show the accents in a CSV file, add --bom, or write .xlsx.")
    return list(problems.values())


def _has_accents(result: Result) -> bool:
    instance = result.instance
    names = [machine.name for machine in instance.machines]
    for job, steps in instance._job_and_step_names():
        names += [job] if isinstance(steps, range) else [job, *steps]
    return not all(str(name).isascii() for name in set(names))
