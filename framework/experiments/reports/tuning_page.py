"""What a tuning study tells its user: a verdict, trials.csv and report.html."""

import html
from contextlib import suppress
from itertools import accumulate
from pathlib import Path
from typing import TYPE_CHECKING

from ...files import write_text
from ...formats.tables.sheets import write_csv
from ...model.values import encodable
from ..output_folder import if_replaceable
from ..tuning.validation import START, Validation
from .choices import ChoiceEffects
from .tables import Grid, figure_html, label, page_html

if TYPE_CHECKING:
    from optuna import Study


def verdict(validation: Validation, kept: str) -> str:
    holds = f"best.yaml holds {'the starting config' if kept == START else kept}."
    compared = validation.difference()
    if compared is None:
        why = "no other trial was completed" if START in validation.scores else "it failed"
        return f"Nothing was shown to beat the starting config, since {why}. {holds}"
    difference, (low, high), level = compared.mean, compared.interval, compared.level
    equal = f"leaves {' and '.join(validation.objectives[:level])} equal, and " if level else ""
    if high < 0:
        claim = "Tuning helped."
    elif difference < 0:
        claim = "Tuning did not help measurably: the difference may be luck."
    else:
        claim = "Tuning did not help."
    where = "held-out instances" if validation.test else "the tuning instances (none were held out)"
    return (
        f"{claim} {holds}\nWith fresh seeds on {where}, {validation.winner} {equal}changes the "
        f"mean relative {validation.objectives[level]} by {difference:+.2%} "
        f"(95% confidence interval {low:+.2%} to {high:+.2%}, from {compared.basis})."
    )


def effort(study: "Study", steps: int, solver_seconds: float, offered_seconds: float) -> list[str]:
    states = [trial.state.name for trial in study.trials]
    counted = [trial.user_attrs for trial in study.trials if "seconds" in trial.user_attrs]
    unpruned = sum(trial["seconds"] * steps / trial["runs"] for trial in counted)
    saved = 1 - sum(trial["seconds"] for trial in counted) / unpruned if unpruned else 0
    lines = [
        f"Trials: {states.count('COMPLETE')} complete, {states.count('PRUNED')} pruned, "
        f"{states.count('FAIL')} failed or cut off. Pruning saved {saved:.0%} of the solver time."
    ]
    if solver_seconds:
        overhead = 1 - solver_seconds / offered_seconds
        lines.append(f"Workers spent {overhead:.1%} of their time starting up or waiting.")
    return lines


def write_trials(folder: Path, study: "Study", bom: bool) -> None:
    trials = study.trials
    names = sorted({name for trial in trials for name in trial.params})
    rows = [
        [
            t.number,
            t.state.name,
            t.value,
            *map(t.params.get, names),
            t.user_attrs.get("runs"),
            error,
        ]
        for t in trials
        for error in [encodable(t.user_attrs.get("error", ""))]
    ]
    header = ["number", "state", "value", *names, "runs", "error"]
    with if_replaceable():
        write_csv(folder / "trials.csv", [header, *rows], bom=bom)


def write_report(
    folder: Path,
    study: "Study",
    validation: Validation,
    effects: ChoiceEffects,
    lines: list[str],
    best: str,
) -> None:
    groups = {"tuning instances": validation.train, "held-out instances": validation.test}
    groups = {title: names for title, names in groups.items() if names}
    sections = [f"<p>{html.escape(line)}</p>" for line in "\n".join(lines).splitlines()]
    for level, objective in enumerate(validation.objectives):
        rows = [
            [config, *(f"{validation.mean(config, names)[level]:.4f}" for names in groups.values())]
            for config in validation.scores
        ]
        title = f"Mean relative {objective} on fresh seeds"
        sections.append(Grid(title, ["config", *groups], rows).html())
    sections += [grid.html() for grid in [effects.grid()] if grid.rows]
    sections += [
        _history(study, validation.objectives[0]),
        _importances(study),
        _by_instance(validation),
        f"<h2>best.yaml</h2><pre>{html.escape(best)}</pre>",
    ]
    with if_replaceable():
        write_text(folder / "report.html", page_html("Tuning", sections))


def _history(study: "Study", objective: str) -> str:
    import plotly.graph_objects as go

    def points(state: str) -> dict[str, list[float]]:
        trials = [trial for trial in study.trials if trial.state.name == state]
        return {"x": [t.number for t in trials], "y": [t.values[0] for t in trials]}

    complete = points("COMPLETE")
    best = list(accumulate(complete["y"], min))
    traces = [
        go.Scatter(**complete, name="complete", mode="markers"),
        go.Scatter(
            **points("PRUNED"), name="pruned (estimated)", mode="markers", marker_color="#aaa"
        ),
        go.Scatter(x=complete["x"], y=best, name="best so far", mode="lines", line_shape="hv"),
    ]
    axes = {"xaxis_title": "trial", "yaxis_title": label(f"mean relative {objective}")}
    return figure_html("History", go.Figure(traces), height=400, **axes)


def _importances(study: "Study") -> str:
    import optuna
    import plotly.graph_objects as go

    # Most trials are pruned, and their estimates are what shows which values are bad.
    everything = optuna.create_study()
    for trial in study.trials:
        if trial.value is not None:
            fields = {"params": trial.params, "distributions": trial.distributions}
            everything.add_trial(optuna.trial.create_trial(value=trial.value, **fields))  # type: ignore[arg-type]
    shares = {}
    with suppress(ValueError, RuntimeError):
        shares = optuna.importance.get_param_importances(everything)
    if not shares:
        return "<h2>Importances</h2><p>There are too few trials to tell.</p>"
    bars = go.Bar(x=list(shares.values()), y=list(map(label, shares)), orientation="h")
    axes = {"xaxis": {"tickformat": ".0%"}, "yaxis": {"autorange": "reversed"}}
    return figure_html("Importances", go.Figure(bars), height=120 + 28 * len(shares), **axes)


def _by_instance(validation: Validation) -> str:
    import plotly.graph_objects as go

    names = [*validation.train, *validation.test]
    labels = [label(name) + " (held out)" * (name in validation.test) for name in names]
    traces = [
        go.Bar(x=labels, y=[validation.mean(config, [n])[0] - 1 for n in names], name=config)
        for config in (START, validation.winner)
        if config in validation.scores
    ]
    axes = {
        "yaxis": {
            "title": label(f"{validation.objectives[0]} above the reference"),
            "tickformat": ".1%",
        },
        "xaxis_type": "category",
    }
    return figure_html("By instance", go.Figure(traces), height=430, showlegend=True, **axes)
