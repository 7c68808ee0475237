"""Checks what a component does against its contract, by recomputation in plain Python."""

from collections.abc import Callable, Iterator
from itertools import pairwise
from typing import Any

import numpy as np

from ..graph.arrays import NEVER
from ..graph.general.graph import GeneralGraph
from ..graph.general.outcome import Outcome
from ..graph.graph import Graph
from ..graph.moves import Moves
from ..graph.resources.graph import ResourceGraph
from ..graph.solution import Solution

# No evaluator writes this, so a value that is still there was skipped.
_UNWRITTEN = np.iinfo(np.int64).min
# The moves of a batch are sampled, evenly, once checking all would take more steps than this.
_EFFORT = 50_000


class ContractError(AssertionError):
    """A component broke a rule. The message shows the solution and the move."""


def audited(component: Any, name: str, method: Callable[..., Any]) -> Callable[..., Any] | None:
    """Wrap `method`, which calls the component's of that name, in its checks, if it has any."""

    def generate(graph: Graph, moves: Moves) -> None:
        first, before = moves.count, _snapshot(graph)
        method(graph, moves)
        _require_unchanged(graph, before)
        for k in _sample(graph, first, moves):
            if _cost_of_move(graph, moves, k) is None:
                raise _breach("the move closes a cycle", graph, moves, k)

    def evaluate(graph: Graph, moves: Moves) -> None:
        moves.value[: moves.count] = _UNWRITTEN
        before = _snapshot(graph)
        method(graph, moves)
        _require_unchanged(graph, before)
        _check_values(graph, moves, component.accuracy)

    def refine(graph: Graph, moves: Moves, k: int) -> bool:
        before = _snapshot(graph)
        changed = bool(method(graph, moves, k))
        _require_unchanged(graph, before)
        _check_values(graph, moves, component.accuracy)
        return changed

    def cross(graph: Graph, first: Solution, second: Solution, child: Solution) -> None:
        before = [_content(parent) for parent in (first, second)]
        child.option[:] = child.order[:] = -1  # so that what is left unfilled does not load
        method(graph, first, second, child)
        if [_content(parent) for parent in (first, second)] != before:
            raise ContractError("it changed a parent")

    def perturb(graph: Graph) -> None:
        method(graph)
        before = _snapshot(graph)
        graph.load(graph.solution())
        if _snapshot(graph) != before:
            raise ContractError("it wrote to the graph's arrays: use its moves, or `load`")

    def propose(graph: Graph, solution: Solution) -> int:
        before, own_solution = _snapshot(graph), graph.solution()
        cost = int(method(graph, solution))
        _require_unchanged(graph, before)
        if cost != NEVER:
            graph.load(solution)
            graph.load(own_solution)
            if solution.cost != cost:
                raise ContractError(
                    f"it proposes the cost {cost} for a solution of {solution.cost}"
                )
        return cost

    def accept(graph: Graph, *others: Any) -> bool:
        before = _snapshot(graph)
        accepted = bool(method(graph, *others))
        _require_unchanged(graph, before)
        return accepted

    checks: list[Callable[..., Any]] = [generate, evaluate, refine, cross, perturb, propose, accept]
    return next((check for check in checks if check.__name__ == name), None)


