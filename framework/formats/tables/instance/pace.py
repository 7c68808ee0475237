"""A row's work on one machine: its time, and what the machine's speed and size make of it."""

from decimal import Decimal
from math import ceil
from typing import NamedTuple

from ....errors import InputError
from ....model.values import Name, Time
from ..book import Book
from ..grid import Grid
from ..mapping.choices import flag
from .amounts import shares
from .jobs import JobRows
from .machines import Park
from .times import Times
from .work import per_piece, quantities, row_durations, spans, whole_lot

_PACE = ("rate", "piece_time", "load_time", "load_size", "efficiency")


class _Pace(NamedTuple):
    piece_time: Time | None = None
    load_time: Time | None = None
    load_size: Time | None = None
    efficiency: Time | None = None


class Work:
    """What a row of the operations states wins over what its machine does."""

    def __init__(
        self, book: Book, rows: JobRows, park: Park, times: Times, broken: set[Name]
    ) -> None:
        self._rows, self._times, self._broken = rows, times, broken
        grid = rows.routing
        self._stated = row_durations(rows, times)
        self._of_machine: dict[Name, _Pace] = {}
        for sheet in book.grids("machines"):
            self._read_machines(sheet, park)
        self._is_plain = not self._of_machine and not grid.roles.keys() & set(_PACE[2:])
        self._setups = spans(grid, "setup", times) or [None] * len(grid)
        if not self._is_plain:
            self._of_row = self._paces(grid)
            self._quantities = quantities(rows, times)
            self._counts_pieces = bool(list(rows.said("quantity")))
            self._load_sizes = self._listed_load_sizes()

    def setup(self, row: int) -> Time:
        return self._setups[row] or 0

    def duration(self, row: int, machine: Name | None) -> Time | None:
        """Return the row's setup and work together, or None if nothing gives its time."""
        if self._is_plain or machine is None:
            return self._stated[row]
        own, usual = self._of_row[row], self._of_machine.get(machine, _Pace())
        pace = _Pace(*(b if a is None else a for a, b in zip(own, usual, strict=True)))
        try:
            stated = self._stated[row]
            work = (
                self._from_pace(row, pace, machine) if stated is None else stated - self.setup(row)
            )
            if pace.efficiency == 0 and machine not in self._broken:
                raise InputError(f"the efficiency on {machine} is 0, so the work would never end")
            if work is None:
                return None
            return self._times.rounded(self.setup(row) + Decimal(work) / (pace.efficiency or 1))
        except InputError as error:
            raise self._rows.error(error, row) from None

    def _from_pace(self, row: int, pace: _Pace, machine: Name) -> Time | None:
        job, quantity = self._rows.jobs[row], self._quantities[row]
        if pace.load_time is None and pace.piece_time is None:
            return None
        if quantity is None or not self._counts_pieces:
            raise InputError(f"the time of job {job} on {machine} needs a quantity")
        if pace.load_time is None:
            return whole_lot(pace.piece_time or 0, quantity)
        if not (size := self._load_sizes.get(job) or pace.load_size):
            raise InputError(f"job {job} has a time per load on {machine}, but no size of a load")
        return ceil(Decimal(quantity) / size) * pace.load_time

    def _listed_load_sizes(self) -> dict[Name, Time | None]:
        sizes: dict[Name, Time | None] = {}
        for column, jobs in self._rows.listed("load_size"):
            if "load_size" in self._rows.routing.roles or any(
                p.load_size for p in self._of_machine.values()
            ):
                raise column.sheet.error(
                    f"'{column.label}' is a second size of a load. Keep one, as with "
                    f"{flag('ignore-column', f'{column.sheet.title}!{column.label}')}"
                )
            counts = self._times.counts(column, "the size of a load")
            sizes |= {job: n for n, own in zip(counts, jobs, strict=True) for job in own}
        return sizes

    def _read_machines(self, grid: Grid, park: Park) -> None:
        if not grid.roles.keys() & set(_PACE):
            return
        column = grid.roles.get("machine") or grid.columns[0]
        for row, pace in enumerate(self._paces(grid)):
            for machine in park.named(column.cells[row]) or ():
                if self._of_machine.setdefault(machine, pace) != pace:
                    raise column.error(
                        f"{machine} has two speeds. Join the sheets in a mapping", row
                    )

    def _paces(self, grid: Grid) -> list[_Pace]:
        roles, times = grid.roles, self._times
        size, efficiency = roles.get("load_size"), roles.get("efficiency")
        columns = (
            per_piece(grid, times) if grid.purpose == "machines" else [],
            spans(grid, "load_time", times),
            times.counts(size, "the size of a load") if size else [],
            shares(efficiency, percent_above=5, most=1000) if efficiency else [],
        )
        return [
            _Pace(*row) for row in zip(*(c or [None] * len(grid) for c in columns), strict=True)
        ]
