"""A front as a JSON file."""

import json
from collections.abc import Iterator
from typing import Any

from ...files import StrPath, by_suffix
from ...model.front import Front
from ...model.source import Source
from ..documents.trees import load_tree
from ..scalars import plain
from .reader import read_schedule_source
from .stored import StoredSchedule
from .writer import clock_of, encode, row_records, write_listing

FORMAT_VERSION = 1


def write_front(front: Front, path: StrPath) -> None:
    by_suffix(path, {".json": _write_json})(front, path)


def read_points(source: Source) -> Iterator[tuple[dict[str, Any], StoredSchedule]]:
    """Yield each point's entry, and its schedule."""
    data = load_tree(source).value
    if not isinstance(data, dict) or not isinstance(entries := data.get("front"), list):
        raise source.error("it is no front: there is no list under `front`")
    if str(version := data.get("format_version")) != str(FORMAT_VERSION):
        raise source.error(f"this flexshop reads fronts of version {FORMAT_VERSION}, not {version}")
    shared = {
        key: data[key] for key in ("format_version", "start", "unit", "config") if key in data
    }
    for number, entry in enumerate(entries, 1):
        if not isinstance(entry, dict) or not isinstance(entry.get("objectives"), dict):
            raise source.error("expected `objectives` and `schedule`", f"point {number}")
        text = json.dumps(shared | entry, default=plain)
        yield (
            shared | entry,
            read_schedule_source(Source(f"{source.name}, point {number}", text.encode())),
        )


def _write_json(front: Front, path: StrPath) -> None:
    head = {
        "format_version": FORMAT_VERSION,
        "instance": front.instance.name,
        **clock_of(front.instance),
        "iterations": front.iterations,
        "seconds": round(front.seconds, 3),
        "seed": front.seed,
        "stopped_by": front.stopped_by,
        "config": front.config,
    }
    entries = (
        {"objectives": dict(point.objectives), "makespan": point.makespan}
        | ({"violations": point.violations} if point.violations else {})
        | {"schedule": row_records(point)}
        for point in front
    )
    write_listing(path, head, "front", ",\n    ".join(map(encode, entries)))
