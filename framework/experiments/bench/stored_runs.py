"""A benchmark's runs as its folder keeps them: their rows, their curves and the best schedules."""

import csv
import hashlib
import io
import json
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from pathlib import Path
from typing import Any, TypeAlias

from ...errors import InputError
from ...formats.scalars import plain
from ...formats.schedules.writer import write_result
from ...formats.tables.cells.delimited import FORMULA
from ...formats.tables.sheets import csv_text, write_csv
from ...model.values import encodable
from ..instance_set import NamedInstance
from ..output_folder import append_line, trim_torn_line
from ..pools.remote_run import Outcome

RunKey: TypeAlias = tuple[str, str, int]
Curves: TypeAlias = dict[RunKey, list[list[float]]]


@dataclass(frozen=True)
class BenchmarkRun:
    """A row of runs.csv. The status is optimal, feasible or error."""

    instance: str
    family: str
    config: str
    seed: int
    status: str
    makespan: float | None = None
    lower_bound: float | None = None
    iterations: int | None = None
    seconds: float | None = None
    error: str = ""
    objectives: Mapping[str, float] = field(default_factory=dict, hash=False)
    """The value of each objective, in order of priority. Empty if the run failed."""
    bounds: Mapping[str, float] = field(default_factory=dict, hash=False)

    @property
    def key(self) -> RunKey:
        return self.instance, self.config, self.seed


_COLUMNS = [f.name for f in fields(BenchmarkRun) if f.name not in ("objectives", "bounds")]
_TEXTS = {"instance", "family", "config", "status", "error"}
# The apostrophe that keeps a spreadsheet from running a name as a formula.
_GUARD = re.compile(rf"\A'(?={FORMULA.pattern})")


class StoredRuns:
    """`curves` hold (seconds, first objective), and `improvements` (iteration, each objective)."""

    def __init__(self, folder: Path, objectives: Sequence[str], bom: bool) -> None:
        self.runs: dict[RunKey, BenchmarkRun] = {}
        self.curves: Curves = {}
        self.improvements: Curves = {}
        self._folder, self._file = folder, folder / "runs.csv"
        self._logs = {"curves.jsonl": self.curves, "improvements.jsonl": self.improvements}
        self._columns = _objective_columns(objectives)
        added = (column for pair in self._columns.values() for column in pair)
        self._header = list(dict.fromkeys([*_COLUMNS, *added]))
        self._best: dict[str, tuple[float, ...]] = {}
        self._bom = bom
        try:
            self._load()
        except (ValueError, LookupError, TypeError, csv.Error) as error:
            raise InputError(f"{self._file} or its curves are damaged: {error!r}") from None

    @property
    def succeeded(self) -> list[BenchmarkRun]:
        return [run for run in self.runs.values() if run.objectives]

    def forget_failures(self, keys: set[RunKey]) -> None:
        """Make room for another try, so that each run keeps one row."""
        self.runs = {k: run for k, run in self.runs.items() if run.objectives or k not in keys}
        write_csv(self._file, [self._header, *map(self._row, self.runs.values())], bom=self._bom)

    def add(self, item: NamedInstance, config: str, seed: int, outcome: Outcome) -> BenchmarkRun:
        error = encodable(" ".join(outcome.error.split())[:500])
        run = BenchmarkRun(item.name, item.family, config, seed, "error", error=error)
        if result := outcome.result:
            run = replace(
                run,
                status=result.status,
                makespan=plain(result.makespan),
                lower_bound=plain(result.lower_bound),
                iterations=result.iterations,
                seconds=round(result.seconds, 3),
                objectives={name: plain(result.objectives[name]) for name in self._columns},
                bounds={n: plain(result.bounds[n]) for n in self._columns if n in result.bounds},
            )
            if outcome.points:
                append_line(
                    self._folder / "fronts.jsonl", json.dumps([*run.key, outcome.points]) + "\n"
                )
            elif self._is_best(run):
                (self._folder / "best").mkdir(exist_ok=True)
                write_result(result, self._folder / "best" / f"{_file_name(item.name)}.json")
            self.curves[run.key] = [[round(t, 3), plain(value)] for t, value in result.history]
            self.improvements[run.key] = [
                [step.iteration, *map(plain, step.objectives.values())]
                for step in result.improvements
            ]
            for name, curves in self._logs.items():
                append_line(self._folder / name, json.dumps([*run.key, curves[run.key]]) + "\n")
        # Last, because this row is what says that the run is done.
        append_line(self._file, csv_text([self._row(run)]))
        self.runs[run.key] = run
        return run

    def _is_best(self, run: BenchmarkRun) -> bool:
        values, best = tuple(run.objectives.values()), self._best.get(run.instance)
        self._best[run.instance] = min(values, best or values)
        return self._best[run.instance] != best

    def _row(self, run: BenchmarkRun) -> list[Any]:
        cells = {column: getattr(run, column) for column in _COLUMNS}
        for name, (value, bound) in self._columns.items():
            cells |= {value: run.objectives.get(name), bound: run.bounds.get(name)}
        return [cells[column] for column in self._header]

    def _load(self) -> None:
        for row in self._stored_rows():
            numbers = {k: json.loads(row[k] or "null") for k in self._header if k not in _TEXTS}
            cells: dict[str, Any] = {k: numbers.get(k, _GUARD.sub("", row[k])) for k in _COLUMNS}
            run = BenchmarkRun(**cells)
            if run.makespan is not None:
                values, bounds = (
                    {
                        n: v
                        for n, pair in self._columns.items()
                        if (v := numbers[pair[i]]) is not None
                    }
                    for i in (0, 1)
                )
                run = replace(run, objectives=values, bounds=bounds)
                self._is_best(run)
            self.runs[run.key] = run
        for name, curves in self._logs.items():
            for line in _whole_lines(self._folder / name).splitlines():
                instance, config, seed, curve = json.loads(line)
                curves[instance, config, seed] = curve

    def _stored_rows(self) -> list[dict[str, str]]:
        text = _whole_lines(self._file).decode("utf-8-sig")
        rows = list(csv.DictReader(io.StringIO(text, newline="")))
        # A kill may also cut a row short at a line break within a name.
        return rows[:-1] if rows and None in rows[-1].values() else rows


def _objective_columns(objectives: Sequence[str]) -> dict[str, tuple[str, str]]:
    """Return the columns of each objective's value and bound."""
    if list(objectives) == ["makespan"]:
        return {"makespan": ("makespan", "lower_bound")}
    taken = {*_COLUMNS, "lower"} - {"makespan"}
    stems = {name: f"objective_{name}" if name in taken else name for name in objectives}
    return {name: (stem, f"{stem}_bound") for name, stem in stems.items()}


def _whole_lines(path: Path) -> bytes:
    trim_torn_line(path)
    return path.read_bytes() if path.exists() else b""


def _file_name(name: str) -> str:
    safe = re.sub(r"[^\w.-]", "_", name)[:100].encode()[:200].decode(errors="ignore")
    return name if safe == name else f"{safe}-{hashlib.sha256(name.encode()).hexdigest()[:6]}"
