"""Layouts with a column for each machine: wide tables, flow shops, and marks."""

import re
from collections import Counter
from collections.abc import Collection, Iterator
from statistics import median

from .....errors import InputError
from ...book import listed
from ...grid import BLANKS, Column, Grid, stem_of
from ...headers import parse_header
from ...mapping.choices import Choices, flag
from ...numbers import may_be_number, rough_number
from ...vocabulary import key_of, names, words
from ..roles import ranked_role, role
from .stacking import Group, has_steps, stack, undecided

_CANNOT = re.compile(r"x|inf|∞|[0.,:]+( ?[^\W\d]+)?", re.IGNORECASE)


def unfold_machine_columns(grid: Grid, choices: Choices, elsewhere: set[str]) -> None:
    """Take the other columns of numbers for machines. `elsewhere` has the other sheets' names."""
    layout = choices.layout
    can = {column: column.read(can_run) for column in grid.columns if _may_be_machine(column)}
    texts = [c for c in can if any(can[c]) and not any(map(may_be_number, c.values))]
    columns = [column for column in can if column not in texts]
    if not columns or (not layout and len(columns) <= bool(texts)):
        return  # a long table whose headers are not understood, as the next step will say
    if not _job_column(grid) and grid.columns[0].header and not layout:
        if len(texts) < 2:  # so that the next step asks for the job's column alone
            stack(grid, "wide", [{"machine": "", "duration": columns[0]}], [can[columns[0]]])
        return
    if twice := [name for name, n in Counter(c.header for c in columns).items() if n > 1]:
        raise grid.error(f"two columns are named {twice[0]}")
    stages = [stage_of(column.header) for column in columns]
    numbered = all(stages) and len({stage[0] for stage in stages if stage}) == len(stages)
    if not layout:
        unshown = [
            c for c in columns if not (numbered or _shows_machine(c, columns, can, elsewhere))
        ]
        alike = [column for column in unshown if _is_alike(column, columns)]
        if len(unshown) == len(columns) > len(alike):
            if not _is_long(grid, columns, texts, can):
                choices.ask(_unshown(grid, columns), *columns)
                stack(
                    grid,
                    "wide",
                    [{"machine": c.header, "duration": c} for c in columns],
                    [can[c] for c in columns],
                )
            return
        layout = _decide(grid, columns, numbered, any(stages))
        if not numbered and _is_long(grid, columns, texts, can):
            return
        if alike:
            grid.sheet.source.warn(
                f"the columns {listed([c.header for c in alike])} are read as machines"
            )
        for column in _strangers(grid, columns, can, [c for c in unshown if c not in alike]):
            choices.ask(_stranger(grid, column), column)
    machines = {column: column.header for column in columns}
    if layout == "flow":
        _require_flow(grid, columns, numbered)
        if numbered:
            ordered = sorted(zip(filter(None, stages), columns, strict=True), key=lambda p: p[0][0])
            machines = {column: name or column.header for (_, name), column in ordered}
        elif len(_stems(columns)) == 1 and columns != (in_turn := sorted(columns, key=_number_of)):
            problem = f"its stages stand as {listed([column.header for column in columns])}"
            if choices.answer("steps", problem, grid.error) == "numbered":
                machines = {column: column.header for column in in_turn}
    per_piece = {column.says.pieces for column in columns}
    if len(per_piece) > 1 or 0 in per_piece:
        raise grid.error("some of its times are per piece and some not. Give them all in one way")
    kind = "duration" if None in per_piece else "piece_time"
    groups: list[Group] = [{"machine": name, kind: column} for column, name in machines.items()]
    stack(grid, layout, groups, [can[column] for column in machines])
    grid.machines = list(machines.values())


def unfold_marks(grid: Grid) -> bool:
    """Read one time for each row, and an x under each machine that can do it."""
    marks = words("yes") | words("no")
    free = [column for column in grid.columns if _may_be_machine(column) and column.values]
    columns = [c for c in free if all(key_of(str(value)) in marks for value in c.values)]
    if len(columns) < 2:
        return False
    used = [column.read(lambda cell: key_of(str(cell)) in words("yes")) for column in columns]
    grid.columns = [column for column in grid.columns if column not in columns]
    stack(grid, "marks", [{"machine": column.header} for column in columns], used)
    grid.machines = [column.header for column in columns]
    return True


