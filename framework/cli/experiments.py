"""`flexshop bench` and `flexshop tune`."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import timedelta
from pathlib import Path
from typing import Annotated, Any

from typer import Exit, Option

from . import options
from .console import note, say, status_line, stderr

# Without a terminal, progress is a line this often.
_LOG_SECONDS = 30

Objectives = Annotated[
    list[str] | None,
    Option("--objective", metavar="NAME", help="What to minimise. Repeat it in order of priority."),
]
Bom = Annotated[bool, Option("--bom", help="Mark the CSV file as UTF-8, for Excel.")]


@options.reads_files
def bench(
    files: options.Files,
    output: options.Folder,
    config: Annotated[
        list[str] | None, Option(metavar="NAME|PATH", help="Repeat it to compare configs.")
    ] = None,
    objective: Objectives = None,
    constraint: options.Constraints = None,
    changes: options.Changes = None,
    seeds: options.Seeds = 1,
    time_limit: options.TimeLimit = None,
    iterations: options.Iterations = None,
    threads: options.RunThreads = None,
    best_known: options.BestKnown = None,
    bom: Bom = False,
    jobs: options.Jobs = None,
    scheduler: options.Scheduler = None,
    plugin: options.Plugins = None,
    quiet: options.Quiet = False,
    *,
    reading: dict[str, Any],
) -> None:
    """Run instances × configs × seeds. Run again, it does only what is missing."""
    from ..experiments.bench import benchmark as benchmarking  # --help needs no compiler

    with _progress(quiet) as show:
        benchmark = benchmarking.bench(
            files,
            config or "default",
            output=output,
            objective=options.parse_levels(objective) if objective else None,
            overrides=options.parse_constraints(constraint) | options.parse_changes(changes),
            seeds=seeds,
            time_limit=time_limit,
            iterations=iterations,
            threads=threads,
            best_known=best_known,
            reading=reading,
            bom=bom,
            jobs=jobs,
            scheduler=scheduler,
            plugins=plugin or (),
            on_progress=lambda done, total: show("runs", done, total),
        )
    say(f"{benchmark.summary}\n\nwrote {output / 'runs.csv'} and {output / 'report.html'}")
    _mention_bom(output / "runs.csv", bom)
    if failed := sum(bool(run.error) for run in benchmark.runs):
        note(f"error: {failed} of {len(benchmark.runs)} runs failed")
        raise Exit(1)


@options.reads_files
def tune(
    files: options.Files,
    output: options.Folder,
    config: options.Config = "default",
    objective: Objectives = None,
    constraint: options.Constraints = None,
    changes: options.Changes = None,
    test: Annotated[
        list[Path] | None,
        Option(metavar="FILE|DIR", help="Held out. Default: a third of 8 or more."),
    ] = None,
    trials: Annotated[int, Option(metavar="N", help="Complete and pruned trials, in all.")] = 50,
    seeds: options.Seeds = 1,
    time_limit: options.TimeLimit = None,
    iterations: options.Iterations = None,
    threads: options.RunThreads = None,
    best_known: options.BestKnown = None,
    sampler: Annotated[str, Option(metavar="NAME", help="tpe, random or qmc.")] = "tpe",
    storage: Annotated[
        str | None, Option(metavar="URL", help="Keep the study in a database.")
    ] = None,
    bom: Bom = False,
    jobs: options.Jobs = None,
    scheduler: options.Scheduler = None,
    plugin: options.Plugins = None,
    quiet: options.Quiet = False,
    *,
    reading: dict[str, Any],
) -> None:
    """Find the best config for some instances. With no limit given, a run takes 1 s."""
    from ..experiments.tuning import tuner as tuning

    with _progress(quiet) as show:
        outcome = tuning.tune(
            files,
            config,
            output=output,
            test=test,
            objective=options.parse_levels(objective) if objective else None,
            overrides=options.parse_constraints(constraint) | options.parse_changes(changes),
            trials=trials,
            seeds=seeds,
            time_limit=time_limit,
            iterations=iterations,
            threads=threads,
            best_known=best_known,
            reading=reading,
            sampler=sampler,
            storage=storage,
            bom=bom,
            jobs=jobs,
            scheduler=scheduler,
            plugins=plugin or (),
            on_progress=show,
        )
    say(f"{outcome.summary}\nwrote {output / 'best.yaml'} and {output / 'report.html'}")
    _mention_bom(output / "trials.csv", bom)


def _mention_bom(file: Path, bom: bool) -> None:
    if not bom and file.is_file() and not file.read_bytes().isascii():
        note(f"for Excel to show the accents in {file}, run this again with --bom")


@contextmanager
def _progress(quiet: bool) -> Iterator[Callable[[str, int, int], None]]:
    firsts: dict[str, tuple[float, int]] = {}
    logged = -float("inf")
    with status_line(quiet) as update:

        def show(stage: str, done: int, total: int) -> None:
            nonlocal logged
            now = time.monotonic()
            began, before = firsts.setdefault(stage, (now, done))
            text = f"{stage}: {done} of {total}"
            if before < done < total:
                left = (now - began) * (total - done) / (done - before)
                text += f", about {timedelta(seconds=round(left))} remaining"
            update(text)
            if not quiet and not stderr.is_terminal and now - logged > _LOG_SECONDS:
                logged = now if done > before else logged
                note(text)

        try:
            yield show
        except KeyboardInterrupt:
            raise KeyboardInterrupt("the same command resumes") from None
