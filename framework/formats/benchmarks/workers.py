"""The text format of the flexible job shop with workers, whose files end in `.fjs` too."""

from collections.abc import Sequence

from ...components.reader import Reader
from ...model.instance import MAX_MACHINES, MAX_OPERATIONS, MAX_OPTIONS, Instance
from ...model.parts import Job, Operation
from ...model.source import Source
from ...model.values import Name, Time
from .number_text import Line, Numbers, content_lines, looks_numeric


class WorkerReader(Reader):
    """The benchmarks with workers: as .fjs, but each machine lists workers and their durations."""

    name = "workers"
    _gives_way = True

    def detect(self, source: Source) -> float:
        """A file that can be read as a plain .fjs too is one."""
        return 0.9 * (looks_numeric(source) and lists_workers(content_lines(source.text)))

    def read(self, source: Source) -> Instance:
        numbers = Numbers(source, content_lines(source.text))
        job_count, machine_count = numbers.header()
        names = [
            f"W{k + 1}" for k in range(numbers.whole("the number of workers", 1, MAX_MACHINES))
        ]
        crews: dict[str, tuple[Name]] = {str(k): (name,) for k, name in enumerate(names, 1)}
        jobs, room = [], MAX_OPERATIONS
        for job in range(1, job_count + 1):
            if not numbers.peek(1):
                raise numbers.error(
                    f"the header promises {job_count} jobs, but there are {job - 1}"
                )
            length = numbers.whole(f"the operation count of job {job}", 1, MAX_OPERATIONS)
            if (room := room - length) < 0 or numbers.place > 3 * MAX_OPTIONS:
                raise numbers.error("there are more operations or modes than the limit")
            modes = [_modes(numbers, job, machine_count, crews) for _ in range(length)]
            jobs.append(Job(job, [Operation(name=i, modes=own) for i, own in enumerate(modes, 1)]))
        if numbers.left:
            raise numbers.error(
                f"'{numbers.word('')[:20]}' follows the last of the {job_count} jobs"
            )
        machines = range(1, machine_count + 1)
        return Instance(jobs, machines=machines, resources=names, name=source.stem)


def lists_workers(lines: Sequence[Line]) -> bool:
    """Say whether there are three counts, and then a job with workers among the first lines."""
    has_counts = bool(lines) and len(lines[0].words) == 3 and "".join(lines[0].words).isdigit()
    return has_counts and any(map(_is_whole_job, lines[1:4]))


def worker_text(instance: Instance, machines: dict[Name, int]) -> str:
    """A mode with no worker or with several has no place here, and counts as the first's."""
    number = {resource.name: k for k, resource in enumerate(instance.resources, 1)}
    lines = [f"{len(instance.jobs)} {len(machines)} {len(number)}"]
    for job in instance.jobs:
        words: list[object] = [len(job.operations)]
        for step in job.operations:
            words.append(len(step.durations))
            for machine, duration in step.durations.items():
                times = step.modes.get(machine, {(): duration})
                pairs = {number[crew[0]] if crew else 1: time for crew, time in times.items()}
                words += (
                    machines[machine],
                    len(pairs),
                    *(f"{k} {time}" for k, time in pairs.items()),
                )
        lines.append(" ".join(map(str, words)))
    return "\n".join([*lines, ""])


def _modes(
    numbers: Numbers, job: int, machine_count: int, crews: dict[str, tuple[Name]]
) -> dict[int, dict[tuple[Name], Time]]:
    modes: dict[int, dict[tuple[Name], Time]] = {}
    for _ in range(numbers.whole(f"a machine count of job {job}", 1)):
        machine = numbers.whole(f"a machine of job {job}", 1)
        if machine > machine_count or machine in modes:
            problem = "twice" if machine in modes else f"but the header declares {machine_count}"
            raise numbers.error(f"job {job} names machine {machine}, {problem}")
        count = numbers.whole(f"a worker count of job {job}", 1, len(crews))
        modes[machine] = _in_one_go(numbers, count, crews) or _one_by_one(
            numbers, job, count, crews
        )
    return modes


def _in_one_go(
    numbers: Numbers, count: int, crews: dict[str, tuple[Name]]
) -> dict[tuple[Name], Time]:
    words = numbers.peek(2 * count)
    workers, times = words[::2], words[1::2]
    digits = "".join(times)
    if not (digits.isascii() and digits.isdigit() and max(map(len, times)) < 15):
        return {}
    if len(times) < count or len(crews.keys() & workers) < count:
        return {}
    numbers.place += 2 * count
    return dict(zip(map(crews.__getitem__, workers), map(int, times), strict=True))


def _one_by_one(
    numbers: Numbers, job: int, count: int, crews: dict[str, tuple[Name]]
) -> dict[tuple[Name], Time]:
    times: dict[tuple[Name], Time] = {}
    for _ in range(count):
        worker = numbers.whole(f"a worker of job {job}", 1)
        if worker > len(crews):
            raise numbers.error(
                f"job {job} names worker {worker}, but the header declares {len(crews)}"
            )
        time = numbers.time(f"a duration of job {job}")
        if times.setdefault(crews[str(worker)], time) != time:
            raise numbers.error(f"an operation of job {job} has two durations for worker {worker}")
    return times


def _is_whole_job(line: Line) -> bool:
    def count(place: int) -> int:
        if (number := int(line.words[place])) < 1:
            raise ValueError
        return number

    place = 1
    try:
        for _ in range(count(0)):
            place += 1
            for _ in range(count(place - 1)):
                place += 2 + 2 * count(place + 1)
    except (ValueError, IndexError):
        return False
    return place == len(line.words)