def can_run(cell: object) -> bool:
    text = str(cell)
    return not (text.lower() in BLANKS or _CANNOT.fullmatch(text))


def _may_be_machine(column: Column) -> bool:
    says, found = column.says, role(column)
    if (found and not (found == "route" and column.is_numeric)) or not says.words:
        return False
    outside = parse_header(" ".join(says.words))
    is_named = says.words[-1].isdigit() or (len(says.words[-1]) == 1 and len(says.words) > 1)
    is_code = outside.has("beside_machines", "codes") and not is_named
    is_label = all(word in words("filler") and len(word) > 1 for word in says.words)
    return not (outside.has("beside_machines", "never") or is_code or is_label)


def stage_of(header: str) -> tuple[int, str] | None:
    """Return the number and the rest of a header such as `Step 2 Sew` or `2. Sew`."""
    match = re.fullmatch(
        r"([^\W\d]*)[\W_]*?(\d{1,6})(?:st|nd|rd|th)?([\W_]*)(.*)",
        re.sub(r"\(.*\)|\[.*\]", "", header),
        re.DOTALL,
    )
    if not match:
        return None
    word, rest = key_of(match[1]), match[4]
    is_step = word in words("step") and (len(word) > 1 or word == "o")
    if not (is_step or (not word and rest and match[3].strip()[:1] in (".", ")"))):
        return None
    name = rest.strip()
    return int(match[2]), "" if ranked_role(name) or not parse_header(name).words else name


def _number_of(column: Column) -> list[int]:
    return [int(word) for word in column.says.words if word.isdecimal()]


def _job_column(grid: Grid) -> list[Column]:
    return [column for column in grid.columns if role(column) in ("job", "product")]


def _decide(grid: Grid, columns: list[Column], numbered: bool, staged: bool) -> str:
    jobs = list(zip(*(column.cells for column in _job_column(grid)), strict=True))
    row_is_job = len(set(jobs)) == len(jobs) and not any("" in job for job in jobs[:-1])
    if numbered and not has_steps(grid):
        return "flow"
    if len(columns) > 1 and row_is_job and (staged or not has_steps(grid)):
        problem = f"a job may visit each of {listed([c.header for c in columns])}, or just one"
        raise undecided(grid, problem, "flow", "wide")
    for column in columns:
        if "".join(column.says.words).rstrip("0123456789") in names("duration"):
            raise grid.error(f"'{column.header}' belongs to a layout with a row for each machine")
    return "wide"


def _is_long(
    grid: Grid, columns: list[Column], texts: list[Column], can: dict[Column, list[bool]]
) -> bool:
    """Say whether it is likelier a long table, in which one of the columns names the machine."""
    columns = [column for column in columns if any(can[column])] or columns
    others = [c for c in grid.columns if c not in columns and role(c) in (None, "group")]
    others = [c for c in others if c.values and not c.says.has("harmless", "columns")]
    if len(columns) == 1:
        return bool(others or columns[0].says.unit or columns[0].says.telltale == "duration")
    if len(_stems(columns)) == 1 or not all(all(can[column]) for column in columns):
        return False
    timed = [c for c in columns if c.says.unit or c.says.has("telltales", "duration")]
    unknown = [column for column in others if column in texts or role(column)]
    return bool(unknown) or 0 < len(timed) < len(columns)


def _stems(columns: list[Column]) -> set[str]:
    return {re.sub(r"\d+|\b\w$", "", column.header).strip() for column in columns}


def _shows_machine(
    column: Column, columns: list[Column], can: dict[Column, list[bool]], elsewhere: Collection[str]
) -> bool:
    """It has a machine's name, or is in a series, or among columns that fill each other's gaps."""
    says, stem = column.says, stem_of(column.header)
    gapped = [can[other] for other in columns if not all(can[other])]
    return (
        key_of(column.header) in elsewhere
        or says.has("beside_machines", "machines")
        or any(word in names("machine") for word in says.words)
        or bool(re.search(r"(\d|\b[A-Z]\)?)$", column.header) or column.header.isupper())
        or sum(stem_of(other.header) == stem for other in columns) > 1
        or (
            len(gapped) > 1
            and not all(can[column])
            and all(map(any, zip(*(can[c] for c in columns), strict=True)))
        )
    )


