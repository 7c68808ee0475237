"""Reading an instance."""

import os
from collections.abc import Iterable, Mapping, Sequence
from datetime import date
from typing import Any, TypeAlias

from ..composition.registry import Registry
from ..errors import InputError
from ..files import StrPath
from ..formats.detection import TableSource, draft_file, read_file
from ..model.instance import Instance

InstanceSource: TypeAlias = Instance | StrPath
Names: TypeAlias = str | Sequence[str]


def read(
    path: TableSource,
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
    tables: Mapping[str, Any] | None = None,
    mapping: StrPath | Mapping[str, Any] | None = None,
    profile: StrPath | None = None,
    plugins: Iterable[object] = (),
) -> Instance:
    """Read an instance. The content tells the format, unless `format` names a reader.

    `select` picks one of several instances in a file. `start` is the date of time 0 and `unit`
    that of plain numbers, whatever the file says. `dates` is "day-first" or "month-first".

    For tables, `columns` maps roles to headers and `sheets` maps purposes to titles. `assume`
    answers what the file leaves open, and `attributes` are headers of columns to keep for plugins.
    `words` say what a status or a machine's state means. `tables` states more of single sheets and
    columns. `mapping`, or `profile`, is a YAML file or a dict that holds any of these keywords.
    In place of a path, it takes a pandas or Polars frame, or a dict of them by title.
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
        tables=tables,
        mapping=mapping,
        profile=profile,
    ).instance


def draft_mapping(path: TableSource, **keywords: Any) -> str:
    """Return the YAML text of a mapping for a table, to edit. The keywords are those of `read`."""
    return draft_file(path, Registry(keywords.pop("plugins", ()), for_reading=True), **keywords)[0]


def as_instance(instance: InstanceSource, registry: Registry | None = None) -> Instance:
    if isinstance(instance, Instance):
        return instance
    if not isinstance(instance, str | os.PathLike):
        hint = ". Pass a data frame through flexshop.read" * ("Frame" in type(instance).__name__)
        raise InputError(f"expected an Instance or a path, not a {type(instance).__name__}{hint}")
    return read_file(instance, registry or Registry(for_reading=True)).instance
