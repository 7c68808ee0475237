"""Runs CP-SAT in a thread of its own, and passes on what it finds as it goes."""

from concurrent.futures import ThreadPoolExecutor, wait
from math import ceil
from queue import SimpleQueue
from typing import Any

from ortools.sat.python import cp_model

from flexshop import NEVER, Graph, Moves, Run, Solution

from .criteria import Expression, Expressions, values_of
from .extent import Extent
from .model import ShopModel

_POLL_SECONDS = 0.01
_LARGEST = 2**53
# The heuristic has had its turn, so the first workers go to the searches that prove.
_PROVERS = ("no_lp", "default_lp", "quick_restart_no_lp", "max_lp")


class _Reporter(cp_model.CpSolverSolutionCallback):
    def __init__(self, model: ShopModel, news: SimpleQueue[Solution | int]) -> None:
        super().__init__()
        self._model, self._news = model, news

    def on_solution_callback(self) -> None:
        self._news.put(self._model.solution(self.value))


def solve(graph: Graph, moves: Moves, run: Run, extent: Extent) -> None:
    """Go on from the graph's solution. Under a limit on iterations, each conflict is one."""
    model = ShopModel(graph, extent)
    if any(moves.abandoned() for _ in model.build()):
        return
    goal = _set_goal(model, graph)
    news = SimpleQueue[Solution | int]()
    conflicts = run.remaining()
    solver = _solver(graph, run, conflicts)
    solver.best_bound_callback = lambda bound: news.put(ceil(min(bound, _LARGEST) - 0.5))
    with ThreadPoolExecutor(1) as pool:
        outcome = pool.submit(solver.solve, model.cp, _Reporter(model, news))
        try:
            while not (outcome.done() or moves.abandoned()):
                wait([outcome], _POLL_SECONDS)
                _pass_on(news, graph, run)
                if conflicts == NEVER and not run.next_iteration():
                    break
        finally:
            while not outcome.done():  # a request that comes before it has begun is lost
                solver.stop_search()
                wait([outcome], _POLL_SECONDS)
    _pass_on(news, graph, run)

    status = outcome.result()
    if status == cp_model.OPTIMAL:
        run.raise_bound(solver.value(goal))
    elif status == cp_model.INFEASIBLE and graph.violation:
        run.raise_bound(NEVER)
    elif status not in (cp_model.FEASIBLE, cp_model.UNKNOWN):  # the graph's solution is feasible
        raise RuntimeError(f"CP-SAT calls the model {status} {model.cp.validate()}".strip())
    if conflicts < NEVER:
        all(run.next_iteration() for _ in range(solver.num_conflicts))


def _set_goal(model: ShopModel, graph: Graph) -> Expression:
    """Minimise the last level, among the solutions that are no worse than the graph's.

    If that breaks a rule, then all that keep the rules are better.
    """
    cp, levels, values = model.cp, [model.makespan], [graph.makespan]
    if criteria := graph.criteria:
        levels, values = Expressions(model, graph, criteria).levels(), values_of(graph, criteria)
    *earlier, last = zip(levels, values, strict=True)
    goal, ties = cp.new_int_var(0, _LARGEST if graph.violation else last[1], ""), list[Any]()
    cp.add(goal == last[0])
    for level, value in () if graph.violation else earlier:
        is_tie = cp.new_bool_var("")
        cp.add(level + ~is_tie <= value).only_enforce_if(ties)
        ties = [*ties, is_tie]
    cp.minimize(goal)
    return goal


def _solver(graph: Graph, run: Run, conflicts: int) -> Any:
    solver = cp_model.CpSolver()
    settings = solver.parameters
    settings.random_seed = graph.random.below(2**30)
    settings.catch_sigint_signal = False
    settings.use_strong_propagation_in_disjunctive = True  # proofs come some seven times sooner
    if conflicts < NEVER:  # only a single worker repeats its run
        settings.num_workers, settings.max_number_of_conflicts = 1, conflicts
    else:
        settings.num_workers = run.threads
        if 1 < run.threads <= len(_PROVERS):
            settings.subsolvers.extend(_PROVERS[: run.threads])
            settings.num_full_subsolvers = run.threads
    return solver


def _pass_on(news: SimpleQueue[Solution | int], graph: Graph, run: Run) -> None:
    while not news.empty():
        item = news.get()
        if isinstance(item, Solution):
            graph.load(item)
            run.record()
        else:
            run.raise_bound(item)
