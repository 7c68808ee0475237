"""Dates and lengths of time in a picture."""

from datetime import UTC, datetime, timedelta
from importlib import import_module
from typing import Any

from ..model.calendar import DAY_SECONDS
from ..model.clock import day_text, length_text
from ..model.values import Time
from .layout import Chart


def when(chart: Chart, time: Time) -> str:
    return day_text(_date(chart, float(time)))


def how_long(chart: Chart, length: Time) -> str:
    """Return a length of time in its two largest units, such as "2 d 3 h"."""
    return length_text(float(length) * (chart.unit_seconds or 1)) if chart.start else str(length)


def least_closed(chart: Chart, last: float) -> int:
    """Return the shortest closed time to draw: nights and weekends would stripe a long plan."""
    if not chart.start or not chart.unit_seconds:
        return 0
    day = DAY_SECONDS // chart.unit_seconds
    days = (last - chart.first) / day
    return 7 * day if days > 500 else day if days > 75 else 0


def label_dates(axes: Any, chart: Chart) -> None:
    dates: Any = import_module("matplotlib.dates")  # which has no type annotations
    left, right = axes.get_xlim()
    # The wall clock knows no summer time, and nor does UTC.
    first, last, origin = (_date(chart, time).replace(tzinfo=UTC) for time in (left, right, 0))
    days = (last - first) / timedelta(days=1)
    if by_day := 2.5 < days <= 16:
        locator, pattern = dates.DayLocator(tz=UTC), "%a %d\n%b %Y"
    elif 16 < days <= 100:
        locator, pattern = dates.WeekdayLocator(byweekday=0, tz=UTC), "%a %d\n%b %Y"
    else:
        locator = dates.AutoDateLocator(tz=UTC, minticks=3, maxticks=14)
        clock = "%H:%M:%S" if days < 0.01 else "%H:%M"
        pattern = "%b\n%Y" if days > 100 else f"{clock}\n%a %d %b"
    since = first - timedelta(days=by_day)
    moments = dates.num2date(locator.tick_values(since, max(last, first + timedelta(0, 5))), UTC)

    def time_of(moment: datetime) -> float:
        return (moment - origin).total_seconds() / (chart.unit_seconds or 1)

    def marks(offset: timedelta) -> tuple[list[float], list[str]]:
        shown = [moment + offset for moment in moments if first <= moment + offset <= last]
        return [time_of(moment) for moment in shown], [moment.strftime(pattern) for moment in shown]

    times, labels = marks(timedelta())
    axes.set_xticks(times, [] if by_day else labels, fontsize=9)
    if by_day:  # a day's name goes between its two midnights
        axes.set_xticks(*marks(timedelta(hours=12)), minor=True, fontsize=9)
        axes.tick_params(axis="x", which="minor", length=0, pad=5)
    axes.set(xlabel="")


def _date(chart: Chart, time: float) -> datetime:
    assert chart.start and chart.unit_seconds
    return chart.start + timedelta(seconds=round(time * chart.unit_seconds))
