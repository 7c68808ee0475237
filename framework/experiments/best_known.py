"""The best known values of an experiment's first objective, and whether to believe them."""

import re
from collections.abc import Iterable, Mapping
from contextlib import suppress
from math import inf
from pathlib import Path
from typing import Any, TypeAlias

from ..errors import InputError
from ..files import StrPath
from ..formats.detection import require_content
from ..formats.documents.trees import Node, load_tree, looks_like_json
from ..formats.tables.cells import read_sheets
from ..formats.tables.cells.sheet import Cell
from ..formats.tables.table import Table, header_score
from ..model.source import Source
from ..model.values import as_time, encodable
from .instance_set import NamedInstance
from .output_folder import warn

BestKnownSource: TypeAlias = StrPath | Mapping[str, float] | None
# A best known value, and the lower bound beside it.
_Listed: TypeAlias = tuple[float, float | None]

_COLUMNS = {
    "instance": ["instance", "name", "problem", "file"],
    "best_known": ["bestknown", "upperbound", "ub", "bks", "best", "optimum"],
    "bound": ["lowerbound", "lb"],
    "makespan": ["makespan"],
    "objective": ["objective"],
}


class BestKnown:
    """`values` has the listed value of each instance that has one, and `notes` the warnings."""

    def __init__(self, source: BestKnownSource, objective: str) -> None:
        self.values: dict[str, float] = {}
        self.notes: list[str] = []
        # Notes go into the reports, which hold no paths.
        self._source = "best_known" if isinstance(source, Mapping) else Path(source or "").name
        self._objective = objective
        self._bounds: dict[str, float] = {}
        self._names_objective, self._in_doubt = True, False
        listed: Mapping[str, _Listed] = {}
        if isinstance(source, Mapping):
            listed = {name: (float(value), None) for name, value in source.items()}
        elif source:
            listed = self._read(Source.from_file(source))
        self._listed = {str(name).casefold(): pair for name, pair in listed.items()}

    def match(self, instances: Iterable[NamedInstance]) -> None:
        """Look the instances up, once they have their names."""
        has_due_dates = False
        for item in instances:
            if alias := next((name for name in _aliases(item) if name in self._listed), None):
                self.values[item.name], bound = self._listed[alias]
                self._bounds |= {} if bound is None else {item.name: bound}
                jobs = item.instance.jobs if item.instance else ()
                has_due_dates |= any(job.due is not None for job in jobs)
        # Values for shops without due dates are makespans, unless something says otherwise.
        might_differ = self._objective != "makespan" or has_due_dates
        self._in_doubt = might_differ and not self._names_objective
        if self._listed and not self.values:
            self._note(f"none of the instances is in {self._source}")
        elif self._in_doubt:
            self._note(
                f"{self._source} does not name its objective, so its values are taken as "
                f"{self._objective}. To say so, head their column '{self._objective}'"
            )

    def check(self, name: str, values: Mapping[str, Any], bounds: Mapping[str, Any]) -> None:
        """Hold the list against what a run has found, and against what it has proved."""
        found = float(values.get(self._objective, inf))
        proved = float(bounds.get(self._objective, -inf))
        if found < self._bounds.get(name, found):
            problem = (
                f"{name} has a schedule with {self._objective} {found:.15g}, "
                f"but its lower bound is {self._bounds[name]:.15g} in {self._source}"
            )
            if self._in_doubt:
                raise InputError(
                    f"{problem}, so that file is for another objective. "
                    "Change --best-known or --objective"
                )
            self._note(problem)
        elif self.values.get(name, proved) < proved:
            self._note(
                f"{name} has {self.values[name]:.15g} in {self._source}, but no schedule has a "
                f"{self._objective} below {proved:.15g}. Is that for another objective or shop?"
            )

    def _note(self, text: str) -> None:
        if (text := encodable(text)) not in self.notes:
            self.notes.append(text)
            warn(text)

    def _read(self, source: Source) -> dict[str, _Listed]:
        require_content(source)
        if not looks_like_json(source):
            return self._read_table(source)
        if self._objective != "makespan":
            raise source.error(f"it lists makespans, but the objective is {self._objective}")
        return {
            str(node["instance"].name()): (float(value), None)
            for node in load_tree(source)
            if (value := node["upper_bound"].optional(Node.time)) is not None
        }

    def _read_table(self, source: Source) -> dict[str, _Listed]:
        sheet = read_sheets(source, lambda cells: header_score(cells, _COLUMNS))[0]
        table, wanted = Table(sheet, _COLUMNS), _letters(self._objective)
        table.require("instance", numbers=("bound",))
        self._choose_column(table)
        table.require("best_known", numbers=("best_known",))
        listed: dict[str, _Listed] = {}
        objectives = set()
        for number, cells in table.records():
            stated = str(table.cell(cells, "objective"))
            # A number there is somebody's result, and names nothing.
            objectives.add(stated := stated if re.search("[a-zA-Z]", stated) else self._objective)
            self._names_objective |= stated == table.cell(cells, "objective")
            if _letters(stated) == wanted and table.cell(cells, "best_known") != "":
                with table.at(number):
                    value = _number(table, cells, "best_known")
                    name = str(table.name(cells, "instance"))
                listed[name] = value, None
                with suppress(InputError):  # a bound only serves as a check
                    listed[name] = value, _number(table, cells, "bound")
        if objectives and wanted not in map(_letters, objectives):
            raise source.error(f"it lists {', '.join(sorted(objectives))}, not {self._objective}")
        return listed

    def _choose_column(self, table: Table) -> None:
        """Make the column of this objective's values the table's `best_known`."""
        wanted, general = _letters(self._objective), table.columns.get("best_known")
        named = [i for i, header in enumerate(table.headers) if _is_about(header, wanted)]
        if wanted == "makespan":
            # Beside `best_known`, a column `makespan` may be a solver's result.
            chosen = general if general is not None else table.columns.get("makespan")
            chosen = next(iter(named), None) if chosen is None else chosen
        elif named or (general is not None and _is_about(table.headers[general], "makespan")):
            chosen = next(iter(named), None)
        else:
            chosen = general
        if chosen is None:
            found = ", ".join(filter(None, table.headers))[:200]
            message = f"no column is named 'best_known' or '{self._objective}' among {found}"
            raise table.sheet.error(message, table.header_row)
        if general not in (None, chosen):
            table.columns.pop("bound", None)  # it belongs to the other column
        table.columns["best_known"] = chosen
        self._names_objective = chosen in named or chosen != general


def _number(table: Table, cells: list[Cell], role: str) -> float:
    what = f"the {role}"
    return float(as_time(table.number(table.cell(cells, role), what), what, signed=True))


def _letters(text: str) -> str:
    return re.sub(r"[\s_()\[\]-]", "", text.casefold())


def _is_about(header: str, objective: str) -> bool:
    """Match `tardiness`, `best tardiness` and `best known (tardiness)`."""
    words = ["", *_COLUMNS["best_known"]]
    return any(_letters(header) in (word + objective, objective + word) for word in words)


def _aliases(item: NamedInstance) -> list[str]:
    stem, family = item.path.stem.casefold(), item.path.parent.name.casefold()
    # FJSPLib lists rdata/abz7.txt as abz7_rdata, and DauzerePeresPaulli1994/07a.txt as dpp07a.
    names = [f"{family}/{stem}", f"{stem}_{family}", item.path.name.casefold()]
    if not re.fullmatch("[ervs]data", family) or stem.endswith(family):
        names += [stem, f"dpp{stem}"]
    return names
