"""The shipped components. They load through the same hooks as any other plugin's."""

from flexshop import (
    Acceptance,
    Constraint,
    Crossover,
    Evaluator,
    Neighborhood,
    Objective,
    Perturbation,
    Search,
    Start,
    hookimpl,
)

from .acceptances.annealing import Annealing
from .acceptances.better import Better
from .acceptances.late import LateAcceptance
from .acceptances.record import RecordToRecord
from .constraints.blocking import Blocking
from .constraints.deadline import Deadline
from .constraints.max_wait import MaxWait
from .constraints.pin import PinnedStart
from .crossovers.by_objective import ByObjective
from .crossovers.jobs import Jobs
from .crossovers.pox import Pox
from .crossovers.relinking import Relinking
from .evaluators.delta_bound import DeltaBound
from .evaluators.estimate import Estimate
from .evaluators.exact import Exact
from .evaluators.screened import Screened
from .neighborhoods.k_insertion import KInsertion
from .neighborhoods.n5 import N5
from .neighborhoods.n7 import N7
from .neighborhoods.t_move import TMove
from .objectives.delivery import MaxTardiness, Tardiness, TardyJobs
from .objectives.effort import MaxWorkload, SetupTime, Workload
from .objectives.throughput import FlowTime, Makespan
from .perturbations.job_insertion import JobInsertion
from .perturbations.random_moves import RandomMoves
from .perturbations.reinsertion import ReinsertJobs, ReinsertOperations, ReinsertStretch
from .searches.annealing import SoftAnnealing
from .searches.annealing.short import ShortAnnealing
from .searches.arrangers.challenge import Challenge
from .searches.arrangers.choose import Choose, Placeholder
from .searches.arrangers.race import Race
from .searches.arrangers.sequence import Sequence
from .searches.auto import Auto
from .searches.bounding import Bounding
from .searches.cp_sat import CpSat
from .searches.descent import Descent
from .searches.fronts.nsga2 import Nsga2
from .searches.fronts.pareto import Pareto
from .searches.job_annealing import JobAnnealing
from .searches.memetic import Memetic
from .searches.perturbing.genetic import Genetic
from .searches.perturbing.iterated import Iterated
from .searches.perturbing.walk import Walk
from .searches.rule_tuning import RuleTuning
from .searches.tabu import Tabu
from .searches.two_level import TwoLevel
from .searches.vns import VariableNeighborhoodSearch
from .searches.windows import Windows
from .starts.dispatch import Dispatch
from .starts.greedy import Greedy
from .starts.job_order import JobOrder
from .starts.propagation import Propagation
from .starts.random import RandomStart
from .starts.varied import Varied


@hookimpl
def flexshop_neighborhoods() -> list[type[Neighborhood]]:
    return [TMove, KInsertion, N5, N7]


@hookimpl
def flexshop_evaluators() -> list[type[Evaluator]]:
    return [Exact, DeltaBound, Screened, Estimate]


@hookimpl
def flexshop_searches() -> list[type[Search]]:
    return [
        *(Tabu, VariableNeighborhoodSearch, TwoLevel, Descent, SoftAnnealing, ShortAnnealing),
        *(JobAnnealing, Memetic, Genetic, Iterated, Walk, Windows, RuleTuning, Bounding, CpSat),
        *(Pareto, Nsga2),
        *(Sequence, Race, Challenge, Choose, Placeholder, Auto),
    ]


@hookimpl
def flexshop_starts() -> list[type[Start]]:
    return [Greedy, Dispatch, JobOrder, Propagation, RandomStart, Varied]


@hookimpl
def flexshop_crossovers() -> list[type[Crossover]]:
    return [Relinking, Jobs, Pox, ByObjective]


@hookimpl
def flexshop_perturbations() -> list[type[Perturbation]]:
    return [RandomMoves, ReinsertOperations, ReinsertStretch, ReinsertJobs, JobInsertion]


@hookimpl
def flexshop_acceptances() -> list[type[Acceptance]]:
    return [Better, Annealing, LateAcceptance, RecordToRecord]


@hookimpl
def flexshop_objectives() -> list[type[Objective]]:
    return [
        Makespan,
        Tardiness,
        TardyJobs,
        MaxTardiness,
        FlowTime,
        SetupTime,
        Workload,
        MaxWorkload,
    ]


@hookimpl
def flexshop_constraints() -> list[type[Constraint]]:
    return [Deadline, MaxWait, Blocking, PinnedStart]
