"""What a column with no role looks like, if it looks as if it would change the plan."""

import re
from collections import Counter
from collections.abc import Callable, Iterator
from decimal import Decimal
from itertools import pairwise

from ....dates import is_date
from ...book import Book, columns_of, filled_down
from ...cells.sheet import Cell
from ...grid import Column, Grid, stem_of
from ...headers import parse_header
from ...mapping.roles import CALENDARS
from ...numbers import may_be_number, rough_number
from ...vocabulary import key_of, keys, meanings, section, words
from ..roles import roles_in
from .calendars import holds_clock_times, holds_dates, holds_states, is_share
from .links import SIDES

_SAMPLE = 200


def suspicion(column: Column, grid: Grid, book: Book | None, *, is_mapped: bool) -> str | None:
    """Return a kind of suspicion. With no `book`, only the column itself can tell."""
    values = [value for value in column.values if rough_number(value) != 0]
    if not values:
        return None
    if book and grid is book.routing and _splits_jobs(column, grid):
        return "job"
    if book and grid is book.routing and _tells_steps(column, grid):
        return "operation"
    is_harmless = column.says.has("harmless", "columns") and not (
        column.says.pieces and column.says.unit
    )
    if is_harmless or (grid.purpose == "machines" and column.says.has("harmless", "of_machines")):
        return (
            "state"
            if grid.purpose == "machines"
            and holds_states(column)
            and column.says.has("hints", "state")
            else None
        )
    kind = _by_header(column, grid, values)
    if (
        kind == "closure"
        and grid.purpose == "operations"
        and book
        and not book.grids("shifts")
        and column.says.keys[-1] in keys(section("sheets")["shifts"])
    ):
        return None  # with no hours for them, the names of shifts are only labels
    by_cells = (
        kind for kind, shows in _BY_CELLS[grid.purpose] if book and shows(column, grid, book)
    )
    is_unknown = (
        is_mapped
        and any(map(may_be_number, values))
        and not column.says.has("beside_machines", "never")
    )
    return kind or next(by_cells, None) or ("unknown" if is_unknown else None)


def cells_agree(column: Column, grid: Grid, kind: str) -> bool:
    """Say whether the cells are what that kind of column holds."""
    if kind in ("after", "before_job"):
        return _names_steps(column, grid)
    if kind == "alternative":
        return not column.is_numeric or grid.roles.get("machine", column).is_numeric
    return column.is_numeric and not any(map(is_date, column.values))


def _tells_steps(column: Column, grid: Grid) -> bool:
    """With no column of steps, say whether this one numbers them otherwise than the rows do."""
    if "operation" in grid.roles or grid.origin_rows is not None or "" in column.cells:
        return False
    routes: dict[tuple[Cell, ...], list[tuple[Cell, Cell]]] = {}
    jobs = zip(*map(filled_down, columns_of(grid, "job")), strict=True)
    for job, cell, machine in zip(jobs, column.cells, grid.roles["machine"].cells, strict=True):
        routes.setdefault(job, []).append((cell, machine))
    steps = [[cell for cell, _ in route] for route in routes.values()]
    if not all(re.fullmatch(r"\D{0,5}\d{1,4}", str(value)) for value in column.values):
        return False
    numbers = [[int(re.sub(r"\D", "", str(cell))) for cell in own] for own in steps]
    firsts = {min(own) for own in numbers}
    is_counter = (
        len(firsts) == 1 and firsts <= {0, 1, 10, 100} and any(len(set(n)) > 1 for n in numbers)
    )
    return is_counter and any(own != sorted(set(own)) for own in numbers)


def _by_header(column: Column, grid: Grid, values: list[Cell]) -> str | None:
    says, numeric = column.says, any(map(may_be_number, values))
    kind = says.telltale or ("duration" if says.unit and says.words else None)
    said = {key_of(str(value)) for value in values[:_SAMPLE]}
    if grid.purpose in CALENDARS:  # a shift's name or hours, but not its break
        if says.has("telltales", "pause"):
            return "pause"
        return kind if kind in ("repeat", "factor", "count") else None
    if kind in ("release", "due"):  # with both, it is last week's schedule
        is_schedule = {"release", "due"} <= {other.says.telltale for other in grid.spare}
        is_open = kind not in grid.roles and not (is_schedule and grid.purpose != "machines")
        return kind if numeric and is_open else None
    if kind == "sequence":
        return kind if column.is_numeric and _has_named_steps(grid) else None
    if kind in ("count", "factor"):
        ones = all(rough_number(str(value).rstrip("% ")) in (1, 100) for value in values)
        return kind if numeric and not ones else None
    if kind in ("closure", "pause"):
        return None if said <= words("yes" if "avail" in says.text else "no") else kind
    if kind == "alternative":
        is_flag = said <= words("yes") | words("no") | words("alternative")
        return None if is_flag or _counts_options(column, grid) else kind
    if kind == "before_job" or {"requires", "needs"} & set(says.words):
        return kind if _names_steps(column, grid) or "successor" in says.text else None
    return kind if kind != "repeat" and (numeric or kind == "after") else None


