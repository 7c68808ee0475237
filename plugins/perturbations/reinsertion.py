"""Destroy and repair: three ways to choose what floats."""

from flexshop import CONSTRAINT_FEATURES, NEVER, Graph, Perturbation, Solution, compiled, param

from .reinserter import Reinserter


class Reinsertion(Perturbation):
    """A subclass lifts some operations in `propose`, and has `self.reinserter` rebuild the rest."""

    features = CONSTRAINT_FEATURES

    focus: float = param(
        0.5, "How often it begins on the path to what costs.", minimum=0, maximum=1, tune=(0.0, 1.0)
    )
    thrift: float = param(
        2.0,
        "The highest price on work and setups, against an early end.",
        minimum=0,
        tune=(0.0, 5.0),
    )
    tact: float = param(
        4.0,
        "The highest price on delaying a machine's next operation.",
        minimum=0,
        tune=(0.0, 10.0),
    )

    gaps: float = param(
        0.0,
        "How often operations wait for a gap in which they delay no other.",
        minimum=0,
        maximum=1,
        tune=(0.0, 1.0),
    )

    def prepare(self, graph: Graph) -> None:
        self.reinserter, self._solution = Reinserter(graph), graph.solution()

    @compiled
    def perturb(self, graph: Graph) -> None:
        if self.propose(graph, self._solution) < NEVER:
            graph.load(self._solution)


class ReinsertOperations(Reinsertion):
    """Take out a few operations, and drop each in again a little earlier or later."""

    name = "reinsert_operations"

    count: int = param(3, "The most operations.", minimum=1, maximum=10**6, tune=(1, 8))
    reach: float = param(
        12.0, "How far each may move, in mean durations.", minimum=0, tune=(0.5, 40.0), log=True
    )

    @compiled
    def propose(self, graph: Graph, solution: Solution) -> int:
        reinserter, random = self.reinserter, graph.random
        reinserter.begin(graph)
        v = reinserter.pick(graph, self.focus)
        for _ in range(1 + random.below(self.count)):
            reinserter.lift(v, reinserter.start[v] + reinserter.shift(graph, self.reach), 0.0)
            v = reinserter.near(graph, v, graph.machine_count)
        return reinserter.rebuild(graph, solution, self.thrift, self.tact, self.gaps)


class ReinsertStretch(Reinsertion):
    """Take out operations that are neighbours in time, and drop them in again in a looser order."""

    name = "reinsert_stretch"

    count: int = param(
        15, "The most operations.", minimum=1, maximum=10**6, tune=(4, 100), log=True
    )
    reach: float = param(
        0.7, "How far each may move, in mean durations.", minimum=0, tune=(0.2, 10.0), log=True
    )

    @compiled
    def propose(self, graph: Graph, solution: Solution) -> int:
        reinserter, random = self.reinserter, graph.random
        reinserter.begin(graph)
        count = 1 + random.below(self.count)
        first = max(0, reinserter.place[reinserter.pick(graph, self.focus)] - random.below(count))
        reach = abs(reinserter.shift(graph, self.reach))
        for i in range(first, min(first + count, graph.operation_count)):
            v = reinserter.by_start[i]
            reinserter.lift(v, reinserter.start[v] + reach * (2 * random.uniform() - 1), 0.0)
        return reinserter.rebuild(graph, solution, self.thrift, self.tact, self.gaps)


class ReinsertJobs(Reinsertion):
    """Take out whole jobs that are near each other, and let each run through from a new time."""

    name = "reinsert_jobs"

    count: int = param(2, "The most jobs.", minimum=1, maximum=10**6, tune=(1, 5))
    reach: float = param(
        3.0, "How far each may move, in mean durations.", minimum=0, tune=(1.0, 200.0), log=True
    )
    handicap: float = param(
        3.0, "The longest that an operation lets others pass, likewise.", minimum=0, tune=(0.0, 4.0)
    )

    @compiled
    def propose(self, graph: Graph, solution: Solution) -> int:
        reinserter, random = self.reinserter, graph.random
        reinserter.begin(graph)
        chosen = reinserter.pick(graph, self.focus)
        for _ in range(1 + random.below(self.count)):
            job = graph.job[chosen]
            begins = reinserter.shift(graph, self.reach) + reinserter.start[graph.job_start[job]]
            handicap = self.handicap * reinserter.unit * random.uniform()
            for v in range(graph.job_start[job], graph.job_start[job + 1]):
                reinserter.lift(v, begins, handicap * random.uniform())
            chosen = reinserter.near(graph, chosen, 2 * graph.machine_count)
        return reinserter.rebuild(graph, solution, self.thrift, self.tact, self.gaps)
