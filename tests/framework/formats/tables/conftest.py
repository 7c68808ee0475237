import warnings
from pathlib import Path

import openpyxl
import pytest

import flexshop
from flexshop.formats.equivalence import differences


@pytest.fixture
def read(tmp_path):
    """Read text, with ` / ` for a line end, or a workbook given as {title: such text or rows}."""

    def read(content, **options):
        if isinstance(content, dict):
            path, book = tmp_path / "shop.xlsx", openpyxl.Workbook()
            book.remove(book.active)
            for title, rows in content.items():
                page = book.create_sheet(title)
                if isinstance(rows, str):
                    rows = [[typed(cell) for cell in row.split(",")] for row in rows.split(" / ")]
                for row in rows:
                    page.append(row)
            options.pop("edit", lambda book: None)(book)
            book.save(path)
        elif isinstance(content, Path):
            path = content
        else:
            path = tmp_path / "shop.csv"
            path.write_bytes(
                content.replace(" / ", "\n").encode() if isinstance(content, str) else content
            )
        with warnings.catch_warnings(record=True, action="always") as read.warnings:
            shop = flexshop.read(path, **options)
        # Whatever is read must read the same through its own draft.
        if not isinstance(content, str) or not content[0].isdigit():
            with warnings.catch_warnings(action="ignore"):
                read.draft = flexshop.draft_mapping(path, **options)
                (saved := tmp_path / "draft.yaml").write_text(read.draft, "utf-8")
                again = flexshop.read(path, mapping=saved, start=shop.start)
            assert not differences(shop, again), read.draft
        return shop

    return read


def typed(cell):
    return (
        int(cell) if cell.isdigit() and str(int(cell)) == cell else cell.replace(";", ",") or None
    )
