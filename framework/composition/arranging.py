"""Turns a config into what runs on one shop: no choice is left, and nothing that is not used."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from ..components.strategy import Strategy
from ..errors import InputError
from .config import MAX_NESTING, PLACE, SEARCH_KEYS, Config, Resolver, components
from .levels import Level, label, terms
from .overrides import override
from .registry import Registry
from .sources import load_config
from .support import require_support
from .trees import copied


@dataclass(frozen=True, kw_only=True)
class Situation:
    """The shop and the objective as the search will see them, for `Strategy.arrange`."""

    operation_count: int
    job_count: int
    machine_count: int
    features: frozenset[str]
    _levels: Sequence[Level]
    _registry: Registry
    _inherited: Mapping[str, Any] = field(default_factory=dict)
    # The places of searches that were asked and declined. Their settings have had an effect too.
    _declined: set[str] = field(default_factory=set)

    @property
    def minimises_makespan(self) -> bool:
        return [label(level) for level in self._levels] == ["makespan"]

    @property
    def has_several_levels(self) -> bool:
        """Whether it breaks the ties of a higher priority, or trades objectives off."""
        return len(self._levels) > 1

    @property
    def objectives(self) -> frozenset[str]:
        """The names in the level of priority that is being searched."""
        return frozenset(spec["name"] for _, spec in terms(self._levels[-1]))

    @property
    def known_objectives(self) -> frozenset[str]:
        return frozenset(entry.cls.name for entry in self._registry.entries("objective"))

    def suits(self, step: Mapping[str, Any]) -> bool:
        """Say whether a step, with all that it uses, can run here."""
        try:
            found = _arranged(step, self, set(), 0) | {"objective": self._levels}
            require_support(found, self._registry, self.features)
        except InputError:
            return False
        return True

    def resolve(self, step: object, changes: Mapping[str, Any] | None = None) -> dict[str, Any]:
        """Return a step with all its defaults, and with changes as `--set` makes them."""
        resolved = Resolver(self._registry, shipped=True).step(step, "step")
        whole = override(load_config(resolved, self._registry), changes or {}, self._registry)
        return {key: whole[key] for key in resolved}

    def changed(self, settings: Mapping[str, Any]) -> dict[str, Any]:
        """Return those of a search's parameters that are not at their defaults."""
        usual = self.resolve(settings["name"])["search"]
        return {key: settings[key] for key in usual if _unplaced(settings[key]) != usual[key]}


@dataclass(frozen=True)
class Arrangement:
    """In `config`, each search has its own neighborhood and evaluator, if it uses them.

    `used` has the paths of the given config's components that play a part.
    """

    config: Config
    used: frozenset[str]


def _unplaced(tree: Any) -> Any:
    if isinstance(tree, dict):
        return {key: _unplaced(branch) for key, branch in tree.items() if key != PLACE}
    return list(map(_unplaced, tree)) if isinstance(tree, list) else tree


def arrange(config: Config, situation: Situation) -> Arrangement:
    placed, used = copied(config) | {"objective": copied(situation._levels)}, set[str]()
    for path, _, spec in components(placed, situation._registry):
        spec[PLACE] = path
    step = {key: placed.pop(key) for key in SEARCH_KEYS}
    placed |= _arranged(step, replace(situation, _declined=used), used, 0)
    used |= {spec.get(PLACE, "") for _, _, spec in components(placed, situation._registry)}
    return Arrangement(placed, frozenset(used))


def _arranged(step: Mapping[str, Any], situation: Situation, used: set[str], depth: int) -> Config:
    if depth > 2 * MAX_NESTING:
        raise InputError("search: it stands for searches that stand for it, without end")
    spec = step["search"]
    parts = {**situation._inherited, **{k: step[k] for k in SEARCH_KEYS[1:] if k in step}}
    own = {key: value for key, value in step.items() if key not in SEARCH_KEYS}
    situation = replace(situation, _inherited=parts)
    entry = situation._registry.find("search", spec["name"])
    used.add(spec.get(PLACE, ""))
    if issubclass(cls := entry.cls, Strategy):
        try:
            found = cls.arrange(dict(spec), situation)
        except InputError as error:
            situation._declined.add(spec.get(PLACE, ""))
            raise InputError(f"{entry}: {error}") from None
        if found.get("name") != spec["name"]:
            instead = {"search": found} if "name" in found else found
            instead = {key: instead[key] for key in SEARCH_KEYS if key in instead}
            return _arranged(own | instead, situation, used, depth + 1)
        spec = found
    spec = dict(spec)
    for key in (key for key, parameter in cls.parameters.items() if parameter.nested):
        if isinstance(spec[key], list):
            spec[key] = [_arranged(each, situation, used, depth + 1) for each in spec[key]]
        else:
            spec[key] = _arranged(spec[key], situation, used, depth + 1)
    wanted = {"neighborhood": cls.uses_neighborhood, "evaluator": cls.uses_evaluator}
    return own | {"search": spec} | {kind: parts[kind] for kind in parts if wanted[kind]}
