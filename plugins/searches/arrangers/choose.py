"""A choice of search by the shop."""

from typing import Any

from flexshop import (
    CONSTRAINT_FEATURES,
    Improver,
    Situation,
    Strategy,
    nested,
    nested_steps,
    param,
)

from .conditions import LARGE, WHEN, fitting


class Choose(Strategy):
    """Run the first of its cases whose condition holds."""

    name = "choose"
    _gives_way = True
    features = CONSTRAINT_FEATURES
    any_objective = True

    improver: Improver = nested(
        "What the name `improver` stands for in the cases.", search="improver"
    )
    large: int = param(
        LARGE,
        "A shop is large from this many operations, or from half for other objectives.",
        minimum=1,
    )
    cases: list[Improver] = nested_steps("Searches, each with a `when`.", "improver", when=WHEN)

    @classmethod
    def arrange(cls, settings: dict[str, Any], situation: Situation) -> dict[str, Any]:
        cases = _filled_in(settings["cases"], settings["improver"])
        return dict(fitting(cases, situation, settings["large"])[0])


class Placeholder(Strategy):
    """Stands for the `improver` of the `choose` around it, or else for `tabu`."""

    name = "improver"
    _gives_way = True
    features = CONSTRAINT_FEATURES
    any_objective = True

    @classmethod
    def arrange(cls, settings: dict[str, Any], situation: Situation) -> dict[str, Any]:
        return situation.resolve("tabu")


def _filled_in(tree: Any, improver: dict[str, Any]) -> Any:
    if isinstance(tree, list):
        return [_filled_in(branch, improver) for branch in tree]
    if not isinstance(tree, dict):
        return tree
    search = tree.get("search")
    if isinstance(search, dict) and search["name"].removeprefix("flexshop:") == Placeholder.name:
        return improver | tree | {"search": improver["search"]}
    return {key: _filled_in(branch, improver) for key, branch in tree.items()}
