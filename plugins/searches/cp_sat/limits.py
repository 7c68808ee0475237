"""The shipped constraints in a CP-SAT model."""

from typing import TYPE_CHECKING

from flexshop import NEVER, Graph, InputError

from ...constraints.blocking import Blocking
from ...constraints.deadline import Deadline
from ...constraints.max_wait import MaxWait
from ...constraints.pin import PinnedStart

if TYPE_CHECKING:
    from .model import ShopModel


def require_modelled(graph: Graph) -> None:
    """By exact class, since a subclass may mean something else."""
    for rule in graph.constraints:
        if type(rule) not in (Deadline, MaxWait, Blocking, PinnedStart):
            raise InputError(f"it models only the shipped constraints, not '{rule.name}'")


def followers(graph: Graph, v: int) -> list[int]:
    return [int(x) for x in graph.successors(v) if x != graph.none]


def add_limits(model: "ShopModel", graph: Graph, v: int) -> None:
    """In a replan, the limits of what has started are left out, which only weakens the bound."""
    cp, end = model.cp, model.end[v]
    if (deadline := int(graph.deadline[graph.job[v]])) < NEVER:
        cp.add(end <= deadline)
    if graph.pin[v] < NEVER:
        cp.add(model.start[v] == int(graph.pin[v]))
    for x in followers(graph, v):
        if graph.max_wait[v] < NEVER:
            cp.add(model.start[x] <= end + int(graph.max_wait[v]))
        if graph.blocking[v]:
            cp.add(model.leaves[v] >= model.start[x])
