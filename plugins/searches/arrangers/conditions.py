"""A step's `when`: the shops and objectives that it is for."""

import operator
import re
from typing import Any

from flexshop import CONSTRAINT_FEATURES, InputError, Situation, param

LARGE = 2000
WHEN = str | list[str] | None, param(None, "A condition, or a list that must all hold.")

_FEATURES = CONSTRAINT_FEATURES | {"deadline", "max_wait", "blocking", "pin"}
_SIZE = re.compile(r"(operations|jobs|machines)\s*([<>]=?)\s*(\d+)")
_SIGNS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}


def fitting(steps: list[dict[str, Any]], situation: Situation, large: int = LARGE) -> list[Any]:
    """Return the steps whose conditions hold. All are tested, so that a misspelt one shows."""
    found = []
    for step in steps:
        conditions = [step["when"]] if isinstance(step["when"], str) else step["when"] or []
        truths = [_holds(condition.strip(), step, situation, large) for condition in conditions]
        found += [step] * all(truths)
    if not found:
        raise InputError("none of its steps is for this shop and objective: see their `when`")
    return found


def _holds(condition: str, step: dict[str, Any], situation: Situation, large: int) -> bool:
    if " or " in condition:
        truths = [_holds(part.strip(), step, situation, large) for part in condition.split(" or ")]
        return any(truths)
    if condition.startswith("not "):
        return not _holds(condition[4:].strip(), step, situation, large)
    if size := _SIZE.fullmatch(condition):
        return bool(_SIGNS[size[2]](getattr(situation, f"{size[1][:-1]}_count"), int(size[3])))
    if condition in ("small", "large"):
        # Under another objective, an iteration costs so much more that half the size is large.
        weight = 1 if situation.minimises_makespan else 2
        return (situation.operation_count * weight >= large) == (condition == "large")
    if condition == "possible":
        return situation.suits(step)
    if condition == "levels":
        return situation.has_several_levels
    if condition == "makespan":
        return situation.minimises_makespan
    if condition in situation.known_objectives | _FEATURES:
        return condition in situation.objectives | situation.features
    raise InputError(
        f"'{condition}' is no condition. Use small, large, possible, levels, a "
        "size such as 'jobs < 50', "
        f"an objective, or one of {', '.join(sorted(_FEATURES))}, with 'not' or 'or'"
    )
