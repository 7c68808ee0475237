"""The builder: columns with roles become an instance. It reads no header."""

from dataclasses import replace
from typing import Any

from ....errors import InputError, PartError
from ....model.instance import Instance
from ....model.parts import Job, Operation
from ....model.values import Name, assign
from ..book import Book
from ..mapping.choices import Choices
from .attributes import KeptAttributes
from .branches import name_by_machine
from .calendar import Calendars
from .changeovers import read_setups, read_transport
from .jobs import JobRows, job_facts, job_labels, link_jobs
from .machines import Park
from .names import Names
from .needs import RowNeeds
from .pace import Work
from .plain import plain_routes
from .precedence import read_precedence
from .progress import Progress, broken_machines, without_machines
from .resources import Staff
from .steps import Step, read_steps
from .times import Times


def build_instance(book: Book, choices: Choices) -> tuple[Instance, str | None]:
    """Return the instance, and the unit of its times if anything tells it."""
    names, settings = Names(), book.settings
    name_by_machine(book.routing)
    rows = link_jobs(book, names, choices)
    times = Times(book, choices)
    park = Park(book, names, times, choices)
    broken = broken_machines(book.grids("machines"), park, choices)
    work = Work(book, rows, park, times, broken)
    staff = Staff(book, names, park, times)
    needs = RowNeeds(book, staff, park, times, choices)
    routes, step_of = read_steps(rows, names, park, work, times, choices, needs)
    facts, doubt = job_facts(rows, routes, names, times)
    read_precedence(rows, routes, step_of, facts, names, choices)
    setups = read_setups(book, routes, step_of, names, park, times)
    Progress(rows, names, park, work, times, choices).read(step_of, facts)
    if broken:
        without_machines(rows, routes, facts, broken)
    shifts, downtime, overtime = Calendars(book, park, staff, times).read()
    transport = read_transport(book, park, times)
    machines, unit = park.machines(), times.unit if times.has_clock or shifts else None
    if resources := staff.resources():
        machines = [replace(m, needs=needs.of_machine(m.name)) for m in machines]
    if kept := KeptAttributes(book, rows, step_of, park, names):
        machines = [replace(m, attributes=kept.of("machine", m.name) or {}) for m in machines]
        resources = [replace(r, attributes=kept.of("resource", r.name) or {}) for r in resources]
        for job, route in routes.items():
            facts.setdefault(job, {})["attributes"] = kept.of("job", job)
            for step in route:
                step.facts = (step.facts or {}) | {
                    "attributes": kept.of("operation", job, step.name)
                }
    attributes = kept.of("instance")
    kept.require_all_taken()
    is_plain = not resources and not any(
        [*facts.values(), setups, transport, shifts, downtime, overtime, times.start, unit]
    )
    jobs = (is_plain and plain_routes(routes, machines)) or [
        _job(rows, name, route, facts.get(name, {})) for name, route in routes.items()
    ]
    try:
        instance = Instance(
            jobs,
            machines=machines,
            setups=setups,
            transport=transport,
            shifts=[shift for shift, _, _ in shifts],
            downtime=[stop for stop, _, _ in downtime],
            overtime=[span for span, _, _ in overtime],
            resources=resources,
            attributes=attributes,
            start=times.start,
            unit=unit,
            name=settings.name,
        )
    except PartError as error:
        for kind, parts in (("shift", shifts), ("downtime", downtime), ("overtime", overtime)):
            if isinstance(place := error.place.get(kind), int):
                raise parts[place][1].error(error, parts[place][2]) from None
        if not (route := next((r for j, r in routes.items() if j == error.place.get("job")), [])):
            raise
        step = next((s for s in route if s.name == error.place.get("operation")), route[0])
        raise rows.error(error, step.row) from None
    times.warn_of_rounding()
    assign(instance, "_labels", job_labels(rows))
    if doubt:
        assign(instance, "_weights_in_doubt", doubt)
    return instance, times.unit


def _job(rows: JobRows, name: Name, route: list[Step], facts: dict[str, Any]) -> Job:
    try:
        chain = [_operation(at := step) for step in route]
        at = route[0]
        return Job(name, chain, **facts)
    except InputError as error:
        raise rows.error(error, at.row) from None


def _operation(step: Step) -> Operation:
    facts = step.facts or {}
    return Operation(None if "modes" in facts else step.durations, name=step.name, **facts)
