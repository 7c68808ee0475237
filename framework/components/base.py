"""The kinds of component that make up a search."""

from collections.abc import Collection, Mapping
from typing import Any, ClassVar, Literal

from ..errors import InputError, did_you_mean
from ..graph.graph import Graph
from ..graph.moves import Moves
from ..graph.solution import Solution
from ..jit.struct import Struct
from .handles import Evaluation, Neighborhoods
from .parameters import Parameter, take_parameters
from .run import Run

# What `Graph.job_gap` and `Graph.machine_gap` express. Later features will not join this set.
GAP_FEATURES = frozenset({"setups", "release_times", "machine_availability", "transport"})
# With waits, and what needs `Graph.predecessors`, `successors` and `finish`. Nor will this grow.
SHOP_FEATURES = GAP_FEATURES | {"waits", "assembly", "calendars"}
# With people and tools. "pools" are resources of which there are several alike. Nor will this grow.
RESOURCE_FEATURES = SHOP_FEATURES | {"resources", "pools"}
# With constraints, "delays" if one of them has `earliest`, and an objective that needs the "times".
# The cost is then known only from the graph, a `Draft` or a `PartialSchedule`. Nor will this grow.
CONSTRAINT_FEATURES = RESOURCE_FEATURES | {"constraints", "delays", "times"}


class Component(Struct):
    """A named part with parameters. The docstring's first line describes it.

    Each thread gets its own object, so attributes are safe as working memory.
    """

    kind: ClassVar[str]
    name: ClassVar[str]
    """What a config calls it."""
    features: ClassVar[Collection[str]] = frozenset()
    """The constraints that it handles. An instance that has others is refused."""
    any_objective: ClassVar[bool] = True
    """False if it knows only the makespan. It is then refused for every other objective."""
    parameters: ClassVar[Mapping[str, Parameter]] = {}

    def __init_subclass__(cls) -> None:
        super().__init_subclass__()
        bases = (getattr(base, "parameters", {}) for base in reversed(cls.__bases__))
        cls.parameters = take_parameters(cls, {k: p for base in bases for k, p in base.items()})

    def __init__(self, **values: Any) -> None:
        for key in values.keys() - self.parameters.keys():
            raise InputError(f"{self.name} has no '{key}'; {did_you_mean(key, self.parameters)}")
        for key, parameter in self.parameters.items():
            value = values.get(key, parameter.default)
            is_whole = parameter.annotation is float and type(value) is int
            setattr(self, key, float(value) if is_whole else value)

    def specialise(self, graph: Any) -> "Component":
        """Optional: return another component to do the work on this graph, in plain Python.

        Only the code that a graph needs is then compiled for it.
        """
        return self

    def prepare(self, graph: Any) -> None:
        """Set up working memory, in plain Python. The graph may hold no solution yet.

        The numbers and NumPy arrays that are assigned to `self` here are visible when compiled.
        Raise `InputError` to refuse the run.
        """


class Neighborhood(Component):
    """Proposes moves."""

    kind = "neighborhood"

    def generate(self, graph: Graph, moves: Moves) -> None:
        """Call `moves.add` for each move. None may close a cycle. Leave the graph as it is."""
        raise NotImplementedError


class Evaluator(Component):
    """Gives each move a value: the cost that it leads to, or a guide to it."""

    kind = "evaluator"
    any_objective = False
    accuracy: ClassVar[Literal["exact", "lower_bound", "estimate"]] = "estimate"

    def evaluate(self, graph: Graph, moves: Moves) -> None:
        """Write `moves.value[k]` for every k below `moves.count`. Leave the graph as it is."""
        raise NotImplementedError

    def refine(self, graph: Graph, moves: Moves, k: int) -> bool:
        """Optional: a search is about to make move k. Return True after raising any values.

        The search then chooses again. Return False once move k's value is final.
        """
        return False


class Search(Component):
    """Decides which moves to make."""

    kind = "search"
    any_objective = False
    uses_neighborhood: ClassVar[bool] = True
    """False if it never calls one itself. It then gets none, and none is tuned for it."""
    uses_evaluator: ClassVar[bool] = True
    neighborhood: Neighborhoods
    evaluator: Evaluation

    def improve(self, graph: Graph, moves: Moves, run: Run) -> None:
        """Change the graph while `run.next_iteration()` allows it, or return earlier.

        The run keeps the best solution. This may be called again, on another solution.
        """
        raise NotImplementedError


class Start(Component):
    """Builds the first solution."""

    kind = "start"

    def build(self, graph: Graph, solution: Solution) -> None:
        """Fill `solution.option` and `solution.order`. The graph may be used as scratch."""
        raise NotImplementedError
