"""The true makespan after each move, without making it.

Take the moved operation v out of the graph. The new makespan is the longer of what remains and the
path through v in its new place. Neither needs a pass over the whole graph:

- Every remaining path crosses the topological order at v's rank by one arc of a job or a machine.
  Heads before that cut and tails after it do not involve v, so the longest is a maximum over jobs
  and machines. The cut slides from one moved operation to the next.
- The path through v needs new heads only up to its new predecessor's rank, and new tails only
  down to its new successor's.
"""

import numpy as np

from flexshop import CONSTRAINT_FEATURES, Evaluator, Graph, Moves, compiled

from .by_trial import ByTrial
from .delta_bound import is_shortcut


class Exact(Evaluator):
    """The cost that the move leads to."""

    name = "exact"
    features = CONSTRAINT_FEATURES
    any_objective = True
    accuracy = "exact"

    def specialise(self, graph: Graph) -> "Exact | ByTrial":
        """The cut needs one arc for each job, lengths that add up, and the makespan."""
        has_more = graph.features & {"assembly", "calendars", "resources", "constraints"}
        return self if graph.minimises_makespan and not has_more else ByTrial()

    def prepare(self, graph: Graph) -> None:
        # The longest path that crosses the cut along each job, and then along each machine.
        self._crossing = np.zeros(graph.job_count + graph.machine_count, np.int64)
        self._cut = 0
        # Equal to the graph's between calls of `evaluate_group`.
        self._head, self._tail = np.zeros((2, graph.operation_count + 1), np.int64)

    @compiled
    def evaluate(self, graph: Graph, moves: Moves) -> None:
        self.reset(graph)
        first = 0
        while first < moves.count and not moves.abandoned():
            first = self.evaluate_group(graph, moves, first)

    @compiled
    def reset(self, graph: Graph) -> None:
        for v in range(graph.operation_count):
            self._head[v], self._tail[v] = graph.head[v], graph.tail[v]
        self._cut = 0
        for job in range(graph.job_count):
            self._crossing[job] = _job_arc(graph, graph.none, graph.job_start[job])
        for machine in range(graph.machine_count):
            first = graph.sequence[graph.sequence_start[machine]]
            self._crossing[graph.job_count + machine] = _machine_arc(graph, graph.none, first)

    @compiled
    def evaluate_group(self, graph: Graph, moves: Moves, first: int) -> int:
        """Evaluate the run of moves of one operation that starts at `first`, and return its end."""
        v, none, rank = moves.operation[first], graph.none, graph.rank
        low, high, end = rank[v], rank[v], first
        while end < moves.count and moves.operation[end] == v:
            pred, succ = moves.pred[end], moves.succ[end]
            high = max(high, rank[pred] if pred != none else high)
            low = min(low, rank[succ] if succ != none else low)
            end += 1

        remaining = self._longest_without(graph, v)
        self._heads_without(graph, v, high, none)
        self._tails_without(graph, v, low)
        for k in range(first, end):
            option, pred, succ = moves.option[k], moves.pred[k], moves.succ[k]
            head = self._head[pred] + graph.machine_gap(graph.option[pred], option)
            tail = self._tail[succ] + graph.machine_gap(option, graph.option[succ])
            through = max(head, graph.job_head(option)) + max(tail, graph.job_tail(option))
            moves.value[k] = through + graph.option_duration[option]
        for k in range(first, end):
            pred, succ = moves.pred[k], moves.succ[k]
            if moves.value[k] < remaining and is_shortcut(graph, moves.option[k], pred, succ):
                high = graph.operation_count - 1
                moves.value[k] = max(moves.value[k], self._longest_avoiding(graph, v, pred, succ))
            else:
                moves.value[k] = max(moves.value[k], remaining)
        for i in range(low, high + 1):
            x = graph.order[i]
            self._head[x], self._tail[x] = graph.head[x], graph.tail[x]
        return end

    @compiled(inline=True)
    def _longest_without(self, graph: Graph, v: int) -> int:
        crossing, jobs = self._crossing, graph.job_count
        for i in range(self._cut, graph.rank[v]):
            x = graph.order[i]
            crossing[graph.job[x]] = _job_arc(graph, x, graph.job_succ[x])
            crossing[jobs + graph.machine[x]] = _machine_arc(graph, x, graph.machine_succ[x])
        for i in range(self._cut - 1, graph.rank[v] - 1, -1):
            x = graph.order[i]
            crossing[graph.job[x]] = _job_arc(graph, graph.job_pred[x], x)
            crossing[jobs + graph.machine[x]] = _machine_arc(graph, graph.machine_pred[x], x)
        self._cut = graph.rank[v]

        job, machine = graph.job[v], jobs + graph.machine[v]
        by_job, by_machine = crossing[job], crossing[machine]
        crossing[job] = max(graph.head[graph.job_pred[v]], graph.tail[graph.job_succ[v]])
        crossing[machine] = _machine_arc(graph, graph.machine_pred[v], graph.machine_succ[v])
        longest = 0
        for i in range(len(crossing)):
            longest = max(longest, crossing[i])
        crossing[job], crossing[machine] = by_job, by_machine
        return longest

    @compiled(inline=True)
    def _heads_without(self, graph: Graph, v: int, last: int, detached: int) -> None:
        """Recompute heads up to a rank, with no machine arc into `detached`."""
        head, option = self._head, graph.option
        start = (
            graph.rank[v] if detached == graph.none else min(graph.rank[v], graph.rank[detached])
        )
        for i in range(start, last + 1):
            x = graph.order[i]
            by_job, by_machine = graph.job_pred[x], graph.machine_pred[x]
            by_machine = graph.machine_pred[v] if by_machine == v else by_machine
            ready = head[by_job] + graph.job_gap(option[by_job], option[x])
            free = head[by_machine] + graph.machine_gap(option[by_machine], option[x])
            head[x] = max(ready * (by_job != v), free * (x != detached)) + graph.duration[x]

    @compiled(inline=True)
    def _tails_without(self, graph: Graph, v: int, first: int) -> None:
        tail, option = self._tail, graph.option
        for i in range(graph.rank[v] - 1, first - 1, -1):
            x = graph.order[i]
            by_job, by_machine = graph.job_succ[x], graph.machine_succ[x]
            by_machine = graph.machine_succ[v] if by_machine == v else by_machine
            after_job = tail[by_job] + graph.job_gap(option[x], option[by_job])
            after_machine = tail[by_machine] + graph.machine_gap(option[x], option[by_machine])
            tail[x] = max(after_job * (by_job != v), after_machine) + graph.duration[x]

    @compiled
    def _longest_avoiding(self, graph: Graph, v: int, pred: int, succ: int) -> int:
        """Return the longest path without v and without the arc that a shortcut replaces."""
        self._heads_without(graph, v, graph.operation_count - 1, succ)
        longest = 0
        for x in range(graph.operation_count):
            if x == v:
                continue
            option, after = graph.option[x], graph.machine_succ[x]
            after = graph.machine_succ[v] if after == v else after
            trail = graph.job_tail(option) if graph.job_succ[x] == graph.none else 0
            if after == graph.none and x != pred:
                trail = max(trail, graph.machine_tail(option, after))
            longest = max(longest, self._head[x] + trail)
            self._head[x] = graph.head[x]
        return longest


@compiled(inline=True)
def _job_arc(graph: Graph, a: int, b: int) -> int:
    """Return the longest path that uses the arc from a to b."""
    return int(graph.head[a] + graph.job_gap(graph.option[a], graph.option[b]) + graph.tail[b])


@compiled(inline=True)
def _machine_arc(graph: Graph, a: int, b: int) -> int:
    return int(graph.head[a] + graph.machine_gap(graph.option[a], graph.option[b]) + graph.tail[b])
