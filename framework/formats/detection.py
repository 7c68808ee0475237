"""Chooses the reader for a file by its content."""

import os
import re
import warnings
from contextlib import nullcontext
from dataclasses import dataclass, replace
from datetime import datetime
from pathlib import Path
from typing import Any, TypeAlias

from ..composition.loading import warn_skipped
from ..composition.registry import Entry, Registry
from ..errors import FlexshopWarning, InputError
from ..files import StrPath
from ..model.dating import as_start, begun_at
from ..model.instance import Instance
from ..model.source import Source
from ..model.validation import surprising_shifts
from .dates import Dates
from .equivalence import differences
from .profile import FORMAT_VERSION, settled
from .tables.cells import pack_folder
from .tables.cells.frames import Frames
from .tables.mapping.choices import KEYWORDS
from .tables.reader import TableReader, decodable, draft_of
from .typos import warn_of_typos

# A path, a data frame, or a dict of frames by title.
TableSource: TypeAlias = StrPath | Any


@dataclass(frozen=True)
class Reading:
    """An instance, its format's name, and how the file was understood: in short and in full."""

    instance: Instance
    format: str
    notes: tuple[str, ...] = ()
    details: tuple[str, ...] = ()


def read_file(path: TableSource, registry: Registry, **keywords: Any) -> Reading:
    """`keywords` are those of `flexshop.read`."""
    source, format = _source(path, settled(keywords))
    # For a plugin's reader that returns dates, and knows no --start.
    with begun_at(source.start) if isinstance(source.start, datetime) else nullcontext():
        found = _read_source(source, registry, format)
    for words in surprising_shifts(found.instance):
        warnings.warn(words, FlexshopWarning, stacklevel=2)
    return found


def draft_file(path: TableSource, registry: Registry, **keywords: Any) -> tuple[str, int]:
    """Return a mapping for a table, and the number of questions that it leaves open."""
    given = settled(keywords)
    source, format = _source(path, given)
    if format is None:
        require_content(source)
        best = max(registry.entries("reader"), key=lambda entry: _score(entry, source))
        format = (
            best.cls.name if _score(best, source) > max(0.5, TableReader().detect(source)) else None
        )
    if format not in (None, TableReader.name):
        raise source.error(f"it is read as {format}, and only a table has a mapping")
    draft = draft_of(source)
    head = {key: str(value) for key, value in given.items() if key not in (*KEYWORDS, "start")}
    return draft.text({"format_version": FORMAT_VERSION, **head}), draft.questions


def _source(path: TableSource, keywords: dict[str, Any]) -> tuple[Source, str | None]:
    choices = dict(keywords)
    format = choices.pop("format", None)
    choices["tables"] = {key: choices.pop(key) for key in KEYWORDS if key in choices}
    if not isinstance(path, str | os.PathLike):
        source: Source = Frames.of(path, **choices)
        format = TableReader.name
    elif Path(path).is_dir():
        source = Source(os.path.normpath(path), pack_folder(Path(path)), **choices)
    else:
        source = decodable(Source.from_file(path, **choices))
    if source.start is not None:
        start = Dates(order=source.dates, warn=source.warn).read(source.start, "--start")
        source = replace(source, start=as_start(start))
    return source, format


def _read_source(source: Source, registry: Registry, format: str | None) -> Reading:
    if format is not None:
        return _read(registry.find("reader", format), source)
    require_content(source)
    scores = [(_score(entry, source), entry) for entry in registry.entries("reader")]
    top = max((score for score, _ in scores), default=0)
    if not top:
        names = ", ".join(entry.cls.name for _, entry in scores)
        _ = source.text  # a file that is not text has a better message
        raise source.error(f"the format is not one of {names}. --format NAME shows what is amiss")

    readings, errors = [], []
    for entry in (entry for score, entry in scores if score == top):
        try:
            readings.append(_read(entry, source))
        except InputError as error:
            errors.append(error)
    if not readings:
        if top < 1 and _is_bare_matrix(source):
            raise source.error(
                "it is a block of numbers with no header, so nothing says where a job ends or what "
                "a column is. Add a header such as job,operation,M1,M2, or pass --format"
            )
        raise errors[0]
    if any(differences(readings[0].instance, other.instance) for other in readings[1:]):
        names = " or as ".join(reading.format for reading in readings)
        raise source.error(f"it can be read as {names}. Choose with --format")
    return readings[0]


def _is_bare_matrix(source: Source) -> bool:
    """The benchmark formats begin with a short line of counts, and a table with words."""
    lines = [line for line in source.text[:20_000].split("\n")[:20] if line.strip()]
    widths = {len(line.split()) for line in lines}
    has_words = any(re.search(r"[^\W\dx]|[;|]", line) for line in lines)
    return len(lines) > 1 and len(widths) == 1 and min(widths) > 2 and not has_words


def require_content(source: Source) -> None:
    if not source.data.strip():
        raise source.error("the file is empty")


def _score(entry: Entry, source: Source) -> float:
    try:
        return float(entry.cls().detect(source))
    except InputError:
        return 0
    except Exception as error:
        warn_skipped(entry.package, error)
        return 0


def _read(entry: Entry, source: Source) -> Reading:
    reader = entry.cls()
    try:
        instance = reader.read(source)
    except InputError as error:
        raise (error if str(error).startswith(source.name) else source.error(error)) from None
    except Exception as error:
        raise source.error(f"{entry} failed: {type(error).__name__}: {error}") from error
    if not isinstance(instance, Instance):
        raise source.error(f"{entry} returned no Instance")
    warn_of_typos(source, instance)
    account = reader.account if isinstance(reader, TableReader) else None
    if source.tables and not account:
        source.warn(f"it is no table, so these do not apply: {', '.join(source.tables)}")
    return Reading(_with_clock(instance, source), entry.cls.name, *account or ())


def _with_clock(instance: Instance, source: Source) -> Instance:
    """Apply the user's start and unit, where the format has no notion of them."""
    start, unit = instance.start or source.start, instance.unit or source.unit
    if (start, unit) == (instance.start, instance.unit):
        return instance
    try:
        return instance._rebuilt(start=start, unit=unit)
    except InputError as error:
        raise source.error(error) from None
