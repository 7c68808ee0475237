"""Which sheet is what: by the user's word, by its title, or by its headers."""

from ...benchmarks.number_text import choose
from ..cells.sheet import HEADER_SEARCH_ROWS, Sheet
from ..choices import Choices, flag
from ..grid import Grid, find_header
from ..headers import parse_header, role_of
from ..numbers import starts_with_digit
from ..roles import role
from ..vocabulary import key_of, keys, section
from .from_to import find_from_to
from .headings import header_roles, header_score, named_headers
from .staff_sheets import has_staff_title

# The sheet on which `convert` lists attributes is known by this.
ATTRIBUTE_HEADER = ["attribute of", "name", "step", "attribute", "value as JSON"]
_TIMES = {"duration", "piece_time", "rate", "total"}
_PAIR = ("sequences", "times")
_PAIR_BY_TELLTALE = {"sequence": "sequences", "duration": "times"}
# There may be several of these, and a word is enough to tell one: `Holidays 2027`, `Setups Mill`.
_SEVERAL = ("setups", "transport", "shifts", "downtime", "overtime")


def sort_sheets(sheets: list[Sheet], choices: Choices) -> list[tuple[Sheet, str]]:
    """Return each sheet with its purpose, which is empty if it has none."""
    source, titles = sheets[0].source, {key_of(sheet.title) for sheet in sheets}
    given = {key_of(title): kind for kind, named in choices.sheets.items() for title in named}
    for title in (title for named in choices.sheets.values() for title in named):
        if key_of(title) not in titles:
            found = ", ".join(sheet.title for sheet in sheets)
            raise source.error(f"--sheet names '{title}', but the sheets are: {found}")
    ignored = set(map(key_of, choices.ignore_sheets))
    sheets = [sheet for sheet in sheets if sheet.rows and key_of(sheet.title) not in ignored]
    if choices.assume.get("hidden") == "skip":
        sheets = [sheet for sheet in sheets if not sheet.hidden or key_of(sheet.title) in given]
    if not sheets:
        raise source.error("it holds no rows")
    if len(sheets) == 1:
        return [(sheets[0], "operations")]

    sheets.sort(key=lambda sheet: (key_of(sheet.title) not in given, sheet.hidden))
    purposes = [given.get(key_of(sheet.title)) or _by_title(sheet) for sheet in sheets]
    free = [i for i, sheet in enumerate(sheets) if key_of(sheet.title) not in given]
    if not _settle_pair(sheets, purposes, free, choices) and "operations" not in given.values():
        main = _main_sheet(sheets, purposes, free, choices)
        others = (i for i in free if purposes[i] in ("", "operations") and _is_routing(sheets[i]))
        for place in others:  # with --select, the rest are other instances
            purposes[place] = "other" if source.select else ""
        purposes[main] = "operations"
        if sheets[main].hidden and source.select != sheets[main].title:
            problem = f"sheet '{sheets[main].title}' is hidden"
            unknown = (s for s, purpose in zip(sheets, purposes, strict=True) if not purpose)
            if any(not s.hidden and not _is_aside(s) for s in unknown):
                choices.answer("hidden", problem, source.error)
            source.warn(f"{problem}, but is read")

    found_by: dict[str, Sheet] = {}
    result = []
    for place, sheet in enumerate(sheets):
        purpose = purposes[place] or ("" if sheet.hidden else _by_headers(sheet))
        first = found_by.setdefault(purpose, sheet)
        if sheet.hidden and place in free and purpose != "operations":
            if first.hidden and purpose:
                source.warn(f"sheet '{sheet.title}' is hidden, but is read")
            else:
                purpose = "other"
        if purpose == "other":
            source.warn(f"sheet '{sheet.title}' is not used")
        else:
            may_repeat = first is sheet or purpose in (*_SEVERAL, "jobs", "machines", "resources")
            result.append((sheet, purpose if may_repeat else ""))
    return result


def _is_aside(sheet: Sheet) -> bool:
    return parse_header(sheet.title).has("harmless", "sheets")


def _titled(sheet: Sheet, purposes: tuple[str, ...]) -> str:
    titles = {purpose: keys(section("sheets")[purpose]) for purpose in purposes}
    return (role_of(sheet.title, titles) or [""])[0]


def _by_title(sheet: Sheet) -> str:
    if sheet.rows[0][1] == ATTRIBUTE_HEADER:
        return "attributes"
    purpose = _titled(sheet, tuple(p for p in section("sheets") if p not in (*_PAIR, "resources")))
    says = parse_header(sheet.title)
    if not purpose and not _is_aside(sheet) and not _is_routing(sheet):
        titles = {purpose: keys(section("sheets")[purpose]) for purpose in _SEVERAL}
        purpose = next((found[0] for word in says.words if (found := role_of(word, titles))), "")
    return purpose


def _by_headers(sheet: Sheet) -> str:
    if _is_aside(sheet) or _is_routing(sheet):
        return ""
    of_jobs, of_machines = header_roles(sheet, "jobs"), header_roles(sheet, "machines")
    if {"days", "from", "to"} <= header_roles(sheet, "shifts"):
        return "shifts"
    if (
        "job" in of_jobs
        and of_jobs & {"product", "due", "release"}
        and "machine" not in of_machines
    ):
        return "jobs"
    return ""


def _is_routing(sheet: Sheet) -> bool:
    roles = header_roles(sheet, "operations")
    return bool(roles & {"job", "product"} and roles & {"operation", "machine", "route", *_TIMES})


