"""The arguments and options that several commands share."""

import inspect
import re
from collections.abc import Callable
from datetime import datetime
from fractions import Fraction
from functools import wraps
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

from ..errors import InputError
from ..formats import dates
from ..formats.dates import is_date
from ..formats.profile import settled
from ..formats.scalars import NUMBER, parse_time
from ..formats.tables.mapping.choices import LAYOUTS
from ..formats.tables.vocabulary import meanings
from ..model.clock import UNIT_SECONDS, as_datetime
from ..model.instance import Instance
from ..model.values import Time, rounded
from ..yaml_text import load_yaml

File = Annotated[Path, Argument(metavar="FILE", help="An instance, in any format.")]
ScheduleFile = Annotated[
    Path, Argument(metavar="SCHEDULE", help="A .json, .csv or .xlsx schedule.")
]
Files = Annotated[list[Path], Argument(metavar="FILE|DIR...", help="Instances, or their folders.")]
Format = Annotated[
    str | None, Option("--format", metavar="NAME", help="The reader, if the content does not tell.")
]
Encoding = Annotated[
    str | None, Option("--encoding", metavar="NAME", help="The code page of a text file: cp1250.")
]
Select = Annotated[
    str | None, Option("--select", metavar="NAME", help="One of several instances in the file.")
]
Start = Annotated[
    str | None, Option("--start", metavar="DATE", help="The date of time 0: '2027-01-04 06:00'.")
]
Unit = Annotated[
    str | None,
    Option("--unit", metavar="NAME", help="Of plain numbers: seconds, minutes, hours or days."),
]
Dates = Annotated[
    str | None,
    Option("--dates", metavar="ORDER", help="How to read 03/04/2027: day-first or month-first."),
]
Columns = Annotated[
    list[str] | None,
    Option(
        "--column", metavar="ROLE=HEADER", help="Name a table's column. See `flexshop columns`."
    ),
]
Sheets = Annotated[
    list[str] | None, Option("--sheet", metavar="KIND=TITLE", help="Say what a sheet holds.")
]
IgnoreColumns = Annotated[
    list[str] | None, Option("--ignore-column", metavar="HEADER", help="Leave a column out.")
]
IgnoreSheets = Annotated[
    list[str] | None, Option("--ignore-sheet", metavar="TITLE", help="Leave a sheet out.")
]
Layout = Annotated[str | None, Option("--layout", metavar="NAME", help=f"{', '.join(LAYOUTS)}.")]
Assume = Annotated[
    list[str] | None,
    Option("--assume", metavar="QUESTION=ANSWER", help="Settle what a table leaves open."),
]
KeptColumns = Annotated[
    list[str] | None,
    Option("--attribute", metavar="HEADER", help="Keep a table's column, for plugins to read."),
]
Words = Annotated[
    list[str] | None, Option("--word", metavar="WORD=MEANING", help="Say what a status means.")
]
Profile = Annotated[
    Path | None,
    Option("--mapping", "--profile", metavar="FILE.yaml", help="How to read a table. See `map`."),
]
Plugins = Annotated[
    list[Path] | None, Option("--plugin", metavar="FILE.py", help="Load components from a file.")
]
Config = Annotated[
    str, Option("--config", metavar="NAME|PATH", help="A shipped config, or a file.")
]
Constraints = Annotated[
    list[str] | None, Option("--constraint", metavar="NAME", help="A plugin's rule to keep.")
]
Changes = Annotated[
    list[str] | None, Option("--set", metavar="KEY=VALUE", help="Change the config by dotted path.")
]
TimeLimit = Annotated[
    float | None, Option("--time-limit", metavar="SECONDS", help="The time for one run.")
]
Iterations = Annotated[
    int | None, Option("--iterations", metavar="N", help="The iterations of one run. Repeatable.")
]
Quiet = Annotated[bool, Option("--quiet", help="Show no progress.")]
Seeds = Annotated[int, Option("--seeds", metavar="N", help="Runs for each instance.")]
RunThreads = Annotated[
    int | None, Option("--threads", metavar="N", help="Threads for one run. Default: 1.")
]
BestKnown = Annotated[
    Path | None, Option("--best-known", metavar="FILE", help="A CSV, or FJSPLib's bks.json.")
]
Jobs = Annotated[
    int | None, Option("--jobs", metavar="N", help="Runs at once. Default: cores / threads.")
]
Scheduler = Annotated[
    str | None, Option("--scheduler", metavar="ADDRESS", help="Run on this Dask scheduler.")
]
Folder = Annotated[
    Path, Option("--output", metavar="DIR", help="The folder to fill, or to resume.")
]


