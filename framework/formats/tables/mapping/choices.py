"""All that the user has said about a table, and the questions that are still open."""

import shlex
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, fields
from typing import Any, NamedTuple

from ....errors import InputError, did_you_mean
from ..cells.sheet import Sheet
from ..grid import Column, Grid
from ..vocabulary import key_of, meanings, section
from .roles import PURPOSES, all_roles
from .statements import JOINED, UNUSED, TableStatement, one_of, read_tables, texts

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
    "serials": {"dates": "they are dates", "times": "they count from the plan's start"},
}
_MOST_QUESTIONS = 30


class Question(NamedTuple):
    error: InputError
    about: tuple[Column | Sheet, ...]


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
    tables: dict[str, TableStatement] = field(default_factory=dict)
    open: list[Question] = field(default_factory=list, init=False)
    _asked: set[str] = field(default_factory=set, init=False)

    @classmethod
    def of(cls, given: Mapping[str, Any]) -> "Choices":
        """Check the keywords, each of which takes one name or several."""
        columns = _pairs(given, "columns", all_roles, "role")
        sheets = _pairs(given, "sheets", lambda: PURPOSES, "kind of sheet")
        answers = _pairs(given, "assume", lambda: QUESTIONS, "question")
        assume = {q: one_of(a[-1], QUESTIONS[q], f"answer to {q}") for q, a in answers.items() if a}
        layout = given.get("layout") and one_of(given["layout"], LAYOUTS, "layout")
        ignored = (texts(given.get(key)) for key in ("ignore_columns", "ignore_sheets"))
        kept = texts(given.get("attributes"))
        return cls(
            columns,
            sheets,
            next(ignored),
            next(ignored),
            layout,
            assume,
            kept,
            _meanings(given.get("words") or {}),
            read_tables(given.get("tables")),
        )

    def meanings(self, kind: str) -> dict[str, str]:
        """Return what each word means among the `statuses` or `states`, the user's included."""
        return meanings(kind) | {word: m for word, m in self.words.items() if m in section(kind)}

    def ask(self, error: Exception, *about: Column | Sheet) -> None:
        """Note a question, and go on, so that the user gets them all at once."""
        assert isinstance(error, InputError)
        if all(str(error) != str(known.error) for known in self.open):
            self.open.append(Question(error, about))

    @contextmanager
    def asking(self, *about: Column | Sheet) -> Iterator[None]:
        """Make a question of a refusal within the block."""
        try:
            yield
        except InputError as error:
            # After a provisional answer, a fault in the cells may only be its consequence.
            if not self.open or "--" in str(error) or about:
                self.ask(error, *about)

    def answer(self, question: str, problem: str, error: Callable[[str], InputError]) -> str:
        """Return the user's answer, or else ask, and return a provisional one."""
        if question not in {*self.assume, *self._asked}:
            self._asked.add(question)
            ways = (f"--assume {question}={a} if {m}" for a, m in QUESTIONS[question].items())
            self.ask(error(f"{problem}. Pass {', or '.join(ways)}"))
        return self.assume.get(question) or next(iter(QUESTIONS[question]))

    def require_settled(self, name: str) -> None:
        if not self.open:
            return
        shown = [str(question.error) for question in self.open[:_MOST_QUESTIONS]]
        if len(shown) > 1:
            own = (text.removeprefix(name).lstrip(":, ") for text in shown)
            shown = [f"{name}: {len(self.open)} things are open:", *(f"- {text}" for text in own)]
        if len(self.open) > 1 or self.open[0].about:
            shown.append("`flexshop map` drafts a mapping in which to answer.")
        raise InputError("\n".join(shown))

    def table(self, sheet: Sheet) -> TableStatement:
        """A lone sheet may have any title, since next week's file has another name."""
        if sheet.is_alone and len(self.tables) == 1:
            return next(iter(self.tables.values()))
        own = (said for title, said in self.tables.items() if key_of(title) == key_of(sheet.title))
        return next(own, TableStatement())

    def purpose_of(self, sheet: Sheet) -> str | None:
        """Return what the user has said that a sheet is. A flag wins over the mapping."""
        key = key_of(sheet.title)
        if key in map(key_of, self.ignore_sheets):
            return UNUSED
        given = [kind for kind, titles in self.sheets.items() if key in map(key_of, titles)]
        joined = (key_of(join.sheet) for said in self.tables.values() for join in said.join)
        return (
            given[-1] if given else self.table(sheet).purpose or (JOINED if key in joined else None)
        )

    def computes_with(self, column: Column) -> bool:
        formulas = (formula for said in self.tables.values() for formula in said.formulas())
        return any(is_called(column, name) for formula in formulas for name in formula.names)

    def selects_by(self, column: Column) -> bool:
        """Say whether rows are kept or joined by a column."""
        names = [
            *(
                name
                for said in self.tables.values()
                for join in said.join
                for pair in join.by.items()
                for name in pair
            ),
            *(
                name
                for said in self.tables.values()
                for test in (said.keep, said.leave_out)
                if test
                for name in test.names
            ),
        ]
        return any(is_called(column, name) for name in names)

    def roles_for(self, column: Column) -> list[str]:
        """Return the roles that the user gave a column. `Order+Part` names two columns."""
        return [
            role
            for role, headers in self.columns.items()
            if any(is_called(column, name) for h in headers for name in {h, *h.split("+")})
        ]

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


KEYWORDS = tuple(item.name for item in fields(Choices) if item.init)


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
    return {one_of(key, known(), what): texts(value) for key, value in pairs.items()}


def _meanings(words: Any) -> dict[str, str]:
    if not isinstance(words, Mapping):
        raise InputError(f"`words` must map each word to its meaning, not be {words!r}")
    known = [*section("statuses"), *section("states"), *section("calendar_states")]
    return {
        key_of(str(word)): one_of(texts(said)[-1], known, "meaning")
        for word, said in words.items()
        if said
    }
