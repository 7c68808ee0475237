"""Tells a sheet of people or tools that the plan depends on from one that is only there."""

from ...book import words_in
from ...cells.sheet import Sheet
from ...grid import Grid
from ...headers import role_of
from ...mapping.choices import Choices
from ...vocabulary import key_of, keys, section
from ..roles import need_role, role
from .headings import give_stated_roles, shaped_grid


def has_staff_title(sheet: Sheet) -> bool:
    return bool(role_of(sheet.title, {"resources": keys(section("sheets")["resources"])}))


def staff_grid(sheet: Sheet, grids: list[Grid], routing: Grid, choices: Choices) -> Grid | None:
    """Return the sheet as one of resources, if another refers to it or it names machines.

    A sheet `Resources` may as well list the machines, and then the operations name its rows.
    """
    if not has_staff_title(sheet):
        return None
    grid = give_stated_roles(shaped_grid(sheet, "resources", choices, ()), choices)
    by_role = {role(column, "resources"): column for column in reversed(grid.columns)}
    machines = words_in(c for c in routing.columns if role(c) in ("machine", "group"))
    names = words_in(c for c in grid.columns if role(c, "resources") == "resource")
    if not names or not names.isdisjoint(machines):
        return None
    users = (g for g in (routing, *grids) if g.purpose in ("operations", "machines"))
    needs = [
        c for g in users if g.sheet is not sheet for c in g.columns if need_role(c) and c.values
    ]
    skills = words_in(filter(None, [by_role.get("skill")]))
    is_plain = not role_of(sheet.title, {"machines": keys(section("sheets")["machines"])})
    said = keys(section("on_sheet")["resources"]["machine"])
    runs = (column := by_role.get("machine")) and (is_plain or key_of(column.header) in said)
    is_used = (
        runs
        or (needs and (is_plain or skills))
        or not names.isdisjoint(words_in(needs))
        or not machines.isdisjoint({*skills, *(key_of(column.header) for column in grid.columns)})
    )
    return grid if is_used else None
