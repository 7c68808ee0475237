"""The shipped components. They load through the same hooks as any other plugin's."""

from flexshop import Evaluator, Neighborhood, Objective, Search, Start, hookimpl

from .evaluators.delta_bound import DeltaBound
from .evaluators.estimate import Estimate
from .evaluators.exact import Exact
from .evaluators.screened import Screened
from .neighborhoods.k_insertion import KInsertion
from .neighborhoods.n5 import N5
from .neighborhoods.n7 import N7
from .neighborhoods.t_move import TMove
from .objectives.delivery import MaxTardiness, Tardiness, TardyJobs
from .objectives.effort import SetupTime, Workload
from .objectives.throughput import FlowTime, Makespan
from .searches.annealing import SoftAnnealing
from .searches.auto import Auto
from .searches.cp_sat import CpSat
from .searches.descent import Descent
from .searches.memetic import Memetic
from .searches.rule_tuning import RuleTuning
from .searches.tabu import Tabu
from .searches.two_level import TwoLevel
from .searches.vns import VariableNeighborhoodSearch
from .searches.windows import Windows
from .starts.greedy import Greedy
from .starts.job_order import JobOrder
from .starts.propagation import Propagation
from .starts.random import RandomStart


@hookimpl
def flexshop_neighborhoods() -> list[type[Neighborhood]]:
    return [TMove, KInsertion, N5, N7]


@hookimpl
def flexshop_evaluators() -> list[type[Evaluator]]:
    return [Exact, DeltaBound, Screened, Estimate]


@hookimpl
def flexshop_searches() -> list[type[Search]]:
    return [
        SoftAnnealing,  # first, so that it is compiled before `auto` asks for it
        Tabu,
        VariableNeighborhoodSearch,
        TwoLevel,
        Descent,
        Memetic,
        Windows,
        RuleTuning,
        Auto,
        CpSat,
    ]


@hookimpl
def flexshop_starts() -> list[type[Start]]:
    return [Greedy, JobOrder, Propagation, RandomStart]


@hookimpl
def flexshop_objectives() -> list[type[Objective]]:
    return [Makespan, Tardiness, TardyJobs, MaxTardiness, FlowTime, SetupTime, Workload]
