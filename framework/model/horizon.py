"""A time by which every schedule without needless waits has ended."""

from datetime import timedelta
from itertools import pairwise
from typing import TYPE_CHECKING

from .calendar import WEEK_SECONDS
from .clock import UNIT_SECONDS
from .parts import Operation
from .values import Time

if TYPE_CHECKING:
    from .instance import Instance

WEEKS_AHEAD = 500
_AHEAD = timedelta(weeks=WEEKS_AHEAD + 5)


def horizon_of(shop: "Instance") -> Time:
    waits = [job.release for job in shop.jobs] + [m.available for m in shop.machines]
    lags = [*shop.transport.values(), *(t for s in shop.setups for t in s.times.values())]
    work = sum([_longest(s) + s.wait for j in shop.jobs for s in j.operations])
    work += shop.operation_count * max(lags, default=0)
    if weeks := [week for week in shop._weeks.values() if week]:
        # Whole weeks of the least open machine, and one more for each setup and operation.
        least = min(sum(closes - opens for opens, closes in week) for week in weeks)
        if any(shift.resources for shift in shop.shifts):  # a crew may overlap by one gap alone
            edges = sorted({edge % WEEK_SECONDS for week in weeks for s in week for edge in s})
            least = min(b - a for a, b in pairwise([*edges, edges[0] + WEEK_SECONDS]))
        seconds = UNIT_SECONDS[shop._clock.unit]
        weeks_needed = int(work * seconds / least) + 3 * shop.operation_count
        work = weeks_needed * (WEEK_SECONDS // seconds)
    # Work that misses its dated hours is put far ahead, where a search will not leave it.
    waits += [
        int(hours.until) + shop.time_of(shop.date_of(0) + _AHEAD) for hours in shop._dated.values()
    ]
    return max(waits + [stop.end for stop in shop.downtime]) + work


def _longest(step: Operation) -> Time:
    if step.modes:
        return max(max(times.values()) for times in step.modes.values())
    return max(step.durations.values())
