"""Every schedule of a tiny shop with resources, hour by hour, with none of the product's code."""

from collections import Counter
from functools import cache
from itertools import product
from math import prod

from reference import Reference

# The test shops' weeks repeat from here on, so work that has not begun by then never can.
_CALM = 70


class StaffedReference(Reference):
    """A placed operation is (machine, start, end, setup, duration, [(resource, let go at)])."""

    def __init__(self, instance):
        super().__init__(instance)
        self.counts = {resource.name: resource.count for resource in instance.resources}
        self.course, self.ways = cache(self._course), cache(self._ways)

    def _ways(self, v):
        """Return each (machine, duration, ((resource, work), ...))."""
        step, found = self.steps[v][1], []
        for machine in step.durations:
            theirs = next(m.needs for m in self.instance.machines if m.name == machine)
            needs = [n for n in (*step.needs, *theirs) if n.machine in (None, machine)]
            for crew, time in step.modes.get(machine, {(): step.durations[machine]}).items():
                for names in product(*(need.resources for need in needs)):
                    parts = [min(need.length or time, time) for need in needs]
                    held = (*((name, time) for name in crew), *zip(names, parts, strict=True))
                    uses = Counter(name for name, _ in held)
                    if all(n <= self.counts[name] for name, n in uses.items()):
                        found.append((machine, time, held))
        return found

    def choices(self):
        return prod(len(self.ways(v)) for v in range(len(self.steps)))

    def _course(self, start, machine, duration, held, pausable):
        """Return when each is let go, the machine first, or None if it cannot start then."""
        everyone, hours, time = [(machine, duration), *held], [], start
        while len(hours) < duration:
            if all(self.is_open(name, time) for name, work in everyone if work > len(hours)):
                hours.append(time)
            elif not hours or not pausable:
                return None
            time += 1
        return [hours[work - 1] + 1 if work else start for _, work in everyone]

    def place_with(self, v, way, previous, placed):
        """It starts when each of its resources has enough units that nothing placed needs later."""
        machine, duration, held = way
        ready, setup = self.ready(v, machine, previous, placed)
        for name, units in Counter(name for name, _ in held if duration).items():
            ends = [t for row in placed.values() for other, t in row[5] if other == name and row[4]]
            ready = max([ready, *sorted(ends, reverse=True)[self.counts[name] - units :]])
        for start in range(ready, max(ready, _CALM) + 2 * 168):
            if ends := self.course(start, machine, duration, held, self.steps[v][1].pausable):
                holds = [(name, end) for (name, _), end in zip(held, ends[1:], strict=True)]
                return machine, start, ends[0], setup, duration, holds
        return None

    def values(self, placed):
        found = super().values({v: row[:4] for v, row in placed.items()})
        loads = [sum(r[4] for r in placed.values() if r[0] == row[0]) for row in placed.values()]
        return found | {"workload": sum(r[4] for r in placed.values()), "max_workload": max(loads)}

    def _all_schedules(self):
        """Any schedule comes back, or a better one, if it is placed in the order of its starts."""
        found, seen = [], set()

        def extend(placed, last):
            if (key := repr((sorted(placed.items()), sorted(last.items())))) in seen:
                return
            seen.add(key)
            if len(placed) == len(self.steps):
                found.append(placed)
            for v in range(len(self.steps)):
                if v not in placed and all(u in placed for u in self.before[v]):
                    for way in self.ways(v):
                        if row := self.place_with(v, way, last.get(way[0]), placed):
                            extend(placed | {v: row}, last | {way[0]: v})

        extend({}, {})
        return found
