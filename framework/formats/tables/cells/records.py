"""JSON records as sheets: a list of them, one to a line, or named lists in one object."""

import json
import re
from decimal import Decimal
from typing import Any

from ....model.source import Source
from ...documents.trees import load_tree
from .sheet import Cell, Row, Sheet, trimmed

_LIST = re.compile(r"\s*\[\s*\{")
_LINES = re.compile(r'\s*\{\s*"[^\n]*\}[^\S\n]*\n\s*\{')
_NAMED_LISTS = re.compile(r'\s*\{\s*".*?\[\s*\{', re.DOTALL)
# What marks the other JSON formats.
_FOREIGN = re.compile(r'"(durations|format_version|schedule)"\s*:|"jobs"\s*:\s*\[\s*\[')
_PAGING = re.compile(
    r"(@?odata\.|_*)(status|success|ok|message|code|context|version|timestamp|meta(data)?|links?|done"
    r"|pag(e|es|ing|ination)|page_?(size|count|number)|per_page|limit|offset|size|prev(ious)?"
    r"|(?P<total>count|total_?(size|count|records|items|results)?)"
    r"|(?P<next>next_?(link|page|url|cursor|page_?token|records_?url)?|has_?(more|next)))",
    re.IGNORECASE,
)
# Records nested under such a key are a job's steps. Under another they might be alternatives.
_STEPS = ("operations", "ops", "steps", "tasks", "route", "routing")


def holds_records(source: Source) -> bool:
    text = source.text
    if _LIST.match(text) or _LINES.match(text):
        return True
    return bool(_NAMED_LISTS.match(text[:2000])) and not _FOREIGN.search(text)


def read_records(source: Source) -> list[Sheet]:
    if _LINES.match(source.text):
        lines = ",".join(filter(str.strip, source.text.split("\n")))
        data = load_tree(Source(source.name, f"[{lines}]".encode())).value
    else:
        data = load_tree(source).value
    if isinstance(data, list):
        return [_sheet(source, "", data)]
    data = _unwrapped(source, data)
    lists = {title: value for title, value in data.items() if isinstance(value, list | dict)}
    settings: list[Row] = [
        (number, [key, _cell(value)])
        for number, (key, value) in enumerate(data.items(), 1)
        if key not in lists
    ]
    sheets = [_sheet(source, title, records) for title, records in lists.items()]
    return [*sheets, Sheet(source, settings, "Settings", row_word="key")]


def _unwrapped(source: Source, data: dict[str, Any]) -> dict[str, Any]:
    """Take off the objects in which a service wraps its records, and what they say of pages."""
    found: dict[str, Any] = {}
    marks: list[tuple[str, Any]] = []
    pending = list(data.items())
    for key, value in pending:
        paging = _PAGING.fullmatch(key)
        if isinstance(value, dict) and (paging or _holds_lists(value)):
            own = value.items()
            pending += [
                (k, v) for k, v in own if not paging or _PAGING.fullmatch(k) or _is_nested(v)
            ]
        elif paging and not _is_nested(value):
            marks += [("total" if paging["total"] else "next" if paging["next"] else "", value)]
        elif found.setdefault(key, value) is not value:
            raise source.error(f"it has '{key}' twice, in different objects")
    sizes = [len(value) for value in found.values() if _is_nested(value)]
    for kind, value in marks:
        is_short = kind == "total" and str(value).isdecimal() and int(str(value)[:18]) > sum(sizes)
        if is_short or (kind == "next" and value not in (None, False, "", 0, "false")):
            raise source.error("it is one page of several. Export all the records")
    return found


def _holds_lists(value: dict[str, Any]) -> bool:
    return any(_is_nested(v) or (isinstance(v, dict) and _holds_lists(v)) for v in value.values())


def _sheet(source: Source, title: str, records: Any) -> Sheet:
    sheet = Sheet(source, [], title, row_word="record")
    flat: list[tuple[int, dict[str, Any]]] = []
    for number, record in enumerate(records if isinstance(records, list) else [records], 1):
        record = record if isinstance(record, dict) else {title: record}
        key = next((key for key in _STEPS if _is_nested(record.get(key))), None)
        own = {name: value for name, value in record.items() if name != key}
        for step in record[key] if key else [{}]:
            if key:  # both levels may have a plain `name` or `id`
                own, step = _qualified(own, "job"), _qualified(step, "operation")
            if deep := [name for name, value in (own | step).items() if _is_nested(value)]:
                raise sheet.error(f"'{deep[0]}' holds records: give one flat record a row", number)
            flat.append((number, own | step))
    keys = list(dict.fromkeys(key for _, record in flat for key in record))
    sheet.rows.extend([(0, list[Cell](keys))] if keys else [])
    sheet.rows.extend((number, [_cell(row.get(key)) for key in keys]) for number, row in flat)
    return sheet


def _qualified(record: dict[str, Any], level: str) -> dict[str, Any]:
    return {f"{level} {k}" if k in ("name", "id") else k: value for k, value in record.items()}


def _is_nested(value: object) -> bool:
    return isinstance(value, list) and bool(value) and all(isinstance(v, dict) for v in value)


def _cell(value: object) -> Cell:
    if type(value) is int or isinstance(value, Decimal):
        return Decimal(value)
    if isinstance(value, list | dict):
        return json.dumps(value, default=float, ensure_ascii=False)
    return "" if value is None else trimmed(str(value))
