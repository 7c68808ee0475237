"""The columns of calendars and machines, where one that is dropped changes everything."""

import re

from ....dates import is_date
from ...book import columns_of
from ...grid import Column, Grid
from ...mapping.choices import Choices, flag
from ...numbers import rough_number
from ...vocabulary import key_of, meanings, words

_SAMPLE = 200


def settle_calendar(grid: Grid, choices: Choices) -> None:
    """Find the first and last days of shifts, and the columns that say which rows count."""
    for role in ("from", "to") if grid.purpose in ("shifts", "breaks") else ():
        found = columns_of(grid, role)
        days = [column for column in found if column.values and is_date(column.values[0])]
        if len(found) == 2 and len(days) == 1 and not days[0].role and "days" in grid.roles:
            found.remove(days[0])
            grid.roles[role], grid.rivals[role] = found[0], []
            grid.give(days[0], f"valid_{role}")
    usual = "open" if grid.purpose in ("shifts", "overtime") else "closed"
    named = columns_of(grid, "status")
    grid.take_back("status")
    for column in list(grid.spare):
        known = _meanings(column, usual) | choices.words
        said = {known.get(key_of(str(value))) for value in column.values}
        if said - {usual, None} or column.role:
            column.meanings = known
            grid.give(column, "status")
            _require_clear(column, grid, usual, choices)
        elif column in named or said == {usual}:
            grid.spare.remove(column)
            grid.unused.append(column)


def _meanings(column: Column, usual: str) -> dict[str, str]:
    known = dict.fromkeys(words("in_force"), usual) | meanings("calendar_states")
    header = "".join(word for word in column.says.words if word != "is")
    if meaning := "open" if header == "open" else known.get(header):
        is_switch = meaning == "cancelled" or (header in words("in_force") and header != "open")
        other = "closed" if meaning == "open" else "open"
        other = other if not is_switch else usual if meaning == "cancelled" else "cancelled"
        known |= dict.fromkeys(words("yes"), meaning) | dict.fromkeys(words("no"), other)
    for text in (str(value) for value in column.values[:_SAMPLE]):
        if re.fullmatch(r"(?!no |with)(\w+ )?(break|lunch|\w*pause)( \w| time)?", text.lower()):
            known[key_of(text)] = "closed"
    return known


def _require_clear(column: Column, grid: Grid, usual: str, choices: Choices) -> None:
    """`Production` on a downtime may be its cause, and `holiday` on overtime its reason."""
    said = {value: column.meanings.get(key_of(str(value))) for value in column.values}
    is_sure = column.role or grid.purpose == "shifts"
    doubtful = [
        value
        for value, meaning in said.items()
        if meaning not in (usual, "cancelled", None)
        and not (is_sure or key_of(str(value)) in {*choices.words, *words("yes"), *words("no")})
    ]
    unknown = [value for value, meaning in said.items() if meaning is None]
    if usual == "closed" and not column.role:  # any other cause of a stop is a stop
        column.meanings = dict.fromkeys((key_of(str(v)) for v in unknown), usual) | {
            **column.meanings
        }
    else:
        doubtful += unknown
    if doubtful:
        problem = (
            f"column '{column.label}' has {', '.join(map(repr, map(str, doubtful[:10])))}. "
            "Say what each means, as in "
            f"{flag('word', f'{doubtful[0]}=MEANING')}, with one of open, closed, cancelled"
        )
        choices.ask(column.error(problem, column.cells.index(doubtful[0])), column)


def settle_machines(grid: Grid, choices: Choices) -> None:
    """Tell a count from a list of machines, and a state or a share from a time."""
    for column in columns_of(grid, "machine") if not grid.roles.get("count") else ():
        others = [c for c in (*columns_of(grid, "machine", "group"),) if not c.is_numeric]
        is_count = column.says.telltale == "count" and not column.role and others
        if is_count and all(rough_number(value) in range(1, 100) for value in column.values):
            rest = [other for other in columns_of(grid, "machine") if other is not column]
            grid.take_back("machine")
            for other in rest:
                grid.give(other, "machine")
            grid.give(column, "count")
            break
    _settle_availability(grid, choices)


def _settle_availability(grid: Grid, choices: Choices) -> None:
    column = grid.roles.get("available")
    if column and not column.role and column.says.keys[0] in ("available", "availability"):
        said = {key_of(str(value)) for value in column.values}
        numbers = [rough_number(value) or 0 for value in column.values]
        is_percent = "availability" in column.says.words and all(50 <= n <= 100 for n in numbers)
        is_flag = said <= words("yes") | words("no") and said not in ({"0"}, {"1"})
        if is_flag or not said.isdisjoint(meanings("states")):
            grid.take_back("available")
            if said == {"0", "1"}:  # as a time, 0 is at once
                choices.ask(_share_or_time(column, "yes or no (status)"), column)
            grid.give(column, "status")
        elif not column.says.unit and (is_percent or is_share(column)):
            grid.take_back("available")
            grid.spare.remove(column)
            choices.ask(_share_or_time(column, "a share that slows its work (efficiency)"), column)


def _share_or_time(column: Column, other: str) -> Exception:
    return column.error(
        f"column '{column.label}' may be {other}, or when the machine can begin (available). "
        f"Say which with {flag('column', column.label, 'ROLE')}. If it does not count, pass "
        f"{flag('ignore-column', column.label)}",
        0,
    )


def is_share(column: Column, *_: object) -> bool:
    numbers = [rough_number(str(value).rstrip("% ")) for value in column.values]
    if not numbers or None in numbers:
        return False
    if any(str(value).endswith("%") for value in column.values):
        return set(numbers) != {100}
    return all(0 <= (n or 0) <= 1 for n in numbers) and not set(numbers) <= {0, 1}


def holds_dates(column: Column, *_: object) -> bool:
    return any(map(is_date, column.values[:_SAMPLE]))


def holds_clock_times(column: Column, *_: object) -> bool:
    return all(
        re.fullmatch(r"\d\d?:\d\d(:00)?( ?[-\u2013] ?\d\d?:\d\d)?", str(v)) for v in column.values
    )


def holds_states(column: Column, *_: object) -> bool:
    """Only a column that sets some row apart can change the plan."""
    said = {key_of(str(value)) for value in column.values[:_SAMPLE]}
    known = meanings("states") | meanings("calendar_states")
    is_flag = said <= words("yes") | words("no") and (len(said) > 1 or "" in column.cells)
    return is_flag or any(known.get(word) in ("broken", "closed", "cancelled") for word in said)
