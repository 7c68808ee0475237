"""Tabu search."""

import numpy as np

from flexshop import GAP_FEATURES, NEVER, Graph, Moves, Run, Search, compiled, param

# Pairs are hashed into this many entries. A rare clash only makes a move tabu for a few steps.
_PAIR_ENTRIES = 2**14


class Tabu(Search):
    """Make the best move that does not undo a recent one."""

    name = "tabu"
    features = GAP_FEATURES

    tenure: int = param(4, "", minimum=0)
    spread: int = 8
    mtenure: int = 4
    mspread: int = 8
    per_path: float = 0.0
    mper_path: float = 0.0
    workload: float = 0.0
    mode: int = 0
    mmode: int = 0
    weight: float = 0.0
    floor: float = 0.0
    balance: float = 0.0

    def prepare(self, graph: Graph) -> None:
        self._clock = 0
        self._pair_until = np.zeros(_PAIR_ENTRIES, np.int64)
        self._option_until = np.zeros(graph.option_count, np.int64)
        self._op_until = np.zeros(graph.operation_count, np.int64)
        self._w = np.zeros(graph.operation_count, np.int64)
        self._wt = np.zeros(graph.operation_count, np.int64)
        self._workload = 0
        self._mean = float(graph.option_duration[graph.option_start[:-1]].mean())

    @compiled
    def improve(self, graph: Graph, moves: Moves, run: Run) -> None:
        self._clock += 1000
        self._workload = int(16 * self.workload) if self.workload >= 0 else graph.random.below(int(-16 * self.workload))
        while run.next_iteration():
            self.neighborhood.generate(graph, moves)
            if moves.count == 0:
                return
            self.evaluator.evaluate(graph, moves)
            k = self._choose(graph, moves, run.best.makespan)
            while self.evaluator.refine(graph, moves, k):
                k = self._choose(graph, moves, run.best.makespan)
            self._forbid_undoing(graph, moves, k)
            before = graph.makespan
            moves.apply(k)
            if self.weight > 0 and graph.makespan >= before:
                v = moves.operation[k]
                self._w[v] = max(0, self._w[v] - (self._clock - self._wt[v])) + 40
                self._wt[v] = self._clock

    @compiled(inline=True)
    def _choose(self, graph: Graph, moves: Moves, record: int) -> int:
        best, least, ties = -1, NEVER, 0
        for k in range(moves.count):
            v = moves.operation[k]
            added_work = graph.option_duration[moves.option[k]] - graph.duration[v]
            score = 16 * moves.value[k] + self._workload * added_work
            if self.floor > 0:
                score += int(16 * self.floor * max(0, graph.makespan - moves.value[k]))
            if self.balance > 0 and moves.option[k] != graph.option[v]:
                o = moves.option[k]
                score += int(16 * self.balance * (graph.workload[graph.option_machine[o]] + graph.option_duration[o] - graph.workload[graph.machine[v]]))
            if self.weight > 0:
                score += int(self.weight * self._mean * max(0, self._w[v] - (self._clock - self._wt[v])) / 40)
            if score > least or (moves.value[k] >= record and self._is_tabu(graph, moves, k)):
                continue
            ties = ties + 1 if score == least else 1
            if ties == 1 or graph.random.below(ties) == 0:
                best, least = k, score
        return best if best >= 0 else graph.random.below(moves.count)

    @compiled(inline=True)
    def _is_tabu(self, graph: Graph, moves: Moves, k: int) -> bool:
        v, option = moves.operation[k], moves.option[k]
        if option != graph.option[v]:
            if self.mmode == 1 and self._op_until[v] > self._clock:
                return True
            if self.mmode == 2:
                return self._pair_until[_pair(option + 7777, moves.pred[k] * 31 + moves.succ[k])] > self._clock
            return self._option_until[option] > self._clock
        if self.mode == 1:
            return self._op_until[v] > self._clock
        first, last, forward = _jumped(graph, moves, k)
        for slot in range(first, last + 1):
            x = graph.sequence[slot]
            if self._pair_until[_pair(x, v) if forward else _pair(v, x)] > self._clock:
                return True
        return False

    @compiled(inline=True)
    def _forbid_undoing(self, graph: Graph, moves: Moves, k: int) -> None:
        self._clock += 1
        v = moves.operation[k]
        if moves.option[k] != graph.option[v]:
            until = self._clock + self.mtenure + graph.random.below(1 + self.mspread + int(self.mper_path * graph.path_length))
            self._option_until[graph.option[v]] = self._op_until[v] = until
            if self.mmode == 2:
                self._pair_until[_pair(graph.option[v] + 7777, graph.machine_pred[v] * 31 + graph.machine_succ[v])] = until
            return
        until = self._clock + self.tenure + graph.random.below(1 + self.spread + int(self.per_path * graph.path_length))
        if self.mode == 1:
            self._op_until[v] = until
        first, last, forward = _jumped(graph, moves, k)
        if self.mode == 2:
            first, last = (first, first) if forward else (last, last)
        for slot in range(first, last + 1):
            x = graph.sequence[slot]
            self._pair_until[_pair(v, x) if forward else _pair(x, v)] = until
            if self.mode == 1 and first == last:
                self._op_until[x] = until


@compiled(inline=True)
def _jumped(graph: Graph, moves: Moves, k: int) -> tuple[int, int, bool]:
    slot, pred = graph.slot[moves.operation[k]], moves.pred[k]
    target = graph.sequence_start[graph.machine[moves.operation[k]]] if pred == graph.none else graph.slot[pred] + 1
    return (slot + 1, target - 1, True) if target > slot else (target, slot - 1, False)


@compiled(inline=True)
def _pair(before: int, after: int) -> int:
    return ((before * 0x9E3779B1 + after * 0x85EBCA6B) >> 15) & (_PAIR_ENTRIES - 1)
