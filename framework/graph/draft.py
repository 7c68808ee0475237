"""A schedule that is built from the front, one operation at a time."""

import numpy as np

from ..jit.kernels import compiled
from ..jit.struct import Struct
from .arrays import NEVER
from .general.outcome import Outcome
from .graph import Graph
from .problem import TIMED_FEATURES
from .sequences import require_size
from .solution import Solution


class Draft(Struct):
    """Each operation that is added goes last on its machine, and starts as early as it can.

    Its times and its cost are those that the graph would give it, at a fraction of a `load`'s work.
    `end[v]` is -1 until v is added, and `last[m]` is the option that a machine ends with so far.
    The graph must not change until the draft is done.
    """

    _has_vectors = True

    def __new__(cls, graph: Graph) -> "Draft":
        from .resources.draft import ResourceDraft
        from .timed.draft import TimedDraft

        if graph.features & TIMED_FEATURES:
            return super().__new__(TimedDraft)
        return super().__new__(ResourceDraft if "resources" in graph.features else cls)

    def __init__(self, graph: Graph) -> None:
        size = graph.operation_count + 1
        self.count = 0
        self.differs = False
        """Whether an operation has another option, resource or predecessor than in the graph."""
        self.end = np.zeros(size, np.int64)
        self.option = np.full(size, graph.no_option, np.int32)
        self.last = np.zeros(graph.machine_count, np.int32)
        self._graph, self._order = graph, np.zeros(size - 1, np.int32)
        self._outcome = Outcome(graph.job_count, graph.machine_count)
        # By operation: the latest setup before it, from when, and until when. A calendar is slow.
        self._setup, self._setup_from, self._setup_until = np.zeros((3, size), np.int64)
        # By operation: whether it has the graph's option and end, so that what follows may too.
        self._as_it_was = np.ones(size, np.bool_)
        self._has_setups = "setups" in graph.features

    @compiled
    def clear(self) -> None:
        """Begin with no operations."""
        graph, outcome = self._graph, self._outcome
        self.count, self.differs, outcome.setup_time = 0, False, 0
        for v in range(graph.operation_count):
            self.end[v], self._as_it_was[v] = -1, False
        for machine in range(graph.machine_count):
            self.last[machine], outcome.workload[machine] = graph.no_option, 0
        for job in range(graph.job_count):
            outcome.completion[job] = 0
        self._clear_resources()

    @compiled(inline=True)
    def prefer(self, thrift: float, noise: float, adapts: bool) -> None:
        """Say how resources are chosen: by the least end + thrift × duration + up to `noise`.

        With `adapts`, an operation that is later than in the graph may change its resources too.
        """

    @compiled(inline=True)
    def job_ready(self, option: int) -> int:
        """Return when an option could start, but for its machine. Add its predecessors first."""
        graph, ready = self._graph, 0
        for x in graph.predecessors(graph.option_operation[option]):
            if self.end[x] < 0:
                raise ValueError("a draft needs an operation's predecessors before it")
            ready = max(ready, self.end[x] + graph.job_gap(self.option[x], option))
        return ready

    @compiled(inline=True)
    def machine_ready(self, option: int) -> int:
        """Return when an option's machine is free and set up for it."""
        graph, v = self._graph, self._graph.option_operation[option]
        machine = graph.option_machine[option]
        before = self.last[machine]
        free, gap = self.end[graph.option_operation[before]], graph.machine_gap(before, option)
        if gap == 0 or before == graph.no_option:
            return int(free + gap)
        if option != graph.option[v]:
            return graph._after_work(machine, free, gap)
        key = gap * graph.machine_count + machine
        if self._setup[v] != key or self._setup_from[v] != free:
            self._setup[v], self._setup_from[v] = key, free
            self._setup_until[v] = graph._after_work(machine, free, gap)
        return int(self._setup_until[v])

    @compiled(inline=True)
    def lift(self, v: int) -> None:
        """Say that an operation will not keep its times in the graph, until the next `clear`."""

    @compiled(inline=True)
    def fit(self, option: int, slack: int) -> tuple[int, int]:
        """Like `end_of`, with resources that leave the graph's other operations on time.

        Those that are neither added nor lifted may be `slack` late. Return the end, or `NEVER` if
        none fit, and the earliest start of one that was in the way, or `NEVER`.
        """
        return self.end_of(option), NEVER

    @compiled(inline=True)
    def staffed_from(self, option: int) -> int:
        """Return when an option could start with its resources, or 0 in a shop without any."""
        return 0

    @compiled
    def end_of(self, option: int) -> int:
        """Return when an option would end if it were added now, with resources that are chosen."""
        self._require(option)
        return self._graph.finish(option, max(self.job_ready(option), self.machine_ready(option)))

    @compiled(inline=True)
    def add(self, option: int) -> None:
        """Add an operation, on this option.

        It gets the resources that `end_of` has just chosen for it, or else those of the graph.
        """
        graph = self._graph
        self._require(option)
        v = graph.option_operation[option]
        pred = graph.option_operation[self.last[graph.option_machine[option]]]
        stays = (option == graph.option[v]) & (pred == graph.machine_pred[v])
        self.differs |= not stays
        stays &= self._as_it_was[pred]
        for x in graph.predecessors(v):
            stays &= self._as_it_was[x]
        end = graph.head[v] if stays else self.end_of(option)
        self._put(v, option, end, graph.option_duration[option])

    @compiled(inline=True)
    def keep(self, v: int) -> None:
        """Add an operation as the graph has it. All that precede it there must have been kept."""
        self._put(v, self._graph.option[v], self._graph.head[v], self._graph.duration[v])

    @compiled
    def cost(self) -> int:
        """Return the cost, once all operations are added.

        It is `NEVER` if the graph keeps all constraints, and the draft's times would not settle.
        """
        graph, makespan = self._graph, self._longest_trail()
        if self.count != graph.operation_count:
            raise ValueError("a draft has no cost until it has every operation")
        for machine in range(graph.machine_count):
            last = self.last[machine]
            end = self.end[graph.option_operation[last]]
            makespan = max(makespan, end + graph.machine_gap(last, graph.no_option))
        for v in graph._exits:
            makespan = max(makespan, self.end[v] + graph._job_trail[self.option[v]])
        self._outcome.makespan = makespan
        return graph.cost_of(self._outcome)

    @compiled
    def save(self, solution: Solution) -> None:
        """Overwrite a solution's options and order."""
        require_size(self._graph, solution)
        for i in range(self._graph.operation_count):
            solution.option[i], solution.order[i] = self.option[i], self._order[i]
        self._save_resources(solution)

    @compiled(inline=True)
    def _clear_resources(self) -> None:
        pass

    @compiled(inline=True)
    def _save_resources(self, solution: Solution) -> None:
        pass

    @compiled(inline=True)
    def _longest_trail(self) -> int:
        return 0

    @compiled(inline=True)
    def _require(self, option: int) -> None:
        if not 0 <= option < self._graph.option_count:
            raise IndexError("there is no option with this number")

    @compiled(inline=True)
    def _put(self, v: int, option: int, end: int, duration: int) -> None:
        graph, outcome = self._graph, self._outcome
        if self.end[v] >= 0:
            raise ValueError("the draft has this operation already: call clear() first")
        machine, job = graph.option_machine[option], graph.job[v]
        if self._has_setups:
            before = self.last[machine]
            is_known = (before == graph.option[graph.machine_pred[v]]) & (option == graph.option[v])
            is_known &= before != graph.no_option
            outcome.setup_time += (
                graph._machine_in[v] if is_known else graph.setup_time(before, option)
            )
        outcome.workload[machine] += duration
        outcome.completion[job] = max(outcome.completion[job], end)
        self.end[v], self.option[v], self.last[machine] = end, option, option
        self._order[self.count] = v
        self._as_it_was[v] = (end == graph.head[v]) & (option == graph.option[v])
        self.count += 1
