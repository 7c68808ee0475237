"""Reads flexshop's own JSON and YAML format, which holds every feature."""

import re
from collections.abc import Callable, Iterator
from datetime import date
from typing import Any

from ...components.reader import Reader
from ...errors import PartError
from ...model.calendar import Downtime, Overtime, Shift
from ...model.clock import as_unit
from ...model.instance import Instance
from ...model.parts import Job, Machine, Operation, Predecessor, SetupKey, Setups
from ...model.source import Source
from ...model.values import Name, Time, as_time
from ..dates import Dates, is_date
from ..scalars import NUMBER, parse_name, parse_number
from .document import FORMAT_VERSION
from .progress import read_actual, read_pin, read_status
from .resources import read_modes, read_needs, read_resource
from .trees import Node, load_tree, looks_like_json

_KEYS = (
    *("name", "start", "unit", "machines", "resources", "shifts", "downtime", "jobs", "setups"),
    *("transport", "attributes", "overtime"),
)
_TRUTHS = {"true": True, "yes": True, "false": False, "no": False}
# By list: the keys of its items that hold a point in time.
_MOMENTS = {
    "jobs": ("release", "due", "deadline"),
    "machines": ("available",),
    "downtime": ("from", "to"),
    "overtime": ("from", "to"),
    "shifts": ("valid_from", "valid_to"),
}


class DocumentReader(Reader):
    """flexshop's own JSON or YAML, which holds every feature."""

    name = "flexshop"

    def detect(self, source: Source) -> float:
        keys = (key for key in ("jobs", "format_version") if key in source.text)
        keyed = any(re.search(rf"(^|[{{,]) *{key} *:", source.text, re.MULTILINE) for key in keys)
        return 0.9 if looks_like_json(source) or keyed else 0

    def read(self, source: Source) -> Instance:
        root = load_tree(source)
        root.require_version(FORMAT_VERSION)
        if "schedule" in root.mapping():
            raise root.error("this is a result, not an instance")
        root.only("format_version", *_KEYS)
        times = _Moments(root, source)
        jobs = [_job(node, place, times) for place, node in enumerate(root["jobs"], 1)]
        try:
            return Instance(
                jobs,
                machines=root["machines"].optional(lambda all_: [_machine(m, times) for m in all_]),
                setups=[_setups(node) for node in root["setups"]],
                transport=_pair_times(root["transport"], Node.name),
                name=str(root["name"].optional(Node.name) or source.stem),
                shifts=[_shift(node, times) for node in root["shifts"]],
                downtime=[_downtime(node, times) for node in root["downtime"]],
                overtime=[_overtime(node, times) for node in root["overtime"]],
                resources=[read_resource(node) for node in root["resources"]],
                attributes=root["attributes"].attributes(),
                start=times.start,
                unit=source.unit or root["unit"].optional(lambda n: n.build(as_unit, n.value)),
            )
        except PartError as error:
            raise _node_at(root, jobs, error.place).error(error) from None


class _Moments:
    """Reads points in time, each of which is a number or a date."""

    def __init__(self, root: Node, source: Source) -> None:
        self._dates = Dates(self._all(root), source.dates, source.warn)
        if source.start is None:
            self.start = root["start"].optional(self.day)
        else:
            self.start = self._dates.read(source.start, "--start")

    def any(self, node: Node) -> Time | date:
        if is_date(node.value):
            return self.day(node)
        if isinstance(node.value, str) and not NUMBER.fullmatch(node.value.strip()):
            raise node.error(f"the value must be a number or a date, not '{node.value[:40]}'")
        number = node.build(parse_number, node.present(), "the value")
        return node.build(as_time, number, "the value", signed=True)

    def earliest(self, node: Node) -> Time | date:
        """Read a release or an available time. One before the start is 0."""
        moment = node.optional(self.any) or 0
        if isinstance(moment, date) or moment >= 0:
            return moment
        return 0 if self.start else node.time()

    def day(self, node: Node) -> date:
        return node.build(self._dates.read, node.value, "the value")

    @staticmethod
    def _all(root: Node) -> Iterator[object]:
        yield root["start"].value
        for group, keys in _MOMENTS.items():
            items = root[group].value
            for item in items if isinstance(items, list) else ():
                yield from map(item.get, keys) if isinstance(item, dict) else ()
                steps = item.get("operations") if isinstance(item, dict) else None
                for step in steps if isinstance(steps, list) else ():
                    for own in map(step.get, ("actual", "pin")) if isinstance(step, dict) else ():
                        yield from map(own.get, ("start", "end")) if isinstance(own, dict) else ()


def _job(node: Node, place: int, times: _Moments) -> Job:
    node.only(
        "name",
        "release",
        "due",
        "deadline",
        "status",
        "weight",
        "after",
        "operations",
        "attributes",
    )
    weight = node["weight"].optional(lambda n: n.build(parse_number, n.value, "the weight"))
    return node.build(
        Job,
        place if node["name"].value is None else node["name"].name(),
        [_operation(step, number, times) for number, step in enumerate(node["operations"], 1)],
        release=times.earliest(node["release"]),
        due=node["due"].optional(times.any),
        deadline=node["deadline"].optional(times.any),
        status=node["status"].optional(read_status),
        weight=1 if weight is None else weight,
        after=node["after"].optional(_names) or (),
        attributes=node["attributes"].attributes(),
    )