# The flags that say how to read a file, by their keyword in `flexshop.read`.
_READING = {
    "format": Format,
    "encoding": Encoding,
    "select": Select,
    "start": Start,
    "unit": Unit,
    "dates": Dates,
    "columns": Columns,
    "sheets": Sheets,
    "ignore_columns": IgnoreColumns,
    "ignore_sheets": IgnoreSheets,
    "layout": Layout,
    "assume": Assume,
    "attributes": KeptColumns,
    "words": Words,
    "profile": Profile,
}
_PAIRS = {
    "columns": "--column takes ROLE=HEADER",
    "sheets": "--sheet takes KIND=TITLE",
    "assume": "--assume takes QUESTION=ANSWER",
    "words": "--word takes WORD=MEANING",
}


def reads_files(command: Callable[..., None]) -> Callable[..., None]:
    """Give a command every reading flag. Those that are used reach it as the dict `reading`."""

    @wraps(command)
    def run(**arguments: Any) -> None:
        given = {key: value for key in _READING if (value := arguments.pop(key)) is not None}
        given |= {key: _pairs(given[key], _PAIRS[key]) for key in _PAIRS if key in given}
        command(**arguments, reading=settled(given))

    own = [p for p in inspect.signature(command).parameters.values() if p.name != "reading"]
    flags = [
        inspect.Parameter(key, inspect.Parameter.KEYWORD_ONLY, default=None, annotation=option)
        for key, option in _READING.items()
    ]
    run.__dict__["__signature__"] = inspect.Signature(own + flags)
    run.__annotations__ = {p.name: p.annotation for p in own + flags}
    return run


def _pairs(flags: list[str], usage: str) -> dict[str, Any]:
    pairs: dict[str, list[str]] = {}
    for text in flags:
        key, _, value = text.partition("=")
        if not key.strip() or not value.strip():
            raise InputError(f"{usage}, not '{text}'")
        pairs.setdefault(key.strip(), []).append(value.strip())
    return {key: values if len(values) > 1 else values[0] for key, values in pairs.items()}


def parse_changes(settings: list[str] | None) -> dict[str, Any]:
    changes: dict[str, Any] = {}
    for setting in settings or ():
        path, equals, text = setting.partition("=")
        if not equals or not path.strip():
            raise InputError(f"--set takes KEY=VALUE, not '{setting}'")
        changes.pop(path.strip(), None)  # the order counts, and the last one wins
        changes[path.strip()] = load_yaml(text, f"--set {path}")
    return changes


def parse_now(
    text: str | None, reading: dict[str, Any], flag: str = "--now"
) -> Time | datetime | None:
    if text in (None, "now"):
        return datetime.now().replace(second=0, microsecond=0) if text else None
    if NUMBER.fullmatch(str(text).strip()):
        return parse_time(text, flag)
    if not is_date(text):
        raise InputError(
            f"{flag} must be a number or a date such as 2027-01-04 06:00, not '{text}'"
        )
    return as_datetime(dates.Dates(order=reading.get("dates")).read(text, flag))


def parse_freeze(text: str | None, shop: Instance, now: Time | datetime | None) -> Time | None:
    """Read a length of time in the shop's unit or with one of its own, or the date of its end."""
    if timed := re.fullmatch(r"([\d.]+) ?([^\W\d]+)", text or ""):
        unit = meanings("units").get(timed[2].lower())
        if unit not in UNIT_SECONDS or not shop.unit:
            raise InputError(
                f"--freeze {text} needs a unit such as h or d, and a shop that states its own"
            )
        seconds = Fraction(parse_time(timed[1], "--freeze")) * UNIT_SECONDS[unit]
        return rounded(seconds / UNIT_SECONDS[shop.unit])
    if isinstance(end := parse_now(text, {}, "--freeze"), datetime):
        return max(
            0, shop.time_of(end) - (shop.time_of(now) if isinstance(now, datetime) else now or 0)
        )
    return end


def parse_constraints(flags: list[str] | None) -> dict[str, Any]:
    """Return the change to a config that --constraint makes."""
    return {"constraints": parse_levels(flags)} if flags else {}


def parse_levels(flags: list[str]) -> list[Any]:
    """Each flag holds a name, a sum, several of those with commas, or `{name: ..., KEY: ...}`."""
    levels: list[Any] = []
    for text in flags:
        if text.lstrip().startswith("{"):
            levels.append(load_yaml(text, "--objective"))
        else:
            levels += map(str.strip, text.strip("[] ").split(","))
    return levels
