"""The precedence graphs of Birgin et al. (2014): the DAFJS and YFJS benchmarks."""

from ...components.reader import Reader
from ...model.instance import MAX_MACHINES, MAX_OPERATIONS, MAX_OPTIONS, Instance
from ...model.parts import Job, Operation
from ...model.source import Source
from ...model.values import Time
from .number_text import Line, Numbers, content_lines, looks_numeric

_PEEK = 20_000


class AssemblyReader(Reader):
    """The assembly benchmarks: operations, arcs, machines, each arc, each operation's options."""

    name = "assembly"
    _gives_way = True

    def detect(self, source: Source) -> float:
        lines = content_lines(source.text[:_PEEK]) if looks_numeric(source) else []
        # Above a damaged .fjs, and below one that can be read.
        return 0.8 if begins_with_arcs(lines) else 0

    def read(self, source: Source) -> Instance:
        numbers = Numbers(source, content_lines(source.text))
        count = numbers.whole("the number of operations", 1, MAX_OPERATIONS)
        arcs = numbers.whole("the number of arcs", 0, MAX_OPTIONS)
        machines = numbers.whole("the number of machines", 1, MAX_MACHINES)
        before: dict[int, set[int]] = {}
        for _ in range(arcs):
            u, v = (numbers.whole("an arc's operation", 0, count - 1) for _ in range(2))
            before.setdefault(v, set()).add(u)
        durations = [_options(numbers, v, machines) for v in range(count)]
        if numbers.left:
            word = numbers.word("")
            raise numbers.error(f"'{word[:20]}' follows the last of the {count} operations")
        jobs = []
        for name, part in enumerate(_connected_parts(count, before), 1):
            steps = []
            for place, v in enumerate(part):
                after = sorted(before.get(v, ()))
                is_chain = after == part[max(0, place - 1) : place]
                steps.append(Operation(durations[v], name=v, after=None if is_chain else after))
            jobs.append(Job(name, steps))
        return Instance(jobs, machines=range(machines), name=source.stem)


def begins_with_arcs(lines: list[Line]) -> bool:
    """Look for three counts, and then a pair on a line for each arc."""
    header = lines[0].words if lines else []
    if len(header) != 3 or not all(word.isdecimal() and len(word) < 10 for word in header):
        return False
    return len(lines) > 1 and all(len(line.words) == 2 for line in lines[1:50][: int(header[1])])


def _options(numbers: Numbers, v: int, machines: int) -> dict[int, Time]:
    durations: dict[int, Time] = {}
    for _ in range(numbers.whole(f"the machine count of operation {v}", 1)):
        machine = numbers.whole(f"a machine of operation {v}", 0, machines - 1)
        duration = numbers.time(f"a duration of operation {v}")
        if durations.setdefault(machine, duration) != duration:
            raise numbers.error(f"operation {v} has two durations on machine {machine}")
    return durations


def _connected_parts(count: int, before: dict[int, set[int]]) -> list[list[int]]:
    """Return the operations of each part, with the parts in the order of their lowest."""
    parent = list(range(count))

    def root(v: int) -> int:
        while parent[v] != v:
            parent[v] = parent[parent[v]]
            v = parent[v]
        return v

    for v, earlier in before.items():
        for u in earlier:
            parent[root(u)] = root(v)
    parts: dict[int, list[int]] = {}
    for v in range(count):
        parts.setdefault(root(v), []).append(v)
    return list(parts.values())
