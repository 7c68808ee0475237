"""The machines that a cell stands for: one, a list, a group, or several alike."""

import re
from typing import Any

from ....errors import InputError
from ....model.instance import MAX_MACHINES
from ....model.parts import Machine
from ....model.values import Name
from ..book import Book
from ..cells.lists import ALL, OR, split
from ..cells.sheet import Cell
from ..grid import Column, Grid
from ..mapping.choices import Choices, flag
from .machine_lists import MachineLists
from .names import Names, settle
from .times import Times


class Park:
    def __init__(self, book: Book, names: Names, times: Times, choices: Choices) -> None:
        self._routing, self._names = book.routing, names
        self._available: dict[Name, Any] = {}
        self._counts: dict[Name, int] = {}
        self._groups: dict[Name, dict[Name, None]] = {}
        self._used: dict[Name, None] = {}
        for grid in book.grids("machines"):
            if len(grid):
                self._read_sheet(grid, times)
        machine, count = book.routing.roles["machine"], book.routing.roles.get("count")
        if count:
            self._read_counts(count, names.optional(machine, "the machine"), times)
        self._lists = MachineLists(machine, [*self._available, *self._groups], choices)
        self.of_rows = machine.read(self._eligible)
        """The machines of each row of the routing."""
        named = (names.of(header, "a machine") for header in book.routing.machines)
        in_order = [m for name in named for m in self.members(self._as_listed(name))]
        self._used = dict.fromkeys([*in_order, *self._used])

    def machines(self) -> list[Machine]:
        listed = {m: time for name, time in self._available.items() for m in self._copies(name)}
        return [Machine(name, available=listed.get(name) or 0) for name in listed | self._used]

    def knows(self, name: Name) -> bool:
        return any(
            name in names for names in (self._used, self._available, self._groups, self._counts)
        )

    def give_up(self, name: Name) -> int:
        """Return the count of what is listed as a machine, if no step can use it, or else 0."""
        if name not in self._available or not self._used.keys().isdisjoint(self._copies(name)):
            return 0
        del self._available[name]
        return self._counts.pop(name, 1)

    def members(self, name: Name) -> tuple[Name, ...]:
        if name in self._groups and name not in self._available:
            return tuple(m for member in self._groups[name] for m in self._copies(member))
        return self._copies(name)

    def named(self, cell: Cell) -> tuple[Name, ...] | None:
        """Return the machines of a cell on another sheet, or None for all."""
        if cell == "":
            return None
        name = self._names.of(cell, "the machine")
        if self.knows(name):
            return self.members(name)
        if str(cell).lower() in ALL:
            return None
        parts = split(str(cell), OR) or [str(cell)]
        return tuple(m for part in parts for m in self.members(self._names.of(part, "the machine")))

    def mentioned(self, text: str) -> tuple[Name, ...] | None:
        """Return the machine or group whose name is in a title."""
        known = (*self._used, *self._available, *self._groups, *self._counts)
        text = text.replace("_", " ")
        found = [
            n
            for n in known
            if isinstance(n, str)
            and re.search(rf"(?<!\w){re.escape(n.replace('_', ' '))}(?!\w)", text, re.IGNORECASE)
        ]
        longest = [n for n in found if not any(n != other and n in other for other in found)]
        return tuple(dict.fromkeys(m for name in longest for m in self.members(name))) or None

    def _copies(self, name: Name) -> tuple[Name, ...]:
        if (count := self._counts.get(name, 1)) == 1:
            return (name,)
        copies = tuple(f"{name} {number}" for number in range(1, count + 1))
        if any(copy in self._available for copy in copies):
            return tuple(f"{name} #{number}" for number in range(1, count + 1))
        return copies

    def _read_sheet(self, grid: Grid, times: Times) -> None:
        column = grid.roles.get("machine") or grid.roles.pop("group")
        groups = [*filter(None, [grid.roles.get("group")]), *grid.rivals.get("machine", ())]
        members = [[name] for name in self._names.required(column, "the machine")]
        if groups and len(groups[0].values) == len(grid):  # a row for each group lists its machines
            lists = (split(str(cell), "[,;]") or [str(cell)] for cell in column.cells)
            members = [[self._names.of(part, "the machine") for part in parts] for parts in lists]
        available = grid.roles.get("available")
        moments = times.moments(available) if available else [None] * len(grid)
        for row, (machines, time) in enumerate(zip(members, moments, strict=True)):
            for machine in machines:
                if self._available.setdefault(machine, time or 0) != (time or 0):
                    raise column.error(f"{machine} has two available times", row)
        for group in groups:
            for name, machines in zip(
                self._names.optional(group, "the group"), members, strict=True
            ):
                parts = (self._names.of(part, "the group") for part in split(str(name), OR))
                for each in () if name is None else (name, *parts):
                    self._groups.setdefault(each, {}).update(dict.fromkeys(machines))
        if count := grid.roles.get("count"):
            self._read_counts(count, [machines[0] for machines in members], times)
        for name in map(str, self._routing.roles["machine"].values):
            if name in self._available and len(self._groups.get(name, ())) > 1:
                raise grid.error(
                    f"{name} is a machine and also a group. Rename one, or pass "
                    f"{flag('ignore-column', groups[0].label)}"
                )

    def _read_counts(self, column: Column, machines: list[Any], times: Times) -> None:
        for row, count in enumerate(times.counts(column, "the count")):
            try:
                if count is not None and machines[row] is not None:
                    if not isinstance(count, int) or not 0 < count <= MAX_MACHINES:
                        raise InputError(
                            f"the count must be from 1 to {MAX_MACHINES:,}, not {count}"
                        )
                    settle(self._counts, machines[row], count, f"{machines[row]} has two counts")
            except InputError as error:
                raise column.error(error, row) from None
        if sum(self._counts.values()) > MAX_MACHINES:
            raise column.sheet.error(f"there are more machines than the limit of {MAX_MACHINES:,}")

    def _as_listed(self, name: Name) -> Name:
        """A header may add a unit to the name that the sheet of machines has."""
        short = re.sub(r"\s*[(\[].*", "", str(name))
        return short if name not in self._available and short in self._available else name

    def _eligible(self, cell: Cell) -> tuple[Name, ...]:
        if cell == "":
            return ()
        names = [self._names.of(cell, "the machine")]
        if self._routing.machines:
            names = [self._as_listed(names[0])]
        elif names[0] not in self._available and names[0] not in self._groups:
            names = [self._names.of(part, "the machine") for part in self._lists.parts(str(cell))]
        machines = dict.fromkeys(machine for name in names for machine in self.members(name))
        self._used |= machines
        return tuple(machines)
