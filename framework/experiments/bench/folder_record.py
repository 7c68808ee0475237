"""benchmark.json: the configs, instances and code of a folder's runs, which may not change."""

import os
from collections.abc import Collection, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from ...composition.config import Config, resolve
from ...composition.registry import Registry
from ...errors import InputError
from ...version import __version__
from .. import provenance
from ..instance_set import NamedInstance, named_apart
from ..output_folder import read_record, require_same, write_record
from ..shared_config import require_same_objective

FORMAT_VERSION = 1
FILE = "benchmark.json"


def recorded_start(folder: Path) -> str | None:
    return read_record(folder / FILE, FORMAT_VERSION).get("start")


def first_version(folder: Path, label: str) -> str | None:
    """Return the version of flexshop that gave the folder this config, if it has it."""
    record = read_record(folder / FILE, FORMAT_VERSION)
    if label not in record.get("configs", ()):
        return None
    return str(record.get("editions", {}).get(label, "0.2.0"))


class FolderRecord:
    """More instances and configs may be added. Those that have changed are refused."""

    def __init__(self, folder: Path, registry: Registry) -> None:
        self._folder, self._registry = folder, registry
        self._record = read_record(folder / FILE, FORMAT_VERSION)
        if not self._record and (folder / "runs.csv").exists():
            raise InputError(f"{folder / 'runs.csv'} has no {FILE}: choose another --output")
        self._record = self._record or {
            "format_version": FORMAT_VERSION,
            "flexshop": [],
            "configs": {},
            "instances": {},
        }
        self._configs: dict[str, Config] = self._record["configs"]
        self._instances: dict[str, dict[str, Any]] = self._record["instances"]

    def add_configs(self, configs: Mapping[str, Config]) -> None:
        other = next(iter(self._configs.values()), {})
        for label, config in configs.items() if other else ():
            require_same_objective(self._folder, other, config, self._registry)
            rules = ({"constraints": c.get("constraints", [])} for c in (other, config))
            require_same(self._folder, *rules)
            if label in self._configs:
                # Resolved again, it gains the keys and parameters that have been added since.
                old = resolve(self._configs[label], self._registry)
                require_same(self._folder, {label: old}, {label: config})
            elif other["stop"] not in [c["stop"] for c in configs.values()]:
                require_same(self._folder, {"stop": other["stop"]}, {"stop": config["stop"]})
        new = (label for label in configs if label not in self._configs)
        self._record.setdefault("editions", {}).update(dict.fromkeys(new, __version__))
        self._configs |= configs

    def add_code(self, code: Mapping[str, provenance.Fingerprints], done: Collection[str]) -> None:
        """`done` names the configs that have results. The code of the others may be mended."""
        stored = self._record.setdefault("plugins", {})
        for label, present in code.items():
            for other in done:
                provenance.require_same_code(self._folder, stored.get(other, {}), present)
            if label in done and label not in stored:
                provenance.warn_unrecorded(self._folder, present)
        stored |= code
        versions = self._record.get("flexshop") if done else []
        self._record["flexshop"] = provenance.flexshop_versions(self._folder, versions)

    def add_instances(
        self, items: list[NamedInstance], done: Mapping[str, str]
    ) -> list[NamedInstance]:
        """Return them as the folder names them. `done` has the family of those with results."""
        names = self._recognise(items, done)
        new = named_apart([item for item in items if item.path not in names], self._instances)
        names |= {item.path: item.name for item in new}
        # A renamed folder stays the family that its runs have.
        families = {i.path.parent: done[names[i.path]] for i in items if names[i.path] in done}
        named = []
        for item in items:
            name = names[item.path]
            family = done.get(name, families.get(item.path.parent, item.family))
            reader = provenance.of_readers([item], self._registry)
            if name in done:
                stored = self._instances.get(name, {}).get("plugins", {})
                provenance.require_same_code(self._folder, stored, reader)
            entry = {"path": self._relative(item.path), "digest": item.digest, "plugins": reader}
            self._instances[name] = entry
            named.append(replace(item, name=name, family=family))
        return named

    def save(self, start: str | None) -> None:
        write_record(self._folder / FILE, self._record | ({"start": start} if start else {}))

    def _recognise(self, items: list[NamedInstance], done: Collection[str]) -> dict[Path, str]:
        """Match files to stored instances, by the surest sign first."""
        left = {name: Path(entry["path"]) for name, entry in self._instances.items()}
        places = {item.path: Path(self._relative(item.path)) for item in items}

        def same(item: NamedInstance, name: str) -> bool:
            entry = self._instances[name]
            return item.has_digest(entry["digest"], from_release="plugins" not in entry)

        def in_place(item: NamedInstance, name: str) -> bool:
            return left[name] in (item.path, places[item.path])  # 0.1.0 stored it in full

        def namesake(item: NamedInstance, name: str) -> bool:
            return (self._folder.resolve() / left[name]).parts[-2:] == item.path.parts[-2:]

        def is_gone(name: str) -> bool:
            return not (self._folder / left[name]).exists()

        def moved_along(item: NamedInstance, name: str) -> bool:
            return (left[name].parent, item.path.parent) in moves

        moves: set[tuple[Path, Path]] = set()
        by_stem: dict[str, list[str]] = {}
        for name, path in left.items():
            by_stem.setdefault(path.stem, []).append(name)
        names: dict[Path, str] = {}
        for fits in (
            in_place,
            lambda item, name: namesake(item, name) and same(item, name),
            same,
            lambda item, name: is_gone(name) and (namesake(item, name) or moved_along(item, name)),
        ):
            for item in (item for item in items if item.path not in names):
                stored = (name for name in by_stem.get(item.path.stem, ()) if name in left)
                if (name := next((name for name in stored if fits(item, name)), "")) in left:
                    if name in done and not same(item, name):
                        problem = f"{item.path} has changed since {self._folder} was begun"
                        cause = f" ({item.error})" if item.error else ""
                        raise InputError(f"{problem}{cause}: choose another --output")
                    names[item.path] = name
                    moves.add((left.pop(name).parent, item.path.parent))
        return names

    def _relative(self, path: Path) -> str:
        """The record says nothing of where the experiment is kept, so that it can be shared."""
        if not path.is_absolute():
            return path.as_posix()
        try:
            way = Path(os.path.relpath(path.parent.resolve(), self._folder.resolve()))
        except ValueError:  # on another drive
            way = Path(path.parent.name)
        return (way / path.name).as_posix()
