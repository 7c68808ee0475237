"""CSV and its kin: the code page, the delimiter, and the cells."""

import csv
import io
import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import islice
from typing import NamedTuple, TypeAlias

from ....model.instance import MAX_OPERATIONS
from ....model.source import CODE_PAGES, Source, is_unicode
from .sheet import HEADER_SEARCH_ROWS, Cell, Row, Sheet, trimmed

# Rates a row as a header.
HeaderScore: TypeAlias = Callable[[list[Cell]], int]
# Sees the first rows of a huge table, and then gets the rest as they stand. It may raise an error.
Watch: TypeAlias = Callable[[Sheet, Iterator[list[str]]], None]

# A spreadsheet would run such text as a formula. An apostrophe in front keeps it text.
FORMULA = re.compile(r"'*[=+\-@\t\r]")


class Dialect(NamedTuple):
    score: int
    """That of the best header."""
    width: int
    """The number of cells in most lines."""
    delimiter: str
    skip: int
    """The length of Excel's `sep=` line."""


def sniff(text: str, header_score: HeaderScore) -> Dialect:
    stated = re.match(r'"?sep=([^"\n])"?(?=\n)', text)
    skip = stated.end() if stated else 0
    head = text[skip:1_000_000].split("\n", 1000)[:1000]
    lines = list(islice(filter(str.strip, head), HEADER_SEARCH_ROWS))

    def attempt(delimiter: str) -> Dialect:
        try:
            rows = list(csv.reader(lines, delimiter=delimiter, skipinitialspace=True))
        except csv.Error:
            rows = []
        tables = ([from_csv(cell) for cell in row] for row in rows if len(row) > 1)
        score = max((header_score(list(row)) for row in tables), default=0)
        widths = sorted(map(len, rows)) or [0]
        return Dialect(score, widths[(len(widths) - 1) // 2], delimiter, skip)

    return max(map(attempt, stated[1] if stated else ",;\t|"), key=lambda dialect: dialect[:2])


def with_code_page(source: Source, header_score: HeaderScore) -> Source:
    """Name the code page, if the headers are known words in that one and not in cp1252."""
    if source.encoding or source.is_zip or is_unicode(source.data):
        return source
    head = source.data[:20_000].replace(b"\r", b"\n")
    scores = {page: sniff(head.decode(page, "replace"), header_score).score for page in CODE_PAGES}
    page = max(scores, key=lambda page: (scores[page], page == "cp1250"))
    if scores[page] == scores["cp1252"]:
        return source
    source.warn(f"not UTF-8, so read as {page}. If names look wrong, pass --encoding")
    return replace(source, encoding=page)


def read_delimited(source: Source, header_score: HeaderScore, watch: Watch | None = None) -> Sheet:
    text = with_code_page(source, header_score).text
    _, _, delimiter, skip = sniff(text, header_score)
    lines = io.StringIO(text[skip:])
    parse = partial(csv.reader, lines, delimiter=delimiter, skipinitialspace=True)
    reader = parse()
    sheet = Sheet(source, [], delimiter=delimiter)
    rows: list[Row] = sheet.rows
    # Most files need only their spaces stripped, which is several times quicker.
    clean = from_csv if any(mark in text for mark in "'\u200b\ufeff") else str.strip
    line, watch = 1, watch if text.count("\n") > MAX_OPERATIONS else None
    try:
        for row in reader:
            cells: list[Cell] = list(map(clean, row))
            if reader.line_num > line and _holds_rows(row, delimiter, rows):
                problem = "a quote is left open, and swallows the rows after it. Remove or close it"
                raise sheet.error(problem, line)
            if any(cells):
                rows.append((line, cells))
            line = reader.line_num + 1
            if watch and len(rows) == HEADER_SEARCH_ROWS:
                place = lines.tell()
                with suppress(csv.Error):  # it comes again below, with its line
                    watch(sheet, parse())
                watch = None
                lines.seek(place)
    except csv.Error as error:
        raise sheet.error(f"{error}. Is a quote left open?", line) from None
    return sheet


def _holds_rows(row: list[str], delimiter: str, above: list[Row]) -> bool:
    """Tell a remark of several lines from rows that a stray quote has joined."""
    width = len(above[-1][1]) if above else len(row)
    lines = (line.split(delimiter) for cell in row for line in cell.split("\n")[1:])
    return any(
        len(cells) >= max(2, min(4, width - 1))
        and any(re.fullmatch(r"[\d.,:]+ ?\w{0,7}", cell.strip()) for cell in cells[1:])
        for cells in lines
    )


def from_csv(cell: str) -> str:
    cell = trimmed(cell)
    return cell[1:] if cell.startswith("'") and FORMULA.match(cell) else cell
