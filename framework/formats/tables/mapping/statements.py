"""The key `tables` of a mapping: what is stated of each sheet and each column."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, fields
from typing import Any

from ....errors import InputError, did_you_mean
from ..vocabulary import key_of, meanings, section
from .formulas import Formula
from .roles import PURPOSES, all_roles

UNUSED, AUTO, OPEN, JOINED = "unused", "auto", "?", "joined"


@dataclass(frozen=True)
class Statement:
    """What a column is. With no roles, its header and cells decide."""

    role: tuple[str, ...] = ()
    unit: str | None = None
    per: int | None = None
    """The number of pieces that a time is for."""
    machine: str | None = None
    """The machine whose times or marks it holds."""
    step: int | None = None
    option: int | None = None
    """Its place among steps, or among alternatives, that stand side by side."""
    formula: Formula | None = None
    words: Mapping[str, str] = field(default_factory=dict)
    """By key: what to read in place of a cell."""

    @property
    def is_member(self) -> bool:
        """Whether it is one of several that a layout turns into rows."""
        return (self.machine, self.step, self.option) != (None, None, None)


@dataclass(frozen=True)
class Join:
    """Each row takes the cells of every row of `sheet` that has its key."""

    sheet: str
    by: Mapping[str, str]
    """For each of the key's columns here, the one there."""
    optional: bool = False


@dataclass(frozen=True)
class TableStatement:
    purpose: str | None = None
    sheet: str | None = None
    """The sheet that it is cut from, if that has another title."""
    header: int | None = None
    """The header's row, or 0 if there is none."""
    last_row: int | None = None
    transposed: bool = False
    join: tuple[Join, ...] = ()
    keep: Formula | None = None
    leave_out: Formula | None = None
    columns: Mapping[str, Statement] = field(default_factory=dict)

    def formulas(self) -> list[Formula]:
        return [column.formula for column in self.columns.values() if column.formula]


def read_tables(given: Any) -> dict[str, TableStatement]:
    tables = {}
    for title, said in _mapping(given, "`tables`").items():
        try:
            tables[str(title)] = _table(said)
        except InputError as error:
            raise InputError(f"table '{title}': {error}") from None
    return tables


def one_of(word: object, known: Iterable[str], what: str) -> str:
    choices = {key_of(choice): choice for choice in known}
    if key_of(str(word)) not in choices:
        raise InputError(f"there is no {what} '{word}'; {did_you_mean(word, choices.values())}")
    return choices[key_of(str(word))]


def texts(value: Any) -> list[str]:
    items = value if isinstance(value, list | tuple | set) else [] if value is None else [value]
    return [str(item) for item in items]


def _table(given: Any) -> TableStatement:
    said = _keys({"purpose": given} if isinstance(given, str) else given, TableStatement)
    columns = {}
    for header, own in _mapping(said.get("columns"), "`columns`").items():
        try:
            columns[str(header)] = _column(own)
        except InputError as error:
            raise InputError(f"column '{header}': {error}") from None
    purpose = one_of(said.get("purpose", AUTO), (*PURPOSES, UNUSED, JOINED, AUTO, OPEN), "purpose")
    joins = said.get("join", [])
    header = 0 if said.get("header") == "none" else _whole(said, "header", 0)
    return TableStatement(
        purpose=None if purpose == AUTO else purpose,
        sheet=_text(said, "sheet"),
        header=header,
        last_row=_whole(said, "last_row", 1),
        transposed=_flag(said, "transposed"),
        join=tuple(map(_join, joins if isinstance(joins, list) else [joins])),
        keep=_formula(said, "keep"),
        leave_out=_formula(said, "leave_out"),
        columns=columns,
    )


def _column(given: Any) -> Statement:
    said = _keys(given if isinstance(given, Mapping) else {"role": given}, Statement)
    known = (*all_roles(), "attribute", "marks", UNUSED, AUTO, OPEN)
    roles = [one_of(role, known, "role") for role in texts(said.get("role"))]
    if len(roles) > 1 and {UNUSED, AUTO, OPEN} & set(roles):
        raise InputError(f"it cannot be both {' and '.join(roles)}")
    if (unit := _text(said, "unit")) is not None:
        unit = meanings("units").get(key_of(unit)) or one_of(unit, section("units"), "unit")
    words = _mapping(said.get("words"), "`words`").items()
    statement = Statement(
        role=tuple(role for role in roles if role != AUTO),
        unit=unit,
        per=_whole(said, "per", 1),
        machine=_text(said, "machine"),
        step=_whole(said, "step", 0),
        option=_whole(said, "option", 0),
        formula=_formula(said, "formula"),
        words={key_of(str(word)): "" if to is None else str(to) for word, to in words},
    )
    if statement.per and roles != ["piece_time"]:
        raise InputError("`per` counts the pieces of a piece_time")
    if statement.machine is not None and roles not in (["duration"], ["piece_time"], ["marks"]):
        raise InputError("with `machine`, its role must be duration, piece_time or marks")
    if statement.is_member and len(statement.role) != 1:
        raise InputError("with `step` or `option`, it needs one role")
    if statement.option is not None and (statement.step, statement.machine) != (None, None):
        raise InputError("`option` does not go with `step` or `machine`")
    return statement


def _join(given: Any) -> Join:
    said = _keys(given, Join)
    if not said.get("by") or "sheet" not in said:
        raise InputError("a join needs `sheet` and `by`, as in {sheet: Times, by: Operation}")
    by = said["by"]
    pairs = by.items() if isinstance(by, Mapping) else zip(texts(by), texts(by), strict=True)
    return Join(str(said["sheet"]), {str(a): str(b) for a, b in pairs}, _flag(said, "optional"))


def _mapping(given: Any, what: str) -> Mapping[Any, Any]:
    if not isinstance(given, Mapping | None):
        raise InputError(f"{what} must be keys and values, not {given!r}")
    return given or {}


def _keys(given: Any, kind: type[Statement | Join | TableStatement]) -> dict[str, Any]:
    known = [item.name for item in fields(kind)]
    said = _mapping(given, "it").items()
    return {one_of(key, known, "key"): value for key, value in said if value is not None}


def _text(said: Mapping[str, Any], key: str) -> str | None:
    if isinstance(said.get(key), list | Mapping):
        raise InputError(f"`{key}` takes one value. If it begins with a bracket, put it in quotes")
    return str(said[key]) if key in said else None


def _whole(said: Mapping[str, Any], key: str, least: int) -> int | None:
    if (text := _text(said, key)) is None:
        return None
    if not (text.isdecimal() and len(text) < 10 and int(text) >= least):
        raise InputError(f"`{key}` must be a whole number from {least}, not '{text}'")
    return int(text)


def _flag(said: Mapping[str, Any], key: str) -> bool:
    answers = ("true", "yes", "false", "no")
    return one_of(said.get(key, "no"), answers, f"value for `{key}`") in answers[:2]


def _formula(said: Mapping[str, Any], key: str) -> Formula | None:
    return None if (text := _text(said, key)) is None else Formula(text)
