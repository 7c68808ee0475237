"""Chooses the class of graph for a problem."""

from .general.branching import BranchingShop
from .general.goal import Goal, makespan_goal
from .general.graph import GeneralGraph
from .graph import Graph
from .problem import Problem
from .random import Random
from .resources.graph import ResourceGraph
from .timed.graph import TimedGraph
from .timed.rules import Rules


def build_graph(
    problem: Problem, random: Random, goal: Goal | None = None, rules: Rules | None = None
) -> Graph:
    """Return the simplest graph that will do. Without a goal, the cost is the makespan."""
    if rules:
        return TimedGraph(problem, random, goal or makespan_goal(BranchingShop(problem)), rules)
    has_resources = "resources" in problem.features
    if not (goal or problem.calendars or has_resources or problem.assembly is not None):
        return Graph(problem, random)
    kind = ResourceGraph if has_resources else GeneralGraph
    return kind(problem, random, goal or makespan_goal(BranchingShop(problem)))
