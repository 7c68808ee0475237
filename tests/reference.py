"""Schedules and objectives worked out hour by hour, with none of the product's code."""

from collections import Counter
from datetime import timedelta
from functools import lru_cache
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise

OBJECTIVES = [
    *("makespan", "tardiness", "tardy_jobs", "max_tardiness"),
    *("flow_time", "setup_time", "workload", "max_workload"),
]


class Reference:
    """Operations go by number and machines by place. Under shifts, the unit must be hours."""

    def __init__(self, instance):
        self.instance, self.steps = instance, list(instance.operations())
        self.is_open = lru_cache(None)(self._is_open)
        self.all_schedules = lru_cache(self._all_schedules)
        self.run = lru_cache(None)(self._run)
        number = {(job.name, step.name): v for v, (job, step) in enumerate(self.steps)}
        self.before = []
        for v, (job, step) in enumerate(self.steps):
            chain = [] if step is job.operations[0] else [v - 1]
            pairs = (a if isinstance(a, tuple) else (job.name, a) for a in step.after or ())
            self.before.append(chain if step.after is None else [number[pair] for pair in pairs])
        own = {
            job.name: {v for (j, _), v in number.items() if j == job.name} for job in instance.jobs
        }
        for job in instance.jobs:
            firsts = [v for v in own[job.name] if not own[job.name] & set(self.before[v])]
            for other in job.after:
                lasts = own[other].difference(*(self.before[v] for v in own[other]))
                for v in firsts:
                    self.before[v] += lasts

    def _is_open(self, machine, hour):
        shop = self.instance
        is_machine = any(m.name == machine for m in shop.machines)

        def rows(kind):
            own = [r for r in kind if machine in (*(r.machines or ()), *r.resources)]
            return own, [r for r in kind if r.machines is None and is_machine]

        if any(s.start <= hour < s.end for stops in rows(shop.downtime) for s in stops):
            return False
        shifts = next(filter(None, rows(shop.shifts)), [])
        return not shifts or any(
            (began := shop.start + timedelta(hours=hour - ago)).weekday() in shift.days
            and began.hour == shift.opens.hour
            for shift in shifts
            for ago in range((shift.closes.hour - shift.opens.hour) % 24 or 24)
        )

    def _run(self, machine, time, work, pausable=True):
        """Return when work that is ready at this time starts and ends."""
        if not (self.instance.shifts or self.instance.downtime):
            return time, time + work
        hours = []
        while len(hours) < work:
            hours = [*hours, time] if self.is_open(machine, time) else hours * pausable
            time += 1
        return hours[0] if hours else time, time

    def place(self, v, machine, previous, placed):
        """Return (machine, start, end, setup), given those of the operations placed so far."""
        step, (ready, setup) = self.steps[v][1], self.ready(v, machine, previous, placed)
        return machine, *self.run(machine, ready, step.durations[machine], step.pausable), setup

    def ready(self, v, machine, previous, placed):
        """Return when its job and its machine let an operation start, and the setup before it."""
        shop, job = self.instance, self.steps[v][0]
        ready = max(job.release, next(m.available for m in shop.machines if m.name == machine))
        for u in self.before[v]:
            transport = shop.transport.get((placed[u][0], machine), 0)
            ready = max(ready, placed[u][2] + max(transport, self.steps[u][1].wait))
        setup = 0
        if previous is not None:
            setup = shop.setup_time(machine, self.steps[previous], self.steps[v])
            ready = max(ready, self.run(machine, placed[previous][2], setup)[1])
        return ready, setup

    def schedule(self, sequences):
        """Return what `place` gives for each operation, in a topological order, or None."""
        names = [machine.name for machine in self.instance.machines]
        machine = {v: names[k] for k, sequence in enumerate(sequences) for v in sequence}
        previous = {b: a for sequence in sequences for a, b in pairwise(sequence)}
        arcs = {v: [*self.before[v], *([previous[v]] if v in previous else [])] for v in machine}
        placed = {}
        try:
            for v in TopologicalSorter(arcs).static_order():
                placed[v] = self.place(v, machine[v], previous.get(v), placed)
        except CycleError:
            return None
        return placed

    def values(self, placed):
        done = {}
        for v, (_, _, end, _) in placed.items():
            name = self.steps[v][0].name
            done[name] = max(done.get(name, 0), end)
        jobs = self.instance.jobs
        loads = Counter()
        for v, row in placed.items():
            loads[row[0]] += self.steps[v][1].durations[row[0]]
        late = [(j.weight, max(0, done[j.name] - j.due)) for j in jobs if j.due is not None]
        return {
            "makespan": max(done.values()),
            "tardiness": sum(weight * by for weight, by in late),
            "tardy_jobs": sum(weight for weight, by in late if by),
            "max_tardiness": max((by for _, by in late), default=0),
            "flow_time": sum(job.weight * (done[job.name] - job.release) for job in jobs),
            "setup_time": sum(row[3] for row in placed.values()),
            "workload": loads.total(),
            "max_workload": max(loads.values()),
        }

    def all_values(self):
        return [self.values(placed) for placed in self.all_schedules()]

    def _all_schedules(self):
        """Return the schedule of every order on every choice of machines."""
        found, seen = [], set()

        def extend(placed, sequences):
            if (key := frozenset(sequences.items())) in seen:
                return
            seen.add(key)
            if len(placed) == len(self.steps):
                found.append(placed)
            for v, (_, step) in enumerate(self.steps):
                if v not in placed and all(u in placed for u in self.before[v]):
                    for machine in step.durations:
                        own = sequences.get(machine, ())
                        row = self.place(v, machine, own[-1] if own else None, placed)
                        extend(placed | {v: row}, sequences | {machine: (*own, v)})

        extend({}, {})
        return found
