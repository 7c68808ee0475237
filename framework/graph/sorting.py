"""A sort for what is nearly in order."""

from ..jit.kernels import compiled
from .arrays import Indices, Ticks

# Insertion gives up after this many steps for each item.
_PATIENCE = 8


@compiled
def sort_by(items: Indices, key: Ticks, spare: Indices) -> None:
    """Sort items by `key[item]`, with `spare` as scratch. Equals stay, and so keep precedence."""
    steps = _PATIENCE * len(items)
    for i in range(1, len(items)):
        item, at = items[i], i
        while at and key[items[at - 1]] > key[item]:
            items[at], at = items[at - 1], at - 1
        items[at] = item
        steps -= i - at
        if steps < 0:
            break
    width = 1 if steps < 0 else len(items)
    while width < len(items):
        for low in range(0, len(items) - width, 2 * width):
            middle, end = low + width, min(low + 2 * width, len(items))
            if key[items[middle - 1]] > key[items[middle]]:
                for i in range(low, middle):
                    spare[i] = items[i]
                left, right = low, middle
                while left < middle:
                    takes_right = right < end and key[items[right]] < key[spare[left]]
                    items[left + right - middle] = items[right] if takes_right else spare[left]
                    left, right = left + 1 - takes_right, right + takes_right
        width *= 2
