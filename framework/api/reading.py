"""Reading an instance."""

import os
from collections.abc import Iterable, Mapping, Sequence
from datetime import date
from typing import TypeAlias

from ..composition.registry import Registry
from ..errors import InputError
from ..files import StrPath
from ..formats.detection import read_file
from ..model.instance import Instance

InstanceSource: TypeAlias = Instance | StrPath
Names: TypeAlias = str | Sequence[str]


def read(
    path: StrPath,
    *,
    format: str | None = None,
    encoding: str | None = None,
    select: str | None = None,
    start: date | str | None = None,
    unit: str | None = None,
    dates: str | None = None,
    columns: Mapping[str, Names] | None = None,
    sheets: Mapping[str, Names] | None = None,
    ignore_columns: Names = (),
    ignore_sheets: Names = (),
    layout: str | None = None,
    assume: Mapping[str, str] | None = None,
    attributes: Names = (),
    words: Mapping[str, str] | None = None,
    profile: StrPath | None = None,
    plugins: Iterable[object] = (),
) -> Instance:
    """Read an instance. The content tells the format, unless `format` names a reader.

    `select` picks one of several instances in a file. `start` is the date of time 0 and `unit`
    that of plain numbers, whatever the file says. `dates` is "day-first" or "month-first".

    For tables, `columns` maps roles to headers and `sheets` maps purposes to titles. `assume`
    answers what the file leaves open, and `attributes` are headers of columns to keep for plugins.
    `words` say what a status or a machine's state means. `profile` is a YAML file that holds any
    of these keywords.
    """
    registry = Registry(plugins, for_reading=True)
    return read_file(
        path,
        registry,
        format=format,
        encoding=encoding,
        select=select,
        start=start,
        unit=unit,
        dates=dates,
        columns=columns,
        sheets=sheets,
        ignore_columns=ignore_columns,
        ignore_sheets=ignore_sheets,
        layout=layout,
        assume=assume,
        attributes=attributes,
        words=words,
        profile=profile,
    ).instance


def as_instance(instance: InstanceSource, registry: Registry | None = None) -> Instance:
    if isinstance(instance, Instance):
        return instance
    if not isinstance(instance, str | os.PathLike):
        raise InputError(f"expected an Instance or a path, not a {type(instance).__name__}")
    return read_file(instance, registry or Registry(for_reading=True)).instance