def _main_sheet(sheets: list[Sheet], purposes: list[str], free: list[int], choices: Choices) -> int:
    """Prefer a visible sheet, then one with the title, then one with the headers."""
    named = named_headers(choices)

    def merit(place: int) -> tuple[bool, ...]:
        sheet, purpose = sheets[place], purposes[place]
        score = max(
            header_score(cells, named=named) for _, cells in sheet.rows[:HEADER_SEARCH_ROWS]
        )
        has_work = _is_routing(sheet) or (bool(named) and score > 4 and not purpose)
        likely = has_work or purpose == "operations"
        return (
            likely and sheet.source.select == sheet.title,
            likely and not sheet.hidden and purpose in ("", "operations"),
            likely,
            purpose == "operations",
            not purpose,
            not _is_aside(sheet),
            score > 0,
        )

    if not free:
        raise sheets[0].source.error("no sheet holds the operations: --sheet operations=TITLE")
    merits = {place: merit(place) for place in free}
    best = [place for place in free if merits[place] == max(merits.values())]
    if not any(merits[best[0]][:3]):
        return best[0]  # its headers will be refused
    return choose(sheets[0].source, {sheets[place].title: place for place in best})


def _settle_pair(
    sheets: list[Sheet], purposes: list[str], free: list[int], choices: Choices
) -> bool:
    """Look for a sheet of machines and one of times, which have the same shape."""
    pair = {purpose: place for place, purpose in enumerate(purposes) if purpose in _PAIR}
    insisted = bool(pair) or choices.layout == "paired"
    for place in free:
        sheet, roles = sheets[place], header_roles(sheets[place], "operations")
        if not sheet.hidden and not roles & {"operation", "machine", *_TIMES}:
            words = parse_header(sheet.title)
            purpose = _titled(sheet, _PAIR) or _PAIR_BY_TELLTALE.get(words.telltale or "", "")
            pair.setdefault(purpose, place)
    if not pair.keys() >= set(_PAIR):
        if insisted:
            raise sheets[0].source.error("name both sheets: --sheet sequences=A --sheet times=B")
        return False
    for purpose in _PAIR:
        purposes[pair[purpose]] = purpose
    purposes[:] = ["" if purpose == "operations" else purpose for purpose in purposes]
    return True


def check_unused(sheet: Sheet, routing: Grid) -> None:
    """Warn of a sheet that is not used, and refuse one that may change the plan."""
    purpose = "" if _is_aside(sheet) else _likely(sheet, routing)
    if not purpose:
        why = ": to plan with these, give it a column 'machines', or name them in the operations"
        sheet.source.warn(f"sheet '{sheet.title}' is not used{why * has_staff_title(sheet)}")
        return
    use = f"{flag('sheet', sheet.title, purpose)} to use it"
    if purpose == "operations":
        use = f"{flag('select', sheet.title)} to plan it instead, or join the two sheets"
    if purpose in _PAIR:
        other = flag("sheet", routing.sheet.title, _PAIR[purpose == "sequences"])
        use = f"{flag('sheet', sheet.title, purpose)} {other} to pair them, or the other way round"
    raise sheet.source.error(
        f"sheet '{sheet.title}' looks as if it would change the plan. "
        f"Pass {use}, or {flag('ignore-sheet', sheet.title)}"
    )


def _likely(sheet: Sheet, routing: Grid) -> str:
    head = [cells for _, cells in sheet.rows[:1000]]
    top = find_header(sheet.rows, header_score)
    if len(head) < 2:
        return ""
    has_numbers = any(starts_with_digit(cell) for cells in head for cell in cells)
    roles = header_roles(sheet, "operations")
    texts = {cell for cells in head for cell in cells if isinstance(cell, str)}

    def mentions(*kinds: str) -> bool:
        names = (column.values for column in routing.columns if role(column) in kinds)
        return bool(roles & set(kinds)) or any(not texts.isdisjoint(found) for found in names)

    says = [parse_header(str(cell)) for cell in (sheet.title, *sheet.rows[top][1])]
    told = {header.telltale for header in says if not header.has("harmless", "columns")}
    if find_from_to(sheet) is not None:
        return "transport" if mentions("machine") and "setup" not in told else "setups"
    if _is_routing(sheet):
        return "operations"
    if routing.machines and [str(cell) for cell in sheet.rows[top][1][1:]] == routing.headers[1:]:
        return "sequences"
    if not has_numbers:
        if told & {"after", "before_job"} or roles & {"family"}:
            return "jobs" if mentions("job", "product") else ""
        has_links = "alternative" in told or "group" in header_roles(sheet, "machines")
        return "machines" if has_links and mentions("machine") else ""
    has_pairs = {"from", "to", "duration"} <= header_roles(sheet, "transport")
    if has_pairs and not any(map(starts_with_digit, sheet.rows[-1][1][:2])):
        return "transport" if mentions("machine") else "setups"
    if "closure" in told or {"from", "to"} <= header_roles(sheet, "downtime"):
        is_open = "days" in header_roles(sheet, "shifts") or says[0].text.startswith("avail")
        return "shifts" if is_open else "downtime"
    if "setup" in told:
        return "setups"
    if mentions("job", "product") and (told - {None} or roles - {"job", "product", "unit"}):
        return "jobs"
    if mentions("machine") and (told - {None} or header_roles(sheet, "machines") - {"machine"}):
        return "machines"
    return "times" if says[0].telltale == "duration" else ""
