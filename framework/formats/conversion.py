"""Writes an instance in the format that a file's name asks for, and proves that nothing is lost."""

import codecs
import json
import warnings
from collections.abc import Callable, Iterator
from pathlib import Path

from ..components.reader import Reader
from ..errors import FlexshopWarning, InputError
from ..files import StrPath, by_suffix, replacing, write_text
from ..model.instance import Instance
from ..model.source import Source
from ..model.values import Name
from ..yaml_text import dump_yaml
from .benchmarks.fjs import FjsReader
from .benchmarks.job_shop import JobShopReader
from .benchmarks.workers import WorkerReader, worker_text
from .documents.document import to_document
from .documents.reader import DocumentReader
from .equivalence import differences
from .tables.cells.sheet import MAX_CELLS
from .tables.reader import TableReader
from .tables.sheets import write_csv, write_workbook
from .tables.writer import routing_rows, workbook_sheets


def write_instance(
    instance: Instance, path: StrPath, *, lossy: bool = False, bom: bool = False
) -> None:
    write, reader = by_suffix(path, _FORMATS)
    if reader is FjsReader and _has_workers(instance):
        reader = WorkerReader
    with replacing(path) as scratch:
        write(instance, scratch)
        if bom and scratch.suffix.lower() in (".csv", ".tsv"):
            scratch.write_bytes(codecs.BOM_UTF8 + scratch.read_bytes())
        # Reading it back finds every loss, also those that no list of features would foresee.
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", FlexshopWarning)
            copy = reader().read(Source(str(path), scratch.read_bytes()))
        if lost := ", ".join(differences(instance, copy)):
            if not lossy:
                raise InputError(
                    f"{path} would not keep the {lost}. "
                    "Use .json, .yaml or .xlsx, or accept the loss with --lossy"
                )
            warnings.warn(f"{path} does not keep the {lost}", FlexshopWarning, stacklevel=2)
        if instance.unit and not copy.unit and not instance.start:
            message = f"{path} does not say that its times are in {instance.unit}"
            warnings.warn(message, FlexshopWarning, stacklevel=2)
        if (idle := len(instance.machines) - len(copy.machines)) > 0:
            message = f"{path} leaves out {idle} machine(s) that no operation can use"
            warnings.warn(message, FlexshopWarning, stacklevel=2)


def fjs_text(instance: Instance) -> str:
    number = _machine_numbers(instance, usual_first=1)
    if _has_workers(instance):
        return worker_text(
            instance,
            {m.name: k for k, m in enumerate(instance.machines, 1)}
            if 0 in number.values()
            else number,
        )
    options = sum(len(step.durations) for _, step in instance.operations())
    lines = [f"{len(instance.jobs)} {len(number)} {options / instance.operation_count:.2f}"]
    for job in instance.jobs:
        words: list[object] = [len(job.operations)]
        for step in job.operations:
            words += len(step.durations), *(f"{number[m]} {t}" for m, t in step.durations.items())
        lines.append(" ".join(map(str, words)))
    return "\n".join([*lines, *_setup_matrices(instance, number), ""])


def _has_workers(instance: Instance) -> bool:
    return bool(instance.resources) and any(step.modes for _, step in instance.operations())


def _setup_matrices(instance: Instance, number: dict[Name, int]) -> Iterator[str]:
    keys = list(instance.operations())
    if all(table.by == "job" for table in instance.setups):
        keys = [(job, job.operations[0]) for job in instance.jobs]
    if instance.setups and len(number) * len(keys) ** 2 <= MAX_CELLS:
        for machine in sorted(number, key=number.__getitem__):
            for before in keys:
                yield " ".join(str(instance.setup_time(machine, before, after)) for after in keys)


def _jsp_text(instance: Instance) -> str:
    number = _machine_numbers(instance, usual_first=0)
    lines = [f"{len(instance.jobs)} {len(number)}"]
    for job in instance.jobs:
        fastest = (min(step.durations.items(), key=lambda pair: pair[1]) for step in job.operations)
        lines.append(" ".join(f"{number[machine]} {time}" for machine, time in fastest))
    return "\n".join([*lines, ""])


def _machine_numbers(instance: Instance, usual_first: int) -> dict[Name, int]:
    """Keep the machines' own numbers, if a header can declare them."""
    names = [machine.name for machine in instance.machines]
    for first in (0, 1):
        if set(map(str, names)) == set(map(str, range(first, first + len(names)))):
            return {name: int(name) for name in names}
    return {name: place for place, name in enumerate(names, usual_first)}


def _json(instance: Instance, path: Path) -> None:
    write_text(path, json.dumps(to_document(instance), indent=1, ensure_ascii=False) + "\n")


def _yaml(instance: Instance, path: Path) -> None:
    write_text(path, dump_yaml(to_document(instance)))


_FORMATS: dict[str, tuple[Callable[[Instance, Path], None], type[Reader]]] = {
    ".json": (_json, DocumentReader),
    ".yaml": (_yaml, DocumentReader),
    ".yml": (_yaml, DocumentReader),
    ".xlsx": (lambda i, path: write_workbook(path, workbook_sheets(i)), TableReader),
    ".csv": (lambda i, path: write_csv(path, routing_rows(i)), TableReader),
    ".tsv": (lambda i, path: write_csv(path, routing_rows(i), "\t"), TableReader),
    ".fjs": (lambda i, path: write_text(path, fjs_text(i)), FjsReader),
    ".jsp": (lambda i, path: write_text(path, _jsp_text(i)), JobShopReader),
}
