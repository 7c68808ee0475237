"""The job of each row, orders that take their routing from a product, and what is said of jobs."""

from collections import Counter
from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from itertools import islice
from typing import Any

from ....errors import InputError, did_you_mean
from ....model.values import Name
from ..book import JOB_ROWS, Book, filled_down
from ..grid import Column, Grid
from ..mapping.choices import Choices, flag
from ..numbers import rough_number
from ..vocabulary import key_of
from .names import Names, numbered
from .times import Times


@dataclass
class JobRows:
    routing: Grid
    jobs: list[Name]
    """The job of each row of the routing."""
    lists: list[tuple[Grid, list[list[Name]]]]
    """The sheets of jobs, with the jobs that each of their rows is about."""

    def error(self, problem: object, row: int) -> InputError:
        return self.routing.roles["machine"].error(problem, row)

    def said(self, name: str) -> Iterator[tuple[Column, list[list[Name]]]]:
        """Yield each column with this role, and the jobs that each of its rows is about."""
        if name in self.routing.roles:
            yield self.routing.roles[name], [[job] for job in self.jobs]
        yield from self.listed(name)

    def listed(self, name: str) -> Iterator[tuple[Column, list[list[Name]]]]:
        return ((grid.roles[name], jobs) for grid, jobs in self.lists if name in grid.roles)


def link_jobs(book: Book, names: Names, choices: Choices) -> JobRows:
    routing = book.routing
    rows = JobRows(routing, _joined(_key_parts(routing, names)), [])
    if routing.layout in JOB_ROWS and routing.origin_rows:
        first: dict[Name, int] = {}
        for row, (job, origin) in enumerate(zip(rows.jobs, routing.origin_rows, strict=True)):
            if first.setdefault(job, origin) != origin:
                raise rows.error(f"job {job} has a second row: give it a name of its own", row)
    grids = list(filter(len, book.grids("jobs")))
    _order_together(rows, grids, names)
    for grid in [grid for grid in grids if all(grid is not done for done, _ in rows.lists)]:
        rows.lists.append((grid, _link(rows, grid, names, choices)))
    return rows


def _order_together(rows: JobRows, grids: list[Grid], names: Names) -> None:
    """Sheets that each list other orders for the routing's products are one list."""
    known, found = set(rows.jobs), []
    for grid in (grid for grid in grids if grid.roles.keys() >= {"job", "product"}):
        orders, products = (names.optional(grid.roles[r], f"the {r}") for r in ("job", "product"))
        if None not in orders and known.issuperset(products) and known.isdisjoint(orders):
            found.append((grid, orders, products))
    every: list[Any] = [order for _, orders, _ in found for order in orders]
    if len(found) > 1 and len(set(every)) == len(every):
        made: list[Any] = [product for *_, products in found for product in products]
        jobs = iter(_order(rows, every, made))
        rows.lists += [(grid, list(islice(jobs, len(grid)))) for grid, *_ in found]


def _key(grid: Grid) -> list[Column]:
    return [grid.roles["job"], *grid.rivals["job"]]


def _key_parts(grid: Grid, names: Names) -> list[list[Name]]:
    if any("" in column.cells[1:] for column in _key(grid)):
        grid.sheet.source.warn("an empty job cell is read as the one above")
    return [names.required(replace(c, cells=filled_down(c)), "the job") for c in _key(grid)]


def _joined(parts: list[list[Name]]) -> list[Name]:
    if len(parts) == 1:
        return parts[0]
    return ["/".join(map(str, row)) for row in zip(*parts, strict=True)]


def _link(rows: JobRows, grid: Grid, names: Names, choices: Choices) -> list[list[Name]]:
    """Find the columns that a sheet of jobs has in common with the routing."""
    routing = rows.routing
    own = [
        c for r in ("job", "product") if r in grid.roles for c in (grid.roles[r], *grid.rivals[r])
    ]
    known = dict.fromkeys(rows.jobs)
    if routing.is_ordered and (column := grid.roles.get("job")):
        listed = {part for job in known for part in (str(job), str(job).partition("/")[0])}
        listed.update(map(str, routing.roles["job"].values))
        for row, cell in enumerate(column.cells):
            if cell != "" and str(names.of(cell, "the order")) not in listed:
                first = rows.lists[0][0].sheet.title
                raise column.error(f"order {cell} is not on sheet {first}, which lists them", row)
    if len(key := _key(routing)) > 1 or not (fits := _fitting(own, key[0], known, names)):
        theirs = dict.fromkeys([*key, *filter(None, [routing.roles.get("product")])])
        if shared := [(a, b) for b in theirs for a in own if a.topic[1] == b.topic[1]]:
            return _by_shared(rows, shared, names)
        fits = own[0]
    products = names.required(fits, "the job")
    for row, product in enumerate(products):
        if product not in known:
            hint = did_you_mean(product, known)
            what = "job" if fits is own[0] else "product"
            raise fits.error(f"{what} {product} has no operations; {hint}", row)
    if fits.topic[0] != "product" and fits is own[0]:
        return [[job] for job in products]
    if fits is not own[0]:
        orders = names.required(replace(own[0], cells=filled_down(own[0])), "the order")
        orders = _joined([orders, products]) if len(set(orders)) < len(orders) else orders
    elif key_of(grid.sheet.title) in ("job", "jobs") and "quantity" not in grid.roles:
        return [[job] for job in products]
    elif unordered := [job for job in known if job not in set(products)]:
        problem = f"{unordered[0]} has a routing, but is not listed here"
        if choices.answer("unordered", problem, grid.error) == "plan":
            return _order(rows, products + unordered, products + unordered)[: len(products)]
        orders = products
    else:
        orders = products
    return _order(rows, orders, products)


