"""The commands for instances: `info`, `convert`, `generate`, `template` and `columns`."""

from collections import Counter
from collections.abc import Sequence
from datetime import timedelta
from itertools import islice
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

from ..api.reading import read
from ..api.schedules import write
from ..composition.registry import Registry
from ..errors import InputError, did_you_mean
from ..files import by_suffix
from ..formats.conversion import fjs_text
from ..formats.detection import read_file
from ..formats.profile import save_profile
from ..formats.tables.mapping.roles import all_roles
from ..formats.tables.template import write_template
from ..formats.tables.vocabulary import section
from ..model import generator
from ..model.calendar import owners, shift_text
from ..model.clock import UNIT_SECONDS, date_text
from ..model.hours import own_shifts
from ..model.instance import Instance
from ..model.parts import Job
from ..model.progress.record import status_of
from ..model.resources import Need
from ..model.resources.staffing import ways_of
from ..model.timeline import Calendar
from ..model.values import Time
from . import options
from .console import say

_SHOWN, _MAX_CALENDARS = 8, 200


@options.reads_files
def info(
    file: options.File,
    save: Annotated[
        Path | None,
        Option(
            "--save-profile", metavar="FILE.yaml", help="Keep the reading flags, for --profile."
        ),
    ] = None,
    plugin: options.Plugins = None,
    *,
    reading: dict[str, Any],
) -> None:
    """Show what was understood of an instance."""
    found = read_file(file, Registry(plugin or (), for_reading=True), **reading)
    instance, format = found.instance, found.format
    times = [time for _, step in instance.operations() for time in step.durations.values()]
    constraints = sorted(feature.replace("_", " ") for feature in instance.features)
    say(f"format       {format}")
    for line in found.details:
        say(line)
    if instance.start:
        say(f"start        {date_text(instance.start)}")
    if instance.unit and not found.details:
        say(f"unit         {instance.unit}")
    say(f"jobs         {len(instance.jobs)}: {_some([job.name for job in instance.jobs])}")
    say(f"machines     {len(instance.machines)}: {_some([m.name for m in instance.machines])}")
    if instance.resources:
        names = [f"{r.name}{f' ({r.count})' * (r.count > 1)}" for r in instance.resources]
        say(f"resources    {len(names)}: {_some(names)}")
    say(f"operations   {instance.operation_count}")
    say(f"flexibility  {len(times) / instance.operation_count:.2f} machines for an operation")
    say(f"durations    {min(times)} to {max(times)}")
    say(f"constraints  {', '.join(constraints) or 'none'}")
    say(f"due dates    {sum(job.due is not None for job in instance.jobs)}")
    kept = {
        f"{key} ({kind})": None for kind, _, own in instance._attributes_by_part() for key in own
    }
    if kept:
        say(f"attributes   {_some(list(kept))}")
    if instance._states_progress:
        counts = Counter(status_of(job, step) for job, step in instance.operations())
        say(f"progress     {', '.join(f'{n} {status}' for status, n in counts.items())}")
    if "calendars" in instance.features:
        _show_hours(instance)
    _spell_out(instance, instance.jobs[0])
    if save:
        if save.suffix.lower() not in (".yaml", ".yml") or (save.exists() and save.samefile(file)):
            raise InputError(f"cannot write {save}: a profile needs a .yaml file of its own")
        save_profile(reading, save)
        say(f"wrote {save}")


def _show_hours(instance: Instance) -> None:
    say("open hours   in the first 7 days" if instance.start else "open time    less downtime")
    names = [part.name for parts in (instance.machines, instance.resources) for part in parts]
    week = instance.time_of(instance.start + timedelta(7)) if instance.start else 0
    width = max(len(str(name)) for name in names)
    for name in names[:_MAX_CALENDARS]:
        words = [
            "{} {}-{}".format(*shift_text(shift))
            + f" from {shift.valid_from}" * bool(shift.valid_from)
            + f" until {shift.valid_to}" * bool(shift.valid_to)
            for shift in own_shifts(instance, name)
        ] or ["always"]
        machines = [machine.name for machine in instance.machines]
        for kind, rows in (("overtime", instance.overtime), ("downtime", instance.downtime)):
            if count := sum(name in owners(row, machines) for row in rows):
                words.append(f"{count} row(s) of {kind}")
        hours = (
            Calendar(instance, name).open_time(0, week)
            * UNIT_SECONDS[instance.unit or "hours"]
            / 3600
        )
        say(f"  {name!s:<{width}}  {f'{hours:5.1f} h: ' * bool(week)}{'; '.join(words)}")