def _is_alike(column: Column, columns: list[Column]) -> bool:
    """A proper name, over numbers of the size that the others have, may well be a machine."""
    own, others = (
        [number for c in some for value in c.values if (number := rough_number(value))]
        for some in ([column], [other for other in columns if other is not column])
    )
    is_name = not column.header[0].islower() and not column.says.has("beside_machines", "measures")
    return (
        is_name and bool(own and others) and median(others) / 2 <= median(own) <= 2 * median(others)
    )


def _unshown(grid: Grid, columns: list[Column]) -> InputError:
    return grid.error(
        "no column is named 'machine' or 'duration', and nothing shows that "
        f"{listed([c.header for c in columns])} "
        "are machines. If they are, pass --layout wide, or --layout flow if a job visits each. "
        "Or else say which is which: --column machine=HEADER --column duration=HEADER"
    )


def _strangers(
    grid: Grid, columns: list[Column], can: dict[Column, list[bool]], unshown: list[Column]
) -> Iterator[Column]:
    """A column with no gaps, among others that have some, may describe the job or the step."""
    labels = [c.cells for c in grid.columns if role(c) in ("job", "product", "operation")]
    full = [column for column in columns if all(can[column])]
    for column in columns:
        if column.says.has("beside_machines", "doubtful"):
            yield column
    for column in full if len(columns) > 1 else ():
        others = [other for other in columns if other is not column]
        is_needed = not all(map(any, zip(*(can[other] for other in others), strict=True)))
        if column in unshown and not (is_needed or stage_of(column.header)):
            yield column
    for column in full if len(columns) > 2 else ():
        others = [other for other in columns if other is not column]
        generic = {key_of(stem) for stem in _stems(others)} <= {"m", *names("machine")}
        if generic and column.header[-1].isalpha() and len(_stems(columns)) > 1:
            yield column  # among M1, M2 and M3
        if len(full) == len(columns) or len(_stems(columns)) == 1:
            continue
        if not all(map(any, zip(*(can[other] for other in others), strict=True))):
            continue  # some step has no other machine
        if _is_out_of_scale(column, others):
            yield column
        for cells in labels:
            if len(set(zip(cells, column.cells, strict=True))) == len(set(cells)) < len(cells) - 1:
                yield column


def _is_out_of_scale(column: Column, others: list[Column]) -> bool:
    """Codes such as 1 and 2 lie below all times, and sizes or prices far above."""
    own = [number for value in column.values if (number := rough_number(value))]
    times = [number for c in others for value in c.values if (number := rough_number(value))]
    return bool(own and times) and (max(own) < min(times) or min(own) > 5 * max(times))


def _stranger(grid: Grid, column: Column) -> InputError:
    return grid.error(
        f"'{column.header}' may be a machine, or say something else. "
        f"Pass --layout wide if it is one, or {flag('ignore-column', column.header)}"
    )


def _require_flow(grid: Grid, columns: list[Column], numbered: bool) -> None:
    for column in grid.columns:
        if role(column) in ("setup", "wait") and column.values:
            raise grid.error(
                f"'{column.header}' may hold once for the job, or for each stage. Add it to the "
                f"times, and pass {flag('ignore-column', column.header)}"
            )
    rows = {
        frozenset(map(rough_number, row)) for row in zip(*(c.cells for c in columns), strict=True)
    }
    orders = [frozenset(range(first, first + len(columns))) for first in (0, 1)]
    if numbered and len(columns) > 2 and len(grid) > 1 and len(rows) == 1 and rows.pop() in orders:
        raise grid.error(
            "each row lists machines, not times. Put the times on a second sheet, and pass "
            "--sheet sequences=TITLE --sheet times=TITLE"
        )
