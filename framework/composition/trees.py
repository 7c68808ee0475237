"""Plain data: dicts and lists of values."""

from typing import Any, TypeVar

T = TypeVar("T")


def copied(tree: T) -> T:
    """Return a copy that shares no dict or list. It is many times faster than `deepcopy`."""
    found: Any = tree
    if type(found) is dict:
        found = {key: copied(branch) for key, branch in found.items()}
    elif type(found) is list:
        found = [copied(branch) for branch in found]
    return found  # type: ignore[no-any-return]
