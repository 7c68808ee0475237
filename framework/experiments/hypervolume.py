"""Gives a front one number to minimise, so that `bench` and `tune` can compare fronts."""

import json
from collections.abc import Mapping
from dataclasses import replace
from math import prod
from pathlib import Path

from ..composition.config import Config
from ..composition.levels import objective_labels
from ..composition.registry import Registry
from ..engine.fronts import hypervolume_box
from ..errors import InputError
from ..files import write_text
from ..model.front import Front
from ..model.instance import Instance
from ..model.result import Improvement, Result
from ..model.values import as_time

GAP = "hypervolume_gap"
FORMAT_VERSION = 1


def measures(config: Config) -> list[str]:
    """Return what an experiment's runs are compared by."""
    return [GAP] if config.get("front") else objective_labels(config)


def scored(front: Front, registry: Registry) -> Result:
    """Its value is the percentage of the box that no point of the front dominates."""
    ideal, reference = hypervolume_box(front.instance, dict(front.config), registry)
    box = prod(b - a for a, b in zip(ideal, reference, strict=True))
    gap = as_time(round(max(0.0, 100 * (1 - front.hypervolume(reference) / box)), 6), GAP)
    first = front[0]
    return replace(
        first,
        seconds=front.seconds,
        objectives={GAP: gap},
        bounds={GAP: 0},
        history=((front.seconds, gap),),
        improvements=(Improvement(front.seconds, front.iterations, first.makespan, {GAP: gap}),),
    )


def record_boxes(
    folder: Path, shops: Mapping[str, Instance], config: Config, registry: Registry
) -> None:
    """Keep each instance's corners, and refuse to go on with other ones."""
    if not config.get("front"):
        return
    path = folder / "hypervolume.json"
    try:
        boxes = dict(json.loads(path.read_text("utf-8"))["instances"]) if path.exists() else {}
    except (ValueError, LookupError, TypeError) as error:
        raise InputError(f"{path} is damaged: {error!r}") from None
    for name, shop in shops.items():
        try:
            box = dict(
                zip(("ideal", "reference"), hypervolume_box(shop, config, registry), strict=True)
            )
        except InputError:
            continue  # its runs fail, and say why
        if boxes.setdefault(name, box) != box:
            raise InputError(
                f"{path} has another box for {name} than {box}, so its hypervolumes cannot be "
                "compared with new ones. Use another --output"
            )
    head = {"format_version": FORMAT_VERSION, "objectives": objective_labels(config)}
    write_text(path, json.dumps(head | {"instances": boxes}, indent=2) + "\n")
