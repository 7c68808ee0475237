"""The role that a header has on each kind of sheet."""

import re
from functools import cache, lru_cache

from ..cells.sheet import Cell
from ..grid import Column
from ..headers import parse_header, role_of
from ..mapping.roles import MOMENTS, NEEDS, ROLES, SPANS
from ..vocabulary import Vocabulary, key_of, keys, names, section

WEAK = 1000


@cache
def vocabulary(purpose: str, *, weak: bool = False) -> Vocabulary:
    """A column of numbers named `Mould` may be a machine. So only what is left over is a need."""
    roles = [role for role in ROLES[purpose] if role not in NEEDS or purpose == "resources"]
    if weak:
        listed = {} if purpose == "resources" else section("columns")
        return {role: keys(listed.get(role, {}).get("weak", "")) for role in roles}
    more = {role: keys(text) for role, text in section("on_sheet").get(purpose, {}).items()}
    if purpose in ("setups", "transport"):
        return {role: more.get(role, []) + names(role) for role in roles}
    return {role: names(role) + more.get(role, []) for role in roles}


@lru_cache(maxsize=2**15)
def ranked_role(header: str, purpose: str = "operations") -> tuple[str, int] | None:
    """Return a header's role, and a rank that is lower for a more telling name."""
    says, known = parse_header(header), vocabulary(purpose)
    if says.is_rate:
        return ("rate", 0) if "rate" in known else None
    if "load_size" in known and key_of(header) in names("load_size"):
        return "load_size", 0
    # On the operations, a batch is the whole lot unless a column gives its size.
    loads = "load|charge|tray|rack" + "|batch" * (purpose == "machines")
    is_time = says.unit or says.has("telltales", "duration")
    if "load_time" in known and is_time and re.search(rf"(per|/)[ _]?({loads})\b", header.lower()):
        return "load_time", 0
    if purpose == "machines" and says.unit and says.pieces and not says.words:
        return "piece_time", 0
    # Odoo names a related table's column by its path: `Work Orders/Work Center`.
    found = role_of(header, known) or role_of(
        header.rpartition("/")[2] * (says.pieces is None), known
    )
    if not found and (weak := role_of(header, vocabulary(purpose, weak=True))):
        found = weak[0], WEAK + weak[1]
    if not found:
        return None
    role, rank = found
    if not says.words and says.unit in ("days", "weeks") and role == "duration":
        return role, WEAK  # as likely a day or a week of the calendar
    if says.pieces is not None and role in SPANS:
        per_piece = says.pieces and role in ("duration", "piece_time") and "piece_time" in known
        return ("piece_time", rank) if per_piece else None
    if says.names_unit and role not in (*SPANS, *MOMENTS, "days"):
        return None  # `Job hours` is no job
    return found


def role(column: Column, purpose: str = "operations") -> str | None:
    """Return a column's role, if the user or a telling header gives one."""
    found = ranked_role(column.header, purpose)
    return column.role or (found[0] if found and found[1] < WEAK else None)


def need_role(column: Column) -> str | None:
    """Return the role that a column has if it is about people or tools."""
    found = role_of(column.header, {role: names(role) for role in NEEDS})
    if column.role or not found:
        return column.role if column.role in NEEDS else None
    if column.says.names_unit and found[0] != "attended":
        return None  # `Crew hours` names nobody
    return None if column.says.pieces is not None else found[0]


def roles_in(cells: list[Cell], purpose: str) -> set[str]:
    """Return the roles that a row names, if it is a header."""
    texts = (cell for cell in cells[:200] if isinstance(cell, str) and not cell[-1:].isdigit())
    found = (ranked_role(text, purpose) for text in texts if text)
    return {role for role, rank in filter(None, found) if rank < WEAK}
