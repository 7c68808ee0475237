"""An experiment's output folder: one user at a time, and files that survive a kill."""

import json
import warnings
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from ..errors import FlexshopWarning, InputError
from ..files import KeptAside, StrPath, require_writable, write_text


@contextmanager
def claim(path: StrPath) -> Iterator[Path]:
    """Create the folder, and hold its lock. The system frees the lock if the process dies."""
    from filelock import FileLock, Timeout

    folder = Path(path)
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot create the folder {folder}: {error.strerror}") from None
    require_writable(folder / ".lock")
    try:
        lock = FileLock(folder / ".lock").acquire(timeout=0)
    except Timeout:
        raise InputError(f"{folder} is in use by another run") from None
    with lock:
        yield folder


def trim_torn_line(path: Path) -> None:
    """Drop a last line that a kill cut short. The next line would be glued to it."""
    if path.exists():
        with path.open("rb+") as file:
            file.truncate(file.read().rfind(b"\n") + 1)


def append_line(path: Path, line: str) -> None:
    try:
        with path.open("ab") as file:
            file.write(line.encode())
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}") from None


def read_record(path: Path, version: int) -> dict[str, Any]:
    """Return what a folder's JSON file says of its experiment, or nothing if there is none."""
    if not path.is_file():
        return {}
    try:
        record: dict[str, Any] = json.loads(path.read_bytes())
        found = record["format_version"]
    except (OSError, ValueError, LookupError, TypeError) as error:
        raise InputError(f"{path} is damaged: {error}") from None
    if found != version:
        raise InputError(f"{path} has version {found}, not {version}")
    return record


def write_record(path: Path, record: Mapping[str, Any]) -> None:
    write_text(path, json.dumps(record, indent=1) + "\n")


@contextmanager
def if_replaceable() -> Iterator[None]:
    """A report that is open in another program must not cost the other reports."""
    try:
        yield
    except KeptAside as error:
        warn(str(error))


def warn(message: str) -> None:
    warnings.warn(message, FlexshopWarning, stacklevel=3)


def require_same(folder: Path, stored: Mapping[str, Any], given: Mapping[str, Any]) -> None:
    if found := list(_differences(stored, given, "")):
        raise InputError(
            f"{folder} was begun with other settings, which must not be mixed: "
            f"{'; '.join(found[:5])}. Repeat those, or choose another --output"
        )


def _differences(stored: Any, given: Any, path: str) -> Iterator[str]:
    if isinstance(stored, Mapping) and isinstance(given, Mapping):
        for key in {**stored, **given}:
            yield from _differences(stored.get(key), given.get(key), f"{path}.{key}".lstrip("."))
    elif stored != given:
        old, new = ("absent" if value is None else value for value in (stored, given))
        yield f"{path} was {old} and is now {new}"
