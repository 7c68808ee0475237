"""Tabu search."""

import numpy as np

from flexshop import CONSTRAINT_FEATURES, Graph, Moves, Run, Search, compiled, param, vector

# Pairs are hashed into this many entries. A rare clash only makes a move tabu for a few steps.
_PAIR_ENTRIES = 2**14
# The workload weight is drawn anew after this many iterations with no new best.
_WEIGHT_PATIENCE = 2000


class TabuSteps(Search):
    """The memory and the step of a tabu search, which `tabu` and `two_level` each put in a loop.

    After a reassignment, the old machine is tabu. After a reordering, so is the old order of each
    pair that it turned round. With resources, a move changes too many queues for that, and its
    operation may not move again, for longer if the critical path is long.
    """

    features = CONSTRAINT_FEATURES
    any_objective = True

    tenure: int = param(4, "The least iterations that a move stays tabu.", minimum=0, tune=(1, 30))
    spread: int = param(
        8, "Up to this many more, at random.", minimum=0, maximum=10**9, tune=(1, 30)
    )
    workload: float = param(
        2.0, "The highest weight on the work that a move adds.", minimum=0, tune=(0.0, 4.0)
    )
    discount: float = param(
        0.9,
        "The share of a value's gain on the cost that is not believed.",
        minimum=0,
        maximum=0.99,
        tune=(0.0, 0.99),
    )

    def prepare(self, graph: Graph) -> None:
        self._clock = self._redraw_at = self._record = 0
        self._weight, self._by_operation = 0.0, "resources" in graph.features
        self._pair_until = vector(np.zeros(_PAIR_ENTRIES, np.int64))
        self._option_until = vector(np.zeros(graph.option_count, np.int64))

    @compiled(inline=True)
    def _step(self, graph: Graph, moves: Moves, run: Run) -> bool:
        self.neighborhood.generate(graph, moves)
        if moves.count == 0:
            return False
        self.evaluator.evaluate(graph, moves)
        self._adapt_weight(graph, run.best.cost)
        while True:
            k = self._choose(graph, moves, run.best.cost)
            if not self.evaluator.refine(graph, moves, k):
                break
        self._forbid_undoing(graph, moves, k)
        moves.apply(k)
        return True

    @compiled(inline=True)
    def _forget(self, graph: Graph) -> None:
        self._clock += self.tenure + self.spread + 1
        self._draw_weight(graph)

    @compiled(inline=True)
    def _adapt_weight(self, graph: Graph, record: int) -> None:
        """Saving work pays where machines are full, and hurts where jobs are the bottleneck."""
        if record != self._record:
            self._record, self._redraw_at = record, self._clock + _WEIGHT_PATIENCE
        elif self._clock >= self._redraw_at:
            self._draw_weight(graph)
            self._redraw_at = self._clock + _WEIGHT_PATIENCE

    @compiled(inline=True)
    def _draw_weight(self, graph: Graph) -> None:
        """Low ones come more often, since a shop that wants none is hurt by a little."""
        self._weight = self.workload * graph.random.uniform() ** 2

    @compiled
    def _choose(self, graph: Graph, moves: Moves, record: int) -> int:
        """Return the best admissible move, with ties broken at random, or else any move."""
        best, least, ties = -1, np.inf, 0
        cost, discount, weight = graph.cost, self.discount, self._weight
        for k in range(moves.count):
            value = moves.value[k]
            added_work = moves.duration(k) - graph.duration[moves.operation[k]]
            # Another path usually takes over, so a value far below the cost says little.
            score = value + discount * max(0, cost - value) + weight * added_work
            if score > least or (value >= record and self._is_tabu(graph, moves, k)):
                continue
            ties = ties + 1 if score == least else 1
            if ties == 1 or graph.random.below(ties) == 0:
                best, least = k, score
        return best if best >= 0 else graph.random.below(moves.count)

    @compiled(inline=True)
    def _is_tabu(self, graph: Graph, moves: Moves, k: int) -> bool:
        v, option = moves.operation[k], moves.option[k]
        if self._by_operation:
            return bool(self._option_until[v] > self._clock)
        if option != graph.option[v]:
            return bool(self._option_until[option] > self._clock)
        first, end, forward = _jumped(graph, v, moves.pred[k])
        for slot in range(first, end):
            x = graph.sequence[slot]
            if self._pair_until[_pair(x, v) if forward else _pair(v, x)] > self._clock:
                return True
        return False

    @compiled(inline=True)
    def _forbid_undoing(self, graph: Graph, moves: Moves, k: int) -> None:
        self._clock += 1
        v = moves.operation[k]
        until = self._clock + self.tenure + graph.random.below(self.spread + 1)
        if self._by_operation:
            self._option_until[v] = until + graph.random.below(1 + graph.path_length // 2)
            return
        if moves.option[k] != graph.option[v]:
            self._option_until[graph.option[v]] = until
            return
        first, end, forward = _jumped(graph, v, moves.pred[k])
        for slot in range(first, end):
            x = graph.sequence[slot]
            self._pair_until[_pair(v, x) if forward else _pair(x, v)] = until


class Tabu(TabuSteps):
    """Make the best move that does not undo a recent one, unless it beats the best cost."""

    name = "tabu"

    @compiled
    def improve(self, graph: Graph, moves: Moves, run: Run) -> None:
        self._forget(graph)
        while run.next_iteration() and self._step(graph, moves, run):
            pass


@compiled(inline=True)
def _jumped(graph: Graph, v: int, pred: int) -> tuple[int, int, bool]:
    """Return the slots that v passes on its way to `pred`, and whether that is forward."""
    slot = graph.slot[v]
    target = graph.sequence_start[graph.machine[v]] if pred == graph.none else graph.slot[pred] + 1
    return (slot + 1, target, True) if target > slot else (target, slot, False)


@compiled(inline=True)
def _pair(before: int, after: int) -> int:
    return ((before * 0x9E3779B1 + after * 0x85EBCA6B) >> 15) & (_PAIR_ENTRIES - 1)
