from .api.compiling import compile_kernels
from .api.configs import describe_config
from .api.fronts import front, read_front
from .api.reading import draft_mapping, read
from .api.reasons import compare, explain
from .api.schedules import check, gantt, read_schedule, write
from .api.solving import dispatcher, plugins, solve, stepper
from .components.base import (
    CONSTRAINT_FEATURES,
    GAP_FEATURES,
    RESOURCE_FEATURES,
    SHOP_FEATURES,
    Evaluator,
    Neighborhood,
    Search,
    Start,
)
from .components.constraint import Constraint
from .components.dispatch_rule import DispatchRule
from .components.improver import Improver
from .components.objective import Objective
from .components.operators import Acceptance, Crossover, Perturbation
from .components.parameters import nested, nested_steps, param
from .components.reader import Reader
from .components.run import Run
from .components.strategy import Strategy
from .composition.arranging import Situation
from .composition.hookspecs import hookimpl
from .engine.dispatching import Dispatching
from .engine.stepper import Stepper
from .errors import FlexshopError, FlexshopWarning, InputError
from .experiments.bench.benchmark import Benchmark, bench
from .experiments.tuning.tuner import Tuning, tune
from .graph.arrays import NEVER, Indices, Ticks
from .graph.dispatcher import Dispatcher
from .graph.draft import Draft
from .graph.general.archive import Archive
from .graph.general.goal import Criteria
from .graph.general.outcome import Outcome
from .graph.graph import Graph
from .graph.moves import Moves
from .graph.resources.crew import Crew
from .graph.resources.lifting import Lifting
from .graph.resources.table import Resources
from .graph.shop import Shop
from .graph.solution import Solution
from .graph.solution_table import SolutionTable
from .graph.sorting import sort_by
from .graph.timed.partial import PartialSchedule
from .graph.timed.times import Times
from .jit.kernels import compiled
from .jit.struct import Struct
from .jit.vector import vector
from .model.calendar import Downtime, Overtime, Shift
from .model.checker import Verdict
from .model.failures import Interrupted, RunError
from .model.front import Front
from .model.generator import generate
from .model.instance import Instance
from .model.limits import Violation
from .model.parts import Job, Machine, Operation, Setups
from .model.progress import Actual, Pin
from .model.progress.traces import Replan
from .model.reasons.bottlenecks import Bottleneck
from .model.reasons.comparison import Difference
from .model.reasons.explanation import Explanation, Share
from .model.resources import Need, Resource
from .model.result import Improvement, Progress, Result, ScheduledOperation
from .model.source import Source
from .propagation.time_windows import TimeWindows
from .version import __version__ as __version__

__all__ = [
    "CONSTRAINT_FEATURES",
    "GAP_FEATURES",
    "NEVER",
    "RESOURCE_FEATURES",
    "SHOP_FEATURES",
    "Acceptance",
    "Actual",
    "Archive",
    "Benchmark",
    "Bottleneck",
    "Constraint",
    "Crew",
    "Criteria",
    "Crossover",
    "Difference",
    "DispatchRule",
    "Dispatcher",
    "Dispatching",
    "Downtime",
    "Draft",
    "Evaluator",
    "Explanation",
    "FlexshopError",
    "FlexshopWarning",
    "Front",
    "Graph",
    "Improvement",
    "Improver",
    "Indices",
    "InputError",
    "Instance",
    "Interrupted",
    "Job",
    "Lifting",
    "Machine",
    "Moves",
    "Need",
    "Neighborhood",
    "Objective",
    "Operation",
    "Outcome",
    "Overtime",
    "PartialSchedule",
    "Perturbation",
    "Pin",
    "Progress",
    "Reader",
    "Replan",
    "Resource",
    "Resources",
    "Result",
    "Run",
    "RunError",
    "ScheduledOperation",
    "Search",
    "Setups",
    "Share",
    "Shift",
    "Shop",
    "Situation",
    "Solution",
    "SolutionTable",
    "Source",
    "Start",
    "Stepper",
    "Strategy",
    "Struct",
    "Ticks",
    "TimeWindows",
    "Times",
    "Tuning",
    "Verdict",
    "Violation",
    "bench",
    "check",
    "compare",
    "compile_kernels",
    "compiled",
    "describe_config",
    "dispatcher",
    "draft_mapping",
    "explain",
    "front",
    "gantt",
    "generate",
    "hookimpl",
    "nested",
    "nested_steps",
    "param",
    "plugins",
    "read",
    "read_front",
    "read_schedule",
    "solve",
    "sort_by",
    "stepper",
    "tune",
    "vector",
    "write",
]
