"""A Gantt chart as PNG, SVG or PDF."""

from typing import Any

from ..files import StrPath, replacing
from ..model.instance import Instance
from ..model.result import Schedule
from ..model.timeline import Lane, timeline
from ..model.values import Time
from .colours import job_colour

_WIDTH_INCHES = 12
_LETTERS_ACROSS = 150
_MAX_NAMED_LANES = 150
_UNAVAILABLE = "#eceef0"
_SETUP_STYLE: dict[str, Any] = {"facecolor": "#d5d8dc", "edgecolor": "#7b8189", "hatch": "/////"}
_CRITICAL_STYLE: dict[str, Any] = {"facecolor": "none", "edgecolor": "#111111", "linewidth": 1.4}


def write_picture(instance: Instance, schedule: Schedule, path: StrPath) -> None:
    from matplotlib import rc_context
    from matplotlib.figure import Figure
    from matplotlib.patches import Patch

    lanes = timeline(instance, schedule)
    makespan = max((row.end for row in schedule), default=0)
    # Without this, a name such as $x^$ would be parsed as a formula.
    with rc_context({"text.parse_math": False, "text.usetex": False, "hatch.linewidth": 0.5}):
        height = 1.5 + min(0.42 * len(lanes), 4 + 0.12 * len(lanes), 24)
        figure = Figure((_WIDTH_INCHES, height), layout="constrained")
        axes = figure.add_subplot()
        for y, lane in enumerate(lanes):
            _draw_lane(axes, y, lane, makespan)
        rows = range(0, len(lanes), 1 + len(lanes) // _MAX_NAMED_LANES)
        labels = [
            f"{_short(lanes[y].machine)}  {lanes[y].utilisation(makespan):4.0%}" for y in rows
        ]
        axes.set_yticks(rows, labels, fontsize=9 if len(lanes) < 40 else 7)
        axes.set(xlim=(0, float(makespan) or 1), ylim=(len(lanes) - 0.5, -0.5), xlabel="time")
        axes.set_title(f"{_short(instance.name) or 'Schedule'}: makespan {makespan}", loc="left")
        axes.spines[["top", "right"]].set_visible(False)
        keys = [Patch(label="critical path", **_CRITICAL_STYLE)]
        if instance.setups:
            keys.append(Patch(label="setup", linewidth=0, **_SETUP_STYLE))
        if any(lane.available for lane in lanes):
            keys.append(Patch(label="not available", facecolor=_UNAVAILABLE))
        axes.legend(handles=keys, loc="lower right", bbox_to_anchor=(1, 1), ncols=3, frameon=False)
        with replacing(path) as scratch:
            figure.savefig(scratch, dpi=130)


def _draw_lane(axes: Any, y: int, lane: Lane, makespan: Time) -> None:
    spans = [(float(bar.row.start), float(bar.row.end - bar.row.start)) for bar in lane.bars]
    pairs, band = list(zip(spans, lane.bars, strict=True)), (y - 0.38, 0.76)
    is_dense = len(spans) > 100
    colours = [job_colour(bar.job) for bar in lane.bars]
    axes.broken_barh(spans, band, facecolors=colours, edgecolor="white", lw=0 if is_dense else 0.5)
    setups = [
        (start - float(bar.setup), float(bar.setup)) for (start, _), bar in pairs if bar.setup
    ]
    axes.broken_barh(setups, (y - 0.25, 0.5), linewidth=0, **_SETUP_STYLE)
    axes.broken_barh([(0, float(lane.available))], band, facecolor=_UNAVAILABLE)
    critical = [span for span, bar in pairs if bar.critical]
    axes.broken_barh(critical, band, **_CRITICAL_STYLE | ({"linewidth": 0.4} if is_dense else {}))
    for (start, length), bar in pairs:
        label = _short(bar.row.job)
        if not is_dense and len(label) + 1 < _LETTERS_ACROSS * length / float(makespan or 1):
            axes.text(start + length / 2, y, label, ha="center", va="center", fontsize=8)


def _short(name: object) -> str:
    text = "".join(letter if letter.isprintable() else " " for letter in str(name))
    return text if len(text) <= 40 else text[:39] + "…"
