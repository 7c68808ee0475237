"""Does to sheets what a mapping states: cuts them, joins them, adds columns and drops rows."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from datetime import date
from fractions import Fraction
from itertools import product, zip_longest

from ....errors import InputError, did_you_mean
from ...dates import Dates, is_date
from ..cells.lists import OR, split
from ..cells.sheet import MAX_CELLS, Cell, Sheet
from ..grid import BLANKS, Column, Grid
from ..numbers import Numbers, rough_number, squeezed
from ..vocabulary import key_of
from .choices import is_called
from .formulas import Formula, Numeral, Value, as_decimal, as_text, truth
from .statements import UNUSED, Join, Statement, TableStatement


def cut_sheets(sheets: list[Sheet], tables: Mapping[str, TableStatement]) -> list[Sheet]:
    """Return a sheet for each table that the mapping names, and those that it does not name."""
    if len(filled := [sheet for sheet in sheets if sheet.rows]) == 1:
        sheets = [replace(filled[0], is_alone=True)]
    by_title = {key_of(sheet.title): sheet for sheet in sheets}
    cut: dict[int, list[Sheet]] = {}
    for title, said in tables.items():
        # A lone sheet may have any title, since next week's file has another name.
        sheet = sheets[0] if len(sheets) == 1 else by_title.get(key_of(said.sheet or title))
        if len(sheets) == 1 and sheet and sheet.title and not said.sheet and len(tables) > 1:
            sheet = by_title.get(key_of(title))
        if sheet is None:
            if said.purpose == UNUSED:
                continue
            found = ", ".join(sheet.title for sheet in sheets)
            problem = f"the mapping names '{said.sheet or title}', but the sheets are: {found}"
            raise sheets[0].source.error(problem)
        own = [row for row in sheet.rows if row[0] <= (said.last_row or row[0])]
        if said.transposed:
            lines = zip_longest(*(c for n, c in own if n >= (said.header or 0)), fillvalue="")
            own = [(n, list(line)) for n, line in enumerate(lines, 1) if set(line) != {""}]
        part = replace(sheet, rows=own, title=title if len(tables) > 1 else sheet.title)
        cut.setdefault(id(sheet), []).append(
            replace(part, row_word="column", delimiter="") if said.transposed else part
        )
    return [part for sheet in sheets for part in cut.get(id(sheet), [sheet])]


def state_columns(grid: Grid, said: TableStatement) -> None:
    """Give each column what is stated of it, and put its words in place."""
    for name, statement in said.columns.items():
        if statement.formula or (statement.role == (UNUSED,) and not _called(grid.columns, name)):
            continue
        column = find_column(grid, name)
        column.stated = statement
        _reword(column)


def shape(grid: Grid, said: TableStatement, grid_of: Callable[[str], Grid]) -> None:
    """Join, compute and filter, in that order. Rows that are left out need no partner."""
    tests = [
        (test, wanted) for test, wanted in ((said.keep, True), (said.leave_out, False)) if test
    ]
    computed = {name: own for name, own in said.columns.items() if own.formula}
    for join in (None, *said.join):
        if join:
            join_rows(grid, grid_of(join.sheet), join)
        is_last = join is (said.join[-1] if said.join else None)
        for test, wanted in list(tests):
            if all(_called(grid.columns, name) for name in test.names):
                tests.remove((test, wanted))
                _filter(grid, test, wanted=wanted)
        for name, own in computed.items() if is_last else ():
            _add_column(grid, name, own)
    for test, wanted in tests:
        _filter(grid, test, wanted=wanted)


def find_column(grid: Grid, name: str) -> Column:
    """Of joined sheets with one header, the first counts. `Sheet!Header` names another."""
    found = _called(grid.columns, name)
    own = [column for column in found if column.sheet is found[0].sheet]
    own = [column for column in own if column.header == name] or own
    if len(own) > 1:
        places = " or ".join(f"#{column.place}" for column in own)
        raise grid.error(f"two columns are named '{name}'. In the mapping, call it {places}")
    if not own:
        hint = did_you_mean(name, (column.label for column in grid.columns))
        raise grid.error(f"the mapping names the column '{name}', which is not here; {hint}")
    return own[0]


def join_rows(grid: Grid, other: Grid, join: Join) -> None:
    """A cell that lists several keys, on either side, stands for each."""
    own = [find_column(grid, name) for name in join.by]
    theirs = [find_column(other, name) for name in join.by.values()]
    pairs = matches(own, theirs)
    for row, found in enumerate(pairs):
        if not found and not join.optional:
            key = ", ".join(f"{column.label} '{column.cells[row]}'" for column in own)
            raise own[0].error(f"sheet {other.sheet.title} has no row for {key}", row)
    if sum(map(len, pairs)) * (len(grid.columns) + len(other.columns)) > MAX_CELLS:
        raise grid.error(f"joined with {other.sheet.title}, it has more than {MAX_CELLS:,} cells")
    rows = [row for row, found in enumerate(pairs) for _ in range(len(found) or 1)]
    chosen = [pair for found in pairs for pair in found or [(len(other), None)]]
    places = [grid.columns.index(column) for column in own]
    grid.is_multiplied |= len(rows) > len(grid)
    grid.keep(rows)
    for k, column in enumerate(grid.columns[place] for place in places):
        column.cells = [
            c if key is None else key[k] for c, (_, key) in zip(column.cells, chosen, strict=True)
        ]
    for column in other.columns:
        if column not in theirs or column.stated.role not in ((), (UNUSED,)):
            padded = replace(column, cells=[*column.cells, ""], rows=[*column.rows, 0])
            grid.columns.append(padded.take([row for row, _ in chosen]))
    grid.headers += [column.label for column in other.columns if column not in theirs]
    grid.joins.append(join)


def matches(
    own: Sequence[Column], theirs: Sequence[Column]
) -> list[list[tuple[int, tuple[Cell, ...] | None]]]:
    """Return each row's partners, with the key that each has in common with it."""
    known = [set(map(join_key, column.cells)) for column in own]
    index: dict[tuple[str, ...], list[int]] = {}
    for row, cells in enumerate(zip(*(column.cells for column in theirs), strict=True)):
        for key in product(*map(_listed, cells, known)):
            index.setdefault(tuple(map(join_key, key)), []).append(row)
    known = [{key[k] for key in index} for k in range(len(own))]
    pairs: list[list[tuple[int, tuple[Cell, ...] | None]]] = []
    for cells in zip(*(column.cells for column in own), strict=True):
        found = {
            key: index.get(tuple(map(join_key, key)))
            for key in product(*map(_listed, cells, known))
        }
        is_whole = all(found.values()) and any(cell != "" for cell in cells)
        pairs.append([(row, key) for key, rows in found.items() for row in rows or () if is_whole])
    return pairs


