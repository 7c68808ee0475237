"""Which of a config's components play a part on an experiment's instances."""

from collections.abc import Iterable

from ..composition.config import Config
from ..composition.registry import Registry
from ..engine.arrangements import arrangements, used_in
from ..engine.plan import Plan
from ..errors import InputError
from ..graph.problem import Problem
from ..model.instance import Instance


class Usage:
    """It keeps the smallest and the largest of the shops that `config` treats alike."""

    def __init__(self, shops: Iterable[Instance], config: Config, registry: Registry) -> None:
        self._registry = registry
        alike: dict[object, list[Problem]] = {}
        self.refusals: list[InputError] = []
        for shop in shops:
            try:
                problem = Plan(shop).problem
                assert problem  # nothing has started
                used = used_in([arrangements(config, registry, problem)])
            except InputError as error:
                self.refusals.append(error)
                continue
            group = alike.setdefault((problem.features, used), [])
            group[:] = sorted([*group, problem], key=lambda p: p.operation_count)
            del group[1:-1]
        self._problems = [problem for group in alike.values() for problem in group]

    def __call__(self, config: Config) -> frozenset[str]:
        """Return the paths that are used, or raise `InputError` if it cannot run on every shop."""
        return used_in(arrangements(config, self._registry, p) for p in self._problems)