def _has_named_steps(grid: Grid) -> bool:
    step = grid.roles.get("operation")
    is_numbered = "sequence" in grid.roles or (step and step.is_numeric)
    return grid.purpose == "operations" and not is_numbered


def _step_keys(grid: Grid) -> list[tuple[Cell, ...]]:
    parts = [grid.roles["job"], *grid.rivals["job"], grid.roles["operation"]]
    return list(zip(*map(filled_down, parts), strict=True))


def _counts_options(column: Column, grid: Grid) -> bool:
    """Say whether it only numbers the rows of each step, as in `Option` 1, 2, 3."""
    if not grid.roles.keys() >= {"job", "operation"} or "" in column.cells:
        return False
    firsts = dict(zip(reversed(_step_keys(grid)), reversed(column.cells), strict=True))
    return len(column.values) <= max(Counter(_step_keys(grid)).values()) > 1 or (
        set(map(str, firsts.values())) in ({"0"}, {"1"}, {"A"})
    )


def _splits_jobs(column: Column, grid: Grid) -> bool:
    """Say whether a job has the same steps again under another value, as a second part would."""
    if "operation" not in grid.roles or grid.origin_rows is not None or len(column.values) < 2:
        return False
    steps = _step_keys(grid)
    if column.says.has("harmless", "of_alternatives") or len(set(steps)) == len(steps):
        return False
    if len(set(zip(column.cells, grid.roles["machine"].cells, strict=True))) == len(
        set(column.cells)
    ):
        return False  # it describes the machine
    routes: dict[tuple[Cell, ...], dict[Cell, list[Cell]]] = {}
    for key, cell in zip(steps, filled_down(column), strict=True):
        routes.setdefault(key[:-1], {}).setdefault(cell, []).append(key[-1])
    split = [list(parts.values()) for parts in routes.values() if len(parts) > 1]
    # Each part begins at the job's first step, and not all end there.
    restarts = all(set.intersection(*map(set, parts)) for parts in split)
    return restarts and any(len(set(own)) > 1 for parts in split for own in parts)


def _texts(column: Column) -> list[str]:
    return [value for value in column.values[:_SAMPLE] if isinstance(value, str)]


def _holds_spans(column: Column, *_: object) -> bool:
    found = [re.fullmatch(r"\d+:\d\d(:\d\d)?|[\d.,]+ ?([^\W\d]+)\.?", t) for t in _texts(column)]
    units = meanings("units").keys() - {"m", "s", "d"}
    return bool(found) and all(m and (not m[2] or key_of(m[2]) in units) for m in found)


def _holds_units(column: Column, *_: object) -> bool:
    said = set(map(key_of, _texts(column)))
    is_clear = bool(said - {"m", "s", "d", "mn", "dk", "sn", "std", "tag", "day"})
    return is_clear and said <= meanings("units").keys()


def _holds_bases(column: Column, grid: Grid, _: Book) -> bool:
    texts = [
        text for text in _texts(column) if len(text) < 16 and text.lower() not in ("ea", "each")
    ]
    is_each = [parse_header(text).pieces is not None for text in texts]
    return any(is_each) and not ("piece_time" in grid.roles and all(is_each))


def _pieces(cell: Cell) -> Iterator[str]:
    return (piece.strip() for piece in re.split(r"[,;|\n]", str(cell)))


def _names_steps(column: Column, grid: Grid) -> bool:
    named = (grid.roles.get(role) for role in ("job", "product", "operation"))
    known = {str(value) for other in named if other for value in other.values}
    return any(piece in known for value in column.values for piece in _pieces(value))


def _names_others(column: Column, names: Column) -> bool:
    """Say whether most of a column's values are names from another, and not each row's own."""
    known = {value for value in names.values if rough_number(value) is None}
    among = [value for value in column.values if not known.isdisjoint(_pieces(value))]
    if not among or 2 * len(among) < len(column.values):
        return False
    pairs = set(zip(filled_down(names), column.cells, strict=True))
    return any(piece in known and piece != own for own, cell in pairs for piece in _pieces(cell))