def join_key(cell: Cell) -> str:
    """One export writes 0010 or 10.0 where another writes 10."""
    text = str(cell)
    whole = text.removesuffix(".0")
    return whole.lstrip("0") or "0" if whole.isdecimal() else text


def _listed(cell: Cell, known: set[str]) -> list[Cell]:
    return [cell] if join_key(cell) in known else [*split(str(cell), OR)] or [cell]


def _called(columns: list[Column], name: str) -> list[Column]:
    return [column for column in columns if is_called(column, name)]


def _reword(column: Column) -> None:
    if words := column.stated.words:
        column.rewrite(column.read(lambda cell: words.get(key_of(str(cell)), cell)))


def _add_column(grid: Grid, name: str, said: Statement) -> None:
    """It takes the place of a column of its own name."""
    assert said.formula
    cells: list[Cell] = [
        value
        if isinstance(value, date)
        else as_decimal(value)
        if type(value) is Fraction
        else as_text(value)
        for value in _values(grid, said.formula)
    ]
    column = Column(name, cells, grid.sheet, grid.columns[0].rows, stated=said)
    _reword(column)
    replaced = [c for c in _called(grid.columns, name) if c.sheet is grid.sheet]
    grid.columns = [*(c for c in grid.columns if c not in replaced), column]


def _filter(grid: Grid, test: Formula, *, wanted: bool) -> None:
    try:
        answers = list(map(truth, _values(grid, test)))
    except InputError as error:
        raise (
            error if str(error).startswith(grid.sheet.source.name) else grid.error(error)
        ) from None
    grid.keep([row for row, answer in enumerate(answers) if answer == wanted])


def _values(grid: Grid, formula: Formula) -> list[Value]:
    inputs = [_operands(find_column(grid, name)) for name in formula.names]
    values = []
    for row in range(len(grid)):
        try:
            values.append(formula.of([cells[row] for cells in inputs]))
        except InputError as error:
            raise grid.columns[0].error(error, row) from None
    return values


def _operands(column: Column) -> list[Value]:
    source = column.sheet.source
    column.sheet.require_computed({column.place})
    numbers = Numbers(lambda: column.values, column.sheet.delimiter)
    dates = Dates(column.values, source.dates, source.warn)

    def operand(cell: Cell) -> Value:
        text, what = str(cell), f"'{column.label}'"
        if is_date(cell):
            return dates.read(cell, what)
        bare = squeezed(text).removesuffix("%").strip()
        if rough_number(bare.replace(",", "").replace(".", "")) is None:
            return "" if text.lower() in BLANKS - {"na", "none"} else text
        try:
            number = numbers.read(cell if bare == text else bare, what)
        except InputError:
            if bare.count(".") + bare.count(",") > 1:  # a code such as 1.2.3, or a list
                return text
            raise
        if not -30 < number.adjusted() < 30:
            return text
        value = Numeral(number / 100 if text.endswith("%") else number)
        value.text = text
        return value

    return column.read(operand)
