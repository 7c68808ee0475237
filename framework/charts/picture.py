"""A Gantt chart as PNG, SVG or PDF."""

from collections.abc import Iterable, Sequence
from itertools import accumulate
from typing import Any

from ..files import StrPath, replacing
from ..model.values import Time
from .date_axis import how_long, label_dates, least_closed, when
from .layout import Block, Chart, JobRow, Spans, outside

_WIDTH_INCHES = 12
_LETTERS_ACROSS = 150
_MAX_NAMED_ROWS = 150
_MAX_LINKS = {"machine": 40, "resource": 40, "job": 400}
_INK, _LATE, _CLOSED, _NOW = "#1c2127", "#c62828", "#e9ebee", "#1565c0"
_SETUP_STYLE: dict[str, Any] = {"facecolor": "#d5d8dc", "edgecolor": "#7b8189", "hatch": "/////"}
_CRITICAL_STYLE: dict[str, Any] = {"facecolor": "none", "edgecolor": "#111111", "linewidth": 1.4}
_ARROW = {"arrowstyle": "-|>", "color": "#39434e", "lw": 0.8, "shrinkA": 0, "shrinkB": 0}


def write_picture(chart: Chart, title: str, by: str, path: StrPath) -> None:
    from matplotlib import rc_context

    # Without this, a name such as $x^$ would be parsed as a formula.
    with rc_context({"text.parse_math": False, "text.usetex": False, "hatch.linewidth": 0.5}):
        picture = _Picture(chart.by_resource() if by == "resource" else chart, by)
        picture.draw(title)
        with replacing(path) as scratch:
            picture.figure.savefig(scratch, dpi=130)


