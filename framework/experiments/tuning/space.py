"""The configs that a tuning study may try: the declared ranges, changed by a `tune:` section."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import suppress
from copy import deepcopy
from dataclasses import dataclass
from typing import Any

from ...components.kinds import KINDS
from ...components.parameters import Parameter
from ...composition.config import SEARCH_KEYS, Config, components, require_keys, steps_in
from ...composition.overrides import locate, override
from ...composition.registry import Registry
from ...composition.unused import paths_at
from ...errors import InputError, did_you_mean
from .options import labelled_options

_MAX_EXAMPLES = 1000


@dataclass(frozen=True)
class Dimension:
    """A parameter's name in the study, and either its choices or its low, high and log."""

    name: str
    values: list[Any] | dict[str, Any]

    def holds(self, value: Any) -> bool:
        if isinstance(self.values, list):
            return value in self.values
        kinds = (int,) if isinstance(self.values["low"], int) else (int, float)
        return type(value) in kinds and self.values["low"] <= value <= self.values["high"]

    def suggest(self, trial: Any) -> Any:
        if isinstance(self.values, list):
            return trial.suggest_categorical(self.name, self.values)
        is_whole = isinstance(self.values["low"], int)
        return (trial.suggest_int if is_whole else trial.suggest_float)(self.name, **self.values)


Pick = Callable[[Dimension, Any], Any]


class Space:
    """`usage` returns the paths of a config that play a part, or raises if it cannot run.

    Without it, all parts count as used.
    """

    def __init__(
        self,
        start: Config,
        section: object,
        registry: Registry,
        usage: Callable[[Config], frozenset[str]] | None = None,
    ) -> None:
        if not isinstance(section, Mapping | None):
            raise InputError("tune: expected dotted paths, each with a range, a list or false")
        self._start, self._registry = start, registry
        self._usage = usage or (lambda c: frozenset(path for path, _, _ in components(c, registry)))
        # Searches and outer choices come first, since they decide which inner ones exist.
        stated = ((str(path), given) for path, given in (section or {}).items())
        self._section = dict(sorted(stated, key=lambda i: (not _is_search(i[0]), i[0].count("."))))
        for path, given in self._section.items():
            if path.partition(".")[0] == "objective":
                raise InputError(
                    f"tune.{path}: the objective judges the trials, so it is not tuned"
                )
            if path.partition(".")[0] == "constraints":
                raise InputError(f"tune.{path}: constraints are the problem, so they are not tuned")
            if path.rpartition(".")[2] in (*SEARCH_KEYS, "start") and not (
                isinstance(given, list) and given
            ):
                raise InputError(f"tune.{path}: list the components to choose from")
        self.dimensions: dict[str, Dimension] = {}
        self.choices: dict[str, dict[str, Any]] = {}
        """By the name of each dimension that chooses a component: its options that apply."""
        self.declared: dict[str, tuple[str, str]] = {}
        """The component and key of each dimension that the section does not mention."""
        self.unused: set[str] = set()
        """The dimensions that there would be, if anything used their components."""
        self.notes: dict[str, None] = {}
        self.used: set[str] = set()
        self._found: set[str] = set()
        self._tuned: set[str] = set()
        self._left_out: set[str] = set()
        self.examples = list(self._survey())

    def leave_out(self, names: Iterable[str]) -> None:
        self._left_out.update(names)
        self.dimensions = {n: d for n, d in self.dimensions.items() if n not in self._left_out}

    def draw(self, pick: Pick) -> Config:
        """Return a config. `pick` gets each dimension that applies, with its present value.

        That is None for a component that is not among the choices. Returning it keeps that one.
        """
        config, chosen = deepcopy(self._start), list[tuple[set[str], str]]()
        for path, given in self._section.items():
            if isinstance(given, list) and given and (kind := self._kind_at(config, path)):
                config = self._choose(config, path, kind, chosen, pick)
        used, stated = self._usage(config), self._stated(config)
        self.used |= used
        for path, holder, parameters, owner, is_used in self._holders(config, used):
            for key, parameter in parameters.items():
                name = _name(f"{path}.{key}", chosen)
                where, given = stated.get((id(holder), key), (None, parameter.tuning_range()))
                is_chosen = parameter.inner and isinstance(given, list) and given
                if given is None or is_chosen or name in self._left_out:
                    continue
                if where and (is_used or given is False):
                    self._tuned.add(where)
                if not is_used:
                    self.unused.add(name)
                if given is False or not is_used:
                    continue
                if not where:
                    self.declared[name] = owner, key
                values = _checked(given, parameter, f"tune.{where or f'{path}.{key}'}")
                holder[key] = pick(Dimension(name, values), holder[key])
        return config

    def _choose(
        self, config: Config, path: str, kind: str, chosen: list[tuple[set[str], str]], pick: Pick
    ) -> Config:
        self._found.add(path)
        name, registry = _name(path, chosen), self._registry
        locate(filled := deepcopy(config), path, registry)  # a step gets what it has inherited
        if self._usage(filled).isdisjoint(paths_at(filled, path, registry)):
            self.unused.add(name)
            return config
        self._tuned.add(path)
        holder, key = locate(filled, path, registry)[0]
        specs = holder[key] if isinstance(holder[key], list) else [holder[key]]
        if name not in self.choices:
            options = labelled_options(self._section[path], kind, specs, registry)
            self.choices[name] = {
                t: o for t, o in options.items() if self._applies(config, path, t, o)
            }
        if not (options := self.choices[name]):
            return config
        # A bare name keeps the parameters that the config gives it.
        own = "+".join(spec["name"] for spec in specs)
        same = (
            t
            for t, o in options.items()
            if isinstance(o, dict) and override(config, {path: o}, registry) == config
        )
        present = own if own in options else next(same, None)
        label = pick(Dimension(name, list(options)), present)
        if label != present:
            config = override(config, {path: options[label]}, registry)
        chosen.append(({path, *paths_at(config, path, registry)}, label or own))
        return config

    def _applies(self, config: Config, path: str, label: str, option: Any) -> bool:
        changed = override(config, {path: option}, self._registry)
        try:
            self._usage(changed)
        except InputError as error:
            self.notes[f"tune.{path}: {label} is left out, since {error}"] = None
            return False
        return True

    def _kind_at(self, config: Config, path: str) -> str | None:
        """Return the kind of component that a path leads to, if it leads to one."""
        with suppress(InputError):
            holder, key = locate(copy := deepcopy(config), path, self._registry)[0]
            if isinstance(holder, dict) and "name" not in holder and key in KINDS:
                return str(key) if key in holder and key != "objective" else None
            for _, kind, spec in components(copy, self._registry):
                if spec is holder and key in spec and key != "name":
                    return self._registry.find(kind, spec["name"]).cls.parameters[key].inner  # type: ignore[no-any-return]
        return None

    def _stated(self, config: Config) -> dict[tuple[int, str], tuple[str, Any]]:
        """Return the section's entries that apply to this config, by their holder and key."""
        stated = {}
        for path, given in self._section.items():
            if path.rpartition(".")[2] not in (*SEARCH_KEYS, "start"):
                with suppress(InputError):
                    for holder, key in locate(config, path, self._registry):
                        is_own = isinstance(holder, dict) and (
                            "name" in holder or "search" in holder
                        )
                        if is_own and holder is not config and key in holder and key != "name":
                            stated[id(holder), key] = path, given
                            self._found.add(path)
        return stated

    def _holders(
        self, config: Config, used: frozenset[str]
    ) -> Iterator[tuple[str, Config, Mapping[str, Parameter], str, bool]]:
        """Yield each component or step: its path, settings, parameters, owner, and use."""
        for path, kind, spec in components(config, self._registry):
            if not path.startswith(("objective.", "constraints.")):
                parameters = self._registry.find(kind, spec["name"]).cls.parameters
                yield path, spec, parameters, spec["name"], path in used
                for key, each in ((key, p.each) for key, p in parameters.items() if p.each):
                    for place, step in steps_in(key, spec[key]):
                        is_used = f"{path}.{place}.search" in used
                        yield f"{path}.{place}", step, each, spec["name"], is_used

    def _survey(self) -> Iterator[Config]:
        """Draw each option under each search, so that a bad space fails before any trial."""
        queue, seen = [dict[str, str]()], set[object]()
        for wanted in queue:
            searches: list[str] = []

            def pick(
                dimension: Dimension, present: Any, wanted: Any = wanted, searches: Any = searches
            ) -> Any:
                self.dimensions[name := dimension.name] = dimension
                if name not in self.choices:
                    return present
                first, *others = self.choices[name]
                for label in others if (key := (name, *searches)) not in seen else ():
                    queue.extend([wanted | {name: label}] * (len(queue) < _MAX_EXAMPLES))
                seen.add(key)
                searches += [wanted.get(name, first)] * _is_search(name.partition("[")[0])
                return wanted.get(name, first)

            try:
                yield self.draw(pick)
            except InputError as error:
                raise InputError(f"tune.{str(error).removeprefix('tune.')}") from None
        for path in self._section.keys() - self._found:
            known = (name.partition("[")[0] for name in self.dimensions)
            raise InputError(
                f"tune.{path}: no component has this parameter; {did_you_mean(path, known)}"
            )
        for path in (path for path in self._section if path not in self._tuned):
            self.notes[f"tune.{path} is not tuned: no search that runs on these shops uses it"] = (
                None
            )
        if not self.dimensions:
            raise InputError(
                "nothing to tune: no component that is used declares a range. Add a tune: section"
            )


