"""The people and tools of a file: those that its sheets list, and those that it only names."""

from ....errors import InputError, did_you_mean
from ....model.resources import Resource
from ....model.values import Name
from ..book import Book, columns_of, words_in
from ..cells.lists import ALL, OR, split
from ..cells.sheet import Cell
from ..grid import BLANKS, Grid
from ..vocabulary import key_of, words
from .machines import Park
from .names import Names, settle
from .times import Times


class Staff:
    def __init__(self, book: Book, names: Names, park: Park, times: Times) -> None:
        self._names, self._park = names, park
        self._counts: dict[Name, int] = {}
        self._aliases: dict[Name, Name] = {}
        self.people: dict[Name, None] = {}
        """Those on the sheets that are no tools."""
        self.skills: dict[str, dict[Name, None]] = {}
        self.crews: dict[Name, dict[Name, None]] = {}
        """By machine: those who can run it."""
        users = book.routing, *book.grids("machines")
        self._tools = words_in(column for grid in users for column in columns_of(grid, "tool"))
        for grid in filter(len, book.grids("resources")):
            self._read_sheet(grid, times)
        self._lists_tools = len(self.people) < len(self._counts)

    def resources(self) -> list[Resource]:
        return [Resource(name, count) for name, count in self._counts.items()]

    def listed(self, text: Cell) -> Name | None:
        name = self._names.of(text, "a resource")
        return name if name in self._counts else self._aliases.get(name)

    def find(self, text: Cell, *, is_tool: bool) -> Name:
        """Where no sheet lists such resources, there is one of each that is named."""
        if (name := self.listed(text)) is not None:
            return name
        name = self._names.of(text, "a resource")
        count = self._park.give_up(name)
        if not count and (self._lists_tools if is_tool else self.people):
            raise InputError(
                f"the resource '{name}' is unknown; {did_you_mean(name, self._counts)}"
            )
        self._counts[name] = count or 1
        return name

    def owners(self, cell: Cell, *, only_resources: bool) -> tuple[list[Name] | None, list[Name]]:
        """Return the machines and the resources that a cell of a calendar names. None is all."""
        if cell != "" and (whole := self.listed(cell)) is not None:
            return [], [whole]
        if only_resources and str(cell).lower() in ALL:
            return [], list(self.people or self._counts)
        parts = [] if cell == "" else split(str(cell), OR) or [str(cell)]
        found = {part: self.listed(part) for part in parts}
        if not only_resources and not any(name is not None for name in found.values()):
            machines = self._park.named(cell)
            return None if machines is None else list(machines), []
        others = [part for part, name in found.items() if name is None]
        resources = [name for name in found.values() if name is not None]
        if only_resources:
            return [], resources + [self.find(part, is_tool=False) for part in others]
        return [m for part in others for m in self._park.named(part) or ()], resources

    def _read_sheet(self, grid: Grid, times: Times) -> None:
        column, count = grid.roles["resource"], grid.roles.get("count")
        names = self._names.required(column, "the resource")
        counts = times.counts(count, "the count") if count else [None] * len(grid)
        for other in grid.rivals["resource"]:
            aliases = zip(self._names.optional(other, "the resource"), names, strict=True)
            self._aliases |= {alias: name for alias, name in aliases if alias is not None}
        for row, (name, number) in enumerate(zip(names, counts, strict=True)):
            try:
                checked = Resource(name, 1 if number is None else number)  # type: ignore[arg-type]
                settle(self._counts, name, checked.count, f"{name} has two counts")
                if grid.lists_tools or key_of(str(name)) in self._tools:
                    if any(c.cells[row] != "" for c in columns_of(grid, "machine", "marks")):
                        grid.sheet.source.warn(f"{name} is a tool, and may go on any machine")
                else:
                    self._read_abilities(grid, row, name)
            except InputError as error:
                raise column.error(error, row) from None

    def _read_abilities(self, grid: Grid, row: int, name: Name) -> None:
        self.people[name] = None
        park, able = self._park, list[Name]()
        for skill in _listed(grid, row, "skill"):
            self.skills.setdefault(key_of(skill), {})[name] = None
            able += park.members(own) if park.knows(own := self._names.of(skill, "a skill")) else ()
        marked = (c for c in columns_of(grid, "marks") if str(c.cells[row]).lower() not in BLANKS)
        texts = [c.header for c in marked if key_of(str(c.cells[row])) not in words("no")]
        for column in columns_of(grid, "machine"):
            texts += [str(column.cells[row])] * (str(column.cells[row]).lower() not in BLANKS)
        known = {machine.name for machine in park.machines()}
        for text in texts:
            for machine in park.named(text) or [machine.name for machine in park.machines()]:
                able.append(machine)
                if machine not in known:
                    hint = did_you_mean(machine, map(str, sorted(known, key=str)))
                    grid.sheet.source.warn(
                        f"{name} can run {machine}, which is no machine here; {hint}"
                    )
        for machine in able:
            self.crews.setdefault(machine, {})[name] = None


def _listed(grid: Grid, row: int, role: str) -> list[str]:
    texts = (str(column.cells[row]) for column in columns_of(grid, role))
    return [
        part for text in texts if text.lower() not in BLANKS for part in (text, *split(text, OR))
    ]
