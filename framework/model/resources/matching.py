"""Gives each need a unit of its own."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import islice, permutations

from ..values import Name

_MOST_ORDERS = 720


def match(choices: Sequence[Collection[Name]], counts: Mapping[Name, int]) -> list[Name] | None:
    """Return a resource for each need, none of them more often than its count, or None."""
    users: dict[Name, list[int]] = defaultdict(list)

    def place(need: int, seen: set[Name]) -> bool:
        """Follow an augmenting path."""
        for name in choices[need]:
            if name in seen or not counts.get(name):
                continue
            seen.add(name)
            if len(users[name]) < counts[name]:
                users[name].append(need)
                return True
            for unit, other in enumerate(users[name]):
                if place(other, seen):
                    users[name][unit] = need
                    return True
        return False

    if not all(place(need, set()) for need in range(len(choices))):
        return None
    found = {need: name for name, needs in users.items() for need in needs}
    return [found[need] for need in range(len(choices))]


def in_order_of(
    choices: Sequence[Collection[Name]], names: Sequence[Name]
) -> Iterator[Sequence[Name]]:
    """Yield the orders in which these names meet the needs, the given one first."""
    if len(names) != len(choices):
        return
    if all(name in own for name, own in zip(names, choices, strict=True)):
        yield names
    if len(names) > 1 and (found := match(choices, {n: names.count(n) for n in names})):
        for order in islice(permutations(found), _MOST_ORDERS):
            if all(name in own for name, own in zip(order, choices, strict=True)):
                yield order