def _operation(node: Node, place: int, times: _Moments) -> Operation:
    listed = node.only("durations", *_OPERATION_KEYS, *_TIMED_KEYS)["durations"]
    machines = {} if listed.value is None and node["modes"].value else listed.mapping()
    durations = {listed.build(parse_name, m, "a machine"): listed[m].time() for m in machines}
    if len(durations) < len(machines):
        raise listed.error("a machine is listed twice")
    given = {
        key: _TIMED_KEYS[key](node[key], times.any)
        if key in _TIMED_KEYS
        else _OPERATION_KEYS[key](node[key])
        for key, value in node.value.items()
        if value is not None and key != "durations"
    }
    return node.build(Operation, durations, **{"name": place} | given)


def _predecessors(node: Node) -> list[Predecessor]:
    return [_operation_key(n) if isinstance(n.value, list) else n.name() for n in node.items()]


def _truth(node: Node) -> bool:
    if (truth := _TRUTHS.get(str(node.value).strip().lower())) is None:
        raise node.error(f"expected true or false, not '{str(node.value)[:40]}'")
    return truth


_OPERATION_KEYS: dict[str, Callable[[Node], Any]] = {
    "name": Node.name,
    "family": Node.name,
    "after": _predecessors,
    "wait": Node.time,
    "max_wait": Node.time,
    "blocking": _truth,
    "pausable": _truth,
    "needs": read_needs,
    "modes": read_modes,
    "attributes": Node.attributes,
    "status": read_status,
}
_TIMED_KEYS = {"actual": read_actual, "pin": read_pin}


def _names(node: Node) -> list[Name]:
    return [item.name() for item in node.items()]


def _machine(node: Node, times: _Moments) -> Machine:
    if not isinstance(node.value, dict):
        return Machine(node.name())
    node.only("name", "available", "needs", "attributes")
    available, needs = times.earliest(node["available"]), read_needs(node["needs"])
    return Machine(
        node["name"].name(),
        available=available,
        needs=needs,
        attributes=node["attributes"].attributes(),
    )


def _owners(node: Node) -> dict[str, Any]:
    if node["resources"].value == []:
        raise node["resources"].error("it lists no resources: leave the list out to mean machines")
    return {"machines": node["machines"].optional(_names), "resources": _names(node["resources"])}


def _shift(node: Node, times: _Moments) -> Shift:
    node.only("machines", "resources", "days", "from", "to", "valid_from", "valid_to")
    valid = {key: node[key].optional(times.day) for key in ("valid_from", "valid_to")}
    # As text, since some count Monday as 0 and some as 1.
    days = [str(day.value) for day in node["days"].items()]
    hours = node["from"].present(), node["to"].present()
    return node.build(Shift, days, *hours, **_owners(node), **valid)


def _downtime(node: Node, times: _Moments) -> Downtime:
    node.only("machines", "resources", "from", "to")
    span = times.any(node["from"]), node["to"].optional(times.any)
    return node.build(Downtime, *span, **_owners(node))


def _overtime(node: Node, times: _Moments) -> Overtime:
    node.only("machines", "resources", "from", "to")
    return node.build(Overtime, times.any(node["from"]), times.any(node["to"]), **_owners(node))


def _node_at(root: Node, jobs: list[Job], place: dict[str, Any]) -> Node:
    for key, group in (("shift", "shifts"), ("downtime", "downtime"), ("overtime", "overtime")):
        if key in place:
            return list(root[group])[int(place[key])]
    for node in root["machines"] if "machine" in place else ():
        if isinstance(node.value, dict) and node["name"].name() == place["machine"]:
            return node
    for job, node in zip(jobs, root["jobs"], strict=True):
        if job.name == place.get("job"):
            steps = zip(job.operations, node["operations"], strict=True)
            return next((n for step, n in steps if step.name == place.get("operation")), node)
    return root


def _setups(node: Node) -> Setups:
    by = node.only("by", "machines", "times")["by"].optional(Node.name) or "family"
    return node.build(
        Setups,
        _pair_times(node["times"], _operation_key if by == "operation" else Node.name),
        by=by,
        machines=node["machines"].optional(_names),
    )


def _operation_key(node: Node) -> SetupKey:
    names = [part.name() for part in node]
    if len(names) != 2:
        raise node.error("expected [job, operation]")
    return names[0], names[1]


def _pair_times(rows: Node, key: Callable[[Node], Any]) -> dict[Any, Time]:
    times: dict[Any, Time] = {}
    for row in rows:
        row.only("from", "to", "time")
        pair, time = (key(row["from"]), key(row["to"])), row["time"].time()
        if times.setdefault(pair, time) != time:
            raise row.error(f"there are two times from {pair[0]} to {pair[1]}")
    return times
