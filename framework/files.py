"""Writing files so that a reader never sees half of one."""

import os
import uuid
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import TypeAlias, TypeVar

from .errors import InputError

StrPath: TypeAlias = str | os.PathLike[str]
T = TypeVar("T")


def by_suffix(path: StrPath, choices: Mapping[str, T]) -> T:
    """Return what the ending of an output file's name asks for."""
    suffix = Path(path).suffix.lower()
    if suffix not in choices:
        raise InputError(f"cannot write {path}: its name must end in one of {', '.join(choices)}")
    return choices[suffix]


@contextmanager
def replacing(path: StrPath) -> Iterator[Path]:
    """Yield a scratch path that takes the place of `path` once the block has succeeded."""
    target = Path(path).resolve()
    scratch = _scratch_beside(target)
    try:
        yield scratch
        scratch.replace(target)
    except OSError as error:
        raise _cannot_write(path, error) from error
    finally:
        if scratch.exists():
            scratch.unlink()


def write_text(path: StrPath, text: str) -> None:
    """Write UTF-8 text atomically, with its line ends as given."""
    with replacing(path) as scratch:
        scratch.write_bytes(text.encode())


def require_writable(path: StrPath) -> None:
    """Fail now if `replacing(path)` would fail after a long search."""
    target = Path(path).resolve()
    if target.exists() and not target.is_file():
        raise InputError(f"cannot write {path}: it is not a regular file")
    if target.exists() and not os.access(target, os.W_OK):
        raise InputError(f"cannot write {path}: it is read-only")
    scratch = _scratch_beside(target)
    try:
        scratch.touch()
        scratch.unlink()
    except OSError as error:
        raise _cannot_write(path, error) from error


def _scratch_beside(target: Path) -> Path:
    # The suffix stays, since some libraries choose the format by it.
    return target.with_name(f".{uuid.uuid4().hex[:12]}{target.suffix}")


def _cannot_write(path: StrPath, error: OSError) -> InputError:
    missing = isinstance(error, FileNotFoundError)
    reason = "its folder does not exist" if missing else error.strerror
    return InputError(f"cannot write {path}: {reason}")
