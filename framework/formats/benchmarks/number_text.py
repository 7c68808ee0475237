"""What the benchmark text formats share: lines of numbers, with a header of counts."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from math import inf
from typing import TypeAlias, TypeVar

from ...errors import InputError, did_you_mean
from ...model.instance import MAX_MACHINES, MAX_OPERATIONS
from ...model.source import Source
from ...model.values import Time
from ..scalars import NUMBER, parse_time

T = TypeVar("T")
# By job and operation: the duration on each machine.
Jobs: TypeAlias = list[list[dict[int, Time]]]


@dataclass
class Line:
    number: int
    text: str

    @cached_property
    def words(self) -> list[str]:
        return self.text.split()

    @property
    def is_numeric(self) -> bool:
        return bool(NUMBER.fullmatch(self.text.split(maxsplit=1)[0]))


def content_lines(text: str) -> list[Line]:
    """Return the lines that are not blank, without their comments."""
    bare = re.sub(r"(#|//).*", "", text) if "#" in text or "//" in text else text
    return [Line(n, line) for n, line in enumerate(bare.split("\n"), 1) if line.strip()]


def looks_numeric(source: Source) -> bool:
    """A quick look, so that a large table is never split into words."""
    pattern = r"^[^\S\n]*[0-9]+(\s+[0-9]+)([^\S\n]+[-0-9.,]+)*[^\S\n]*((#|//).*)?$"
    return bool(re.search(pattern, source.text[:100_000], re.MULTILINE))


def confidence(
    parse: Callable[[], object], lines: Sequence[Line], fits: Callable[[Line], bool]
) -> float:
    """Return 1 for a file that parses. A damaged one ranks by its lines of the right shape."""
    try:
        parse()
    except InputError:
        sample = lines[1:50]
        return 0.1 + 0.5 * sum(map(fits, sample)) / max(1, len(sample))
    return 1


def choose(source: Source, instances: dict[str, T]) -> T:
    """Return the instance that the user selected, or the only one."""
    if len(instances) == 1:
        return next(iter(instances.values()))
    if source.select not in instances:
        hint = did_you_mean(source.select or "", instances)
        raise source.error(f"it holds {len(instances)} instances. Choose with --select; {hint}")
    return instances[source.select]


class Numbers:
    """The words of some lines, taken one at a time, with errors that name the line."""

    def __init__(self, source: Source, lines: Iterable[Line]) -> None:
        self._source = source
        self._words: list[str] = []
        self._lines: list[int] = []
        self._unread = iter(lines)
        self.place = 0

    def _has(self, count: float) -> bool:
        """Split only as many lines as needed, since a trial in the wrong format ends early."""
        while len(self._words) < self.place + count:
            if (line := next(self._unread, None)) is None:
                return False
            self._words += line.words
            self._lines += [line.number] * len(line.words)
        return True

    @property
    def left(self) -> int:
        self._has(inf)
        return len(self._words) - self.place

    @property
    def at_line_start(self) -> bool:
        self._has(1)
        return self._lines[self.place] != self._lines[self.place - 1]

    def error(self, problem: object) -> InputError:
        """Return an error at the word last taken."""
        return self._source.error(problem, self._lines[self.place - 1] if self._lines else None)

    def peek(self, count: int) -> list[str]:
        self._has(count)
        return self._words[self.place : self.place + count]

    def word(self, what: str) -> str:
        if self.place >= len(self._words) and not self._has(1):
            raise self.error(f"the file ends where {what} should be")
        self.place += 1
        return self._words[self.place - 1]

    def time(self, what: str) -> Time:
        word = self.word(what)
        if word.isdigit() and word.isascii() and len(word) < 15:
            return int(word)
        try:
            return parse_time(word, what)
        except InputError as error:
            raise self.error(error) from None

    def whole(self, what: str, least: int = 0, most: int = 10**15) -> int:
        number = self.time(what)
        if not isinstance(number, int) or number < least:
            raise self.error(f"{what} must be a whole number of at least {least}, not {number}")
        if number > most:
            raise self.error(f"{what} is {number}, but the limit is {most:,}")
        return number

    def header(self) -> tuple[int, int]:
        jobs = self.whole("the number of jobs", 1, MAX_OPERATIONS)
        return jobs, self.whole("the number of machines", 1, MAX_MACHINES)


class MachineNumbers:
    """Works out whether a file's machines count from 0 or from 1."""

    def __init__(self, count: int) -> None:
        self._count = count
        self._ends: set[int] = set()

    def take(self, numbers: Numbers, job: int) -> int:
        machine = numbers.whole(f"a machine of job {job}")
        if not 0 < machine < self._count:
            self._ends.add(machine)
            if machine > self._count or len(self._ends) > 1:
                span = "" if machine > self._count else f", and both 0 and {self._count} are used"
                raise numbers.error(
                    f"job {job} names machine {machine}, "
                    f"but the header declares {self._count}{span}"
                )
        return machine

    def take_pairs(self, numbers: Numbers, count: int) -> dict[int, Time] | None:
        """Take (machine, duration) pairs in one go, or nothing if any needs a closer look."""
        words = numbers.peek(2 * count)
        if not (digits := "".join(words)).isdigit() or not digits.isascii() or len(digits) > 4000:
            return None
        pairs: dict[int, Time] = {
            int(k): int(time) for k, time in zip(words[::2], words[1::2], strict=False)
        }
        if len(pairs) < count or not all(0 < k < self._count or k in self._ends for k in pairs):
            return None
        numbers.place += 2 * count
        return pairs

    def names(self, usual_first: int) -> range:
        first = 0 if 0 in self._ends else 1 if self._ends else usual_first
        return range(first, first + self._count)
