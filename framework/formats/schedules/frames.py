"""A schedule as a data frame."""

from decimal import Decimal
from importlib import import_module
from typing import Any

from ...errors import InputError, did_you_mean
from ...model.result import Result
from .writer import row_records

_LIBRARIES = ("pandas", "polars")


def schedule_frame(result: Result, library: str) -> Any:
    import narwhals

    if library not in _LIBRARIES:
        raise InputError(f"there are no frames of '{library}'; {did_you_mean(library, _LIBRARIES)}")
    try:
        backend = import_module(library)
    except ImportError:
        raise InputError(f"{library} is not installed: run pip install {library}") from None
    rows = row_records(result)
    columns = {key: _of_one_type([row[key] for row in rows]) for key in rows[0]}
    return narwhals.from_dict(columns, backend=backend).to_native()


def _of_one_type(values: list[Any]) -> list[Any]:
    kinds = set(map(type, values))
    if list in kinds:
        return [[str(name) for name in names] for names in values]
    if Decimal in kinds:
        return list(map(float, values))
    return list(map(str, values)) if str in kinds else values
