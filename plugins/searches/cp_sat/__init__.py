"""An exact search, on the CP-SAT solver of OR-Tools."""

import warnings
from importlib.util import find_spec

from flexshop import (
    CONSTRAINT_FEATURES,
    FlexshopWarning,
    Graph,
    Improver,
    InputError,
    Moves,
    Run,
    Search,
    nested,
    param,
)

from .criteria import require_known
from .extent import Extent, TooLarge
from .limits import require_modelled

# The improver also ends after this many iterations with no new best, times the operations squared.
_PATIENCE = 200


class CpSat(Search):
    """Run another search, then hand its best schedule to CP-SAT, which can prove it optimal.

    It models every shop and the shipped objectives and constraints, but no others.
    """

    name = "cp_sat"
    _gives_way = True
    _rehearsed_jobs = 3  # its kernels are compiled on a shop that it solves at once
    features = CONSTRAINT_FEATURES
    any_objective = True
    uses_neighborhood = uses_evaluator = False

    improver: Improver = nested("The search that runs first.", search="auto")
    share: float = param(0.2, "The most of the budget that it gets.", minimum=0, maximum=1)
    largest: int = param(
        500_000, "With more choices than this, the improver gets the rest too.", minimum=0
    )

    def prepare(self, graph: Graph) -> None:
        if find_spec("ortools") is None:
            raise InputError("it needs OR-Tools: pip install 'flexshop[prove]'")
        require_known(graph.criteria)
        require_modelled(graph)

    def improve(self, graph: Graph, moves: Moves, run: Run) -> None:
        from .solving import solve

        if self.share:
            run.delegate(self.improver, self.share, _PATIENCE * graph.operation_count**2)
        with run.turn() as shared:
            if "extent" not in shared:
                shared["extent"] = self._measure(graph)
            extent, arrivals = shared["extent"], shared.setdefault("arrivals", [])
            arrivals.append(run.best.copy())
            # The last thread to arrive runs the solver, with a worker in place of each thread.
            if extent and len(arrivals) < run.threads:
                return
            graph.load(min(arrivals, key=lambda solution: solution.cost).copy())
        if extent is None:
            run.delegate(self.improver, 1)
        elif run.next_iteration():
            solve(graph, moves, run, extent)

    def _measure(self, graph: Graph) -> Extent | None:
        try:
            return Extent(graph, self.largest)
        except TooLarge as reason:
            warnings.warn(f"cp_sat is left out, since {reason}", FlexshopWarning, stacklevel=1)
            return None