class _Picture:
    """Its y counts tracks from the top: one for a machine, and one or more for a job."""

    def __init__(self, chart: Chart, by: str) -> None:
        from matplotlib.figure import Figure

        self._chart, self._by, self._by_job = chart, by, by == "job"
        tracks = [job.tracks for job in chart.jobs] if self._by_job else [1] * len(chart.machines)
        self._tops = list(accumulate(tracks, initial=0))
        self._ys = [
            self._tops[block.job] + block.track if self._by_job else block.machine
            for block in chart.blocks
        ]
        self._last = chart.last if self._by_job else float(chart.makespan) or 1
        self._keys: list[Any] = []
        count = self._tops[-1]
        # Shifts leave bars narrow, so their names may have to stand upright.
        usual = (0.6 if self._by_job else 0.85) if any(chart.calendars) else 0.42
        height = 1.7 + min(usual * count, 10 * usual + 0.12 * count, 24)
        self._letters_up = 0.76 * (height - 1.4) / count * _LETTERS_ACROSS / _WIDTH_INCHES * 1.25
        self._least_closed = least_closed(chart, self._last)
        self.figure = Figure((_WIDTH_INCHES, height), layout="constrained")
        self._axes: Any = self.figure.add_subplot()

    def draw(self, title: str) -> None:
        chart, axes = self._chart, self._axes
        self._closed_time()
        self._blocks()
        self._links()
        if self._by_job:
            self._due_dates()
        self._headings()
        unit = f" in {chart.unit}" if chart.unit else ""
        axes.set(xlim=(chart.first, self._last), ylim=(self._tops[-1], 0), xlabel=f"time{unit}")
        end = f"makespan {chart.makespan}"
        if chart.start:
            label_dates(axes, chart)
            end = f"done {when(chart, chart.makespan)}"
        axes.set_title(f"{_short(title)}: {end}", loc="left")
        if found := chart.violations:
            more = f", and {len(found) - 1} more" * (len(found) > 1)
            self.figure.suptitle(f"{found[0][:130]}{more}", color=_LATE, fontsize="medium")
        axes.spines[["top", "right"]].set_visible(False)
        if self._keys:
            self.figure.legend(
                handles=self._keys, loc="outside lower right", ncols=7, frameon=False
            )

    def _boxes(self, boxes: Iterable[tuple[Time, Time, float, float]], **style: Any) -> None:
        """Draw each (start, end, top, bottom), and list them in the key if they have a label."""
        from matplotlib.collections import PolyCollection
        from matplotlib.patches import Patch

        spans = ((float(start), float(end), top, bottom) for start, end, top, bottom in boxes)
        if corners := [((a, y), (b, y), (b, z), (a, z)) for a, b, y, z in spans]:
            self._axes.add_collection(PolyCollection(corners, **style))
            self._keys += [Patch(**style)] if "label" in style else []

    def _visible(self, closed: Spans) -> Spans:
        return [(a, b) for a, b in closed if b - a >= self._least_closed]

    def _closed_time(self) -> None:
        chart = self._chart
        boxes = [(a, b, 0, self._tops[-1]) for a, b in self._visible(chart.all_closed)]
        for y, row in enumerate(() if self._by_job else chart.machines):
            spans = self._visible(chart.calendars[row.calendar])
            spans += [(0, row.available)] if row.available else []
            boxes += ((a, b, y, y + 1) for a, b in spans)
        label = "closed" if any(chart.calendars) else "not available"
        if self._least_closed and any(chart.calendars):
            label = f"closed for {how_long(chart, self._least_closed)} or more"
        self._boxes(boxes, facecolor=_CLOSED, linewidth=0, antialiased=False, label=label)

    def _blocks(self) -> None:
        chart, placed = self._chart, list(zip(self._chart.blocks, self._ys, strict=True))
        is_dense = len(placed) > 100 * self._tops[-1] or len(placed) > 3000
        work = [
            (block, (a, b, y + 0.12, y + 0.88))
            for block, y in placed
            for a, b in outside(block.start, block.end, self._visible(block.pauses))
        ]
        pauses = [
            (k, (a, b, y + 0.44, y + 0.56)) for k, y in placed for a, b in self._visible(k.pauses)
        ]
        for pieces in (pauses, work):
            colours = [chart.jobs[block.job].colour for block, _ in pieces]
            edge = 0 if is_dense or pieces is pauses else 0.5
            self._boxes((box for _, box in pieces), facecolor=colours, edgecolor="white", lw=edge)
        if pauses:
            self._line_key("paused", color=chart.jobs[pauses[0][0].job].colour, linewidth=3)
        if not self._by_job:
            setups = ((a, b, y + 0.25, y + 0.75) for k, y in placed for a, b in k.setup_spans)
            self._boxes(setups, linewidth=0, label="setup", **_SETUP_STYLE)
        critical = [box for block, box in work if block.critical]
        style = _CRITICAL_STYLE | ({"linewidth": 0.4} if is_dense or len(critical) > 80 else {})
        self._boxes(critical, label=chart.path, **style)
        if (now := chart.now) is not None:
            done = (box for block, box in work if block.start < now and block.end <= now)
            self._boxes(
                done, facecolor="#ffffff99", edgecolor="#9aa1a9", linewidth=0.3, label="done"
            )
            self._axes.axvline(float(now), color=_NOW, linewidth=1.5)
            self._line_key("now", color=_NOW, linewidth=1.5)
        if pins := [(float(block.start), y + 0.12) for block, y in placed if block.pinned]:
            self._axes.scatter(*zip(*pins, strict=True), marker="v", color=_INK, s=20, zorder=5)
            self._line_key("pinned", color=_INK, marker="v", linewidth=0)
        blocked = ((k.end, k.leaves, y + 0.73, y + 0.88) for k, y in placed if k.leaves)
        self._boxes(blocked, facecolor="#7b8189", linewidth=0, label="blocked")
        broken = (box for block, box in work if block.broken)
        self._boxes(broken, facecolor="none", edgecolor=_LATE, linewidth=2, label="breaks a rule")
        for block, y in () if is_dense else placed:
            self._label(block, y)

    def _label(self, block: Block, y: int) -> None:
        spans = outside(block.start, block.end, self._visible(block.pauses)) or [(0, 0)]
        start, end = map(float, max(spans, key=lambda span: span[1] - span[0]))
        label = _short(block.name if self._by_job else self._chart.jobs[block.job].name)
        room = _LETTERS_ACROSS * (end - start) / (self._last - self._chart.first)
        is_level = len(label) + 1 < room
        if is_level or (self._chart.start and room > 1.7 and len(label) < self._letters_up):
            style = {"ha": "center", "va": "center", "rotation": 0 if is_level else 90}
            self._axes.text((start + end) / 2, y + 0.5, label, fontsize=8, **style)

    def _links(self) -> None:
        blocks, links = self._chart.blocks, self._chart.links
        if 0 < len(links) <= _MAX_LINKS[self._by]:
            for u, v in links:
                tail = float(blocks[u].end), self._ys[u] + 0.5
                head = float(blocks[v].start), self._ys[v] + 0.5
                self._axes.annotate("", head, tail, arrowprops=_ARROW, fontsize=8)
            self._line_key("feeds", color=_ARROW["color"], linewidth=0.8, marker=">", markersize=4)

    def _due_dates(self) -> None:
        chart, tops, axes = self._chart, self._tops, self._axes
        late = []
        marks: dict[tuple[str, str], list[tuple[float, int, int]]] = {}
        for job, top, bottom in zip(chart.jobs, tops, tops[1:], strict=False):
            if job.due is not None:
                x = min(max(float(job.due), chart.first), self._last)
                shape = "v" if x == float(job.due) else ">" if x == self._last else "<"
                colour = _LATE if _lateness(job) else _INK
                marks.setdefault((shape, colour), []).append((x, top, bottom))
                if _lateness(job):
                    late.append((job.due, job.due + _lateness(job), bottom - 0.11, bottom - 0.01))
        size = 36 if tops[-1] < 40 else 8
        for (shape, colour), found in marks.items():
            xs, upper, lower = zip(*found, strict=True)
            ys = [top + 0.1 if shape == "v" else (top + bottom) / 2 for _, top, bottom in found]
            axes.scatter(xs, ys, size, colour, marker=shape, clip_on=False, zorder=4)
            if shape == "v":
                axes.vlines(xs, upper, lower, colour, linewidth=1.2, clip_on=False)
        if marks:
            self._line_key("due date", color=_INK, marker="v", linewidth=0)
        self._boxes(late, facecolor=_LATE, linewidth=0, label="late")
        if len(chart.jobs) <= _MAX_NAMED_ROWS:
            axes.hlines(tops[1:-1], chart.first, self._last, "#d5d8dc", linewidth=0.5, zorder=1)

    def _headings(self) -> None:
        chart, tops = self._chart, self._tops
        labels: Sequence[str] = [f"{_short(m.name)}  {m.utilisation:4.0%}" for m in chart.machines]
        if self._by_job:
            labels = [
                _short(job.name) + (f"  +{how_long(chart, by)}" if (by := _lateness(job)) else "")
                for job in chart.jobs
            ]
        rows = range(0, len(labels), 1 + tops[-1] // _MAX_NAMED_ROWS)
        middles = [(tops[row] + tops[row + 1]) / 2 for row in rows]
        size = 9 if tops[-1] < 40 else 7
        self._axes.set_yticks(middles, [labels[row] for row in rows], fontsize=size)
        for row, text in zip(rows, self._axes.get_yticklabels(), strict=True):
            if self._by_job and _lateness(chart.jobs[row]):
                text.set_color(_LATE)

    def _line_key(self, label: str, **style: Any) -> None:
        from matplotlib.lines import Line2D

        self._keys.append(Line2D([], [], label=label, **style))


def _lateness(job: JobRow) -> Time:
    return 0 if job.due is None or job.end is None else max(0, job.end - job.due)


def _short(name: object) -> str:
    text = "".join(letter if letter.isprintable() else " " for letter in str(name))
    return text if len(text) <= 40 else text[:39] + "…"
