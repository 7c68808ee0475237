"""Finds the best config for a set of instances and a budget, with evidence."""

import random
import time
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

from ...composition.config import Config
from ...composition.registry import Registry
from ...composition.sources import ConfigSource, load_config, read_config
from ...composition.unused import choices_made, warn_of_unused
from ...errors import InputError
from ...files import StrPath, write_text
from ...yaml_text import dump_yaml
from .. import provenance
from ..best_known import BestKnown, BestKnownSource
from ..budgets import budget_text, cautions
from ..hypervolume import measures, record_boxes
from ..instance_set import InstanceLoader, Instances, NamedInstance, named_apart
from ..output_folder import claim, if_replaceable, warn
from ..pools.opening import open_pool
from ..pools.remote_run import Toolkit
from ..reports.choices import ChoiceEffects
from ..reports.tuning_page import effort, verdict, write_report, write_trials
from ..shared_config import edition_of, require_positive, run_settings
from ..usage import Usage
from . import study as studies
from .scores import Scorer, fixed_references
from .space import Space
from .study_settings import require_same_code, require_same_settings
from .trials import TrialRunner
from .validation import START, validate

DEFAULT_SECONDS = 1.0
# From this many instances on, a third are held out.
_ENOUGH_TO_SPLIT = 8


@dataclass(frozen=True)
class Tuning:
    """The config in best.yaml, and the evidence for it.

    `difference` is the tuned minus the starting config's mean relative value on fresh seeds, in
    the first objective in which they differ, and `interval` its 95% confidence interval. Both are
    None if only one of the two ran.
    """

    folder: Path
    config: Mapping[str, Any]
    difference: float | None
    interval: tuple[float, float] | None
    summary: str

    @property
    def improved(self) -> bool:
        return self.interval is not None and self.interval[1] < 0


def tune(
    instances: Instances,
    config: ConfigSource = "default",
    *,
    output: StrPath,
    test: Instances | None = None,
    objective: Any = None,
    overrides: Mapping[str, Any] | None = None,
    trials: int = 50,
    seeds: int = 1,
    time_limit: float | None = None,
    iterations: int | None = None,
    threads: int | None = None,
    best_known: BestKnownSource = None,
    format: str | None = None,
    reading: Mapping[str, Any] | None = None,
    sampler: Any = "tpe",
    storage: str | None = None,
    bom: bool = False,
    jobs: int | None = None,
    scheduler: str | None = None,
    plugins: Iterable[object] = (),
    on_progress: Callable[[str, int, int], None] | None = None,
) -> Tuning:
    """Run or resume a study until `trials` are complete or pruned, then validate its leaders.

    `objective` replaces the config's. `reading` holds keywords of `flexshop.read`.
    `bom` begins the CSV file with the byte-order mark that Excel needs for accents.
    `sampler` is tpe, random, qmc or an Optuna sampler. `on_progress` gets (stage, done, in all).
    """
    require_positive(trials=trials, seeds=seeds)
    studies.require_sampler(sampler)
    registry = Registry(plugins)
    stop = {"time_limit": time_limit, "iterations": iterations}
    first_version = studies.first_version(Path(output), storage)
    config = edition_of(config, first_version)
    start = run_settings(config, registry, overrides, objective, stop, threads, DEFAULT_SECONDS)
    unsearched = run_settings("tabu", registry, None, start["objective"], {"iterations": 0}, 1, 0)
    unsearched |= {"front": True} if start.get("front") else {}
    began_at = studies.recorded_start(Path(output))
    loader = InstanceLoader(registry, format, reading, Path(output), [best_known, config], began_at)
    train, held_out = _split(loader.load(instances), loader.load(test) if test else [])
    shops = {item.name: item.instance for item in train + held_out if item.instance}
    usage = Usage(shops.values(), start, registry)
    for refusal in usage.refusals:
        raise refusal
    space = Space(start, read_config(config).get("tune"), registry, usage)
    for note in (notes := [*cautions({"The config": start}, stop), *space.notes]):
        warn(note)
    choices = choices_made(config, overrides or {}, start, registry)
    notes += warn_of_unused(choices, space.used | usage(start), "on these shops")
    objectives = measures(start)
    listed = BestKnown(best_known, objectives[0])
    listed.match(train + held_out)
    code = provenance.of_configs([start, *space.examples], registry)
    toolkit = Toolkit.pack(registry, [start, *space.examples], code)
    report = on_progress or (lambda stage, done, total: None)
    names = [item.name for item in train], [item.name for item in held_out]
    seen = range(start["seed"], start["seed"] + seeds)
    steps = [(name, seed) for name in names[0] for seed in seen]

    was_used = studies.was_tuned_in(Path(output))
    with claim(output) as folder, studies.quiet_optuna():
        studies.record_version(folder, first_version)
        study = studies.open_study(folder, storage, was_used)
        groups = {"instances": train, "held-out instances": held_out}
        others = {"best known": listed.values, "seeds": seeds, "config": start}
        require_same_settings(study, folder, registry, space, groups, others)
        require_same_code(study, folder, code | provenance.of_readers(train + held_out, registry))
        record_boxes(folder, shops, start, registry)
        studies.record_start(folder, loader.start)
        studies.make_ready(study, sampler, start["seed"])
        try:
            with open_pool(toolkit, start["threads"], jobs, scheduler) as pool:
                began = time.perf_counter()
                references = fixed_references(study, pool, shops, unsearched, listed.values)
                scorer = Scorer(shops, objectives, references, listed)
                runner = TrialRunner(study, space, start, scorer, steps)
                runner.run(pool, trials, lambda done: report("trials", done, trials))
                offered = (time.perf_counter() - began) * pool.slots
                validation = validate(
                    study, pool, start, registry, scorer, names, seen, partial(report, "validation")
                )
        finally:
            write_trials(folder, study, bom)

        compared = validation.difference()
        label = START if compared and compared.mean >= 0 else validation.winner or START
        best = _for_solve(
            validation.configs[label], load_config(config, registry, overrides, objective)
        )
        with if_replaceable():
            write_text(folder / "best.yaml", dump_yaml(best))
        effects = ChoiceEffects(study, space.choices)
        lines = [
            verdict(validation, label),
            f"Budget of each run: {budget_text(start)}.",
            *effects.lines(),
            *(f"{note}." for note in notes),
            *effort(study, len(steps), runner.solver_seconds, offered),
        ]
        write_report(folder, study, validation, effects, [*lines, *listed.notes], dump_yaml(best))
    difference, interval = (compared.mean, compared.interval) if compared else (None, None)
    return Tuning(folder, best, difference, interval, "\n".join(lines))


def _split(
    train: list[NamedInstance], test: list[NamedInstance]
) -> tuple[list[NamedInstance], list[NamedInstance]]:
    for item in train + test:
        if item.error:
            raise InputError(item.error)
    for item in test:
        if any(item.digest == other.digest for other in train):
            raise InputError(f"{item.path} is both tuned on and held out")
    train = sorted(train, key=lambda item: item.name)  # a resumed study needs the same steps
    if test or len(train) < _ENOUGH_TO_SPLIT:
        return train, named_apart(test, [item.name for item in train])
    held = set(random.Random(0).sample([item.name for item in train], len(train) // 3))
    return [c for c in train if c.name not in held], [c for c in train if c.name in held]


def _for_solve(tuned: Config, given: Config) -> Config:
    """The study's budget and single thread are not passed on."""
    stop = {key: limit for key, limit in given["stop"].items() if limit is not None}
    config = tuned | {"stop": stop, "seed": given["seed"], "threads": given["threads"]}
    return {key: value for key, value in config.items() if value}
