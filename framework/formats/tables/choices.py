"""What the user has said about a table, and the flags that a refusal offers."""

import shlex
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, fields
from typing import Any

from ...errors import InputError, did_you_mean
from .cells.sheet import Sheet
from .grid import Column, Grid
from .vocabulary import key_of, section

LAYOUTS = {
    "long": "a row for each operation and machine",
    "wide": "a row for each operation, and a column for each machine that may run it",
    "marks": "a row for each operation, and a mark under each machine that may run it",
    "flow": "a row for each job, which visits every column in turn",
    "route": "a row for each job, with its steps side by side",
    "alternatives": "a row for each operation, with its alternatives side by side",
    "paired": "machines on one sheet and times on another",
}
# Where a file cannot decide: each question, with its answers and what they mean.
QUESTIONS = {
    "hidden": {"read": "hidden rows and sheets count", "skip": "they do not"},
    "repeats": {"visits": "the job comes back", "alternatives": "it takes one of the two"},
    "steps": {"numbered": "they run in the order of their numbers", "listed": "they run as listed"},
    "lists": {"split": "such a cell is a list", "whole": "it is the name of one"},
    "tools": {"any": "one of them will do", "all": "it needs them all"},
    "empty-after": {"previous": "it follows the step before it", "none": "it waits for nothing"},
    "unordered": {"skip": "only what is ordered is made", "plan": "every routing is made"},
}
PURPOSES = (
    *("operations", "jobs", "machines", "setups", "transport", "shifts", "downtime", "settings"),
    *("sequences", "times", "resources", "attributes", "overtime"),
)


def all_roles() -> list[str]:
    on_sheet = (role for roles in section("on_sheet").values() for role in roles)
    return list(dict.fromkeys([*section("columns"), *on_sheet]))


@dataclass
class Choices:
    """The keywords of `flexshop.read` that are about tables."""

    columns: dict[str, list[str]] = field(default_factory=dict)
    sheets: dict[str, list[str]] = field(default_factory=dict)
    ignore_columns: list[str] = field(default_factory=list)
    ignore_sheets: list[str] = field(default_factory=list)
    layout: str | None = None
    assume: dict[str, str] = field(default_factory=dict)
    attributes: list[str] = field(default_factory=list)
    words: dict[str, str] = field(default_factory=dict)

    @classmethod
    def of(cls, given: Mapping[str, Any]) -> "Choices":
        """Check the keywords, each of which takes one name or several."""
        columns = _pairs(given, "columns", all_roles, "role")
        sheets = _pairs(given, "sheets", lambda: PURPOSES, "kind of sheet")
        answers = _pairs(given, "assume", lambda: QUESTIONS, "question")
        assume = {
            q: _one_of(a[-1], QUESTIONS[q], f"answer to {q}") for q, a in answers.items() if a
        }
        layout = given.get("layout") and _one_of(given["layout"], LAYOUTS, "layout")
        ignored = (_listed(given.get(key)) for key in ("ignore_columns", "ignore_sheets"))
        kept = _listed(given.get("attributes"))
        return cls(
            columns,
            sheets,
            next(ignored),
            next(ignored),
            layout,
            assume,
            kept,
            _meanings(given.get("words") or {}),
        )

    def answer(self, question: str, problem: str, error: Callable[[str], InputError]) -> str:
        """Return the user's answer, or refuse with the flags that give one."""
        if question not in self.assume:
            ways = (f"--assume {question}={a} if {m}" for a, m in QUESTIONS[question].items())
            raise error(f"{problem}. Pass {', or '.join(ways)}")
        return self.assume[question]

    def roles_for(self, column: Column) -> list[str]:
        """Return the roles that the user gave a column. `Order+Part` names two columns."""
        return [
            role
            for role, headers in self.columns.items()
            if any(is_called(column, name) for h in headers for name in {h, *h.split("+")})
        ]

    def names(self, sheet: Sheet) -> bool:
        """Say whether the user has said what a sheet is."""
        return any(key_of(sheet.title) in map(key_of, titles) for titles in self.sheets.values())

    def ignores(self, column: Column) -> bool:
        return any(is_called(column, name) for name in self.ignore_columns)

    def require_found(self, grids: list[Grid], sheets: list[Sheet]) -> None:
        """A flag that names nothing is a slip, or the export has changed."""
        columns = [column for grid in grids for column in grid.columns]
        for header in self.attributes:
            if not any(is_called(column, header) for column in columns):
                hint = did_you_mean(header, (column.label for column in columns))
                raise sheets[0].source.error(f"{flag('attribute', header)} names no column; {hint}")
        for role, headers in self.columns.items():
            for header in headers:
                found = [
                    any(is_called(c, n) for c in columns) for n in (header, *header.split("+"))
                ]
                if not (found[0] or all(found[1:])):
                    hint = did_you_mean(header, (column.label for column in columns))
                    raise sheets[0].source.error(
                        f"{flag('column', header, role)} names no column; {hint}"
                    )


KEYWORDS = tuple(item.name for item in fields(Choices))


def is_called(column: Column, name: str) -> bool:
    """A name is a header, or `#3` for the third column. `Sheet!` in front keeps it to one sheet."""
    title, _, short = name.partition("!")
    if short and key_of(title) == key_of(column.sheet.title):
        name = short
    if name[:1] == "#" and name[1:].isdecimal():
        return name[1:] == str(column.place)
    return bool(column.header) and key_of(name) == key_of(column.header)


def flag(name: str, value: str, key: str = "") -> str:
    """Return a flag that can be pasted into a shell."""
    return f"--{name} {key and f'{key}='}{shlex.quote(value)}"


def _pairs(
    given: Mapping[str, Any], keyword: str, known: Callable[[], Iterable[str]], what: str
) -> dict[str, list[str]]:
    pairs = given.get(keyword) or {}
    if not isinstance(pairs, Mapping):
        raise InputError(f"`{keyword}` must map each {what} to a name, not be {pairs!r}")
    return {_one_of(key, known(), what): _listed(value) for key, value in pairs.items()}


def _meanings(words: Any) -> dict[str, str]:
    if not isinstance(words, Mapping):
        raise InputError(f"`words` must map each word to its meaning, not be {words!r}")
    known = [*section("statuses"), *section("states")]
    return {
        key_of(str(word)): _one_of(_listed(said)[-1], known, "meaning")
        for word, said in words.items()
        if said
    }


def _one_of(word: object, known: Iterable[str], what: str) -> str:
    choices = {key_of(choice): choice for choice in known}
    if key_of(str(word)) not in choices:
        raise InputError(f"there is no {what} '{word}'; {did_you_mean(word, choices.values())}")
    return choices[key_of(str(word))]


def _listed(value: Any) -> list[str]:
    items = value if isinstance(value, list | tuple | set) else [] if value is None else [value]
    return [str(item) for item in items]
