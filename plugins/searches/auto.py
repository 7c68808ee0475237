"""The search of configs/default.yaml under one name, with its main parameters side by side."""

from dataclasses import replace
from typing import Any

from flexshop import CONSTRAINT_FEATURES, Situation, Strategy

from .annealing import SoftAnnealing
from .annealing.short import ShortAnnealing
from .arrangers.choose import Choose
from .bounding import Bounding
from .memetic import Memetic
from .rule_tuning import RuleTuning
from .windows import Windows


class Auto(Strategy):
    """The `default` config's search. A parameter that is changed goes to each part that has it."""

    name = "auto"
    features = CONSTRAINT_FEATURES
    any_objective = True

    improver = Memetic.parameters["improver"]
    width, effort = (Windows.parameters[key] for key in ("width", "effort"))
    hot, cold, softness, thrift = (
        SoftAnnealing.parameters[key] for key in ("hot", "cold", "softness", "thrift")
    )
    population, seeding, patience, diversity, crossover = (
        Memetic.parameters[key]
        for key in ("population", "seeding", "patience", "diversity", "crossover")
    )
    fitting, rules = (
        RuleTuning.parameters["fitting"],
        replace(RuleTuning.parameters["rules"], default=0.6),
    )
    sweeps = ShortAnnealing.parameters["sweeps"]
    large = Choose.parameters["large"]
    proving, second_start = (Bounding.parameters[key] for key in ("proving", "second_start"))

    @classmethod
    def arrange(cls, settings: dict[str, Any], situation: Situation) -> dict[str, Any]:
        changed = situation.changed(settings) | {"improver": settings["improver"]}
        changes = {f"search.{key}": value for key, value in changed.items()}
        return situation.resolve({"config": "default"}, changes)
