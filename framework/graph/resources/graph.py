"""The graph whose operations also wait for people and tools."""

from collections.abc import Sequence

import numpy as np

from ...jit.kernels import compiled
from .. import paths, sequences
from ..arrays import NEVER, Indices
from ..general.goal import Goal
from ..general.graph import HEAD, GeneralGraph
from ..graph import JOURNAL_LENGTH
from ..problem import Problem
from ..random import Random
from ..solution import Solution
from ..sorting import sort_by
from .roster import Roster

# Checkpoints are whole solutions, which get about this many numbers between them.
_SNAPSHOT_ROOM, _LEAST_SNAPSHOTS = 2**21, 16


class ResourceGraph(GeneralGraph):
    """Each resource serves its operations in the graph's order, so no choice of them makes a cycle.

    A pool gives an operation one of its units as the pass reaches it. Without pools, any order that
    keeps the queues gives the same schedule, and `move_to` sorts it by time, which keeps the useful
    places open. A tail is a length, with each operation's wait for closed time as it stands.
    """

    def __init__(self, problem: Problem, random: Random, goal: Goal) -> None:
        super().__init__(problem, random, goal)
        table, size = self.resources, self.operation_count + 1
        self._has_latest_starts = self._is_plain = False
        self._roster = roster = Roster(self, self._calendars, random)
        self.resource = roster.resource.reshape(size, table.width)
        # By hold: the tail of its operation, or its unit's trail.
        self._rest = np.append(np.zeros(roster.ends, np.int64), table._trail)
        self._has_trails = bool(table._trail.any())
        self._sorts = "pools" not in self.features
        self._holds_throughout = bool((table.need_length == NEVER).all())
        self._key = np.zeros(size, np.int64)
        self._spare_resource = np.zeros(table.width, np.int32)

        length = (size - 1) * (2 + table.width)
        self._snapshots = min(max(_SNAPSHOT_ROOM // length, _LEAST_SNAPSHOTS), JOURNAL_LENGTH)
        self._snapshot = np.zeros((self._snapshots, 2 + table.width, size - 1), np.int32)
        self._snapshot_at = np.full(self._snapshots, -1, np.int64)
        self._restored = Solution(size - 1, table.width)

    def times_with(self, option: int, candidates: Sequence[int], ready: int) -> list[int]:
        table, meetings = self.resources, self._roster._meetings
        needs, duration = table.needs(option), int(self.option_duration[option])
        if len(candidates) != len(needs):
            raise ValueError("give one candidate for each of the option's needs")
        duration = table.duration(candidates[0], duration) if candidates else duration
        works = [duration, *(min(int(table.need_length[need]), duration) for need in needs)]
        if not (duration and self._has_calendars):
            return [ready, *(ready + work for work in works)]
        people = self.machine_count + table.candidate_resource[list(candidates)]
        meetings.calendar[: len(works)] = self._calendars.of[[self.option_machine[option], *people]]
        meetings.work[: len(works)] = works
        start = meetings.start(len(works), ready, bool(self.option_pausable[option]))
        if start == NEVER:
            return [NEVER] * (len(works) + 1)
        meetings.finish(len(works), start)
        return [start, *meetings.done_at[: len(works)].tolist()]

    @compiled(inline=True)
    def start(self, operation: int) -> int:
        return int(self._roster.start[operation])

    @compiled(inline=True)
    def can_insert(self, operation: int, pred: int, succ: int) -> bool:
        return self._place_between(operation, pred, succ) >= 0

    @compiled
    def move_to(self, option: int, place: int, need: int, candidate: int) -> None:
        self._require_move(option, place, need, candidate)
        v = self.option_operation[option]
        self._move_count += 1
        sequences.shift(self, v, place)
        self._assign(option, need, candidate)
        self._update(0, self.operation_count - 1)
        if self._sorts:
            sort_by(self.order, self._key, self._spare_order)
            for i in range(self.operation_count):
                self.rank[self.order[i]] = i

    @compiled
    def cost_at(self, option: int, place: int, need: int, candidate: int) -> int:
        self._require_move(option, place, need, candidate)
        _copy(self.order, self._spare_order)
        sequences.shift(self, self.option_operation[option], place)
        return self._try(option, need, candidate)

    @compiled
    def cost_after(self, option: int, pred: int) -> int:
        succ = self.successor(option, pred)
        _copy(self.order, self._spare_order)
        if sequences.reorder(self, self.option_operation[option], pred, succ)[0] < 0:
            return NEVER
        return self._try(option, -1, -1)

    @compiled
    def checkpoint(self) -> int:
        """A move changes queues that its way back would not restore, so this keeps it all."""
        slot, snapshot = self._move_count % self._snapshots, self._snapshot
        self._snapshot_at[slot] = self._move_count
        for v in range(self.operation_count):
            snapshot[slot, 0, v], snapshot[slot, 1, v] = self.option[v], self.order[v]
            for k in range(self.resources.width):
                snapshot[slot, 2 + k, v] = self.resource[v, k]
        return self._move_count

    @compiled
    def rollback(self, checkpoint: int) -> None:
        if not self._can_roll_back(checkpoint):
            raise ValueError("the checkpoint is gone: before a load, or too many moves ago")
        slot, snapshot, solution = checkpoint % self._snapshots, self._snapshot, self._restored
        for v in range(self.operation_count):
            solution.option[v], solution.order[v] = snapshot[slot, 0, v], snapshot[slot, 1, v]
            for k in range(self.resources.width):
                solution.resource[v, k] = snapshot[slot, 2 + k, v]
        loaded_at = self._loaded_at
        self.load(solution)
        self._loaded_at, self._move_count = loaded_at, checkpoint

    @compiled(inline=True)
    def _can_roll_back(self, checkpoint: int) -> bool:
        return bool(
            self._loaded_at <= checkpoint <= self._move_count
            and self._snapshot_at[checkpoint % self._snapshots] == checkpoint
        )

    @compiled(inline=True)
    def _place_between(self, v: int, pred: int, succ: int) -> int:
        """Return v's nearest place between two neighbours, or -1 if its job is in the way."""
        place = self.rank[v]
        if pred != self.none and self.rank[pred] > place:
            place = self.rank[pred] + 1
        elif succ != self.none and self.rank[succ] < place:
            place = self.rank[succ]
        first, last = self.places(v)
        return int(place) if first <= place <= last else -1

    @compiled
    def _assign(self, option: int, need: int, candidate: int) -> None:
        """Give an operation its option where it stands in the order, and maybe one resource."""
        v, roster = self.option_operation[option], self._roster
        sequences.remove(self, v)
        sequences.insert(self, option, sequences.last_before(self, option, self.rank[v]))
        if candidate >= 0:
            hold = v * roster.width + need - self.resources._first_need[option]
            roster.resource[hold] = self.resources.candidate_resource[candidate]
            roster.option[v] = self.no_option

    @compiled
    def _try(self, option: int, need: int, candidate: int) -> int:
        """Return the cost of the order with this assignment, and go back to the spare order."""
        v, width = self.option_operation[option], self.resources.width
        own = self.option[v]
        for k in range(width):
            self._spare_resource[k] = self.resource[v, k]
        self._assign(option, need, candidate)
        self._pass_forward()
        cost = self._cost_on_trial(paths.measure(self)[0])

        for i in range(self.operation_count):
            self.order[i] = self._spare_order[i]
            self.rank[self.order[i]] = i
        for k in range(width):
            self.resource[v, k] = self._spare_resource[k]
        self._roster.option[v] = self.no_option
        self._assign(own, -1, -1)
        self._pass_forward()
        return cost

    @compiled
    def _pass_forward(self) -> None:
        """A pool's units depend on all that came before, so the pass begins at the front."""
        roster, table = self._roster, self.resources
        roster.clear()
        for i in range(self.operation_count):
            v = self.order[i]
            option, ready = self.option[v], self._ready(v)
            count = table._end_need[option] - table._first_need[option]
            if roster.option[v] == option:
                self.head[v] = roster.run(v, option, count, ready)
            else:
                self.head[v] = roster.choose(v, option, ready, True)
            self._take(v, count)

    @compiled(inline=True)
    def _ready(self, v: int) -> int:
        """Return when its job and its machine let an operation start."""
        by_job, pred = self.head[self.job_pred[v]] + self._job_in[v], self.machine_pred[v]
        by_machine = self._after_setup(pred, self.head[pred], self._machine_in[v], HEAD)
        return max(self.job_head(self.option[v]) if self._joins[v] else int(by_job), by_machine)

    @compiled(inline=True)
    def _take(self, v: int, count: int) -> None:
        roster = self._roster
        roster.take(v, count)
        if self.duration[v] != roster.duration[v]:
            self.workload[self.machine[v]] += roster.duration[v] - self.duration[v]
            self.duration[v] = roster.duration[v]

    @compiled(inline=True)
    def _update_heads(self, first: int) -> None:
        self._pass_forward()

    @compiled(inline=True)
    def _update_tails(self, last: int) -> None:
        roster, rest = self._roster, self._rest
        for i in range(self.operation_count - 1, -1, -1):
            v = self.order[i]
            by_job = self.tail[self.job_succ[v]] + self._job_out[v]
            by_job = self.job_tail(self.option[v]) if self._forks[v] else by_job
            by_machine = self.tail[self.machine_succ[v]] + self._machine_out[v]
            reach = self.head[v] + max(by_job, by_machine)
            holds = range(v * roster.width, v * roster.width + roster.held[v])
            for hold in holds:
                reach = max(reach, roster.release[hold] + rest[roster.succ[hold]])
            self.tail[v] = reach - roster.ready[v]
            for hold in holds:
                rest[hold] = self.tail[v]
            # The middle of the time in which it can run, which rises along every arc.
            self._key[v] = (
                self.head[v] if self._holds_throughout else roster.ready[v]
            ) - self.tail[v]

    @compiled(inline=True)
    def _longest_trail(self) -> int:
        return self._roster.longest_trail() if self._has_trails else 0

    @compiled(inline=True)
    def _holder(self, v: int, coin: int) -> int:
        roster, option, holder = self._roster, self.option[v], self.machine_pred[v]
        latest = self.machine_head(holder, option)
        by_job = self._latest_pred(option) if self._joins[v] else self.job_pred[v]
        ready = self.head[by_job] + self.job_gap(self.option[by_job], option)
        if ready + coin > latest:
            holder, latest = by_job, ready
        for hold in range(v * roster.width, v * roster.width + roster.held[v]):
            before = roster.pred[hold]
            if roster.release[before] + self.random.below(2) > latest:
                holder, latest = roster.operation[before], roster.release[before]
        return int(holder)

    @compiled
    def _load_resources(self, solution: Solution) -> None:
        roster, given = self._roster, solution.resource.shape[1]
        for v in range(self.operation_count):
            for k in range(roster.width):
                wish = solution.resource[v, k] if k < given else -1
                wish = wish if 0 <= wish < self.resources.none else self.resources.none
                if wish != self.resource[v, k]:
                    self.resource[v, k], roster.option[v] = wish, self.no_option

    @compiled
    def _save_resources(self, solution: Solution) -> None:
        save_resources(self._roster, solution)

    @compiled
    def _forget_resources(self, solution: Solution) -> None:
        for v in range(len(solution.resource)):
            for k in range(solution.resource.shape[1]):
                solution.resource[v, k] = -1

    @compiled
    def _inherit_resources(self, first: Solution, second: Solution, child: Solution) -> None:
        """An operation that a crossover gave none gets those of a parent with its option."""
        width = min(first.resource.shape[1], second.resource.shape[1], child.resource.shape[1])
        for v in range(min(len(first.option), len(second.option), len(child.option))):
            fits = first.option[v] == child.option[v], second.option[v] == child.option[v]
            parent = first if fits[0] and (not fits[1] or self.random.below(2)) else second
            for k in range(width):
                if child.resource[v, k] < 0 and (fits[0] or fits[1]):
                    child.resource[v, k] = parent.resource[v, k]


@compiled(inline=True)
def save_resources(roster: Roster, solution: Solution) -> None:
    if solution.resource.shape[1] < roster.width:
        raise ValueError("this solution has no room for resources: get one from graph.solution()")
    for v in range(len(solution.option)):
        for k in range(roster.width):
            solution.resource[v, k] = roster.resource[v * roster.width + k]


@compiled(inline=True)
def _copy(source: Indices, target: Indices) -> None:
    for i in range(len(source)):
        target[i] = source[i]
