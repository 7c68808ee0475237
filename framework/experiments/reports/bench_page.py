"""A benchmark's reports: its tables in each format, and its convergence curves."""

import html
from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from ...files import write_text
from ..bench.stored_runs import BenchmarkRun, Curves, StoredRuns
from ..output_folder import if_replaceable
from .bench_tables import BenchTables
from .tables import Grid, figure_html, label, markdown_text, page_html

_POINTS = 60


def write_reports(
    folder: Path,
    tables: BenchTables,
    runs: Sequence[BenchmarkRun],
    stored: StoredRuns,
    budgets: Sequence[str],
    cautions: Sequence[str],
) -> str:
    """Write summary.md, summary.tex and report.html, and return the tables as text."""
    failed = [[r.instance, r.config, str(r.seed), r.error] for r in runs if r.error]
    grids = [
        tables.by_instance(),
        tables.by_family(),
        tables.comparisons(),
        Grid("Failed runs", ["instance", "config", "seed", "error"], failed, 4),
    ]
    grids = [grid for grid in grids if grid.rows]
    notes = [" ".join(note.split()) for note in [*budgets, *tables.notes(), *cautions]]
    sections = [f"<p>{html.escape(note)}</p>" for note in notes]
    sections += [_convergence(tables, stored)] if tables.runs else []
    texts = {
        "summary.md": "\n".join(
            [*(grid.markdown() for grid in grids), *(f"{markdown_text(n)}\n" for n in notes)]
        ),
        "summary.tex": "\n".join([*(grid.latex() for grid in grids), *(f"% {n}\n" for n in notes)]),
        "report.html": page_html("Benchmark", [*sections, *(grid.html() for grid in grids)]),
    }
    for name, text in texts.items():
        with if_replaceable():
            write_text(folder / name, text)
    return "\n\n".join([*(grid.text() for grid in grids), "\n".join(budgets), *tables.notes()])


def _convergence(tables: BenchTables, stored: StoredRuns) -> str:
    import plotly.graph_objects as go

    longest = max(0.01, *(run.seconds or 0 for run in tables.runs))
    earliest = min((stored.curves.get(run.key) or [[0]])[0][0] for run in tables.runs)
    times = np.geomspace(max(earliest, longest / 300), longest, _POINTS).round(5)
    ends = {run.key: [[run.seconds or 0, *run.objectives.values()]] for run in tables.runs}
    axes = {"seconds": (times, ends | {k: c for k, c in stored.curves.items() if c})}
    # Runs that release 0.1.0 stored have no iterations.
    if any(stored.improvements.get(run.key) for run in tables.runs):
        most = max(1, *(run.iterations or 0 for run in tables.runs))
        axes["iterations"] = np.unique(np.geomspace(1, most, _POINTS).round()), stored.improvements
    lines = {axis: _mean_lines(tables, *axes[axis]) for axis in axes}
    order = [(axis, config) for axis in axes for config in tables.configs]

    def view(instance: str | None) -> list[dict[str, Any]]:
        names = tables.family if instance is None else [instance]
        title = "mean gap %" if any(map(tables.has_gap, names)) else f"mean {tables.objectives[0]}"
        y = [lines[axis].get((instance, config), []) for axis, config in order]
        return [{"y": y}, {"yaxis.title.text": label(title)}]

    def along(shown: str) -> list[dict[str, Any]]:
        visible = [axis == shown for axis, _ in order]
        return [{"visible": visible}, {"xaxis.title.text": shown, "xaxis.autorange": True}]

    first, titles = view(None)
    style = {"mode": "lines", "line_shape": "hv"}
    traces = [
        go.Scatter(x=axes[axis][0], y=y, name=label(config), visible=axis == "seconds", **style)
        for (axis, config), y in zip(order, first["y"], strict=True)
    ]
    menus = [
        [(label(name or "all instances"), view(name)) for name in [None, *tables.family]],
        [(f"by {axis}", along(axis)) for axis in axes],
    ]
    figure = go.Figure(traces)
    colours = figure.layout.template.layout.colorway
    for place, trace in enumerate(figure.data):
        trace.line.color = colours[place % len(tables.configs) % len(colours)]
    return figure_html(
        "Convergence",
        figure,
        xaxis={"title": "seconds", "type": "log", "dtick": "D2", "tickformat": "~g"},
        yaxis={"title": titles["yaxis.title.text"]},
        updatemenus=[
            {"buttons": [{"label": text, "method": "update", "args": a} for text, a in menu]}
            | {"x": x, "xanchor": "left", "y": 1.15}
            for menu, x in zip(menus, (0, 0.5), strict=True)
        ],
        showlegend=True,
        height=450,
    )


def _mean_lines(
    tables: BenchTables, places: Any, curves: Curves
) -> dict[tuple[str | None, str], list[float]]:
    """Return a line by (instance, config). The instance None is the mean of those with a gap."""
    any_gap = any(map(tables.has_gap, tables.family))
    stacks: dict[tuple[str | None, str], list[Any]] = defaultdict(list)
    for run in tables.runs:
        # Threads count apart, so a later improvement may have an earlier iteration.
        points = sorted(curves.get(run.key, []))
        values = np.minimum.accumulate([point[1] for point in points]).tolist()
        if has_gap := tables.has_gap(run.instance):
            values = [tables.gap(run.instance, value) for value in values]
        # No value until the first schedule, and then the latest.
        curve = np.array([np.nan, *values])[
            np.searchsorted([p[0] for p in points], places, "right")
        ]
        stacks[run.instance, run.config].append(curve)
        if has_gap or not any_gap:
            stacks[None, run.config].append(curve)
    return {key: np.mean(stack, axis=0).round(3).tolist() for key, stack in stacks.items()}
