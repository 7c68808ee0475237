"""A page that plots a front, and shows the Gantt chart of the point that is clicked."""

import html
import json
from importlib import resources
from string import Template

from ..files import StrPath, by_suffix, write_text
from ..model.front import Front
from ..model.values import encodable
from .gantt import page, page_data
from .layout import Marks, lay_out

# Where a point's data goes in the one copy of the chart's page.
_SLOT = "@@data@@"


def write_front_page(front: Front, path: StrPath, by: str = "machine") -> None:
    by_suffix(path, {".html": None})
    title = front.instance.name or "Front"
    charts = (
        lay_out(point._as_run, point.schedule, Marks(point.violations, None, front.objectives))
        for point in front
    )
    content = {
        "objectives": front.objectives,
        "values": front.values.tolist(),
        "page": page("Schedule", _SLOT).split(_SLOT),
        "charts": [page_data(chart, by) for chart in charts],
    }
    assets = resources.files(__package__)
    text = Template(assets.joinpath("front.html").read_text("utf-8")).substitute(
        title=html.escape(encodable(title)),
        data=json.dumps(content, separators=(",", ":")).replace("<", "\\u003c"),
        script=assets.joinpath("front.js").read_text("utf-8"),
    )
    write_text(path, text)
