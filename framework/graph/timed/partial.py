"""A schedule that lacks some operations, and takes them in anywhere."""

import numpy as np
from numpy.typing import NDArray

from ...jit.kernels import compiled
from ...jit.struct import Struct
from ..arrays import NEVER
from ..general.outcome import Outcome
from ..graph import Graph
from ..solution import Solution
from ..sorting import sort_by
from .agenda import Agenda
from .goal import TimedGoal, with_violation
from .graph import Trial
from .queues import Queues
from .rules import LATEST
from .tails import Tails

# An operation that its own insertion delays again is in a cycle, unless calendars or changing
# durations let the times settle after all. Then it may be delayed this often.
_DELAYS = 24
# No change is followed for more than this many steps for each operation.
_STEPS = 200
_TRAIL = 2**18


class PartialSchedule(Struct):
    """Call `load`, then `begin` with the operations to leave out, `insert` those, and `finish`.

    `start` and `end` obey the constraints, as far as each reads only an operation's neighbours in
    its job and on its machine. So they are a guide, and only `finish` gives an exact cost. `shop`
    has the graph's jobs and options, and `loaded_start` the starts of the loaded solution.
    """

    _has_vectors = True

    def __init__(self, graph: Graph) -> None:
        self._trial = Trial(graph)
        self.shop = shop = self._trial.graph
        count = shop.operation_count
        self._rules = rules = shop._rules.copy()
        self._goal = TimedGoal(shop._goal, rules.times)
        self._queues = queues = Queues(shop, rules)
        self.option, self.machine_pred, self.machine_succ = queues.option, queues.pred, queues.succ
        self.first, self.last = queues.first, queues.last
        self.start, self.end, self.loaded_start = np.zeros((3, count + 1), np.int64)
        self.exempt = np.zeros(shop.job_count, np.bool_)
        """By job: whether the rules are kept from delaying it."""
        self.length = self.count = 0
        """The makespan, with the work that the jobs still lack. And the operations that are in."""
        self._is_linear = not (shop._has_calendars or rules.stretches)
        self._agenda, self._tails = Agenda(count), Tails(shop, rules, queues, self._is_linear)
        self._outcome = Outcome(shop.job_count, shop.machine_count)
        self._order, self._spare, self._stack = np.zeros((3, count), np.int32)
        self._loaded, self._was_exempt = shop.solution(), self.exempt.copy()
        self._may_break = False
        # For `undo`: each operation's times before an insertion, and where each insertion begins.
        self._trail = np.zeros((_TRAIL + 2 * count, 4), np.int64)
        self._marks = np.zeros((count, 3), np.int64)
        self._noted = np.zeros(count, np.int64)
        self._top = self._depth = self._stamp = self._limit = 0

    @compiled
    def load(self, solution: Solution) -> None:
        """Take the solution that `begin` goes back to."""
        shop = self.shop
        self._trial.cost(solution, True)
        shop.save(self._loaded)
        for v in range(shop.operation_count):
            self.loaded_start[v] = shop.start(v)
        for job in range(shop.job_count):
            self._was_exempt[job] = shop._exempt[job]
        sort_by(self._loaded.order, self.loaded_start, self._spare)
        self._queues.adopt()
        self._may_break = shop.violation > 0

    @compiled
    def begin(self, is_out: NDArray[np.bool_]) -> bool:
        """Be the loaded solution without some operations. Return False if that does not settle."""
        shop, queues = self.shop, self._queues
        queues.clear()
        self._rules.forget()
        self.count = self.length = self._top = self._depth = 0
        for job in range(shop.job_count):
            self.exempt[job], self._outcome.completion[job] = self._was_exempt[job], 0
        for v in self._loaded.order:
            self.start[v] = self.end[v] = 0
            self._tails.reset(int(v))
            if is_out[v]:
                self.exempt[shop.job[v]] = False
            else:
                queues.append(int(v), self._loaded.option[v])
                self._order[self.count] = v
                self.count += 1
        self._agenda.arrange(self._order, self.count)
        self._stamp, self._limit = self._stamp + 1, NEVER
        for i in range(self.count):
            self._time(self._order[i])
        is_settled = self._propagate(shop.none, NEVER)
        self.commit()
        return is_settled

    @compiled
    def insert(self, option: int, pred: int, limit: int) -> bool:
        """Put an operation right after `pred` on its machine, or first if that is `none`.

        Return False, and change nothing, if the times do not settle or the cost passes the limit.
        """
        shop, queues = self.shop, self._queues
        if not (0 <= option < shop.option_count and 0 <= pred <= shop.none):
            raise IndexError("an option or a predecessor is out of range")
        v, machine = shop.option_operation[option], shop.option_machine[option]
        if self.option[v] != shop.no_option:
            raise ValueError("the partial schedule has this operation already")
        if pred != shop.none and shop.option_machine[self.option[pred]] != machine:
            raise IndexError("the predecessor is not on the option's machine")
        if self._top > _TRAIL:
            return False
        marks, depth = self._marks, self._depth
        marks[depth, 0], marks[depth, 1], marks[depth, 2] = v, self._top, self.length
        self._depth, self._stamp, self._order[self.count] = depth + 1, self._stamp + 1, v
        self.count += 1
        queues.insert(v, option, pred)
        if queues.roster.width:
            queues.staff(v, self._ready(v), self.start)
        self._agenda.admit(v, pred, shop.job_pred[v])
        self._limit = limit if shop.minimises_makespan else NEVER
        if self._time(v) and self._propagate(v, limit) and self.cost() <= limit:
            return True
        self.undo()
        return False

    @compiled
    def undo(self) -> None:
        """Take back the latest insertion since `begin` or `commit`."""
        if self._depth == 0:
            raise IndexError("there is no insertion to take back")
        self._depth, self.count = self._depth - 1, self.count - 1
        trail, marks, queues, rules = self._trail, self._marks, self._queues, self._rules
        inserted, self.length = marks[self._depth, 0], marks[self._depth, 2]
        queues.remove(inserted)
        self._agenda.dismiss(inserted)
        for at in range(self._top - 1, marks[self._depth, 1] - 1, -1):
            v = trail[at, 0]
            if v != inserted and (queues.roster.width or rules.stretches):
                rules.run(queues.roster, v, self.option[v], queues.usual[v], trail[at, 1])
            self.start[v], self.end[v] = trail[at, 1], trail[at, 2]
            self._outcome.completion[self.shop.job[v]] = trail[at, 3]
            rules.set_times(v, trail[at, 1], trail[at, 2])
        self._top = marks[self._depth, 1]

    @compiled
    def commit(self) -> None:
        """Keep what has been inserted. After this, `insert` sees sooner what passes its limit."""
        self._top = self._depth = 0
        sort_by(self._order[: self.count], self.start, self._spare)
        self._agenda.arrange(self._order, self.count)
        self._tails.update(self._order, self.count, self.start, self.end, 2 * self.length + 1)

    @compiled
    def cost(self) -> int:
        """Return about the least cost that it can come to. Violations count once it is whole."""
        if self.count < self.shop.operation_count:
            return self._least_cost()
        cost = self._objective(True) if self._goal.needs_times else self._least_cost()
        return with_violation(cost, self._rules.violation())

    @compiled
    def _least_cost(self) -> int:
        if self.shop.minimises_makespan:
            return self.length
        return 0 if self._goal.reads_times else with_violation(self._objective(False), 0)

    @compiled
    def _objective(self, is_whole: bool) -> int:
        outcome, queues, self._goal.is_whole = self._outcome, self._queues, is_whole
        for machine in range(self.shop.machine_count):
            outcome.workload[machine] = queues.workload[machine]
        outcome.makespan, outcome.setup_time = self.length, queues.setup_time
        return self._goal.cost(outcome, False)

    @compiled
    def finish(self, solution: Solution) -> int:
        """Fill a solution and return its cost, or `NEVER` as `Draft.cost` does."""
        shop, stack, is_placed, placed = self.shop, self._stack, self._spare, 0
        if self.count != shop.operation_count:
            raise ValueError("a partial schedule has no solution until it has every operation")
        self.commit()
        self._queues.save(solution)
        for v in range(self.count):
            is_placed[v] = False
        for v in self._order:  # at one instant, an operation may stand before its predecessor
            stack[0], depth = v, 1 - is_placed[v]
            while depth:
                top = missing = stack[depth - 1]
                for x in shop.predecessors(top):
                    missing = missing if x == shop.none or is_placed[x] else x
                if missing == top:
                    solution.order[placed], is_placed[top] = top, True
                    placed, depth = placed + 1, depth - 1
                else:
                    stack[depth], depth = missing, depth + 1
        return self._trial.cost(solution, self._may_break)

    @compiled(inline=True)
    def job_ready(self, option: int) -> int:
        """Return when the predecessors that are in let an option start."""
        shop, ready = self.shop, 0
        for x in shop.predecessors(shop.option_operation[option]):
            ready = max(ready, self.end[x] + shop.job_gap(self.option[x], option))
        return ready

    @compiled(inline=True)
    def _ready(self, v: int) -> int:
        shop, queues, pred = self.shop, self._queues, self.machine_pred[v]
        free, gap = self.end[pred], queues.gap[v]
        if gap and pred != shop.none:
            free, gap = shop._after_work(shop.option_machine[self.option[v]], free, gap), 0
        return max(self.job_ready(self.option[v]), int(free + gap))

    @compiled(inline=True)
    def _earliest(self, v: int) -> int:
        rules = self._rules
        return rules.earliest(v) if rules.delays and not self.exempt[self.shop.job[v]] else 0

    @compiled
    def _time(self, v: int) -> bool:
        """Give an operation its first times."""
        queues = self._queues
        ready = max(self._ready(v), queues.staffed_from(v))
        self._rules.run(queues.roster, v, self.option[v], queues.usual[v], ready)
        return self._delay(v, max(ready, self._earliest(v)))

    @compiled
    def _propagate(self, inserted: int, limit: int) -> bool:
        delays_left, steps = 0 if self._is_linear else _DELAYS, _STEPS * self.count
        while True:
            v = self._agenda.take()
            if v < 0:
                return True
            ready = max(self._ready(v), self._queues.staffed_from(v), self._earliest(v))
            if ready > self.start[v]:
                delays_left, steps = delays_left - (v == inserted), steps - 1
                if (
                    delays_left < 0
                    or steps < 0
                    or not self._delay(v, ready)
                    or (steps & 31 == 0 and self._least_cost() > limit)
                ):
                    self._agenda.clear()
                    return False

    @compiled(inline=True)
    def _delay(self, v: int, ready: int) -> bool:
        """Start v from this time on, and wake those that this may delay."""
        shop, queues, agenda, job = self.shop, self._queues, self._agenda, self.shop.job[v]
        completion, trail, top = self._outcome.completion, self._trail, self._top
        if self._noted[v] != self._stamp:
            self._noted[v], self._top = self._stamp, top + 1
            trail[top, 0], trail[top, 1] = v, self.start[v]
            trail[top, 2], trail[top, 3] = self.end[v], completion[job]
        end = self._rules.run(queues.roster, v, self.option[v], queues.usual[v], ready)
        self.start[v], self.end[v] = queues.roster.start[v], end
        completion[job] = max(completion[job], end + self._tails.in_job[v])
        self.length = max(self.length, end + self._tails.after[v])
        if self.length > self._limit or ready >= LATEST:
            return False
        agenda.wake(self.machine_succ[v])
        for x in shop.successors(v):
            agenda.wake(x)
        if self._rules.delays:
            for x in shop.predecessors(v):
                agenda.wake(x)
                agenda.wake(self.machine_succ[x])
        for hold in queues.holds(v):
            agenda.wake(queues.roster.operation[queues.roster.succ[hold]])
        return True
