"""A sheet with no purpose gets a warning, or a question if it may change the plan."""

from ...cells.sheet import Sheet
from ...grid import Grid, find_header
from ...headers import parse_header
from ...mapping.choices import Choices, flag
from ...mapping.roles import CALENDARS, PURPOSES, TIMES
from ...numbers import starts_with_digit
from ..roles import role
from .from_to import find_from_to
from .headings import header_roles, header_score
from .purposes import PAIR, is_aside, is_routing
from .staff_sheets import has_staff_title

_JOIN = "join"


def check_unused(sheet: Sheet, routing: Grid, choices: Choices) -> None:
    likely = (
        ()
        if is_aside(sheet)
        else _likely(
            sheet,
            routing,
            is_mapped=any(c.role for c in routing.columns if c.stated.role)
            and bool(choices.tables),
        )
    )
    if not likely:
        why = ": to plan with these, give it a column 'machines', or name them in the operations"
        sheet.source.warn(f"sheet '{sheet.title}' is not used{why * has_staff_title(sheet)}")
        return
    if likely == ("operations",):
        use = f"Pass {flag('select', sheet.title)} to plan it instead, or join the two in a mapping"
    elif likely == (_JOIN,):
        use = "Join it to the operations in a mapping"
    elif likely[0] in PAIR:
        other = flag("sheet", routing.sheet.title, PAIR[likely[0] == "sequences"])
        use = (
            f"Pass {flag('sheet', sheet.title, likely[0])} {other} to pair them, "
            "or the other way round"
        )
    elif len(likely) == 1:
        use = f"Pass {flag('sheet', sheet.title, likely[0])} to use it"
    else:
        use = (
            f"Say what it is with {flag('sheet', sheet.title, 'KIND')}, where KIND may "
            f"be {' or '.join(likely)}"
        )
    problem = (
        f"sheet '{sheet.title}' looks as if it would change the plan. {use}. "
        f"If it does not count, pass {flag('ignore-sheet', sheet.title)}"
    )
    choices.ask(sheet.source.error(problem), sheet)


def _likely(sheet: Sheet, routing: Grid, *, is_mapped: bool) -> tuple[str, ...]:
    """Return the purposes that it may have. Where a mapping is needed, no header can be trusted."""
    head = [cells for _, cells in sheet.rows[:1000]]
    top = find_header(sheet.rows, header_score)
    if len(head) < 2:
        return ()
    has_numbers = any(starts_with_digit(cell) for cells in head for cell in cells)
    roles, of_machines = header_roles(sheet, "operations"), header_roles(sheet, "machines")
    texts = {cell for cells in head for cell in cells if isinstance(cell, str)}

    def mentions(*kinds: str) -> bool:
        names = (column.values for column in routing.columns if role(column) in kinds)
        return bool(roles & set(kinds)) or any(not texts.isdisjoint(found) for found in names)

    says = [parse_header(str(cell)) for cell in (sheet.title, *sheet.rows[top][1])]
    told = {header.telltale for header in says if not header.has("harmless", "columns")}
    between = (
        ("setups",)
        if "setup" in told
        else ("transport",)
        if mentions("machine")
        else ("setups", "transport")
    )
    otherwise = PURPOSES[1:10] if is_mapped else ()
    if find_from_to(sheet) is not None:
        return between
    if is_routing(sheet):
        return ("operations",)
    if routing.machines and [str(cell) for cell in sheet.rows[top][1][1:]] == routing.headers[1:]:
        return ("sequences",)
    if "operation" in roles and roles & {"machine", *TIMES}:
        return (_JOIN,)
    if not has_numbers:
        if told & {"after", "before_job"} or roles & {"family"}:
            return ("jobs",) if mentions("job", "product") else otherwise
        has_links = "alternative" in told or of_machines & {"group", "status"}
        return ("machines",) if has_links and mentions("machine") else otherwise
    has_pairs = {"from", "to", "duration"} <= header_roles(sheet, "transport")
    if has_pairs and not any(map(starts_with_digit, sheet.rows[-1][1][:2])):
        return between
    if told & {"closure", "pause"} or {"from", "to"} <= header_roles(sheet, "downtime"):
        if says[0].has("hints", "stop") and "days" not in header_roles(sheet, "shifts"):
            return ("downtime",)
        return CALENDARS
    if "setup" in told:
        return ("setups",)
    if mentions("job", "product") and (told - {None} or roles - {"job", "product", "unit"}):
        return ("jobs",)
    if mentions("machine") and (told - {None} or of_machines - {"machine"}):
        return (
            ("machines",)
            if "date" not in header_roles(sheet, "downtime")
            else ("machines", *CALENDARS)
        )
    return ("times",) if says[0].telltale == "duration" else otherwise
