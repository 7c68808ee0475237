"""The instances of an experiment: read, named apart, and given one start if they have none."""

import os
from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from datetime import datetime
from pathlib import Path
from typing import Any, TypeAlias

from ..composition.registry import Registry
from ..errors import InputError
from ..files import StrPath
from ..formats.detection import read_file
from ..formats.documents.reader import DocumentReader
from ..formats.profile import settled
from ..model.dating import as_start, begun_at
from ..model.instance import Instance
from ..model.values import encodable
from .instance_digest import digest
from .instance_files import instance_files
from .output_folder import warn

Instances: TypeAlias = StrPath | Instance | Iterable[StrPath | Instance]


@dataclass(frozen=True)
class NamedInstance:
    """An instance, or the reason why its file is none. Its family is its folder's name.

    The path is absolute for a file, and only a name for an `Instance` that was passed as such.
    """

    name: str
    path: Path
    family: str
    instance: Instance | None
    digest: str = ""
    reader: str = ""
    error: str = ""

    def has_digest(self, stored: str, *, from_release: bool) -> bool:
        """Release 0.1.0 passed over a table's weights, so its digests cannot hold them."""
        if from_release and self.instance and self.reader not in ("", DocumentReader.name):
            return stored in (self.digest, digest(self.instance, weights=False))
        return stored == self.digest


class InstanceLoader:
    """A folder's listing leaves out `output`, and those of `own_files` that are paths of files.

    A plan that begins now would differ on each day, so all such plans begin at `start`, which the
    experiment records. It is None until one needs it.
    """

    def __init__(
        self,
        registry: Registry,
        format: str | None,
        reading: Mapping[str, Any] | None,
        output: Path,
        own_files: Iterable[object],
        start: str | None,
    ) -> None:
        self.start = start
        self._now = as_start(start or datetime.now().replace(second=0))
        keywords = dict(reading or {})
        if format is not None and keywords.setdefault("format", format) != format:
            raise InputError(f"format is {format}, but `reading` has {keywords['format']}")
        self._registry, self._reading = registry, settled(keywords)
        given = [*own_files, keywords.get("profile"), keywords.get("mapping")]
        files = [Path(p) for p in given if isinstance(p, str | os.PathLike) and Path(p).is_file()]
        self._skipped = [path.resolve() for path in (output, *files)]

    def load(self, instances: Instances) -> list[NamedInstance]:
        given = [instances] if isinstance(instances, str | os.PathLike | Instance) else instances
        found: dict[Path, NamedInstance] = {}
        for place, item in enumerate(given, 1):
            if isinstance(item, Instance):
                path = Path(item.name if Path(item.name).name else f"instance-{place}")
                path = path.with_name(f"{path.name}-{place}") if path in found else path
                found[path] = _named(path.name, path, self._started(item))
                continue
            for file in instance_files(Path(item), self._skipped):
                path = Path(os.path.abspath(file))  # noqa: PTH100 - a link keeps its own name
                try:
                    with begun_at(self._now):
                        read = read_file(file, self._registry, **self._reading)
                    named = _named(file.stem, path, self._started(read.instance))
                    found[path] = replace(named, reader=read.format)
                except InputError as error:
                    found[path] = replace(_named(file.stem, path, None), error=str(error))
        if not found:
            raise InputError("no instance was given")
        return named_apart(list(found.values()))

    def _started(self, instance: Instance) -> Instance:
        if not instance._starts_now:
            return instance
        self.start = f"{self._now:%Y-%m-%d %H:%M}"
        warn(
            "no start is given, so the plan begins when the experiment did. "
            f"To repeat it in another folder, pass --start '{self.start}'"
        )
        return instance._begun_at(self._now)


def named_apart(items: list[NamedInstance], taken: Iterable[str] = ()) -> list[NamedInstance]:
    """Give those that share a name as many of their folders as it takes, or else their endings."""
    taken = list(taken)
    twins = Counter(item.path.with_suffix("") for item in items)
    for depth in range(1, max((len(item.path.parts) for item in items), default=0) + 1):
        counts = Counter([*taken, *(item.name for item in items)])
        for i, item in enumerate(items):
            if counts[item.name] > 1:
                bare = item.path.with_suffix("")
                parts = (item.path if twins[bare] > 1 else bare).parts
                items[i] = replace(item, name=encodable("/".join(parts[-depth:]).lstrip("/")))
    for i, item in enumerate(items):
        name, copy = item.name, 1
        while name in taken:  # an `Instance` has no folders
            name = f"{item.name}-{(copy := copy + 1)}"
        taken.append(name)
        items[i] = replace(item, name=name)
    return items


def _named(name: str, path: Path, instance: Instance | None) -> NamedInstance:
    content = digest(instance) if instance else ""
    return NamedInstance(encodable(name), path, encodable(path.parent.name), instance, content)
