"""Which sheet is what: by the user's word, by its title, or by its headers."""

import re

from ....benchmarks.number_text import choose
from ....dates import is_date
from ...cells.sheet import HEADER_SEARCH_ROWS, Cell, Sheet
from ...grid import find_header
from ...headers import parse_header, role_of
from ...mapping.choices import Choices
from ...mapping.roles import CALENDARS, TIMES
from ...mapping.statements import JOINED, OPEN, UNUSED
from ...numbers import starts_with_digit
from ...vocabulary import key_of, keys, section
from ..roles import roles_in
from .headings import header_roles, header_score, named_headers

# The sheet on which `convert` lists attributes is known by this.
ATTRIBUTE_HEADER = ["attribute of", "name", "step", "attribute", "value as JSON"]
PAIR = ("sequences", "times")
_PAIR_BY_TELLTALE = {"sequence": "sequences", "duration": "times"}
# There may be several of these, and a word is enough to tell one: `Holidays 2027`, `Setups Mill`.
_SEVERAL = ("setups", "transport", *CALENDARS)


def sort_sheets(sheets: list[Sheet], choices: Choices) -> list[tuple[Sheet, str]]:
    """Return each sheet with its purpose, which is empty if it has none."""
    source, titles = sheets[0].source, {key_of(sheet.title) for sheet in sheets}
    given = {key_of(s.title): kind for s in sheets if (kind := choices.purpose_of(s))}
    for title in (title for named in choices.sheets.values() for title in named):
        if key_of(title) not in titles:
            found = ", ".join(sheet.title for sheet in sheets)
            raise source.error(f"--sheet names '{title}', but the sheets are: {found}")
    sheets = [sheet for sheet in sheets if sheet.rows and given.get(key_of(sheet.title)) != UNUSED]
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
        others = (i for i in free if purposes[i] in ("", "operations") and is_routing(sheets[i]))
        for place in others:  # with --select, the rest are other instances
            purposes[place] = "other" if source.select else ""
        purposes[main] = "operations"
        if sheets[main].hidden and source.select != sheets[main].title:
            problem = f"sheet '{sheets[main].title}' is hidden"
            unknown = (s for s, purpose in zip(sheets, purposes, strict=True) if not purpose)
            if any(not s.hidden and not is_aside(s) for s in unknown):
                choices.answer("hidden", problem, source.error)
            source.warn(f"{problem}, but is read")

    found_by: dict[str, Sheet] = {}
    result = []
    for place, sheet in enumerate(sheets):
        purpose = purposes[place] or ("" if sheet.hidden else _by_headers(sheet, purposes))
        if purpose == "shifts":
            purposes[place] = purpose
        first = found_by.setdefault(purpose, sheet)
        if sheet.hidden and place in free and purpose != "operations":
            if first.hidden and purpose:
                source.warn(f"sheet '{sheet.title}' is hidden, but is read")
            else:
                purpose = "other"
        if purpose == "other":
            source.warn(f"sheet '{sheet.title}' is not used")
        else:
            may_repeat = first is sheet or purpose in (
                *_SEVERAL,
                "jobs",
                "machines",
                "resources",
                JOINED,
                OPEN,
            )
            if not may_repeat and place not in free:
                raise sheet.error(f"it is a second sheet of {purpose}, beside {first.title}")
            result.append((sheet, purpose if may_repeat else ""))
    return result


def is_aside(sheet: Sheet) -> bool:
    return parse_header(sheet.title).has("harmless", "sheets")


def _titled(sheet: Sheet, purposes: tuple[str, ...]) -> str:
    titles = {purpose: keys(section("sheets")[purpose]) for purpose in purposes}
    return (role_of(sheet.title, titles) or [""])[0]


def _by_title(sheet: Sheet) -> str:
    if sheet.rows[0][1] == ATTRIBUTE_HEADER:
        return "attributes"
    purpose = _titled(sheet, tuple(p for p in section("sheets") if p not in (*PAIR, "resources")))
    says = parse_header(sheet.title)
    if not purpose and not is_aside(sheet) and not is_routing(sheet):
        titles = {purpose: keys(section("sheets")[purpose]) for purpose in _SEVERAL}
        found = [named[0] for word in says.words if (named := role_of(word, titles))]
        purpose = min(found, key=lambda kind: kind == "shifts", default="")  # as in `Shift breaks`
    if purpose in ("downtime", "breaks"):
        return "breaks" if _is_weekly(sheet, purpose) else "downtime"
    return purpose


def _below(sheet: Sheet, purpose: str, role: str) -> list[Cell]:
    """Return the first cells under the header that has this role."""
    top = find_header(sheet.rows, lambda cells: header_score(cells, purpose))
    places = [k for k, cell in enumerate(sheet.rows[top][1]) if role in roles_in([cell], purpose)]
    rows = (cells for _, cells in sheet.rows[top + 1 : top + 200])
    return [cell for cells in rows for k in places[:1] for cell in cells[k : k + 1] if cell != ""]


