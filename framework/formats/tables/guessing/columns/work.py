"""Which columns give the machine and the time of a row."""

from ...grid import Column, Grid
from ...headers import parse_header
from ...mapping.choices import Choices, flag
from ...mapping.roles import SPANS
from ...vocabulary import key_of, meanings, words


def attach_units(grid: Grid) -> None:
    """Give a column of units to the times that it is for. `PC` or `kg` is the quantity's unit."""
    if "unit" not in grid.roles:
        return
    found = [grid.roles.pop("unit"), *grid.rivals.pop("unit")]
    units = [column for column in found if column.role or _holds_time_units(column)]
    for column in (column for column in found if column not in units):
        if column.is_numeric and "quantity" not in grid.roles and grid.purpose == "operations":
            grid.roles["quantity"], grid.rivals["quantity"] = column, []  # `Units`: 20
        else:
            grid.unused.append(column)
    spans = [c for r in SPANS if r in grid.roles for c in (grid.roles[r], *grid.rivals[r])]
    for unit in units:
        topic = set(unit.says.words) - {"time"}
        own = [column for column in spans if topic & set(column.says.words)]
        left = [column for column in spans if column.place < unit.place]
        if not own and len(units) > 1:
            own = sorted(left or spans, key=lambda column: column.place)[-1:]
        for column in own or [column for column in spans if not column.says.unit] or spans:
            column.units = unit.cells
    if units:
        grid.roles["unit"], grid.rivals["unit"] = units[0], units[1:]


def _holds_time_units(column: Column) -> bool:
    known = {key_of(str(value).partition("/")[0]) for value in column.values} & meanings(
        "units"
    ).keys()
    says_time = column.says.telltale in ("duration", "setup")
    return bool(known if says_time else known - {"m"}) or (says_time and bool(column.values))


def settle_work(grid: Grid, choices: Choices) -> None:
    roles, rivals = grid.roles, grid.rivals
    # A row that names no machine may name its group.
    stand_ins = [*rivals.pop("machine", []), *filter(None, [roles.pop("group", None)])]
    if "machine" not in roles and stand_ins:
        roles["machine"] = stand_ins.pop(0)
    if machine := roles.get("machine"):
        rivals["machine"] = []
        for column in stand_ins:
            with choices.asking(column):
                _settle_second_machine(grid, machine, column)
    if "route" in roles:
        grid.unused.append(roles.pop("route"))
    if "total" in roles and grid.origin_rows is not None:
        grid.unused.append(roles.pop("total"))


def _settle_second_machine(grid: Grid, machine: Column, other: Column) -> None:
    pairs = set(zip(machine.cells, other.cells, strict=True))
    if any(own == "" != second for own, second in pairs) and grid.origin_rows is None:
        machine.rewrite(
            [own if own != "" else b for own, b in zip(machine.cells, other.cells, strict=True)]
        )
        grid.rivals["machine"].append(other)
    elif other.is_numeric and other.says.telltale == "count":
        grid.spare.append(other)
    elif any(own != second and second in machine.values for own, second in pairs) or other.says.has(
        "telltales", "alternative"
    ):
        both = f"{machine.label}+{other.label}"
        raise grid.error(
            f"'{machine.header}' and '{other.header}' both name machines. Pass "
            f"{flag('column', both, 'machine')} if either will do, or "
            f"{flag('ignore-column', other.label)}"
        )
    else:
        grid.unused.append(other)


def require_clear_time(grid: Grid, has_quantity: bool, other_numbers: list[Column]) -> None:
    """Refuse a time that may or may not be per piece, and one per piece with no quantity."""
    roles = grid.roles
    duration, each = roles.get("duration"), roles.get("piece_time") or roles.get("rate")
    is_open = duration and (has_quantity or other_numbers) and not each and not duration.role
    said = {*duration.says.words, *duration.says.keys} if duration else set()
    hinted = "base_quantity" in roles or words("cycle") & said or parse_header(grid.caption).pieces
    if duration and is_open and hinted:
        count = "" if has_quantity else " --column quantity=HEADER"
        raise grid.error(
            f"'{duration.header}' may be for one piece or for the lot. Pass "
            f"{flag('column', duration.label, 'piece_time')}{count} or "
            f"{flag('column', duration.label, 'duration')}"
        )
    if each and not has_quantity:
        if other_numbers or "rate" in roles:
            choices = ", ".join(column.label for column in other_numbers)
            raise grid.error(
                f"'{each.header}' is per piece, but no column is named 'quantity' among "
                f"{', '.join(grid.headers)[:300]}. Say which it is with --column quantity=HEADER"
                f"{choices and ': '}{choices}. If each job is one piece, give "
                f"'{each.label}' the role duration"
            )
        grid.sheet.source.warn(f"'{each.header}' is per piece, and each job counts as one piece")
