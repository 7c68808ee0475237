"""Notes on each column what its header says beside its role, so that the builder needs none."""

import re

from ..book import Book, columns_of
from ..grid import Column, Grid, Measure
from ..mapping.choices import Choices
from ..mapping.roles import CALENDARS
from ..vocabulary import key_of, section, words
from .roles import role

_TOOL_SHEET = re.compile(r"tool|fixture|mou?ld|werkzeug|outil")


def describe(book: Book, choices: Choices) -> None:
    for grid in (book.routing, *book.others):
        grid.lists_tools = bool(_TOOL_SHEET.match(key_of(grid.sheet.title)))
        for column in grid.columns:
            column.measure, column.traits = measure_of(column), _traits(column)
            column.topic = role(column, grid.purpose), column.says.words
        for column in columns_of(grid, "status") if grid.purpose not in CALENDARS else ():
            column.meanings = _yes_and_no(column, grid, choices)


def measure_of(column: Column) -> Measure:
    says = column.says
    return Measure(
        says.unit,
        says.pieces,
        in_seconds=bool(re.search(r"\b(mm?|min) (ss|sec)\b", says.text)),
        is_clock="h mm" in says.text or "mm ss" in says.text,
    )


def counts_people(column: Column) -> bool:
    """`Operators` or `Crew size` holds how many, where `Operator` holds a badge's number."""
    last = column.says.text.rpartition(" ")[2]
    return last.endswith("s") or last in ("size", "crew", "people", "staff", "required", "needed")


def _traits(column: Column) -> frozenset[str]:
    says = column.says
    found = {
        "lists machines": says.has("telltales", "alternative")
        or says.text.endswith(("machines", "centers", "options")),
        "counts people": counts_people(column),
        "as in documents": key_of(column.header) == "after",
        "names rows": says.text in ("id", "row id", "no"),
    }
    return frozenset(trait for trait, holds in found.items() if holds)


def _yes_and_no(column: Column, grid: Grid, choices: Choices) -> dict[str, str]:
    """Under a header that is a status itself, as `Done` is, the cells say yes or no."""
    kind = "states" if grid.purpose == "machines" else "statuses"
    choice, known = section(kind), choices.meanings(kind)
    if not (meaning := known.get("".join(column.says.words).removeprefix("is"))):
        meaning = known.get("".join(column.says.words))
    if not meaning:
        return {}
    other = "open" if kind == "statuses" else next(m for m in choice if m != meaning)
    return dict.fromkeys(words("yes"), meaning) | dict.fromkeys(words("no"), other)