def _is_weekly(sheet: Sheet, purpose: str) -> bool:
    days, starts = (_below(sheet, "shifts", role) for role in ("days", "from"))
    if any(map(is_date, [*days, *starts])) or "date" in header_roles(sheet, "shifts"):
        return False
    is_named = bool(days) and not any(map(starts_with_digit, days))
    return purpose == "breaks" or (
        is_named and bool(starts) and all(map(starts_with_digit, starts))
    )


def _are_opening_hours(sheet: Sheet, purposes: list[str]) -> bool:
    """Hours under no telling title may as well be breaks, if they are short or there are shifts."""
    roles, title = header_roles(sheet, "shifts"), parse_header(sheet.title)
    if not {"from", "to"} <= roles or title.has("telltales", "pause"):
        return False
    top = find_header(sheet.rows, lambda cells: header_score(cells, "shifts"))
    sides = [
        parse_header(str(c)) for c in sheet.rows[top][1] if roles_in([c], "shifts") & {"from", "to"}
    ]
    if "days" not in roles or any(map(is_date, _below(sheet, "shifts", "days"))):
        return sides[0].has("hints", "opening") and not title.has("hints", "stop")
    hours = (
        [
            int(found[0])
            for c in _below(sheet, "shifts", side)
            if (found := re.match(r"\d\d?", str(c)))
        ]
        for side in ("from", "to")
    )
    is_long = any((b - a) % 24 > 2 or b - a == 24 for a, b in zip(*hours, strict=False))
    return is_long and "shifts" not in purposes and not title.has("hints", "stop")


def _by_headers(sheet: Sheet, purposes: list[str]) -> str:
    if is_aside(sheet) or is_routing(sheet):
        return ""
    of_jobs, of_machines = header_roles(sheet, "jobs"), header_roles(sheet, "machines")
    if _are_opening_hours(sheet, purposes):
        return "shifts"
    if (
        "job" in of_jobs
        and of_jobs & {"product", "due", "release"}
        and "machine" not in of_machines
    ):
        return "jobs"
    return ""


def is_routing(sheet: Sheet) -> bool:
    roles = header_roles(sheet, "operations")
    return bool(roles & {"job", "product"} and roles & {"operation", "machine", "route", *TIMES})


def _main_sheet(sheets: list[Sheet], purposes: list[str], free: list[int], choices: Choices) -> int:
    """Prefer a visible sheet, then one with the title, then one with the headers."""
    named = named_headers(choices)

    def merit(place: int) -> tuple[bool, ...]:
        sheet, purpose = sheets[place], purposes[place]
        score = max(
            header_score(cells, named=named) for _, cells in sheet.rows[:HEADER_SEARCH_ROWS]
        )
        has_work = is_routing(sheet) or (bool(named) and score > 4 and not purpose)
        likely = has_work or purpose == "operations"
        return (
            likely and sheet.source.select == sheet.title,
            likely and not sheet.hidden and purpose in ("", "operations"),
            likely,
            purpose == "operations",
            not purpose,
            not is_aside(sheet),
            score > 0,
        )

    if not free:
        raise sheets[0].source.error("no sheet holds the operations: --sheet operations=TITLE")
    merits = {place: merit(place) for place in free}
    best = [place for place in free if merits[place] == max(merits.values())]
    # Of a sheet of steps and one of their machines and times, the second is joined to the first.
    bare = [
        p
        for p in best
        if header_roles(sheets[p], "operations").isdisjoint({"machine", "route", *TIMES})
    ]
    if (
        len(bare) == 1
        and len(best) == 2
        and "operation" in header_roles(sheets[bare[0]], "operations")
        and not sheets[0].source.select
    ):
        best = bare
    if not any(merits[best[0]][:3]):
        return best[0]  # its headers will be refused
    return choose(sheets[0].source, {sheets[place].title: place for place in best})


def _settle_pair(
    sheets: list[Sheet], purposes: list[str], free: list[int], choices: Choices
) -> bool:
    """Look for a sheet of machines and one of times, which have the same shape."""
    pair = {purpose: place for place, purpose in enumerate(purposes) if purpose in PAIR}
    insisted = bool(pair) or choices.layout == "paired"
    for place in free:
        sheet = sheets[place]
        header = sheet.rows[find_header(sheet.rows, header_score)][1]
        has_corner = len(header) > 2 and all(str(cell)[-1:].isdigit() for cell in header[1:])
        roles = set() if has_corner else header_roles(sheet, "operations")
        if not sheet.hidden and not roles & {"operation", "machine", *TIMES}:
            words = parse_header(sheet.title)
            purpose = _titled(sheet, PAIR) or _PAIR_BY_TELLTALE.get(words.telltale or "", "")
            pair.setdefault(purpose, place)
    if not pair.keys() >= set(PAIR):
        if insisted:
            raise sheets[0].source.error("name both sheets: --sheet sequences=A --sheet times=B")
        return False
    for purpose in PAIR:
        purposes[pair[purpose]] = purpose
    purposes[:] = ["" if purpose == "operations" else purpose for purpose in purposes]
    return True
