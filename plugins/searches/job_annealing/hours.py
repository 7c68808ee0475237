"""The machines' calendars as tables, between wall time and open time."""

import numpy as np

from flexshop import NEVER, Graph, Struct, Ticks, compiled, vector

# The tables end at the horizon, or after this many stretches. The last one is made endless.
_MOST_STRETCHES = 20_000
# With this many slots for a stretch, the slot nearly always names the right one.
_SLOTS, _MOST_SLOTS = 24, 2**20
# The end of work that finds no time. Sums of it do not overflow.
LOST = NEVER // 4


class Hours(Struct):
    """Open time stands still while a machine is closed, so work takes the same of it anywhere.

    Stretch i begins at the open time `_opened[i]`, and wall time is then `_offset[i]` ahead.
    `calendar[m]` is where machine m's slots begin. After `limit`, a machine may be closed that the
    tables have as open.
    """

    def __init__(self, graph: Graph, horizon: int) -> None:
        self.horizon = horizon
        buffer, numbers = np.zeros((_MOST_STRETCHES, 2), np.int64), dict[bytes, int]()
        of = [
            numbers.setdefault(buffer[: _list(graph, m, horizon, buffer)].tobytes(), len(numbers))
            for m in range(graph.machine_count)
        ]
        lists = [np.frombuffer(key, np.int64).reshape(-1, 2).T.copy() for key in numbers]
        self.limit = min(max(horizon, min(int(closes[-1]) for _, closes in lists)), LOST - 1)
        for _, closes in lists:
            closes[-1] = NEVER
        longest = max(len(opens) for opens, _ in lists)
        slots = max(1, min(_SLOTS * longest, _MOST_SLOTS // len(lists)))
        self._shift = (horizon // slots).bit_length()
        self._last_slot = horizon >> self._shift
        times = np.arange(self._last_slot + 1) << self._shift

        stretches, by_wall, by_open, first = [], [], [], 0
        for opens, closes in lists:
            done = np.cumsum(closes - opens)
            opened = done - (closes - opens)
            stretches.append((closes, done, opened, opens - opened))
            by_wall.append(first + np.searchsorted(closes, times))
            by_open.append(first + np.searchsorted(done, times))
            first += len(opens)
        self._closes, self._done, self._opened, self._offset = vector(np.hstack(stretches))
        self._by_wall, self._by_open = vector(np.array([by_wall, by_open], np.int32).reshape(2, -1))
        # The integral of the offset over open time, up to each stretch.
        areas = ((done - opened) * offset.astype(float) for _, done, opened, offset in stretches)
        self._area = vector(np.concatenate([np.r_[0, np.cumsum(each[:-1])] for each in areas]))
        self.calendar = vector(np.array(of, np.int32) * np.int32(len(times)))

    @compiled(inline=True)
    def open_time(self, calendar: int, wall: int) -> int:
        i = self._by_wall[calendar + min(wall >> self._shift, self._last_slot)]
        while self._closes[i] < wall:
            i += 1
        return int(max(self._opened[i], wall - self._offset[i]))

    @compiled(inline=True)
    def wall_time(self, calendar: int, opened: int) -> int:
        """Return the first wall time at this open time."""
        return int(opened + self._offset[self._stretch(calendar, opened)])

    @compiled(inline=True)
    def finish(self, calendar: int, done: int, unbroken: int) -> tuple[int, int]:
        """Return the end in open and in wall time, of work that would be `done` if it could pause.

        So much of it has to lie in one stretch.
        """
        i = self._stretch(calendar, done)
        while done - unbroken < self._opened[i]:
            done = self._opened[i] + unbroken
            while self._done[i] < done:
                i += 1
        return done, int(done + self._offset[i])

    @compiled(inline=True)
    def rebate(self, calendar: int, opened: int, width: int) -> int:
        """Return how much of the latest closed time to leave out, to turn its step into a ramp.

        Each break counts in full once the machine has been open again for `width`.
        """
        if width == 0:
            return 0
        since = opened - width
        i, k = self._stretch(calendar, opened), self._stretch(calendar, max(0, since))
        area = self._area[i] + float(opened - self._opened[i]) * self._offset[i]
        area -= self._area[k] + float(since - self._opened[k]) * self._offset[k]
        return int(self._offset[i] - area / width)

    @compiled(inline=True)
    def _stretch(self, calendar: int, opened: int) -> int:
        i = self._by_open[calendar + min(opened >> self._shift, self._last_slot)]
        while self._done[i] < opened:
            i += 1
        return int(i)


@compiled
def _list(graph: Graph, machine: int, horizon: int, stretches: Ticks) -> int:
    """Fill in when the machine opens and closes, and return how often."""
    count = closes = 0
    while count == 0 or (closes <= horizon and count < len(stretches)):
        opens, closes = graph.open_stretch(machine, closes)
        stretches[count, 0], stretches[count, 1] = opens, closes
        count += 1
    return count
