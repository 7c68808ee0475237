"""Warns of names that are probably slips. They are kept as typed, and so make another problem."""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from itertools import islice

from ..model.instance import Instance
from ..model.source import Source

_MOST_WARNINGS = 10
_SPREADSHEET_ERROR = re.compile(r"#(N/A|NAME\?|(DIV/0|NULL|NUM|REF|SPILL|VALUE)!)")


def warn_of_typos(source: Source, instance: Instance) -> None:
    for doubt in islice(_doubts(instance), _MOST_WARNINGS):
        source.warn(doubt)


def _doubts(instance: Instance) -> Iterator[str]:
    jobs = dict(instance._job_and_step_names())
    yield from _among("jobs", jobs)
    yield from _among("machines", (machine.name for machine in instance.machines))
    yield from _among("resources", (resource.name for resource in instance.resources))
    tables = (table.times for table in instance.setups if table.by == "family")
    families = [family for times in tables for pair in times for family in pair]
    own = () if instance._routes else (step.family for _, step in instance.operations())
    yield from _among("families", [*own, *families])
    for job, steps in jobs.items():
        yield from _among(f"operations of job {job}", steps)


def _among(what: str, names: Iterable[object]) -> Iterator[str]:
    if isinstance(names, range):  # a million numbers are not worth a look
        return
    first_like: dict[str, str] = {}
    for name in dict.fromkeys(name for name in names if isinstance(name, str)):
        if _SPREADSHEET_ERROR.fullmatch(name):
            yield f"one of the {what} is named {name}, which is a spreadsheet's error"
        plain = "".join(unicodedata.normalize("NFKC", name).casefold().split()).rstrip(".")
        if (other := first_like.setdefault(plain, name)) != name:
            yield f"the {what} '{other}' and '{name}' look alike, but are read as two"
