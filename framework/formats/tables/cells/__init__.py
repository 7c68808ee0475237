"""A file becomes sheets of cells. Nothing here knows what a column means."""

import io
import zipfile
from dataclasses import replace
from pathlib import Path, PurePosixPath

from ....errors import InputError
from ....model.source import MAX_BYTES, Source
from .delimited import HeaderScore, Watch, read_delimited
from .frames import Frames
from .records import holds_records, read_records
from .sheet import Sheet
from .workbook import read_workbook

_SUFFIXES = (".csv", ".tsv", ".xlsx")


def read_sheets(
    source: Source, header_score: HeaderScore, watch: Watch | None = None
) -> list[Sheet]:
    """`header_score` tells the delimiter. `watch` may stop a huge text table early."""
    if isinstance(source, Frames):
        return source.sheets()
    if not source.is_zip:
        if holds_records(source):
            return read_records(source)
        return [read_delimited(source, header_score, watch)]
    try:
        with zipfile.ZipFile(io.BytesIO(source.data)) as archive:
            if sum(member.file_size for member in archive.infolist()) > MAX_BYTES:
                raise source.error(f"it unpacks to more than the limit of {MAX_BYTES // 2**20} MiB")
            names = [name for name in archive.namelist() if _is_table(name)]
            if "[Content_Types].xml" in archive.namelist() or not names:
                return read_workbook(source, archive)
            files = {name: archive.read(name) for name in names}
    except InputError:
        raise
    except Exception as error:  # a damaged archive fails in a dozen ways
        raise source.error(f"this is not a readable .xlsx workbook: {error}") from None
    sheets: list[Sheet] = []
    has_text = not all(name.lower().endswith(".xlsx") for name in files)
    for name, data in files.items():
        part, stem = (
            replace(source, name=f"{source.name}/{name}", data=data),
            PurePosixPath(name).stem,
        )
        if not name.lower().endswith(".xlsx"):
            own = [read_delimited(part, header_score, watch)]
        elif b"[Content_Types].xml" not in data:
            raise part.error("this is not a readable .xlsx workbook")
        else:
            own = [sheet for sheet in read_sheets(part, header_score) if sheet.rows]
            # Beside CSV files, such a workbook is likelier their source, or a plan made from them.
            if has_text and (
                len(own) > 1 or any(n != name and PurePosixPath(n).stem == stem for n in files)
            ):
                source.warn(f"{name} is not used")
                continue
        for sheet in own:
            is_taken = any(other.title.casefold() == sheet.title.casefold() for other in sheets)
            title = stem if len(own) == 1 else f"{stem} {sheet.title}" if is_taken else sheet.title
            sheets.append(replace(sheet, source=source, title=title))
    return sheets


def pack_folder(folder: Path) -> bytes:
    """Return a folder's tables as one archive, which is read as a workbook is."""
    out = io.BytesIO()
    files = sorted(file for file in folder.iterdir() if _is_table(file.name) and file.is_file())
    if not files:
        raise InputError(f"cannot read {folder}: it is a folder with no .csv or .xlsx files")
    if sum(file.stat().st_size for file in files) > MAX_BYTES:
        raise InputError(f"{folder} is larger than the limit of {MAX_BYTES // 2**20} MiB")
    with zipfile.ZipFile(out, "w") as archive:
        for file in files:
            archive.writestr(zipfile.ZipInfo(file.name), Source.from_file(file).data)
    return out.getvalue()


def _is_table(name: str) -> bool:
    path = PurePosixPath(name)
    return path.suffix.lower() in _SUFFIXES and not path.name.startswith((".", "~"))
