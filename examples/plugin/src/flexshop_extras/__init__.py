"""An example plugin. It uses only flexshop's public names."""

from flexshop import Evaluator, Neighborhood, Search, hookimpl

from .annealing import Annealing
from .load_aware import LoadAware
from .relocate import Relocate


@hookimpl
def flexshop_neighborhoods() -> list[type[Neighborhood]]:
    return [Relocate]


@hookimpl
def flexshop_evaluators() -> list[type[Evaluator]]:
    return [LoadAware]


@hookimpl
def flexshop_searches() -> list[type[Search]]:
    return [Annealing]
