"""Data frames as sheets. narwhals stands between, so that no frame library is needed."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date, datetime, time
from decimal import Decimal
from typing import Any

from ....errors import InputError
from ....model.source import Source
from .sheet import MAX_CELLS, Cell, Row, Sheet, trimmed
from .workbook import typed


@dataclass(frozen=True)
class Frames(Source):
    """Frames by title, in place of a file's bytes."""

    frames: Mapping[str, Any] = field(default_factory=dict, compare=False, repr=False)

    @classmethod
    def of(cls, given: Any, **choices: Any) -> "Frames":
        import narwhals as nw

        frames = {}
        for title, native in given.items() if isinstance(given, Mapping) else [("", given)]:
            try:
                frame = nw.from_native(native, eager_only=True)
            except TypeError:
                what = f"for '{title}', expected" if title else "expected a path, an Instance or"
                raise InputError(f"{what} a data frame, not a {type(native).__name__}") from None
            except Exception as error:  # such as two columns with one name
                raise InputError(f"the data frame cannot be read: {error}") from None
            if any(name is not None for name in getattr(nw.maybe_get_index(frame), "names", ())):
                index = set(native.index.names) & set(native.columns)
                frame = nw.from_native(native.reset_index(drop=bool(index)), eager_only=True)
            frames[str(title)] = frame
        if not frames:
            raise InputError("there is no data frame in the dict")
        if sum(frame.shape[0] * frame.shape[1] for frame in frames.values()) > MAX_CELLS:
            raise InputError(f"the frames have more than the limit of {MAX_CELLS:,} cells")
        return cls("frame", b"", frames=frames, **choices)

    def sheets(self) -> list[Sheet]:
        """Rows count from 1, below the header."""
        sheets = []
        for title, frame in self.frames.items():
            columns = [_cells(frame.get_column(name).to_list()) for name in frame.columns]
            rows: list[Row] = [(0, [trimmed(str(name)) for name in frame.columns])]
            numbered = enumerate(map(list, zip(*columns, strict=True)), 1)
            rows += [row for row in numbered if any(cell != "" for cell in row[1])]
            sheets.append(Sheet(self, rows, title))
        return sheets


def _cells(values: list[Any]) -> list[Cell]:
    # pandas has no type for a day, so a column that is midnight throughout holds days.
    moments = (value for value in values if isinstance(value, datetime) and not _is_missing(value))
    has_hours = any(moment.time() != time() for moment in moments)
    return ["" if _is_missing(value) else _cell(value, has_hours=has_hours) for value in values]


def _is_missing(value: Any) -> bool:
    return value is None or (str(value) in ("nan", "NaT", "<NA>") and not isinstance(value, str))


def _cell(value: Any, *, has_hours: bool) -> Cell:
    if isinstance(value, datetime) and value.tzinfo:
        return value.isoformat()  # which is refused as a time with a zone
    if isinstance(value, datetime):
        value = datetime(*value.timetuple()[:6])
    if hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, list | tuple):
        return ", ".join(map(str, value))
    if isinstance(value, str):
        return trimmed(value)
    if isinstance(value, float) and abs(value) == float("inf"):
        return str(value)
    return value if type(value) in (Decimal, date) else typed(value, "h" * has_hours)
