"""Writes a Gantt chart in the format that a file's name asks for."""

import html
import json
from collections.abc import Callable
from dataclasses import asdict
from datetime import datetime
from importlib import resources, util
from operator import attrgetter
from string import Template
from typing import Any

from ..errors import InputError, did_you_mean
from ..files import StrPath, by_suffix, require_writable, write_text
from ..model.instance import Instance
from ..model.result import Schedule
from ..model.values import encodable
from .layout import Block, Chart, JobRow, MachineRow, Marks, Turn, lay_out
from .picture import write_picture

VIEWS = ("machine", "job", "resource")
_SCRIPTS = ("chart.js", "axis.js", "drawing.js", "controls.js")
_block_fields = attrgetter(*Block.__slots__)


def write_gantt(
    instance: Instance,
    schedule: Schedule,
    path: StrPath,
    by: str,
    marks: Marks,
) -> None:
    require_chart_path(path)
    require_view(by, instance)
    by_suffix(path, _WRITERS)(
        lay_out(instance, schedule, marks), instance.name or "Schedule", by, path
    )


def require_view(by: str, instance: Instance | None = None) -> None:
    if by not in VIEWS:
        raise InputError(f"a chart cannot be by '{by}'; {did_you_mean(by, VIEWS)}")
    if by == "resource" and instance and not instance.resources:
        raise InputError("a chart cannot be by resource, since the shop has none")


def require_chart_path(path: StrPath) -> None:
    if by_suffix(path, _WRITERS) is write_picture and util.find_spec("matplotlib") is None:
        raise InputError(
            f"{path} needs the plot extra: run pip install '.[plot]' in the clone, or use .html"
        )
    require_writable(path)


def page_data(chart: Chart, by: str) -> str:
    def simple(value: Any) -> object:
        if isinstance(value, Block):  # as a list, since there may be a million
            return _block_fields(value)
        if isinstance(value, datetime):
            return value.isoformat() + "Z"  # the wall clock knows no summer time, and nor does UTC
        return asdict(value) if isinstance(value, JobRow | MachineRow | Turn) else float(value)

    content = vars(chart) | {"by": by, "block_fields": Block.__slots__}
    data = json.dumps(content, separators=(",", ":"), default=simple)
    return data.replace("<", "\\u003c")  # so that no name can close the script element


def page(title: str, data: str) -> str:
    assets = resources.files(__package__)
    return Template(assets.joinpath("gantt.html").read_text("utf-8")).substitute(
        title=html.escape(encodable(title)),
        data=data,
        script="\n".join(assets.joinpath(name).read_text("utf-8") for name in _SCRIPTS),
    )


def _write_page(chart: Chart, title: str, by: str, path: StrPath) -> None:
    write_text(path, page(title, page_data(chart, by)))


_WRITERS: dict[str, Callable[[Chart, str, str, StrPath], None]] = {
    ".html": _write_page,
    ".png": write_picture,
    ".svg": write_picture,
    ".pdf": write_picture,
}