def _is_search(path: str) -> bool:
    return path.rpartition(".")[2] == "search"


def _name(path: str, chosen: Iterable[tuple[set[str], str]]) -> str:
    """Tell apart the parameters of different choices: search.patience[vns]."""
    under = [label for paths, label in chosen if any(path.startswith(f"{p}.") for p in paths)]
    return f"{path}[{','.join(under)}]" if under else path


def _checked(given: Any, parameter: Parameter, path: str) -> list[Any] | dict[str, Any]:
    if parameter.inner:
        raise InputError(f"{path}: list the components to choose from")
    if parameter.nested:
        raise InputError(f"{path}: tune its search, neighborhood or evaluator")
    if not isinstance(given, Mapping | list) or not given:
        raise InputError(f"{path}: expected {{low: ..., high: ...}}, a list of choices, or false")
    if isinstance(given, Mapping):
        require_keys(given, ("low", "high", "log"), f"{path}.")
    try:
        if isinstance(given, list):
            return [parameter.validate(value) for value in given]
        low, high = (parameter.validate(given.get(end)) for end in ("low", "high"))
    except ValueError as error:
        raise InputError(f"{path}: {error}") from None
    if low is None or high is None:
        raise InputError(f"{path}: a range needs both low and high. To try null, list the choices")
    if {type(low), type(high)} - {int, float}:
        raise InputError(f"{path}: it is not a number, so list its choices")
    if float in (type(low), type(high)):
        low, high = float(low), float(high)
    if low > high:
        raise InputError(f"{path}: low {low} is above high {high}")
    if given.get("log") and low <= 0:
        raise InputError(f"{path}: a log range must start above 0")
    return {"low": low, "high": high, "log": bool(given.get("log"))}
