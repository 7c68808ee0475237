"""The sheets of names and values: Settings, and About."""

from ....errors import InputError
from ....model.clock import UNIT_SECONDS, as_unit
from ..book import Settings
from ..cells.sheet import Cell, Row, Sheet
from ..grid import Grid
from ..headers import parse_header, role_of
from ..mapping.choices import Choices, flag
from ..numbers import starts_with_digit
from ..table import require_version
from ..vocabulary import key_of, meanings, names
from .roles import role

FORMAT_VERSION = 1


def read_settings(sheets: list[Sheet], routing: Grid, choices: Choices) -> Settings:
    settings = Settings(routing.sheet.source.stem)
    known = {
        "start": [*names("plan_start"), *names("from"), "planningstart", "schedulestart"],
        "unit": names("unit"),
        "name": ["name", "instance"],
        "": ["formatversion", "setting", "key", "parameter"],
    }
    for sheet in sheets:
        require_version(sheet, FORMAT_VERSION)
        settings.is_own |= any(cells[0] == "format_version" for _, cells in sheet.rows)
        is_about = key_of(sheet.title) == "about"
        for number, (key, value) in _pairs(sheet, known):
            setting = (role_of(key, known) or [None])[0]
            try:
                if setting == "name":
                    settings.name = str(value)
                elif setting == "start" and not is_about:
                    settings.start = value, sheet, number
                elif setting == "unit" and not is_about:
                    unit = meanings("units").get(key_of(str(value)))
                    settings.unit = as_unit(unit if unit in UNIT_SECONDS else value)
                elif setting is None and not is_about:
                    _check_unknown(sheet, str(key), value)
            except InputError as error:
                choices.ask(sheet.error(error, number))
    for column in (column for column in routing.columns if role(column) == "plan_start"):
        if len(column.values) > 1:
            raise routing.error(f"'{column.header}' must be the same in every row")
        for value in column.values:
            settings.start = value, column.sheet, column.rows[column.cells.index(value)]
    return settings


def _pairs(sheet: Sheet, known: dict[str, list[str]]) -> list[Row]:
    """Return each name with its value, which stands beside it or below it."""
    rows = [(n, cells) for n, cells in sheet.rows if sum(cell != "" for cell in cells) > 1]
    if len(rows) == 2 and sum(bool((role_of(c, known) or [""])[0]) for c in rows[0][1]) > 1:
        below = zip(rows[0][1], rows[1][1], strict=False)
        return [(rows[1][0], [key, value]) for key, value in below if value != ""]
    starts = ((n, cells[next(i for i, c in enumerate(cells) if c != "") :]) for n, cells in rows)
    return [(number, cells[:2]) for number, cells in starts if cells[1] != ""]


def _check_unknown(sheet: Sheet, key: str, value: Cell) -> None:
    says = parse_header(key)
    if (
        (says.telltale or says.unit)
        and starts_with_digit(value)
        and not says.has("harmless", "columns")
    ):
        raise InputError(
            f"'{key}' looks as if it would change the plan, but only start and unit are read here. "
            f"Use the sheets Shifts and Downtime, or pass {flag('ignore-sheet', sheet.title)}"
        )
    sheet.source.warn(f"the setting '{key}' is not used")