def _fitting(
    own: list[Column], key: Column, known: Collection[Name], names: Names
) -> Column | None:
    """Return the column with the routing's header, or else the one with most of its names."""

    def share(column: Column) -> float:
        found = [
            names.of(value, "the job") in known for value in column.values if str(value)[0] != "#"
        ]
        return sum(found) / max(1, len(found))

    best = max(own, key=lambda c: (share(c) > 0 and c.topic[0] == key.topic[0], share(c)))
    return best if share(best) else None


def _by_shared(
    rows: JobRows, shared: list[tuple[Column, Column]], names: Names
) -> list[list[Name]]:
    """A row about an order holds for each of its parts, and one about a product for each order."""
    theirs = [names.optional(replace(b, cells=filled_down(b)), "the job") for _, b in shared]
    jobs: dict[tuple[Name | None, ...], dict[Name, None]] = {}
    for job, *key in zip(rows.jobs, *theirs, strict=True):
        jobs.setdefault(tuple(key), {})[job] = None
    keys = list(zip(*(names.required(a, "the job") for a, _ in shared), strict=True))
    for row, wanted in enumerate(keys):
        if wanted not in jobs:
            raise shared[0][0].error(f"job {'/'.join(map(str, wanted))} has no operations", row)
    return [list(jobs[key]) for key in keys]


def _order(rows: JobRows, orders: list[Name], products: list[Name]) -> list[list[Name]]:
    """Make the routing hold its product's rows once for each order."""
    if rows.lists:
        raise rows.lists[0][0].error("two sheets list jobs. Join them, or pass --ignore-sheet")
    route: dict[Name, list[int]] = {}
    for row, product in enumerate(rows.jobs):
        route.setdefault(product, []).append(row)
    seen: Counter[Name] = Counter()
    jobs = [numbered(order, seen.update([order]) or seen[order]) for order in orders]
    routing = rows.routing
    routing.roles["job"].cells = list(map(str, rows.jobs))
    routing.roles.setdefault("product", routing.roles["job"])
    routing.is_ordered = True
    routing.keep([row for product in products for row in route[product]])
    rows.jobs = [job for job, product in zip(jobs, products, strict=True) for _ in route[product]]
    return [[job] for job in jobs]


def job_facts(
    rows: JobRows, routes: dict[Name, list[Any]], names: Names, times: Times
) -> tuple[dict[Name, dict[str, Any]], str | None]:
    """Return each job's keywords, and why its weight is in doubt, if it is."""
    facts: dict[Name, dict[str, Any]] = {}
    for name in ("release", "due", "deadline"):
        for column, jobs in rows.said(name):
            _record(facts, name, column, times.moments(column), jobs, f"{name} times")
    for column, jobs in rows.listed("family"):
        for family, owners in zip(names.optional(column, "the family"), jobs, strict=True):
            for step in (step for job in owners for step in routes[job] if family is not None):
                step.facts = {"family": family} | (step.facts or {})
    doubts = [(c, "1 may be the first or the least") for c, _ in rows.said("priority")]
    for column, jobs in rows.said("weight"):
        weights: dict[Name, dict[str, Any]] = {}
        try:
            _record(weights, "weight", column, times.counts(column, "the weight"), jobs, "weights")
        except InputError:
            if column.role or (column.is_numeric and any(str(v)[0] == "-" for v in column.values)):
                raise
            doubts.insert(0, (column, "it does not give one number for each job"))
            continue
        for job, weight in weights.items():
            facts.setdefault(job, {}).update(weight)
        doubts = [(other, "") for other, _ in doubts]
    for column, reason in doubts:
        ways = f"Pass {flag('column', column.label, 'weight')} if a larger number counts more"
        column.warn_unused(reason and f"{reason}. {ways}")
    for column, reason in doubts:
        if reason and len(column.values) > 1:
            return facts, (
                f"{column.sheet.source.name}: the objective weighs the jobs, and in column "
                f"'{column.label}' {reason}. Pass {flag('column', column.label, 'weight')} if a "
                f"larger number counts more, or {flag('ignore-column', column.label)} to weigh "
                "all jobs alike, or add a column 'weight'"
            )
    return facts, None


def job_labels(rows: JobRows) -> dict[Name, dict[str, Any]]:
    """Return each job's product and quantity, as the work lists show them."""
    found: dict[Name, dict[str, Any]] = {}
    for label in ("product", "quantity"):
        for grid, jobs in [(rows.routing, None), *rows.lists]:
            column = grid.roles.get(label) or grid.labels.get(label)
            if not column or (column is grid.roles.get("job") and not grid.is_ordered):
                continue
            for cell, own in zip(column.cells, jobs or ([job] for job in rows.jobs), strict=True):
                is_count = label == "quantity" and str(cell).isdecimal()
                for job in own if cell != "" else ():
                    found.setdefault(job, {}).setdefault(
                        label, rough_number(cell) if is_count else cell
                    )
    return found


def _record(
    facts: dict[Name, dict[str, Any]],
    name: str,
    column: Column,
    values: list[Any],
    jobs: list[list[Name]],
    plural: str,
) -> None:
    for row, (value, owners) in enumerate(zip(values, jobs, strict=True)):
        for job in owners if value is not None else ():
            if (known := facts.setdefault(job, {}).setdefault(name, value)) != value:
                raise column.error(f"job {job} has two {plural}: {known} and {value}", row)
