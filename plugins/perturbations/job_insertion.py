"""Destroy and repair by whole jobs, for shops whose rules make most other moves infeasible."""

import numpy as np

from flexshop import CONSTRAINT_FEATURES, NEVER, Graph, Perturbation, Solution, compiled, param

from .job_inserter import JobInserter

_MOST_JOBS = 100


class JobInsertion(Perturbation):
    """Take out a few jobs, and search for the best places for each, with the rules in force."""

    name = "job_insertion"
    _gives_way = True
    features = CONSTRAINT_FEATURES

    count: int = param(3, "The most jobs.", minimum=1, maximum=_MOST_JOBS, tune=(1, 6))
    effort: int = param(
        20,
        "The places that are tried, for each operation.",
        minimum=1,
        maximum=10**6,
        tune=(4, 100),
        log=True,
    )
    reach: int = param(
        5,
        "How many operations a job may pass on its first machine.",
        minimum=1,
        maximum=10**6,
        tune=(2, 12),
    )
    waiting: float = param(
        0.0,
        "How often a job keeps its waits, as suits shops with long queues.",
        minimum=0,
        maximum=1,
        tune=(0.0, 1.0),
    )
    leeway: float = param(
        0.02,
        "The most that the cost may rise, as a share of it.",
        minimum=0,
        maximum=10,
        tune=(0.002, 0.1),
        log=True,
    )

    def prepare(self, graph: Graph) -> None:
        self._inserter, self._solution = JobInserter(graph), graph.solution()
        self._jobs, self._revision = np.zeros(_MOST_JOBS, np.int64), -1

    @compiled
    def perturb(self, graph: Graph) -> None:
        if self.propose(graph, self._solution) < NEVER:
            graph.load(self._solution)

    @compiled
    def propose(self, graph: Graph, solution: Solution) -> int:
        if graph.revision != self._revision:
            self._revision = graph.revision
            graph.save(solution)
            self._inserter.partial.load(solution)
        v = graph.random.below(graph.operation_count)
        count = self._choose_jobs(v)
        self._inserter.banned_option = graph.option[v] if count == 1 else -1
        self._inserter.banned_pred = graph.machine_pred[v]
        self._inserter.keeps_waits = graph.random.uniform() < self.waiting
        limit = graph.cost + int(self.leeway * abs(graph.cost) * graph.random.uniform())
        return self._reinsert(count, NEVER if graph.violation else limit, solution)

    @compiled
    def _choose_jobs(self, v: int) -> int:
        """Take v's job, and others that are in the shop at about the same time."""
        partial, jobs, count = self._inserter.partial, self._jobs, 1
        shop, start = partial.shop, partial.loaded_start
        jobs[0] = shop.job[v]
        for _ in range(shop.random.below(self.count)):
            nearest = shop.random.below(shop.operation_count)
            for _ in range(shop.random.below(1 + shop.job_count // 4)):
                x = shop.random.below(shop.operation_count)
                nearest = (
                    x if abs(start[x] - start[v]) < abs(start[nearest] - start[v]) else nearest
                )
            jobs[count], is_new = shop.job[nearest], True
            for i in range(count):
                is_new &= jobs[i] != jobs[count]
            count += is_new
        return count

    @compiled
    def _reinsert(self, count: int, limit: int, solution: Solution) -> int:
        inserter, jobs = self._inserter, self._jobs
        partial, shop = inserter.partial, inserter.partial.shop
        for i in range(count):
            inserter.lift(jobs[i], True)
        fits = partial.begin(inserter.is_out)
        for i in range(count):
            inserter.lift(jobs[i], False)
        for i in range(count * fits):
            # It aims at where it was, or at where another has left room.
            time = partial.loaded_start[shop.job_start[jobs[shop.random.below(count)]]]
            if i:
                partial.commit()
            if not inserter.insert(jobs[i], time, self.reach, self.effort, limit):
                return NEVER
        return partial.finish(solution) if fits else NEVER
