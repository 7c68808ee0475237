"""A workbook to fill in: every sheet, with a line of help and an example."""

from datetime import date, datetime, time, timedelta

from ...files import StrPath
from .sheets import Rows, write_workbook


def write_template(path: StrPath) -> None:
    write_workbook(path, _sheets(date.today()), header_row=2)


def _sheets(today: date) -> dict[str, Rows]:
    monday = today + timedelta(days=7 - today.weekday())

    def day(later: int, hour: int | None = None) -> date:
        found = monday + timedelta(days=later)
        return found if hour is None else datetime.combine(found, time(hour))

    return {
        "Operations": [
            ["A row for each step and machine that can do it. Only the first four columns are "
             "needed. Replace the examples, and clear or delete the sheets that you do not need."],
            ["job", "operation", "machine", "duration", "setup", "time per piece", "family", "wait",
             "pausable", "after", "skill", "tool", "max wait", "blocking",
             "status", "actual start", "actual end", "remaining", "pin machine", "pin start"],
            ["Shaft", 10, "Lathe", None, 15, 6, "steel"],
            ["Shaft", 20, "Oven", 240, None, None, None, 60, "no"],
            ["Housing", 10, "Lathe", 180, None, None, "brass"],
            ["Housing", 10, "Mill", 120, None, None, "brass"],
            ["Gearbox", 10, "Mill, Bench", 45],
            ["Gearbox", 20, "Bench", 90, None, None, None, None, None, 10],
        ],
        "Jobs": [
            ["The quantity multiplies a time per piece. A larger weight counts more. "
             "After lists the jobs that must be done first."],
            ["job", "quantity", "release", "due", "weight", "after", "hard deadline"],
            ["Shaft", 20],
            ["Housing", None, day(0, 9)],
            ["Gearbox", None, None, day(3), 3, "Shaft, Housing"],
        ],
        "Machines": [
            ["How many there are of each, a group that operations may name, when it is free, "
             "and for how long its operator stays with each step, if not throughout."],
            ["machine", "count", "group", "available", "attended"],
            ["Lathe", 2],
            ["Mill", 1, None, day(0, 8)],
            ["Oven", 1, None, None, 10],
            ["Bench", 1],
        ],
        "Resources": [
            ["People and tools. A machine that is listed here needs one of those who can run it. "
             "Shifts and Downtime may name them too, and otherwise they are always there."],
            ["name", "count", "machines", "skills"],
            ["Turner", 2, "Lathe, Mill, Oven"],
            ["Fitter", 1, "Mill, Bench, Oven"],
        ],
        "Setups": [
            ["The changeover from one family to the next. An empty machine means all."],
            ["machine", "from", "to", "time"],
            ["Lathe", "steel", "brass", 20],
            ["Lathe", "brass", "steel", 30],
        ],
        "Transport": [
            ["The time that a job needs between two machines, for each direction."],
            ["from", "to", "time"],
            ["Lathe", "Oven", 10],
        ],
        "Shifts": [
            ["Weekly working hours. An empty machine means those with no rows of their own."],
            ["machine", "days", "from", "to", "valid from", "valid to"],
            [None, "Mon-Fri", "06:00", "14:00"],
            ["Oven", "Mon-Sat", "06:00", "22:00"],
        ],
        "Downtime": [
            ["Holidays and stops. An empty machine means all, an empty from means from the start, "
             "and a day alone under to includes that day."],
            ["machine", "from", "to"],
            [None, day(2), day(2)],
            ["Mill", day(1, 6), day(1, 10)],
        ],
        "Overtime": [
            ["Further open time, such as a Saturday. An empty machine means all."],
            ["machine", "from", "to"],
        ],
        "Settings": [
            ["When the plan begins, and the unit of numbers: seconds, minutes, hours or days."],
            ["setting", "value"],
            ["start", day(0, 6)],
            ["unit", "minutes"],
        ],
    }  # fmt: skip
