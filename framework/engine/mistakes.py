"""Words for what goes wrong in a component: where it happened, and what to do."""

import re
import traceback
import warnings
from collections.abc import Callable, Iterator, Sized
from contextlib import contextmanager
from pathlib import Path
from sysconfig import get_path
from typing import Any

import numba
import numpy as np
from numba.core.errors import NumbaError

from ..composition.config import Config, components
from ..composition.registry import Entry, Registry
from ..errors import FlexshopError, FlexshopWarning, InputError
from ..graph.general.goal import MAX_VALUE
from ..graph.solution import Solution
from ..jit.fingerprint import is_shipped
from ..jit.kernels import is_compiled
from ..jit.link import UnusableReturn
from ..jit.whole import cuts
from ..jit.whole.compiled import ARRAY_ADVICE, ARRAY_RULE
from ..model.failures import RunError

# By the name of its folder, installed or in a clone: where each library is in this install.
_LIBRARIES = {
    **dict.fromkeys(("flexshop", "framework"), Path(__file__).parent.parent),
    **{module.__name__: Path(module.__file__ or "").parent for module in (numba, np)},
}
# Values that all stay below the first are no times, in a schedule of at least the second.
_SHARES, _LONG = 2, 50
_UNTIMED = re.compile(
    r"'Outcome' object has no attribute 'times'|attribute 'times' of type .*Outcome"
)
_USES = {
    "evaluate": "write each value to moves.value[k], since what `evaluate` returns is not used",
    "generate": "call moves.add(option, pred), since what `generate` returns is not used",
    "build": "fill the solution that `build` is given, since what it returns is not used",
    "cross": "fill the child that `cross` is given, since what it returns is not used",
    "perturb": "change the graph, or call graph.load, since what `perturb` returns is not used",
    "propose": "fill the solution that `propose` is given, and return its cost",
    "accept": "return True or False",
    "value": "return a whole number, and state its divisor in `scale`",
    **dict.fromkeys(("earliest", "duration", "violation"), "return a whole number of ticks"),
}


class Mistake(Exception):
    """A misuse that a sentence explains."""


@contextmanager
def blaming(entry: Entry, method: Callable[..., Any] | None = None) -> Iterator[None]:
    """Turn what fails while a component is built or its method is compiled into its error."""
    try:
        yield
    except UnusableReturn as error:
        name = getattr(method, "__name__", "")
        advice = _USES.get(name, "return a bool or nothing")
        raise RunError(f"{entry} returns {error} from `{name}`: {advice}") from error
    except Exception as error:
        if isinstance(error, InputError):  # it cannot do what is asked, and says why
            if entry.cls.kind == "objective":
                raise
            raise InputError(f"{entry}: {error}") from error
        raise failure(entry, error, getattr(method, "__self__", None)) from error


def failure(culprit: object, error: BaseException, component: object = None) -> FlexshopError:
    if isinstance(error, FlexshopError) and not isinstance(culprit, Entry):
        return error
    if _UNTIMED.search(str(error)):
        found = RunError(f"{culprit} reads outcome.times, and so must say `needs_times = True`")
    elif isinstance(error, NumbaError):
        found = RunError(f"{culprit} does not compile: {_unseen(error, component) or error}")
    else:
        kind = "" if isinstance(error, Mistake) else f"{type(error).__name__}: "
        found = RunError(f"{culprit} failed: {kind}{error}{_place(error)}")
    found.__cause__ = error
    return found


def cut_fractions(config: Config, registry: Registry, makespan: int) -> RunError | None:
    """Warn of fractions that were cut off, or return an error if they were all there was."""
    if not (largest := cuts.take()):
        return None
    used = (registry.find(kind, spec["name"]) for _, kind, spec in components(config, registry))
    outside = [entry for entry in used if not is_shipped(entry.cls.__module__)]
    if not (suspects := [entry for entry in outside if entry.cls.kind == "evaluator"] or outside):
        return None
    message = f"{' or '.join(map(str, suspects))} wrote fractions, but {ARRAY_RULE}"
    if largest < _SHARES and makespan >= _LONG:
        return RunError(f"{message}, so they became 0 or 1. {ARRAY_ADVICE}")
    warnings.warn(f"{message}, so they were cut. {ARRAY_ADVICE}", FlexshopWarning, stacklevel=2)
    return None


def watched(method: Callable[..., Any], name: str) -> Callable[..., Any]:
    """Return a plain method in a wrapper that notices results which are returned in vain."""
    if is_compiled(getattr(method, "__func__", None)) or name not in _USES:
        return method

    def number(*arguments: Any) -> int:
        found = method(*arguments)
        if found is None or found != found // 1:
            raise Mistake(f"`{name}` returned {found}: {_USES[name]}")
        return int(max(-MAX_VALUE, min(found, MAX_VALUE)))

    def answer(*arguments: Any) -> int:
        if (found := method(*arguments)) is None:
            raise Mistake(f"`{name}` returned None: {_USES[name]}")
        return int(found if name == "propose" else bool(found))

    def call(*arguments: Any) -> None:
        target = arguments[-1]
        count = getattr(target, "count", 0)
        found = method(*arguments)
        if found is not None and _is_lost(name, found, target, count):
            raise Mistake(f"`{name}` returned a {type(found).__name__}: {_USES[name]}")

    if name in ("value", "earliest", "duration", "violation"):
        return number
    return answer if name in ("propose", "accept") else call


def _is_lost(name: str, found: Any, target: Any, count: int) -> bool:
    if isinstance(found, Iterator):
        return True
    if name in ("cross", "perturb"):
        return isinstance(found, Solution) and found is not target
    if name == "build" or not isinstance(found, Sized) or not len(found):
        return False
    if name == "generate":
        return bool(target.count == count)
    return len(found) == count and not np.array_equal(np.asarray(found), target.value[:count])


def _unseen(error: NumbaError, component: object) -> str | None:
    """Explain an attribute that the component has, but compiled code cannot see."""
    for name in re.findall(r"(?:Unknown attribute|setattr:[^\n]*\)\.)\s*'?(\w+)", str(error)):
        if component is not None and name in vars(component):
            held = vars(component)[name]
            if name not in component._numba_type_.slots:  # type: ignore[attr-defined]
                return (
                    f"self.{name} is a {type(held).__name__}, and compiled code sees only numbers "
                    "and contiguous NumPy arrays of numbers. Make it one in `prepare`, or remove "
                    "@compiled from the method"
                )
    return None


def _place(error: BaseException) -> str:
    """Return the innermost line of the author's own code that the error passed."""
    standard, packages = Path(get_path("stdlib")), Path(get_path("purelib"))
    for frame in reversed(traceback.extract_tb(error.__traceback__)):
        file = Path(frame.filename)
        built_in = file.is_relative_to(standard) and not file.is_relative_to(packages)
        if not built_in and not _is_of_library(file):
            return f" ({frame.filename}, line {frame.lineno})"
    return ""


def _is_of_library(file: Path) -> bool:
    """A cached kernel names the files of the install that compiled it, which may be another."""
    return any(
        (_LIBRARIES[folder.name] / file.relative_to(folder)).is_file()
        for folder in file.parents
        if folder.name in _LIBRARIES
    )