def names_jobs(column: Column, grid: Grid, *_: object) -> bool:
    return "job" in grid.roles and _names_others(column, grid.roles["job"])


def _names_machines(column: Column, grid: Grid, _: Book) -> bool:
    """VMC2 is a machine where VMC1 is one."""
    machine = grid.roles["machine"]
    stems = {stem_of(name) for name in _texts(machine) if stem_of(name) != name.casefold()} - {""}
    alike = [text for text in _texts(column) if stem_of(text) in stems]
    is_other = "" in column.cells and 2 * len(alike) > len(column.values)
    return is_other or _names_others(column, machine)


def _names_groups(column: Column, grid: Grid, book: Book) -> bool:
    listed = grid.roles["machine"].values if "machine" in grid.roles else []
    unlisted = set(book.routing.roles["machine"].values) - set(listed)
    return not unlisted.isdisjoint(_texts(column))


def _limits_to_machines(column: Column, grid: Grid, book: Book) -> bool:
    """Without its column of machines, a row would hold for all of them."""
    used = set(book.routing.roles["machine"].values)
    return "machine" not in grid.roles and not used.isdisjoint(_texts(column))


def _counts_machines(column: Column, *_: object) -> bool:
    numbers = [rough_number(cell) for cell in column.cells if cell != ""]
    is_index = len(numbers) > 1 and numbers == list(range(1, len(numbers) + 1))
    return set(numbers) != {1} and not is_index and all(n in range(1, 21) for n in numbers)


def _ends_stop(column: Column, *_: object) -> bool:
    return "to" in roles_in([column.header], "downtime")


def _holds_other_clocks(column: Column, *_: object) -> bool:
    """A shift's length may be written as a clock time."""
    return holds_clock_times(column) and column.says.telltale != "duration" and not column.says.unit


def _lists_setups(column: Column, _: Grid, book: Book) -> bool:
    if any("family" in grid.roles for grid in (book.routing, *book.grids("jobs"))):
        return False
    sides = (g.roles.get(role) for g in book.grids("setups") for role in SIDES)
    listed = {str(value) for key in sides if key for value in key.values}
    return 2 * len(listed.intersection(map(str, column.values))) > len(column.values)


def orders_steps(column: Column, grid: Grid, *_: object) -> bool:
    """Say whether it counts each job's named steps, in another order than the rows have."""
    if not column.is_numeric or not _has_named_steps(grid):
        return False
    places: dict[Cell, dict[Decimal, None]] = {}
    for job, cell in zip(filled_down(grid.roles["job"]), column.cells, strict=True):
        places.setdefault(job, {})[rough_number(cell) or Decimal(0)] = None
    routes = [list(route) for route in places.values()]
    starts, gaps = {min(r) for r in routes}, {b - a for r in routes for a, b in pairwise(sorted(r))}
    counts = len(starts) == len(gaps) == 1 and starts <= {0, *gaps} and gaps <= {1, 5, 10, 100}
    return counts and any(route != sorted(route) for route in routes)


_Sign = tuple[str, Callable[[Column, Grid, Book], bool]]
_OF_JOBS: list[_Sign] = [
    ("duration", _holds_spans),
    ("family", _lists_setups),
    ("after", names_jobs),
]
_WITH_CARE: list[_Sign] = [("state", holds_states), ("date", holds_dates), ("share", is_share)]
_OF_CALENDARS: list[_Sign] = [
    ("machine", _limits_to_machines),
    *_WITH_CARE,
    ("clock", _holds_other_clocks),
]
_BY_CELLS: dict[str, list[_Sign]] = {
    "operations": [
        *_OF_JOBS,
        ("unit", _holds_units),
        ("basis", _holds_bases),
        ("alternative", _names_machines),
        ("sequence", orders_steps),
    ],
    "jobs": _OF_JOBS,
    "machines": [
        ("closure", _ends_stop),
        ("group", _names_groups),
        *_WITH_CARE,
        ("count", _counts_machines),
        ("closure", holds_clock_times),
    ],
    "resources": _WITH_CARE[::2],
    "setups": [("unit", _holds_units), ("machine", _limits_to_machines)],
    "transport": [("unit", _holds_units)],
    **{purpose: [("unit", _holds_units), *_OF_CALENDARS] for purpose in CALENDARS},
}
