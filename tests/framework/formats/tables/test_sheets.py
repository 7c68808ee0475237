import csv
from datetime import date, datetime

import openpyxl

from flexshop import Source
from flexshop.formats.tables.cells import read_sheets
from flexshop.formats.tables.sheets import write_csv, write_workbook


def test_any_name_and_real_dates_survive_a_workbook(tmp_path):
    row = ["a\uffffb", "c\rd", "e\ud800f", "_x0041_", "<r>&</r>", "=1+1", "{=A1}", "http://a.b"]
    row += [date(2027, 1, 4), datetime(2027, 1, 4)]
    titles = ["🔧" * 20, "🔧" * 21, "a\uffff\r[b]", "History"]
    write_workbook(tmp_path / "a.xlsx", {title: [["x"], row] for title in titles})
    book = openpyxl.load_workbook(tmp_path / "a.xlsx")
    assert book.sheetnames == ["🔧" * 15, "🔧" * 13 + " (2)", "a___b_", "History (2)"]
    assert [cell.is_date for cell in book.active[2]] == [False] * 8 + [True] * 2
    assert read_sheets(Source.from_file(tmp_path / "a.xlsx"), len)[0].rows[1] == (2, row)


def test_a_csv_has_a_byte_order_mark_only_on_request(tmp_path):
    rows, path = [["job", "end"], ["Fräse\rx", "1"]], tmp_path / "a.csv"
    write_csv(path, rows)
    assert path.read_bytes() == 'job,end\n"Fräse\rx",1\n'.encode()
    write_csv(path, rows, bom=True)
    assert path.read_bytes().startswith(b"\xef\xbb\xbfjob")
    with path.open(encoding="utf-8-sig", newline="") as file:
        assert list(csv.reader(file)) == rows
