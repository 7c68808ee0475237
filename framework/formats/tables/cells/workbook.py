"""An .xlsx workbook's cells, as a person sees them."""

import io
import re
import warnings
import zipfile
from dataclasses import replace
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from typing import Any

from ....model.source import Source
from .sheet import MAX_CELLS, MAX_SHEET_ROWS, Cell, Row, Sheet, trimmed

# Stands in a cell, so that only a formula that is needed stops the reading.
UNCOMPUTED = "#UNCOMPUTED!"
_EPOCH = datetime(1899, 12, 30)

# In read-only mode, openpyxl tells none of these.
_MERGED = re.compile(rb"""<(?:\w+:)?mergeCell\s+ref=["']([A-Z]+\d+:[A-Z]+\d+)["']""")
_HIDDEN_ROW = re.compile(rb"""<(?:\w+:)?row\s[^>]*?hidden=["'](?:1|true)["'][^>]*>""")
_RECALCULATE = re.compile(rb"""fullCalcOnLoad=["'](?:1|true)""")


def read_workbook(source: Source, archive: zipfile.ZipFile) -> list[Sheet]:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # about styles and extensions, which are not read
        formulas: set[tuple[str, int, int]] = set()
        sheets = _load(source, archive, formulas, computed=False)
        return _load(source, archive, formulas, computed=True) if formulas else sheets


def _load(
    source: Source, archive: zipfile.ZipFile, formulas: set[tuple[str, int, int]], *, computed: bool
) -> list[Sheet]:
    import openpyxl
    from openpyxl.utils.escape import unescape

    book = openpyxl.load_workbook(io.BytesIO(source.data), read_only=True, data_only=computed)
    # A library that cannot compute saves 0 for each formula, and asks the spreadsheet to do so.
    indexes = (name for name in archive.namelist() if name.endswith("workbook.xml"))
    no_result = (None, 0) if any(_RECALCULATE.search(archive.read(n)) for n in indexes) else (None,)
    sheets, room = [], MAX_CELLS
    for page in book.worksheets:
        rows: list[Row] = []
        uncomputed = []
        page.reset_dimensions()  # some writers state a wrong size
        for number, row in enumerate(page.iter_rows(), 1):
            if (room := room - len(row)) < 0 or number > MAX_SHEET_ROWS:
                raise source.error(f"it has more than the limit of {MAX_CELLS:,} cells")
            cells: list[Cell] = []
            for column, cell in enumerate(row, 1):
                value, place = cell.value, (page.title, number, column)
                if cell.data_type == "f":
                    formulas.add(place)
                    value = None
                elif place in formulas and value in no_result and cell.data_type != "str":
                    uncomputed.append((number, column))
                    value = UNCOMPUTED
                if isinstance(value, str):
                    cells.append(trimmed(unescape(value)))
                else:
                    cells.append(
                        "" if value is None else typed(value, cell.number_format or "", book.epoch)
                    )
            if any(cell != "" for cell in cells):
                rows.append((number, cells))
        sheet = Sheet(
            source,
            rows,
            page.title,
            hidden=page.sheet_state != "visible",
            uncomputed=tuple(uncomputed),
            epoch=book.epoch.date(),
        )
        sheets.append(_as_shown(sheet, archive.read(vars(page)["_worksheet_path"])))
    return sheets


def typed(value: Any, number_format: str, epoch: datetime = _EPOCH) -> Cell:
    """Return a number or a date as such, and a time of day or a length of time as h:mm:ss."""
    if type(value) is int:
        padded = number_format.startswith("00") and not number_format.strip("0")
        return f"{value:0{len(number_format)}}" if padded else Decimal(value)  # shown as 007
    if isinstance(value, float):
        return Decimal(f"{value:.15g}")
    if isinstance(value, datetime):
        if value.year <= epoch.year + 1:  # 24 hours or more, in a cell that shows hours of the day
            # The count from 1900 has a 29 February that never was.
            return typed(value - epoch - timedelta(value < datetime(1900, 3, 1)), "")
        value = (value + timedelta(seconds=0.5 * (value.year < 9999))).replace(microsecond=0)
        shows_time = "h" in re.sub(r'"[^"]*"|\[[^]]*\]', "", number_format).lower()
        return value if shows_time or value.time() != time() else value.date()  # type: ignore[no-any-return]
    if isinstance(value, time):
        return typed(datetime.combine(date.min, value) - datetime.min, "")
    if isinstance(value, timedelta):
        minutes, seconds = divmod(abs(total := round(value.total_seconds())), 60)
        return f"{'-' * (total < 0)}{minutes // 60:02}:{minutes % 60:02}:{seconds:02}"
    return value if isinstance(value, date) else str(value)


def _as_shown(sheet: Sheet, xml: bytes) -> Sheet:
    """Give a merged range's value to all of its cells, and note the hidden rows."""
    from openpyxl.utils.cell import range_boundaries

    rows, room = dict(sheet.rows), MAX_CELLS
    for match in _MERGED.finditer(xml):
        left, top, right, bottom = (edge or 1 for edge in range_boundaries(match[1].decode()))
        first = rows.get(top, [])
        if len(first) < left or (value := first[left - 1]) == "":
            continue
        if sum(cell != "" for cell in first) == 1:
            right = left  # a title across the sheet
        if (room := room - right * (bottom - top + 1)) < 0:
            raise sheet.error(f"its merged cells are more than the limit of {MAX_CELLS:,}")
        for cells in filter(None, map(rows.get, range(top, bottom + 1))):
            cells += [""] * (right - len(cells))
            cells[left - 1 : right] = [value] * (right - left + 1)
    tags = _HIDDEN_ROW.findall(xml) if b"hidden=" in xml else []
    numbers = (re.search(rb"""\sr=["'](\d+)""", tag) for tag in tags)
    return replace(sheet, hidden_rows=frozenset(int(n[1]) for n in numbers if n) & rows.keys())
