"""Runs instances × configs × seeds, and sums them up."""

import os
from collections import ChainMap
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ...composition.config import Config
from ...composition.registry import Registry
from ...composition.sources import ConfigSource
from ...composition.unused import choices_made, warn_of_unused
from ...engine.solver import DEFAULT_SECONDS
from ...errors import InputError
from ...files import StrPath
from ...model.values import encodable
from .. import provenance
from ..best_known import BestKnown, BestKnownSource
from ..budgets import budget_text, cautions
from ..hypervolume import measures, record_boxes
from ..instance_set import InstanceLoader, Instances
from ..output_folder import claim, warn
from ..pools.opening import open_pool
from ..pools.remote_run import Outcome, Toolkit
from ..reports.bench_page import write_reports
from ..reports.bench_tables import BenchTables
from ..shared_config import edition_of, objective_text, require_positive, run_settings
from ..usage import Usage
from .folder_record import FolderRecord, first_version, recorded_start
from .stored_runs import BenchmarkRun, StoredRuns


@dataclass(frozen=True)
class Benchmark:
    """The runs that were asked for, old and new, and their tables as text."""

    folder: Path
    runs: tuple[BenchmarkRun, ...]
    summary: str


def bench(
    instances: Instances,
    configs: ConfigSource | Iterable[ConfigSource] = "default",
    *,
    output: StrPath,
    objective: Any = None,
    overrides: Mapping[str, Any] | None = None,
    seeds: int = 1,
    time_limit: float | None = None,
    iterations: int | None = None,
    threads: int | None = None,
    best_known: BestKnownSource = None,
    format: str | None = None,
    reading: Mapping[str, Any] | None = None,
    bom: bool = False,
    jobs: int | None = None,
    scheduler: str | None = None,
    plugins: Iterable[object] = (),
    on_progress: Callable[[int, int], None] | None = None,
) -> Benchmark:
    """Run what the output folder lacks, check every schedule, and write the reports there.

    `objective` replaces that of every config. `reading` holds keywords of `flexshop.read`.
    `bom` begins the CSV file with the byte-order mark that Excel needs for accents.
    A run that fails is recorded, and the rest go on. `on_progress` gets (runs done, runs in all).
    """
    require_positive(seeds=seeds)
    registry = Registry(plugins)
    stop = {"time_limit": time_limit, "iterations": iterations}
    sources = {
        label: edition_of(source, first_version(Path(output), label))
        for label, source in _labelled(configs).items()
    }
    settings = {
        label: run_settings(source, registry, overrides, objective, stop, threads, DEFAULT_SECONDS)
        for label, source in sources.items()
    }
    objectives = _common_objective(settings)
    for caution in (unequal := cautions(settings, stop)):
        warn(caution)
    code = {label: provenance.of_configs([config], registry) for label, config in settings.items()}
    toolkit = Toolkit.pack(registry, settings.values(), dict(ChainMap(*code.values())))
    own_files = [best_known, *sources.values()]
    began_at = recorded_start(Path(output))
    loader = InstanceLoader(registry, format, reading, Path(output), own_files, began_at)
    items = loader.load(instances)
    listed = BestKnown(best_known, objectives[0])  # a bad file is refused before the runs
    shops, idle = [item.instance for item in items if item.instance], []
    for label, config in settings.items():
        if choices := choices_made(sources[label], overrides or {}, config, registry):
            usage = Usage(shops, config, registry)
            if shops and not usage.refusals:  # those fail their runs, and say why
                idle += warn_of_unused(choices, usage(config), f"in {label} on these shops")
    with claim(output) as folder:
        record = FolderRecord(folder, registry)
        record.add_configs(settings)
        stored = StoredRuns(folder, objectives, bom)
        record.add_code(code, sorted({run.config for run in stored.succeeded}))
        items = record.add_instances(items, {r.instance: r.family for r in stored.succeeded})
        record.save(loader.start)
        readable = {item.name: item.instance for item in items if item.instance}
        record_boxes(folder, readable, next(iter(settings.values())), registry)
        listed.match(items)
        wanted = {
            (item.name, label, seed): (item, label, seed)
            for item in items
            for offset in range(seeds)
            for label, config in settings.items()
            for seed in [config["seed"] + offset]
        }
        stored.forget_failures(set(wanted))
        missing = []
        for key, (item, label, seed) in wanted.items():
            if item.instance is None:
                stored.add(item, label, seed, Outcome(error=item.error))
            elif key in stored.runs:
                _check(stored.runs[key], listed)
            else:
                missing.append((wanted[key], item.instance, settings[label] | {"seed": seed}))
        report = on_progress or (lambda done, total: None)
        report(done := len(wanted) - len(missing), len(wanted))
        most_threads = max(config["threads"] for config in settings.values())
        with open_pool(toolkit, most_threads, jobs, scheduler) as pool:
            for (item, label, seed), outcome in pool.run_all(iter(missing), keep_schedule=True):
                _check(stored.add(item, label, seed, outcome), listed)
                report(done := done + 1, len(wanted))
        runs = tuple(stored.runs[key] for key in wanted)
        tables = BenchTables(runs, objectives, listed.values)
        budgets = [f"Budget of {label}: {budget_text(c)}." for label, c in settings.items()]
        budgets += [f"{caution}." for caution in (*unequal, *idle)]
        summary = write_reports(folder, tables, runs, stored, budgets, listed.notes)
    return Benchmark(folder, runs, summary)


def _check(run: BenchmarkRun, listed: BestKnown) -> None:
    listed.check(run.instance, run.objectives, run.bounds)


def _common_objective(settings: Mapping[str, Config]) -> list[str]:
    (label, first), *others = settings.items()
    for other, config in others:
        if config.get("constraints") != first.get("constraints"):
            raise InputError(f"{other} has other constraints, so the configs cannot be compared")
        if config.get("front") != first.get("front"):
            raise InputError(
                f"only one of {label} and {other} is for a front: add --set front=true"
            )
        if config["objective"] != first["objective"]:
            a, b = objective_text(first), objective_text(config)
            raise InputError(
                f"{label} minimises {a} and {other} {b if a != b else 'it with other parameters'}, "
                "so they cannot be compared. Give both one --objective, or each its own --output"
            )
    return measures(first)


def _labelled(configs: ConfigSource | Iterable[ConfigSource]) -> dict[str, ConfigSource]:
    """Label a config by its name or its file's stem, and a mapping by its place."""
    given = [configs] if isinstance(configs, str | os.PathLike | Mapping) else list(configs)
    stems = [
        f"config-{i}" if isinstance(c, Mapping) else Path(c).stem for i, c in enumerate(given, 1)
    ]
    labelled = {
        encodable(stem if stems.count(stem) == 1 else str(config)): config
        for stem, config in zip(stems, given, strict=True)
    }
    if not given or len(labelled) < len(given):
        raise InputError("give each config once, and at least one")
    return labelled
