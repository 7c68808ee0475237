"""Columns whose role shows only in what another sheet lists."""

from dataclasses import replace

from ...book import Book, columns_of, words_in
from ...cells.lists import OR, split
from ...grid import Column, Grid
from ...mapping.roles import SPANS, TIMES
from ...numbers import rough_number
from ...vocabulary import key_of, words
from ..roles import need_role

SIDES = ("from", "to", "from_family", "to_family")


def link_capabilities(book: Book) -> None:
    """Steps that name no machine may name what the machines can do."""
    routing = book.routing
    if "machine" in routing.roles:
        return
    steps = [*routing.spare, *columns_of(routing, "operation")]
    found = [
        (own, theirs, grid)
        for grid in book.grids("machines")
        for theirs in (*grid.spare, *columns_of(grid, "group"))
        for own in steps
        if _is_listed(own, theirs)
    ]
    found = [each for each in found if each[0].says.words == each[1].says.words] or found
    if len(found) == 1:
        own, theirs, grid = found[0]
        if own not in routing.spare:
            routing.columns.append(own := replace(own))
        routing.give(own, "machine")
        grid.take_back("group")
        grid.give(theirs, "group")


def _is_listed(own: Column, theirs: Column) -> bool:
    if not own.values or "" in own.cells or own.says.has("harmless", "columns"):
        return False
    is_named = not own.is_numeric or (own.says.words == theirs.says.words and not own.says.telltale)
    texts = set(map(str, theirs.values))
    listed = {part for text in texts for part in (text, *split(text, OR))}
    return is_named and listed.issuperset(map(str, own.values))


def link_families(book: Book) -> None:
    """The one column that has just the names of the setups' rows is what they are listed by."""
    users = book.grids("operations", "jobs")
    if any("family" in grid.roles for grid in users):
        return
    keys = (c for g in book.grids("setups") for c in columns_of(g, *SIDES))
    listed = {str(value) for key in keys for value in key.values}
    named = (c for c in columns_of(book.routing, "job", "product"))
    if not listed or any(not listed.isdisjoint(map(str, column.values)) for column in named):
        return
    fitting = [
        (g, c) for g in users for c in g.spare if c.values and listed.issuperset(map(str, c.values))
    ]
    whole = [(g, c) for g, c in fitting if len(c.values) == len(listed) and not need_role(c)]
    if len(whole) != 1:
        return
    grid, column = whole[0]
    if not column.is_numeric or column.says.has("beside_machines", "codes"):
        grid.give(column, "family")
        for own, other in fitting:
            if other is not column and other.is_numeric and not other.says.telltale:
                own.spare.remove(other)
                own.unused.append(other)


def link_machine_order(grid: Grid) -> None:
    """Predecessors may be named by their machines."""
    column = grid.roles.get("after")
    if not column or not column.values or "machine" not in grid.roles:
        return
    named = {key_of(p) for v in column.values for p in split(str(v), rf"{OR}|[+&]") or [str(v)]}
    others = words_in(columns_of(grid, "job", "operation", "sequence"))
    is_numbered = any(rough_number(name) is not None for name in named)
    if named <= words_in([grid.roles["machine"]]) and named.isdisjoint(others) and not is_numbered:
        grid.take_back("after")
        grid.give(column, "after_machine")


def link_pace(book: Book) -> None:
    """`Batch size` beside a quantity is the size of a load, and `speed` may be a factor."""
    routing, lists = book.routing, book.grids("operations", "jobs")
    has_loads = any("load_time" in grid.roles for grid in book.grids("operations", "machines"))
    counts = [(grid, column) for grid in lists for column in columns_of(grid, "quantity")]
    counts += [
        (g, c)
        for g in lists
        for c in (*g.spare, *g.unused)
        if c.is_numeric and c.says.text in ("units", "amount")
    ]
    sizes = [(g, c) for g, c in counts if not c.role and c.says.keys[0] in words("load_size")]
    wholes = [pair for pair in counts if pair not in sizes]
    time = routing.roles.get("duration")
    is_per_load = time and not time.role and not words("load").isdisjoint(time.says.text.split())
    has_sizes = any(
        "load_size" in grid.roles for grid in book.grids("operations", "jobs", "machines")
    )
    if time and is_per_load and wholes and (sizes or has_sizes):
        routing.take_back("duration")
        routing.give(time, "load_time")
        has_loads = True
    # `Lot size` beside a quantity may be either, so only a time per load settles it.
    is_clear = has_loads or all("batch" in column.says.words for _, column in sizes)
    for grid in dict.fromkeys(grid for grid, _ in counts) if sizes and wholes and is_clear else ():
        grid.take_back("quantity")
        for column in (column for own, column in wholes if own is grid):
            grid.give(column, "quantity")
        for column in (column for own, column in sizes if own is grid):
            grid.give(column, "load_size")
    for grid in book.grids("machines"):
        for column in list(grid.spare):
            numbers = [rough_number(value) or 0 for value in column.values]
            is_factor = numbers and all(0.2 <= n <= 5 for n in numbers)
            if column.says.text == "speed" and is_factor and routing.roles.keys() & set(TIMES):
                grid.give(column, "efficiency")
            elif has_loads and column.says.keys[:1] in (["capacity"], ["batchsize"]) and not sizes:
                grid.give(column, "load_size")
    by_load = any(words("load") & {*c.says.text.split()} for c in columns_of(routing, *SPANS))
    for grid in book.grids("operations", "jobs") if not (has_loads or by_load) else ():
        for column in [c for c in columns_of(grid, "load_size") if "batch" in c.says.words]:
            grid.take_back("load_size")
            grid.spare.remove(column)
            grid.unused.append(column)
