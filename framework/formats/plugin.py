"""Registers the shipped readers, as any plugin would."""

from ..components.reader import Reader
from ..composition.hookspecs import hookimpl
from .document import DocumentReader
from .fjs import FjsReader
from .job_shop import JobShopReader, TaillardReader
from .nested_json import NestedJsonReader
from .workbook import TableReader


@hookimpl
def flexshop_readers() -> list[type[Reader]]:
    return [FjsReader, JobShopReader, TaillardReader, TableReader, DocumentReader, NestedJsonReader]
