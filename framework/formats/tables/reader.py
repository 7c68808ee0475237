"""The reader of tables: it reads the cells, settles their mapping, and builds the shop."""

import re
from collections.abc import Iterator
from itertools import islice
from operator import itemgetter

from ...components.reader import Reader
from ...model.instance import MAX_OPERATIONS, Instance
from ...model.source import Source
from ..documents.trees import looks_like_json
from .account import Account, account_of
from .cells import read_sheets
from .cells.delimited import HeaderScore, sniff, with_code_page
from .cells.records import holds_records
from .cells.sheet import Sheet
from .grid import find_header
from .guessing import settle
from .guessing.draft import Draft
from .guessing.layout.headings import header_score, named_headers
from .guessing.roles import ranked_role, roles_in
from .instance import build_instance
from .instance.steps import TOO_MANY
from .mapping.choices import Choices


class TableReader(Reader):
    """CSV, TSV, xlsx, JSON records or a folder of CSV files, in the layouts that shops keep."""

    name = "table"
    account: Account | None = None
    """How the last file was read."""

    def detect(self, source: Source) -> float:
        if source.is_zip:
            return 1
        if holds_records(source):
            # An object with no machines in it is likelier a damaged file of flexshop's own.
            keys = dict.fromkeys(re.findall(r'"([^"\n]{1,60})"\s*:', source.text[:100_000]))
            has_machines = roles_in(list(keys), "operations") & {"machine", "group", "route"}
            return 1 if has_machines or source.tables or source.text.lstrip()[0] == "[" else 0.5
        if looks_like_json(source) and not source.text.lstrip().startswith("["):
            return 0
        if not re.search(r"[,;|]|\t", head := source.text[:100_000]) and "sep=" not in head[:9]:
            return 0
        has_words = bool(re.search(r"[^\W\d]", head))
        score, width, _, _ = sniff(source.text, _score(source) if has_words else lambda _: 0)
        if (source.tables.get("columns") or source.tables.get("tables")) and width > 1:
            return 1
        is_headed = (
            not re.match(r"\s*(\d|#|//)", head) and width > 2 and head.strip().count("\n") > 0
        )
        return 0.95 if score > 4 else 0.65 if is_headed else 0.05 if score or width > 2 else 0

    def read(self, source: Source) -> Instance:
        choices = Choices.of(source.tables)
        sheets = _sheets(source)
        with choices.asking():
            book = settle(sheets, choices)
            instance, unit = build_instance(book, choices)
        choices.require_settled(source.name)
        self.account = account_of(book, unit)
        return instance


def draft_of(source: Source) -> Draft:
    sheets = _sheets(source)
    if not any(sheet.rows for sheet in sheets):
        raise source.error("it holds no rows")
    return Draft(sheets, source.tables, lambda book, choices: build_instance(book, choices)[0])


def _sheets(source: Source) -> list[Sheet]:
    return read_sheets(source, _score(source), _refuse_too_many) or [Sheet(source, [])]


def decodable(source: Source) -> Source:
    """Return the source with the code page that its headers show, before any reader decodes it."""
    return with_code_page(source, _score(source))


def _score(source: Source) -> HeaderScore:
    named = named_headers(Choices.of(source.tables))
    return lambda cells: header_score(cells, named=named)


def _refuse_too_many(head: Sheet, rest: Iterator[list[str]]) -> None:
    """Count the steps in bare rows, which is several times quicker than reading them."""
    header = head.rows[find_header(head.rows, header_score)][1]
    roles = [(ranked_role(str(cell)) or [""])[0] for cell in header]
    places = [i for i, role in enumerate(roles) if role in ("job", "product", "operation")]
    if not {"job", "product"} & set(roles) or head.source.tables:
        return
    step, last = itemgetter(*places), places[-1]
    rows = (row for row in rest if len(row) > last and any(row) and row != header)
    seen: set[int] = set()
    steps = map(hash, map(step, rows)) if "operation" in roles else (n for n, _ in enumerate(rows))
    while batch := list(islice(steps, 10_000)):
        seen.update(batch)
        if len(seen) > MAX_OPERATIONS + 10:
            raise head.error(TOO_MANY)