def cost_after(graph: Graph, option: int, pred: int) -> int | None:
    """Return the cost that a move leads to, or None for a cycle. Reads no head or tail."""
    moved = int(graph.option_operation[option])
    options = graph.option.tolist()
    options[moved] = int(option)
    sequences = _sequences(graph)
    sequences[graph.machine[moved]].remove(moved)
    target = sequences[graph.option_machine[option]]
    target.insert(0 if pred == graph.none else target.index(pred) + 1, moved)

    none, problem = graph.none, graph._problem
    by_machine = [arc for s in sequences if s for arc in pairwise([none, *s, none])]
    arcs: list[list[tuple[int, int, bool]]] = [[] for _ in options]
    waiting = [0] * len(options)
    for pairs, gap in ((problem.arcs.tolist(), graph.job_gap), (by_machine, graph.machine_gap)):
        for a, b in pairs:
            is_setup = pairs is by_machine and none not in (a, b)
            arcs[a].append((b, gap(options[a], options[b]) if graph.has_gaps else 0, is_setup))
            waiting[b] += 1

    # `none` is the source, and then the sink.
    duration, calendars = graph.option_duration[options].tolist(), problem.calendars
    start, ends, ready = [0] * len(options), [0] * len(options), [none]
    for a in ready:
        if a != none:
            ends[a] = graph.finish(options[a], start[a]) if calendars else start[a] + duration[a]
        for b, length, is_setup in arcs[a]:
            arrival = ends[a] + length
            if calendars and is_setup:
                calendar = calendars.of[graph.option_machine[options[a]]]
                arrival = calendars.advance(calendar, ends[a], length)
            start[b] = max(start[b], arrival)
            waiting[b] -= 1
            if waiting[b] == 0 and b != none:
                ready.append(b)
    if len(ready) < len(options):
        return None
    if not isinstance(graph, GeneralGraph) or graph.minimises_makespan:
        return start[none]
    outcome = Outcome(graph.job_count, graph.machine_count)
    np.maximum.at(outcome.completion, graph.job[:-1], ends[:-1])
    np.add.at(outcome.workload, graph.option_machine[options[:-1]], duration[:-1])
    outcome.makespan = start[none]
    outcome.setup_time = sum(graph.setup_time(options[a], options[b]) for a, b in by_machine)
    return graph.cost_of(outcome)


def _cost_of_move(graph: Graph, moves: Moves, k: int) -> int | None:
    """With resources or rules, more than the arcs counts, so the graph tries the move."""
    cost = cost_after(graph, moves.option[k], moves.pred[k])
    return moves.cost_after(k) if cost is not None and isinstance(graph, ResourceGraph) else cost


def safe_moves(graph: Graph) -> Iterator[tuple[int, int]]:
    """Yield the option and the predecessor of every move that closes no cycle."""
    sequences = _sequences(graph)
    for option in range(graph.option_count):
        moved = graph.option_operation[option]
        for pred in [graph.none, *sequences[graph.option_machine[option]]]:
            if pred != moved and cost_after(graph, option, pred) is not None:
                yield option, pred


def _check_values(graph: Graph, moves: Moves, accuracy: str) -> None:
    if moves.abandoned():
        return
    if unwritten := np.flatnonzero(moves.value[: moves.count] == _UNWRITTEN).tolist():
        raise _breach("the move got no value", graph, moves, unwritten[0])
    for k in _sample(graph, 0, moves) if accuracy != "estimate" else ():
        value, true = moves.value[k], _cost_of_move(graph, moves, k)
        if true is not None and (value > true or (accuracy == "exact" and value != true)):
            claim = "exact value" if accuracy == "exact" else "lower bound"
            raise _breach(f"the {claim} is {value}, but the move gives {true}", graph, moves, k)


def _sample(graph: Graph, first: int, moves: Moves) -> range:
    return range(first, moves.count, 1 + (moves.count - first) * graph.operation_count // _EFFORT)


def _snapshot(graph: Graph) -> list[bytes]:
    fields = graph.option, graph.sequence, graph.order, graph.duration, graph.head, graph.tail
    return [field.tobytes() for field in (*fields, graph.resource)]


def _content(solution: Solution) -> bytes:
    return solution.option.tobytes() + solution.order.tobytes() + solution.resource.tobytes()


def _require_unchanged(graph: Graph, before: list[bytes]) -> None:
    if _snapshot(graph) != before:
        raise ContractError("it changed the graph, which only a search may do")


def _sequences(graph: Graph) -> list[list[int]]:
    spans = zip(graph.sequence_start, graph.sequence_end, strict=True)
    return [graph.sequence[start:end].tolist() for start, end in spans]


def _breach(problem: str, graph: Graph, moves: Moves, k: int) -> ContractError:
    place = "first" if moves.pred[k] == graph.none else f"after operation {moves.pred[k]}"
    machine = graph.option_machine[moves.option[k]]
    lines = [problem, f"move: operation {moves.operation[k]} to machine {machine}, {place}"]
    if graph.operation_count <= 40:
        lines += [f"machine {m} runs {sequence}" for m, sequence in enumerate(_sequences(graph))]
        for v in range(graph.operation_count):
            times = {
                int(graph.option_machine[o]): int(graph.option_duration[o])
                for o in graph.options(v)
            }
            lines.append(
                f"operation {v}: job {graph.job[v]}, durations {times}, "
                f"head {graph.head[v]}, tail {graph.tail[v]}"
            )
    return ContractError("\n  ".join(lines))
