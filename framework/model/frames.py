"""A schedule as a data frame."""

from collections.abc import Sequence
from decimal import Decimal
from importlib import import_module
from typing import Any

from ..errors import InputError, did_you_mean
from .instance import Instance

_LIBRARIES = ("pandas", "polars")


def schedule_frame(instance: Instance, rows: Sequence[Any], library: str) -> Any:
    import narwhals

    if library not in _LIBRARIES:
        raise InputError(f"there are no frames of '{library}'; {did_you_mean(library, _LIBRARIES)}")
    try:
        backend = import_module(library)
    except ImportError:
        raise InputError(f"{library} is not installed: run pip install {library}") from None
    keys = ["job", "operation", "machine", "start", "end"] + ["resources"] * bool(
        instance.resources
    )
    columns = {key: _of_one_type([getattr(row, key) for row in rows]) for key in keys}
    for key in ("start", "end") if instance.start else ():
        columns[f"{key}_at"] = [instance._date_if_any(getattr(row, key)) for row in rows]
    return narwhals.from_dict(columns, backend=backend).to_native()


def _of_one_type(values: list[Any]) -> list[Any]:
    kinds = set(map(type, values))
    if tuple in kinds:
        return [[str(name) for name in names] for names in values]
    if Decimal in kinds:
        return list(map(float, values))
    return list(map(str, values)) if str in kinds else values
