"""The `.fjs` text format of the flexible job shop benchmarks."""

from collections.abc import Sequence
from itertools import product

from ...components.reader import Reader
from ...errors import InputError
from ...model.instance import MAX_OPERATIONS, Instance
from ...model.parts import SetupBasis, SetupKey, Setups
from ...model.routes import Routes
from ...model.source import Source
from ...model.values import Time
from . import bulk
from .assembly import begins_with_arcs
from .number_text import (
    Jobs,
    Line,
    MachineNumbers,
    Numbers,
    confidence,
    content_lines,
    looks_numeric,
)
from .workers import lists_workers


class FjsReader(Reader):
    """The benchmarks' .fjs: jobs, machines, each operation's options, and any setup matrices."""

    name = "fjs"

    def detect(self, source: Source) -> float:
        lines = content_lines(source.text) if looks_numeric(source) else []
        if not lines or not lines[0].is_numeric:
            return 0
        # A third number is telling, and a large file must not be parsed twice.
        has_third = len(lines[0].words) == 3 and not begins_with_arcs(lines)
        has_third = has_third and not lists_workers(lines)
        if has_third or (len(lines) > 50 and all(map(_is_whole_job, lines[1:50]))):
            return 1
        return confidence(lambda: _parse(source, lines), lines, _is_whole_job)

    def read(self, source: Source) -> Instance:
        jobs, machines, setups = _parse(source, content_lines(source.text))
        return Instance(jobs, machines=machines, setups=setups, name=source.stem)


def _parse(source: Source, lines: list[Line]) -> tuple[Jobs | Routes, range, list[Setups]]:
    # Where the header has no line of its own, only trying tells its length.
    length = len(lines[0].words) if lines else 2
    is_headed = lines and length in (2, 3)
    if is_headed and (regular := bulk.flexible(lines[1:], *Numbers(source, lines[:1]).header())):
        return *regular, []
    readings, errors = [], []
    for header in [length] if length in (2, 3) else [3, 2]:
        try:
            readings.append(_parse_with(Numbers(source, lines), header))
        except InputError as error:
            errors.append(error)
    if len(readings) > 1:
        raise source.error("the header may have two numbers or three: give it a line of its own")
    if readings:
        return readings[0]
    raise errors[0]


def _parse_with(numbers: Numbers, header: int) -> tuple[Jobs, range, list[Setups]]:
    job_count, machine_count = numbers.header()
    if header == 3:
        numbers.word("the third header number")  # the mean flexibility, and often wrong
    machines, room = MachineNumbers(machine_count), MAX_OPERATIONS
    jobs: Jobs = []
    for job in range(1, job_count + 1):
        if not numbers.peek(1):
            raise numbers.error(f"the header promises {job_count} jobs, but there are {job - 1}")
        length = numbers.whole(f"the operation count of job {job}", 1, MAX_OPERATIONS)
        if (room := room - length) < 0:
            raise numbers.error(f"there are more operations than the limit of {MAX_OPERATIONS:,}")
        jobs.append([_operation(numbers, machines, job) for _ in range(length)])
    names = machines.names(usual_first=1)
    return jobs, names, _setups(numbers, jobs, names) if numbers.left else []


def _operation(numbers: Numbers, machines: MachineNumbers, job: int) -> dict[int, Time]:
    count = numbers.whole(f"a machine count of job {job}", 1)
    if regular := machines.take_pairs(numbers, count):
        return regular
    durations: dict[int, Time] = {}
    what = f"a duration of job {job}"
    for _ in range(count):
        machine, duration = machines.take(numbers, job), numbers.time(what)
        if durations.setdefault(machine, duration) != duration:
            raise numbers.error(f"an operation of job {job} has two durations on machine {machine}")
    return durations


def _setups(numbers: Numbers, jobs: Jobs, machines: range) -> list[Setups]:
    for by, keys in matrix_keys(jobs).items():
        if numbers.left == len(machines) * len(keys) ** 2 and numbers.at_line_start:
            return [
                Setups(
                    {p: time for p in product(keys, keys) if (time := numbers.time("a setup"))},
                    by=by,
                    machines=[machine],
                )
                for machine in machines
            ]
    left, word = numbers.left, numbers.word("")
    raise numbers.error(
        f"'{word[:20]}' follows the last of the {len(jobs)} jobs. The rest ({left} in all) is not "
        "one setup matrix for each machine, so the file is damaged or its header is wrong"
    )


def matrix_keys(jobs: Sequence[Sequence[object]]) -> dict[SetupBasis, list[SetupKey]]:
    """Return the rows of a setup matrix, for both kinds of matrix."""
    return {
        "job": list(range(1, len(jobs) + 1)),
        "operation": [(j, i + 1) for j, job in enumerate(jobs, 1) for i in range(len(job))],
    }


def _is_whole_job(line: Line) -> bool:
    place = 1
    try:
        for _ in range(int(line.words[0])):
            place += 1 + 2 * max(0, int(line.words[place]))
    except (ValueError, IndexError):
        return False
    return place == len(line.words)
