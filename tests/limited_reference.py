"""Every schedule of a tiny shop that keeps its limits, with none of the product's code."""

from itertools import permutations, product

from staffed_reference import StaffedReference


class LimitedReference(StaffedReference):
    """Each order is placed again and again, with later starts for what breaks a limit."""

    def ready(self, v, machine, previous, placed):
        ready, setup = super().ready(v, machine, previous, placed)
        return max(ready, self.floor[v]), setup

    def _all_schedules(self):
        count = len(self.steps)
        orders = [
            order
            for order in permutations(range(count))
            if all(order.index(u) < order.index(v) for v in order for u in self.before[v])
        ]
        choices = product(orders, product(*map(self.ways, range(count))))
        found = (self._settled(order, ways) for order, ways in choices)
        return [placed for placed in found if placed and self._is_in_time(placed)]

    def _is_in_time(self, placed):
        limits = (job.deadline for job, _ in self.steps)
        return all(limit is None or placed[v][2] <= limit for v, limit in enumerate(limits))

    def _settled(self, order, ways):
        self.floor = dict.fromkeys(order, 0)
        latest = 1200 if self.instance.shifts else 200
        while max(self.floor.values()) < latest:
            placed, last, previous = {}, {}, {}
            for v in order:
                previous[v], last[ways[v][0]] = last.get(ways[v][0]), v
                if not (row := self.place_with(v, ways[v], previous[v], placed)):
                    return None
                placed[v] = row
            before = dict(self.floor)
            for v in order:
                self._hold_back(v, ways[v], previous[v], placed, latest)
            if self.floor == before:
                return placed
        return None

    def _hold_back(self, v, way, previous, placed, latest):
        def last_start_after(u):
            return max((row[1] for x, row in placed.items() if u in self.before[x]), default=0)

        machine, start, end, setup = placed[v][:4]
        step, wanted = self.steps[v][1], start
        while step.max_wait is not None and wanted < latest:
            if end + step.max_wait >= last_start_after(v):
                break
            wanted += 1
            end = (self.course(wanted, *way, step.pausable) or [end])[0]
        if previous is not None and self.steps[previous][1].blocking:
            wanted = max(wanted, self.run(machine, last_start_after(previous), setup)[1])
        if wanted > start:
            self.floor[v] = wanted
