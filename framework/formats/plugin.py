"""Registers the shipped readers, as any plugin would."""

from ..components.reader import Reader
from ..composition.hookspecs import hookimpl
from .benchmarks.assembly import AssemblyReader
from .benchmarks.fjs import FjsReader
from .benchmarks.job_shop import JobShopReader, TaillardReader
from .benchmarks.nested_json import NestedJsonReader
from .benchmarks.workers import WorkerReader
from .documents.reader import DocumentReader
from .tables.reader import TableReader


@hookimpl
def flexshop_readers() -> list[type[Reader]]:
    return [
        FjsReader,
        WorkerReader,
        JobShopReader,
        TaillardReader,
        AssemblyReader,
        TableReader,
        DocumentReader,
        NestedJsonReader,
    ]
