"""What `solve` prints about a run, while it goes on and when it is over."""

import re
from collections.abc import Iterator

from ..formats.schedules.writer import OBJECTIVE_NOTE, is_for_makespan
from ..model.clock import day_text
from ..model.result import Progress, Result, relative_gap

_MAX_JOBS_LISTED = 20
_MAX_RESOURCES_LISTED = 8
_BLIND_TO_DUE_DATES = {"makespan", "flow_time", "setup_time", "workload"}


def progress_line(progress: Progress) -> str:
    values = progress.objectives or {"makespan": progress.makespan or 0}
    bounds = {"makespan": progress.lower_bound, **progress.bounds}
    parts = [f"{progress.seconds:5.1f} s"]
    for label, value in values.items():
        parts.append(f"{label} {value}")
        if label in bounds:
            parts += [] if list(values) == ["makespan"] else [f"bound {bounds[label]}"]
            parts.append(f"gap {relative_gap(value, bounds[label]):.2%}")
    parts += [f"breaks rules by {progress.violation}"] * bool(progress.violation)
    return "  ".join([*parts, f"{progress.iterations:,} iterations"])


def summary(result: Result) -> Iterator[str]:
    yield from _values(result)
    yield from _violations(result)
    instance = result.instance
    if instance.start:
        span = f"{day_text(instance.start)} to {instance._when(result.makespan)}"
        yield f"plan         {span}, with times in {instance.unit}"
    yield (
        f"search       {result.iterations:,} iterations in {result.seconds:.1f} s, "
        f"seed {result.seed}, stopped by: {result.stopped_by.replace('_', ' ')}"
    )
    if result.stopped_by == "stagnation":
        yield "             It had long stopped improving. To search longer, pass --time-limit."
    if (replan := result.replan) and replan.compared:
        yield f"changed      {replan.changed} of {replan.compared} operations that had not started"
    if replan and replan.followed:
        yield (
            "past         The shop states no status, so the old plan is taken to have been "
            f"followed until {instance._when(replan.now)}."
        )
    if loads := sorted(result.resource_loads.items(), key=lambda pair: -pair[1]):
        listed = [f"{name} {load:.0%}" for name, load in loads[:_MAX_RESOURCES_LISTED]]
        yield f"load         {', '.join(listed)}{', ...' * (len(loads) > len(listed))}"
    yield from _lateness(result)


def _values(result: Result) -> Iterator[str]:
    if is_for_makespan(result):
        yield f"makespan     {result.makespan} ({result.status})"
        yield f"lower bound  {result.lower_bound} (gap {result.gap:.2%})"
        return
    for label, value in result.objectives.items():
        line = f"{label:<11}  {value}"
        if (bound := result.bounds.get(label)) is not None:
            line += f" (lower bound {bound}, gap {relative_gap(value, bound):.2%})"
        yield line
    if "makespan" not in result.objectives:
        yield f"makespan     {result.makespan}"
    yield f"status       {result.status}"


def _violations(result: Result) -> Iterator[str]:
    if found := result.violations:
        why = "exists" if result.status == "infeasible" else "was found"
        yield f"violations   {len(found)}: no schedule {why} that keeps every rule"
        worst = sorted(found, key=lambda violation: -violation.amount)
        yield from (f"  {violation}" for violation in worst[:_MAX_JOBS_LISTED])
    if len(found) > _MAX_JOBS_LISTED:
        yield "             The others are in the output files."


def _lateness(result: Result) -> Iterator[str]:
    if not (lateness := result.lateness):
        return
    instance, late = result.instance, sum(time > 0 for time in lateness.values())
    yield f"lateness     {late} of {len(lateness)} jobs end after their due date"
    listed = sorted(lateness, key=lambda job: -lateness[job])[:_MAX_JOBS_LISTED]
    due = {job.name: job.due or 0 for job in instance.jobs}
    width, room = max(len(str(job)) for job in listed), 12 if instance.unit else 9
    for job in listed:
        line = f"  {'+' * (lateness[job] >= 0) + instance._how_long(lateness[job]):>{room}}  {job}"
        if instance.start:
            done, wanted = (
                instance._when(due[job] + lateness[job]),
                instance._when(due[job], day_end=True),
            )
            line = f"{line:<{room + 4 + width}}  done {done}, due {wanted}"
        yield line
    if len(lateness) > _MAX_JOBS_LISTED:
        yield "             The others are in the .json and .xlsx output."
    if is_for_makespan(result):
        yield OBJECTIVE_NOTE
    names = set(re.findall(r"\b[^\W\d]\w*", " ".join(result.objectives)))
    if late and names <= _BLIND_TO_DUE_DATES:
        yield "To plan for the due dates, pass --objective tardiness."
