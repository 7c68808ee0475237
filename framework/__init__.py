"""A fast, plugin-based metaheuristic framework for the flexible job shop problem."""

from .components.base import GAP_FEATURES, Evaluator, Neighborhood, Search, Start
from .components.improver import Improver
from .components.parameters import nested, param
from .components.reader import Reader
from .components.run import Run
from .composition.hookspecs import hookimpl
from .graph.arrays import NEVER, Indices, Ticks
from .graph.graph import Graph
from .graph.moves import Moves
from .graph.solution import Solution
from .jit.kernels import compiled
from .model.instance import Instance
