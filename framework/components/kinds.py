"""The kinds of component. Each is also the config key that names one."""

from dataclasses import dataclass
from functools import cached_property
from importlib import import_module
from typing import Any


@dataclass(frozen=True)
class Kind:
    """The hook that returns such classes, the method that they must have, and their base class."""

    hook: str
    method: str
    module: str
    class_name: str
    comes_in_lists: bool = False
    instead: tuple[str, ...] = ()
    """Methods that will do in place of `method`."""

    def methods_of(self, cls: type) -> list[str]:
        """Return those of the kind's methods that a class overrides."""
        names = self.method, *self.instead
        return [name for name in names if getattr(cls, name) is not getattr(self.base, name)]

    @cached_property
    def base(self) -> Any:
        """Imported only when it is asked for, since all but a reader's load the compiler."""
        return getattr(import_module(f".{self.module}", __package__), self.class_name)


KINDS = {
    "search": Kind("flexshop_searches", "improve", "base", "Search"),
    "neighborhood": Kind("flexshop_neighborhoods", "generate", "base", "Neighborhood", True),
    "evaluator": Kind("flexshop_evaluators", "evaluate", "base", "Evaluator"),
    "start": Kind("flexshop_starts", "build", "base", "Start"),
    "crossover": Kind("flexshop_crossovers", "cross", "operators", "Crossover"),
    "perturbation": Kind("flexshop_perturbations", "perturb", "operators", "Perturbation", True),
    "acceptance": Kind("flexshop_acceptances", "accept", "operators", "Acceptance"),
    "objective": Kind("flexshop_objectives", "value", "objective", "Objective"),
    "constraint": Kind(
        "flexshop_constraints",
        "earliest",
        "constraint",
        "Constraint",
        True,
        ("duration", "violation"),
    ),
    "reader": Kind("flexshop_readers", "read", "reader", "Reader"),
}
