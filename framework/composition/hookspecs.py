"""The hooks that a plugin may implement. pluggy finds components; it never runs per iteration."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

import pluggy

if TYPE_CHECKING:
    from ..components.base import Evaluator, Neighborhood, Search, Start
    from ..components.constraint import Constraint
    from ..components.objective import Objective
    from ..components.operators import Acceptance, Crossover, Perturbation
    from ..components.reader import Reader
    from ..model.result import Progress, Result

hookspec = pluggy.HookspecMarker("flexshop")
hookimpl = pluggy.HookimplMarker("flexshop")


@hookspec
def flexshop_neighborhoods() -> Iterable[type[Neighborhood]]:  # type: ignore[empty-body]
    """Return the plugin's neighborhood classes."""


@hookspec
def flexshop_evaluators() -> Iterable[type[Evaluator]]:  # type: ignore[empty-body]
    """Return the plugin's evaluator classes."""


@hookspec
def flexshop_searches() -> Iterable[type[Search]]:  # type: ignore[empty-body]
    """Return the plugin's search classes."""


@hookspec
def flexshop_starts() -> Iterable[type[Start]]:  # type: ignore[empty-body]
    """Return the plugin's start classes."""


@hookspec
def flexshop_crossovers() -> Iterable[type[Crossover]]:  # type: ignore[empty-body]
    """Return the plugin's crossover classes."""


@hookspec
def flexshop_perturbations() -> Iterable[type[Perturbation]]:  # type: ignore[empty-body]
    """Return the plugin's perturbation classes."""


@hookspec
def flexshop_acceptances() -> Iterable[type[Acceptance]]:  # type: ignore[empty-body]
    """Return the plugin's acceptance classes."""


@hookspec
def flexshop_objectives() -> Iterable[type[Objective]]:  # type: ignore[empty-body]
    """Return the plugin's objective classes."""


@hookspec
def flexshop_constraints() -> Iterable[type[Constraint]]:  # type: ignore[empty-body]
    """Return the plugin's constraint classes."""


@hookspec
def flexshop_readers() -> Iterable[type[Reader]]:  # type: ignore[empty-body]
    """Return the plugin's reader classes."""


@hookspec
def flexshop_on_improvement(progress: Progress) -> None:
    """Observe a better schedule, in the thread that called `solve`.

    Improvements within a few milliseconds arrive as one. The last call holds the final one.
    """


@hookspec
def flexshop_on_finish(result: Result) -> None:
    """Observe the checked result, once, also after Ctrl-C or a component's failure."""
