"""Layouts with a series of columns: a route on one row, or alternatives side by side."""

from collections import Counter

from ...book import listed
from ...cells.sheet import Cell
from ...grid import BLANKS, Column, Grid
from ...mapping.choices import flag
from ...numbers import rough_number
from ...vocabulary import key_of, names, words
from ..roles import ranked_role, role
from .stacking import Group, stack, undecided

_TIMES = ("duration", "piece_time")
_PARTS = ("machine", *_TIMES, "setup", "wait", "operation")
_LETTERS = {"m": "machine", "t": "duration", "p": "duration", "d": "duration"}

_Tag = tuple[str, ...]


def unfold_series(grid: Grid, layout: str | None) -> bool:
    """Read `Machine 1, Time 1, Machine 2, Time 2`, or a `Machine` and an `Alternate machine`."""
    series, of_steps = _series(grid)
    first = series.get((), {})
    timed = {tag: parts for tag, parts in series.items() if "machine" in parts and _time(parts)}
    members = {
        tag: parts
        for tag, parts in series.items()
        if tag in timed or ("machine" in parts and _is_counted(tag) and _time(first))
    }
    # An alternative by itself stands beside a first machine whose header is not known.
    if len(members) < 2 and not any(map(_numbers, members)):
        return False
    member_columns = {column for parts in members.values() for column in parts.values()}
    own_steps = any(
        role(c) in ("operation", "sequence") for c in set(grid.columns) - member_columns
    )
    own_steps |= "operation" in first
    is_marked = any(set(tag) & words("alternative") for tag in members)
    machines = [parts["machine"] for parts in members.values()]
    if not is_marked and all(column.is_numeric for column in machines) and not layout:
        if own_steps and all(len(column.says.words[0]) == 1 for column in machines):
            return False  # M1 and T1 may be a mill and a lathe
        own_steps &= len(timed) == len(members)
    if (
        not layout
        and all(map(_is_counted, members))
        and (is_marked or (own_steps and not of_steps))
    ):
        layout = "alternatives"
    elif not layout and of_steps and not own_steps and len(timed) == len(members):
        layout = "route"
    if not layout:
        problem = f"{listed([column.header for column in machines])} may be steps or alternatives"
        raise undecided(grid, problem, "route", "alternatives")
    if layout == "route" and () not in members and (shared := first.keys() - {"operation"}):
        header = first[min(shared)].header
        raise grid.error(
            f"'{header}' may hold once for the job, or for each step. Give it for each step, or "
            f"pass {flag('ignore-column', header)}"
        )
    tags = list(members)
    if all(map(_is_counted, tags)):
        tags.sort(key=lambda tag: (bool(set(tag) & words("alternative")), _numbers(tag), tag))
    used = [is_there(members[tag]) for tag in tags]
    groups = [filled_in(members[tag], first if layout == "alternatives" else {}) for tag in tags]
    stack(grid, layout, groups, used)
    return True


def _series(grid: Grid) -> tuple[dict[_Tag, dict[str, Column]], bool]:
    """Return the columns by what else their header says, and whether that speaks of steps."""
    series: dict[_Tag, dict[str, Column]] = {}
    seen: Counter[tuple[str, ...]] = Counter()
    of_steps = False
    for column in grid.columns:
        if found := _part(column):
            part, tag = found
            of_steps |= bool(tag) and (part == "operation" or bool(set(tag) & _step_words()))
            tag = tuple(word for word in tag if word not in _step_words() | words("filler")) or tag
            name = (part, column.role or column.says.text)
            seen[name] += 1
            if seen[name] > 1 and (part == "machine" or not column.role):  # the same header again
                tag = ("or",) * bool(column.role) + (*tag, str(seen[name]))
            series.setdefault(tag, {}).setdefault(part, column)
    for tag, parts in series.items():
        if "machine" not in parts and "operation" in parts and _numbers(tag) and _time(parts):
            parts["machine"] = parts.pop("operation")  # `Step 1` names the machine
    return series, of_steps


def _step_words() -> set[str]:
    return {word for word in words("step") if len(word) > 1}


def _part(column: Column) -> tuple[str, _Tag] | None:
    """Split `Alt machine 2` into its role and the other words."""
    if found := role(column):
        return (found, ()) if found in _PARTS else None
    says, parts = column.says, list(column.says.words)
    if says.has("harmless", "columns") or not 0 < len(parts) < 7:
        return None
    for prefix in words("alternative"):  # in one word, as in German or Chinese
        if parts[0].startswith(prefix) and parts[0][len(prefix) :] in names("machine"):
            parts[:1] = prefix, parts[0][len(prefix) :]
    if len(parts) == 2 and parts[0] in _LETTERS and parts[1].isdigit():
        return _LETTERS[parts[0]], (parts[1],)
    spans = [(a, b) for a in range(len(parts)) for b in range(a + 1, len(parts) + 1)]
    candidates = []
    for a, b in spans:
        known = ranked_role(" ".join(parts[a:b]))
        if known and known[0] in _PARTS and len(parts) > b - a:
            order = (known[0] != "operation", known[0] != "machine", b - a)
            candidates.append((order, known[0], (*parts[:a], *parts[b:])))
    _, part, tag = max(candidates, default=((), "", tuple(parts)))
    if says.names_unit and part in ("", "machine", "operation"):
        part, tag = "duration", tuple(parts)
    is_marked = bool(set(tag) & words("alternative"))
    if is_marked and not part and "" in column.cells and not column.is_numeric:
        part = "machine"  # without gaps, `Option` may just number a step's rows
    flags = words("yes") | words("no") | words("alternative")
    is_flag = (
        is_marked
        and not column.is_numeric
        and {key_of(str(v)) for v in column.values[:50]} <= flags
    )
    if not part or (part == "machine" and is_flag):
        return None
    return "piece_time" if says.pieces and part == "duration" else part, tag


def _is_counted(tag: _Tag) -> bool:
    return all(word.isdigit() or len(word) == 1 or word in words("alternative") for word in tag)


def _numbers(tag: _Tag) -> list[int]:
    return [int(word) for word in tag if word.isdecimal()]


def _time(parts: dict[str, Column]) -> Column | None:
    return parts.get("duration") or parts.get("piece_time")


def _is_filled(cell: Cell) -> bool:
    return str(cell).lower() not in BLANKS


def is_there(parts: dict[str, Column]) -> list[bool]:
    """A step is there if it has a machine or a time. A time of 0 alone is padding."""
    time = _time(parts)
    times = [time.read(lambda cell: "" if rough_number(cell) == 0 else cell)] if time else []
    return [any(map(_is_filled, row)) for row in zip(parts["machine"].cells, *times, strict=True)]


def filled_in(parts: dict[str, Column], first: dict[str, Column]) -> Group:
    """What an alternative does not state is as for the first machine."""
    shared = {part: column for part, column in first.items() if part in (*_TIMES, "setup")}
    if _time(parts):
        shared = {part: c for part, c in shared.items() if part in parts or part == "setup"}
    for part in shared.keys() & parts.keys():
        pairs = zip(parts[part].cells, shared[part].cells, strict=True)
        parts[part].cells = [own if _is_filled(own) else usual for own, usual in pairs]
    of_row = ("operation", "wait") if parts == first else ()
    return {**shared, **{part: column for part, column in parts.items() if part not in of_row}}
