"""Finds a job its best places in a partial schedule, by branch and bound.

Where jobs block machines or may not wait, nearly every move of one operation is infeasible. A whole
job always fits somewhere (Gröflin and Klinkert 2007).
"""

import numpy as np

from flexshop import NEVER, Draft, Graph, PartialSchedule, Solution, Struct, compiled, vector

# The most places that are tried for one operation, and the most options that they are on.
_PLACES, _OPTIONS = 12, 8
# An operation may pass this many on its machine, or let this many pass.
_EARLIER, _LATER = 2, 3
# In a first schedule, the tries for each operation, and how many jobs' places are tried.
_FIRST_EFFORT, _FIRST_REACH = 10, 3


class JobInserter(Struct):
    """Mark jobs with `lift`, call `partial.begin(is_out)`, and then `insert` each of them."""

    def __init__(self, graph: Graph) -> None:
        self.partial = PartialSchedule(graph)
        self.is_out = vector(np.zeros(graph.operation_count, np.bool_))
        self.unit = max(1.0, float(graph.option_duration[graph.option_start[:-1]].mean()))
        order = graph.precedence_order
        self._by_job = vector(order[np.argsort(graph.job[order], kind="stable")])
        longest = int(np.diff(graph.job_start).max())
        # By depth: the places still to try with the best last, the chosen one, and the best way.
        self._places = np.zeros((longest, _PLACES, 2), np.int64)
        self._scores = np.zeros((longest, _PLACES))
        self._left = vector(np.zeros(longest, np.int64))
        self._way, self._best_way = np.zeros((2, longest, 2), np.int64)
        self._near = vector(np.full(graph.machine_count, graph.none, np.int64))
        self.banned_option = self.banned_pred = -1
        """A place that is not tried, so that a job does not just go back."""
        self.keeps_waits = False
        """Whether a job's operations aim at their loaded distances, and not at being early."""

    @compiled
    def lift(self, job: int, is_out: bool) -> None:
        shop = self.partial.shop
        for v in range(shop.job_start[job], shop.job_start[job + 1]):
            self.is_out[v] = is_out

    @compiled
    def insert(self, job: int, time: int, reach: int, effort: int, limit: int) -> bool:
        """Insert a job at its least cost up to `limit`, within so many places of a time.

        `effort` is the most tries for each operation. Return False if none of them led anywhere.
        """
        partial, shop = self.partial, self.partial.shop
        first = shop.job_start[job]
        count, floor = shop.job_start[job + 1] - first, partial.cost()
        tries, depth, found, since = effort * count, 0, False, 0
        shift = time - partial.loaded_start[self._by_job[first]]
        self._offer(0, self._by_job[first], time, reach)
        while depth >= 0:
            # No first place may use up the tries of the others.
            if (
                self._left[depth] == 0
                or tries <= 0
                or (depth and since - tries > 1 + effort * count // 3)
            ):
                depth -= 1
                if depth >= 0:
                    partial.undo()
                continue
            self._left[depth] -= 1
            option, pred = (
                self._places[depth, self._left[depth], 0],
                self._places[depth, self._left[depth], 1],
            )
            since, tries = since if depth else tries, tries - 1
            if not partial.insert(option, pred, limit):
                continue
            self._way[depth, 0], self._way[depth, 1] = option, pred
            if depth + 1 < count:
                depth += 1
                v = self._by_job[first + depth]
                self._offer(depth, v, (partial.loaded_start[v] + shift) * self.keeps_waits, 0)
            else:
                for i in range(count):
                    self._best_way[i, 0], self._best_way[i, 1] = self._way[i, 0], self._way[i, 1]
                cost = partial.cost()
                found, limit, tries = True, cost - 1, tries * (cost > floor)
                partial.undo()
        for i in range(count * found):
            found = found and partial.insert(self._best_way[i, 0], self._best_way[i, 1], NEVER)
        return found

    @compiled
    def rebuild(self, solution: Solution, draft: Draft) -> int:
        """Insert all jobs anew, each near to where the solution would have it without the rules."""
        partial, shop = self.partial, self.partial.shop
        partial.load(solution)
        draft.clear()
        for v in solution.order:
            draft.add(solution.option[v])
            partial.loaded_start[v] = draft.end[v] - shop.option_duration[solution.option[v]]
            self.is_out[v] = True
        partial.begin(self.is_out)
        self.banned_option, self.keeps_waits, begun = -1, True, 0
        for v in solution.order:
            if self._is_due(int(v)):
                job = shop.job[v]
                self.lift(job, False)
                wished = partial.loaded_start[self._by_job[shop.job_start[job]]]
                if not (
                    self.insert(job, wished, 0, _FIRST_EFFORT, NEVER)
                    or self.insert(job, max(wished, begun), _FIRST_REACH, _FIRST_EFFORT, NEVER)
                    or self._append(job)
                ):
                    return NEVER
                begun = partial.start[self._by_job[shop.job_start[job]]]
                partial.commit()
        return partial.finish(solution)

    @compiled(inline=True)
    def _is_due(self, v: int) -> bool:
        """A job that takes parts from others waits for its last operation's turn."""
        shop = self.partial.shop
        job, last = shop.job[v], v
        for x in range(shop.job_start[job], shop.job_start[job + 1] * self.is_out[v]):
            for before in shop.predecessors(x):
                if before != shop.none and shop.job[before] != job and self.is_out[before]:
                    last = self._by_job[shop.job_start[job + 1] - 1]
        return bool(self.is_out[v] and v == last)

    @compiled
    def _append(self, job: int) -> bool:
        """Put a job last on its machines. If even that does not settle, free it from delays."""
        partial, shop = self.partial, self.partial.shop
        first, count = shop.job_start[job], shop.job_start[job + 1] - shop.job_start[job]
        for is_exempt in (False, True):
            partial.exempt[job], depth = is_exempt, 0
            while depth < count and self._put_last(self._by_job[first + depth]):
                depth += 1
            if depth == count:
                return True
            for _ in range(depth):
                partial.undo()
        return False

    @compiled(inline=True)
    def _put_last(self, v: int) -> bool:
        partial, shop = self.partial, self.partial.shop
        for option in shop.options(v):
            if partial.insert(option, partial.last[shop.option_machine[option]], NEVER):
                return True
        return False

    @compiled
    def _offer(self, depth: int, v: int, time: int, reach: int) -> None:
        """List an operation's places around when it is ready. A first one's are in random order."""
        partial, shop = self.partial, self.partial.shop
        options, none, random = shop.options(v), shop.none, shop.random
        self._left[depth] = 0
        for option in options:
            if len(options) > _OPTIONS and random.below(len(options)) >= _OPTIONS:
                continue
            machine, duration = shop.option_machine[option], shop.option_duration[option]
            ready = max(time, partial.job_ready(option))
            pred, places = self._last_before(machine, ready), 1 + max(reach, _LATER)
            for _ in range(max(reach, _EARLIER)):
                pred, places = partial.machine_pred[pred], places + (pred != none)
            for _ in range(places):
                succ = partial.first[machine] if pred == none else partial.machine_succ[pred]
                start = max(
                    ready, partial.end[pred] + shop.machine_gap(partial.option[pred], option)
                )
                end = start + duration + shop.machine_gap(option, partial.option[succ])
                push = 0 if succ == none else max(0, end - partial.start[succ])
                score = end + push + self.unit * random.uniform()
                if not (option == self.banned_option and pred == self.banned_pred):
                    self._keep(depth, option, pred, random.uniform() if reach else score)
                if succ == none:
                    break
                pred = succ

    @compiled(inline=True)
    def _last_before(self, machine: int, time: int) -> int:
        partial, shop, v = self.partial, self.partial.shop, self._near[machine]
        if shop.option_machine[partial.option[v]] != machine:
            v = partial.last[machine]
        while v != shop.none and partial.start[v] > time:
            v = partial.machine_pred[v]
        while (
            v != shop.none
            and partial.machine_succ[v] != shop.none
            and partial.start[partial.machine_succ[v]] <= time
        ):
            v = partial.machine_succ[v]
        self._near[machine] = partial.first[machine] if v == shop.none else v
        return int(v)

    @compiled(inline=True)
    def _keep(self, depth: int, option: int, pred: int, score: float) -> None:
        places, scores, at = self._places, self._scores, self._left[depth]
        if at == _PLACES:  # the worst gives way
            if score >= scores[depth, 0]:
                return
            at -= 1
            for i in range(at):
                scores[depth, i] = scores[depth, i + 1]
                places[depth, i, 0], places[depth, i, 1] = (
                    places[depth, i + 1, 0],
                    places[depth, i + 1, 1],
                )
        self._left[depth] = at + 1
        while at and scores[depth, at - 1] < score:
            scores[depth, at] = scores[depth, at - 1]
            places[depth, at, 0], places[depth, at, 1] = (
                places[depth, at - 1, 0],
                places[depth, at - 1, 1],
            )
            at -= 1
        scores[depth, at], places[depth, at, 0], places[depth, at, 1] = score, option, pred
