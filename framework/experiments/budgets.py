"""What each config of an experiment may spend, since a comparison means little without it."""

from collections.abc import Mapping

from ..composition.config import Config

_WORDS = {
    "time_limit": "{:g} s",
    "iterations": "{:,} iterations",
    "no_improvement": "{:,} iterations with no new best",
    "target": "a value of {:g}",
}


def budget_text(config: Config) -> str:
    limits = [_WORDS[key].format(limit) for key, limit in _limits(config).items()]
    first, threads = ", whichever comes first," * (len(limits) > 1), config["threads"]
    return f"{' or '.join(limits)}{first} on {threads} thread{'s' * (threads > 1)}"


def cautions(configs: Mapping[str, Config], asked: Mapping[str, float | None]) -> list[str]:
    """Say where runs are not held to the limits that were `asked`, or not all to the same."""
    found = []
    if any(limit is not None for limit in asked.values()):
        for label, config in configs.items():
            if own := [key for key in _limits(config) if asked.get(key) is None]:
                found.append(
                    f"{label} has a limit of its own, so its runs end after {budget_text(config)}. "
                    f"To give it the whole budget, add --set stop.{own[0]}=null"
                )
    if len({budget_text(config) for config in configs.values()}) > 1:
        found.append(
            "The configs have different budgets, so a difference between them may come from "
            "that alone, whatever its p"
        )
    return found


def _limits(config: Config) -> dict[str, float]:
    return {key: config["stop"][key] for key in _WORDS if config["stop"][key] is not None}
