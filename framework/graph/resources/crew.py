"""The times of one operation with resources of the caller's choice."""

from ...jit.kernels import compiled
from ...jit.struct import Struct
from ..graph import Graph
from .graph import ResourceGraph
from .roster import Roster


class Crew(Struct):
    """Set `resource[k]` for an option's k-th need, and `run` it. It knows of no other operation.

    A need with `resources.none` is met by someone who is always there. After a run, `start` is when
    the work begins, and `release[k]` is when it lets go of a resource.
    """

    _has_vectors = True

    def __init__(self, graph: Graph) -> None:
        if not isinstance(graph, ResourceGraph):
            raise ValueError("a crew needs a shop with resources")
        roster = self._roster = Roster(graph, graph._calendars, graph.random)
        roster._calendar = roster._calendar.copy()
        self.resource = roster.resource[: roster.width]
        self.release = roster.release[: roster.width]
        self.start, self._option_count = 0, graph.option_count

    @compiled
    def run(self, option: int, duration: int, ready: int) -> int:
        """Return when work of this length ends, or `NEVER` if the shifts leave it no time."""
        roster = self._roster
        if not 0 <= option < self._option_count:
            raise IndexError("there is no option with this number")
        count = len(roster.table.needs(option))
        for k in range(count):
            if not 0 <= self.resource[k] <= roster.table.none:
                raise IndexError("there is no resource with this number")
        if roster._has_calendars:  # the last calendar is that of `none`
            roster._calendar[len(roster._calendar) - 1] = roster._calendar[roster._machine[option]]
        roster.duration[0] = duration
        end = roster.run_from(0, option, count, ready)
        self.start = roster.start[0]
        return end
