"""What each option needs, and who can meet each need."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...jit.kernels import compiled
from ...jit.struct import Struct
from ...model.values import Name
from ..arrays import Indices, Ticks, indices, offsets, ticks


class Needs(NamedTuple):
    """By need, and then by candidate. Needs with the same candidates share them."""

    first: Indices
    end: Indices
    length: Ticks
    fallback: Indices
    resource: Indices
    duration: Ticks


class Resources(Struct):
    """An option has `needs`, and each takes one unit of one of its `candidates`.

    Candidate c is the resource `candidate_resource[c]`. Those of an option's first need may set the
    duration, and then come fastest first. A need lasts for the first `need_length[need]` of the
    work. Resource r has `units[r]` that are alike, and `none` stands for no resource. No option has
    more than `width` needs.
    """

    _has_vectors = True

    def __init__(
        self, names: Sequence[Name], units: Indices, first: Indices, end: Indices, needs: Needs
    ) -> None:
        """`first` and `end` say which needs each option has."""
        self.names, self.units, self._needs = tuple(names), units, needs
        self.count = self.none = len(names)
        self.width = int((end - first).max(initial=0))
        self.need_length, self.candidate_resource = needs.length, needs.resource
        self._first_need, self._end_need = indices(np.append(first, 0)), indices(np.append(end, 0))
        self._first_candidate, self._end_candidate = needs.first, needs.end
        # A crew that can do the option, in case choosing need by need leads to none.
        self._fallback, self._duration = needs.fallback, needs.duration
        self._unit_start = offsets(units)
        # By unit, in a part of a schedule: when it is free, and the time that must follow it.
        self._lead, self._trail = np.zeros((2, self._unit_start[-1]), np.int64)

    @compiled(inline=True)
    def needs(self, option: int) -> range:
        """Return an option's needs. The k-th is met by `graph.resource[v, k]`."""
        if self.width == 0:
            return range(0)
        return range(self._first_need[option], self._end_need[option])

    @compiled(inline=True)
    def candidates(self, need: int) -> range:
        """Return the ways to meet a need."""
        return range(self._first_candidate[need], self._end_candidate[need])

    @compiled(inline=True)
    def duration(self, candidate: int, otherwise: int) -> int:
        """Return the duration that a candidate sets, or the given one if it sets none."""
        return otherwise if self._duration[candidate] < 0 else int(self._duration[candidate])

    @compiled(inline=True)
    def candidate_for(self, need: int, resource: int) -> int:
        """Return the candidate with which a resource meets a need, or -1."""
        for candidate in self.candidates(need):
            if self.candidate_resource[candidate] == resource:
                return candidate
        return -1

    def free_from(self, resource: int) -> list[int]:
        """Return when each unit is first free: 0, but in a replan. For plain Python only."""
        first, end = self._unit_start[resource : resource + 2]
        return [int(time) for time in self._lead[first:end]]

    def _have_choices(self) -> NDArray[np.bool_]:
        """Return by option whether any of its needs has several candidates."""
        before = np.append(0, np.cumsum(self._end_candidate - self._first_candidate > 1))
        return np.asarray(before[self._end_need] > before[self._first_need])

    def _part(self, options: Indices) -> "Resources":
        first, end = self._first_need[options], self._end_need[options]
        part = Resources(self.names, self.units, first, end, self._needs)
        part.width = self.width  # so that solutions keep their shape
        return part

    def _set_ends(self, ends: Ticks, resource: Indices, times: Ticks) -> None:
        """Give each resource's units the longest of its times. A pool's units are alike."""
        order = np.lexsort((-times, resource))
        resource, times = resource[order], times[order]
        rank = np.arange(len(order)) - np.searchsorted(resource, resource)
        kept = rank < self.units[resource]
        np.maximum.at(ends, self._unit_start[resource[kept]] + rank[kept], times[kept])


def no_needs(option_count: int) -> Resources:
    empty, no_times, zeros = indices([]), ticks([]), np.zeros(option_count, np.int32)
    return Resources((), empty, zeros, zeros, Needs(empty, empty, no_times, empty, empty, no_times))


NO_RESOURCES = no_needs(0)