def _spell_out(instance: Instance, job: Job) -> None:
    def moment(time: Time) -> object:
        return date_text(instance.date_of(time)) if instance.start else time

    facts = [f"released at {moment(job.release)}"] if job.release else []
    facts += [] if job.due is None else [f"due at {moment(job.due)}"]
    facts += [] if job.deadline is None else [f"deadline {moment(job.deadline)}"]
    facts += [f"weight {job.weight}"] * (job.weight != 1)
    facts += [f"after {_some(job.after)}"] * bool(job.after)
    say(f"job {job.name}{f' ({_some(facts)})' * bool(facts)} begins:")
    for step in job.operations[:_SHOWN]:
        facts = [_some([f"{time} on {machine}" for machine, time in step.durations.items()])]
        if step.after is not None:
            links = [" ".join(map(str, a)) if isinstance(a, tuple) else a for a in step.after]
            facts.append(f"after {_some(links) or 'nothing'}")
        for way in islice(ways_of(instance, step), _SHOWN):
            crews = [" + ".join(map(str, crew)) or "nobody" for crew in way.modes if step.modes]
            wanted = [f"one of {_some(crews)}"] * bool(crews) + list(map(_need, way.needs))
            facts += [f"on {way.machine} it needs {', and '.join(wanted)}"] * bool(wanted)
        facts += [f"family {step.family}"] * (step.family is not None)
        facts += ["may not pause"] * (not step.pausable)
        facts += [f"then waits {step.wait}"] * bool(step.wait)
        facts += [f"then waits at most {step.max_wait}"] * (step.max_wait is not None)
        facts += ["blocks its machine"] * step.blocking + ["pinned"] * bool(step.pin)
        facts += [status_of(job, step)] * instance._states_progress
        say(f"  {step.name}: {'; '.join(facts)}")


def _need(need: Need) -> str:
    names = f"{'one of ' * (len(need.resources) > 1)}{_some(need.resources)}"
    return f"{names} for {need.length}" if need.length else names


def _some(names: Sequence[object]) -> str:
    return ", ".join(map(str, names[:_SHOWN])) + (", ..." if len(names) > _SHOWN else "")


@options.reads_files
def convert(
    file: options.File,
    output: Annotated[
        Path, Argument(metavar="OUTPUT", help=".json, .yaml, .xlsx, .csv, .tsv, .fjs or .jsp.")
    ],
    lossy: Annotated[bool, Option("--lossy", help="Write it even if data is lost.")] = False,
    bom: Annotated[bool, Option("--bom", help="Mark a CSV so that Excel shows accents.")] = False,
    plugin: options.Plugins = None,
    *,
    reading: dict[str, Any],
) -> None:
    """Write an instance in another format. It refuses to drop data."""
    instance = read(file, plugins=plugin or (), **reading)
    if output.exists() and output.samefile(file):
        raise InputError(f"{output} is the file that is being converted")
    write(instance, output, lossy=lossy, bom=bom)
    say(f"wrote {output}")


def generate(
    jobs: int = 10,
    machines: int = 5,
    operations: Annotated[int, Option(help="For each job.")] = 5,
    flexibility: Annotated[int, Option(help="The most machines for an operation.")] = 3,
    max_duration: int = 99,
    families: Annotated[int, Option(help="Setup families.")] = 0,
    max_release: int = 0,
    max_transport: int = 0,
    workers: Annotated[int, Option(help="People who differ in skill and speed.")] = 0,
    operators: Annotated[int, Option(help="People who are alike. Each operation needs one.")] = 0,
    seed: int = 0,
    output: Annotated[
        Path | None, Option(metavar="FILE", help="Any format of convert. Default: .fjs to stdout.")
    ] = None,
) -> None:
    """Make a random instance, the same for the same seed."""
    instance = generator.generate(
        jobs=jobs,
        machines=machines,
        operations=operations,
        flexibility=flexibility,
        max_duration=max_duration,
        families=families,
        max_release=max_release,
        max_transport=max_transport,
        workers=workers,
        operators=operators,
        seed=seed,
    )
    if output:
        write(instance, output)
        say(f"wrote {output}")
    elif families or max_release or max_transport or operators:
        raise InputError(".fjs cannot hold these constraints: add --output FILE.json")
    else:
        print(fjs_text(instance), end="")


def template(
    output: Annotated[Path, Argument(metavar="FILE.xlsx", help="The workbook to write.")],
) -> None:
    """Write a workbook to fill in, with every sheet, an example and a line of help."""
    if output.exists():
        raise InputError(f"{output} exists, and may be filled in already. Choose another name")
    by_suffix(output, {".xlsx": write_template})(output)
    say(f"wrote {output}")


def columns(
    role: Annotated[str | None, Argument(metavar="[ROLE]", help="Show only this one.")] = None,
) -> None:
    """List the roles of a table's columns, and the headers that are known for them."""
    known, more = section("columns"), section("on_sheet")
    if role is not None and role not in all_roles():
        raise InputError(f"there is no role '{role}'; {did_you_mean(role, all_roles())}")
    for name in [role] if role else all_roles():
        names = dict(known.get(name, {}))
        say(f"{name}: {names.pop('help', 'A side of a setup time.')}")
        names |= {f"on {sheet}": roles[name] for sheet, roles in more.items() if name in roles}
        for language, text in names.items():
            say(f"  {language}: {text}")
    for kind, text in section("sheets").items() if role is None else ():
        say(f"sheet {kind}: {text}")
