"""Prices and slack that also follow the queues for people and tools."""

from flexshop import Graph, compiled

from ..appraiser import Appraiser
from .timetable import StaffedTimetable


class StaffedAppraiser(Appraiser):
    _table: StaffedTimetable

    @compiled(inline=True)
    def _follow_holds(self, graph: Graph, v: int) -> float:
        """A hold that reaches the end of a shift waits for the next, so it has no slack beyond."""
        table, waited, holder = self._table, 0, graph.none
        for hold in table.holds(v):
            release, x = table.release(hold), table.owner[table.after[hold]]
            resource = table.resource_of[table.unit_of[hold]]
            until = graph.open_stretch(graph.machine_count + resource, release - 1)[1]
            if x < graph.none:
                until = min(until, self._latest_start(x))
            self._latest[v] = min(self._latest[v], table.done[v] + max(0, until - release))
            if table.release(table.before[hold]) > waited:
                waited, holder = table.release(table.before[hold]), table.owner[table.before[hold]]
        if holder >= graph.none:
            return float(self.price[v])
        alone = table.hours.open_time(table.calendar[v], table.job_ready(graph, v))
        alone = max(alone, table.done[table.pred[v]] + table.gap[v])
        share = self._blame(table.hours.open_time(table.calendar[v], waited) - alone)
        self.price[holder] += share * self.price[v]
        return float((1 - share) * self.price[v])
