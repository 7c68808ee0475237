"""The past is a fact. It is never held to the rules, and only says where the future begins."""

import warnings
from collections.abc import Iterable, Iterator
from dataclasses import replace
from datetime import date
from fractions import Fraction
from itertools import pairwise

from ...errors import FlexshopWarning, InputError
from ..instance import Instance
from ..result import ScheduledOperation
from ..values import Time
from .followed import as_followed
from .matching import Matching, match_rows
from .record import Record
from .remainder import bridged, remainder
from .traces import Key, OldPlan, Trace

_SHOWN = 20


class Past:
    """`instance` is what a plan has rows for, and the numbers of operations are its own.

    `rows` have started, and `gone` has no row any more, but may still hold something up. `old` has
    the earlier plan's rows, and `given` has them as they came, each with its operation or None.
    """

    def __init__(
        self,
        shop: Instance,
        old: OldPlan | None = None,
        now: Time | date | None = None,
        *,
        as_given: bool = False,
    ) -> None:
        """With `as_given`, the rows before `now` are not held to today's downtime either."""
        if now is not None and old is None and not shop._states_progress:
            raise InputError(
                "--now needs --start-from, the schedule that has been running, or a shop that "
                "states the status of its operations"
            )
        self.shop = self.instance = shop
        # Where the start has moved forward to now, the past lies before time 0.
        reaches_back = now is not None and any(row.start < 0 for row in (old.rows if old else ()))
        self.now = now = shop._on_grid(
            max(0, shop.time_of(now)) if isinstance(now, date) else now or 0
        )
        self.has_begun = bool(now) or reaches_back
        self.is_recorded = not old or old.traces is not None
        self.gone: list[Trace] = []
        self.rows: dict[int, ScheduledOperation] = {}
        self.doubts: list[str] = []
        matching = match_rows(shop, old.rows, now) if old else Matching({}, {})
        self.old, self.given = matching
        self.traces = {_key(t): t for t in (old and old.traces) or () if t.end is None}
        if not (self.has_begun or shop._states_progress or shop._has_pins):
            return
        left_out, shares = self._take_facts(as_given)
        if old:
            self._take_dropped(old)
        self._leave_out(left_out, shares)

    def warn(self) -> None:
        for doubt in self.doubts[:_SHOWN]:
            warnings.warn(doubt, FlexshopWarning, stacklevel=2)

    @property
    def keys(self) -> set[Key]:
        return {_key(row) for row in self.rows.values()}

    def contradicted_by(self, rows: Iterable[ScheduledOperation]) -> Iterator[str]:
        """Yield where a schedule does not go on from the shop's record."""
        facts, at = {_key(row): row for row in self.rows.values()}, self.shop._describe
        for row in rows if self.shop._states_progress else ():
            fact, label = facts.get(_key(row)), f"job {row.job}, operation {row.operation}"
            if not fact and row.start < self.now:
                yield (
                    f"{label} starts at {at(row.start)}, but it is open, and now is {at(self.now)}"
                )
            elif fact and (str(fact.machine) != str(row.machine) or row.end < fact.end):
                yield (
                    f"{label} is on {row.machine} until {at(row.end)}, but by the record on "
                    f"{fact.machine} until {at(fact.end)}"
                )

    def _take_facts(self, as_given: bool) -> tuple[set[int], dict[int, Fraction]]:
        """Return the operations that get no row, and the share that is left of others."""
        shop, now, record = self.shop, self.now, Record(self.shop, self.old, self.now)
        self.rows, self.doubts = record.rows, record.doubts
        if as_given and not shop._states_progress:
            self.rows = {v: row for v, row in self.old.items() if row.start < now}
        elif not shop._states_progress:
            self.rows = as_followed(shop, self.old, now)
        left_out = {*record.cancelled, *record.untimed}
        if problems := [*record.problems, *self._missed_pins(left_out)]:
            more = [f"and {len(problems) - _SHOWN} more"] * (len(problems) > _SHOWN)
            head = [f"{len(problems)} things do not fit:"] * (len(problems) > 1)
            raise InputError("\n  ".join([*head, *problems[:_SHOWN], *more]))

        # What ended before the plan's start has no place on its clock.
        ended = {v: row for v, row in self.rows.items() if row.start < 0 and row.end <= 0}
        steps, before = list(shop.operations()), bridged(shop, record.cancelled)
        feeds: list[tuple[Key, ...]] = [()] * len(steps)
        for v, (job, step) in enumerate(steps):
            for u in before[v] if v not in record.cancelled else ():
                feeds[u] += ((str(job.name), str(step.name)),)
                if (
                    (v in self.rows or v in record.untimed)
                    and u not in self.rows
                    and u not in left_out
                ):
                    label = f"job {job.name}, operation {step.name}"
                    self.doubts.append(
                        f"{label} has started, but {steps[u][0].name} {steps[u][1].name} before "
                        "it has not, and is still planned"
                    )
        for v in (*ended, *record.untimed):
            job, step = steps[v]
            when = (
                (row.machine, row.start, row.end)
                if (row := ended.get(v))
                else (record.untimed[v][0], None, record.untimed[v][1])
            )
            self.gone.append(Trace(job.name, step.name, step.family, step.wait, feeds[v], *when))
            if not row and step.wait and when[2] == now:
                self.doubts.append(
                    f"job {job.name}, operation {step.name} is done, but not when, so "
                    "its wait counts from now"
                )
        self.rows = {v: row for v, row in self.rows.items() if v not in ended}
        return left_out | ended.keys(), record.shares

    def _missed_pins(self, left_out: set[int]) -> Iterator[str]:
        at = self.shop._describe
        for v, (job, step) in enumerate(self.shop.operations()):
            start = (
                step.pin.start if step.pin and v not in self.rows and v not in left_out else None
            )
            if start is not None and start < self.now:
                yield (
                    f"job {job.name}, operation {step.name} is pinned to {at(start)}, but has not "
                    f"started, and now is {at(self.now)}"
                )

    def _take_dropped(self, old: OldPlan) -> None:
        """A step has been done if its job goes on without it, whatever the old plan's times say."""
        steps, now = list(self.shop.operations()), self.now
        today = {_key(row): _key(self.old[v]) for row, v in self.given.items() if v is not None}
        by_job: dict[str, list[ScheduledOperation]] = {}
        for row in self.given:
            by_job.setdefault(str(row.job), []).append(row)
        follows = {a: (_key(b),) for rows in by_job.values() for a, b in pairwise(rows)}
        is_begun: dict[str, bool] = {}
        for row, v in self.given.items():
            is_first = is_begun.setdefault(str(row.job), True)
            is_begun[str(row.job)] &= v is None or v in self.rows
            trace = self.traces.get(_key(row), Trace(row.job, row.operation))
            fed = follows.get(row, ()) if trace.feeds is None else trace.feeds
            feeds = tuple(today[key] for key in fed if key in today)
            if v is None and (row.start < now or (is_first and feeds)):
                start, end = row.start if row.start < now else None, min(row.end, now)
                self.gone.append(
                    trace._replace(feeds=feeds, machine=row.machine, start=start, end=end)
                )
        listed = {(str(job.name), str(step.name)) for job, step in steps} - {*today.values()}
        for trace in old.traces or ():
            if trace.end is not None and _key(trace) not in listed:
                feeds = tuple(today[key] for key in trace.feeds or () if key in today)
                self.gone.append(trace._replace(feeds=feeds))

    def _leave_out(self, left_out: set[int], shares: dict[int, Fraction]) -> None:
        shop = self.shop
        if len(left_out) == shop.operation_count:
            raise InputError("there is nothing to plan: every operation is done or cancelled")
        machines = {machine.name for machine in shop.machines}
        if (
            left_out
            or shop._states_progress
            or shop._has_pins
            or "deadline" in shop.features
            or not machines.issuperset(row.machine for row in self.rows.values())
        ):
            self.instance = remainder(shop, self.rows, left_out, shares, self.now)
        kept = (v for v in range(shop.operation_count) if v not in left_out)
        number = {v: place for place, v in enumerate(kept)}
        in_time = sorted(self.rows.items(), key=lambda pair: (pair[1].start, pair[1].end))
        self.rows = {number[v]: replace(row, end=shop._on_grid(row.end)) for v, row in in_time}
        self.old = {number[v]: row for v, row in self.old.items() if v in number}
        self.given = {row: None if v is None else number.get(v) for row, v in self.given.items()}


def _key(item: ScheduledOperation | Trace) -> Key:
    return str(item.job), str(item.operation)
