"""Writes a Gantt chart in the format that a file's name asks for."""

import html
import json
from collections.abc import Callable
from importlib import resources, util
from string import Template

from ..errors import InputError
from ..files import StrPath, by_suffix, require_writable, write_text
from ..model.instance import Instance
from ..model.result import Schedule
from ..model.timeline import timeline
from .colours import job_colour
from .picture import write_picture


def write_gantt(instance: Instance, schedule: Schedule, path: StrPath) -> None:
    require_chart_path(path)
    by_suffix(path, _WRITERS)(instance, schedule, path)


def require_chart_path(path: StrPath) -> None:
    if by_suffix(path, _WRITERS) is write_picture and util.find_spec("matplotlib") is None:
        raise InputError(
            f"{path} needs the plot extra: run pip install '.[plot]' in the clone, or use .html"
        )
    require_writable(path)


def _write_page(instance: Instance, schedule: Schedule, path: StrPath) -> None:
    makespan = max((row.end for row in schedule), default=0)
    lanes = [
        {
            "name": str(lane.machine),
            "available": lane.available,
            "utilisation": lane.utilisation(makespan),
            "bars": [
                [b.row.start, b.row.end, b.setup, b.job, str(b.row.operation), int(b.critical)]
                for b in lane.bars
            ],
        }
        for lane in timeline(instance, schedule)
    ]
    jobs = [
        {"name": str(job.name), "colour": job_colour(number), "due": job.due}
        for number, job in enumerate(instance.jobs)
    ]
    data = json.dumps(
        {"makespan": makespan, "jobs": jobs, "lanes": lanes}, separators=(",", ":"), default=float
    )
    assets = resources.files(__package__)
    page = Template(assets.joinpath("gantt.html").read_text("utf-8")).substitute(
        title=html.escape(instance.name or "Schedule"),
        data=data.replace("<", "\\u003c"),  # so that no name can close the script element
        script=assets.joinpath("gantt.js").read_text("utf-8"),
    )
    write_text(path, page)


_WRITERS: dict[str, Callable[[Instance, Schedule, StrPath], None]] = {
    ".html": _write_page,
    ".png": write_picture,
    ".svg": write_picture,
    ".pdf": write_picture,
}
