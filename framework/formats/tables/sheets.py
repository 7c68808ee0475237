"""Writes rows as delimited text or as a workbook."""

import csv
import io
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from datetime import date, datetime
from decimal import Decimal
from functools import cache
from typing import Any, TypeAlias

from ...errors import InputError
from ...files import StrPath, replacing, write_text
from ..dates import date_text
from ..scalars import plain
from .cells.delimited import FORMULA
from .cells.sheet import MAX_SHEET_ROWS

Rows: TypeAlias = Iterable[Sequence[Any]]
Styles: TypeAlias = Callable[..., Any]

_TITLE_UNITS, _MAX_COLUMNS = 31, 16_384
_MEASURED_ROWS, _WIDEST = 1000, 60
_HALF_CHARACTER = re.compile("[\ud800-\udfff]")
_NOT_XML = "\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff"


def csv_text(rows: Rows, delimiter: str = ",") -> str:
    def inert(cell: Any) -> Any:
        if isinstance(cell, str):
            return f"'{cell}" if FORMULA.match(cell) else cell
        if isinstance(cell, Decimal):
            return f"{cell:f}"
        return date_text(cell) if isinstance(cell, date) else cell

    out = io.StringIO()
    # Before Python 3.13, a carriage return is quoted only if it is part of the line end.
    writer = csv.writer(out, delimiter=delimiter, lineterminator="\r\n")
    for row in rows:
        writer.writerow([inert(cell) for cell in row])
        out.seek(out.tell() - 2)
        out.write("\n")
    return out.getvalue()[: out.tell()]


def write_csv(path: StrPath, rows: Rows, delimiter: str = ",", *, bom: bool = False) -> None:
    """Excel needs the byte-order mark for accents, but a program would see it in the header."""
    write_text(path, "\ufeff" * bom + csv_text(rows, delimiter))


def write_workbook(path: StrPath, sheets: Mapping[str, Rows], *, header_row: int = 1) -> None:
    """Write each sheet, with a bold header that stays in view. A title is made one that fits."""
    import xlsxwriter

    packed = io.BytesIO()
    with xlsxwriter.Workbook(packed, {"constant_memory": True}) as book:
        style = cache(lambda **properties: book.add_format(properties))
        for title, rows in sheets.items():
            page = book.add_worksheet(_free_title(title, list(book.sheetnames)))
            _fill(page, _fitting(rows, path), header_row, style)
    with replacing(path) as scratch:
        scratch.write_bytes(packed.getvalue())


def _fitting(rows: Rows, path: StrPath) -> Rows:
    for place, row in enumerate(rows):
        if place >= MAX_SHEET_ROWS or len(row) > _MAX_COLUMNS:
            room = f"{MAX_SHEET_ROWS:,} rows of {_MAX_COLUMNS:,} cells"
            raise InputError(f"cannot write {path}: a sheet holds {room}")
        yield row


def _fill(page: Any, rows: Rows, header_row: int, style: Styles) -> None:
    page.freeze_panes(header_row, 0)
    page.set_landscape()
    page.fit_to_pages(1, 0)
    page.repeat_rows(header_row - 1)
    widths: dict[int, int] = {}
    for place, row in enumerate(rows):
        font = None
        if place < header_row:
            font = style(bold=place + 1 == header_row, italic=place + 1 < header_row)
        for column, value in enumerate(row):
            _write_cell(page, (place, column), value, font, style)
            if value is not None and header_row <= place + 1 <= _MEASURED_ROWS:
                widths[column] = max(widths.get(column, 0), len(str(value)))
    for column, width in widths.items():
        page.set_column(column, column, min(max(width, 6), _WIDEST) + 2)


def _write_cell(page: Any, at: tuple[int, int], value: Any, font: Any, style: Styles) -> None:
    """Text is never written as a formula or a link, whatever it starts with."""
    if isinstance(value, str) and _HALF_CHARACTER.search(value):
        # XML cannot hold one, and the library would escape our escape unless it spans two runs.
        runs = _HALF_CHARACTER.sub(lambda half: f"_\ud800x{ord(half[0]):04X}_", value)
        parts = (part for run in runs.split("\ud800") for part in (style(), run))
        page.write_rich_string(*at, *parts)
    elif isinstance(value, str):
        page.write_string(*at, value, font)
    elif isinstance(value, date) and value.year > 1900:
        page.write_datetime(*at, value, style(num_format=_date_format(value)))
    elif isinstance(value, date):  # a spreadsheet has none so early
        page.write_string(*at, date_text(value), font)
    elif value is not None:
        page.write(*at, plain(value) if isinstance(value, Decimal) else value)


def _date_format(moment: date) -> str:
    if not isinstance(moment, datetime):
        return "yyyy-mm-dd"
    return "yyyy-mm-dd hh:mm:ss" if moment.second else "yyyy-mm-dd hh:mm"


def _free_title(name: str, taken: list[str]) -> str:
    """Return a title that Excel accepts. It counts UTF-16 units, of which an emoji has two."""
    units = re.sub(rf"[\[\]:*?/\\\t\n{_NOT_XML}]", "_", name).encode("utf-16-le")
    used, copy = {"", "history", *map(str.casefold, taken)}, 1
    while True:
        suffix = f" ({copy})" if copy > 1 else ""
        stem = units[: 2 * (_TITLE_UNITS - len(suffix))].decode("utf-16-le", "ignore").strip("'")
        if (stem + suffix).casefold() not in used:
            return stem + suffix
        copy += 1
