"""The purposes that a sheet can have, and the roles of the columns on each."""

from ..vocabulary import section

CALENDARS = ("shifts", "breaks", "downtime", "overtime")
PURPOSES = (
    *("operations", "jobs", "machines", "resources", "setups", "transport", *CALENDARS),
    *("settings", "sequences", "times", "attributes"),
)
PROGRESS = ("status", "quantity_done", "quantity_left", "share_done")
ACTUALS = ("actual_start", "actual_end", "actual_machine", "actual_operator", "remaining")
NEEDS = ("operator", "skill", "tool", "attended")
# Any one of these gives an operation its time.
TIMES = ("duration", "piece_time", "rate", "total", "load_time")
_OF_JOB = (
    *("job", "product", "quantity", "load_size", "release", "due", "weight", "priority"),
    *("family", "deadline", *PROGRESS),
)
_WEEKLY = ("machine", "days", "from", "to", "operator", "valid_from", "valid_to", "date", "status")
_DATED = ("machine", "from", "to", "date", "duration", "unit", "operator", "status")
ROLES = {
    "operations": (
        *(*_OF_JOB, "operation", "sequence", "machine", "group", "count", "route", *TIMES),
        *("setup", "base_quantity", "efficiency", "unit", "wait", "pausable", "max_wait"),
        *("blocking", *ACTUALS, "pin_machine", "pin_start", "after", "after_job"),
        *("after_operation", "after_machine", "before_job", "plan_start", *NEEDS),
    ),
    "jobs": (*_OF_JOB, "after", "after_job", "before_job"),
    "machines": (
        *("machine", "available", "count", "group", "status", *NEEDS),
        *("rate", "piece_time", "load_time", "load_size", "efficiency"),
    ),
    "resources": ("resource", "count", "skill", "machine"),
    "setups": (
        *("machine", "from_family", "to_family", "from_job", "to_job", "from_operation"),
        *("to_operation", "from", "to", "duration", "unit"),
    ),
    "transport": ("from", "to", "duration", "unit"),
    "shifts": (*_WEEKLY, "break_from", "break_to"),
    "breaks": _WEEKLY,
    "downtime": _DATED,
    "overtime": _DATED,
}
# The roles that hold a length of time, and on each kind of sheet those that hold a point in time.
SPANS = (
    *("duration", "piece_time", "total", "load_time"),
    *("setup", "wait", "attended", "max_wait", "remaining"),
)
DATED = {
    "operations": ("release", "due", "deadline", "actual_start", "actual_end", "pin_start"),
    "jobs": ("release", "due", "deadline"),
    "machines": ("available",),
    **dict.fromkeys(("downtime", "overtime"), ("from", "to", "date")),
    **dict.fromkeys(("shifts", "breaks"), ("valid_from", "valid_to", "date")),
}
MOMENTS = ("plan_start", *(role for roles in DATED.values() for role in roles))


def all_roles() -> list[str]:
    on_sheet = (role for roles in section("on_sheet").values() for role in roles)
    return list(dict.fromkeys([*section("columns"), *on_sheet]))
