"""`flexshop explain` and `flexshop compare`."""

from collections.abc import Iterator
from itertools import groupby, islice
from pathlib import Path
from typing import Annotated, Any

from typer import Argument

from ..api.reasons import compared, explained
from ..api.schedules import as_planned, as_stored
from ..model.instance import Instance
from ..model.reasons.bottlenecks import Bottleneck
from ..model.reasons.explanation import Explanation
from . import options
from .console import say
from .schedules import read_both

_NAMED, _PER_WEEK = 4, 4
_WORDS = {
    "work": "being worked on",
    "setup": "its setup on {}",
    "wait": "its own waits and trips",
    "machine": "waiting for {}",
    "resource": "waiting for {}",
    "part": "waiting for its part {}",
    "closed": "{} is closed or away",
    "other": "held by the plan: not started before now, a pin, a limit, or too short an opening",
}


@options.reads_files
def explain(
    file: options.File,
    schedule: options.ScheduleFile,
    job: Annotated[str | None, Argument(metavar="[ORDER]", help="A job's name.")] = None,
    plugin: options.Plugins = None,
    *,
    reading: dict[str, Any],
) -> None:
    """Say why an order ends when it does. With no order, show the bottlenecks by week."""
    instance, stored = read_both(file, schedule, plugin, reading)
    past, rows = as_planned(instance, stored, stored.now)
    found = explained(past.instance, rows, stored.now, job)
    say(
        "\n".join(
            _parts(instance, found) if isinstance(found, Explanation) else _weeks(instance, found)
        )
    )


def _parts(shop: Instance, found: Explanation) -> Iterator[str]:
    line = f"job {found.job} is done at {shop._when(found.end)}"
    if found.due is not None:
        late = (
            f"{shop._how_long(found.end - found.due)} late" if found.end > found.due else "in time"
        )
        line += f", {late}: it is due {shop._when(found.due, day_end=True)}"
    yield line
    yield (
        f"It spends {shop._how_long(found.end - found.release)} in the shop from "
        f"{shop._when(found.release)}:"
    )
    for part in found.parts:
        names = ", ".join(map(str, part.behind[:_NAMED])) + ", ..." * (len(part.behind) > _NAMED)
        yield (
            f"  {shop._how_long(part.time):>12}  "
            f"{_WORDS[part.kind].format(part.name)}{names and ', behind '}{names}"
        )


def _weeks(shop: Instance, found: list[Bottleneck]) -> Iterator[str]:
    width = max((len(str(each.name)) for each in found), default=0)
    for (start, end), week in groupby(found, key=lambda each: (each.start, each.end)):
        yield f"{shop._when(start)} to {shop._when(end, day_end=True)}"
        for each in islice(week, _PER_WEEK):
            yield (
                f"  {each.name!s:<{width}}  {each.load:4.0%} taken, orders wait "
                f"{shop._how_long(each.waiting)} for it"
            )


def compare(
    first: Annotated[Path, Argument(metavar="OLD", help="A .json, .csv or .xlsx plan.")],
    second: Annotated[Path, Argument(metavar="NEW", help="Another.")],
    dates: options.Dates = None,
) -> None:
    """Say what differs between two plans, order by order."""
    plans = as_stored(first, dates), as_stored(second, dates)
    found, clock = compared(*plans)
    for label in (label for label in plans[0].objectives if label in plans[1].objectives):
        say(f"{label}: {plans[0].objectives[label]} -> {plans[1].objectives[label]}")
    both = [each for each in found if each.delay is not None]
    later, earlier = (sum(sign * (each.delay or 0) > 0 for each in both) for sign in (1, -1))
    changed = sum(each.changed for each in both)
    say(
        f"{later} of {len(both)} orders end later and {earlier} earlier; "
        f"{changed} operations have changed"
    )
    width = max(len(str(each.job)) for each in found)
    for each in found:
        old, new = (None if end is None else clock._when(end) for end in (each.first, each.second))
        if each.delay is None:
            words = f"only in {second}, done at {new}" if new else f"only in {first}, done at {old}"
        elif each.delay:
            way = "later" if each.delay > 0 else "earlier"
            words = f"{clock._how_long(max(each.delay, -each.delay))} {way}: {old} -> {new}"
        elif each.changed:
            words = f"done at {new} as before, with {each.changed} operation(s) changed"
        else:
            continue
        say(f"  {each.job!s:<{width}}  {words}")
